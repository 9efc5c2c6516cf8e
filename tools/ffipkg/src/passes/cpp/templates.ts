// Binds the trials of function templates, and reports the templates that have no instantiation.
import type { CppClass, CppFunction, CppModel, CppTemplate, CppTrial } from '../../model/cpp/declarations.js';
import { isOperator, lastName, withoutTemplateArguments } from '../../model/cpp/names.js';
import type { Declared } from '../../model/declarations.js';
import { append, groupBy } from '../../support/lists.js';
import type { Binder } from './binder.js';
import { ancestorsOf, type Classes } from './hierarchy.js';
import type { Action, Callable } from './plan.js';

export interface TrialTargets {
  readonly constructors: Callable[];
  readonly methods: Map<string, Callable[]>;
  readonly statics: Map<string, Callable[]>;
}

interface Context {
  readonly binder: Binder;
  readonly classes: Classes;
  readonly operators: ReadonlyMap<string, readonly CppFunction[]>;
  readonly trials: ReadonlyMap<string, readonly CppTrial[]>;
  wantsMember(name: string): boolean;
}

/** Nobody asked for a trial, so one that JavaScript has no values for is not reported. */
function quietly(binder: Binder, source: CppFunction, name: string, action: Action, owner?: string) {
  const { isReporting } = binder;
  binder.isReporting = false;
  const bound = binder.function(source, name, action, owner);
  binder.isReporting = isReporting;
  return bound;
}

/** Under the template's own name. The report counts it, and names its failure, under the other. */
function asFallback(binder: Binder, trial: CppFunction, name: string, action: Action, owner?: string) {
  const bound = quietly(binder, { ...trial, isImplicit: true }, name, action, owner);
  return bound && { ...bound, isFallback: true };
}

/** Binds a trial as `'get<double>'`, and as `get` where `joins`, unless the recipe has. */
function bindTrial(
  binder: Binder,
  trial: CppTrial,
  functions: Map<string, Callable[]>,
  { key, action, joins }: { readonly key: string; readonly action: Action; readonly joins: boolean },
): void {
  const name = trial.owner ? `${trial.owner}::${trial.name}` : trial.name;
  const owner = action.kind === 'method' ? trial.owner : undefined;
  const suffix = `<${trial.argument}>`;
  const ownKey = trial.name + suffix;
  if (functions.get(ownKey)?.some(({ source }) => !source || !('argument' in source))) return;
  const named = isOperator(name) ? undefined : quietly(binder, trial, name + suffix, action, owner);
  const plain = joins && trial.isDeduced ? asFallback(binder, trial, name, action, owner) : undefined;
  if (named) append(functions, ownKey, named);
  if (plain) append(functions, key, plain);
  if (named || plain) binder.tried.add(name);
}

export function bindFreeTrials(
  binder: Binder,
  trials: readonly CppTrial[],
  functions: Map<string, Callable[]>,
  isSelected: (declared: Declared) => boolean,
): void {
  for (const trial of trials.filter((each) => each.owner === undefined && isSelected(each)))
    bindTrial(binder, trial, functions, { key: trial.name, action: { kind: 'function' }, joins: true });
}

/** A free operator belongs to the class of its first operand too. */
export function trialsByClass(trials: readonly CppTrial[]): Map<string, CppTrial[]> {
  return groupBy(trials, ({ owner, name, parameters: [first] }) => {
    const operand = first?.type.kind === 'reference' ? first.type.target : first?.type;
    return owner ?? (isOperator(name) && operand?.kind === 'class' ? operand.spelling : '');
  });
}

/** Whether a class has something of this name from a base, which a method of its own would hide. */
function inherits({ classes, operators }: Context, declaration: CppClass, name: string): boolean {
  return ancestorsOf(classes, declaration).some((ancestor) => {
    const { methods, used, fields } = classes.get(ancestor.name) as CppClass;
    const all = [...methods, ...used, ...fields, ...(operators.get(ancestor.name) ?? [])];
    return all.some((member) => lastName(member.name) === name);
  });
}

export function bindMemberTrials(
  context: Context,
  declaration: CppClass,
  { constructors, methods, statics }: TrialTargets,
  keyOf: (name: string) => string,
): void {
  const { binder } = context;
  const owner = declaration.name;
  for (const trial of context.trials.get(owner) ?? []) {
    const name = lastName(trial.name);
    const key = keyOf(name);
    const functions = trial.isStatic ? statics : methods;
    const others = functions.get(key);
    // One JavaScript method overrides all of a name, so a virtual one stays alone.
    const joins = others
      ? !others.some(({ virtualKey }) => virtualKey)
      : !inherits(context, declaration, name);
    if (trial.isConstructor) {
      const bound = asFallback(binder, trial, owner, { kind: 'construct' }, owner);
      if (bound) constructors.push(bound);
      if (bound) binder.tried.add(`${owner}::${name}`);
    } else if (trial.owner === undefined) {
      const [first, ...parameters] = trial.parameters;
      const isConst = first?.type.kind !== 'reference' || first.type.target.const;
      const action = { kind: 'operator', operand: first?.name ?? '' } as const;
      const bound = joins && asFallback(binder, { ...trial, parameters, isConst }, trial.name, action, owner);
      if (bound) append(methods, key, bound);
    } else if (context.wantsMember(`${owner}::${name}`)) {
      const action: Action = trial.isStatic ? { kind: 'static', class: owner } : { kind: 'method' };
      bindTrial(binder, trial, functions, { key, action, joins });
    }
  }
}

function lackOf({ lack, example }: CppTemplate): readonly [problem: string, cure: string] {
  const cure = example
    ? `use it in a file for --use, or name the ones that you need in the recipe's "instantiate", as in ${example}`
    : 'use the ones that you need in a file for --use';
  return lack ?? ['nothing says which instantiations are wanted', cure];
}

export function reportTemplates(
  binder: Binder,
  { templates, classes }: CppModel,
  isSelected: (declared: Declared) => boolean,
): void {
  const instantiated = new Set(
    [...classes.keys(), ...binder.marshalling.smartPointers.keys()].map(withoutTemplateArguments),
  );
  const isBound = ({ name, isTried, lack }: CppTemplate): boolean =>
    !lack && (instantiated.has(name) || (isTried === true && binder.tried.has(name)));
  binder.isReporting = true;
  for (const template of templates.filter((each) => isSelected(each) && !isBound(each)))
    binder.report(template, 'template', 'needs-types', ...lackOf(template));
}
