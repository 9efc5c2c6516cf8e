// `std::variant`: the address of a slot for its value, and the index of the alternative.
import { mismatch } from '../../base/errors.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import type { Type } from '../../types/type.js';
import type { Call } from '../calls/call.js';
import { CONSTRUCTED, Codec, NO_MATCH, rankArgument, unstated } from './codec.js';

export class VariantCodec extends Codec {
  readonly name: string;
  readonly #alternatives: readonly Codec[];

  constructor(name: string, alternatives: readonly Codec[]) {
    super();
    this.name = name;
    this.#alternatives = alternatives;
  }

  override get takesUndefined(): boolean {
    return this.#alternatives.some(({ takesUndefined }) => takesUndefined);
  }

  override get takesStated(): boolean {
    return true;
  }

  rank(value: unknown): number {
    return CONSTRUCTED + Math.min(...this.#ranks(value));
  }

  override rankStated(type: Type, declared: unknown): number {
    return CONSTRUCTED + Math.min(...this.#alternatives.map((each) => each.rankStated(type, declared)));
  }

  /** The first of equals wins. */
  write(slot: Slot, value: unknown, call: Call): void {
    const ranks = this.#ranks(value);
    const best = Math.min(...ranks);
    if (best === NO_MATCH) throw mismatch(this.name, value);
    const index = ranks.indexOf(best);
    const chosen = this.#alternatives[index] as Codec;
    const inner = call.slots(1);
    chosen.write(inner, unstated(chosen, value), call);
    setWords(slot, inner, index);
  }

  read(slot: Slot, call: Call): unknown {
    return this.#alternatives[wordAt(slot, 1)]?.read(wordAt(slot), call);
  }

  #ranks(value: unknown): number[] {
    return this.#alternatives.map((each) => rankArgument(each, value));
  }
}

export class MonostateCodec extends Codec {
  readonly name = 'std::monostate';

  override get takesUndefined(): boolean {
    return true;
  }

  rank(value: unknown): number {
    return value === undefined ? CONSTRUCTED : NO_MATCH;
  }

  write(_: Slot, value: unknown): void {
    if (value !== undefined) throw mismatch('undefined', value);
  }

  read(): void {}
}
