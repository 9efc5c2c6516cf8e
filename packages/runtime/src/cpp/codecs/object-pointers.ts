import { mismatch } from '../../base/errors.js';
import { POINTER_SIZE } from '../../base/platform.js';
import { elementsToPass } from '../../calls/out-arrays.js';
import { readAddress, writeAddress } from '../../memory/address.js';
import { allocate } from '../../memory/heap.js';
import { type Place, placeAt } from '../../memory/region.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { pointerTo } from '../../types/derived.js';
import { void_ } from '../../types/primitives.js';
import type { Type } from '../../types/type.js';
import type { Call } from '../calls/call.js';
import { Codec, NO_MATCH } from './codec.js';
import type { ReferenceCodec } from './objects.js';
import type { UniqueCodec } from './smart-pointers.js';

/** `T **` or `T *&`: an array of objects, which C++ may write to. */
export class PointersCodec extends Codec {
  readonly #element: ReferenceCodec | UniqueCodec;
  readonly #isNullable: boolean;
  readonly #isWritten: boolean;
  override readonly pointee: Type = pointerTo(void_, true);

  constructor(element: ReferenceCodec | UniqueCodec, isNullable: boolean, isWritten: boolean) {
    super(element.rules);
    this.#element = element;
    this.#isNullable = isNullable;
    this.#isWritten = isWritten;
  }

  get name(): string {
    return `${this.#element.name}${this.#isNullable ? '*' : '&'}`;
  }

  rank(value: unknown): number {
    if (value === null) return this.#isNullable ? 0 : NO_MATCH;
    return Array.isArray(value) ? 2 + this.#element.rank(value[0] ?? null) / 4 : NO_MATCH;
  }

  write(slot: Slot, value: unknown, call: Call): Place | null {
    if (value === null && this.#isNullable) return null;
    if (!Array.isArray(value) || (value.length === 0 && this.#isWritten)) {
      throw mismatch(`an array such as [null] for ${this.name}`, value);
    }
    const objects = this.rules.free ? elementsToPass(value, this.pointee) : value;
    const before = objects.map((object) => this.#element.addressOf(object, call));
    const memory = allocate(before.length * POINTER_SIZE, POINTER_SIZE);
    const position = (index: number): number => memory.start + index * POINTER_SIZE;
    for (const [index, address] of before.entries()) writeAddress(memory.view, position(index), address);
    call.frame.borrow(memory);
    setWords(slot, memory.addressOf(memory.start));
    const readBack = (): void => {
      for (const [index, old] of before.entries()) {
        const address = readAddress(memory.view, position(index)) as number;
        if (address !== old) value[index] = this.#element.at(address, call);
      }
    };
    if (this.#isWritten) call.frame.afterReturn(readBack);
    return placeAt(memory, memory.start);
  }

  /** A callback sees the first pointer only, since nothing says how many there are. */
  read(slot: Slot, call: Call): unknown {
    const address = wordAt(slot);
    return address === 0 ? null : [this.#element.at(this.#isWritten ? 0 : wordAt(address), call)];
  }

  override reply(slot: Slot, value: unknown, call: Call): void {
    const object = (value as unknown[] | null)?.[0];
    if (!this.#isWritten || object == null) return;
    const inner = call.slots(1);
    this.#element.write(inner, object, call);
    setWords(slot, wordAt(slot), wordAt(inner));
  }
}
