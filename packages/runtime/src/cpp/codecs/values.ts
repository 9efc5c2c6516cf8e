// The types of the standard library that become JavaScript's own values. Each is copied on its way.

import { compile } from '@ffipkg/storable/internal';
import type { Rules } from '../../abi/descriptors.js';
import { SLOT_SIZE } from '../../abi/gateway.js';
import { OFFSET, REGION } from '../../abi/keys.js';
import { mismatch } from '../../base/errors.js';
import type { FastPath } from '../../calls/fast-path/source.js';
import { placeOfBuffer } from '../../memory/buffers.js';
import { allocate } from '../../memory/heap.js';
import { addressAt, type Place, type Region } from '../../memory/region.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { type CharacterSize, copyText, encodedLength, readText, writeText } from '../../memory/text.js';
import { placeInC } from '../../memory/windows.js';
import { isPlainObject, locate } from '../../types/locate.js';
import type { Type } from '../../types/type.js';
import type { Call } from '../calls/call.js';
import { bytesAt, type ScalarCodec } from './c.js';
import { Codec, NO_MATCH, writeElement } from './codec.js';

const isBytes = (value: unknown): value is Uint8Array =>
  ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';

const isTypedArray = (value: unknown): value is Int32Array => ArrayBuffer.isView(value) && 'length' in value;

/** The worst of the first few, since choosing an overload must not cost as much as the call. */
function rankElements(codec: Codec, values: Iterable<unknown>): number {
  let worst = 0;
  let seen = 0;
  for (const value of values) {
    worst = Math.max(worst, codec.rank(value));
    if (++seen === 64) break;
  }
  return worst;
}

export class TextCodec extends Codec {
  readonly name: string;
  readonly #size: CharacterSize;
  readonly #asBytes: boolean;

  constructor(name: string, size: CharacterSize, asBytes: boolean) {
    super();
    this.name = name;
    this.#size = size;
    this.#asBytes = asBytes;
  }

  rank(value: unknown): number {
    if (typeof value === 'string') return this.#size === 1 ? 1 : 2;
    return this.#size === 1 && isBytes(value) ? 1 : NO_MATCH;
  }

  write(slot: Slot, value: unknown, call: Call): void {
    if (this.rank(value) === NO_MATCH) throw mismatch(`a string for ${this.name}`, value);
    if (typeof value === 'string') {
      call.frame.borrow(this.writeString(slot, value));
      return;
    }
    const place = placeOfBuffer(value as Uint8Array);
    call.frame.borrow(place[REGION]);
    setWords(slot, addressAt(place), (value as Uint8Array).length);
  }

  override addArgument(source: FastPath, slot: string, index: number): boolean {
    source.require(`typeof a${index} === 'string'`);
    source.guards.push(`let r${index} = null;`);
    source.stores.push(`r${index} = ${source.constant(this)}.writeString(view.origin + ${slot}, a${index});`);
    source.regions.push(`r${index}`);
    return true;
  }

  override fastResult(source: FastPath, slot: string): string {
    return `${source.constant(this)}.read(view.origin + ${slot})`;
  }

  override get mayPoint(): boolean {
    return false;
  }

