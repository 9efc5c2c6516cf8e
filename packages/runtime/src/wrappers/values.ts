// What `/api` makes of a pointer and its length, and of what comes out of a call.
import type { Contiguous } from '@ffipkg/storable';
import { OFFSET, REGION, TARGET } from '../abi/keys.js';
import { alloc } from '../api/pointers.js';
import { arrayAt, copyBytes, text } from '../api/views.js';
import { mismatch } from '../base/errors.js';
import { disposeValue, ownPointer } from '../lifetimes/kept.js';
import { type Destroy, ownedRegionOf } from '../lifetimes/ownership.js';
import { type CharacterSize, countCharacters } from '../memory/text.js';
import { asPointer, isPlainObject, typedArrayNameOf } from '../types/locate.js';
import type { TypedPlace } from '../types/ptr.js';
import type { Type } from '../types/type.js';
import { typeOf } from '../types/type-of.js';

type Count = number | bigint;

/** A new record for C to fill. `free` releases what C puts in it. */
export function record(type: unknown, free?: Destroy): unknown {
  const instance: unknown = alloc(type as never);
  if (free) ownPointer(instance as TypedPlace<Type>, free, undefined);
  return instance;
}

/** Room for an array that C fills. */
export const filled = (length: number, zero: unknown): unknown[] => Array(length).fill(zero);

/** A boolean as C's integer. Anything else is left for the call to refuse. */
export const integer = (value: unknown): unknown => (typeof value === 'boolean' ? Number(value) : value);

/** How many elements of `size` bytes an argument has. One that is wrong gives 0, so that the call says what it wants. */
export function lengthOf(value: unknown, size = 1): number {
  // V8 reads `length` in place, and `byteLength` by a call.
  if (size === 1 && value instanceof Uint8Array) return value.length;
  if (typeof value === 'string') return countCharacters(value, size as CharacterSize);
  if (ArrayBuffer.isView(value)) return Math.floor(value.byteLength / size);
  return typeof value === 'object' && value !== null ? lengthOfObject(value, size) : 0;
}

function lengthOfObject(value: object, size: number): number {
  if (Array.isArray(value)) return value.length;
  const pointer = asPointer(value);
  if (pointer?.[REGION].kind === 'open') {
    const cure =
      "the length of C's memory is unknown, so pass bytes(pointer, count) or arrayAt(pointer, count)";
    throw mismatch('a string, an array or a buffer', value, cure);
  }
  if (pointer) return Math.floor((pointer[REGION].end - pointer[OFFSET]) / size);
  if ('@memory' in value) {
    const { element, length } = (value as Contiguous<unknown>)['@memory']();
    return Math.floor((length * typeOf(element, 'an array element').size) / size);
  }
  return isPlainObject(value) ? 1 : Math.floor(((value as ArrayBuffer).byteLength ?? 0) / size);
}

/** Frees C's memory once it has been read, where the call made it the caller's. */
function copied<T>(pointer: unknown, isOwned: boolean, copy: (from: never) => T): T | null {
  if (pointer === null) return null;
  try {
    return copy(pointer as never);
  } finally {
    if (isOwned && ownedRegionOf(pointer as TypedPlace)) disposeValue(pointer as object);
  }
}

/** A copy of `count` characters, or of those up to the NUL. */
export function string(pointer: unknown, count?: Count, isOwned = false): string | null {
  return copied(pointer, isOwned, (from) => text(from, count) as string);
}

/** A copy of `count` numbers. Behind a `void *` they are bytes. */
export function typedArray(pointer: unknown, count: Count, isOwned = false): ArrayBufferView | null {
  return copied(pointer, isOwned, (from: TypedPlace<Type>) => {
    const target = from[TARGET];
    const bytes = copyBytes(from as never, Number(count) * (target.size || 1));
    return new globalThis[(typedArrayNameOf(target) ?? 'Uint8Array') as 'Int32Array'](
      bytes.buffer as ArrayBuffer,
    );
  });
}

/** `count` records or pointers, as an array over C's memory. */
export function array(pointer: unknown, count: Count): unknown {
  return pointer === null ? null : arrayAt(pointer as never, count);
}

/** What the types promise is not null. */
export function present<T>(value: T | null, callee: string, parameter: string): T {
  if (value !== null) return value;
  throw new Error(
    `${callee}() succeeded and left null in '${parameter}'; if it may, give that "nonnull": false`,
  );
}
