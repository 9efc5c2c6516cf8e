// A JavaScript subclass that overrides virtual methods is, to C++, an object of a subclass in the gateway.
import { REGION } from '../../abi/keys.js';
import { allocate } from '../../memory/heap.js';
import type { Region } from '../../memory/region.js';
import type { Slot } from '../../memory/slots.js';
import { typeOf } from '../../types/type-of.js';
import { type CallbackType, type Returned, runCallback } from '../calls/callback.js';
import type { OverloadSpec } from '../calls/overload.js';
import type { Codec } from '../codecs/codec.js';
import type { Handle } from '../gateway/handles.js';
import { type ClassType, type CppObject, peersByAddress } from '../objects/class-type.js';
import { addressOfObject, type Life, type ManagedRegion } from '../objects/regions.js';

/** A virtual method that JavaScript may override. Its position in the list is its index. */
export type VirtualSpec = readonly [
  name: string,
  key: string,
  result: Codec,
  parameters: readonly Codec[],
  isPure?: boolean,
  /** A conversion operator has several spellings, and may be overridden under any. */
  otherNames?: readonly string[],
];

export interface SubclassSpec {
  /** The unit that deletes one. */
  readonly destroy: number;
  readonly constructors: () => readonly OverloadSpec[];
  readonly virtuals: () => readonly VirtualSpec[];
}

type Methods = Record<string, unknown>;

/** Which virtual methods one JavaScript class overrides. */
export class Overrides {
  readonly keys = new Set<string>();
  readonly methods: readonly (CallbackType & { readonly method: string })[];
  /** A byte for each index, by which C++ knows without asking. */
  readonly #flags: Region;

  constructor(type: ClassType, virtuals: readonly VirtualSpec[], base: object, prototype: object) {
    this.#flags = allocate(virtuals.length, 1);
    this.methods = virtuals.map(([name, , result, parameters, , otherNames]) => ({
      name: `${type.name}::${name}()`,
      method: otherNames?.find((other) => isDefinedBetween(prototype, base, other)) ?? name,
      result,
      parameters,
    }));
    for (const [index, [, key, , , isPure]] of virtuals.entries()) {
      const { method } = this.methods[index] as Overrides['methods'][number];
      if (!isPure && !isDefinedBetween(prototype, base, method)) continue;
      this.keys.add(key);
      this.#flags.view.setUint8(this.#flags.start + index, 1);
    }
  }

  get flagsAddress(): number {
    return this.#flags.addressOf(this.#flags.start) as number;
  }
}

export function isDefinedBetween(prototype: object, base: object, name: string): boolean {
  for (let step = prototype; step !== base && step !== null; step = Object.getPrototypeOf(step)) {
    if (Object.hasOwn(step, name)) return true;
  }
  return false;
}

/** What C++ holds of the object. It keeps the object alive only once the object is C++'s own. */
export class PeerHandle implements Handle {
  readonly #type: ClassType;
  readonly #overrides: Overrides;
  readonly #base: Methods;
  #weak: WeakRef<CppObject> | undefined;
  #held: CppObject | undefined;
  #life: Life | undefined;
  #addresses: readonly number[] = [];
  readonly #returned = new WeakMap<object, (Returned | undefined)[]>();

  constructor(type: ClassType, overrides: Overrides, base: object) {
    this.#type = type;
    this.#overrides = overrides;
    this.#base = base as Methods;
  }

  attach(object: CppObject): void {
    const type = this.#type;
    const address = addressOfObject(object);
    this.#weak = new WeakRef(object);
    this.#returned.set(object, []);
    this.#life = (object[REGION] as ManagedRegion).life;
    (object[REGION] as ManagedRegion).peer = {
      object,
      overridden: this.#overrides.keys,
      setHeldByCpp: this.#hold,
    };
    const bases = type.traits.ancestors?.map(([base]) => type.upcast(address, typeOf(base, type.name))) ?? [];
    this.#addresses = [address, ...bases];
    for (const each of this.#addresses) peersByAddress.set(each, this.#find);
  }

  answer(slots: Slot, index: number): false | undefined {
    const type = this.#overrides.methods[index] as Overrides['methods'][number];
    const object = this.#find();
    // It was collected together with its holder, whose destructor is calling.
    if (!object && this.#life?.ties?.wasHeld) return false;
    if (!object) {
      throw new Error(
        `C++ called ${type.name} on an object that was collected; keep() it while C++ holds it`,
      );
    }
    const method = (object as unknown as Methods)[type.method];
    if (typeof method !== 'function' || method === this.#base[type.method]) {
      throw new TypeError(`${type.name} is pure virtual, and ${object.constructor.name} does not define it`);
    }
    const returned = this.#returned.get(object) as (Returned | undefined)[];
    const handler = (args: unknown[]): unknown => method.apply(object, args);
    returned[index] = runCallback(this.#type.gateway, type, handler, slots, false, returned[index]);
  }

  /** The C++ object has been destroyed, by whomever. */
  released(): void {
    for (const address of this.#addresses) {
      if (peersByAddress.get(address) === this.#find) peersByAddress.delete(address);
    }
    const region = this.#find()?.[REGION] as ManagedRegion | undefined;
    if (region && !region.ownership.ended) region.ownership.end();
    region?.bar();
  }

  readonly #find = (): CppObject | undefined => this.#held ?? this.#weak?.deref();

  readonly #hold = (isHeld: boolean): void => {
    this.#held = isHeld ? this.#find() : undefined;
  };
}
