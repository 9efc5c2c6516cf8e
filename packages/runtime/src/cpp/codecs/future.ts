// `std::future` and `std::shared_future`: a promise.
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { void_ } from '../../types/primitives.js';
import type { Call } from '../calls/call.js';
import { Overload } from '../calls/overload.js';
import { Life } from '../objects/regions.js';
import { VoidCodec } from './c.js';
import { CONSTRUCTED, Codec } from './codec.js';
import { FunctionCodec } from './function.js';
import { NARROW_TEXT } from './text.js';

type Settle = ((...value: unknown[]) => void) & Disposable;

const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';

export class FutureCodec extends Codec {
  readonly name: string;
  readonly #value: Codec;
  readonly #isVoid: boolean;
  /** C++ gives this function the two that settle its future. */
  readonly #subscription: FunctionCodec;

  constructor(name: string, value: Codec) {
    super();
    const nothing = new VoidCodec();
    this.name = name;
    this.#value = value;
    this.#isVoid = value instanceof VoidCodec;
    this.#subscription = new FunctionCodec(name, nothing, [
      new FunctionCodec(name, nothing, this.#isVoid ? [] : [value]),
      new FunctionCodec(name, nothing, [NARROW_TEXT]),
    ]);
  }

  rank(value: unknown): number {
    const isAny = isThenable(value) || (this.#isVoid && value === undefined);
    return CONSTRUCTED + (isAny ? 0 : CONSTRUCTED + this.#value.rank(value));
  }

  /** Any other value than a promise gives a future that is ready. */
  write(slot: Slot, value: unknown, call: Call): void {
    const promise = isThenable(value) ? Promise.resolve(value) : undefined;
    // On another thread, C++ subscribes too late for Node to count a rejection as handled.
    promise?.catch(() => {});
    const subscribe = (resolve: Settle, reject: Settle): void => {
      const fulfil = (given: unknown): void => (this.#isVoid ? resolve() : resolve(given));
      const end = (): void => {
        for (const each of [resolve, reject]) each[Symbol.dispose]();
      };
      if (promise) {
        const fail = (error: unknown): void => reject(String(Object(error).message ?? error));
        promise.then(fulfil).catch(fail).finally(end);
        return;
      }
      try {
        fulfil(value);
      } finally {
        end();
      }
    };
    this.#subscription.write(slot, subscribe, call);
  }

  /** The slot has the gateway's future, and the unit that waits for it. */
  read(slot: Slot, call: Call): Promise<unknown> {
    const future = wordAt(slot);
    const life = new Life(call.gateway.freeing(future));
    // The work may still be using `this` and the arguments.
    call.anchor(life, void_, true);
    const waiter = new Overload(
      { gateway: call.gateway, name: this.name },
      [0, this.#value],
      wordAt(slot, 1),
    );
    const options = { isRaw: call.isRaw, begin: (self: Slot) => setWords(self, future) };
    return waiter.invokeOffThread(undefined, [], options).finally(() => life.end());
  }
}
