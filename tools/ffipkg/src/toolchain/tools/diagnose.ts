import { dirname, join } from 'node:path';
import type { Language } from '../../recipe/standard.js';
import { HOST } from '../../recipe/targets.js';
import type { Check, Tools } from '../../support/api.js';
import { findIn } from '../files.js';
import { chooseCompiler, noCompiler } from './choice.js';
import type { Compiler } from './compiler.js';
import { usualIncludeDirs } from './host.js';
import { installCommand } from './install.js';
import { builtinHeadersCommand, type Libclang, requireResourceDir } from './libclang.js';
import { chooseLibclang, requiredProgram } from './programs.js';
import { type Command, run } from './run.js';

function check(
  name: string,
  required: boolean,
  install: string,
  find: () => Pick<Check, 'found' | 'version'>,
): Check {
  try {
    return { name, required, ...find() };
  } catch (error) {
    return { name, required, problem: (error as Error).message.split('\n')[0], install };
  }
}

const describe = ({ command, family, version }: Compiler) => ({
  found: command.join(' '),
  version: `${family} ${version}`,
});

function hostCompiler(overrides: Tools, language: Language): Compiler {
  const choice = chooseCompiler({ overrides, target: HOST, targets: [] }, language);
  if (choice) return choice.compiler;
  throw noCompiler(HOST, language);
}

function withVersion(command: Command, asking: string): Pick<Check, 'found' | 'version'> {
  const { ok, stdout, stderr } = run(command, [asking]);
  if (!ok) throw new Error(stderr);
  return { found: command.join(' '), version: stdout.toString().trim() };
}

/** What is there and what is missing. Never throws. */
export function diagnose(overrides: Tools = {}): Check[] {
  let libclang: Libclang | undefined;
  let includeDirs: readonly string[] = usualIncludeDirs();
  return [
    check('libclang', true, installCommand('libclang'), () => {
      libclang = chooseLibclang(overrides);
      return { found: libclang.path, version: libclang.version };
    }),
    check("libclang's builtin headers", true, builtinHeadersCommand(libclang?.version), () => {
      if (!libclang) throw new Error('They come with libclang, which was not found.');
      return { found: join(requireResourceDir(libclang), 'include') };
    }),
    check('C compiler', true, installCommand('cc'), () => {
      const compiler = hostCompiler(overrides, 'c');
      includeDirs = compiler.includeDirs;
      return describe(compiler);
    }),
    check('C library headers', true, installCommand('libc headers'), () => {
      const header = findIn(includeDirs, 'stdio.h');
      if (!header) throw new Error('stdio.h is in none of the system include folders.');
      return { found: dirname(header) };
    }),
    check('C++ compiler', false, installCommand('c++'), () => describe(hostCompiler(overrides, 'c++'))),
    check('pkg-config', false, installCommand('pkg-config'), () =>
      withVersion(requiredProgram('pkgConfig', overrides), '--version'),
    ),
    check('Zig', false, installCommand('zig'), () =>
      withVersion(requiredProgram('zig', overrides), 'version'),
    ),
  ];
}
