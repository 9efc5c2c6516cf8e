import { ParseOption } from '../libclang/kinds.js';
import { loadLibclang } from '../libclang/library.js';
import { Unit } from '../libclang/unit.js';
import { PROBE_FILE, UMBRELLA_FILE } from '../source/files.js';

export interface CppRequest {
  /** The recipe's instantiations of templates. */
  readonly instantiate: readonly string[];
  /** The types that the recipe converts, and the templates that it calls smart pointers. */
  readonly converted?: readonly string[];
  readonly smartPointers?: readonly string[];
  /** Whether a header is neither the compiler's nor the C library's. */
  isOfALibrary(path: string): boolean;
}

export interface ParseInput {
  /** The path of the shared library. */
  readonly libclang: string;
  /** C text that includes the named headers, each as `<name>` or `"absolute path"`. */
  readonly umbrella: string;
  /** All that the compiler needs: `-I`, `-D`, the folder of its builtin headers, `--target`. */
  readonly flags: readonly string[];
  /** Present where the headers are C++. */
  readonly cpp?: CppRequest | undefined;
}

const FLAGS = [
  // This also silences the warnings that newer versions count as errors, such as implicit int.
  '-Wno-everything',
  // Otherwise `strlen` takes the compiler's own prototype, which has no `size_t`.
  '-fno-builtin',
  '-fno-spell-checking',
  '-fbracket-depth=512',
];

/**
 * Compiles the headers: alone with their macros recorded, or followed by `probes`. The probes have a file of
 * their own so that everything before them has the same location in every run.
 */
export function compile(input: ParseInput, probes?: string): Unit {
  const files = [
    { name: UMBRELLA_FILE, text: `${input.umbrella}\n#include "${PROBE_FILE}"\n` },
    { name: PROBE_FILE, text: probes ?? '' },
  ] as const;
  const alone = probes === undefined;
  const flags = [
    ...input.flags,
    input.cpp ? '-xc++' : '-xc',
    ...FLAGS,
    ...(input.cpp && !alone ? ['-fno-access-control'] : []),
    `-ferror-limit=${alone ? 20 : 0}`,
  ];
  const options = ParseOption.KeepAttributedTypes | ParseOption.VisitImplicitAttributes;
  return new Unit(
    loadLibclang(input.libclang),
    files,
    flags,
    options | (alone ? ParseOption.RecordMacros : 0),
  );
}
