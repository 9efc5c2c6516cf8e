// Where the pointers lie in collected memory. Memory that was allocated for a type has them where that type does.
// Any other memory that comes to be used for pointers, such as a buffer that was cast, may have one in any word.
import { shared } from '../../abi/shared.js';
import { POINTER_SIZE } from '../../base/platform.js';
import type { Contents, Region } from '../region.js';

/** So few pointer slots are cheap to look at one by one. */
export const FEW_SLOTS = 16;

const FIRST_SLOT: readonly number[] = [0];

/** It counts the regions that turned out to have pointers only after they were made, and so may already be held. */
const late = shared('lateHolders', () => ({ count: 0 }));

export const anyLateHolders = (): boolean => late.count > 0;

const slotSets = new WeakMap<Contents, ReadonlySet<number>>();

/** A released runtime knows no `contents`, but records its holds in the same way. */
export const isHolder = (root: Region): boolean => root.contents !== undefined || root.holds !== undefined;

function hasSlot(root: Region, contents: Contents, position: number): boolean {
  const { size, pointerSlots, start = root.start, end = root.end } = contents;
  if (position < start || position >= end) return false;
  const slot = (position - start) % size;
  if (pointerSlots.length <= FEW_SLOTS) return pointerSlots.includes(slot);
  if (!slotSets.has(contents)) slotSets.set(contents, new Set(pointerSlots));
  return slotSets.get(contents)?.has(slot) === true;
}

function hasSlots(root: Region, contents: Contents, position: number, { pointerSlots }: Contents): boolean {
  for (const slot of pointerSlots) if (!hasSlot(root, contents, position + slot)) return false;
  return true;
}

/** Notes that C or JavaScript uses the memory at `offset` as a value of `type`. */
export function expose(region: Region, offset: number, type: Contents): void {
  if (region.kind !== 'collected' || type.pointerSlots.length === 0) return;
  const root = region.whole ?? region;
  const known = root.contents;
  const shift = region.view.origin - root.view.origin;
  const position = shift + offset;
  if (Number.isNaN(shift) || (known === type && (position - root.start) % type.size === 0)) return;
  // The end of an array is an address that C may be given, and has no slots.
  if (offset >= region.end) return;
  if (!known || !hasSlots(root, known, position, type)) widen(root, region, position, type);
}

/** From now on, any word of `region`, and of what was known to have pointers, may be one. */
function widen(root: Region, region: Region, position: number, type: Contents): void {
  const known = root.contents;
  const shift = region.view.origin - root.view.origin;
  const isPacked = ({ size, pointerSlots }: Contents, at: number): boolean =>
    [0, size].some((next) =>
      pointerSlots.some((slot) => (root.view.origin + at + next + slot) % POINTER_SIZE !== 0),
    );
  const size =
    isPacked(type, position) || (known && isPacked(known, known.start ?? root.start)) ? 1 : POINTER_SIZE;
  const first = Math.min(shift + region.start, known ? (known.start ?? root.start) : Infinity);
  const end = Math.max(shift + region.end, known ? (known.end ?? root.end) : 0);
  const start = first + ((size - ((root.view.origin + first) % size)) % size);
  if (!known) late.count++;
  root.contents = { size, pointerSlots: FIRST_SLOT, start, end };
}

/** How many positions `visitSlots` visits. */
export function countSlots(root: Region): number {
  if (!root.contents) return root.holds?.size ?? 0;
  const { size, pointerSlots, start = root.start, end = root.end } = root.contents;
  return Math.floor((end - start) / size) * pointerSlots.length;
}

export function visitSlots(root: Region, visit: (position: number) => void): void {
  if (!root.contents) {
    for (const position of [...(root.holds?.keys() ?? [])]) visit(position);
    return;
  }
  const { size, pointerSlots, start = root.start, end = root.end } = root.contents;
  for (let element = start; element + Math.max(size, POINTER_SIZE) <= end; element += size) {
    for (const slot of pointerSlots) visit(element + slot);
  }
}

/** Whether nothing that it points to has pointers in turn. */
export function isShallow(root: Region): boolean {
  return root.holds === undefined || root.shallowAt === late.count || findShallow(root, root.holds);
}

function findShallow(root: Region, holds: ReadonlyMap<number, Region>): boolean {
  for (const held of holds.values()) if (isHolder(held.whole ?? held)) return false;
  // A released runtime's region would not forget this when it gets a new hold.
  if ('shallowAt' in root) root.shallowAt = late.count;
  return true;
}

/** Whether a call that takes this memory needs a keep-alive group. One flat record that C only reads does not. */
export function needsGroup(region: Region, writable: boolean): boolean {
  const root = region.whole ?? region;
  return isHolder(root) && (writable || root.group !== undefined || !isFlat(root));
}

export const isFlat = (root: Region): boolean => countSlots(root) <= FEW_SLOTS && isShallow(root);
