// Writes index.js. Each declaration is one pure expression, so a bundler keeps only those in use.

import { type Contract, calleesOf, cContractOf } from '../model/contract.js';
import type { Value } from '../model/declarations.js';
import type {
  EnumItem,
  FieldItem,
  FunctionItem,
  Item,
  LifecycleCall,
  Needs,
  Plan,
  RecordItem,
  TypedefItem,
  VariableItem,
} from '../passes/plan.js';
import { memoised } from '../support/memoised.js';
import type { LoadPlan } from '../toolchain/linkage.js';
import { cppLibrary, cppRecord, cppStatements } from './cpp/js.js';
import { exportKeyword, hiddenExport, itemsOfKind, namingOf, otherExports } from './exports.js';
import { JsPrototypes } from './js-prototypes.js';
import { JsTypes } from './js-types.js';
import { formulaExpression, supplying } from './macros.js';
import {
  BANNER,
  block,
  flag,
  floatLiteral,
  integerLiteral,
  literalKey,
  objectLiteral,
  PURE,
  quote,
  sections,
} from './text.js';

export interface LibraryDescription extends LoadPlan {
  readonly name: string;
  readonly platforms: readonly string[];
  readonly gateway?: string | undefined;
  readonly helper?: string | undefined;
}

/** The least `ABI_VERSION` of a runtime that can run what is written here. */
const ABI_VERSION = 2;

const strings = (values: readonly string[]): string => `[${values.map(quote).join(', ')}]`;

