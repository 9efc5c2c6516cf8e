import { INSPECT, OFFSET, REGION, TARGET } from '../abi/keys.js';
import { at, mismatch } from '../base/errors.js';
import { formatAddress } from '../memory/address.js';
import { addressAt, type Place, type Region } from '../memory/region.js';
import { type CharacterSize, readCString } from '../memory/text.js';
import { reach } from '../memory/windows.js';

/** What a pointer needs to know of the type that it points to. */
export interface Pointee {
  readonly size: number;
  readonly pointerName: string;
  readonly characterSize?: CharacterSize | undefined;
  load(region: Region, offset: number): unknown;
  store(region: Region, offset: number, value: unknown): void;
}

/** A pointer value: a `Ptr`, an instance of a record, or a callable. */
export interface TypedPlace<T extends Pointee = Pointee> extends Place {
  readonly [TARGET]: T;
}

/** What `console.log` shows of a pointer's address. */
export function showAddress(place: Place): string {
  try {
    return formatAddress(addressAt(place));
  } catch {
    return 'disposed';
  }
}

/** For `Symbol.toStringTag`, by which deep comparisons tell two pointers apart. */
export function addressTag(pointer: TypedPlace): string {
  return `${pointer[TARGET].pointerName} ${showAddress(pointer)}`;
}

/**
 * To print a difference, Jest copies a value by reading every getter on its prototypes, and so follows each
 * pointer, be it dangling or part of a cycle. A getter under this key is read first, and stops that.
 */
export const DEEP_COPY = '@deepCopy';

export function refuseDeepCopy(this: TypedPlace): never {
  throw new TypeError(
    `a deep copy of a ${this[TARGET]?.pointerName} would follow C's pointers; to compare it, use toPlain(instance) or same(a, b)`,
  );
}

export class Ptr implements TypedPlace {
  declare [REGION]: Region;
  declare [OFFSET]: number;
  declare readonly [TARGET]: Pointee;

  constructor(region: Region, offset: number, target: Pointee) {
    this[REGION] = region;
    this[OFFSET] = offset;
    this[TARGET] = target;
  }

  get [DEEP_COPY](): never {
    return refuseDeepCopy.call(this);
  }

  get value(): unknown {
    const region = this[REGION];
    const offset = this[OFFSET];
    const target = this[TARGET];
    return offset + target.size <= region.end ? target.load(region, offset) : this.get(0);
  }

  set value(value: unknown) {
    this.set(0, value);
  }

  get(index: number): unknown {
    const region = this[REGION];
    const target = this[TARGET];
    const offset = offsetOfElement(this, index);
    if (offset >= region.start && offset + target.size <= region.end) return target.load(region, offset);
    const place = reachElement(this, offset, index);
    return target.load(place[REGION], place[OFFSET]);
  }

  set(index: number, value: unknown): void {
    const region = this[REGION];
    const target = this[TARGET];
    const offset = offsetOfElement(this, index);
    if (offset >= region.start && offset + target.size <= region.end) {
      target.store(region, offset, value);
    } else {
      const place = reachElement(this, offset, index);
      target.store(place[REGION], place[OFFSET], value);
    }
  }

  toString(): string {
    const { characterSize } = this[TARGET];
    return characterSize ? readCString(this, characterSize) : this[INSPECT]();
  }

  toJSON(): string {
    return formatAddress(addressAt(this));
  }

  get [Symbol.toStringTag](): string | undefined {
    return REGION in this ? addressTag(this) : undefined;
  }

  [INSPECT](): string {
    return `Ptr(${addressTag(this)})`;
  }
}

// V8 narrows a field to the first kind of value that it sees. When a second kind comes, it gives up on
// a store by symbol for good, and making a pointer takes five times as long. So show it all kinds first.
for (const value of [0, null] as never[]) new Ptr(value, value, value);

function offsetOfElement(pointer: Ptr, index: number): number {
  if (!Number.isSafeInteger(index)) {
    throw typeof index === 'number'
      ? new RangeError(`an index must be a whole number, but is ${index}`)
      : mismatch('an index', index);
  }
  return pointer[OFFSET] + index * pointer[TARGET].size;
}

function reachElement(pointer: Ptr, offset: number, index: number): Place {
  try {
    return reach(pointer[REGION], offset, pointer[TARGET].size);
  } catch (error) {
    throw at(`element ${index} of this ${pointer[TARGET].pointerName}`, error);
  }
}

export function createPtr(region: Region, offset: number, target: Pointee): TypedPlace {
  return new Ptr(region, offset, target);
}
