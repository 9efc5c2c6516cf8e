// Arranges a C library for `/api`: which classes it has, where each function goes, and what everything is called.
import type { Handle } from '../../model/contract.js';
import type { Parameter, TagId, Type } from '../../model/types.js';
import { groupBy } from '../../support/lists.js';
import type { Facts, FunctionItem, Item, Plan, RecordItem } from '../plan.js';
import { type Claim, settleNames } from './clashes.js';
import { type Shape, shapeOf } from './shape.js';
import {
  after,
  afterStartOf,
  camelCase,
  commonPrefixes,
  pascalCase,
  unprefixer,
  type Words,
  without,
  wordsOf,
} from './words.js';

export interface ApiFunction extends Shape {
  readonly name: string;
  /** The position of the parameter that is `this`. */
  readonly self: number | undefined;
}

export interface ApiClass {
  readonly name: string;
  readonly handle: Handle;
  /** What the handle points to, if that is a record. */
  readonly record: RecordItem | undefined;
  /** It has a `free`, or some function says what frees the one that it makes. */
  readonly isDisposable: boolean;
  readonly statics: readonly ApiFunction[];
  readonly methods: readonly ApiFunction[];
}

export interface ApiPlan {
  readonly classes: readonly ApiClass[];
  readonly functions: readonly ApiFunction[];
  /** What is the same as in the root, under another name. */
  readonly renamed: ReadonlyMap<Item, string>;
  /** The class of a value of this type. A record has that of a pointer to it. */
  classOf(type: Type): ApiClass | undefined;
}

interface Owner extends Claim {
  readonly handle: Handle;
  readonly record: RecordItem | undefined;
  readonly words: Words;
}

interface Member extends Claim {
  readonly shape: Shape;
  readonly owner?: Owner | undefined;
  readonly self?: number | undefined;
}

const among =
  (names: string, what: string) =>
  (name: string): string | undefined =>
    names.split(' ').includes(name) ? `which ${what} has already` : undefined;

// Whatever has `then` is taken for a promise.
const OF_MODULE = among('async then default', 'a module');
const OF_CLASS = among('async then from name length prototype constructor __proto__', 'every class');
const OF_INSTANCE = among('async then constructor toJSON valueOf __proto__', 'every instance');

function typeWords(name: string): Words {
  const words = wordsOf(name);
  return words.length > 1 && words.at(-1) === 't' ? words.slice(0, -1) : words;
}

/** A leading underscore says that it is not for users, so it stays. */
const marked = (original: string, names: readonly string[]): string[] =>
  names.map((name) => name && (/^_*/.exec(original)?.[0] ?? '') + name);

/** A record whose fields the header hides is a handle with no rule, if some function takes it first. So is one with methods. */
function impliedHandles({ catalog, items }: Plan, facts: Facts): Map<TagId, Handle> {
  const handles = new Map<TagId, Handle>();
  for (const item of [...items, ...facts.fields]) {
    const type = item.kind === 'function' ? item.type.parameters[0]?.type : undefined;
    const pointee = type && catalog.pointee(type);
    if (!type || pointee?.kind !== 'record' || facts.handleOf(type)) continue;
    if (catalog.record(pointee.id).layout && !('field' in item)) continue;
    const [typedef] = catalog.typedefsOf(pointee.id);
    const target: Type = typedef
      ? { kind: 'typedef', name: typedef.name }
      : { kind: 'record', id: pointee.id };
    handles.set(pointee.id, {
      name: (typedef ?? catalog.record(pointee.id)).name,
      type: { kind: 'pointer', target },
    });
  }
  return handles;
}

class Arranger {
  readonly #plan: Plan;
  readonly #facts: Facts;
  readonly #unprefixed: (words: Words) => Words;
  readonly #implied: ReadonlyMap<TagId, Handle>;
  readonly owners: ReadonlyMap<Handle, Owner>;

