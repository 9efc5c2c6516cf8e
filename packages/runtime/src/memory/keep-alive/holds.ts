// What one pointer in collected memory keeps alive.
import { type Address, readAddress } from '../address.js';
import { findAmong, findFrom, type Region } from '../region.js';
import { anchorAmong, anchoredAddress, explains, joinAnchors, movedTo, withoutOwnerOf } from './anchors.js';
import { visitSlots } from './contents.js';
import { enter, gather } from './group.js';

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
  return (mayHaveMoved ? findFrom(region, address) : undefined) ?? anchoredAddress(address, anchor);
}

/** C may have moved an old pointer elsewhere unseen, so a group must keep what that held until it settles. */
const isWatched = (region: Region, root: Region): boolean =>
  root.group !== undefined || region.busy > 0 || Boolean(root.keptParts?.size);

/** Records the hold of a pointer that JavaScript has just written. */
export function setHold(region: Region, offset: number, hold: Region | undefined): void {
  const root = region.whole ?? region;
  if (isWatched(region, root)) setHolds(region, offset, [0], [hold]);
  else region.hold(offset, withoutOwnerOf(root, hold));
}

/** The same for several at once, in these slots from `offset` on. */
export function setHolds(
  region: Region,
  offset: number,
  slots: readonly number[],
  holds: readonly (Region | undefined)[],
): void {
  const root = region.whole ?? region;
  const group = isWatched(region, root) ? gather([root, ...holds]) : undefined;
  // All are retained first, since the old pointers may hold the same things in another order.
  for (const hold of holds) hold?.retain();
  for (let index = 0; index < slots.length; index++)
    region.hold(offset + (slots[index] as number), withoutOwnerOf(root, holds[index]));
  for (const hold of holds) hold?.release();
  if (region.busy === 0) group?.settleIfDue();
}

/**
 * After a call that had no group, since all of its records were flat: makes each of their pointers hold what it now
 * points into. It does what a group of them would, at a fraction of the cost.
 */
export function relink(regions: readonly (Region | null)[]): void {
  if (regions.some((region) => (region?.whole ?? region)?.group)) {
    enter(regions).end();
    return;
  }
  const changes: [root: Region, position: number, hold: Region | undefined][] = [];
  for (const region of regions) {
    const root = region?.whole ?? region;
    if (!root?.contents) continue;
    visitSlots(root, (position) => {
      const address = readAddress(root.view, position);
      const held = root.holds?.get(position);
      if (typeof address !== 'number' || address === 0) {
        if (held) changes.push([root, position, undefined]);
      } else if (!held || !explains(held, address)) {
        const hold = findAmong(regions, address) ?? movedTo(held, address, anchorAmong(regions));
        if (hold !== held) changes.push([root, position, withoutOwnerOf(root, hold)]);
      }
    });
  }
  // All are found and retained before any is let go of, since C may have swapped two.
  for (const [, , hold] of changes) hold?.retain();
  for (const [root, position, hold] of changes) root.hold(position, hold);
  for (const [, , hold] of changes) hold?.release();
}
