// Binds the members of one class. What cannot be bound is reported, and the rest of the class still works.

import { partsOf } from '../../marshal/index.js';
import { isObject, UnsupportedType } from '../../marshal/marshaller.js';
import { asElement } from '../../marshal/range.js';
import { scalarOf } from '../../marshal/scalar.js';
import { readable } from '../../marshal/spelling.js';
import { isRepresentable } from '../../model/calling.js';
import type { Catalog } from '../../model/catalog.js';
import type { CppClass, CppField, CppFunction, CppTrial, CppType } from '../../model/cpp/declarations.js';
import { lastName } from '../../model/cpp/names.js';
import { unique } from '../../support/lists.js';
import { addOverload, type Binder, virtualKey } from './binder.js';
import { utf8Twin } from './encodings.js';
import { ancestorsOf, type Classes, constructorsOf, inheritsMethod, virtualsOf } from './hierarchy.js';
import type { BoundClass, BoundField, Callable } from './plan.js';
import { isOnlyABase, planSubclass } from './subclass.js';
import { bindMemberTrials, type TrialTargets } from './templates.js';

export interface ClassContext {
  readonly binder: Binder;
  readonly catalog: Catalog;
  readonly classes: Classes;
  /** The free operators, by the class of their first operand. */
  readonly operators: ReadonlyMap<string, readonly CppFunction[]>;
  readonly trials: ReadonlyMap<string, readonly CppTrial[]>;
  readonly hasTypeInfo: boolean;
  wantsMember(name: string): boolean;
}

/** JavaScript gives these a meaning of its own on an object, or on a class. */
const RENAMED: ReadonlySet<string> = new Set(['then', 'constructor', '__proto__', 'prototype']);
const ALLOCATION: readonly string[] = [
  'operator new',
  'operator new[]',
  'operator delete',
  'operator delete[]',
];

export const memberKey = (name: string): string => (RENAMED.has(name) ? `${name}_` : name);

export function bindField(
  { binder, catalog }: ClassContext,
  owner: CppClass,
  field: CppField,
): BoundField | undefined {
  const { type, name } = field;
  const isInPlace = !field.isOfABase;
  const declared = { ...field, name: `${owner.name}::${name}` };
  const common = { ...field, name: memberKey(name), isConst: type.const === true };
  return binder.attempt(declared, 'field', () => {
    if (isInPlace && type.kind === 'c') {
      if (!isRepresentable(catalog, type.type))
        throw new UnsupportedType(`JavaScript has no value for ${readable(type)}, as its type`);
      binder.reachedTypes.push([type.type, declared]);
      return { ...common, inPlace: { type: type.type } };
    }
    if (isInPlace && type.kind === 'array' && isObject(binder.marshalling, type.element)) {
      binder.reachedClasses.add(type.element.spelling);
      return { ...common, inPlace: { class: type.element.spelling, length: type.length } };
    }
    const [get, set] = binder.accessors(declared, type, name, owner.name);
    const points = set?.parameters.flatMap(({ type }) => partsOf(type)).some(({ isView }) => isView);
    return isInPlace && isObject(binder.marshalling, type)
      ? { ...common, inPlace: { class: type.spelling }, set, points }
      : { ...common, get, set, points };
  });
}

function methodsOf(declaration: CppClass): CppFunction[] {
  const own = declaration.methods.filter(
    ({ access, name }) => access === 'public' && !ALLOCATION.includes(name),
  );
  const keys = new Set(own.map(virtualKey));
  const all = [...own, ...declaration.used.filter((method) => !keys.has(virtualKey(method)))];
  // Of two that differ only in whether the object is a temporary, a JavaScript object wants the other.
  const hasTwin = (method: CppFunction): boolean =>
    all.some(
      (other) =>
        other.qualifier === '&' && virtualKey({ ...other, isConst: method.isConst }) === virtualKey(method),
    );
  return all.filter((method) => method.qualifier !== '&&' || !hasTwin(method));
}

