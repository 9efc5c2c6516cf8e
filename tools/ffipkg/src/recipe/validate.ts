import * as v from 'valibot';
import type { Fail } from '../support/error.js';
import { isJsonObject } from '../support/json.js';
import { nearest } from '../support/nearest.js';
import { normalizeLicense } from './license.js';
import { nameFrom, nameProblem } from './names.js';
import { validatePlatforms } from './platforms.js';
import { FORMAT_VERSION, recipeSchema, rulesSchema, type StoredRecipe, type StoredRules } from './schema.js';
import { validateTargets } from './targets.js';

type Step = string | number;

const TYPE_NAMES: Readonly<Record<string, string>> = {
  Array: 'a list in square brackets',
  Object: 'an object in braces',
  boolean: 'true or false',
  string: 'text in double quotes',
};

function validateName(name: string, fail: Fail): void {
  const problem = nameProblem(name);
  if (problem === undefined) return;
  throw fail(
    `${JSON.stringify(name)} cannot be the package's name: ${problem}.`,
    `Choose another name, such as ${nameFrom(name)}.`,
  );
}

/** Two arguments in one, as from `-c "$CFLAGS"`. A compiler takes `-DA -DB` for one macro, and does not complain. */
const SEVERAL_FLAGS = /^-\S+ +--?[A-Za-z]|^-(include|imacros|isystem|iquote|idirafter) /;

function validateFlags(flags: readonly string[], fail: Fail): void {
  const several = flags.find((flag) => SEVERAL_FLAGS.test(flag));
  if (several === undefined) return;
  const apart = several.trim().split(/ +/);
  throw fail(
    `The flag ${JSON.stringify(several)} holds several arguments.`,
    `Give each on its own, in "flags" or as in: -c ${apart.join(' -c ')}`,
  );
}

function validateInputs({ headers, project, projectOptions = [] }: StoredRecipe, fail: Fail): void {
  if (project === undefined && headers === undefined) throw fail('"headers" is missing.', 'Add it.');
  if (project === undefined && projectOptions.length > 0)
    throw fail('There are options for a project, but no project.', 'Name its folder with --project.');
  const several = projectOptions.find(
    (option) => /^-(D|-)\S+ +-(D|-)[A-Za-z]/.test(option) && !/flags|args/i.test(option),
  );
  if (several !== undefined)
    throw fail(
      `The option ${JSON.stringify(several)} holds several arguments.`,
      'Give each with its own --project-option.',
    );
}

export function validateRecipe(value: Readonly<Record<string, unknown>>, fail: Fail): StoredRecipe {
  if (typeof value.name === 'string') validateName(value.name, fail);
  const parsed = parse(recipeSchema, value, fail);
  const { platforms = {}, license } = parsed;
  for (const keys of [{}, ...Object.values(platforms)]) {
    const recipe = { ...parsed, ...keys } as StoredRecipe;
    validateInputs(recipe, fail);
    validateFlags(recipe.flags ?? [], fail);
  }
  validatePlatforms(Object.keys(platforms), fail);
  validateTargets(parsed.targets ?? [], fail);
  return { ...parsed, ...(license && { license: normalizeLicense(license, fail) }) };
}

export const validateRules = (value: Readonly<Record<string, unknown>>, fail: Fail): StoredRules =>
  parse(rulesSchema, value, fail);

/** Of a choice between an object and a word, the complaints about the object, where one was given. */
function innermost(issue: v.BaseIssue<unknown>): v.BaseIssue<unknown>[] {
  const inner = isJsonObject(issue.input) ? (issue.issues ?? []).filter(({ path }) => path) : [];
  if (inner.length === 0 || issue.path?.at(-1)?.key === 'when') return [issue];
  return inner.flatMap((each) =>
    innermost({ ...each, path: [...(issue.path ?? []), ...(each.path ?? [])] as typeof each.path }),
  );
}

