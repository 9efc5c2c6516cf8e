import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { existingFolders } from '../files.js';
import { valuesOf } from '../flags.js';
import type { Inputs } from '../headers/inputs.js';
import type { Compiler } from '../tools/compiler.js';
import { type Outcome, run, runAside } from '../tools/run.js';
import type { Built } from './cache.js';

export type Compiled =
  ({ readonly ok: true } & Built<Buffer>) | { readonly ok: false; readonly messages: string };

const MESSAGE_FLAGS = {
  gcc: ['-fdiagnostics-color=never', '-fmax-errors=0'],
  clang: ['-fno-color-diagnostics', '-ferror-limit=0'],
};

/** Keeps a folder out of the object. Before version 8, gcc can keep it only out of the debug information. */
function prefixFlag({ family, version }: Compiler, folder: string): string {
  return `-f${family === 'gcc' && Number.parseInt(version, 10) < 8 ? 'debug' : 'file'}-prefix-map=${folder}=.`;
}

/** The flags for all code that goes into the gateway. The recipe's may override the optimisation. */
export function codeFlags(
  compiler: Compiler,
  inputs: Inputs,
  optimisation: string,
  sources: readonly string[] = [],
): string[] {
  const folders = ['-I', '-iquote', '-isystem'].flatMap((option) => valuesOf(option, inputs.compilerFlags));
  // `__FILE__` and debug information would give away this machine's paths. The last match wins.
  const hidden = existingFolders([...folders, ...sources.map(dirname)])
    .filter((folder) => !folder.includes('='))
    .sort((a, b) => a.length - b.length);
  return [
    optimisation,
    // Headers that say `int counter;` without `extern` rely on this.
    '-fcommon',
    // The gateway uses GNU C, and is not written to a library's rules of style.
    ...inputs.compilerFlags.filter((flag) => !/^-(Werror=|pedantic-errors$)/.test(flag)),
    ...(compiler.language === 'c' ? inputs.cFlags : inputs.cppFlags),
    ...['-fPIC', '-fvisibility=default', '-fno-lto', '-Wno-error', '-Wno-deprecated-declarations'],
    ...MESSAGE_FLAGS[compiler.family],
    ...hidden.map((folder) => prefixFlag(compiler, folder)),
  ];
}

function invocation(compiler: Compiler, flags: readonly string[], source: string, work: string) {
  const object = join(work, 'output.o');
  const rule = join(work, 'output.d');
  const outputs = ['-MD', '-MT', 'object', '-MF', rule, '-o', object];
  return {
    args: [...flags, prefixFlag(compiler, work), ...outputs, '-c', source],
    collect({ ok, stderr }: Outcome): Compiled {
      if (!ok) return { ok, messages: stderr.replaceAll(work + sep, '') };
      const read = prerequisites(readFileSync(rule, 'utf8')).filter(
        (file) => resolve(file) !== join(work, basename(source)),
      );
      return { ok, value: readFileSync(object), read };
    },
  };
}

/** Compiles one file to an object, in the temporary folder `work`. */
export function compile(
  compiler: Compiler,
  flags: readonly string[],
  source: string,
  work: string,
): Compiled {
  const { args, collect } = invocation(compiler, flags, source, work);
  return collect(run(compiler.command, args));
}

/** The same, beside whatever the caller does meanwhile. */
export async function compileAside(
  ...[compiler, flags, source, work]: Parameters<typeof compile>
): Promise<Compiled> {
  const { args, collect } = invocation(compiler, flags, source, work);
  return collect(await runAside(compiler.command, args));
}

/** The files in a make rule, where a backslash escapes only spaces, `#`, line ends and a drive's colon. */
export function prerequisites(rule: string): string[] {
  const words = rule.replace(/\\\r?\n/g, ' ').match(/(?:\\[ \t]|[^ \t\r\n])+/g) ?? [];
  return words.slice(1).map((word) => word.replace(/\\([ \t#]|(?<=^\w\\):)|\$(\$)/g, '$1$2'));
}

/** The start of a tool's messages, from its first error on. */
export function excerpt(messages: string): string {
  const lines = messages.trim().split('\n');
  const first = Math.max(
    0,
    lines.findIndex((line) => /\berror: /.test(line) && !/^(collect2|clang)/.test(line)),
  );
  return lines.slice(first, first + 12).join('\n');
}
