import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { RecipeOptions } from '../support/api.js';
import { FfipkgError, wrongUsage } from '../support/error.js';
import { defaultName, semanticVersion } from './names.js';
import { mapPaths, projectFolder, storedPath } from './paths.js';
import { readValid } from './read.js';
import type { Recipe } from './recipe.js';
import { locateRuleFile, RULES_FILE } from './rule-files.js';
import { FORMAT_VERSION, recipeSchema, type StoredRecipe } from './schema.js';
import { validateRecipe } from './validate.js';

export const RECIPE_FILE = 'ffipkg.json';
export const SCHEMA_FILE = 'ffipkg.schema.json';

const DEFAULTS: Omit<Recipe, 'formatVersion' | 'name'> = {
  headers: [],
  sources: [],
  projectOptions: [],
  includeDirs: [],
  libraryDirs: [],
  libraries: [],
  frameworks: [],
  frameworkDirs: [],
  objects: [],
  defines: [],
  undefines: [],
  flags: [],
  pkgConfig: [],
  targets: [],
  static: false,
  bundle: false,
  bundleExcept: [],
  global: false,
  library: true,
  gateway: true,
  only: [],
  exclude: [],
  all: false,
  stripPrefix: [],
  macros: {},
  types: {},
  functions: {},
  callbacks: {},
  instantiate: [],
  use: [],
  classes: {},
  code: [],
};

/** The recipe in a package's folder, if there is one. */
export function readRecipe(folder: string): StoredRecipe | undefined {
  const path = join(folder, RECIPE_FILE);
  return readValid(path, 'recipe', FORMAT_VERSION, validateRecipe);
}

export function requireRecipe(folder: string): StoredRecipe {
  const stored = readRecipe(folder);
  if (stored) return stored;
  throw new FfipkgError(
    'recipe-not-found',
    `There is no ${RECIPE_FILE} in ${folder}.`,
    "Name a generated package's folder, or create a package with ffipkg <header>.",
  );
}

/** Checks options as the recipe's keys that they will become, and leaves out those that are not given. */
export function checkOptions(options: RecipeOptions): RecipeOptions {
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  if (typeof given.name === 'string') given.name = given.name.toLowerCase();
  const api = typeof given.api === 'boolean' ? [] : given.api;
  validateRecipe(
    { formatVersion: FORMAT_VERSION, name: 'any', headers: ['any.h'], project: 'any', ...given, api },
    wrongUsage,
  );
  if (given.packageVersion) given.packageVersion = semanticVersion(given.packageVersion);
  return given;
}

/** The recipe for `folder` after checked options, whose paths start from `cwd`, have replaced their keys. */
export function overrideRecipe(
  previous: StoredRecipe | undefined,
  options: RecipeOptions,
  cwd: string,
  folder: string,
): StoredRecipe {
  const merged: Record<string, unknown> = {
    $schema: `./dist/${SCHEMA_FILE}`,
    formatVersion: FORMAT_VERSION,
    name: defaultName(options.headers?.[0] ?? projectFolder(resolve(cwd, options.project ?? ''))),
    ...previous,
    ...mapPaths(options, cwd, (path) => storedPath(folder, path)),
  };
  if (typeof options.api === 'boolean') {
    const listed = previous?.api ?? [];
    const isListed = listed.some((file) => resolve(folder, file) === join(folder, RULES_FILE));
    merged.api = options.api ? [...(isListed ? [] : [`./${RULES_FILE}`]), ...listed] : undefined;
  }
  const isDefault = (key: string): boolean =>
    isDeepStrictEqual(merged[key], DEFAULTS[key as keyof typeof DEFAULTS]);
  const keys = Object.keys(recipeSchema.entries).filter(
    (key) => merged[key] !== undefined && !isDefault(key),
  );
  return validateRecipe(Object.fromEntries(keys.map((key) => [key, merged[key]])), wrongUsage);
}

export function resolveRecipe(stored: StoredRecipe, folder: string): Recipe {
  const { $schema: _schema, platforms, ...keys } = stored;
  const resolved = <Keys extends RecipeOptions>(some: Keys): Keys => mapPaths(some, folder, (path) => path);
  const differences = Object.entries(platforms ?? {}).map(([pattern, some]) => [pattern, resolved(some)]);
  const own = resolved(keys);
  return {
    ...DEFAULTS,
    ...own,
    ...(own.api && { api: own.api.map((file) => locateRuleFile(file, folder)) }),
    ...(platforms && { platforms: Object.fromEntries(differences) }),
  };
}
