// A view that a function returns. The slot has the gateway's copy of it, and the unit that takes one step through that.
import { REGION } from '../../abi/keys.js';
import { type Slot, wordAt } from '../../memory/slots.js';
import { longlong, void_ } from '../../types/primitives.js';
import type { TypedPlace } from '../../types/ptr.js';
import type { Call } from '../calls/call.js';
import { Overload } from '../calls/overload.js';
import { iterate } from '../declare/iteration.js';
import { Life, manage, rootOf } from '../objects/regions.js';
import { ScalarCodec } from './c.js';
import { Codec, NO_MATCH } from './codec.js';

export class RangeCodec extends Codec {
  readonly name: string;
  readonly #element: Codec;
  #step: Overload | undefined;

  constructor(name: string, element: Codec) {
    super();
    this.name = name;
    this.#element = element;
  }

  rank(): number {
    return NO_MATCH;
  }

  write(): never {
    throw new TypeError(`${this.name} is only ever a result`);
  }

  read(slot: Slot, call: Call): Iterable<unknown> {
    const { gateway, self } = call;
    const life = new Life(gateway.freeing(wordAt(slot)));
    call.anchor(life, void_, true);
    const view = manage(
      void_.atAddress(wordAt(slot), true) as TypedPlace,
      life,
      self && rootOf(self[REGION]),
    );
    const parameters = { iterators: new ScalarCodec(longlong) };
    this.#step ??= new Overload(
      { gateway, name: this.name },
      [0, this.#element, parameters],
      wordAt(slot, 1),
    );
    return { [Symbol.iterator]: iterate.bind(undefined, this.#step, view) };
  }
}
