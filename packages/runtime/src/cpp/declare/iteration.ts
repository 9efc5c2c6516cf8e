import { Slots } from '../../abi/gateway.js';
import { REGION, TARGET } from '../../abi/keys.js';
import { disposeValue } from '../../lifetimes/kept.js';
import { allocateFor } from '../../memory/heap.js';
import { addressAt } from '../../memory/region.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { isWritable } from '../../memory/windows.js';
import { asPointer } from '../../types/locate.js';
import { void_ } from '../../types/primitives.js';
import type { TypedPlace } from '../../types/ptr.js';
import type { Type } from '../../types/type.js';
import type { Call } from '../calls/call.js';
import type { Overload } from '../calls/overload.js';
import { bytesAt } from '../codecs/c.js';
import { addressOfObject, anchorOf, borrowed, Life, type ManagedRegion, manage } from '../objects/regions.js';

/**
 * Walks from `begin()` to `end()`. Each step is a method that takes the gateway's pair of iterators, or 0 at
 * first. Its result has the slot of the element, or 0 at the end, and that pair. The gateway copies an object that
 * lies within the iterator. One that it cannot copy ends with its step.
 */
export function* iterate(step: Overload, object: TypedPlace): Generator<unknown, void> {
  const begin = step.owner ? {} : { begin: (slot: Slot, call: Call) => writeRange(slot, object, call) };
  let iterators = 0;
  let holder: TypedPlace | undefined;
  let lent: TypedPlace | undefined;
  try {
    for (let isDone = false; !isDone; ) {
      const element = step.invoke(object, [iterators], {
        ...begin,
        read(slot, call) {
          iterators = wordAt(slot, 1);
          holder ??= held(step.gateway.freeing(iterators), iterators, object);
          isDone = wordAt(slot) === 0;
          if (isDone) return undefined;
          const item = step.result.read(wordAt(slot), call);
          const pointer = typeof item === 'object' ? asPointer(item) : undefined;
          const into = pointer ? Number(addressAt(pointer)) - iterators : -1;
          if (!pointer || into < 0 || into >= wordAt(slot - Slots.result + Slots.self, 1)) return item;
          if (pointer[TARGET].kind === 'record') return copyOf(pointer);
          lent = held(() => {}, iterators, object);
          const region = pointer[REGION];
          return borrowed(
            pointer[TARGET],
            iterators + into,
            isWritable(region),
            lent[REGION],
            anchorOf(region),
          );
        },
      });
      if (!isDone) yield element;
      if (lent) end(lent);
      lent = undefined;
    }
  } finally {
    if (lent) end(lent);
    if (holder) disposeValue(holder);
  }
}

function copyOf(record: TypedPlace<Type>): unknown {
  const type = record[TARGET];
  const copy = allocateFor(type);
  copy.view.write(copy.start, bytesAt(Number(addressAt(record)), type.size));
  return type.load(copy, copy.start);
}

function end(lent: TypedPlace): void {
  (lent[REGION] as ManagedRegion).endWith(
    'this item has ended: it lay within the iterator, which has moved on, and it cannot be copied; read it inside the loop',
  );
}

/** For a range that is of no class, and so is not the `this` of its step by itself. */
function writeRange(slot: Slot, range: TypedPlace, call: Call): void {
  const address = addressOfObject(range);
  setWords(slot, address);
  call.self = range;
  call.lend(range, address);
}

/** Managed, since a generator that is dropped half way never runs its `finally`. */
function held(free: () => void, address: number, container: TypedPlace): TypedPlace {
  const life = new Life(free);
  life.anchors = [container[REGION]];
  return manage(void_.atAddress(address, true) as TypedPlace, life);
}
