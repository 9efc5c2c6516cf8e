// `/api` for C: a class for each handle type, and the rest under TypeScript's names.
import type { Type } from '../../model/types.js';
import { type ApiClass, type ApiFunction, type ApiPlan, arrangeApi } from '../../passes/api/index.js';
import { ERROR_NAME } from '../../passes/api/shape.js';
import { Scope } from '../../passes/identifiers.js';
import { byName } from '../../passes/items.js';
import type { Facts, Item, Plan } from '../../passes/plan.js';
import type { ApiEntry } from '../bindings.js';
import { exportKeyword, namingOf, otherExports } from '../exports.js';
import { JsTypes } from '../js-types.js';
import { docOf, literalKey, memberName, PURE, quote } from '../text.js';
import type { Declaration, Export, Method, Typings } from '../typings.js';
import { firstUse } from './first-use.js';
import type { Presentation } from './presentation.js';
import { declarationsByLocal, type Root, redeclared } from './root.js';
import { Values } from './values.js';
import { type Context, Wrapper } from './wrapper.js';

const lines = (members: readonly string[], indent = ''): string =>
  members.length === 0 ? '{}' : `{\n${members.map((member) => `${indent}  ${member}\n`).join('')}${indent}}`;

/** Rolldown keeps classes that name each other, unless a pure call makes them. */
const droppable = (expression: string): string => `${PURE} (() => ${expression})()`;

class Presenter {
  readonly bindings: string[] = [];
  readonly exports: Export[] = [];
  readonly #context: Context;
  readonly #locals: ReadonlyMap<ApiClass, string>;
  readonly #scope = new Scope();
  readonly #wrappers = new Map<ApiFunction, Wrapper>();

  constructor(plan: Plan, root: Root, api: ApiPlan) {
    this.#locals = new Map(api.classes.map((each) => [each, this.#scope.claim(each.name)]));
    this.#context = {
      plan,
      root,
      values: new Values(plan.catalog, root.types, api, this.#locals),
      constants: byName(plan.items, 'constant'),
      classLocals: new Set(this.#locals.values()),
    };
  }

  #wrapper(fn: ApiFunction): Wrapper {
    const known = this.#wrappers.get(fn);
    if (known) return known;
    const wrapper = new Wrapper(this.#context, fn);
    this.#wrappers.set(fn, wrapper);
    if (wrapper.binding) this.bindings.push(wrapper.binding);
    return wrapper;
  }

  /** `declaration` is a statement that declares `local`. */
  #exported(name: string, local: string, declaration: string): string {
    this.exports.push({ name, local });
    const naming = { local, display: name, exports: [name] };
    return `${exportKeyword(naming)}${declaration}${otherExports(naming)}`;
  }

