// The recipe's `platforms` key: what differs between targets.
import type { Fail } from '../support/error.js';
import { nameMatcher } from '../support/glob.js';
import { isJsonObject } from '../support/json.js';
import { nearest } from '../support/nearest.js';
import type { Recipe } from './recipe.js';
import { knownPlatforms, parseTarget, type Target, targetsOf } from './targets.js';

/** A pattern for a platform that the recipe does not build is no mistake, since another machine may build it. */
export function validatePlatforms(patterns: readonly string[], fail: Fail): void {
  const known = patterns.length > 0 ? knownPlatforms() : [];
  const wrong = patterns.find((pattern) => pattern === '' || !known.some(nameMatcher(pattern)));
  if (wrong === undefined) return;
  const meant = parseTarget(wrong)?.platform ?? nearest(wrong, known);
  throw fail(
    `"platforms" has ${JSON.stringify(wrong)}, which matches no platform.`,
    `${meant ? `Did you mean ${meant}? ` : ''}Give a name such as linux-x64-musl, or a glob such as linux-*, darwin-* or win32-*.`,
  );
}

/** The recipe as it holds for one target. An object adds to the entries before it, and any other value replaces. */
export function recipeFor({ platforms = {}, ...common }: Recipe, { platform }: Target): Recipe {
  const recipe: Record<string, unknown> = { ...common };
  for (const [pattern, keys] of Object.entries(platforms)) {
    if (!nameMatcher(pattern)(platform)) continue;
    for (const [key, value] of Object.entries(keys)) {
      const before = recipe[key];
      recipe[key] = isJsonObject(before) && isJsonObject(value) ? { ...before, ...value } : value;
    }
  }
  return recipe as unknown as Recipe;
}

export function recipesOfTargets(recipe: Recipe): Recipe[] {
  return targetsOf(recipe.targets).map((target) => recipeFor(recipe, target));
}

/** Whether one of the keys that select declarations has this name or glob. */
export function hasEntry({ only, macros, types, functions, callbacks }: Recipe, entry: string): boolean {
  return only.includes(entry) || [macros, types, functions, callbacks].some((it) => Object.hasOwn(it, entry));
}
