// For the rule `consumed`: the function takes an owned argument over, so nothing here may destroy it again.
import { OFFSET, REGION } from '../abi/keys.js';
import { type OwnedRegion, ownedRegionOf } from '../lifetimes/ownership.js';
import { asPointer } from '../types/locate.js';
import type { Callee } from './callee.js';
import type { Frame } from './frame.js';

export const consumes = ({ signature }: Callee): boolean =>
  signature.parameters.some(({ rules }) => rules.consumed);

/** The call is the object's end: its children go first, and no later use passes. */
export function destroyedBy(frame: Frame, region: OwnedRegion): void {
  frame.beforeCall(() => {
    if (region.ownership.ended) return;
    region.busy--;
    try {
      region.beginDestruction();
    } finally {
      region.busy++;
    }
    region.bar();
  });
}

/** With no other object among the arguments to hold it, the object is gone. Else it lives on in the first of those. */
export function handOver({ signature }: Callee, args: readonly unknown[], frame: Frame): void {
  const pointers = signature.parameters.flatMap(({ rules }, index) => {
    const pointer = typeof args[index] === 'object' ? asPointer(args[index]) : undefined;
    return pointer ? { pointer, isConsumed: rules.consumed } : [];
  });
  const holder = pointers.find(({ isConsumed }) => !isConsumed)?.pointer[REGION];
  for (const { pointer, isConsumed } of pointers) {
    const region = isConsumed ? ownedRegionOf(pointer) : undefined;
    if (!region || region.ownership.offset !== pointer[OFFSET]) continue;
    if (!holder) destroyedBy(frame, region);
    else
      frame.beforeCall(() => {
        if (region.ownership.ended) return;
        region.disown();
        region.anchor = holder.anchor;
      });
  }
}
