import type { Operand } from '../../model/contract.js';
import type { FunctionAnnotation, TypeAnnotation } from '../../recipe/annotations.js';
import { type FfipkgError, noMatch } from '../../support/error.js';
import { Annotator, type Context } from './annotator.js';
import {
  applyTo,
  type Contracts,
  changesOf,
  defined,
  type Match,
  type Scope,
  type Source,
  unsuitedError,
} from './changes.js';
import { type Subject, subjectGiving } from './subjects.js';
import { keysOf, type NamedType } from './types.js';
import { Unsuited } from './unsuited.js';

/** Records one entry of `types`, and gives the types that it suits. */
export function annotateType(
  scope: Scope,
  context: Context,
  source: Source,
  pattern: string,
  annotation: TypeAnnotation,
): NamedType[] {
  const { owner, onUnmatched } = source;
  const key = `types[${JSON.stringify(pattern)}]`;
  const matches = context.types.matching(pattern);
  if (matches.length === 0)
    onUnmatched(noMatch('"types"', pattern, 'type', context.types.names, owner), pattern);
  const { free, boolean, string, throws } = annotation;
  let refusal: FfipkgError | undefined;
  const suited = matches.filter((named) => {
    const annotator = new Annotator(context, scope.referentsFor(owner, key), subjectGiving(named));
    try {
      const rules = annotator.result({ free: free || undefined, boolean, string });
      if (throws) annotator.throws({ when: throws.when });
      context.types.add(named, annotation, typeof rules.free === 'object' ? rules.free : undefined);
      return true;
    } catch (error) {
      if (!(error instanceof Unsuited)) throw error;
      const problem = new Unsuited(error.message.replace('the result', 'it'));
      refusal = unsuitedError(
        `${owner} ${key}`,
        named.name === pattern,
        { ...named, kind: 'c' },
        problem,
        'type',
      );
      return false;
    }
  });
  if (refusal && suited.length === 0) throw refusal;
  return suited;
}

/** Gives what an entry of `types` says to each function that takes or gives such a value. */
export function spread(
  scope: Scope,
  context: Context,
  { owner }: Source,
  entry: TypeEntry,
  contracts: Contracts,
): void {
  const { pattern, types, annotation } = entry;
  const { boolean, string, throws } = annotation;
  const rules = defined({ boolean, string });
  if (throws === undefined && Object.keys(rules).length === 0) return;
  const key = `types[${JSON.stringify(pattern)}]`;
  const keys = new Set(types.map((named) => named.key));
  const isOne = (type: Operand | undefined): boolean =>
    type?.kind === 'c' && keysOf(scope.catalog, type.type).some((each) => keys.has(each));
  const matchOf = (subject: Subject): Match => ({
    subject,
    annotator: new Annotator(context, scope.referentsFor(owner, key), subject),
    isLimited: false,
  });
  const apply = (subjects: readonly Subject[], said: FunctionAnnotation) =>
    changesOf(scope.catalog, said, false, scope.view).flatMap((change) =>
      applyTo(contracts, subjects.map(matchOf), change),
    );
  const subjects = scope.subjects.filter(({ kind }) => kind !== 'accessor');
  const giving = subjects.filter(({ result }) => isOne(result));
  // Where its message cannot be had, a status is a failure all the same.
  if (throws) apply(giving, { throws: { ...throws, message: undefined } });
  const [[subject, error] = []] = apply(giving, { throws });
  if (subject && error) throw unsuitedError(`${owner} ${key}`, false, subject, error);
  if (scope.view !== 'api' || Object.keys(rules).length === 0) return;
  // Characters that may be written are a buffer, unless a rule for the function says otherwise.
  const isBuffer = (type: Operand): boolean =>
    string === true && context.operands.written(type) !== undefined;
  apply(
    giving.filter(({ result }) => !isBuffer(result)),
    { result: rules },
  );
  for (const each of subjects) {
    const first = each.selfName === undefined ? 1 : 2;
    const positions = each.parameters.flatMap(({ type }, index) =>
      (isOne(type) && !isBuffer(type)) || (boolean !== undefined && isOne(context.operands.written(type)))
        ? String(index + first)
        : [],
    );
    apply([each], { parameters: Object.fromEntries(positions.map((position) => [position, rules])) });
  }
}

export interface TypeEntry {
  readonly pattern: string;
  readonly annotation: TypeAnnotation;
  readonly types: readonly NamedType[];
}
