// Makes the declarations of index.d.ts.

import type { Value } from '../model/declarations.js';
import type {
  ConstantItem,
  EnumItem,
  FieldItem,
  FormulaItem,
  FunctionItem,
  Item,
  Plan,
  RecordItem,
  TypedefItem,
  VariableItem,
} from '../passes/plan.js';
import { cppRecordFields, cppTypings } from './cpp/dts.js';
import { itemsOfKind, moduleExports, namingOf } from './exports.js';
import { recordsBeginningWith } from './first-members.js';
import { formulaSignatures, withoutSupplied } from './macros.js';
import { contractNotes } from './notes.js';
import { docOf, floatLiteral, integerLiteral, memberName, paragraphs, quote } from './text.js';
import { TsTypes } from './ts-types.js';
import {
  concatTypings,
  type Declaration,
  type Export,
  type Property,
  type TypeForm,
  type Typings,
  type ValueForm,
} from './typings.js';

export function functionDoc(
  plan: Plan,
  item: FunctionItem,
  notes = contractNotes(item.type, plan.contracts.get(item)),
): string {
  const prototype = plan.catalog.spellPrototype(item.name, {
    ...item.type,
    parameters: withoutSupplied(item, item.type.parameters),
  });
  // First, since the header's comment may end in a tag that would swallow what follows.
  const comment = paragraphs([prototype && `\`${prototype}\``, item.comment]);
  return docOf({ comment, deprecated: item.deprecated }, notes);
}

class DtsWriter {
  /** Those of all that has been declared. */
  readonly exports: Export[] = [];
  readonly #plan: Plan;
  #outers: ReadonlyMap<RecordItem, ReadonlySet<string>> | undefined;
  readonly #types: TsTypes;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.#types = new TsTypes(plan);
  }

  /** Each form gets the comment, so that an editor shows it for the type and for the value. */
  #declare(item: Item, doc: string, ...forms: (TypeForm | ValueForm)[]): Declaration[] {
    const naming = namingOf(this.#plan, item);
    const { local } = naming;
    for (const name of moduleExports(naming)) this.exports.push({ name, local });
    return forms.map((form) => ({ local, doc, ...form }));
  }

  /** A header comments either the tag or the typedef that names it. */
  #tagDoc({ declaration }: RecordItem | EnumItem): string {
    const typedefs = this.#plan.catalog.typedefsOf(declaration.id);
    return docOf([declaration, ...typedefs].find(({ comment }) => comment) ?? declaration);
  }

  record(item: RecordItem): Declaration[] {
    const instance = this.#types.local(item);
    const init = item.declaration.layout && `${instance}$Init`;
    this.#outers ??= recordsBeginningWith(this.#plan, this.#types.representations);
    const outers = this.#outers.get(item);
    const fields = init
      ? [
          ...item.fields.map((field) => this.#field(field)),
          ...cppRecordFields(this.#plan, item.declaration.id),
        ]
      : [];
    const declarations = this.#declare(
      item,
      this.#tagDoc(item),
      { kind: 'interface', base: '$.Instance', tag: quote(item.tag), fields },
      {
        kind: 'record',
        instance,
        init,
        takesNew: this.#plan.cpp !== undefined,
        outers: outers && [...outers].map(quote),
      },
    );
    if (!init) return declarations;
    // Exported, so that a user's own declaration files can name it.
    this.exports.push({ name: init, local: init });
    const inputs = item.fields.map((field) => this.#initField(field));
    return [...declarations, { kind: 'interface', local: init, base: '$.Init', fields: inputs }];
  }

  #initField({ name, type }: FieldItem): Property {
    const omitted = name in Object.prototype ? `$.Inherited<${quote(name)}> | undefined` : 'undefined';
    return {
      key: memberName(name),
      isOptional: true,
      read: `${this.#types.input(type, 'memory')} | ${omitted}`,
    };
  }

  #field({ name, type, comment }: FieldItem): Property {
    const { representations } = this.#types;
    const form = representations.of(type);
    // Calling through a record is what such a field is for, and a null there throws as it is.
    const isCallable = form.kind === 'pointer' && representations.of(form.target).kind === 'function';
    const read = this.#types.value(type, isCallable);
    const input = this.#types.input(type, 'memory');
    const isNarrow = input === 'number | bigint' && (this.#plan.catalog.sizeOf(type) ?? 0) <= 4;
    const write = input === 'never' ? undefined : isNarrow ? read : input;
    return { key: memberName(name), doc: comment, read, write };
  }

  enum(item: EnumItem): Declaration[] {
    const { integer, members } = item.declaration;
    const fields = members.map(({ name, value, comment }) => ({
      key: memberName(name),
      doc: comment,
      read: integerLiteral(value),
    }));
    const isWide = members.some(({ value }) => !Number.isSafeInteger(Number(value)));
    return this.#declare(
      item,
      this.#tagDoc(item),
      { kind: 'alias', type: isWide ? 'number | bigint' : 'number' },
      { kind: 'enum', integer: `$.c.${integer}`, fields },
    );
  }

  typedef(item: TypedefItem): Declaration[] {
    const types = this.#types;
    const local = types.local(item);
    const definition = types.representations.definitionOf(item);
    const form = types.representations.of(definition);
    const target = form.kind === 'pointer' ? types.representations.of(form.target) : form;
    const declare = (type: string, cType: string) =>
      this.#declare(item, docOf(item), { kind: 'alias', type }, { kind: 'constant', type: cType });
    if (target.kind === 'function') {
      const cType = `$.${form.kind === 'pointer' ? 'FunctionPointerType' : 'FunctionType'}<${local}$Call, ${local}>`;
      return [
        ...declare(types.callback(target.type), cType),
        { kind: 'alias', local: `${local}$Call`, type: types.callable(target.type) },
      ];
    }
    const isVoid = form.kind === 'void' || form.kind === 'unknown';
    return declare(types.value(definition, true), isVoid ? 'typeof $.c.void' : types.cTypeOfForm(form));
  }

  constant(item: ConstantItem): Declaration[] {
    const literal = literalOf(item.value);
    const type = literal === undefined ? this.#typeOfValue(item.value) : widened(item.value);
    return this.#declare(item, docOf(item), { kind: 'constant', type, literal });
  }

  /** Within an initialiser, a list may stand for an array as well as for a record. */
  #typeOfItem(value: Value): string {
    if (value.kind !== 'list') return this.#typeOfValue(value);
    return `$.Initializer & readonly [${value.items.map((each) => this.#typeOfItem(each)).join(', ')}]`;
  }

  #typeOfValue(value: Value): string {
    switch (value.kind) {
      case 'bytes':
        return 'Uint8Array';
      case 'address':
        return value.value === 0n ? 'null' : this.#types.value(value.type, true);
      case 'list':
        return '$.Initializer';
      case 'fields':
        return `{ ${value.fields.map(([name, each]) => `readonly ${memberName(name)}: ${this.#typeOfItem(each)}`).join('; ')} }`;
      default:
        return literalOf(value) ?? 'number';
    }
  }

  variable(item: VariableItem): Declaration[] {
    const type = this.#types.pointerTo(item.type, item.isConst);
    return this.#declare(item, docOf(item), { kind: 'constant', type });
  }

  function(item: FunctionItem): Declaration[] {
    const { parameters, result } = this.#types.signature(item.type, this.#plan.contracts.get(item));
    const doc = functionDoc(this.#plan, item);
    return this.#declare(item, '', {
      kind: 'function',
      signatures: [{ doc, parameters: withoutSupplied(item, parameters), result }],
    });
  }

  formula(item: FormulaItem): Declaration[] {
    return this.#declare(item, '', { kind: 'function', signatures: formulaSignatures(item) });
  }
}

