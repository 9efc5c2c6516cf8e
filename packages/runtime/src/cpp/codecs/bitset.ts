// `std::bitset`: its binary digits, as text.
import { mismatch } from '../../base/errors.js';
import type { Slot } from '../../memory/slots.js';
import type { Call } from '../calls/call.js';
import { CONSTRUCTED, Codec, NO_MATCH } from './codec.js';
import { NARROW_TEXT } from './text.js';

const isInteger = (value: unknown): value is number | bigint =>
  typeof value === 'bigint' || Number.isSafeInteger(value);

export class BitsetCodec extends Codec {
  readonly name: string;
  readonly #width: number;

  constructor(name: string, width: number) {
    super();
    this.name = name;
    this.#width = width;
  }

  /** Among overloads the widest comes first, since it holds whatever the others do. */
  rank(value: unknown): number {
    return isInteger(value) ? CONSTRUCTED + 1 / (this.#width + 1) : NO_MATCH;
  }

  write(slot: Slot, value: unknown, call: Call): void {
    if (!isInteger(value)) throw mismatch(`a bigint for ${this.name}`, value);
    const bits = BigInt(value);
    if (BigInt.asUintN(this.#width, bits) !== bits) throw new RangeError(`${this.name} cannot hold ${value}`);
    NARROW_TEXT.write(slot, bits.toString(2), call);
  }

  read(slot: Slot): bigint {
    return BigInt(`0b0${NARROW_TEXT.read(slot)}`);
  }
}
