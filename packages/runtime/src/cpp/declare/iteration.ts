import { REGION } from '../../abi/keys.js';
import { disposeValue } from '../../lifetimes/kept.js';
import { wordAt } from '../../memory/slots.js';
import { void_ } from '../../types/primitives.js';
import type { TypedPlace } from '../../types/ptr.js';
import type { OverloadSet } from '../calls/overload-set.js';
import { Life, manage } from '../objects/regions.js';

/**
 * Walks from `begin()` to `end()`. Each step is a method that takes the gateway's pair of iterators, or 0 at
 * first. Its result has the slot of the element, or 0 at the end, and that pair.
 */
export function* iterate(steps: OverloadSet, object: TypedPlace): Generator<unknown, void> {
  const step = steps.choose(object, [0]);
  let iterators = 0;
  let holder: TypedPlace | undefined;
  try {
    for (let isDone = false; !isDone; ) {
      const element = step.invoke(object, [iterators], {
        read(slot, call) {
          iterators = wordAt(slot, 1);
          holder ??= held(step.gateway.freeing(iterators), iterators, object);
          isDone = wordAt(slot) === 0;
          return isDone ? undefined : step.result.read(wordAt(slot), call);
        },
      });
      if (!isDone) yield element;
    }
  } finally {
    if (holder) disposeValue(holder);
  }
}

/** Managed, since a generator that is dropped half way never runs its `finally`. */
function held(free: () => void, address: number, container: TypedPlace): TypedPlace {
  const life = new Life(free);
  life.anchors = [container[REGION]];
  return manage(void_.atAddress(address, true) as TypedPlace, life);
}
