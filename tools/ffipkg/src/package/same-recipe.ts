import { isDeepStrictEqual } from 'node:util';
import { resolveRecipe } from '../recipe/file.js';
import type { StoredRecipe } from '../recipe/schema.js';
import type { JsonObject } from '../support/json.js';
import { unique } from '../support/lists.js';

interface Placed {
  readonly recipe: StoredRecipe;
  /** What its relative paths start from. */
  readonly folder: string;
}

/**
 * The keys in which two recipes differ, but for their targets. Paths agree if they are written alike, as in
 * checkouts on two machines, or if they lead to the same files, as from two folders on one.
 */
export function differingKeys(one: Placed, other: Placed): string[] {
  const keysOf = ({ recipe }: Placed, folder: string): JsonObject => ({ ...resolveRecipe(recipe, folder) });
  const first = keysOf(one, one.folder);
  const readings = [keysOf(other, one.folder), keysOf(other, other.folder)];
  return unique([first, ...readings].flatMap(Object.keys)).filter(
    (key) => key !== 'targets' && !readings.some((reading) => isDeepStrictEqual(first[key], reading[key])),
  );
}
