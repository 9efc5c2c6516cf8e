// Applies the recipe's `functions`: what a header cannot say about ownership, lengths and failure.
import type { Catalog } from '../../model/catalog.js';
import { type Contract, isManaged, type Operand, type Rules } from '../../model/contract.js';
import type { FunctionAnnotation, ParameterAnnotation, Recipe } from '../../recipe/recipe.js';
import { FfipkgError, noMatch, type OnUnmatched } from '../../support/error.js';
import { nameMatcher } from '../../support/glob.js';
import { Annotator, Unsuited } from './annotator.js';
import { rulesInFormat1, suitsInFormat1 } from './format-1.js';
import type { Referents } from './referents.js';
import type { Subject } from './subjects.js';

/** One function under one entry of the recipe. */
interface Match {
  readonly subject: Subject;
  readonly annotator: Annotator;
  /** The entry gives it only what format 1 gave C++. */
  readonly isLimited: boolean;
}

type Change = (match: Match, contract: Contract) => Contract;

class Limited extends Unsuited {}

/** Each part of an annotation stands alone, so that a glob can cover functions that only some parts suit. */
function changesOf(
  catalog: Catalog,
  { parameters = {}, result, throws, pure }: FunctionAnnotation,
  isFormat1: boolean,
): Change[] {
  const added = (
    match: Match,
    position: number | undefined,
    annotation: ParameterAnnotation,
    before: Rules = {},
  ): Rules => {
    const { subject, annotator, isLimited } = match;
    const isResult = position === undefined;
    const type = isResult ? subject.result : (subject.parameters[position]?.type as Operand);
    if (isLimited && !suitsInFormat1(catalog, subject, type, annotation, before)) throw new Limited();
    const rules = isResult ? annotator.result(annotation) : annotator.parameter(position, annotation);
    // Format 1 lets it pass, although it then does nothing.
    if (!isFormat1 && rules.parent !== undefined && !isManaged(type, { ...before, ...rules }))
      throw new Unsuited('it has a "parent" for what is neither "owned" nor given a "free"');
    return { ...before, ...(isLimited ? rulesInFormat1(rules, type, isResult, before) : rules) };
  };
  const changes = Object.entries(parameters).map(
    ([name, annotation]): Change =>
      (match, contract) => {
        const position = match.annotator.position(name);
        const rules = added(match, position, annotation, contract.parameters[position]);
        return { ...contract, parameters: contract.parameters.with(position, rules) };
      },
  );
  if (result)
    changes.push((match, contract) => ({
      ...contract,
      result: added(match, undefined, result, contract.result),
    }));
  if (throws)
    changes.push(({ annotator, isLimited }, contract) => {
      if (isLimited) throw new Limited();
      return { ...contract, throws: annotator.throws(throws) };
    });
  if (pure !== undefined) changes.push((_, contract) => ({ ...contract, pure }));
  return changes;
}

const isCpp = ({ kind }: Subject): boolean => kind === 'cpp' || kind === 'accessor';

const isNamed = ({ name, alias }: Subject, pattern: string): boolean => pattern === name || pattern === alias;

function matching(subjects: readonly Subject[], pattern: string, isFormat1: boolean): Subject[] {
  const named = subjects.filter((subject) => isNamed(subject, pattern));
  // `operator*` is a name before it is a glob.
  if (named.length > 0 && !isFormat1) return named;
  const matches = nameMatcher(pattern);
  const found = subjects.filter((subject) => {
    if (isNamed(subject, pattern)) return true;
    if (subject.kind === 'accessor' && !isFormat1) return false;
    const alias = isFormat1 && isCpp(subject) ? undefined : subject.alias;
    return matches(subject.name) || (alias !== undefined && matches(alias));
  });
  // In format 1, a glob that matched C++ reached a macro only if it matched one of C's functions too.
  const isForCpp = isFormat1 && found.some(isCpp) && !found.some(({ kind }) => kind === 'c');
  return isForCpp ? found.filter((subject) => isCpp(subject) || isNamed(subject, pattern)) : found;
}

function unsuitedError(key: string, isName: boolean, subject: Subject, error: Unsuited): FfipkgError {
  const start = `The recipe's ${key} does not suit ${isName ? '' : 'any function that it matches, such as '}${subject.name}`;
  if (!(error instanceof Limited))
    return new FfipkgError('recipe', `${start}: ${error.message}.`, 'Correct the entry, or remove it.');
  const limit = 'can say only "owned", "parent", "nonnull" and "kept" of a pointer';
  return subject.kind === 'accessor'
    ? new FfipkgError(
        'recipe',
        `${start}: of a field or a variable it ${limit}.`,
        'Correct the entry, or remove it.',
      )
    : new FfipkgError(
        'recipe',
        `${start}: in format 1, a glob for C++ functions ${limit}.`,
        'Name the function in full, or set "formatVersion" to 2, where a glob can say anything.',
      );
}

/** What the recipe adds to each function that it names. `referentsFor` takes the entry's name in messages. */
export function annotate(
  catalog: Catalog,
  subjects: readonly Subject[],
  { functions, formatVersion }: Pick<Recipe, 'functions' | 'formatVersion'>,
  referentsFor: (key: string) => Referents,
  onUnmatched: OnUnmatched,
): Map<Subject['target'], Contract> {
  const isFormat1 = formatVersion === 1;
  const contracts = new Map<Subject['target'], Contract>();
  for (const [pattern, annotation] of Object.entries(functions)) {
    const key = `functions[${JSON.stringify(pattern)}]`;
    const referents = referentsFor(key);
    const matches = matching(subjects, pattern, isFormat1).map((subject) => {
      const isLimited =
        subject.kind === 'accessor' || (isFormat1 && subject.kind === 'cpp' && !isNamed(subject, pattern));
      // Format 1 counted the parameters of a free operator, as a method, from the second.
      const annotator = new Annotator(
        catalog,
        referents,
        isLimited ? { ...subject, selfName: undefined } : subject,
      );
      return { subject, annotator, isLimited };
    });
    if (matches.length === 0) {
      const names = subjects.map(({ name }) => name);
      onUnmatched(noMatch('"functions"', pattern, 'bound function', names), pattern);
      continue;
    }
    for (const change of changesOf(catalog, annotation, isFormat1)) {
      const refusals: [Subject, Unsuited][] = [];
      for (const match of matches) {
        const { target, parameters } = match.subject;
        try {
          contracts.set(
            target,
            change(match, contracts.get(target) ?? { result: {}, parameters: parameters.map(() => ({})) }),
          );
        } catch (error) {
          if (!(error instanceof Unsuited)) throw error;
          refusals.push([match.subject, error]);
        }
      }
      if (refusals.length < matches.length) continue;
      const limited = refusals.find(([{ kind }, error]) => kind === 'cpp' && error instanceof Limited);
      const [subject, error] = limited ?? (refusals[0] as [Subject, Unsuited]);
      throw unsuitedError(key, isNamed(subject, pattern), subject, error);
    }
  }
  return contracts;
}
