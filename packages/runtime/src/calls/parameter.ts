import type { Rules } from '../abi/descriptors.js';
import { INTEGER, OFFSET, REGION, TARGET } from '../abi/keys.js';
import type { ParameterAbi } from '../abi/members.js';
import { normalizeInteger } from '../backend/functions.js';
import { mismatch } from '../base/errors.js';
import type { OwnedRegion } from '../lifetimes/ownership.js';
import type { Address } from '../memory/address.js';
import { addressAt, type Place, placeAt, type Region } from '../memory/region.js';
import { copyWholeText } from '../memory/text.js';
import { asPointer, copyValue, isPlainObject, locate, type Wanted, WantedPointer } from '../types/locate.js';
import { exposeAs, type PointerType } from '../types/pointer.js';
import type { RecordType } from '../types/record.js';
import type { ScalarType } from '../types/scalar.js';
import type { Type } from '../types/type.js';
import type { Operand } from './callee.js';
import { destroyedBy } from './consumed.js';
import { Frame } from './frame.js';
import type { Passed } from './invocation.js';
import { elementsToPass, readBackLater } from './out-arrays.js';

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

/** Marshals the values of one parameter of a C type, or of a result. */
export class Parameter implements Operand, ParameterAbi {
  readonly name: string;
  readonly type: Type;
  readonly rules: Rules;
  /** Of a pointer. */
  readonly wanted: Wanted | undefined;
  readonly pointee: Type | undefined;
  /** Only a released runtime's fast path reads these: the last function passed, and its address. */
  readonly lastFunction: unknown = null;
  readonly lastAddress: Address = 0;

  constructor(name: string, type: Type, rules: Rules = {}) {
    this.name = name;
    this.type = type;
    this.rules = rules;
    this.wanted = type.kind === 'pointer' ? new WantedPointer(type as PointerType) : undefined;
    this.pointee = this.wanted?.target;
  }

  /** Checks and converts an argument. `callee` identifies the function called, in case it is the argument's destructor. */
  marshal(value: unknown, frame: Frame, callee?: object): Passed {
    const { type } = this;
    if (type.kind === 'vaList') return (type as VaListLike).toNative(value, frame);
    if (this.wanted) return this.#placeOf(value, frame, callee);
    if (!type.native) return this.copyOf(value, frame);
    if (typeof value === 'object' && value !== null) {
      if (!(INTEGER in value)) throw mismatch(type.name, value, cureForObject(value));
      const handle = value as typeof value & Place;
      // An enumerator of C++'s `/api` has a number and no memory.
      if (REGION in value) {
        noticeDestructor(handle, callee, frame);
        frame.borrow(handle[REGION]);
      }
      return this.marshal(handle[INTEGER], frame);
    }
    return requireMember(this.rules, (type as ScalarType).checked(value) as number | bigint);
  }

  /** What koffi passes: a checked scalar, or an address. */
  toNative(value: unknown, frame: Frame): unknown {
    return nativeOf(this.marshal(value, frame));
  }

