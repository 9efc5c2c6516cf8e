// Makes the C++ part of index.d.ts and of async.d.ts. A class is an interface with all of its members, and a
// constant: in C++ a method may hide its base's with any other signature, which `extends` would not allow.
import { partsOf } from '../../marshal/index.js';
import { hasTemplateArguments, isOperator, readableName } from '../../model/cpp/names.js';
import type { BoundClass, BoundField, Callable, CppPlan, Member } from '../../passes/cpp/plan.js';
import { shadowedEnums, shadowNote } from '../../passes/cpp/shadowed.js';
import { isIdentifier } from '../../passes/identifiers.js';
import type { Plan } from '../../passes/plan.js';
import { unique } from '../../support/lists.js';
import { contractNotes } from '../notes.js';
import { docOf, memberName, paragraphs, quote } from '../text.js';
import type { TsTypes } from '../ts-types.js';
import {
  arrowType,
  type Declaration,
  type Field,
  type Method,
  type NestedType,
  type Property,
  parameterList,
  type Signature,
  type Typings,
} from '../typings.js';
import { asyncExports, exportsOf, namespacesIn, objectOfVariable } from './js.js';
import { lineOf, typedProtected } from './protected-types.js';
import { CppTsTypes, union } from './ts-types.js';

const OPENING = ['import type * as $cpp from "@ffipkg/runtime/cpp";'];

/** A name in an interface, where `new` would start a constructor. */
const keyOf = (name: string): string => (name === 'new' ? quote(name) : memberName(name));

/** TypeScript takes the first overload that fits, so they stand in the order in which the runtime prefers them. */
const lateness = ({ parameters, required, isConst }: Callable): number =>
  2 * Number(parameters.slice(0, required).some(({ type }) => partsOf(type).some((it) => it.ranksLast))) +
  Number(!!isConst);

/** How many overloads the types of `/async` and `raw` can follow, counted from the last. */
const MOST_FOLLOWED = 8;

/** TypeScript infers from the last overload, so fallbacks must not take that place, nor push others out of reach. */
function withFallbacks(usual: Signature[], all: Signature[], [first]: readonly Callable[]): Signature[] {
  if (usual.length === 0 || usual.length === all.length) return all;
  const hasOtherName = first !== undefined && !isOperator(first.declared.name);
  return hasOtherName && all.length >= MOST_FOLLOWED ? usual : [...all, ...usual.slice(-1)];
}

function iteratorOf(types: CppTsTypes, step: Callable): Method {
  const result = `$cpp.IteratorOf<${types.result(step)}>`;
  return { key: '[globalThis.Symbol.iterator]', signatures: [{ parameters: [], result }] };
}

/** What C++ adds to the fields of a plain struct. */
export function cppRecordFields(plan: Plan, id: string): Method[] {
  const [step] = plan.cpp?.recordSteps.get(id) ?? [];
  return step ? [iteratorOf(new CppTsTypes(plan), step)] : [];
}

class CppDtsWriter {
  readonly #plan: Plan;
  readonly #cpp: CppPlan;
  readonly #types: CppTsTypes;
  readonly #protected: ReadonlyMap<BoundClass, ReadonlySet<string>>;

  constructor(plan: Plan, cpp: CppPlan, c?: TsTypes) {
    this.#plan = plan;
    this.#cpp = cpp;
    this.#types = new CppTsTypes(plan, c);
    this.#protected = typedProtected(cpp.classes);
  }

  #notes(callable: Callable): string {
    return contractNotes(callable, this.#plan.contracts.get(callable));
  }

