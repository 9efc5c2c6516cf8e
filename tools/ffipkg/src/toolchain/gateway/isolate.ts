// Our own C++ includes standard headers that the library may not. Their macros and their global names can break a
// header that compiles alone, such as one with an enumerator `EOF` or a class `clock`. This puts such a library first,
// and keeps the two apart with macros. It takes several runs of the compiler, so it is for when the plain order fails.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Compiler } from '../tools/compiler.js';
import { type Outcome, run } from '../tools/run.js';

export interface Sides {
  /** Our own code, with its includes. */
  readonly preamble: string;
  readonly umbrella: string;
  /** What follows both, and names what the library declares. */
  readonly later: string;
}

export interface Isolated {
  /** Takes the place of the preamble and the umbrella. */
  readonly head: string;
  /** Whether a global name of the system's had to give way to the library's. */
  readonly renames: boolean;
}

const RENAMED = 'ffipkg_system_';
const SOURCE = 'isolate.cpp';

/** Names with a leading underscore are the system's own. */
const wordsOf = (text: string): Set<string> => new Set(text.match(/\b(?!ffipkg)[A-Za-z]\w*/g));

interface Preprocessed {
  readonly macros: ReadonlySet<string>;
  /** The code of each file that was read. */
  readonly files: ReadonlyMap<string, string>;
}

function readPreprocessed(output: string): Preprocessed {
  const [macros, files] = [new Set<string>(), new Map<string, string>()];
  let file = '';
  for (const line of output.split('\n')) {
    const [, directive, name = ''] = /^#(define|undef) (\w+)/.exec(line) ?? [];
    if (directive === 'define') macros.add(name);
    else if (directive) macros.delete(name);
    else if (line.startsWith('#')) file = /^# \d+ "(.*)"/.exec(line)?.[1] ?? file;
    else files.set(file, `${files.get(file) ?? ''}${line}\n`);
  }
  return { macros, files };
}

/** Nothing where the library does not compile even so. */
export function isolate(
  compiler: Compiler,
  flags: readonly string[],
  work: string,
  { preamble, umbrella, later }: Sides,
): Isolated | undefined {
  const ask = (source: string, ...more: string[]): Outcome => {
    writeFileSync(join(work, SOURCE), source);
    return run(compiler.command, [...flags, ...more, join(work, SOURCE)]);
  };
  const globalsAfter = (source: string, names: readonly string[]): string[] => {
    if (names.length === 0) return [];
    const usings = names.map((name, index) => `namespace ffipkg_${index} { using ::${name}; }`);
    const { stderr } = ask(`${source}\n#line 1 "ffipkg_names"\n${usings.join('\n')}\n`, '-fsyntax-only');
    const refused = new Set(
      [...stderr.matchAll(/^ffipkg_names:(\d+):.*error/gm)].map(([, line]) => Number(line)),
    );
    return names.filter((_, index) => !refused.has(index + 1));
  };
  const [library, ours] = [umbrella, preamble].map((source) =>
    readPreprocessed(ask(source, '-E', '-dD').stdout.toString()),
  ) as [Preprocessed, Preprocessed];
  const textOf = ({ files }: Preprocessed, test: (file: string) => boolean): string =>
    [...files].flatMap(([file, text]) => (test(file) ? text : [])).join('');

  // Only a name that no common header mentions can be changed throughout those that the library lacks.
  const common = wordsOf(
    preamble + textOf(library, (file) => ours.files.has(file) && !file.endsWith(SOURCE)),
  );
  const inOurs = wordsOf(textOf(ours, () => true));
  const shared = [...wordsOf(textOf(library, () => true))].filter(
    (name) => inOurs.has(name) && !common.has(name) && !library.macros.has(name) && !ours.macros.has(name),
  );
  let renamed = globalsAfter(preamble, globalsAfter(umbrella, shared));
  const onlyOf = (one: Preprocessed, other: Preprocessed, text: string): string[] =>
    [...wordsOf(text)].filter((name) => one.macros.has(name) && !other.macros.has(name));
  const hidden = onlyOf(library, ours, preamble + textOf(ours, () => true));
  for (;;) {
    const head = [
      umbrella,
      '/* The names of the library and those of the standard headers below would clash. */',
      ...hidden.flatMap((name) => [`#pragma push_macro("${name}")`, `#undef ${name}`]),
      ...renamed.map((name) => `#define ${name} ${RENAMED}${name}`),
      preamble,
      ...[...renamed, ...onlyOf(ours, library, later)].map((name) => `#undef ${name}`),
      ...hidden.map((name) => `#pragma pop_macro("${name}")`),
    ].join('\n');
    const { ok, stderr } = ask(head, '-fsyntax-only');
    if (ok) return { head, renames: renamed.length > 0 };
    // Such a name was the system's after all, from another of its headers.
    const rest = renamed.filter((name) => !new RegExp(`error: .*\\b${RENAMED}${name}\\b`).test(stderr));
    if (rest.length === renamed.length) return undefined;
    renamed = rest;
  }
}