  #twins(functions: readonly ApiFunction[], indent: string, separator: string): string {
    const inner = `${indent}  `;
    return lines(
      functions.map((fn) => `async ${literalKey(fn.name)}${this.#wrapper(fn).code(inner, true)}${separator}`),
      indent,
    );
  }

  #methodTypes(functions: readonly ApiFunction[]): Method[] {
    // A plain `new` would declare a constructor.
    return functions.map((fn) => ({
      key: fn.name === 'new' ? '"new"' : memberName(fn.name),
      signatures: [this.#wrapper(fn).signature],
    }));
  }

  /** The class that a handle's extends, the type of its instances, and what `from` takes. */
  #base({ handle, record }: ApiClass): [js: string, instance: string, input: string] {
    const { plan, root } = this.#context;
    const resolved = plan.catalog.resolve(handle.type);
    const value = root.types.value(handle.type, true);
    if (resolved.kind !== 'pointer')
      return ['$api.integerHandle()', `$.IntegerHandle<${value}>`, root.types.input(handle.type, 'argument')];
    const pointee = record ? root.value(record) : this.#pointee(resolved.target);
    return [`$api.handle(${pointee})`, record ? value : `$api.Address<${value}>`, value];
  }

  #pointee(target: Type): string {
    const { plan, root } = this.#context;
    return new JsTypes(plan, (item) => root.value(item)).of(target, 'handle');
  }

  class(each: ApiClass): [statements: string[], declarations: Declaration[]] {
    const { name, handle, record, statics, methods, isDisposable } = each;
    const { catalog } = this.#context.plan;
    const local = this.#locals.get(each) as string;
    const [base, whole, input] = this.#base(each);
    const replaced = methods.filter(({ name }) => record?.fields.some((field) => field.name === name));
    const instance =
      replaced.length > 0
        ? `$api.Without<${whole}, ${replaced.map(({ name }) => quote(name)).join(' | ')}>`
        : whole;
    const member = (fn: ApiFunction): string => `${memberName(fn.name)}${this.#wrapper(fn).code('  ')}`;
    const members = [
      ...statics.map((fn) => `static ${member(fn)}`),
      ...methods.map(member),
      ...(methods.length > 0 ? [`get async() {\n    return new ${local}$Twins(this);\n  }`] : []),
      ...(statics.length > 0 ? [`static async = ${this.#twins(statics, '  ', ',')};`] : []),
    ];
    const statements = [
      this.#exported(
        name,
        local,
        `const ${local} = ${droppable(`class ${local} extends ${base} ${lines(members)}`)};`,
      ),
      ...(methods.length > 0
        ? [
            `const ${local}$Twins = ${droppable(`class extends $api.twins() ${this.#twins(methods, '', '')}`)};`,
          ]
        : []),
    ];
    const declared = [catalog.typedefs.get(handle.name), record?.declaration].find((it) => it?.comment);
    const doc = docOf(declared ?? {}, `C's \`${catalog.spell(handle.type)}\`.`);
    const twins = (some: readonly ApiFunction[], of: string, inherited: string) =>
      some.length === 0
        ? []
        : [
            {
              key: 'async',
              doc: 'The same functions, run off the main thread.',
              read: `$api.Twins<${of}, ${inherited}>`,
            },
          ];
    const ofClass = `$api.HandleClass<${local}, ${input}>`;
    return [
      statements,
      [
        {
          kind: 'interface',
          local,
          doc,
          base: isDisposable ? `$.Owned<${instance}>` : instance,
          fields: [...this.#methodTypes(methods), ...twins(methods, local, instance)],
        },
        {
          kind: 'class',
          local,
          doc,
          bases: [ofClass],
          fields: [...this.#methodTypes(statics), ...twins(statics, `typeof ${local}`, ofClass)],
        },
      ],
    ];
  }

  function(fn: ApiFunction): [statement: string, declaration: Declaration, twin: string] {
    const local = this.#scope.claim(fn.name);
    const wrapper = this.#wrapper(fn);
    const statement = this.#exported(fn.name, local, `function ${local}${wrapper.code('')}`);
    return [statement, { kind: 'function', local, signatures: [wrapper.signature] }, local];
  }

  /** `locals` are the functions' identifiers. */
  twinsOfFunctions(functions: readonly ApiFunction[], locals: readonly string[]): [string, Declaration] {
    const local = '$async';
    const fields = functions.map(({ name }, index) => ({
      key: memberName(name),
      read: `$.Async<typeof ${locals[index]}>`,
    }));
    const doc = 'The functions that belong to no class, run off the main thread.';
    return [
      this.#exported('async', local, `const ${local} = ${this.#twins(functions, '', ',')};`),
      { kind: 'class', local, doc, bases: [], fields },
    ];
  }

  /** `declared` has the root's declarations of it. */
  renamed(item: Item, name: string, declared: readonly Declaration[]): [string, Declaration[]] {
    const { root } = this.#context;
    const local = this.#scope.claim(name);
    const declarations = redeclared(declared, local, root.types.local(item));
    return [this.#exported(name, local, `const ${local} = ${root.value(item)};`), declarations];
  }
}

function entriesOf({ skipped }: Plan, { classes, functions }: ApiPlan): ApiEntry[] {
  const entry =
    (prefix: string) =>
    ({ item, name, contract, outputs }: ApiFunction): ApiEntry => ({
      name: item.name,
      api: prefix + name,
      owns: outputs.some(
        ({ rules, position }) =>
          rules.free !== undefined && !ERROR_NAME.test(item.type.parameters[position ?? -1]?.name ?? ''),
      ),
      throws: contract.throws !== undefined,
    });
  return [
    ...classes.flatMap(({ name, statics, methods }) => [
      ...statics.map(entry(`${name}.`)),
      ...methods.map(entry(`${name}#`)),
    ]),
    ...functions.map(entry('')),
    ...skipped.flatMap(({ name, kind, message }) =>
      kind === 'function' ? { name, api: null, reason: message, owns: false, throws: false } : [],
    ),
  ];
}

/** `index` has the root's declarations. */
export function presentC(plan: Plan, facts: Facts, root: Root, index: Typings): Presentation {
  const api = arrangeApi(plan, facts);
  const presenter = new Presenter(plan, root, api);
  const classes = api.classes.map((each) => presenter.class(each));
  const functions = api.functions.map((fn) => presenter.function(fn));
  const twins =
    functions.length > 0
      ? [
          presenter.twinsOfFunctions(
            api.functions,
            functions.map(([, , local]) => local),
          ),
        ]
      : [];
  const declared = declarationsByLocal(index);
  const renamed = [...api.renamed].map(([item, name]) =>
    presenter.renamed(item, name, declared.get(namingOf(plan, item).local) ?? []),
  );
  const sections = new Map([
    ['Classes', classes.flatMap(([, declarations]) => declarations)],
    ['Functions', [...functions, ...twins].map(([, declaration]) => declaration)],
    ['Types, constants and variables', renamed.flatMap(([, declarations]) => declarations)],
  ]);
  return {
    imports: ['import * as $api from "@ffipkg/runtime/api";'],
    statements: {
      "C's functions, with their rules": presenter.bindings,
      Classes: classes.flatMap(([statements]) => statements),
      Functions: [...functions, ...twins].map(([statement]) => statement),
      'Types, constants and variables': renamed.map(([statement]) => statement),
    },
    typings: {
      opening: ['import type * as $api from "@ffipkg/runtime/api";'],
      sections,
      exports: presenter.exports,
    },
    entries: entriesOf(plan, api),
    classes: api.classes.map(({ name, handle, isDisposable, statics, methods }) => ({
      name,
      original: plan.catalog.spell(handle.type) ?? handle.name,
      isDisposable,
      members: statics.length + methods.length,
    })),
    firstUse: firstUse(plan.catalog, api),
  };
}
