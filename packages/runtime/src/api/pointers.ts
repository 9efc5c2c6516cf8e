import type { Storable } from '@ffipkg/storable';
import { OFFSET, REGION, TARGET } from '../abi/keys.js';
import { at, mismatch, requireCount } from '../base/errors.js';
import { normalizeAddress, unsignedAddress } from '../memory/address.js';
import { pinRegion } from '../memory/buffers.js';
import { allocateFor } from '../memory/heap.js';
import { addressAt, type Place } from '../memory/region.js';
import { isWritable, placeInC, reach, tiedTo } from '../memory/windows.js';
import { isBitfield } from '../types/fields.js';
import { asPointer, locate, requireAlignment } from '../types/locate.js';
import type { PointerType } from '../types/pointer.js';
import { void_ } from '../types/primitives.js';
import type { TypedPlace } from '../types/ptr.js';
import type {
  AnyMemory,
  CFunction,
  ConstPtr,
  CType,
  FieldPointer,
  Pointee,
  Pointer,
  PointerTo,
  Ptr,
} from '../types/public.js';
import type { RecordType } from '../types/record.js';
import { incompleteError, type Type } from '../types/type.js';
import { typeOf } from '../types/type-of.js';
import type { Const, CppClass, CppObject } from './cpp-types.js';

const ANY_MEMORY = {
  name: 'a pointer, an instance, a buffer or an array of the core packages',
  target: void_,
  writable: false,
};

/** Where anything that passes for `void *` lies. `caller` is for the error. */
export function placeOf(value: unknown, caller: string): Place {
  try {
    const place = asPointer(value) ?? locate(ANY_MEMORY, value, false);
    if (place === null) throw mismatch(ANY_MEMORY.name, null);
    return place;
  } catch (error) {
    throw at(caller, error);
  }
}

/** A pointer to `count` values of `type`: zeroed, garbage-collected and at a fixed address. Its bounds are checked. */
export function alloc<T extends Storable<unknown, never>>(type: T, count = 1): PointerTo<T> {
  const element = typeOf(type, 'alloc()');
  requireCount(count, 'alloc()');
  if (!element.complete) throw at('alloc()', incompleteError(element));
  if (count === 0 && element.kind === 'record')
    throw new RangeError(`alloc(): an instance needs room for one ${element.name}`);
  const region = allocateFor(element, count);
  return element.at(region, region.start) as PointerTo<T>;
}

/** The address, unsigned. It does not keep the memory alive. */
export function addressOf(pointer: AnyMemory | CFunction | null): bigint {
  return pointer === null ? 0n : unsignedAddress(addressAt(placeOf(pointer, 'addressOf()')));
}

/** A `T *` for an address. Nothing is known of the memory there, so nothing is checked. */
export function pointerAt<T extends Pointee>(address: bigint | number, type: T): PointerTo<T> | null {
  if (typeof address !== 'bigint' && !Number.isSafeInteger(address))
    throw at('pointerAt()', mismatch('an address', address));
  const wide = BigInt(address);
  if (BigInt.asUintN(64, wide) !== wide && BigInt.asIntN(64, wide) !== wide) {
    throw new RangeError(`pointerAt(): ${address} is too large for an address`);
  }
  return typeOf(type, 'pointerAt()').atAddress(normalizeAddress(address), true) as PointerTo<T> | null;
}

/** The address of a field: C's `&record->field`. It keeps the record alive. */
export function pointerTo<R extends Pointer | CppObject, Name extends keyof R & string>(
  record: R,
  field: Name,
): FieldPointer<R[Name]>;
export function pointerTo(record: unknown, name: string): unknown {
  try {
    const place = typeof record === 'object' ? asPointer(record) : undefined;
    const owner = place?.[TARGET];
    if (place && owner?.behaviour?.pointerTo) return owner.behaviour.pointerTo(place, name);
    if (!place || owner?.kind !== 'record') throw mismatch('an instance of a record', record);
    const { type, offset } = (owner as RecordType).field(name);
    addressAt(place);
    if (isBitfield(type)) throw new TypeError(`${owner.name}.${name} is a bitfield, which has no address`);
    const position = place[OFFSET] + offset;
    return type.size === 0 && type.kind === 'custom'
      ? type.load(place[REGION], position)
      : type.at(place[REGION], position);
  } catch (error) {
    throw at('pointerTo()', error);
  }
}

/** C++'s `dynamic_cast`: null if the object is not of that class. A const object stays const. */
export function cast<I>(
  object: { readonly '@const': object } | Ptr<void> | null,
  type: CppClass<I>,
): I | null;
export function cast<I>(object: CppObject | null, type: CppClass<I>): Const<I> | null;
/** A function pointer as another function pointer type. */
export function cast<F>(pointer: CFunction, type: CType<F | null, never, 'function*'>): F;
/** The same memory as a `T *`. The result keeps it alive, and has its bounds. */
export function cast<T extends Pointee>(pointer: AnyMemory | CFunction, type: T): PointerTo<T>;
export function cast<F>(pointer: CFunction | null, type: CType<F | null, never, 'function*'>): F | null;
export function cast<T extends Pointee>(pointer: AnyMemory | null, type: T): PointerTo<T> | null;
export function cast(pointer: unknown, type: unknown): unknown {
  return (type as Type | undefined)?.['@recast']?.(pointer) ?? castWithChecks(pointer, type);
}

function castWithChecks(pointer: unknown, named: unknown): unknown {
  const type = typeOf(named, 'cast()');
  if (pointer === null) return null;
  const from = placeOf(pointer, 'cast()');
  const { pointee } = type as PointerType;
  const target = typeof pointer === 'function' && pointee?.kind === 'function' ? pointee : type;
  try {
    const object = target.behaviour?.cast(from as TypedPlace<Type>);
    if (object !== undefined) return object;
    if (target.kind === 'function' && from[REGION].kind === 'collected')
      throw mismatch('the address of a function', pointer);
    if (!(TARGET in from)) {
      pinRegion(from[REGION]);
      requireAlignment(target, from);
    }
    const place = reach(from[REGION], from[OFFSET], target.kind === 'record' ? target.size : 0);
    return target.at(place[REGION], place[OFFSET]);
  } catch (error) {
    throw at(`cast() to ${target.pointerName}`, error);
  }
}

/** The same pointer, writable although C declared it const. */
export function constCast<I>(object: { readonly '@mutable': I }): I;
export function constCast<T extends Pointee>(pointer: ConstPtr<T>): Ptr<T>;
export function constCast<P extends Pointer>(pointer: P): P;
export function constCast(pointer: object): unknown {
  const from = asPointer(pointer);
  if (!from) throw at('constCast()', mismatch('a pointer', pointer));
  if (isWritable(from[REGION])) return pointer;
  if (from[TARGET].behaviour) return from[TARGET].behaviour.constCast(from);
  const place = placeInC(addressAt(from), from[TARGET].size, true);
  return from[TARGET].at(tiedTo(from[REGION], place[REGION]), place[OFFSET]);
}

/** Whether two pointers have the same address. */
export function same(one: AnyMemory | CFunction | null, other: AnyMemory | CFunction | null): boolean {
  return addressOf(one) === addressOf(other);
}
