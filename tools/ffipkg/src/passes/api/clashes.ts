// Settles the names of one namespace. The outcome does not depend on the order of the declarations.
import { FfipkgError } from '../../support/error.js';
import { groupBy } from '../../support/lists.js';
import { isIdentifier } from '../identifiers.js';

export interface Claim {
  /** Its name in C, which it keeps if no other is free. */
  readonly original: string;
  /** From a rule. */
  readonly stated?: string | undefined;
  /** The shortest first. */
  readonly wishes: readonly string[];
  /** A macro, or what is deprecated: it gives way to any other. */
  readonly isMinor?: boolean | undefined;
}

function refuseStated({ original, stated }: Claim, why: string): FfipkgError {
  return new FfipkgError(
    'recipe',
    `A rule names ${original} "${stated}" in /api, ${why}.`,
    'Give it another "name".',
  );
}

/** Where two want one name, each goes on to its next. `reserved` says why a name is not to be had. */
export function settleNames<T extends Claim>(
  claims: readonly T[],
  reserved: (name: string) => string | undefined,
): Map<T, string> {
  const names = new Map<T, string>();
  const holders = new Map<string, T>();
  const give = (claim: T, name: string): void => {
    names.set(claim, name);
    holders.set(name, claim);
  };
  const isFree = (name: string): boolean => !holders.has(name) && reserved(name) === undefined;
  for (const claim of claims) {
    const { stated } = claim;
    if (stated === undefined) continue;
    if (!isFree(stated))
      throw refuseStated(claim, reserved(stated) ?? `and ${holders.get(stated)?.original} too`);
    give(claim, stated);
  }
  const waiting = (): T[] => claims.filter((claim) => !names.has(claim));
  const rounds = claims.reduce((most, { wishes }) => Math.max(most, wishes.length), 0);
  const contested = new Set<string>();
  for (let round = 0; round < rounds; round++) {
    for (const [name, rivals] of groupBy(waiting(), ({ wishes }) => wishes[round] ?? '')) {
      if (!isIdentifier(name) || !isFree(name) || contested.has(name)) continue;
      const [winner, ...others] = rivals.length > 1 ? rivals.filter(({ isMinor }) => !isMinor) : rivals;
      if (winner && others.length === 0) give(winner, name);
      else contested.add(name);
    }
  }
  for (const claim of waiting()) {
    let name = claim.original;
    while (!isFree(name)) name += '_';
    give(claim, name);
  }
  return names;
}
