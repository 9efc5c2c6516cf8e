import { groupBy, unique } from '../../support/lists.js';
import type { SharedLibrary } from '../binary/binary.js';
import type { LoadPlan } from '../linkage.js';
import { isRuntime } from './conventions.js';
import { loadName } from './finder.js';

/**
 * The versions that a linker would take of these symbols, from these libraries in this order, unless a header has
 * `pinned` another. Undefined if none of
 * the symbols lies in a library whose versions are known.
 */
export function versionsOf(
  symbols: readonly string[],
  libraries: readonly SharedLibrary[],
  isLinkedIn: (symbol: string) => boolean,
  pinned: ReadonlyMap<string, string> = new Map(),
): LoadPlan['versions'] {
  let isKnown = false;
  const versionOf = (symbol: string): string => {
    if (isLinkedIn(symbol)) return '';
    const library = libraries.find((it) => it.symbols.has(symbol));
    if (!library?.versions && !pinned.has(symbol)) return '?';
    isKnown = true;
    if (!library?.versions || pinned.has(symbol)) return pinned.get(symbol) as string;
    const version = library.versions.get(symbol);
    // glibc gave hundreds of functions a new version only for having moved, which an older one need not have.
    return (isRuntime(loadName(library)) ? version?.oldestAlias : version?.name) ?? '';
  };
  const groups = [...groupBy(unique(symbols).sort(), versionOf)].sort(([, a], [, b]) => b.length - a.length);
  if (!isKnown) return undefined;
  // The commonest goes without saying.
  const entries = groups.map(([version, names], rank) => [version, rank === 0 ? '*' : names.join(' ')]);
  return Object.fromEntries(entries.filter(([version, names]) => version !== '' || names !== '*'));
}
