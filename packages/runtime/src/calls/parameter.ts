import { OFFSET, REGION, TARGET } from '../abi/keys.js';
import { normalizeInteger } from '../backend/functions.js';
import { mismatch } from '../base/errors.js';
import type { OwnedRegion } from '../lifetimes/ownership.js';
import type { Address } from '../memory/address.js';
import { addressAt, type Place } from '../memory/region.js';
import { roomAt } from '../memory/windows.js';
import { asPointer, copyValue, isPlainObject, locate, type Wanted } from '../types/locate.js';
import type { PointerType } from '../types/pointer.js';
import type { TypedPlace } from '../types/ptr.js';
import type { RecordType } from '../types/record.js';
import type { ScalarType } from '../types/scalar.js';
import type { Type } from '../types/type.js';
import type { Frame } from './frame.js';
import { elementsToPass, readBackLater } from './out-arrays.js';

/** What a header's attributes and the recipe add to a parameter or a result. */
export interface Rules {
  readonly nonnull?: boolean;
  /** The `N` of `T p[N]`. */
  readonly minLength?: number;
  /** The name of the parameter that holds this pointer's length. */
  readonly length?: string;
  /** C holds on to it after the call. */
  readonly kept?: boolean;
  /** The only values that this integer may have. */
  readonly members?: readonly (number | bigint)[];
  /** The result, or what C stores through this parameter, is owned and freed by this. */
  readonly free?: (pointer: never) => unknown;
  /** The name of the parameter that must outlive the owned object. */
  readonly parent?: string;
  /** The result is text. */
  readonly string?: boolean;
}

/** `va_list` builds its value from a list of arguments. */
interface VaListLike extends Type {
  toNative(value: unknown, frame: Frame): Address;
  fromNative(address: Address, frame: Frame): unknown;
}

/** The argument being converted, for the functions that are found inside it. */
export const converting: { frame: Frame | undefined; parameter: Parameter | undefined } = {
  frame: undefined,
  parameter: undefined,
};

/** Carries values across one parameter of a function, or across its result. */
export class Parameter {
  readonly name: string;
  readonly type: Type;
  readonly rules: Rules;
  /** Of a pointer. */
  readonly wanted: Wanted | undefined;
  /** The last function passed whose address can never change, and that address. */
  lastFunction: unknown = null;
  lastAddress: Address = 0;

  constructor(name: string, type: Type, rules: Rules = {}) {
    this.name = name;
    this.type = type;
    this.rules = rules;
    const { pointee, writable } = type as PointerType;
    this.wanted =
      type.kind === 'pointer'
        ? {
            get name() {
              return type.name;
            },
            target: pointee,
            writable,
          }
        : undefined;
  }

  /** What koffi passes: a checked scalar, or an address. */
  toNative(value: unknown, frame: Frame): unknown {
    if (this.type.kind === 'vaList') return (this.type as VaListLike).toNative(value, frame);
    if (this.wanted) return this.addressOf(this.placeOf(value, frame));
    if (typeof value === 'object' && value !== null)
      throw mismatch(this.type.name, value, cureForObject(value));
    const checked = (this.type as ScalarType).checked(value) as number | bigint;
    const { members } = this.rules;
    if (members && !members.includes(checked)) {
      throw new RangeError(`${checked} is none of the values that it takes: ${members.join(', ')}`);
    }
    return checked;
  }

  addressOf(place: Place | null): Address {
    return place ? addressAt(place) : 0;
  }