/** For a type that is made at import. Each type is made from its first argument, so the calls to mark all lead. */
const pureType = (type: string): string =>
  type.replace(/^(\$\.\w+\()+/, (calls) => calls.replace(/\$/g, () => `${PURE} $`));

/** The last argument of a call, where it is needed at all. */
const optional = (literal: string): string => (literal === '{}' ? '' : `, ${literal}`);

class JsWriter {
  /** The statements that the variables and functions written so far refer to. */
  readonly sharedLists: string[] = [];
  readonly #plan: Plan;
  readonly #types: JsTypes;
  readonly #prototypes: JsPrototypes;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.#types = new JsTypes(plan);
    this.#prototypes = new JsPrototypes(plan, this.#types);
  }

  #sourceEntries({ name, source }: FunctionItem | VariableItem): [string, string | undefined][] {
    if (source.kind === 'symbol')
      return [['symbol', source.symbol === name ? undefined : quote(source.symbol)]];
    const { kind, symbol } = source.wrapper;
    const uses = this.#uses(source.needs);
    return [
      [kind === 'inline' || kind === 'macro' || kind === 'rule' ? 'symbol' : 'getter', quote(symbol)],
      ['uses', uses === '[]' ? undefined : uses],
    ];
  }

  #uses({ symbols, shared }: Needs): string {
    return `[${[...symbols.map(({ symbol }) => quote(symbol)), ...shared.map(this.#sharedUses)].join(', ')}]`;
  }

  readonly #sharedUses = memoised((needs: Needs): string => {
    const list = this.#uses(needs);
    const local = `$uses${this.sharedLists.length}`;
    this.sharedLists.push(`const ${local} = ${list};`);
    return local;
  });

  declare(item: Item, expression: string): string {
    const naming = namingOf(this.#plan, item);
    return `${exportKeyword(naming)}const ${naming.local} = ${expression};${otherExports(naming)}`;
  }

  record(item: RecordItem): string {
    const { layout, transparent } = item.declaration;
    const { display } = namingOf(this.#plan, item);
    const tag = item.tag === display ? undefined : quote(item.tag);
    if (!layout) return this.declare(item, `${PURE} $.opaque(${quote(display)}${tag ? `, ${tag}` : ''})`);
    const declaredFields = item.fields.filter(({ isAlias }) => !isAlias).length;
    const traits = objectLiteral([
      ['size', String(layout.size)],
      ['alignment', String(layout.alignment)],
      ['tag', tag],
      ['positional', item.positional < declaredFields ? String(item.positional) : undefined],
      ['transparent', transparent && 'true'],
    ]);
    const fields = item.fields.map(
      (field) => `  ${literalKey(field.name)}: ${this.#field(field, display)},\n`,
    );
    const record = `${PURE} $.record(${quote(display)}, ${traits}, () => ({\n${fields.join('')}}))`;
    const { cpp } = this.#plan;
    return this.declare(item, cpp ? cppRecord(this.#plan, cpp, item.declaration.id, record) : record);
  }

  #field({ name, type, bitOffset, bitWidth, isAlias }: FieldItem, record: string): string {
    const traits = objectLiteral([
      ['bit', bitWidth === undefined ? undefined : String(bitOffset % 8)],
      ['width', bitWidth?.toString()],
      ['alias', flag(isAlias)],
    ]);
    return `[${Math.floor(bitOffset / 8)}, ${this.#types.of(type, `${record}.${name}`)}${optional(traits)}]`;
  }

  enum(item: EnumItem): string {
    const { integer, members } = item.declaration;
    const lines = members.map(({ name, value }) => `  ${literalKey(name)}: ${integerLiteral(value)},\n`);
    return this.declare(item, `${PURE} $.enumeration($.${integer}, {\n${lines.join('')}})`);
  }

  typedef(item: TypedefItem): string {
    const { representations } = this.#types;
    const definition = representations.definitionOf(item);
    const type =
      definition === item.type
        ? this.#types.of(definition, item.name)
        : this.#types.ofForm(representations.of(definition), item.name);
    const aligned = item.alignment === undefined ? type : `$.aligned(${type}, ${item.alignment})`;
    return this.declare(item, pureType(aligned));
  }

  value(value: Value, label: string): string {
    switch (value.kind) {
      case 'integer':
        return integerLiteral(value.value);
      case 'boolean':
        return String(value.value);
      case 'float':
        return floatLiteral(value.value);
      case 'string':
        return quote(value.value);
      case 'bytes':
        return `${PURE} $.bytes(${value.value.join(', ')})`;
      case 'address': {
        const signed = BigInt.asIntN(this.#plan.catalog.platform.pointerSize * 8, value.value);
        return signed === 0n
          ? 'null'
          : `${PURE} $.address(${pureType(this.#types.of(value.type, label))}, ${integerLiteral(signed)})`;
      }
      case 'list':
        return `${PURE} $.initializer(${value.items.map((each) => this.value(each, label)).join(', ')})`;
      case 'fields':
        return `${PURE} $.frozen(${objectLiteral(value.fields.map(([name, each]) => [name, this.value(each, label)]))})`;
    }
  }

  variable(item: VariableItem): string {
    const source = objectLiteral([
      ...this.#sourceEntries(item),
      ['const', flag(item.isConst)],
      ['length', item.length?.toString()],
      ['moves', flag(item.moves)],
    ]);
    const type = this.#types.of(item.type, item.name);
    return this.declare(
      item,
      `${PURE} $.variable($library, ${quote(item.name)}, ${pureType(type)}${optional(source)})`,
    );
  }

  function(item: FunctionItem): string {
    const contract = cContractOf(this.#plan.catalog, item.type, this.#plan.contracts.get(item));
    const bound = supplying(item, `${PURE} ${this.#binding(item, contract)}`, (value) =>
      this.value(value, item.name),
    );
    if (!contract.pure) return this.declare(item, bound);
    // Bundlers take this mark only from a function that they can see.
    const naming = namingOf(this.#plan, item);
    const { local } = naming;
    return (
      `/* @__NO_SIDE_EFFECTS__ */\n${exportKeyword(naming)}function ${local}(...$args) { return ${local}$bound(...$args); }\n` +
      `const ${local}$bound = ${PURE} $.forwarded(${bound}, ${local});${otherExports(naming)}`
    );
  }

  #binding(item: FunctionItem, contract: Contract): string {
    const prototype = this.#prototypes.of(item, contract);
    if (prototype) return `$function(${prototype})`;
    const source = objectLiteral(this.#sourceEntries(item));
    return `$.func($library, ${quote(item.name)}, ${this.#types.signature(item.type, contract)}${optional(source)})`;
  }

  lifecycle(call: LifecycleCall | undefined): string | undefined {
    const args = call?.args.map((arg) =>
      arg === null ? 'null' : typeof arg === 'bigint' ? integerLiteral(arg) : namingOf(this.#plan, arg).local,
    );
    return call && `() => ${this.#types.rules.callee(call.target)}(${args?.join(', ')})`;
  }
}

/** `hidden` is what api.js needs besides the exports. */
export function emitJs(
  plan: Plan,
  library: LibraryDescription,
  hidden: ReadonlySet<Item> = new Set(),
): string {
  const writer = new JsWriter(plan);
  const callees = new Set([...plan.contracts.values()].flatMap(calleesOf).map(({ name }) => name));
  // What nothing exports is written only where a rule calls it.
  const isNeeded = (item: Item): boolean =>
    namingOf(plan, item).exports.length > 0 ||
    hidden.has(item) ||
    (item.kind === 'function' && callees.has(item.name));
  const needed = <Kind extends Item['kind']>(kind: Kind): Extract<Item, { kind: Kind }>[] =>
    itemsOfKind(plan, kind).filter(isNeeded);
  const { dependencies, allocators, versions, requires, gateway } = library;
  const options = block([
    ['name', quote(library.name)],
    ['abi', String(ABI_VERSION)],
    ['url', 'import.meta.url'],
    ['platforms', strings(library.platforms)],
    ['libraries', strings(library.libraries)],
    ['dependencies', dependencies.length > 0 ? strings(dependencies) : undefined],
    ['allocators', allocators && strings(allocators)],
    [
      'versions',
      versions && objectLiteral(Object.entries(versions).map(([key, names]) => [key, quote(names)])),
    ],
    ['lazy', flag(library.lazy)],
    ['global', flag(library.global)],
    ['requires', requires && objectLiteral(Object.entries(requires).map(([key, it]) => [key, quote(it)]))],
    ['gateway', gateway && quote(gateway)],
    ['helper', library.helper && quote(library.helper)],
  ]);
  const described = `$.library(${options})`;
  const lifecycle = objectLiteral([
    ['name', quote(library.name)],
    ['init', writer.lifecycle(plan.init)],
    ['shutdown', writer.lifecycle(plan.shutdown)],
  ]);
  const variables = needed('variable').map((item) => writer.variable(item));
  const functions = needed('function').map((item) => writer.function(item));
  return [
    `${BANNER}import * as $ from "@ffipkg/runtime/bindings";\n`,
    plan.cpp ? cppLibrary(described, library.gateway !== undefined) : `\nconst $library = ${described};\n`,
    sections({
      'Structs and unions': itemsOfKind(plan, 'record').map((item) => writer.record(item)),
      Enums: needed('enum').map((item) => writer.enum(item)),
      Typedefs: itemsOfKind(plan, 'typedef').map((item) => writer.typedef(item)),
      Constants: needed('constant').map((item) => writer.declare(item, writer.value(item.value, item.name))),
      'Symbols that many wrappers need': writer.sharedLists,
      Variables: variables,
      Functions:
        functions.length > 0 ? [`const $function = ${PURE} $.prototypes($library);`, ...functions] : [],
      'Macros that compute with numbers': needed('formula').map((item) =>
        writer.declare(item, formulaExpression(item)),
      ),
      ...(plan.cpp && cppStatements(plan, plan.cpp)),
      'For api.js': [
        ...(plan.cpp && plan.facts && gateway ? ['$gateway'] : []),
        ...[...hidden].map((item) => namingOf(plan, item).local),
      ].map((local) => `export { ${local} as ${quote(hiddenExport({ local }))} };`),
      'For initialize() and shutdown()':
        plan.init || plan.shutdown
          ? [`const $lifecycle = ${lifecycle};`, 'export { $lifecycle as "@lifecycle" };']
          : [],
    }),
  ].join('');
}