function parse<Schema extends typeof recipeSchema | typeof rulesSchema>(
  schema: Schema,
  value: Readonly<Record<string, unknown>>,
  fail: Fail,
): v.InferOutput<Schema> {
  const parsed = v.safeParse(schema, value);
  if (parsed.success) {
    refuseLists(value, [], fail);
    // Not the parser's copy, which drops keys such as "constructor" that C is free to use as names.
    return value as v.InferOutput<Schema>;
  }
  const issues = parsed.issues.flatMap(innermost);
  // A misspelt key is also a missing one, and the misspelling is the better thing to report.
  const issue = issues.find(isUnknownKey) ?? (issues[0] as v.BaseIssue<unknown>);
  const path = (issue.path ?? []).map((item) => item.key as Step);
  const place = describe(path);
  if (isUnknownKey(issue)) {
    const isOfRecipe = Object.hasOwn(recipeSchema.entries, String(path.at(-1)));
    if (path[0] === 'platforms' && path.length === 3 && isOfRecipe)
      throw fail(`${place} cannot differ between platforms.`, 'Move it to the top of the recipe.');
    if (path.length === 1 && isOfRecipe)
      throw fail(`${place} is not a key of a rule file.`, 'Move it to the recipe, ffipkg.json.');
    const known = keysAt(schema as unknown as SchemaNode, path.slice(0, -1));
    const guess = nearest(
      String(path.at(-1)),
      known.filter((each) => each !== path.at(-1)),
    );
    const cure = guess ? `Rename or remove it: the nearest known key is "${guess}".` : 'Remove it.';
    throw fail(`${place} is not a known key.`, cure);
  }
  if (issue.input === undefined) {
    const example = path[0] === 'formatVersion' ? `: "formatVersion": ${FORMAT_VERSION}` : '';
    throw fail(`${place} is missing.`, `Add it${example}.`);
  }
  const ownWords = issue.kind === 'validation' || issue.type === 'union';
  // The parser writes a choice as `("a" | "b")`.
  const named =
    TYPE_NAMES[issue.expected ?? ''] ?? issue.expected?.replace(/[()]/g, '').replaceAll('|', 'or');
  const expected = ownWords ? issue.message : named;
  const found = issue.type === 'min_length' ? 'empty' : JSON.stringify(issue.input);
  throw fail(`${place} cannot be ${found}.`, `Give ${expected}.`);
}

/** The parser takes a list for an object whose keys are numbers. */
function refuseLists(recipe: Readonly<Record<string, unknown>>, above: readonly Step[], fail: Fail): void {
  const visit = (value: unknown, path: readonly Step[]): void => {
    if (Array.isArray(value) && path.at(-1) !== 'unless') {
      throw fail(`${describe(path)} cannot be a list.`, `Give ${TYPE_NAMES.Object}.`);
    }
    if (isJsonObject(value)) for (const [key, item] of Object.entries(value)) visit(item, [...path, key]);
  };
  for (const key of ['macros', 'types', 'functions', 'callbacks', 'classes'])
    visit(recipe[key], [...above, key]);
  const { platforms = {} } = recipe;
  if (!isJsonObject(platforms)) visit(platforms, ['platforms']);
  for (const [pattern, keys] of Object.entries(platforms as object)) {
    if (isJsonObject(keys)) refuseLists(keys, ['platforms', pattern], fail);
    else visit(keys, ['platforms', pattern]);
  }
}

function isUnknownKey(issue: v.BaseIssue<unknown>): boolean {
  return issue.type === 'strict_object' && issue.expected === 'never';
}

function describe(path: readonly Step[]): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`));
  return `"${steps.join('').slice(1)}"`;
}

interface SchemaNode {
  readonly wrapped?: SchemaNode;
  readonly value?: SchemaNode;
  readonly entries?: Readonly<Record<string, SchemaNode>>;
  readonly options?: readonly SchemaNode[];
}

function keysAt(schema: SchemaNode, path: readonly Step[]): string[] {
  let node: SchemaNode | undefined = schema;
  for (const step of path) {
    node = node?.entries?.[step] ?? node?.value;
    node = node?.wrapped ?? node;
  }
  return (node?.options ?? [node]).flatMap((each) => Object.keys(each?.entries ?? {}));
}
