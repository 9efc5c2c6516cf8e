// What Zig's driver cannot be told to do in a link, and ffipkg does for it.
import type { Target } from '../../recipe/targets.js';
import { unique } from '../../support/lists.js';
import { type Linkable, readBinary, referencesIn, type StaticCode } from '../binary/binary.js';
import type { Compiler } from '../tools/compiler.js';
import { linkedByZig } from '../tools/zig-libraries.js';

const isMangled = (symbol: string): boolean => symbol.startsWith('_Z');

const referencesOf = (code: readonly StaticCode[], target: Target): string[] =>
  code.flatMap(({ members }) => members.flatMap((member) => referencesIn(member, target)));

/** A library with a C interface may be written in C++, and Zig has no file of libc++ that could be inferred. */
export function runtimeFlags(code: readonly StaticCode[], target: Target): string[] {
  const usesCpp = referencesOf(code, target).some((it) => /^(_Z|__gxx_|__cxa_(?!atexit|finalize))/.test(it));
  return usesCpp ? ['-lc++'] : [];
}

/** A module-definition file. Zig ignores `--export-all-symbols`, and then one `dllexport` would hide all else. */
export function exportList(code: readonly StaticCode[], declared: ReadonlySet<string>): string {
  const names = unique(code.flatMap(({ symbols }) => [...symbols])).filter(
    // A DLL has at most 65,535 exports, and C++ has many names that nobody looks up.
    (name) => declared.has(name) || /^(?!_Z|__|_GLOBAL_|DllMain)[A-Za-z_$][\w$]*$/.test(name),
  );
  return `EXPORTS\n${names.map((name) => `  "${name}"\n`).join('')}`;
}

/** Zig's messages give C++ names only as a person would write them, so the missing ones are found in the files. */
export function withMangledNames(
  reported: ReadonlySet<string>,
  code: readonly StaticCode[],
  libraries: readonly Linkable[],
  linker: Compiler,
  target: Target,
): Set<string> {
  if (reported.size === 0) return new Set();
  const runtime = linkedByZig(linker, runtimeFlags(code, target)).flatMap(
    (path) => readBinary(path, target) ?? [],
  );
  const files = [...code, ...libraries, ...runtime];
  const isDefined = (symbol: string) => files.some((file) => 'symbols' in file && file.symbols.has(symbol));
  const references = unique(referencesOf(code, target));
  const missing = references.filter((symbol) => {
    const name = symbol.replace(/^__imp_/, '');
    if (!isMangled(name)) return reported.has(symbol) || reported.has(`__declspec(dllimport) ${name}`);
    return !isDefined(name);
  });
  return new Set(missing);
}
