// Gives JavaScript's buffers an address, and hands out typed arrays over a region.
import { isAnyArrayBuffer } from 'node:util/types';
import { OFFSET, REGION } from '../abi/keys.js';
import { shared } from '../abi/shared.js';
import { addressOfBuffer } from '../backend/memory.js';
import { sideTable } from '../base/side-table.js';
import { externalBuffer, notShareableError } from './external.js';
import { allocate, pin } from './heap.js';
import { anyLateHolders, isHolder } from './keep-alive/contents.js';
import { type Place, placeAt, Region } from './region.js';
import { MemoryView } from './views.js';

export type BufferSource = ArrayBufferView | ArrayBufferLike;

/** For each buffer and view that has had an address, where its first byte lies. A released runtime makes it a WeakMap. */
const known = shared('buffers', sideTable<Place>);

/** Until one has been handed out, no call need look for a typed array that lies in an owned object or among pointers. */
const ownedViews = shared('ownedViews', () => ({ exist: false }));

/** Room for C's usual one value, should it write through a pointer to an empty array after all. */
const EMPTY_PADDING = 64;

export function isBufferSource(value: unknown): value is BufferSource {
  return ArrayBuffer.isView(value) || isAnyArrayBuffer(value);
}

function placeOfWhole(buffer: ArrayBufferLike): Place {
  let place = known.get(buffer);
  if (place === undefined) {
    const view = new MemoryView(addressOfBuffer(new Uint8Array(buffer, 0, 1)), buffer);
    place = placeAt(new Region(view, 'collected', 0, buffer.byteLength), 0);
    known.set(buffer, place);
  }
  return place;
}

function placeOfEmpty(buffer: ArrayBufferLike): Place {
  try {
    new Uint8Array(buffer, 0, 0);
  } catch {
    throw new TypeError('this buffer is detached: it was transferred, or the memory behind it was disposed');
  }
  // An empty buffer has no address of its own, yet is no null pointer.
  const padded = allocate(EMPTY_PADDING, 16);
  return placeAt(new Region(padded.view, 'collected', padded.start, padded.start), padded.start);
}

/** A DataView throws when its buffer is detached, where the others say 0. */
function sizeOf(source: BufferSource): number {
  if (source instanceof Uint8Array) return source.length;
  return source instanceof DataView && source.buffer.byteLength === 0 ? 0 : source.byteLength;
}

function firstPlaceOf(source: BufferSource): Place {
  if (!ArrayBuffer.isView(source)) return placeOfWhole(source);
  const whole = placeOfWhole(source.buffer);
  const place = placeAt(whole[REGION], whole[OFFSET] + source.byteOffset);
  // Asking a view for its buffer costs more than all the rest.
  if (!(known instanceof WeakMap)) known.set(source, place);
  return place;
}

/** Where a buffer's bytes lie, in a region that has its bounds. */
export function placeOfBuffer(source: BufferSource): Place {
  const size = sizeOf(source);
  if (size === 0) return placeOfEmpty(ArrayBuffer.isView(source) ? source.buffer : source);
  const { [REGION]: region, [OFFSET]: start } = known.get(source) ?? firstPlaceOf(source);
  region.addressOf(start);
  if (region.canBeDisposed) return placeAt(region, start);
  const kind = region.kind === 'open' ? 'static' : region.kind;
  const part = new Region(region.view, kind, start, start + size, region.whole ?? region);
  part.anchor = region.anchor;
  return placeAt(part, start);
}

/** Or else an owned object could be destroyed during the call, or twice, and C could move pointers unseen. */
const mustBeSeen = (region: Region): boolean => region.canBeDisposed || isHolder(region.whole ?? region);

/** Whether a view must pass with its region, and not as a bare address. */
export function needsRegion(view: ArrayBufferView): boolean {
  if (!ownedViews.exist && !anyLateHolders()) return false;
  const place = known.get(view) ?? known.get(view.buffer);
  return place !== undefined && mustBeSeen(place[REGION]);
}

/** Where byte `offset` of a DataView lies: one of ours, or any other. */
export function placeInView(view: DataView, offset: number): Place {
  const region = (view as MemoryView)[REGION] as Region | undefined;
  if (region) return placeAt(region, offset);
  const first = placeOfBuffer(view);
  pinRegion(first[REGION]);
  return placeAt(first[REGION], first[OFFSET] + offset);
}

/** Call this before C gets an address that it may use while JavaScript runs. */
export function pinRegion(region: Region): void {
  if (region.kind === 'collected' && region.whole && !region.whole.pinned) {
    pin(region.whole.view.buffer);
    region.whole.pinned = true;
  }
}

/** A typed array over exactly these bytes, which keeps them alive. */
export function shareBytes(region: Region, offset: number, size: number): Uint8Array {
  const { view } = region;
  const address = region.addressOf(offset);
  if (size === 0) return new Uint8Array(0);
  view.getUint8(offset);
  ownedViews.exist ||= mustBeSeen(region);
  if (region.kind === 'collected') {
    pin(view.buffer);
    const bytes = new Uint8Array(view.buffer, view.byteOffset + offset, size);
    known.set(bytes, placeAt(region, offset));
    return bytes;
  }
  // Not a part of the window: whoever copies a typed array's whole buffer would read unmapped pages.
  const buffer = externalBuffer(address as number, size);
  if (!buffer) throw notShareableError();
  known.set(buffer, placeAt(region, offset));
  (region.owner ?? region).onShared(buffer);
  return new Uint8Array(buffer);
}
