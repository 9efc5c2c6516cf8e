// What one pointer in collected memory keeps alive.
import type { Address } from '../address.js';
import type { Region } from '../region.js';
import { anchoredAddress, explains, joinAnchors, withoutOwnerOf } from './anchors.js';
import { gather } from './group.js';

/** What a pointer to `address` in `target` must hold: that region, or else the anchor of C's memory there. */
export function holdFor(target: Region, address: Address): Region | undefined {
  if (typeof address !== 'number') return undefined;
  if (target.kind === 'collected' || target.offsetOf(address) >= 0) return target;
  return anchoredAddress(address, target.anchor ?? (target.mortal ? target : undefined));
}

/** The same for the pointer that lies at `offset`, which C may have changed since its hold was recorded. */
export function holdAt(region: Region, offset: number, address: Address): Region | undefined {
  if (typeof address !== 'number' || address === 0) return undefined;
  if (region.kind !== 'collected') return anchoredAddress(address, region.anchor);
  const held = region.heldAt(offset);
  if (held && explains(held, address)) return held;
  if (region.offsetOf(address) >= 0) return region;
  const root = region.whole ?? region;
  const mayHaveMoved = root.group !== undefined || root.keptParts !== undefined || region.busy > 0;
  const anchor = joinAnchors(joinAnchors(region.anchor, root.group?.anchor), held?.anchor);
  return (mayHaveMoved ? region.find(address) : undefined) ?? anchoredAddress(address, anchor);
}

/** Records the holds of the pointers that JavaScript has just written, in these slots from `offset` on. */
export function setHolds(
  region: Region,
  offset: number,
  slots: readonly number[],
  holds: readonly (Region | undefined)[],
): void {
  const root = region.whole ?? region;
  // C may have moved an old pointer elsewhere unseen, so the group keeps what that held until it settles.
  const group = root.group || root.keptParts?.size || region.busy > 0 ? gather([root, ...holds]) : undefined;
  // All are retained first, since the old pointers may hold the same things in another order.
  for (const hold of holds) hold?.retain();
  for (let index = 0; index < slots.length; index++)
    region.hold(offset + (slots[index] as number), withoutOwnerOf(root, holds[index]));
  for (const hold of holds) hold?.release();
  if (region.busy === 0) group?.settleIfDue();
}