  /** A copy of a value that is passed by value, for the gateway to read. */
  copyOf(value: unknown, frame: Frame): Place {
    const record = this.type as RecordType;
    const isMember = record.transparent && !record.isInstance(value);
    const place = this.#convert(frame, () =>
      copyValue(this.type, isMember ? asMember(record, value) : value),
    );
    frame.borrow(place[REGION]);
    return place;
  }

  #placeOf(value: unknown, frame: Frame, callee?: object): Place | null {
    const wanted = this.wanted as Wanted;
    if (value === null) {
      if (this.rules.nonnull) throw mismatch(wanted.name, null, 'it must not be null');
      return null;
    }
    if (this.rules.free && !Array.isArray(value)) {
      throw mismatch('an array such as [null], to receive an owned object', value);
    }
    // With a length, which is checked, an empty array is no mistake.
    const isEmptyList = this.rules.length !== undefined && Array.isArray(value) && value.length === 0;
    const isOutArray = wanted.writable && wanted.target.complete && Array.isArray(value) && !isEmptyList;
    const passed = isOutArray ? elementsToPass(value, wanted.target) : value;
    const place =
      this.#countedText(value) ?? (this.#convert(frame, () => locateArgument(wanted, passed)) as Place);
    const region = place[REGION];
    addressAt(place);
    if (this.rules.kept && region.mortal && !region.kept) {
      throw new TypeError(
        'C holds on to this after the call; pass keep(value), and dispose that when C is done',
      );
    }
    noticeDestructor(place, callee, frame);
    if (wanted.target.kind === 'pointer') noticeDestructorBehind(place, callee, frame);
    exposeAs(place, wanted.target);
    frame.borrow(region);
    if (wanted.target.kind === 'function') {
      frame.hasCallbacks ||= asPointer(value)?.[REGION].canBeDisposed ?? true;
    } else if (isOutArray) readBackLater(value, wanted.target, place, frame);
    return place;
  }

  /** A copy of a string that has a NUL in it, where C is told its length. */
  #countedText(value: unknown): Place | undefined {
    const { target, writable } = this.wanted as Wanted;
    const size = target.kind === 'void' ? 1 : target.characterSize;
    if (this.rules.length === undefined || writable || !size) return undefined;
    if (typeof value !== 'string' || !value.includes('\0')) return undefined;
    const region = copyWholeText(value, size);
    return placeAt(region, region.start);
  }

  // The fast path asks these about the values that it does not know in line. They need no frame, and give nothing
  // for a value that does, or that is wrong.

  tryScalar(value: unknown): unknown {
    try {
      return typeof value === 'object' ? undefined : (this.type as ScalarType).checked(value);
    } catch {
      return undefined;
    }
  }

  tryCopy(value: unknown): Region | undefined {
    return (this.type as RecordType).transparent ? undefined : attempt(copyValue, this.type, value)?.[REGION];
  }

  tryPlace(value: unknown): Place | undefined {
    const wanted = this.wanted as Wanted;
    const place =
      wanted.writable && Array.isArray(value) ? undefined : attempt(locateArgument, wanted, value);
    if (place) exposeAs(place, wanted.target);
    return place;
  }

  /** The value of what koffi gave for a callback's parameter. `around` is the memory of the call that it was passed to. */
  fromNative(raw: unknown, frame: Frame, around: readonly Region[] = []): unknown {
    const { type } = this;
    if (type.kind === 'vaList') return (type as VaListLike).fromNative(raw as Address, frame);
    // koffi reads every 64-bit argument of a callback as signed.
    if (type.native === 'uint64') return normalizeInteger(BigInt.asUintN(64, BigInt(raw as Address)));
    const value = type.size === 8 && type.native !== 'double' ? normalizeInteger(raw as Address) : raw;
    return type.kind === 'pointer' ? (type as PointerType).fromCall(value as Address, around) : value;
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
}

const locateArgument = (wanted: Wanted, value: unknown): Place | null =>
  locate(wanted, value, !wanted.writable);

const NO_FRAME = /* @__PURE__ */ new Frame('', false);

/** A plain function lives for its call, which takes a frame. This refuses one, without the cost of making an error. */
const NO_PLAIN_FUNCTIONS = {
  get rules(): Rules {
    throw NO_FRAME;
  },
} as Parameter;

function attempt<T>(
  convert: (type: T, value: unknown) => Place | null,
  type: T,
  value: unknown,
): Place | undefined {
  const { frame, parameter } = converting;
  converting.frame = NO_FRAME;
  converting.parameter = NO_PLAIN_FUNCTIONS;
  try {
    return convert(type, value) ?? undefined;
  } catch {
    return undefined;
  } finally {
    converting.frame = frame;
    converting.parameter = parameter;
  }
}

/** For an object where C takes a scalar. */
function cureForObject(value: object): string | undefined {
  if (value instanceof Promise) return 'C cannot wait for one';
  return asPointer(value)?.[TARGET].kind === 'scalar'
    ? 'this points to a value, so pass its .value'
    : undefined;
}

/** A scalar as it is, and the address of memory. */
export function nativeOf(passed: Passed): unknown {
  return typeof passed === 'object' || typeof passed === 'function'
    ? passed
      ? addressAt(passed)
      : 0
    : passed;
}

export function requireMember({ members }: Rules, value: number | bigint): number | bigint {
  if (!members || members.includes(value)) return value;
  throw new RangeError(`${value} is not one of the values that it takes: ${members.join(', ')}`);
}

/** If the program calls an owned object's destructor itself, we must not call it again. */
export function noticeDestructor(place: Place, callee: object | undefined, frame: Frame): void {
  const region = place[REGION] as OwnedRegion;
  if (callee !== undefined && region.destroyer === callee && place[OFFSET] === region.ownership.offset)
    destroyedBy(frame, region);
}

/** The same for a destructor that takes the pointer's address, as `av_frame_free` does. */
function noticeDestructorBehind(place: Place, callee: object | undefined, frame: Frame): void {
  const region = place[REGION].heldAt(place[OFFSET]) as OwnedRegion | undefined;
  if (callee === undefined || region?.destroyer !== callee) return;
  frame.borrow(region);
  destroyedBy(frame, region);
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
