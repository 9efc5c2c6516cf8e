// `std::expected`: the address of a slot for its value or its error, and whether it is the error.
import { isNativeError } from 'node:util/types';
import { CppException } from '../../base/cpp-exception.js';
import { at } from '../../base/errors.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import type { Call } from '../calls/call.js';
import { CONSTRUCTED, Codec, NO_MATCH } from './codec.js';

/** What an error says of itself: as text, as an `error_code` does, or as an exception does. */
function messageOf(error: unknown, typeName: string): string {
  if (typeof error === 'string') return error;
  const { message, what } = Object(error) as Record<string, unknown>;
  const said = typeof what === 'function' ? what.call(error) : message;
  if (typeof said === 'string') return said;
  return `C++ gave an error of type ${typeName}${typeof error === 'object' ? '' : `: ${error}`}`;
}

const causeOf = (error: Error): unknown => ('cause' in error ? error.cause : error.message);

export class ExpectedCodec extends Codec {
  readonly name: string;
  readonly #value: Codec;
  readonly #error: Codec;
  readonly #errorName: string;
  readonly #throws: boolean;

  constructor(name: string, value: Codec, error: Codec, errorName: string, throws: boolean) {
    super();
    this.name = name;
    this.#value = value;
    this.#error = error;
    this.#errorName = errorName;
    this.#throws = throws;
  }

  override get takesUndefined(): boolean {
    return this.#value.takesUndefined;
  }

  rank(value: unknown): number {
    return CONSTRUCTED + (isNativeError(value) ? this.#error.rank(causeOf(value)) : this.#value.rank(value));
  }

  /** A mistake of the program's, such as a `TypeError`, has no `cause`, and must not pass for an answer. */
  override takesThrown(thrown: unknown): boolean {
    return isNativeError(thrown) && 'cause' in thrown && this.rank(thrown) !== NO_MATCH;
  }

  write(slot: Slot, value: unknown, call: Call): void {
    const inner = call.slots(1);
    setWords(slot, inner, isNativeError(value) ? 1 : 0);
    if (!isNativeError(value)) return void this.#value.write(inner, value, call);
    try {
      this.#error.write(inner, causeOf(value), call);
    } catch (error) {
      throw at("the error's cause", error);
    }
  }

  read(slot: Slot, call: Call): unknown {
    if (wordAt(slot, 1) === 0) return this.#value.read(wordAt(slot), call);
    const cause = this.#error.read(wordAt(slot), call);
    const error = new CppException(messageOf(cause, this.#errorName), this.#errorName, { cause });
    if (this.#throws) throw error;
    return error;
  }
}
