import { REGION } from '../../abi/keys.js';
import { mismatch } from '../../base/errors.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { void_ } from '../../types/primitives.js';
import type { TypedPlace } from '../../types/ptr.js';
import type { Call } from '../calls/call.js';
import { type CallbackType, type Returned, runCallback } from '../calls/callback.js';
import { Overload } from '../calls/overload.js';
import type { Gateway } from '../gateway/gateway.js';
import { type Handle, openHandle } from '../gateway/handles.js';
import { Life, type ManagedRegion, manage } from '../objects/regions.js';
import { Codec, NO_MATCH } from './codec.js';

type Handler = (...args: unknown[]) => unknown;

/** `std::function`. C++ counts its copies, so a JavaScript function lives exactly as long as one of them. */
export class FunctionCodec extends Codec implements CallbackType {
  readonly name: string;
  readonly result: Codec;
  readonly parameters: readonly Codec[];

  constructor(name: string, result: Codec, parameters: readonly Codec[]) {
    super();
    this.name = name;
    this.result = result;
    this.parameters = parameters;
  }

  rank(value: unknown): number {
    if (value === null) return 0.5;
    if (typeof value !== 'function') return NO_MATCH;
    return value.length === this.parameters.length ? 0 : 0.5;
  }

  write(slot: Slot, value: unknown, call: Call): void {
    if (this.rank(value) === NO_MATCH) throw mismatch(`a function for ${this.name}`, value);
    setWords(slot, 0);
    if (value === null) return;
    const handle = handleOf(call.gateway, this, value as Handler, call.isRaw);
    call.frame.hasCallbacks = true;
    call.frame.beforeCall(() => setWords(slot, openHandle(handle)));
  }

  /** The slot has the gateway's copy of the function, and the unit that calls one. */
  read(slot: Slot, call: Call): unknown {
    const copy = wordAt(slot);
    if (copy === 0) return null;
    const life = new Life(call.gateway.freeing(copy));
    // A lambda may have captured `this`.
    call.anchor(life, void_, false);
    const parameters = Object.fromEntries(this.parameters.map((codec, index) => [`arg${index + 1}`, codec]));
    const overload = new Overload(
      { gateway: call.gateway, name: this.name },
      [0, this.result, parameters],
      wordAt(slot, 1),
    );
    return callableOf(overload, manage(void_.atAddress(copy, true) as TypedPlace, life), copy);
  }
}

export function handleOf(gateway: Gateway, type: CallbackType, handler: Handler, isRaw: boolean): Handle {
  let last: Returned | undefined;
  return {
    answer(slots) {
      last = runCallback(gateway, type, (args) => handler(...args), slots, isRaw, last);
    },
  };
}

function callableOf(overload: Overload, holder: TypedPlace, copy: number): Handler {
  const callable: Handler = (...args) => {
    holder[REGION].addressOf(0);
    if (Number.isNaN(overload.countOf(args))) {
      throw new TypeError(`${overload.name} takes ${overload.required} arguments, and got ${args.length}`);
    }
    return overload.invoke(undefined, args, { begin: (slot) => setWords(slot, copy) });
  };
  return Object.defineProperties(callable, {
    length: { value: overload.required },
    [Symbol.dispose]: { value: () => (holder[REGION] as ManagedRegion).dispose() },
  });
}
