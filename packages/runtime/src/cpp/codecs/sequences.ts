// The containers of the standard library. Each is copied on its way.
import { compile } from '@ffipkg/storable/internal';
import { SLOT_SIZE } from '../../abi/gateway.js';
import { OFFSET, REGION } from '../../abi/keys.js';
import { mismatch } from '../../base/errors.js';
import type { FastPath } from '../../calls/fast-path/source.js';
import { addressAt, type Place, type Region } from '../../memory/region.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { placeInC } from '../../memory/windows.js';
import { isPlainObject, locate } from '../../types/locate.js';
import type { Type } from '../../types/type.js';
import type { Call } from '../calls/call.js';
import type { ScalarCodec } from './c.js';
import { Codec, NO_MATCH, writeElement } from './codec.js';

const isTypedArray = (value: unknown): value is Int32Array => ArrayBuffer.isView(value) && 'length' in value;

/** The worst of the first few, since choosing an overload must not cost as much as the call. */
export function rankElements(codec: Codec, values: Iterable<unknown>): number {
  let worst = 0;
  let seen = 0;
  for (const value of values) {
    worst = Math.max(worst, codec.rank(value));
    if (++seen === 64) break;
  }
  return worst;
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
