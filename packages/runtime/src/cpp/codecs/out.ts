// Parameters through which C++ gets, and may write, values that are converted.
import { SLOT_SIZE } from '../../abi/gateway.js';
import { mismatch } from '../../base/errors.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { asPointer } from '../../types/locate.js';
import type { Call } from '../calls/call.js';
import { Codec, NO_MATCH, writeElement } from './codec.js';

/** A pointer or a reference through which C++ writes a value. The second word says whether it has one already. */
export class OutCodec extends Codec {
  readonly name: string;
  readonly #value: Codec;
  readonly #isNullable: boolean;
  /** What a callback was given, so that what it leaves alone is not written back. */
  readonly #given = new WeakMap<object, unknown>();

  constructor(name: string, value: Codec, isNullable: boolean) {
    super();
    this.name = name;
    this.#value = value;
    this.#isNullable = isNullable;
  }

  rank(value: unknown): number {
    if (value === null) return this.#isNullable ? 0 : NO_MATCH;
    if (!Array.isArray(value) || value.length !== 1) return NO_MATCH;
    return value[0] == null ? 0.5 : 0.5 + this.#value.rank(value[0]) / 4;
  }

  write(slot: Slot, value: unknown, call: Call): void {
    if (value === null && this.#isNullable) {
      setWords(slot, 0);
      return;
    }
    if (!Array.isArray(value) || value.length !== 1 || asPointer(value) || Object.isFrozen(value)) {
      throw mismatch(`an array of one element for ${this.name}`, value, 'C++ writes its answer there');
    }
    const inner = call.slots(1);
    if (value[0] != null) writeElement(this.#value, inner, value[0], 0, call);
    setWords(slot, inner, value[0] == null ? 0 : 1);
    call.frame.afterReturn(() => {
      value[0] = this.#value.read(inner, call);
    });
  }

  read(slot: Slot, call: Call): unknown {
    const inner = wordAt(slot);
    if (inner === 0) return null;
    const out = [this.#value.read(inner, call)];
    if (typeof out[0] === 'string') this.#given.set(out, out[0]);
    return out;
  }

  override reply(slot: Slot, value: unknown, call: Call): void {
    const out = value as unknown[] | null;
    // Bytes that are not UTF-8 would not survive the way back.
    if (out === null || (this.#given.has(out) && this.#given.get(out) === out[0])) return;
    const inner = wordAt(slot);
    this.#value.write(inner, out[0], call);
    setWords(slot, inner, 1);
  }
}

/**
 * `T p[N]`, which takes all of its elements or only the first. C++ gets default values for the rest. Each element has
 * a slot as that of an out-parameter.
 */
export class ArrayParameterCodec extends Codec {
  readonly name: string;
  readonly #element: Codec;
  readonly #length: number;
  readonly #isNullable: boolean;
  readonly #isWritten: boolean;

  constructor(name: string, element: Codec, length: number, isNullable: boolean, isWritten: boolean) {
    super();
    this.name = name;
    this.#element = element;
    this.#length = length;
    this.#isNullable = isNullable;
    this.#isWritten = isWritten;
  }

  rank(value: unknown): number {
    if (value === null) return this.#isNullable ? 0 : NO_MATCH;
    const elements = this.#elementsOf(value);
    if (!elements) return NO_MATCH;
    if (elements !== value) return this.#element.rank(value) + 0.5;
    return 0.5 + (elements[0] == null ? 0 : this.#element.rank(elements[0]) / 4);
  }

  write(slot: Slot, value: unknown, call: Call): void {
    if (value === null && this.#isNullable) return;
    const elements = this.#elementsOf(value);
    if (!elements) throw mismatch(`an array of ${this.#length} for ${this.name}`, value);
    const first = call.slots(2 * this.#length);
    const innerOf = (index: number): Slot => first + (this.#length + index) * SLOT_SIZE;
    for (const [index, element] of elements.entries()) {
      const isGiven = !this.#isWritten || element != null;
      if (isGiven) writeElement(this.#element, innerOf(index), element, index, call);
      setWords(first + index * SLOT_SIZE, innerOf(index), isGiven ? 1 : 0);
    }
    setWords(slot, first);
    const { length } = elements;
    const readBack = (): void => {
      for (let index = 0; index < length; index++) elements[index] = this.#element.read(innerOf(index), call);
    };
    if (this.#isWritten) call.frame.afterReturn(readBack);
  }

  read(): never {
    throw new TypeError(`${this.name} is only ever an argument`);
  }

  #elementsOf(value: unknown): unknown[] | undefined {
    if (value === null) return undefined;
    if (!this.#isWritten && this.#element.rank(value) !== NO_MATCH) return [value];
    if (!Array.isArray(value) || (this.#isWritten && Object.isFrozen(value))) return undefined;
    return value.length === this.#length || (this.#isWritten && value.length === 1) ? value : undefined;
  }
}
