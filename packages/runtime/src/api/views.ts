import { type Storable, StorableArray } from '@ffipkg/storable';
import { OFFSET, REGION, TARGET } from '../abi/keys.js';
import { at, mismatch, requireCount } from '../base/errors.js';
import { shareBytes } from '../memory/buffers.js';
import { canShare, viewOfC } from '../memory/external.js';
import { type Place, Region } from '../memory/region.js';
import { readCString, readText } from '../memory/text.js';
import { isWritable, reach } from '../memory/windows.js';
import type { LaneOf } from '../types/lanes.js';
import { asPointer } from '../types/locate.js';
import type { TypedPlace } from '../types/ptr.js';
import type {
  AnyMemory,
  IdOf,
  InOf,
  Instance,
  Integer,
  Pointee,
  Pointer,
  Ptr,
  ValueOf,
} from '../types/public.js';
import { incompleteError, type Type } from '../types/type.js';
import { typeOf } from '../types/type-of.js';
import { placeOf } from './pointers.js';

function countOf(count: Integer, caller: string): number {
  const number = typeof count === 'bigint' ? Number(count) : count;
  requireCount(number, caller);
  return number;
}

function span(from: Place, size: number, caller: string): Place {
  try {
    return reach(from[REGION], from[OFFSET], size);
  } catch (error) {
    throw at(caller, error);
  }
}

/** For memory that gets a buffer of its own. An owned object stays in its region, by which its destructor knows it. */
function spanToShare(from: Place, size: number, caller: string): Place {
  const { kind, canBeDisposed } = from[REGION];
  return span(from, kind === 'open' && canBeDisposed && canShare() ? Math.min(size, 1) : size, caller);
}

/** A view of `count` bytes, with no copy. Of C's memory, it is valid only until C frees that. */
export function bytes(pointer: AnyMemory | null, count: Integer): Uint8Array {
  const size = countOf(count, 'bytes()');
  if (pointer === null && size === 0) return new Uint8Array(0);
  const place = spanToShare(placeOf(pointer, 'bytes()'), size, 'bytes()');
  return shareBytes(place[REGION], place[OFFSET], size);
}

/** A copy of `count` bytes, which outlives the memory. */
export function copyBytes(pointer: AnyMemory | null, count: Integer): Uint8Array {
  const size = countOf(count, 'copyBytes()');
  if (pointer === null && size === 0) return new Uint8Array(0);
  const place = span(placeOf(pointer, 'copyBytes()'), size, 'copyBytes()');
  return new Uint8Array(place[REGION].view.read(place[OFFSET], place[OFFSET] + size));
}

/** A decoded copy of `count` characters, or of those up to the first NUL. */
export function text(pointer: AnyMemory, count?: Integer): string;
export function text(pointer: AnyMemory | null, count?: Integer): string | null;
export function text(pointer: AnyMemory | null, count?: Integer): string | null {
  if (pointer === null) return null;
  const from = placeOf(pointer, 'text()');
  const memory = '@memory' in pointer ? pointer['@memory']() : undefined;
  const element = memory ? typeOf(memory.element, 'text()') : (from as Partial<TypedPlace<Type>>)[TARGET];
  if (element && !element.characterSize && element.kind !== 'void' && element.id !== 'byte') {
    const cure =
      element.kind === 'pointer' ? 'this points to a pointer, so pass its .value' : 'cast it to c.char first';
    throw at('text()', mismatch('a pointer to characters', pointer, cure));
  }
  const size = element?.characterSize ?? 1;
  if (count === undefined) return readCString(from, size, memory?.length);
  const length = countOf(count, 'text()');
  if (memory && length > memory.length)
    throw new RangeError(`text(): this array has only ${memory.length} characters`);
  const place = span(from, length * size, 'text()');
  return readText(place[REGION].view, place[OFFSET], length, size);
}

/** The `count` elements from a pointer on, as an array over the same memory. */
export function arrayAt<T extends Pointee>(
  pointer: Ptr<T>,
  count: Integer,
): StorableArray<ValueOf<T>, InOf<T>, LaneOf<IdOf<T>>>;
export function arrayAt<I extends Instance<string>>(first: I, count: Integer): StorableArray<I, Partial<I>>;
export function arrayAt(pointer: Pointer, count: Integer): unknown {
  const from = asPointer(pointer);
  if (!from) throw at('arrayAt()', mismatch('a pointer or an instance', pointer));
  const type = from[TARGET];
  if (!type.complete) throw at('arrayAt()', incompleteError(type));
  const length = countOf(count, 'arrayAt()');
  const size = length * type.size;
  const { [REGION]: region, [OFFSET]: offset } = spanToShare(from, size, 'arrayAt()');
  const over = (view: DataView, start: number): unknown =>
    StorableArray.over(type as Storable<unknown>, view, start, length);
  if (region.kind === 'collected' || size === 0 || !canShare()) return over(region.show(), offset);
  // The array hands out its bytes, so it gets a buffer that is exactly its own, and not a window.
  if (region.canBeDisposed) return over(new DataView(shareBytes(region, offset, size).buffer), 0);
  region.view.getUint8(offset);
  const view = viewOfC(region.addressOf(offset) as number, size, isWritable(region));
  return over(new Region(view, 'static', 0, size).anchoredTo(region.anchor).show(), 0);
}
