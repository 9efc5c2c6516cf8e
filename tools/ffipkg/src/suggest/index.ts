// The suggest stage: from a library's declarations to the rules that they seem to call for.
import type { Draft } from '../passes/plan.js';
import type { Annotations, FunctionAnnotation } from '../recipe/annotations.js';
import type { Recipe } from '../recipe/recipe.js';
import type { StoredRules } from '../recipe/schema.js';
import type { Guessed } from '../support/api.js';
import { nameMatcher } from '../support/glob.js';
import { guessCallbacks } from './callbacks.js';
import { condense, withFact } from './condense.js';
import { Destructors } from './destructors.js';
import { type Fact, Guesses } from './guesses.js';
import { guessLengths } from './lengths.js';
import { Library, type Routine } from './library.js';
import { guessOutputs } from './outputs.js';
import { Ownership } from './ownership.js';
import { Statuses } from './statuses.js';
import { guessText } from './text.js';

export interface Suggestion {
  readonly rules: StoredRules;
  readonly guessed: Omit<Guessed, 'file'>;
}

export const NO_SUGGESTION: Suggestion = {
  rules: {},
  guessed: { types: 0, functions: 0, considered: 0, owned: 0, undecided: 0 },
};

/** The keys of the entries that do not suit what they name. */
export type Trial = (rules: Annotations) => ReadonlySet<string>;

/** The entries of earlier rules that speak of a name. */
function entriesFor<Entry>(all: readonly Readonly<Record<string, Entry>>[]): (...names: string[]) => Entry[] {
  const entries = all
    .flatMap(Object.entries<Entry>)
    .map(([key, entry]) => [nameMatcher(key), entry] as const);
  return (...names) => entries.flatMap(([matches, entry]) => (names.some(matches) ? [entry] : []));
}

/** Whether an entry has a word on the same thing. One on who owns a value is one on all that follows from it. */
function speaksOf(entry: FunctionAnnotation, { inputs }: Routine, { part, key }: Fact): boolean {
  if (part === 'throws') return entry.throws !== undefined;
  const input = typeof part === 'object' ? inputs.find((each) => each.key === part.parameter) : undefined;
  const keys = input && [input.key, String(input.position + 1)];
  const rules = keys ? keys.map((each) => entry.parameters?.[each]) : [entry.result];
  const related = /^(owned|free|parent)$/.test(key) ? [key, 'owned', 'free'] : [key];
  return rules.some((some) => some && related.some((each) => each in some));
}

function dropKnown(guesses: Guesses, known: readonly Annotations[]): void {
  const [types, functions] = [
    entriesFor(known.map((it) => it.types)),
    entriesFor(known.map((it) => it.functions)),
  ];
  for (const name of guesses.types.keys()) if (types(name).length > 0) guesses.types.delete(name);
  for (const [routine, facts] of guesses.facts) {
    const entries = functions(routine.name, routine.item.aliasOf ?? routine.name);
    guesses.facts.set(
      routine,
      facts.filter((fact) => !entries.some((entry) => speaksOf(entry, routine, fact))),
    );
  }
  for (const routine of guesses.undecided) {
    const decides = ({ result, parameters = {} }: FunctionAnnotation): boolean =>
      [result, ...Object.values(parameters)].some(
        (rules) => rules?.owned !== undefined || rules?.free !== undefined,
      );
    if (functions(routine.name).some(decides)) guesses.undecided.delete(routine);
  }
}

/** A guess that the rules would refuse is no guess. */
function dropUnsuited(guesses: Guesses, methods: Annotations['functions'], trial: Trial): void {
  const entries = [...guesses.facts].map(([{ name }, facts]) => [name, facts.reduce(withFact, {})]);
  const refused = trial({
    types: Object.fromEntries(guesses.types),
    functions: { ...methods, ...Object.fromEntries(entries) },
  });
  for (const name of refused) guesses.types.delete(name);
  for (const routine of guesses.facts.keys()) {
    if (!refused.has(routine.name)) continue;
    if (owns(guesses, routine)) guesses.undecided.add(routine);
    guesses.facts.delete(routine);
  }
}

const owns = (guesses: Guesses, routine: Routine): boolean =>
  [undefined, ...guesses.outs(routine)].some((input) => guesses.isOwned(routine, input));

/** It leaves alone whatever the recipe, or its rule files, have a word on. */
export function suggestRules(draft: Draft, recipe: Recipe, trial: Trial): Suggestion {
  const files = recipe.rules ?? [];
  const known = [...files, recipe];
  const library = new Library(draft, recipe.gateway);
  const typeEntries = entriesFor(known.map(({ types }) => types));
  const destructors = new Destructors(library, (name) =>
    typeEntries(name).some(({ free }) => free === false),
  );
  const guesses = new Guesses();
  guessLengths(library, guesses);
  guessOutputs(library, destructors, guesses);
  guessCallbacks(library, guesses);
  new Ownership(library, destructors, guesses).guess();
  guessText(library, destructors, guesses);
  new Statuses(library, guesses).guess();
  dropKnown(guesses, known);

  const isNew = (name: string): boolean => guesses.types.has(name);
  const methods = Object.fromEntries(
    library.withMethods
      .filter(isNew)
      .map((name) => [`${name}.*`, { because: 'these take their record first' }]),
  );
  dropUnsuited(guesses, methods, trial);
  // A glob would reach C++'s functions too, and those that earlier rules have settled.
  const useGlobs = !draft.cpp && files.every(({ functions }) => Object.keys(functions).length === 0);
  const functions = { ...methods, ...condense(library.routines, guesses, useGlobs) };
  const undecided = [...guesses.undecided].map(({ name }) => name).sort();
  const ruled = [...guesses.facts].filter(([routine, facts]) =>
    facts.some(
      ({ part, value }) =>
        part !== 'throws' ||
        JSON.stringify(value) !== JSON.stringify(guesses.inherited.get(routine)) ||
        files.length === 0,
    ),
  );
  return {
    rules: {
      ...(files.length === 0 && { prefixes: [...library.prefixes] }),
      types: Object.fromEntries([...guesses.types].sort(([one], [other]) => (one < other ? -1 : 1))),
      functions,
      undecided,
    },
    guessed: {
      types: guesses.types.size,
      functions: ruled.length,
      considered: library.routines.length,
      owned: ruled.filter(([routine]) => owns(guesses, routine)).length,
      undecided: undecided.length,
    },
  };
}