function bindMethods(
  context: ClassContext,
  declaration: CppClass,
): Pick<TrialTargets, 'methods' | 'statics'> {
  const { binder, operators } = context;
  const owner = declaration.name;
  const methods = new Map<string, Callable[]>();
  const statics = new Map<string, Callable[]>();
  for (const method of methodsOf(declaration)) {
    const name = `${owner}::${method.name}`;
    if (!context.wantsMember(name)) continue;
    const bound = method.isStatic
      ? binder.function(method, name, { kind: 'static', class: owner })
      : binder.function(method, name, { kind: 'method' }, owner);
    addOverload(method.isStatic ? statics : methods, memberKey(method.name), bound);
  }

  const { isReporting } = binder;
  binder.isReporting = false;
  for (const operator of operators.get(owner) ?? []) {
    const [first, ...parameters] = operator.parameters;
    const isConst =
      first?.type.kind === 'class' || (first?.type.kind === 'reference' && first.type.target.const);
    const bound = binder.function(
      { ...operator, parameters, isConst },
      operator.name,
      { kind: 'operator', operand: first?.name ?? '' },
      owner,
    );
    addOverload(methods, lastName(operator.name), bound);
  }
  binder.isReporting = isReporting;
  return { methods, statics };
}

export function bindSteps(
  { binder, catalog, classes }: ClassContext,
  declaration: Pick<CppClass, 'name' | 'place' | 'elements'>,
): Callable[] {
  const declared = { name: `${declaration.name}::begin`, place: declaration.place, isImplicit: true };
  const iterators = scalarOf({ kind: 'scalar', name: 'longlong' }, '');
  return [declaration.elements.mutable, declaration.elements.const].flatMap((element, index) => {
    const marshal = (type: CppType) =>
      binder.marshal(asElement(catalog, type), { position: 'result' }, 'as its elements');
    const result = element && binder.attempt(declared, 'method', () => marshal(element));
    if (!result) return [];
    const { operand } = result;
    const referred =
      operand?.kind === 'object' && operand.by === 'reference' ? classes.get(operand.class) : undefined;
    return binder.accept({
      declared,
      action: {
        kind: 'step',
        copied:
          referred?.isCopyable && !referred.isAbstract && referred.destructor === 'public'
            ? referred.name
            : undefined,
      },
      owner: declaration.name,
      result,
      parameters: [{ name: 'iterators', type: iterators }],
      required: 1,
      isConst: index === 1,
    });
  });
}

export function bindClass(context: ClassContext, declaration: CppClass, isSelected: boolean): BoundClass {
  const { binder, classes } = context;
  const { name, isAbstract, isPolymorphic, destructor } = declaration;
  binder.isReporting = isSelected;
  for (const base of declaration.lostBases) {
    const cure = 'reach what it inherits from there through the recipe\'s "code"';
    binder.report(
      declaration,
      'record',
      'unsupported-type',
      `its base ${base} cannot be named from outside`,
      cure,
    );
  }
  const constructors = constructorsOf(classes, declaration)
    .filter(
      ({ access, isImplicit }) =>
        access === 'public' && !isAbstract && !(isImplicit && destructor !== 'public'),
    )
    .flatMap((source) => binder.function(source, name, { kind: 'construct' }, name) ?? [])
    .flatMap((each) => [each, ...utf8Twin(binder, declaration, each)]);
  const { methods, statics } = bindMethods(context, declaration);
  const declaredNames = [...declaration.hidden, ...declaration.methods.map((method) => method.name)];
  // A virtual method that is private here is still the base's public one, which C++ reaches by a cast.
  const isOverride = (hidden: string): boolean =>
    declaration.methods.some((it) => it.name === hidden && it.virtual);
  const hides = unique(declaredNames).filter(
    (each) =>
      !methods.has(memberKey(each)) && !isOverride(each) && inheritsMethod(classes, declaration, each),
  );
  bindMemberTrials(context, declaration, { constructors, methods, statics }, memberKey);
  return {
    declaration,
    isSelected,
    ancestors: ancestorsOf(classes, declaration).map((ancestor) => ({
      ...ancestor,
      unit: binder.nextUnit(),
    })),
    destroy: destructor === 'public' ? binder.nextUnit() : undefined,
    typeInfo: isPolymorphic && context.hasTypeInfo ? binder.nextUnit() : undefined,
    constructors,
    methods,
    statics,
    fields: declaration.fields
      .filter((field) => context.wantsMember(`${name}::${field.name}`))
      .flatMap((field) => bindField(context, declaration, field) ?? []),
    protected: { methods: new Map(), fields: [] },
    steps: bindSteps(context, declaration),
    subclass:
      isPolymorphic || isOnlyABase(declaration) ? planSubclass(binder, classes, declaration) : undefined,
    virtualNames: [
      ...new Set([...virtualsOf(classes, declaration).values()].map(({ method }) => memberKey(method.name))),
    ],
    hides: hides.map(memberKey),
  };
}
