import { OFFSET, REGION } from '../abi/keys.js';
import type { Address } from './address.js';
import { readOnlyTwin, viewOfC } from './external.js';
import { type Place, placeAt, Region } from './region.js';
import { unmappedView } from './views.js';

// A view of C's memory costs a microsecond to make, so views are shared: each is a window on an
// aligned stretch of the address space, whose pages need not be mapped until they are touched.
const STRIDE = 2 ** 20;
/** Windows overlap by this much, so that anything up to this size lies whole in one. */
const OVERLAP = 2 ** 16;
/** No system maps the first page, nor anything this high. */
const LOWEST = 4096;
const HIGHEST = 2 ** 52;
/** As far as a small integer goes: a larger `end` would have V8 box that field in every region. */
const UNBOUNDED = 2 ** 30 - 1;
const RECENT_SLOTS = 512;
// V8 counts a view of C's memory as memory in use, and begins a collection for every 64 MiB of new ones. So only
// the first windows are that small. A program that reads more gets wide ones, at one collection each at most.
const MOST_NARROW = 48;
const WIDE_STRIDE = 2 ** 29;
const MOST_WIDE = 4096;
/** How many wide windows are opened ahead on either side, and the largest heap for which that is done. */
const READ_AHEAD = 8;
const SMALL_HEAP = 2 ** 26;

/** By the number of their stretch, doubled, and one more if they are read-only. */
const narrow = new Map<number, Region>();
/** By the number of their stretch: the writable window, and the read-only one over the same buffer. */
const wide = new Map<number, readonly [Region, Region]>();
/** A cache in front of those maps, small enough to be inlined where pointers are made. */
const recentKeys = /* @__PURE__ */ new Float64Array(RECENT_SLOTS).fill(Number.NaN);
const recent = /* @__PURE__ */ new Array<Region | undefined>(RECENT_SLOTS).fill(undefined);

function openRegion(origin: number, size: number, writable: boolean): Region {
  return new Region(viewOfC(origin, size, writable), 'open', 0, size);
}

function openWindow(stretch: number, stride: number, writable: boolean): Region {
  return openRegion(Math.max(stretch * stride, LOWEST), stride + OVERLAP, writable);
}

function openWide(stretch: number): readonly [Region, Region] {
  const window = openWindow(stretch, WIDE_STRIDE, true);
  const pair = [window, new Region(readOnlyTwin(window.view), 'open', 0, window.end)] as const;
  wide.set(stretch, pair);
  return pair;
}

/**
 * Three in a row are part of something large, such as a mapped file. A collection takes longer as the heap grows,
 * so while that is small, it is a good time for the ones that the neighbours will cost.
 */
function readAhead(stretch: number): void {
  const isInRow = [-2, -1, 0].some((first) => [0, 1, 2].every((step) => wide.has(stretch + first + step)));
  if (!isInRow || process.memoryUsage().heapUsed > SMALL_HEAP) return;
  for (let next = Math.max(stretch - READ_AHEAD, 0); next <= stretch + READ_AHEAD; next++)
    if (!wide.has(next)) openWide(next);
}

function windowAt(address: number, key: number, writable: boolean): Region {
  const stretch = Math.floor(address / WIDE_STRIDE);
  const known = wide.get(stretch)?.[writable ? 0 : 1] ?? narrow.get(key);
  if (known) return known;
  if (narrow.size < MOST_NARROW) {
    const window = openWindow(Math.floor(address / STRIDE), STRIDE, writable);
    narrow.set(key, window);
    return window;
  }
  if (wide.size >= MOST_WIDE) wide.clear();
  const pair = openWide(stretch);
  readAhead(stretch);
  return pair[writable ? 0 : 1];
}

/** Whether a region of C's memory has the extent of a window, as opposed to one made for a single large value. */
export function isWindow({ view, end }: Region): boolean {
  return (end === STRIDE + OVERLAP || end === WIDE_STRIDE + OVERLAP) && view.origin % STRIDE === 0;
}

function keyOf(address: number, writable: boolean): number {
  return Math.floor(address / STRIDE) * 2 + (writable ? 0 : 1);
}

/** A region of C's memory in which `size` bytes from `address` can be reached, at `offsetIn` it. */
export function regionAt(address: Address, size: number, writable: boolean): Region {
  if (typeof address === 'number' && size <= OVERLAP) {
    const key = keyOf(address, writable);
    const slot = key & (RECENT_SLOTS - 1);
    if (recentKeys[slot] === key) return recent[slot] as Region;
  }
  return findRegion(address, size, writable);
}

/** Whether a value of this size lies whole in a window. */
export const isWindowed = (size: number): boolean => size <= OVERLAP;

/** The first step of `regionAt`, as source for compiled code that has `WINDOW_CACHE`: the region, or undefined. */
export function recentWindowSource(address: string, writable: boolean): string {
  const key = `Math.floor(${address} / ${STRIDE}) * 2 + ${writable ? 0 : 1}`;
  return `(recentKeys[(${key}) & ${RECENT_SLOTS - 1}] === ${key} ? recent[(${key}) & ${RECENT_SLOTS - 1}] : undefined)`;
}

export const WINDOW_CACHE: Readonly<Record<string, unknown>> = { recentKeys, recent };

function findRegion(address: Address, size: number, writable: boolean): Region {
  if (typeof address !== 'number' || address < LOWEST || address >= HIGHEST) {
    return new Region(unmappedView(address), 'open', 0, UNBOUNDED);
  }
  if (size > OVERLAP) return openRegion(address, size, writable);
  const key = keyOf(address, writable);
  const window = windowAt(address, key, writable);
  // The first stretch also has the addresses that are only sentinels.
  if (address >= STRIDE) {
    recentKeys[key & (RECENT_SLOTS - 1)] = key;
    recent[key & (RECENT_SLOTS - 1)] = window;
  }
  return window;
}

export function offsetIn(region: Region, address: Address): number {
  // Through `| 0`, V8 stores the offset as a small integer rather than as a boxed double.
  return typeof address === 'number' ? (address - region.view.origin) | 0 : 0;
}

export function placeInC(address: Address, size: number, writable: boolean): Place {
  const region = regionAt(address, size, writable);
  return placeAt(region, offsetIn(region, address));
}

/** `memory`, in a region that keeps alive what `source` does, and that ends when that is disposed. */
export function tiedTo(source: Region, memory: Region): Region {
  const { anchor, owner = source } = source;
  return owner.partOver?.(memory, anchor) ?? (anchor ? memory.anchoredTo(anchor) : memory);
}

/** The same position, in a region that reaches `size` bytes from it. Throws where that is out of bounds. */
export function reach(region: Region, offset: number, size: number): Place {
  const address = region.addressOf(offset);
  if (offset >= region.start && (offset + size <= region.end || region.extendTo(offset + size))) {
    return placeAt(region, offset);
  }
  if (region.kind === 'open') {
    const place = placeInC(address, size, isWritable(region));
    return placeAt(tiedTo(region, place[REGION]), place[OFFSET]);
  }
  const from = offset - region.start;
  throw new RangeError(
    `bytes ${from} to ${from + size} are out of bounds: this memory has ${region.end - region.start} bytes`,
  );
}

export function isWritable(region: Region): boolean {
  return region.view.readOnly !== true;
}

/** The bytes that are left behind a place, where that is known. */
export function roomAt(place: Place): number {
  const region = place[REGION];
  return region.kind === 'open' ? Number.POSITIVE_INFINITY : region.end - place[OFFSET];
}
