import { DEBUG } from '../backend/helper/debug.js';
import { addressOfBuffer } from '../backend/memory.js';
import { guardedValues } from './guarded.js';
import { type Contents, Region } from './region.js';
import { MemoryView } from './views.js';

// An ArrayBuffer costs twenty times what carving from one does. A slab is never reused, so its
// memory is zero, and it is freed when the last thing carved from it is collected.
const SLAB_SIZE = 8192;
const LARGEST_CARVED = 1024;
const SLAB_ALIGNMENT = 64;

interface Slab {
  view: MemoryView | undefined;
  used: number;
}

const slab: Slab = { view: undefined, used: SLAB_SIZE + 1 };

function newBuffer(size: number): ArrayBuffer {
  try {
    return new ArrayBuffer(size);
  } catch {
    throw new RangeError(`${size} bytes cannot be allocated at once; check the count`);
  }
}

function alignedView(size: number, alignment: number): MemoryView {
  const buffer = newBuffer(size + alignment);
  const address = addressOfBuffer(buffer);
  const padding = (alignment - (address % alignment)) % alignment;
  return new MemoryView(address + padding, buffer, padding, size);
}

/** Zeroed, garbage-collected memory at a fixed address. */
export function allocate(size: number, alignment: number): Region {
  const start = (slab.used + alignment - 1) & -alignment;
  if (start + size > SLAB_SIZE || size > LARGEST_CARVED || alignment > SLAB_ALIGNMENT) {
    return allocateAnew(size, alignment);
  }
  // The spare byte keeps an address just past this region apart from the start of the next.
  slab.used = start + size + 1;
  return new Region(slab.view as MemoryView, 'collected', start, start + size);
}

/** Room for `count` values. Where that is none, C's usual one value still harms no neighbour. */
export function allocateFor(
  type: Contents & { readonly alignment: number; readonly name: string },
  count = 1,
): Region {
  const region =
    (DEBUG && guardedValues(type, Math.max(count, 1))) ||
    allocate(type.size * Math.max(count, 1), type.alignment);
  if (count === 0) region.end = region.start;
  if (type.pointerSlots.length > 0) region.contents = type;
  return region;
}

function allocateAnew(size: number, alignment: number): Region {
  if (size > LARGEST_CARVED || alignment > SLAB_ALIGNMENT) {
    return new Region(alignedView(size, Math.max(alignment, 16)), 'collected', 0, size);
  }
  slab.view = alignedView(SLAB_SIZE, SLAB_ALIGNMENT);
  slab.used = 0;
  return allocate(size, alignment);
}

function refuseTransfer(): never {
  throw new TypeError(
    'C may be using this buffer, so it cannot be transferred; transfer a copy, from slice()',
  );
}

/**
 * Keeps a buffer's memory where it is for good. Transferring the buffer would hand the memory to an
 * owner that we do not hold, while C still has its address.
 */
export function pin(buffer: ArrayBufferLike): void {
  if ((buffer as { resizable?: boolean }).resizable) {
    throw new TypeError('a resizable ArrayBuffer could shrink while C uses it; use one of fixed length');
  }
  // Before Node 24, the mark below does not stop these.
  if ('transfer' in buffer && !Object.hasOwn(buffer, 'transfer')) {
    for (const method of ['transfer', 'transferToFixedLength'])
      Reflect.defineProperty(buffer, method, { value: refuseTransfer, configurable: true });
  }
  try {
    process.getBuiltinModule('node:worker_threads').markAsUntransferable(buffer);
  } catch {
    // Not every host has this guard.
  }
}
