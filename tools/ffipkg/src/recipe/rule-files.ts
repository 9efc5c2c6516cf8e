// Finds and reads the files that the recipe's `api` key lists.
import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, isAbsolute, join } from 'node:path';
import { FfipkgError } from '../support/error.js';
import { isJsonObject } from '../support/json.js';
import { unique } from '../support/lists.js';
import type { RuleFile } from './annotations.js';
import { readValid } from './read.js';
import type { Recipe } from './recipe.js';
import { RULES_VERSION, type StoredRules } from './schema.js';
import { validateRules } from './validate.js';

/** The one that `--api` writes. */
export const RULES_FILE = 'ffipkg.api.json';
export const RULES_SCHEMA_FILE = 'ffipkg.api.schema.json';

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

/** The path of an npm package's file, as seen from `folder`. A path, or a name that is not found, stays as it is. */
export function locateRuleFile(entry: string, folder: string): string {
  if (isAbsolute(entry)) return entry;
  const { resolve } = createRequire(join(folder, 'package.json'));
  try {
    const exported = resolve(entry);
    if (exported.endsWith('.json')) return exported;
  } catch {
    // A package's `exports` need not list its data.
  }
  const places = (resolve.paths(entry) ?? []).map((modules) => join(modules, entry));
  return places.flatMap((path) => [path, join(path, RULES_FILE)]).find(isFile) ?? entry;
}

export const readRules = (path: string): StoredRules | undefined =>
  isFile(path) ? readValid(path, 'rule file', RULES_VERSION, validateRules) : undefined;

function missing(entry: string): FfipkgError {
  const cure = !isAbsolute(entry)
    ? 'Install the npm package that holds it, or start a path with ./.'
    : basename(entry) === RULES_FILE
      ? 'Restore it, or have a new one suggested: run ffipkg --api in the folder of the package.'
      : 'Correct the path, or remove the entry.';
  return new FfipkgError('recipe', `The recipe's "api" lists ${entry}, and there is no such file.`, cure);
}

/** `unwritten` stands in for files that are not on disk yet, by their paths. */
export function withRules(recipe: Recipe, unwritten: ReadonlyMap<string, StoredRules> = new Map()): Recipe {
  if (!recipe.api || recipe.rules) return recipe;
  const rules = recipe.api.map((path): RuleFile => {
    const stored = unwritten.get(path) ?? (isAbsolute(path) ? readRules(path) : undefined);
    if (!stored) throw missing(path);
    return { path, prefixes: stored.prefixes, types: stored.types ?? {}, functions: stored.functions ?? {} };
  });
  return { ...recipe, rules };
}

const inline = (value: unknown): string =>
  JSON.stringify(value, null, 1)
    .replace(/(?<=\[)\n *|\n *(?=\])/g, '')
    .replace(/\n */g, ' ');

/** With an entry on each line, so that the file can be read, and changed, by lines. */
export function formatRules(rules: StoredRules, previous = ''): string {
  const indent = /^[ \t]+(?=")/m.exec(previous)?.[0] ?? '  ';
  const block = (open: string, lines: readonly string[], close: string, outer = ''): string =>
    lines.length === 0
      ? open + close
      : `${open}\n${lines.map((line) => outer + indent + line).join(',\n')}\n${outer}${close}`;
  const entries = (object: object, format: (value: unknown) => string): string[] =>
    Object.entries(object).map(([key, value]) => `${JSON.stringify(key)}: ${format(value)}`);
  const section = (value: unknown): string => {
    if (Array.isArray(value)) return block('[', value.map(inline), ']', indent);
    return isJsonObject(value) ? block('{', entries(value, inline), '}', indent) : inline(value);
  };
  const text = `${block('{', entries(rules, section), '}')}\n`;
  return previous.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text;
}

/** The rules that are there already, and then the new ones. Where both speak of one thing, the earlier stands. */
export function withNewRules(present: StoredRules | undefined, added: StoredRules): StoredRules {
  const start = present ?? { $schema: `./dist/${RULES_SCHEMA_FILE}`, formatVersion: RULES_VERSION };
  const merged = (one: unknown, other: unknown): unknown => {
    if (Array.isArray(one) && Array.isArray(other)) return unique([...one, ...other]);
    if (!isJsonObject(one) || !isJsonObject(other)) return one === undefined ? other : one;
    const keys = unique([...Object.keys(one), ...Object.keys(other)]);
    return Object.fromEntries(keys.map((key) => [key, merged(one[key], other[key])]));
  };
  return merged(start, added) as StoredRules;
}
