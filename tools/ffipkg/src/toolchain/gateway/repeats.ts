// Symbols that are defined twice for a good reason, so that the first should win. A source that includes a
// single-header library repeats its definitions, and a program would never have taken an archive's second definition.
import type { Target } from '../../recipe/targets.js';
import { type StaticCode, strongDefinitionsIn, withYielding } from '../binary/binary.js';

export function hasRepeats(
  whole: readonly StaticCode[],
  definedInHeaders: ReadonlySet<string>,
  target: Target,
): boolean {
  if (whole.some(({ symbols }) => [...definedInHeaders].some((it) => symbols.has(it)))) return true;
  const strongIn = (kind: StaticCode['kind']) =>
    whole.flatMap((code) =>
      code.kind === kind ? code.members.flatMap((it) => strongDefinitionsIn(it, target)) : [],
    );
  const names = strongIn('archive');
  const all = names.length > 0 ? [...new Set(strongIn('object')), ...names] : [];
  return new Set(all).size < all.length;
}

/** For a linker that cannot be told to allow them: the same code, in which only the first of each counts. */
export function withoutRepeats(all: readonly StaticCode[], target: Target): StaticCode[] {
  const seen = new Set<string>();
  const isRepeat = (name: string): boolean => seen.size === seen.add(name).size;
  return all.map((code) => withYielding(code, isRepeat, target));
}
