import { groupBy, unique } from '../../support/lists.js';
import type { SharedLibrary } from '../binary/binary.js';
import type { LoadPlan } from '../linkage.js';
import { isRuntime } from './conventions.js';
import { loadName } from './finder.js';

/**
 * The versions that a linker would take of these symbols, from these libraries in this order. Undefined if none of
 * the symbols lies in a library whose versions are known.
 */
export function versionsOf(
  symbols: readonly string[],
  libraries: readonly SharedLibrary[],
  isLinkedIn: (symbol: string) => boolean,
): LoadPlan['versions'] {
  let isKnown = false;
  const versionOf = (symbol: string): string => {
    if (isLinkedIn(symbol)) return '';
    const library = libraries.find((it) => it.symbols.has(symbol));
    if (!library?.versions) return '?';
    isKnown = true;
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
