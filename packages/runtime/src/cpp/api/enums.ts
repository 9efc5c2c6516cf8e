// In `/api` an enumerator is an object, so that it picks the overload that it would in C++.
import type { Rules } from '../../abi/descriptors.js';
import { INSPECT, INTEGER, TYPE } from '../../abi/keys.js';
import type { FastPath } from '../../calls/fast-path/source.js';
import type { Slot } from '../../memory/slots.js';
import { ScalarType } from '../../types/scalar.js';
import type { Type } from '../../types/type.js';
import { typeOf } from '../../types/type-of.js';
import { ScalarCodec } from '../codecs/c.js';
import { type Codec, NO_MATCH } from '../codecs/codec.js';
import { WeakValues } from './weak-values.js';

type Integer = number | bigint;

class Enumerator {
  readonly [INTEGER]: Integer;
  readonly enum: Enum;
  readonly name: string;

  constructor(of: Enum, value: Integer, name = String(value)) {
    this[INTEGER] = value;
    this.enum = of;
    this.name = name;
    Object.freeze(Object.defineProperty(this, 'enum', { enumerable: false }));
  }

  valueOf(): Integer {
    return this[INTEGER];
  }

  toString(): string {
    return this.name;
  }

  toJSON(): Integer {
    return this[INTEGER];
  }

  [INSPECT](): string {
    return `${this.enum.name}::${this.name}`;
  }
}

class Enum {
  readonly name: string;
  readonly isScoped: boolean;
  readonly integer: ScalarType;
  /** Its values are enumerators, and numbers pass for them. */
  readonly type: ScalarType;
  readonly #named = new Map<Integer, Enumerator>();
  /** Flags that were combined, and the like. */
  readonly #others = new WeakValues<Integer, Enumerator>();

  constructor(name: string, isScoped: boolean, integer: ScalarType, members: [string, Integer][]) {
    this.name = name;
    this.isScoped = isScoped;
    this.integer = integer;
    for (const [key, value] of members)
      if (!this.#named.has(value)) this.#named.set(value, new Enumerator(this, value, key));
    const storable = {
      size: integer.size,
      alignment: integer.alignment,
      peek: (view: DataView, offset = 0) => this.of(integer.peek(view, offset) as Integer),
      poke: (view: DataView, offset: number, value: unknown) =>
        integer.poke(view, offset, this.#unwrapped(value)),
    };
    this.type = new ScalarType(name, storable, { id: integer.id, native: integer.native });
  }

  of(value: Integer): Enumerator {
    return (
      this.#named.get(value) ??
      this.#others.get(value) ??
      this.#others.set(value, new Enumerator(this, value))
    );
  }

  numberOf(value: unknown): Integer | undefined {
    return value instanceof Enumerator && value.enum === this ? value[INTEGER] : undefined;
  }

  #unwrapped(value: unknown): unknown {
    if (!(value instanceof Enumerator)) return value;
    if (value.enum === this) return value[INTEGER];
    throw refusal(this.name, value);
  }
}

const refusal = (expected: string, given: Enumerator): TypeError =>
  new TypeError(`expected ${expected}, got ${given[INSPECT]()}; +it is its number`);

const enums = new WeakMap<object, Enum>();

/** The root's enum, with enumerators for its numbers. */
export function enumeration(root: object, name: string, isScoped: boolean): object {
  const entries = Object.entries<Integer>(root as Record<string, Integer>);
  const integer = typeOf(root, name) as ScalarType;
  const made = new Enum(name, isScoped, integer, entries);
  const members = Object.fromEntries(entries.map(([key, value]) => [key, made.of(value)]));
  enums.set(members, made);
  return Object.freeze(Object.defineProperty(members, TYPE, { value: integer }));
}

/** A bundler may drop a call, where it could not drop the reading of a property. */
export const enumerator = (declared: object, name: string): unknown => Reflect.get(declared, name);

/** The type of a field that holds one. */
export const enumType = (declared: object): Type => (enums.get(declared) as Enum).type;

class EnumCodec extends ScalarCodec {
  readonly #enum: Enum;
  readonly #declared: unknown;

  constructor(declared: object, rules?: Rules) {
    const known = enums.get(declared) as Enum;
    super(known.type, known.name, rules);
    this.#enum = known;
    this.#declared = declared;
  }

  /** A number passes only where there is no other overload to choose, since in C++ it would never choose this. */
  override rank(value: unknown): number {
    return this.#enum.numberOf(value) === undefined ? NO_MATCH : 0;
  }

  override tolerates(): boolean {
    return false;
  }

  override rankStated(type: Type, declared: unknown): number {
    return declared === this.#declared ? 0 : super.rankStated(type, declared);
  }

  override addArgument(source: FastPath, slot: string, index: number): boolean {
    source.guards.push(`const x${index} = ${source.constant(this.#enum)}.numberOf(a${index});
      if (x${index} === undefined) ${source.giveUp}`);
    source.store(this.#enum.integer, slot, `x${index}`);
    return true;
  }
}

/** As in C++, an enumerator that is not scoped passes for a number, where no overload takes its enum. */
class NumberCodec extends ScalarCodec {
  override rank(value: unknown): number {
    if (!(value instanceof Enumerator)) return super.rank(value);
    return value.enum.isScoped ? NO_MATCH : 1 + super.rank(value[INTEGER]);
  }

  override write(slot: Slot, value: unknown): unknown {
    if (value instanceof Enumerator && value.enum.isScoped) throw refusal(this.name, value);
    return super.write(slot, value instanceof Enumerator ? value[INTEGER] : value);
  }
}

export const scalar = (type: unknown, enumName?: string, rules?: Rules): Codec =>
  enums.has(type as object) ? new EnumCodec(type as object, rules) : new NumberCodec(type, enumName, rules);
