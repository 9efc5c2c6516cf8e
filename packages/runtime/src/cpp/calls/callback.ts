// A call from C++ into JavaScript: through a `std::function`, or a virtual method that a subclass overrides.

import { SLOT_SIZE, Slots } from '../../abi/gateway.js';
import { at } from '../../base/errors.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import type { Codec } from '../codecs/codec.js';
import type { Gateway } from '../gateway/gateway.js';
import { Call } from './call.js';

export interface CallbackType {
  readonly name: string;
  readonly result: Codec;
  readonly parameters: readonly Codec[];
}

/** What a callback last returned. Holding it keeps the memory that C++ was given. */
export interface Returned {
  readonly value: unknown;
  readonly words: readonly [number, number];
  readonly call: Call;
}

function answerOf(handler: (args: unknown[]) => unknown, args: unknown[], result: Codec): unknown {
  if (!result.takesThrown) return handler(args);
  try {
    return handler(args);
  } catch (thrown) {
    if (result.takesThrown(thrown)) return thrown;
    throw thrown;
  }
}

export function runCallback(
  gateway: Gateway,
  { name, result, parameters }: CallbackType,
  handler: (args: unknown[]) => unknown,
  slots: Slot,
  isRaw: boolean,
  last: Returned | undefined,
): Returned {
  const call = new Call({ gateway, name }, [], isRaw, false);
  call.stack = slots;
  const slotOf = (index: number): Slot => slots + Slots.arguments + index * SLOT_SIZE;
  const resultSlot = slots + Slots.result;
  try {
    const args = parameters.map((parameter, index) => parameter.read(slotOf(index), call));
    const value = answerOf(handler, args, result);
    // C++ may hold on to a name that it was given, and expects it to stay where it is.
    const isSameText = typeof value === 'string' && last?.value === value && parameters.length === 0;
    if (isSameText) {
      setWords(resultSlot, ...last.words);
      return last;
    }
    try {
      result.write(resultSlot, value, call);
      for (const [index, parameter] of parameters.entries())
        parameter.reply?.(slotOf(index), args[index], call);
      call.frame.begin();
    } catch (error) {
      throw at(`the result of ${name}`, error);
    }
    const isText = typeof value === 'string';
    return { value, words: isText ? [wordAt(resultSlot), wordAt(resultSlot, 1)] : [0, 0], call };
  } finally {
    // C++ copies the result only once this has returned.
    call.spareConverted();
    call.frame.end();
  }
}
