import { isOperator } from '../../model/cpp/names.js';
import { append } from '../../support/lists.js';
import type { Refusals } from '../../toolchain/linkage.js';
import type { Skip } from '../plan.js';
import { skipOf } from './binder.js';
import {
  type BoundClass,
  type Callable,
  type CppDraft,
  type Functions,
  isAlias,
  unitSymbol,
} from './plan.js';

const LINKING_CURE = 'name the library that has it with -l, or leave this out with --exclude';
const CURE = 'wrap it in the recipe\'s "code", or leave it out with --exclude';

/** Takes out what the gateway's compiler refused. What is lost joins `skipped`. */
export function dropUncompiledCpp(
  draft: CppDraft,
  { failures, unlinked }: Refusals,
  skipped: Skip[],
): CppDraft {
  const works = (unit: number | undefined): boolean => unit !== undefined && !failures.has(unitSymbol(unit));
  const report = (declared: Callable['declared'], kind: Skip['kind'], unit: number): void => {
    const reason = failures.get(unitSymbol(unit)) ?? '';
    const cure = unlinked.has(unitSymbol(unit)) ? LINKING_CURE : CURE;
    skipped.push(
      skipOf(declared, kind, 'does-not-compile', `the compiler refuses the wrapper (${reason})`, cure),
    );
  };
  /** By template: the trials of constructors and operators, which have no other name to be reported under. */
  const namelessTrials = new Map<string, (readonly [Callable, Skip['kind']])[]>();
  const noteTrial = (callable: Callable, kind: Skip['kind']): void => {
    const { name, place } = callable.declared;
    if (kind === 'constructor' || isOperator(name))
      append(namelessTrials, `${name} ${place.file}:${place.line}`, [callable, kind]);
  };
  const keep =
    (kind: Skip['kind'], isReported = true) =>
    (callable: Callable | undefined): callable is Callable => {
      if (isReported && callable?.isFallback) noteTrial(callable, kind);
      if (!callable || works(callable.unit)) return callable !== undefined;
      if (isReported && !callable.declared.isImplicit && !isAlias(callable))
        report(callable.declared, kind, callable.unit);
      return false;
    };
  const keepAll = (functions: Functions, test: (callable: Callable) => boolean): Functions =>
    new Map(
      [...functions]
        .map(([name, all]) => [name, all.filter(test)] as const)
        .filter(([, all]) => all.length > 0),
    );
  const keepFields = (fields: BoundClass['fields'], test: (get: Callable | undefined) => boolean) =>
    fields
      .filter(({ inPlace, get }) => inPlace !== undefined || test(get))
      .map((field) => (works(field.set?.unit) ? field : { ...field, set: undefined }));

  const trim = (bound: BoundClass): BoundClass => {
    const { subclass, isSelected, declaration } = bound;
    const derived = subclass?.constructors.filter(({ unit }) => works(unit)) ?? [];
    const [first] = subclass?.constructors ?? [];
    if (subclass && first && isSelected && derived.length === 0) {
      report(declaration, 'subclass', works(subclass.unit) ? first.unit : subclass.unit);
    }
    return {
      ...bound,
      ancestors: bound.ancestors.filter(({ unit }) => works(unit)),
      destroy: works(bound.destroy) ? bound.destroy : undefined,
      typeInfo: works(bound.typeInfo) ? bound.typeInfo : undefined,
      share: works(bound.share) ? bound.share : undefined,
      adopt: works(bound.adopt?.unit) ? bound.adopt : undefined,
      constructors: bound.constructors.filter(keep('constructor', isSelected)),
      methods: keepAll(bound.methods, keep('method', isSelected)),
      statics: keepAll(bound.statics, keep('method', isSelected)),
      fields: keepFields(bound.fields, keep('field', isSelected)),
      protected: {
        methods: keepAll(bound.protected.methods, keep('protected member', isSelected)),
        fields: keepFields(bound.protected.fields, keep('protected member', isSelected)),
      },
      steps: bound.steps.filter(keep('method')),
      subclass:
        subclass && works(subclass.unit) && derived.length > 0
          ? { ...subclass, constructors: derived }
          : undefined,
    };
  };
  const trimmed = {
    ...draft,
    classes: new Map([...draft.classes].map(([name, bound]) => [name, trim(bound)])),
    functions: keepAll(draft.functions, keep('function')),
    recordSteps: keepAll(draft.recordSteps, keep('function')),
    variables: draft.variables
      .filter(({ get }) => keep('variable')(get))
      .map((variable) => (works(variable.set?.unit) ? variable : { ...variable, set: undefined })),
  };
  for (const trials of namelessTrials.values()) {
    const [first] = trials;
    if (first && !trials.some(([{ unit }]) => works(unit)))
      report(first[0].declared, first[1], first[0].unit);
  }
  return trimmed;
}
