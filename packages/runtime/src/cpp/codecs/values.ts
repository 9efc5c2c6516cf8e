// Tuples, and values that may be missing.

import type { Rules } from '../../abi/descriptors.js';
import { SLOT_SIZE } from '../../abi/gateway.js';
import { mismatch } from '../../base/errors.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import type { Type } from '../../types/type.js';
import type { Call } from '../calls/call.js';
import { Codec, NO_MATCH, writeElement } from './codec.js';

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

  override get takesStated(): boolean {
    return this.#value.takesStated;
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
