import { OFFSET, REGION, TARGET } from '../../abi/keys.js';
import type { ClassTypeAbi } from '../../abi/members.js';
import { shared } from '../../abi/shared.js';
import { identityOf } from '../../lifetimes/ownership.js';
import { addressAt, type Region } from '../../memory/region.js';
import type { PlainForm } from '../../types/plain.js';
import type { TypedPlace } from '../../types/ptr.js';
import { IncompleteType, type ObjectBehaviour, type Type } from '../../types/type.js';
import { typeOf } from '../../types/type-of.js';
import type { Call } from '../calls/call.js';
import type { Gateway, Throwable } from '../gateway/gateway.js';
import { type FieldKinds, plainObject } from './plain.js';
import { addressOfObject, asManaged, borrowed, Life, manage, peerOf, rootOf } from './regions.js';

export type CppObject = TypedPlace<ClassType>;

/** A public base, direct or not: its class, the unit that finds it in an object, and whether it is virtual. */
export type AncestorSpec = readonly [type: unknown, unit: number, distance: number, isVirtual?: boolean];

export interface ClassTraits {
  readonly size?: number;
  readonly alignment?: number;
  readonly ancestors?: readonly AncestorSpec[];
  /** The unit that deletes one. */
  readonly destroy?: number;
  /** The unit that gives its `type_info`. */
  readonly typeInfo?: number;
  /** The unit that gives one an owner which `shared_from_this` finds. */
  readonly share?: number;
  /** The unit that puts one in the smart pointer for which it counts its references. */
  readonly adopt?: number;
  readonly polymorphic?: boolean;
  /** It has pointers or references among its members, so it may point into what it was made from. */
  readonly holdsPointers?: boolean;
  /** It refers to what it was made from for good, as an expression template does. */
  readonly holdsReferences?: boolean;
  /** It has no destructor to run besides, so what it points to is surely another's. */
  readonly view?: boolean;
  /** A copy of its bytes is a copy of it. */
  readonly trivial?: boolean;
}

/** Makes an object of some other value, as C++ does for an argument. The object ends with the call. */
export type Conversion = (value: unknown, call: Call) => CppObject;

export interface Converter {
  /** Infinity where it cannot. */
  rank(value: unknown): number;
  conversionOf(value: unknown): Conversion | undefined;
}

interface Ancestor {
  readonly unit: number;
  readonly distance: number;
  readonly isVirtual: boolean;
  /** Known after the first cast, unless the base is virtual. */
  offset?: number;
}

/** The objects of JavaScript subclasses, by the address of each of their bases. */
export const peersByAddress = shared('cppPeers', () => new Map<number, () => CppObject | undefined>());

export function classOf(value: unknown): ClassType | undefined {
  const type = (value as Partial<TypedPlace<Type>> | null | undefined)?.[TARGET];
  return type?.behaviour && (type as ClassType);
}

