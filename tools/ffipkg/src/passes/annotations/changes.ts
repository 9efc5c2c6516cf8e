// What one entry does to the contracts of the functions that it matches.
import type { Catalog } from '../../model/catalog.js';
import { type Contract, isManaged, type Operand, type Rules } from '../../model/contract.js';
import type {
  Annotations,
  FunctionAnnotation,
  ParameterAnnotation,
  RuleFile,
} from '../../recipe/annotations.js';
import { FfipkgError, type OnUnmatched } from '../../support/error.js';
import type { Annotator, Context } from './annotator.js';
import { rulesInFormat1, suitsInFormat1 } from './format-1.js';
import type { Referents } from './referents.js';
import type { Subject } from './subjects.js';
import { Unsuited } from './unsuited.js';

/** One function under one entry of the recipe. */
export interface Match {
  readonly subject: Subject;
  readonly annotator: Annotator;
  /** The entry gives it only what format 1 gave C++. */
  readonly isLimited: boolean;
}

type Change = (match: Match, contract: Contract) => Contract;

export class Limited extends Unsuited {}

export const defined = <T extends object>(value: T): T =>
  Object.fromEntries(Object.entries(value).filter(([, each]) => each !== undefined)) as T;

/** Without what only `/api` heeds. */
function forRoot(catalog: Catalog, rules: Rules, type: Operand, isResult: boolean, isOut = false): Rules {
  const { out: _out, value: _value, name: _name, userData: _userData, boolean: _boolean, ...rest } = rules;
  const { length, defaultLength, string, parent } = rest;
  // This is the length of what comes back, and the root checks only that of what goes in.
  const comesBack =
    isResult || (isOut && type.kind === 'c' && catalog.pointee(type.type)?.kind === 'pointer');
  return defined({
    ...rest,
    length: comesBack ? undefined : length,
    defaultLength: comesBack ? undefined : defaultLength,
    string: isResult ? string : undefined,
    parent: type.kind !== 'c' || rest.free ? parent : undefined,
  });
}

/** Each part of an annotation stands alone, so that a glob can cover functions that only some parts suit. */
export function changesOf(
  catalog: Catalog,
  { parameters = {}, result, throws, pure, name }: FunctionAnnotation,
  isFormat1: boolean,
  view: Context['view'],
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
    if (
      !isFormat1 &&
      view === 'root' &&
      rules.parent !== undefined &&
      !isManaged(type, { ...before, ...rules })
    )
      throw new Unsuited('it has a "parent" for what is neither "owned" nor given a "free"');
    // There, `"owned": false` withdrew nothing.
    const given = isLimited ? rulesInFormat1(rules, type, isResult, before) : rules;
    const all = defined({ ...before, ...(isFormat1 && view !== 'api' ? defined(given) : given) });
    return view === 'api' ? all : forRoot(catalog, all, type, isResult, annotation.out);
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
  if (throws === false) changes.push((_, { throws: _withdrawn, ...contract }) => contract);
  if (throws)
    changes.push(({ annotator, isLimited }, contract) => {
      if (isLimited) throw new Limited();
      return { ...contract, throws: annotator.throws(throws) };
    });
  if (pure !== undefined) changes.push((_, contract) => ({ ...contract, pure }));
  if (name !== undefined && view === 'api') changes.push((_, contract) => ({ ...contract, name }));
  return changes;
}

export function unsuitedError(
  where: string,
  isName: boolean,
  subject: Pick<Subject, 'name' | 'kind'>,
  error: Unsuited,
  what = 'function',
): FfipkgError {
  const start = `${where} does not suit ${isName ? '' : `any ${what} that it matches, such as `}${subject.name}`;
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

/** The recipe, or one rule file. */
export interface Source extends Annotations {
  /** Whose they are, to start a message: "The recipe's". */
  readonly owner: string;
  readonly isFormat1: boolean;
  readonly onUnmatched: OnUnmatched;
  readonly onRefused?: RuleFile['onRefused'];
}

/** Runs the work of one entry. */
export function tryEntry<T>({ onRefused }: Source, pattern: string, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!onRefused || !(error instanceof FfipkgError)) throw error;
    onRefused(pattern);
    return undefined;
  }
}

export interface Scope {
  readonly catalog: Catalog;
  readonly subjects: readonly Subject[];
  readonly view: Context['view'];
  /** Takes the entry's name in messages. */
  referentsFor(owner: string, key: string): Referents;
}

export type Contracts = Map<Subject['target'], Contract>;

/** Applies a change to all the matches that it suits. Where it suits none, this gives the refusals. */
export function applyTo(
  contracts: Contracts,
  matches: readonly Match[],
  change: Change,
): [Subject, Unsuited][] {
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
  return refusals.length < matches.length ? [] : refusals;
}