  /** Gives the copy, which must outlast the call. */
  writeString(slot: Slot, text: string): Region {
    const copy = text.includes('\0') ? this.#copyWithNul(text) : copyText(text, this.#size);
    setWords(slot, copy.addressOf(copy.start), (copy.end - copy.start) / this.#size - 1);
    return copy;
  }

  read(slot: Slot, call?: Call): unknown {
    const [address, length] = [wordAt(slot), wordAt(slot, 1)];
    if (this.#size === 1 && (this.#asBytes || call?.isRaw)) return new Uint8Array(bytesAt(address, length));
    if (length === 0) return '';
    const place = placeInC(address, length * this.#size, false);
    return readText(place[REGION].view, place[OFFSET], length, this.#size);
  }

  #copyWithNul(text: string): Region {
    const size = this.#size;
    const copy = allocate((encodedLength(text.replaceAll('\0', ' '), size) + 1) * size, size);
    writeText(copy.view, copy.start, text, size);
    return copy;
  }
}

export type Collection = 'array' | 'set' | 'map';

/** A container, as one slot for each element. */
export class SequenceCodec extends Codec {
  readonly name: string;
  readonly #element: Codec;
  readonly #collection: Collection;
  readonly #length: number | undefined;

  constructor(name: string, element: Codec, collection: Collection, length?: number) {
    super();
    this.name = name;
    this.#element = element;
    this.#collection = collection;
    this.#length = length;
  }

  rank(value: unknown): number {
    const elements = this.#elementsOf(value);
    if (!elements || elements.length !== (this.#length ?? elements.length)) return NO_MATCH;
    return 1 + rankElements(this.#element, elements) / 4;
  }

  write(slot: Slot, value: unknown, call: Call): void {
    const elements = this.#elementsOf(value);
    const wanted = { array: 'an array', set: 'a Set or an array', map: 'a Map or an object' }[
      this.#collection
    ];
    if (!elements) throw mismatch(`${wanted} for ${this.name}`, value);
    if (elements.length !== (this.#length ?? elements.length)) {
      throw new RangeError(`${this.name} has ${this.#length} elements, and this has ${elements.length}`);
    }
    const first = call.slots(elements.length);
    for (let index = 0; index < elements.length; index++) {
      writeElement(this.#element, first + index * SLOT_SIZE, elements[index], index, call);
    }
    setWords(slot, first, elements.length);
  }

  read(slot: Slot, call: Call): unknown {
    const first = wordAt(slot);
    const elements = Array.from({ length: wordAt(slot, 1) }, (_, index) =>
      this.#element.read(first + index * SLOT_SIZE, call),
    );
    if (this.#collection === 'array') return elements;
    return this.#collection === 'set' ? new Set(elements) : new Map(elements as [unknown, unknown][]);
  }

  #elementsOf(value: unknown): readonly unknown[] | undefined {
    if (Array.isArray(value) || isTypedArray(value)) return value as unknown[];
    if (this.#collection === 'set') return value instanceof Set ? [...value] : undefined;
    if (this.#collection !== 'map') return undefined;
    return value instanceof Map ? [...value] : isPlainObject(value) ? Object.entries(value) : undefined;
  }
}

type Reader = (region: Region, offset: number, length: number) => unknown[];

/** Each type gets a loop with source of its own, in which V8 reads an element with no call. */
function readerOf(type: Type): Reader {
  const position = `offset + index * ${type.size}`;
  const compiled = compile<Reader>(
    { type },
    `return (region, offset, length) => {
      const { view } = region, all = new Array(length);
      for (let index = 0; index < length; index++)
        all[index] = ${type.shortcuts?.read?.('view', position) ?? `type.load(region, ${position})`};
      return all;
    };`,
  );
  return (
    compiled ??
    ((region, offset, length) =>
      Array.from({ length }, (_, index) => type.load(region, offset + index * type.size)))
  );
}

/** A vector of numbers, side by side as C++ has them. A typed array of their type passes with no copy of ours. */
export class PackedCodec extends Codec {
  readonly name: string;
  readonly #element: ScalarCodec;
  #readAll: Reader | undefined;

  constructor(name: string, element: ScalarCodec) {
    super();
    this.name = name;
    this.#element = element;
  }

  rank(value: unknown): number {
    if (Array.isArray(value)) return 1 + rankElements(this.#element, value) / 4;
    return this.tryLocate(value) ? 1.1 : NO_MATCH;
  }

  write(slot: Slot, value: unknown, call: Call): void {
    if (!Array.isArray(value) && !isTypedArray(value)) throw mismatch(`an array for ${this.name}`, value);
    const place = this.#locate(value);
    call.frame.borrow(place[REGION]);
    setWords(slot, addressAt(place), value.length);
  }

  override addArgument(source: FastPath, slot: string, index: number): boolean {
    const [a, r] = [`a${index}`, `r${index}`];
    source.guards.push(`const place${index} = ${source.constant(this)}.tryLocate(${a});
      if (place${index} === undefined) ${source.giveUp}
      const ${r} = place${index}[REGION];`);
    source.regions.push(r);
    source.store(undefined, slot, `${r}.view.origin + place${index}[OFFSET]`);
    source.store(undefined, `${slot} + 8`, `${a}.length`);
    return true;
  }

  tryLocate(value: unknown): Place | undefined {
    try {
      return Array.isArray(value) || isTypedArray(value) ? this.#locate(value) : undefined;
    } catch {
      return undefined;
    }
  }

  read(slot: Slot): unknown {
    const { type } = this.#element;
    const length = wordAt(slot, 1);
    if (length === 0) return [];
    const { [REGION]: region, [OFFSET]: offset } = placeInC(wordAt(slot), length * type.size, false);
    this.#readAll ??= readerOf(type);
    return this.#readAll(region, offset, length);
  }

  override fastResult(source: FastPath, slot: string): string {
    return `${source.constant(this)}.read(view.origin + ${slot})`;
  }

  override get mayPoint(): boolean {
    return false;
  }

  #locate(value: unknown): Place {
    return locate({ name: this.name, target: this.#element.type, writable: false }, value, false) as Place;
  }
}

export class TupleCodec extends Codec {
  readonly name: string;
  readonly #parts: readonly Codec[];

  constructor(name: string, parts: readonly Codec[]) {
    super();
    this.name = name;
    this.#parts = parts;
  }

  rank(value: unknown): number {
    if (!Array.isArray(value) || value.length !== this.#parts.length) return NO_MATCH;
    return 1 + Math.max(0, ...this.#parts.map((part, index) => part.rank(value[index]))) / 4;
  }

  write(slot: Slot, value: unknown, call: Call): void {
    const { length } = this.#parts;
    if (!Array.isArray(value) || value.length !== length) {
      throw mismatch(`an array of ${length} for ${this.name}`, value);
    }
    const first = call.slots(length);
    for (const [index, part] of this.#parts.entries()) {
      writeElement(part, first + index * SLOT_SIZE, value[index], index, call);
    }
    setWords(slot, first);
  }

  read(slot: Slot, call: Call): unknown {
    const first = wordAt(slot);
    return this.#parts.map((part, index) => part.read(first + index * SLOT_SIZE, call));
  }
}

/** `optional<T>`, whose absence is `undefined`, or a pointer to a value, whose absence is `null`. */
export class MaybeCodec extends Codec {
  readonly name: string;
  readonly #value: Codec;
  readonly #absent: null | undefined;

  constructor(name: string, value: Codec, absent: null | undefined, rules?: Rules) {
    super(rules);
    this.name = name;
    this.#value = value;
    this.#absent = absent;
  }

  override get takesUndefined(): boolean {
    return this.#absent === undefined;
  }

  rank(value: unknown): number {
    return value === this.#absent && !this.rules.nonnull ? 0 : this.#value.rank(value) + 0.5;
  }

  override rankStated(type: Type, declared: unknown): number {
    return this.#value.rankStated(type, declared) + 0.5;
  }

  write(slot: Slot, value: unknown, call: Call): void {
    if (value === null && this.rules.nonnull) throw mismatch(this.name, null, 'it must not be null');
    const inner = value === this.#absent ? 0 : call.slots(1);
    if (inner !== 0) this.#value.write(inner, value, call);
    setWords(slot, inner);
  }

  read(slot: Slot, call: Call): unknown {
    const inner = wordAt(slot);
    return inner === 0 ? this.#absent : this.#value.read(inner, call);
  }
}

export class NullCodec extends Codec {
  readonly name = 'std::nullptr_t';

  rank(value: unknown): number {
    return value === null ? -0.5 : NO_MATCH;
  }

  write(_: Slot, value: unknown): void {
    if (value !== null) throw mismatch('null', value);
  }

  read(): null {
    return null;
  }
}