  constructor(plan: Plan, facts: Facts, prefixes: readonly string[]) {
    this.#plan = plan;
    this.#facts = facts;
    this.#unprefixed = unprefixer(prefixes);
    this.#implied = impliedHandles(plan, facts);
    this.owners = new Map(
      [...facts.handles, ...this.#implied.values()]
        .flatMap((handle) => this.#owner(handle) ?? [])
        .map((owner) => [owner.handle, owner]),
    );
  }

  #owner(handle: Handle): Owner | undefined {
    const pointee = this.#plan.catalog.pointee(handle.type);
    const record =
      pointee?.kind === 'record' ? (this.#plan.tags.get(pointee.id) as RecordItem | undefined) : undefined;
    // Nothing that is bound uses it.
    if (pointee?.kind === 'record' && !record) return undefined;
    const original = handle.name;
    const all = typeWords(original);
    const words = this.#unprefixed(all);
    return { handle, record, words, original, stated: handle.apiName, wishes: [words, all].map(pascalCase) };
  }

  ownerOf(type: Type): Owner | undefined {
    const { catalog } = this.#plan;
    const value: Type = catalog.resolve(type).kind === 'record' ? { kind: 'pointer', target: type } : type;
    const pointee = catalog.pointee(value);
    const handle =
      this.#facts.handleOf(value) ?? (pointee?.kind === 'record' ? this.#implied.get(pointee.id) : undefined);
    return handle && this.owners.get(handle);
  }

  member(item: FunctionItem): Member {
    const shape = shapeOf(this.#plan.catalog, this.#facts, item);
    const all = wordsOf(item.name);
    const words = this.#unprefixed(all);
    const { owner, self, rest = words } = this.#place(shape, words);
    const wishes = marked(item.name, [...(owner ? [rest] : []), words, all].map(camelCase));
    const isMinor = item.isMacro || item.deprecated !== undefined;
    return { shape, owner, self, original: item.name, stated: shape.contract.name, wishes, isMinor };
  }

  /** Nothing if its record is not bound. */
  fieldMember(item: FunctionItem): Member | undefined {
    const shape = shapeOf(this.#plan.catalog, this.#facts, item);
    const owner = this.ownerOf((item.type.parameters[0] as Parameter).type);
    const original = item.field as string;
    return (
      owner && {
        shape,
        owner,
        self: 0,
        original,
        stated: shape.contract.name,
        wishes: [camelCase(wordsOf(original))],
      }
    );
  }

  /** `rest` is what is left of the function's words without those of its class. */
  #place(
    { item, contract, inputs: [first], outputs }: Shape,
    words: Words,
  ): { owner?: Owner; self?: number; rest?: Words | undefined } {
    const parameter = first === undefined ? undefined : item.type.parameters[first];
    const isOne = parameter && contract.parameters[first as number]?.length === undefined;
    const receiver = isOne ? this.ownerOf(parameter.type) : undefined;
    const made = outputs.flatMap(({ type }) => this.ownerOf(type) ?? []);
    const [namesake] = [...this.owners.values()]
      .filter((owner) => owner.words.length > 0 && after(owner.words, words))
      .sort((one, other) => other.words.join('').length - one.words.join('').length);
    const asMethod = receiver && { owner: receiver, self: first, rest: after(receiver.words, words) };
    const isReceivers = asMethod?.rest !== undefined && (asMethod.owner.words.length > 0 || !namesake);
    if (namesake && namesake !== receiver && (made.includes(namesake) || !isReceivers))
      return { owner: namesake, rest: after(namesake.words, words) };
    // A part of the library may have a prefix of its own, which its types start with too.
    const all = wordsOf(item.name);
    const inPart = ({ original }: Owner): Words | undefined => {
      const rest = afterStartOf(original, all);
      return rest && rest.length < words.length ? rest : undefined;
    };
    // `lib_create` makes the class that is named after the library.
    const main = made.find((owner) => owner.words.length === 0 && owner !== receiver);
    if (main && words.length === 1 && /^(create|new|open)$/i.test(words.join()))
      return { owner: main, rest: words };
    if (asMethod) return { ...asMethod, rest: asMethod.rest ?? inPart(asMethod.owner) };
    const owner = made.find((each) => without(each.words, words) ?? inPart(each));
    return owner ? { owner, rest: without(owner.words, words) ?? inPart(owner) } : {};
  }

  /** For what `/api` only renames. */
  claim(item: Item, original: string): Claim {
    const isType = item.kind === 'record' || item.kind === 'enum' || item.kind === 'typedef';
    const all = isType ? typeWords(original) : wordsOf(original);
    const words = this.#unprefixed(all);
    // A constant keeps its own spelling, from the first word that is left.
    let start = 0;
    for (const word of all.slice(0, all.length - words.length))
      start = original.indexOf(word, start) + word.length;
    const wishes = isType
      ? [words, all].map(pascalCase)
      : item.kind === 'variable'
        ? [words, all].map(camelCase)
        : [original.slice(start).replace(/^_+/, '')];
    return { original, wishes: marked(original, wishes), isMinor: true };
  }
}

export function arrangeApi(plan: Plan, facts: Facts): ApiPlan {
  const exported = [...plan.names].filter(([, { exports }]) => exports.length > 0);
  const functions = exported.flatMap(([item]) => (item.kind === 'function' ? item : []));
  const guessed = (): string[] =>
    commonPrefixes(functions.filter(({ isMacro }) => !isMacro).map(({ name }) => name));
  const arranger = new Arranger(plan, facts, facts.prefixes ?? guessed());
  const owners = [...arranger.owners.values()];
  const members = groupBy(
    [
      ...functions.map((item) => arranger.member(item)),
      ...facts.fields.flatMap((item) => arranger.fieldMember(item) ?? []),
    ],
    ({ owner }) => owner,
  );
  const ofClasses = new Set(owners.flatMap(({ record, handle }) => [record, handle.name]));
  const others = exported.flatMap(([item, { display }]) =>
    item.kind === 'function' || ofClasses.has(item.kind === 'typedef' ? item.name : (item as RecordItem))
      ? []
      : { ...arranger.claim(item, display), item },
  );

  const outputs = [...members.values()].flat().flatMap(({ shape }) => shape.outputs);
  const owned = new Set(outputs.flatMap(({ type, rules }) => (rules.free ? [arranger.ownerOf(type)] : [])));
  const free = members.get(undefined) ?? [];
  const top = settleNames<Claim>([...owners, ...free, ...others], OF_MODULE);
  const named = (some: readonly Member[], names: ReadonlyMap<Claim, string>): ApiFunction[] =>
    some.map((member) => ({ ...member.shape, name: names.get(member) as string, self: member.self }));
  const classes = new Map(
    owners.map((owner): [Owner, ApiClass] => {
      const { handle, record } = owner;
      const own = groupBy(members.get(owner) ?? [], ({ self }) => self === undefined);
      const [statics = [], methods = []] = [own.get(true), own.get(false)];
      const fields = new Set(record?.fields.map(({ name }) => name));
      for (const { shape } of methods) fields.delete(shape.item.field ?? '');
      const reserved = (name: string): string | undefined =>
        fields.has(name) ? 'which is a field of its record' : OF_INSTANCE(name);
      const name = top.get(owner) as string;
      return [
        owner,
        {
          name,
          handle,
          record,
          isDisposable: handle.free !== undefined || owned.has(owner),
          statics: named(statics, settleNames(statics, OF_CLASS)),
          methods: named(methods, settleNames(methods, reserved)),
        },
      ];
    }),
  );
  return {
    classes: [...classes.values()],
    functions: named(free, top),
    renamed: new Map(others.map((claim) => [claim.item, top.get(claim) as string])),
    classOf: (type) => classes.get(arranger.ownerOf(type) as Owner),
  };
}
