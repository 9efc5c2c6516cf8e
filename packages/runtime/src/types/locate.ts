// Finds the memory that a JavaScript value stands for, where C wants a pointer.

import type { Contiguous } from '@ffipkg/storable';
import { BINDING, OFFSET, REGION, TARGET } from '../abi/keys.js';
import { at, mismatch } from '../base/errors.js';
import { type BufferSource, isBufferSource, placeInView, placeOfBuffer } from '../memory/buffers.js';
import { allocateFor } from '../memory/heap.js';
import { type Place, placeAt, Region } from '../memory/region.js';
import { copyText } from '../memory/text.js';
import { isInitializer } from './initializer.js';
import type { TypedPlace } from './ptr.js';
import { idOfLane } from './scalar.js';
import type { Type } from './type.js';
import { typeOf } from './type-of.js';

/** What a pointer is wanted for. */
export interface Wanted {
  readonly name: string;
  readonly target: Type;
  readonly writable: boolean;
}

/** For a pointer type. Its name is asked for only in an error, since spelling a function type resolves all of it. */
export class WantedPointer implements Wanted {
  readonly target: Type;
  readonly writable: boolean;
  readonly #pointer: { readonly name: string };

  constructor(pointer: { readonly name: string; readonly pointee: Type; readonly writable: boolean }) {
    this.target = pointer.pointee;
    this.writable = pointer.writable;
    this.#pointer = pointer;
  }

  get name(): string {
    return this.#pointer.name;
  }
}

/** A function type turns JavaScript functions into addresses. */
interface FunctionTarget extends Type {
  locateFunction(value: unknown): Place;
}

const LANES: Readonly<Record<string, string | undefined>> = {
  Uint8Array: 'byte',
  Int8Array: 'byte',
  Uint8ClampedArray: 'byte',
  Int16Array: 'int16',
  Uint16Array: 'uint16',
  Int32Array: 'int32',
  Uint32Array: 'uint32',
  BigInt64Array: 'int64',
  BigUint64Array: 'uint64',
  Float32Array: 'float32',
  Float64Array: 'float64',
};

/** The class of typed array that passes for a pointer to this type. */
export function typedArrayNameOf(target: Type): string | undefined {
  const lane = target.lane && idOfLane(target.lane);
  return Object.keys(LANES).find((name) => LANES[name] === lane);
}

/** The value itself if it is a pointer, or the address of a package's function. */
export function asPointer(value: unknown): TypedPlace<Type> | undefined {
  if (typeof value === 'object') return value && TARGET in value ? (value as TypedPlace<Type>) : undefined;
  if (typeof value !== 'function') return undefined;
  if (TARGET in value) return value as unknown as TypedPlace<Type>;
  return (value as { [BINDING]?: { pointer(): TypedPlace<Type> } })[BINDING]?.pointer();
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === 'object' &&
    value !== null &&
    !(REGION in value) &&
    !(Symbol.iterator in value) &&
    Object.prototype.toString.call(value) === '[object Object]'
  );
}

/**
 * What an object has for a record's fields: its enumerable properties, which may be no fields at all, and then the
 * fields that it has as getters, methods or hidden properties. What every object inherits does not count.
 */
export function givenFields(object: Record<string, unknown>, fields: Iterable<string>): Map<string, unknown> {
  const given = new Map<string, unknown>();
  for (const name in object) given.set(name, object[name]);
  for (const name of fields) {
    const holder = given.has(name) || !(name in object) ? undefined : holderOf(object, name);
    if (!holder) continue;
    const value = object[name];
    const isMethod =
      holder !== object && typeof Object.getOwnPropertyDescriptor(holder, name)?.value === 'function';
    // `Object.prototype` may be another realm's.
    const isInherited =
      holder !== object && name in Object.prototype && Object.getPrototypeOf(holder) === null;
    if (isInherited || (isMethod && name === 'constructor')) continue;
    given.set(name, isMethod && !asPointer(value) ? (value as () => unknown).bind(object) : value);
  }
  return given;
}

/** The object or the prototype that defines a property. For a proxy that only claims it, the object. */
function holderOf(object: object, name: string): object {
  for (let step = object; step !== null; step = Object.getPrototypeOf(step))
    if (Object.hasOwn(step, name)) return step;
  return object;
}

/** `stringsPass` where a string may stand in, although C could write to the copy. */
export function locate(wanted: Wanted, value: unknown, stringsPass: boolean): Place | null {
  if (value === null) return null;
  const { target } = wanted;
  if (target.kind === 'void' && ArrayBuffer.isView(value)) return placeOfBuffer(value);
  const pointer = asPointer(value);
  if (pointer) return checkPointer(wanted, pointer, value);
  if (target.kind === 'function') return (target as FunctionTarget).locateFunction(value);
  if (typeof value === 'string' && stringsPass && (target.characterSize || target.kind === 'void')) {
    return startOf(copyText(value, target.characterSize ?? 1));
  }
  if (typeof value === 'object') {
    if (isInitializer(value) && target.kind === 'record' && target.complete && !wanted.writable) {
      return copyValue(target, value);
    }
    if (Array.isArray(value)) {
      if (target.complete) return copyElements(wanted, value);
    } else if (isBufferSource(value)) return locateBuffer(wanted, value);
    else if ('@memory' in value) return locateContiguous(wanted, value as Contiguous<unknown>);
    else if (target.kind === 'record' && target.complete && !wanted.writable && isPlainObject(value)) {
      return copyValue(target, value);
    }
  }
  throw mismatch(wanted.name, value, cureFor(wanted, value));
}

