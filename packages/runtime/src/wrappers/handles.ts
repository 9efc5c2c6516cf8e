// What the classes of `/api` extend. An instance is a pointer like the root's, with the same memory and the same owner.
// biome-ignore-all lint/complexity/noThisInStatic: `from` is inherited, and `this` is the class at hand.
import { compile } from '@ffipkg/storable/internal';
import { DISPOSE, INSPECT, INTEGER, OFFSET, REGION, TARGET } from '../abi/keys.js';
import { at, mismatch } from '../base/errors.js';
import { IntegerHandle } from '../lifetimes/integer-handle.js';
import { disposeValue } from '../lifetimes/kept.js';
import { ownedRegionOf } from '../lifetimes/ownership.js';
import { addressAt, placeAt } from '../memory/region.js';
import { tiedTo } from '../memory/windows.js';
import { asPointer, beginsWith } from '../types/locate.js';
import { Ptr, showAddress, type TypedPlace } from '../types/ptr.js';
import type { RecordType } from '../types/record.js';
import type { Type } from '../types/type.js';
import { typeOf } from '../types/type-of.js';

interface Class {
  readonly name: string;
  readonly prototype: object;
}

type From = (pointer: unknown) => object | null;

/** A handle that is only borrowed is C's to destroy, and so is one that merely lies within an owned object. */
function disposeIfOwned(this: TypedPlace<Type>): void {
  const ownership = ownedRegionOf(this)?.ownership;
  if (ownership?.offset === this[OFFSET] && this[TARGET].matches(ownership.target)) disposeValue(this);
}

function inspectAddress(this: TypedPlace): string {
  return `${this.constructor.name}(${showAddress(this)})`;
}

/** Each class gets source of its own, for the reason that types/record-compiler.ts gives. */
function compileFrom({ name, prototype }: Class, target: Type): From {
  if (target.kind === 'record') (target as RecordType).prepare();
  if (!target.complete) Object.defineProperty(prototype, INSPECT, { value: inspectAddress });
  const general: From = (value) => {
    if (value === null) return null;
    const pointer = typeof value === 'object' ? asPointer(value) : undefined;
    if (!pointer || !(target.matches(pointer[TARGET]) || beginsWith(pointer[TARGET], target)))
      throw at(`${name}.from()`, mismatch(target.pointerName, value));
    return Object.assign(Object.create(prototype), placeAt(pointer[REGION], pointer[OFFSET]));
  };
  const source = `function Instance(region, offset) { this[REGION] = region; this[OFFSET] = offset; }
    Instance.prototype = prototype;
    new Instance(0, 0), new Instance(null, null);
    return (pointer) => pointer?.[TARGET] === target ? new Instance(pointer[REGION], pointer[OFFSET]) : general(pointer);`;
  return compile<From>({ REGION, OFFSET, TARGET, prototype, target, general }, source) ?? general;
}

/** The base of the class for pointers to `pointee`. If that is a record, its fields come along. */
export function handle(pointee: unknown): unknown {
  const target = typeOf(pointee, 'handle()');
  class Handle {
    constructor() {
      throw new TypeError(`only the library can make a ${new.target.name}; use one of its functions`);
    }

    static from(pointer: unknown): object | null {
      const from = compileFrom(this, target);
      Object.defineProperty(this, 'from', { value: from });
      return from(pointer);
    }
  }
  Object.setPrototypeOf(
    Handle.prototype,
    target.kind === 'record' ? (pointee as Class).prototype : Ptr.prototype,
  );
  Object.defineProperties(Handle.prototype, {
    [TARGET]: { value: target },
    [DISPOSE]: { value: disposeIfOwned, writable: true, configurable: true },
  });
  return Handle;
}

/** The base of the class for an integer handle. */
export function integerHandle(): unknown {
  return class extends IntegerHandle {
    static from(value: unknown): IntegerHandle {
      if (typeof value === 'number' || typeof value === 'bigint') return new this(value);
      if (typeof value !== 'object' || value === null || !(INTEGER in value))
        throw at(`${this.name}.from()`, mismatch('an integer or a handle', value));
      const given = value as IntegerHandle;
      return new this(given[INTEGER], given[REGION]);
    }
  };
}

class HasHandle {
  /** The object whose `async` this is. */
  readonly $handle: object;

  constructor(handle: object) {
    this.$handle = handle;
  }
}

/** The base of a class of methods that return promises. */
export const twins = (): unknown => HasHandle;

/** A pointer that is borrowed from `parent`. If that is owned, using the pointer after its end throws. */
export function within(pointer: TypedPlace | null, parent: unknown): unknown {
  const region = pointer?.[REGION];
  const home = asPointer(parent)?.[REGION];
  const isSentinel = pointer && (pointer[TARGET] as Type).markers?.has(addressAt(pointer));
  if (!pointer || !home || isSentinel || region?.kind !== 'open' || region.canBeDisposed) return pointer;
  pointer[REGION] = tiedTo(home, region);
  return pointer;
}