  /** A copy of a value that is passed by value, for the gateway to read. */
  toMemory(value: unknown, frame: Frame): Place {
    const record = this.type as RecordType;
    const isMember = record.transparent && !record.isInstance(value);
    const place = this.#convert(frame, () =>
      copyValue(this.type, isMember ? asMember(record, value) : value),
    );
    frame.borrow(place[REGION]);
    return place;
  }

  /** `callee` identifies the function called, in case it is the argument's destructor. */
  placeOf(value: unknown, frame: Frame, callee?: object): Place | null {
    const wanted = this.wanted as Wanted;
    if (value === null) {
      if (this.rules.nonnull) throw mismatch(wanted.name, null, 'it must not be null');
      return null;
    }
    if (this.rules.free && !Array.isArray(value)) {
      throw mismatch('an array such as [null], to receive an owned object', value);
    }
    const isOutArray = wanted.writable && wanted.target.complete && Array.isArray(value);
    const passed = isOutArray ? elementsToPass(value, wanted.target) : value;
    const place = this.#convert(frame, () => locate(wanted, passed, !wanted.writable)) as Place;
    const region = place[REGION];
    const address = addressAt(place);
    const { minLength } = this.rules;
    // A string ends at its NUL, whatever length the header suggests.
    if (minLength !== undefined && typeof value !== 'string') requireLength(place, wanted.target, minLength);
    if (this.rules.kept && region.mortal && !region.kept) {
      throw new TypeError(
        'C holds on to this after the call; pass keep(value), and dispose that when C is done',
      );
    }
    if (callee !== undefined && region.destroyer === callee)
      destroyedByHand(region as OwnedRegion, place, frame);
    frame.borrow(region);
    if (wanted.target.kind === 'function') {
      frame.hasCallbacks ||= asPointer(value)?.[REGION].canBeDisposed ?? true;
      this.#remember(value, address);
    } else if (wanted.writable) this.#readBack(value, place, frame);
    return place;
  }

  /** The value of what koffi gave for a callback's parameter. */
  fromNative(raw: unknown, frame: Frame): unknown {
    const { type } = this;
    if (type.kind === 'vaList') return (type as VaListLike).fromNative(raw as Address, frame);
    // koffi reads every 64-bit argument of a callback as signed.
    if (type.native === 'uint64') return normalizeInteger(BigInt.asUintN(64, BigInt(raw as Address)));
    const value = type.size === 8 && type.native !== 'double' ? normalizeInteger(raw as Address) : raw;
    return type.kind === 'pointer' ? (type as PointerType).fromAddress(value as Address, undefined) : value;
  }

  #convert<T>(frame: Frame, convert: () => T): T {
    const { frame: outerFrame, parameter: outerParameter } = converting;
    converting.frame = frame;
    converting.parameter = this;
    try {
      return convert();
    } finally {
      converting.frame = outerFrame;
      converting.parameter = outerParameter;
    }
  }

  #remember(value: unknown, address: Address): void {
    const region = asPointer(value)?.[REGION];
    if (region === undefined || region.canBeDisposed) return;
    this.lastFunction = value;
    this.lastAddress = address;
  }

  #readBack(value: unknown, place: Place, frame: Frame): void {
    const { target } = this.wanted as Wanted;
    const region = place[REGION];
    const start = place[OFFSET];
    if (Array.isArray(value)) {
      readBackLater(value, target, place, frame);
      return;
    }
    // Through `void *`, the argument's own type says where its pointers are.
    const type = (value as Partial<TypedPlace<Type>>)[TARGET] ?? target;
    if (region.kind === 'collected' && type.pointerSlots.length > 0) {
      frame.afterReturn(() => frame.link(region, start, type, Math.floor(roomAt(place) / type.size)));
    }
  }
}

/** For an object where C takes a scalar. */
function cureForObject(value: object): string | undefined {
  if (value instanceof Promise) return 'C cannot wait for one';
  return asPointer(value)?.[TARGET].kind === 'scalar'
    ? 'this points to a value, so pass its .value'
    : undefined;
}

export function requireLength(place: Place, target: Type, length: number): void {
  const available = Math.floor(roomAt(place) / (target.size || 1));
  if (available < length) {
    throw new RangeError(
      `C uses ${length} ${target.size > 1 ? 'elements' : 'bytes'} here, and this has ${available}`,
    );
  }
}

/** Calling an owned object's destructor yourself counts as its one destruction. */
function destroyedByHand(region: OwnedRegion, place: Place, frame: Frame): void {
  if (place[OFFSET] !== region.ownership.offset) return;
  frame.beforeCall(() => {
    region.busy--;
    try {
      region.beginDestruction();
    } finally {
      region.busy++;
    }
    region.bar();
  });
}

/** A transparent union takes the value of any of its members. */
function asMember(union: RecordType, value: unknown): unknown {
  if (isPlainObject(value) && Object.keys(value).every((key) => union.fields.has(key))) return value;
  for (const { name, type } of union.fields.values()) {
    try {
      copyValue(type, value);
      return { [name]: value };
    } catch {
      // The next member may take it.
    }
  }
  throw mismatch([...union.fields.values()].map(({ type }) => type.name).join(' or '), value);
}