function startOf(region: Region): Place {
  return placeAt(region, region.start);
}

export function copyValue(type: Type, value: unknown): Place {
  const region = allocateFor(type);
  type.initialize(region, region.start, value);
  return startOf(region);
}

function copyElements({ target }: Wanted, values: readonly unknown[]): Place {
  const region = allocateFor(target, values.length);
  for (let index = 0; index < values.length; index++) {
    try {
      target.initialize(region, region.start + index * target.size, values[index]);
    } catch (error) {
      throw at(`element ${index}`, error);
    }
  }
  return startOf(region);
}

/** `alloc(uuid_t)` passes where C would pass a variable of that array type: as a pointer to its first element. */
function isArrayOf(element: Type, given: Type): boolean {
  const {
    kind,
    dimensions,
    element: inner,
  } = given as Type & { readonly dimensions: number[]; readonly element: Type };
  return kind === 'array' && dimensions.length === 1 && element.matches(inner);
}

/** A released runtime's types do not say. */
export function beginsWith(given: Type, target: Type): boolean {
  for (const member of given.firstMembers ?? []) if (member === target || target.matches(member)) return true;
  return false;
}

function checkPointer(wanted: Wanted, pointer: TypedPlace<Type>, value: unknown): Place {
  const { target } = wanted;
  const given = pointer[TARGET];
  if (given !== target && !target.matches(given) && !isArrayOf(target, given) && !beginsWith(given, target)) {
    throw mismatch(wanted.name, value, cureForPointer(target, given));
  }
  if (target.kind === 'record' && pointer[REGION].kind === 'collected') requireAlignment(target, pointer);
  return pointer;
}

export function requireAlignment(target: Type, place: Place): void {
  const excess = Number(place[REGION].addressOf(place[OFFSET])) % target.alignment;
  if (excess !== 0) {
    throw new RangeError(
      `this memory is misaligned: a ${target.name} must lie at a multiple of ${target.alignment} bytes, ` +
        `and this lies ${excess} past one; copy it into memory from alloc()`,
    );
  }
}

function locateBuffer(wanted: Wanted, buffer: BufferSource): Place {
  const { target } = wanted;
  const lane = LANES[(buffer as Uint8Array)[Symbol.toStringTag]];
  if (target.kind !== 'void' && (lane === undefined || lane !== (target.lane && idOfLane(target.lane)))) {
    const name = typedArrayNameOf(target);
    throw mismatch(wanted.name, buffer, name ? `use ${name}` : `cast(buffer, ${target.name}) gives one`);
  }
  return placeOfBuffer(buffer);
}

function holdsSameElements(target: Type, element: Type): boolean {
  if (target.matches(element)) return true;
  // A layout written by hand has no tag, so its size is all that there is to compare.
  if (target.kind === 'record') return element.id === 'storable' && element.size === target.size;
  return (
    target.lane !== undefined &&
    element.lane !== undefined &&
    idOfLane(target.lane) === idOfLane(element.lane)
  );
}

function locateContiguous(wanted: Wanted, array: Contiguous<unknown>): Place {
  const { element, view, offset, length, writable } = array['@memory']();
  const type = typeOf(element, 'an array element');
  if (!holdsSameElements(wanted.target, type)) {
    throw new TypeError(`expected ${wanted.name}, but got an array of ${type.name}`);
  }
  if (wanted.writable && !writable) {
    throw mismatch(wanted.name, array, 'C may write to it, so pass a mutable array');
  }
  const first = placeInView(view, offset);
  const region = first[REGION];
  const start = first[OFFSET];
  if (region.kind !== 'collected') return first;
  if (length > 0) requireAlignment(wanted.target, first);
  return region.canBeDisposed
    ? first
    : startOf(
        new Region(region.view, region.kind, start, start + length * type.size, region.whole ?? region),
      );
}

function cureForPointer(target: Type, given: Type): string | undefined {
  if (given.id === target.id && target.kind === 'record') {
    return `their sizes differ (${target.size} and ${given.size} bytes), so they come from different headers`;
  }
  if (given.id === `${target.id}*`) return 'this points to one, so pass its .value';
  if (target.id === `${given.id}*`)
    return 'for an out-parameter, pass an array such as [null] and read its first element';
  if (given.kind === 'void') return 'cast(pointer, T) gives a pointer of the right type';
  return undefined;
}

function cureFor({ target }: Wanted, value: unknown): string | undefined {
  if (value === 0 || value === 0n || value === undefined) return 'for a null pointer, use null';
  if (typeof value === 'number' || typeof value === 'bigint') {
    return target.complete
      ? 'for a pointer to a value, pass an array that holds it; for an address, use pointerAt(address, T)'
      : 'for an address, use pointerAt(address, T)';
  }
  if (typeof value === 'string' && (target.characterSize || target.kind === 'void')) {
    return 'C may write to it, so pass a buffer, or keep(string) for a copy that lasts';
  }
  if (Array.isArray(value))
    return 'the type of its elements is unknown, so use a typed array or alloc(T, count)';
  if (typeof value === 'function') return 'keep(Type, fn) gives a function an address';
  if (target.kind === 'record' && target.complete && isPlainObject(value)) {
    return `C may write to it, so pass ${target.name}.alloc({ … })`;
  }
  return undefined;
}
