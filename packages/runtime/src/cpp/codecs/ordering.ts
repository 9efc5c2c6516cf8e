// What `<=>` gives. The slot has its position among these.
import { mismatch } from '../../base/errors.js';
import type { FastPath } from '../../calls/fast-path/source.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { CONSTRUCTED, Codec, NO_MATCH } from './codec.js';

const ORDERS = [-1, 0, 1, Number.NaN];

export class OrderingCodec extends Codec {
  readonly name: string;
  readonly #isPartial: boolean;

  constructor(name: string, isPartial: boolean) {
    super();
    this.name = name;
    this.#isPartial = isPartial;
  }

  override get mayPoint(): boolean {
    return false;
  }

  rank(value: unknown): number {
    return typeof value === 'number' ? CONSTRUCTED : NO_MATCH;
  }

  /** Only the sign counts, as for `sort`. */
  write(slot: Slot, value: unknown): void {
    if (typeof value !== 'number' || (Number.isNaN(value) && !this.#isPartial))
      throw mismatch(`-1, 0 or 1 for ${this.name}`, value);
    setWords(slot, Number.isNaN(value) ? 3 : Math.sign(value) + 1);
  }

  override fastResult(source: FastPath, slot: string): string {
    return `${source.constant(ORDERS)}[view.getUint8(${slot})]`;
  }

  read(slot: Slot): unknown {
    return ORDERS[wordAt(slot)];
  }
}