  /** `rivals` are all the overloads of its name. */
  #doc(callable: Callable, rivals: readonly Callable[]): string {
    const { declared, source } = callable;
    const comment = paragraphs([source && `\`${source.prototype}\``, declared.comment]);
    return docOf(
      { ...declared, comment },
      paragraphs([this.#notes(callable), ...this.#shadowNotes(rivals, callable)]),
    );
  }

  #shadowNotes(overloads: readonly Callable[], about?: Callable): string[] {
    // There, an enumerator picks its own overload.
    if (this.#cpp.isApi) return [];
    const all = shadowedEnums(this.#plan.catalog, overloads);
    return unique(
      all.filter(({ shadowed, rival }) => !about || about === shadowed || about === rival).map(shadowNote),
    );
  }

  signatures(callables: readonly Callable[]): Signature[] {
    const results = new Set(callables.map((each) => this.#types.result(each)));
    // One method of a subclass overrides them all, and TypeScript would hold it to each of several signatures.
    if (
      callables.length > 1 &&
      results.size === 1 &&
      callables.every(({ virtualKey, source }) => virtualKey && !source?.variadic)
    ) {
      const prototypes = callables.map(({ source }) => `\`${source?.prototype}\``);
      const doc = paragraphs([
        ...prototypes,
        callables[0]?.declared.comment,
        ...unique(callables.map((each) => this.#notes(each))),
        ...this.#shadowNotes(callables),
      ]);
      return [{ doc, parameters: this.#types.parameters(callables, true), result: [...results].join() }];
    }
    const byParameters = new Map<string, Signature>();
    const rank = (callable: Callable): number =>
      8 * Number(!!callable.isFallback) + 4 * Number(this.#convertsByFallback(callable)) + lateness(callable);
    let usual: Signature[] = [];
    for (const callable of callables.toSorted((one, other) => rank(one) - rank(other))) {
      const parameters = this.#types.parameters([callable], callables.length > 1);
      const key = parameterList(parameters);
      if (!byParameters.has(key))
        byParameters.set(key, {
          doc: this.#doc(callable, callables),
          parameters,
          result: this.#types.result(callable),
        });
      if (!callable.isFallback) usual = [...byParameters.values()];
    }
    return withFallbacks(usual, [...byParameters.values()], callables);
  }

  /** Such a parameter takes numbers and strings, but only those that no other overload does. */
  #convertsByFallback({ parameters }: Callable): boolean {
    return parameters.some(
      ({ type: { operand } }) =>
        operand?.kind === 'object' &&
        this.#cpp.classes.get(operand.class)?.constructors.some((it) => it.isFallback && it.converts),
    );
  }

  /** A class's own entries and those of its bases, where the first of a name hides the rest. */
  #inherited<T>(
    bound: BoundClass,
    entriesOf: (bound: BoundClass) => Iterable<readonly [string, T]>,
  ): Map<string, T> {
    const all = new Map(entriesOf(bound));
    for (const { name } of bound.declaration.bases) {
      for (const [key, entry] of this.#inherited(this.#cpp.classes.get(name) as BoundClass, entriesOf)) {
        if (!all.has(key) && !bound.hides.includes(key)) all.set(key, entry);
      }
    }
    return all;
  }

  #fieldTypes(
    { inPlace, get, set, isConst }: BoundField,
    ofConst: boolean,
  ): [value: string, input: string | undefined] {
    const types = this.#types;
    const input = types.argument(set, 0);
    if (!inPlace) return [types.result(get as Callable), input];
    if ('class' in inPlace) {
      const object = types.object(inPlace.class, ofConst || isConst ? '$Const' : '');
      return [inPlace.length === undefined ? object : `readonly ${object}[]`, input];
    }
    const [value, taken] =
      types.isApi && this.#plan.catalog.resolve(inPlace.type).kind === 'enum'
        ? [types.c.result(inPlace.type, {}), types.c.argument(inPlace.type, {})]
        : [types.c.value(inPlace.type), types.c.input(inPlace.type, 'memory')];
    return [value, isConst ? undefined : taken];
  }

  #field(field: BoundField, ofConst: boolean): Property {
    const [read, write] = this.#fieldTypes(field, ofConst);
    return { key: keyOf(field.name), doc: field.comment, read, write: ofConst ? undefined : write };
  }

  /** Virtual methods that are not public are optional members, since only a subclass has them. */
  #hooks({ subclass }: BoundClass, members: ReadonlyMap<string, unknown>): Method[] {
    const hooks = (subclass?.virtuals ?? []).filter(
      ({ method }) => method.access !== 'public' && !members.has(method.name),
    );
    return unique(hooks.map(({ method }) => method.name)).map((name) => {
      const overloads = hooks.filter(({ method }) => method.name === name);
      const prototypes = overloads.map(({ method }) => `\`${method.prototype}\``);
      const doc = paragraphs([...prototypes, overloads[0]?.method.comment]);
      return {
        key: keyOf(name),
        isOptional: true,
        signatures: [{ doc, ...this.#types.override(overloads) }],
      };
    });
  }

  #instance(bound: BoundClass, isConst: boolean): Declaration {
    const { name } = bound.declaration;
    const usable = (all: readonly Callable[]) => all.filter((callable) => callable.isConst || !isConst);
    const members = this.#inherited<BoundField | readonly Callable[]>(bound, ({ fields, methods }) => [
      ...fields.map((field) => [field.name, field] as const),
      ...methods,
    ]);
    const steps = this.#inherited(bound, (each) => (each.steps.length > 0 ? [['', each.steps]] : [])).get('');
    const [step] = usable(steps ?? []);
    const fields: Field[] = [
      ...[name, ...bound.ancestors.map((base) => base.name)].map((each) => ({
        key: quote(`@is ${each}`),
        read: 'true',
      })),
      { key: '"@mutable"', read: this.#types.object(name) },
      ...(isConst ? [] : [{ key: '"@const"', read: this.#types.object(name, '$Const') }]),
      ...[...members].map(([key, member]) =>
        'name' in member
          ? this.#field(member, isConst)
          : { key: keyOf(key), signatures: this.signatures(usable(member)) },
      ),
      ...(isConst ? [] : this.#hooks(bound, members)),
    ];
    if (step) fields.push(iteratorOf(this.#types, step));
    const local = this.#types.object(name, isConst ? '$Const' : '');
    const bases = (isConst ? [] : lineOf(this.#cpp.classes, bound))
      .filter((each) => this.#protected.get(each)?.size)
      .map(({ declaration }) => this.#types.object(declaration.name, '$Protected'));
    return { kind: 'interface', local, base: ['$cpp.CppObject', ...bases].join(', '), fields };
  }

  #protectedMembers(bound: BoundClass): Declaration[] {
    const names = this.#protected.get(bound) as ReadonlySet<string>;
    const fields = [
      ...bound.protected.fields
        .filter(({ name }) => names.has(name))
        .map((field) => this.#field(field, false)),
      ...[...bound.protected.methods]
        .filter(([name]) => names.has(name))
        .map(([name, callables]) => ({ key: keyOf(name), signatures: this.signatures(callables) })),
    ];
    const local = this.#types.object(bound.declaration.name, '$Protected');
    return fields.length > 0 ? [{ kind: 'protected', local, fields }] : [];
  }

  /** What passes for an object although it is none. */
  #conversions(bound: BoundClass): string {
    const converting = bound.constructors.filter(({ converts, required }) => converts && required <= 1);
    const types = converting.flatMap((each) => this.#types.converting(false).argument(each, 0) ?? []);
    return union([...types, this.#types.object(bound.declaration.name, '$Fields')]);
  }

  /** The plain object that stands for a default object with those fields set. */
  #plainObject(bound: BoundClass): string {
    const fields = [
      ...this.#inherited(bound, (each) => each.fields.map((field) => [field.name, field] as const)).values(),
    ];
    const settable = fields.flatMap((field) => {
      const [, input] = this.#fieldTypes(field, false);
      return input === undefined ? [] : `readonly ${keyOf(field.name)}?: ${input} | undefined`;
    });
    if (settable.length === 0 || !bound.constructors.some(({ required }) => required === 0)) return 'never';
    return `{ ${[...settable, 'readonly "@mutable"?: never'].join('; ')} }`;
  }

  #constructorValue(bound: BoundClass): Declaration {
    const local = this.#types.object(bound.declaration.name);
    const signaturesOf = (all: readonly Callable[]): Signature[] =>
      all.map((each) => ({
        doc: this.#doc(each, all),
        parameters: this.#types.parameters([each], all.length > 1),
        result: local,
      }));
    // A constructor that only a subclass can call makes the whole class abstract to TypeScript, so it stands alone.
    const derived = bound.constructors.length > 0 ? [] : (bound.subclass?.constructors ?? []);
    const forSubclasses = signaturesOf(derived).map((each) => `(abstract new ${arrowType(each)})`);
    const statics = this.#inherited(bound, (each) => each.statics);
    const nested = this.#inherited(bound, ({ declaration }) => this.#cpp.nested.get(declaration.name) ?? []);
    const fields = [
      { key: 'new', signatures: signaturesOf(bound.constructors.filter(({ saysUtf8 }) => !saysUtf8)) },
      { key: 'prototype', read: local },
      ...[...statics].map(([name, callables]) => ({
        key: keyOf(name),
        signatures: this.signatures(callables),
      })),
      ...[...nested]
        .filter(([name]) => !statics.has(name))
        .map(([name, member]) => ({ key: keyOf(name), read: `typeof ${member.local}` })),
    ];
    return { kind: 'class', local, bases: [`$cpp.CppClass<${local}>`, ...forSubclasses], fields };
  }

  class(bound: BoundClass): Declaration[] {
    const { declaration } = bound;
    const local = this.#types.object(declaration.name);
    const doc = docOf(declaration);
    const shown = (generic: string): Pick<Declaration, 'shownAs'> =>
      hasTemplateArguments(declaration.name)
        ? { shownAs: [generic, quote(readableName(declaration.name))] }
        : {};
    // Within the namespace, a class's plain identifier may be hidden by the very alias of it.
    const nested = typeMirror(this.#cpp.nested.get(declaration.name) ?? new Map(), (_, { kind, local }) =>
      kind === 'class' ? `${local}$Const["@mutable"]` : local,
    );
    return [
      ...this.#protectedMembers(bound),
      { ...this.#instance(bound, false), doc, ...shown('Instance') },
      { ...this.#instance(bound, true), ...shown('ConstInstance') },
      { kind: 'alias', local: `${local}$Fields`, type: this.#plainObject(bound), ...shown('FieldsOf') },
      { kind: 'alias', local: `${local}$In`, type: this.#conversions(bound), ...shown('ConvertsTo') },
      { ...this.#constructorValue(bound), doc, ...shown('Class') },
      ...(nested.length > 0 ? [{ kind: 'types', local, nested } as const] : []),
    ];
  }

  variable(variable: CppPlan['variables'][number]): Declaration {
    const value = this.#types.result(variable.get);
    const input = this.#types.argument(variable.set, 0);
    const holder = input ? `$cpp.Variable<${value}, ${input}>` : `{ readonly value: ${value} }`;
    const type = objectOfVariable(this.#plan, variable.get) ? value : holder;
    const local = this.#cpp.locals.get(`variable ${variable.name}`) as string;
    return { kind: 'constant', local, doc: docOf(variable), type };
  }
}

/** The types among these members, for a namespace that has no values. */
function typeMirror(
  members: ReadonlyMap<string, Member>,
  targetOf: (path: readonly string[], member: Member) => string,
  path: readonly string[] = [],
): NestedType[] {
  return [...members].flatMap(([name, member]) => {
    if (!isIdentifier(name) || path.length > 3) return [];
    const nested = typeMirror(member.members, targetOf, [...path, name]);
    if (member.kind === 'class' || member.kind === 'c type')
      return { name, type: targetOf([...path, name], member), nested };
    return nested.length > 0 ? { name, nested } : [];
  });
}

export function cppTypings(plan: Plan, cpp: CppPlan, c?: TsTypes): Typings {
  const writer = new CppDtsWriter(plan, cpp, c);
  const functions = [...cpp.functions].map(
    ([name, callables]): Declaration => ({
      kind: 'function',
      local: cpp.locals.get(`function ${name}`) as string,
      signatures: writer.signatures(callables),
    }),
  );
  const namespaces = namespacesIn(cpp.exports).map(
    ({ local, members }): Declaration => ({ kind: 'namespace', local, exports: exportsOf(members) }),
  );
  const sections = new Map([
    ['Classes', [...cpp.classes.values()].flatMap((bound) => writer.class(bound))],
    ['C++ functions', functions],
    ['C++ variables', cpp.variables.map((variable) => writer.variable(variable))],
    ['Namespaces', namespaces],
  ]);
  return { opening: OPENING, sections, exports: exportsOf(cpp.exports) };
}

export function cppAsyncTypings(cpp: CppPlan): Typings {
  const staticsOf = new Map(
    [...cpp.classes].map(([name, { statics }]) => [cpp.locals.get(`class ${name}`), [...statics.keys()]]),
  );
  const original = (path: readonly string[]): string =>
    `(typeof $sync)${path.map((step) => `[${quote(step)}]`).join('')}`;
  const typeOf = (
    path: readonly string[],
    { kind, members }: Member,
    statics: readonly string[] = [],
  ): string => {
    const promising = (at: readonly string[]): string => `$cpp.WithResults<${original(at)}, "async">`;
    if (kind === 'function') return promising(path);
    const lines = [
      ...statics.map((name) => `readonly ${keyOf(name)}: ${promising([...path, name])}`),
      ...[...(kind === 'namespace' ? members : [])].map(
        ([name, member]) =>
          `readonly ${keyOf(name)}: ${typeOf([...path, name], member, staticsOf.get(member.local))}`,
      ),
    ];
    const own = `{ ${lines.join('; ')} }`;
    return kind === 'namespace' ? own : lines.length > 0 ? `${own} & ${original(path)}` : original(path);
  };
  const replaced = asyncExports(cpp);
  const declarations = [...replaced].flatMap(([name, member]) => {
    const { local, kind, members } = member;
    const type = typeOf([name], member, staticsOf.get(cpp.exports.get(name)?.local));
    const forms: Declaration[] = [{ kind: 'view', local, type }];
    if (!isIdentifier(name)) return forms;
    if (kind === 'class') forms.push({ kind: 'alias', local, type: `$sync.${name}` });
    const nested = typeMirror(members, (path) => ['$sync', name, ...path].join('.'));
    if (nested.length > 0) forms.push({ kind: 'types', local, nested });
    return forms;
  });
  return { opening: OPENING, sections: new Map([['C++', declarations]]), exports: exportsOf(replaced) };
}