function literalOf(value: Value): string | undefined {
  if (value.kind === 'integer') return integerLiteral(value.value);
  if (value.kind === 'boolean') return String(value.value);
  if (value.kind === 'string') return quote(value.value);
  return value.kind === 'float' && Number.isFinite(value.value) ? floatLiteral(value.value) : undefined;
}

/** The type of which a value's literal is one. */
function widened(value: Value): string {
  if (value.kind === 'string' || value.kind === 'boolean') return value.kind;
  return value.kind === 'integer' && !Number.isSafeInteger(Number(value.value)) ? 'bigint' : 'number';
}

export function indexTypings(plan: Plan): Typings {
  const writer = new DtsWriter(plan);
  const exported = <Kind extends Item['kind']>(kind: Kind): Extract<Item, { kind: Kind }>[] =>
    itemsOfKind(plan, kind).filter((item) => namingOf(plan, item).exports.length > 0);
  const sections = new Map([
    ['Structs and unions', itemsOfKind(plan, 'record').flatMap((item) => writer.record(item))],
    ['Enums', exported('enum').flatMap((item) => writer.enum(item))],
    ['Typedefs', itemsOfKind(plan, 'typedef').flatMap((item) => writer.typedef(item))],
    ['Constants', exported('constant').flatMap((item) => writer.constant(item))],
    ['Variables', exported('variable').flatMap((item) => writer.variable(item))],
    ['Functions', exported('function').flatMap((item) => writer.function(item))],
    ['Macros that compute with numbers', exported('formula').flatMap((item) => writer.formula(item))],
  ]);
  const ofC = { opening: [], sections, exports: writer.exports };
  return plan.cpp ? concatTypings([ofC, cppTypings(plan, plan.cpp)]) : ofC;
}
