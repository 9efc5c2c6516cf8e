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
  /** The paths of the recipe's `use` files. */
  readonly use?: readonly string[];
  /** Whether the recipe's `only` and `exclude` leave this name. */
  selects?(name: string): boolean;
  /** Says that the headers are going to be read many times, for what templates make. */
  onInstantiating?(): void;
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
  /** The path of the headers as `PrecompiledHeaders` has saved them, which then stands for the umbrella. */
  readonly precompiled?: string;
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
  const { precompiled } = input;
  const alone = probes === undefined;
  // Headers that are going to be saved must not have the probes' file in them.
  const ending = alone && input.cpp ? '' : `#include "${PROBE_FILE}"\n`;
  const umbrella = { name: UMBRELLA_FILE, text: `${input.umbrella}\n${precompiled ? '' : ending}` };
  const own = { name: PROBE_FILE, text: probes ?? '' };
  const files = precompiled ? ([own, umbrella] as const) : ([umbrella, own] as const);
  const flags = [
    ...input.flags,
    ...(precompiled ? ['-include-pch', precompiled, '-Xclang', '-fno-validate-pch'] : []),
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
    options | (alone ? ParseOption.RecordMacros : input.cpp ? ParseOption.KeepGoing : 0),
  );
}

/** Compiles a C++ source that stands alone, with the flags of the headers. `text` takes the place of the file's. */
export function compileSource(input: ParseInput, path: string, text: string): Unit {
  const files = [
    { name: path, text },
    { name: PROBE_FILE, text: '' },
  ] as const;
  return new Unit(loadLibclang(input.libclang), files, [...input.flags, '-xc++', ...FLAGS], 0);
}