/** A C++ class. Only the gateway makes and copies its objects, so to the C part it is an opaque type. */
export class ClassType extends IncompleteType implements ObjectBehaviour, Throwable, ClassTypeAbi {
  readonly kind = 'custom';
  readonly name: string;
  readonly id: string;
  readonly gateway: Gateway;
  readonly traits: ClassTraits;
  override readonly behaviour: ObjectBehaviour = this;
  /** Stands for the class with `const` before it. */
  readonly asConst: object = {};
  converter: Converter | undefined;
  /** For each of its own fields, what gives its address in an object. */
  readonly fieldPointers = new Map<string, (object: CppObject) => TypedPlace>();
  /** Its public fields, with those of its bases. */
  fieldKinds: FieldKinds = new Map();
  readonly #Instance: new (
    region: Region,
    offset: number,
  ) => CppObject;
  #ancestors: Map<string, Ancestor> | undefined;

  constructor(gateway: Gateway, name: string, traits: ClassTraits, prototype: object) {
    super();
    this.name = name;
    this.id = `record ${name}`;
    this.gateway = gateway;
    this.traits = traits;
    function Instance(this: TypedPlace, region: Region, offset: number): void {
      this[REGION] = region;
      this[OFFSET] = offset;
    }
    Instance.prototype = prototype;
    this.#Instance = Instance as never;
  }

  override at(region: Region, offset: number): CppObject {
    return new this.#Instance(region, offset);
  }

  /** How many steps up from this class `base` is; Infinity if it is no base. */
  distanceTo(base: Type): number {
    if (base === this || base.id === this.id) return 0;
    return this.#ancestor(base)?.distance ?? Number.POSITIVE_INFINITY;
  }

  /** Where `base` lies in every object of this class, if that is the same for all and is known yet. */
  offsetOf(base: Type): number | undefined {
    return base.id === this.id ? 0 : this.#ancestor(base)?.offset;
  }

  upcast(address: number, base: Type): number {
    if (base.id === this.id) return address;
    const ancestor = this.#ancestor(base) as Ancestor;
    if (ancestor.offset !== undefined) return address + ancestor.offset;
    const found = this.gateway.run(ancestor.unit, address);
    if (!ancestor.isVirtual) ancestor.offset = found - address;
    return found;
  }

  /** The JavaScript object that this address is a part of, if there is one. */
  peerAt(address: number): CppObject | undefined {
    const peer = peersByAddress.size > 0 ? peersByAddress.get(address)?.() : undefined;
    if (!peer || Number.isNaN(peer[REGION].view.origin) || !Number.isFinite(peer[TARGET].distanceTo(this))) {
      return undefined;
    }
    return peer[TARGET].upcast(addressOfObject(peer), this) === address ? peer : undefined;
  }

  /** What deletes the object at an address. */
  lifeAt(address: number, unit = this.traits.destroy): Life {
    if (unit === undefined)
      throw new TypeError(`${this.name} has no public destructor, so it cannot be deleted`);
    const { gateway } = this;
    const life = new Life(() => gateway.destroy(unit, address));
    life.isSingle = true;
    return life;
  }

  /** What ends an object that `new` has made. Nothing for one with no public destructor, which ends in some way of its own. */
  lifeOfNew(address: number, destroy: number | undefined): Life | undefined {
    const { gateway, traits } = this;
    if (traits.adopt === undefined) return destroy === undefined ? undefined : this.lifeAt(address, destroy);
    const pointer = gateway.run(traits.adopt, address);
    return Object.assign(new Life(gateway.freeing(pointer)), { sharedPointer: pointer });
  }

  adopt(address: number, end: () => void): CppObject {
    return manage(this.atAddress(address, true) as CppObject, new Life(end));
  }

  cast(pointer: TypedPlace<Type>): TypedPlace | null | undefined {
    const from = classOf(pointer);
    if (!from) return undefined;
    const address = addressOfObject(pointer);
    const found = Number.isFinite(from.distanceTo(this))
      ? from.upcast(address, this)
      : (this.#withinManaged(pointer[REGION], from, address) ?? this.#downcast(from, address));
    return found === 0 ? null : this.at(pointer[REGION], pointer[OFFSET] + found - address);
  }

  plain(pointer: TypedPlace<Type>, form: PlainForm): object {
    return plainObject(pointer, form);
  }

  pointerTo(object: TypedPlace<Type>, field: string): TypedPlace {
    const bases = this.traits.ancestors?.toSorted((one, other) => one[2] - other[2]) ?? [];
    for (const type of [this, ...bases.map(([base]) => typeOf(base, this.name) as ClassType)]) {
      const pointerIn = type.fieldPointers.get(field);
      if (pointerIn) return pointerIn(object as CppObject);
    }
    throw new TypeError(`${this.name} has no public field '${field}'`);
  }

  constCast(pointer: TypedPlace<Type>): TypedPlace {
    return borrowed(this, addressOfObject(pointer), true, pointer[REGION]);
  }

  own(pointer: TypedPlace<Type>, destroy: ((pointer: never) => unknown) | undefined, parent?: Region): void {
    const region = pointer[REGION];
    const address = addressAt(pointer) as number;
    if (asManaged(region)) throw new TypeError('this is managed already; disown() it first');
    const life = destroy ? lifeEndedBy(destroy, this, address) : this.lifeAt(address);
    const root = rootOf(region);
    if (root.mortal) life.anchors = [root];
    peerOf(region)?.setHeldByCpp(false);
    manage(pointer, life, parent);
  }

  /** Of an object that JavaScript manages we know a class, which may answer where C++ could not. */
  #withinManaged(region: Region, from: ClassType, address: number): number | undefined {
    const { target, offset } = asManaged(rootOf(region))?.ownership ?? {};
    const whole = target?.behaviour && (target as ClassType);
    if (!whole || !Number.isFinite(whole.distanceTo(from))) return undefined;
    const start = rootOf(region).addressOf(offset as number) as number;
    if (whole.upcast(start, from) !== address) return undefined;
    if (Number.isFinite(whole.distanceTo(this))) return whole.upcast(start, this);
    return whole.traits.polymorphic ? undefined : 0;
  }

  #downcast(from: ClassType, address: number): number {
    if (from.traits.polymorphic && this.traits.polymorphic) {
      const [source, target] = [from, this].map(({ gateway, traits: { typeInfo }, name }) => {
        if (typeInfo !== undefined) return gateway.run(typeInfo);
        throw new TypeError(
          `${name} has no type information: its library was built with -fno-rtti, or hides it`,
        );
      });
      return this.gateway.run('dynamic_cast', address, source, target);
    }
    const ancestor = this.#ancestor(from);
    if (!ancestor && from.traits.polymorphic) return 0;
    if (!ancestor || ancestor.isVirtual) {
      throw new TypeError(
        `${from.name} has no virtual method, so C++ cannot tell whether this is a ${this.name}`,
      );
    }
    // Nothing can check it, as nothing checks C's casts. Finding a base that is not virtual reads no memory.
    return address - (this.upcast(address, from) - address);
  }

  #ancestor(base: Type): Ancestor | undefined {
    this.#ancestors ??= new Map(
      this.traits.ancestors?.map(([type, unit, distance, isVirtual = false]) => [
        typeOf(type, this.name).id,
        { unit, distance, isVirtual },
      ]),
    );
    return this.#ancestors.get(base.id);
  }
}

function lifeEndedBy(destroy: (pointer: never) => unknown, type: Type, address: number): Life {
  const life = new Life(() => void destroy(type.atAddress(address, true) as never));
  life.destroyer = identityOf(destroy);
  return life;
}
