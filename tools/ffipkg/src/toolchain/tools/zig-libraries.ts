// Zig has no folder of the system's libraries. It makes each when a link first needs it, and says where if asked.
import { writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Target } from '../../recipe/targets.js';
import { FfipkgError } from '../../support/error.js';
import { memoised } from '../../support/memoised.js';
import { isFile, withTemporaryFolder } from '../files.js';
import { conventionsOf } from '../libraries/conventions.js';
import type { Compiler } from './compiler.js';
import { run } from './run.js';
import type { Zig } from './zig.js';

/** From a name, as `-l` takes it, to the files that stand for it. Undefined if it is not the compiler's own. */
export type SuppliedLibraries = (name: string) => readonly string[] | undefined;

/** What Zig links by itself, in one form or another, whenever it is needed. */
const IMPLIED =
  /^(m|pthread|dl|rt|util|resolv|(std|sup)?c\+\+(abi|fs)?|unwind|gcc(_s|_eh)?|atomic|mingw32|mingwex|moldname|uuid)$/;
const C_LIBRARY = /^(c|System|msvcrt|ucrt)$/;
const C_LIBRARY_FILE =
  /^(lib(c|m|pthread|dl|rt|util|resolv)\.so|libSystem\.|(lib)?(c_nonshared|mingw32)\.|api-ms-win-crt-)/;

const DEFINITION_FOLDERS: Readonly<Record<string, string>> = {
  x64: 'lib64',
  ia32: 'lib32',
  arm64: 'libarm64',
};

/** The libraries on a linker's command line, which Zig prints with no quotes around a path that has spaces. */
export function librariesIn(line: string): string[] {
  const words = line.trim().split(' ');
  return words.flatMap((word, index) => {
    if (!/\.(a|lib|tbd|so(\.\d+)?)$/.test(word)) return [];
    for (let start = index; start >= 0; start--) {
      const path = resolve(words.slice(start, index + 1).join(' '));
      if (isFile(path)) return path;
    }
    return [];
  });
}

/** The libraries that the compiler adds to a shared library's link, given these flags. */
export function linkedByZig({ command }: Compiler, flags: readonly string[]): string[] {
  const { ok, stderr } = withTemporaryFolder((work) => {
    const source = join(work, 'empty.s');
    writeFileSync(source, '');
    return run(command, ['-v', '-shared', '-fPIC', source, ...flags, '-o', join(work, 'trial')]);
  });
  const line = stderr.match(/^(ld\.lld|lld-link|zig ld) .*\btrial\b.*/gm)?.at(-1);
  if (ok && line) return librariesIn(line);
  throw new FfipkgError(
    'compiler-failed',
    `${command.join(' ')} cannot link an empty library: ${stderr.trim().split('\n').at(-1)}`,
    'Check that Zig can write to its cache, which `zig env` names.',
  );
}

export function suppliedByZig(compiler: Compiler, { home }: Zig, target: Target): SuppliedLibraries {
  const isOfWindows = (name: string): boolean =>
    target.os === 'win32' &&
    ['lib-common', DEFINITION_FOLDERS[target.arch] ?? ''].some((folder) =>
      ['def', 'def.in'].some((ending) => isFile(join(home, 'libc/mingw', folder, `${name}.${ending}`))),
    );
  const usual = conventionsOf(target).systemLibraries.filter(
    (name) => !C_LIBRARY.test(name) && isOfWindows(name),
  );
  // One link serves all the usual ones.
  const linked = memoised((other: string | undefined) =>
    linkedByZig(
      compiler,
      (other ? [other] : usual).map((name) => `-l${name}`),
    ),
  );
  return (given) => {
    if (C_LIBRARY.test(given)) return linked(undefined).filter((path) => C_LIBRARY_FILE.test(basename(path)));
    if (IMPLIED.test(given)) return [];
    const name = given.toLowerCase();
    if (!isOfWindows(name)) return undefined;
    return linked(usual.includes(name) ? undefined : name).filter((path) => basename(path) === `${name}.lib`);
  };
}
