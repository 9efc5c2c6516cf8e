import { compile } from '@ffipkg/storable/internal';
import { OFFSET, REGION, TARGET } from '../../abi/keys.js';
import { at, mismatch } from '../../base/errors.js';
import { writeAddress } from '../../memory/address.js';
import { pinRegion } from '../../memory/buffers.js';
import { addressAt, type Region } from '../../memory/region.js';
import type { Slot } from '../../memory/slots.js';
import { isWritable, offsetIn, regionAt } from '../../memory/windows.js';
import { loadAt, storeAt } from '../../types/access.js';
import { bitfieldOf, isBitfield } from '../../types/fields.js';
import { asPointer, locate } from '../../types/locate.js';
import type { PointerType } from '../../types/pointer.js';
import type { TypedPlace } from '../../types/ptr.js';
import type { Type } from '../../types/type.js';
import { typeOf } from '../../types/type-of.js';
import type { Call } from '../calls/call.js';
import { Overload, type OverloadSpec } from '../calls/overload.js';
import { NO_MATCH } from '../codecs/codec.js';
import { type ClassType, type CppObject, classOf } from '../objects/class-type.js';
import {
  addressOfObject,
  asManaged,
  borrowed,
  type ManagedRegion,
  noteAssigned,
  rootOf,
} from '../objects/regions.js';

export interface FieldSpec {
  readonly offset: number;
  /** Of a field that is read where it lies: one of a C type, or of a class. */
  readonly type?: unknown;
  /** Of an array of objects. */
  readonly length?: number;
  readonly bit?: number;
  readonly width?: number;
  readonly get?: OverloadSpec;
  readonly set?: OverloadSpec;
  readonly const?: boolean;
  /** What is assigned to it is pointed to, and not copied. */
  readonly points?: boolean;
}

/** A pointer that still has what JavaScript assigned to it reads as that very value, which knows its memory. */
function asAssigned(object: CppObject, key: () => string, read: unknown): unknown {
  const assigned = asPointer(asManaged(rootOf(object[REGION]))?.assigned?.get(key())?.value);
  const found = typeof read === 'object' ? asPointer(read) : undefined;
  if (!assigned || !found) return read;
  const isSame = assigned[REGION].view.origin + assigned[OFFSET] === addressAt(found);
  return isSame && (found[TARGET].behaviour || assigned[TARGET] === found[TARGET]) ? assigned : read;
}

interface Accessors {
  get(this: CppObject): unknown;
  set(this: CppObject, value: unknown): void;
}

class Field {
  readonly #owner: ClassType;
  readonly #name: string;
  readonly #spec: FieldSpec;
  readonly #type: Type | undefined;
  readonly #getter: Overload | undefined;
  readonly #setter: Overload | undefined;

  constructor(owner: ClassType, name: string, spec: FieldSpec) {
    const { bit, width } = spec;
    const type = spec.type === undefined ? undefined : typeOf(spec.type, name);
    this.#owner = owner;
    this.#name = `${owner.name}::${name}`;
    this.#spec = spec;
    this.#type = type && width !== undefined ? bitfieldOf(type, bit ?? 0, width) : type;
    const accessors = { gateway: owner.gateway, name: this.#name, owner };
    this.#getter = spec.get && new Overload(accessors, spec.get);
    this.#setter = spec.set && new Overload(accessors, spec.set);
  }

  /** A scalar is read and written where it lies, by source of its own, for the reason that record-compiler.ts gives. */
  accessors(): Accessors {
    const field = this;
    const general: Accessors = {
      get() {
        return field.get(this);
      },
      set(value) {
        field.set(this, value);
      },
    };
    const type = this.#type;
    const access = type?.shortcuts;
    if (!type || !access?.write) return general;
    const locate = `const type = this?.[TARGET], region = this?.[REGION];
      const at = this?.[OFFSET] + (type === owner ? 0 : type?.behaviour?.offsetOf(owner)) + ${this.#spec.offset};
      const isThere = at >= 0 && at + ${type.size} <= region.end;`;
    const isSettable = `${!this.#spec.const && !this.#setter} && isThere && ${access.accepts('value')} && region.view.origin > 0 && !region.view.readOnly`;
    const compiled = compile<Accessors>(
      { REGION, OFFSET, TARGET, field, owner: this.#owner, scalar: type },
      `return {
        get() { ${locate} return isThere ? ${access.read?.('region.view', 'at') ?? 'scalar.load(region, at)'} : field.get(this); },
        set(value) { ${locate} if (${isSettable}) ${access.write('region.view', 'at', 'value')}; else field.set(this, value); },
      };`,
    );
    return compiled ?? general;
  }

  get(object: CppObject): unknown {
    const address = this.#addressIn(object);
    const type = this.#type;
    if (!type) return asAssigned(object, () => this.#keyAt(address), this.#getter?.invoke(object, []));
    if (type.kind === 'scalar') return loadAt(type, address);
    if (type.kind === 'pointer') return asAssigned(object, () => this.#keyAt(address), loadAt(type, address));
    const { length, const: isConst } = this.#spec;
    const within = (start: number) =>
      borrowed(type, start, isWritable(object[REGION]) && !isConst, object[REGION]);
    if (length !== undefined) {
      const { size = 0 } = (type as ClassType).traits;
      return Object.freeze(Array.from({ length }, (_, index) => within(address + index * size)));
    }
    const place = within(address);
    if (type.behaviour || type.kind === 'record') return place;
    return type.load(place[REGION], offsetIn(place[REGION], address));
  }

  set(object: CppObject, value: unknown): void {
    const address = this.#addressIn(object);
    const type = this.#type;
    if (this.#spec.const || !isWritable(object[REGION])) throw new TypeError(`${this.#name} is const`);
    if (this.#setter) {
      const begin = (_: Slot, call: Call): void => {
        call.spareConverted();
        // The first is the object's own.
        this.#hold(object, address, value, call.frame.regions.slice(1));
      };
      this.#setter.invoke(object, [value], this.#spec.points ? { begin } : {});
      return;
    }
    if (!type || type.behaviour) throw new TypeError(`${this.#name} cannot be assigned, in C++ either`);
    try {
      if (type.kind === 'pointer') this.#setPointer(object, address, type as PointerType, value);
      else storeAt(type, address, value);
    } catch (error) {
      throw at(this.#name, error);
    }
  }

  pointerIn(object: CppObject): TypedPlace {
    const type = this.#type;
    if (!type || isBitfield(type))
      throw new TypeError(`${this.#name} has no address that JavaScript can use`);
    const writable = isWritable(object[REGION]) && !this.#spec.const;
    return borrowed(type, this.#addressIn(object), writable, object[REGION]);
  }

  #setPointer(
    object: CppObject,
    address: number,
    { name, pointee, writable }: PointerType,
    value: unknown,
  ): void {
    const place = locate({ name, target: pointee, writable }, value, true);
    const target = place ? addressAt(place) : 0;
    this.#hold(
      object,
      address,
      place && pointee.kind !== 'function' && pointee.at(place[REGION], place[OFFSET]),
      place ? [place[REGION]] : [],
    );
    const region = regionAt(address, 0, true);
    writeAddress(region.view, offsetIn(region, address), target);
  }

  /** What is assigned to a pointer lives as long as the object. One of C++'s can keep nothing alive. */
  #hold(object: CppObject, address: number, value: unknown, regions: readonly Region[]): void {
    const collectable = regions.filter((region) => region.mortal);
    for (const region of collectable) pinRegion(region);
    const root: ManagedRegion | undefined = asManaged(rootOf(object[REGION]));
    if (root) noteAssigned(root, this.#keyAt(address), { value, regions: collectable });
    else if (collectable.some((region) => !region.kept)) {
      throw new TypeError(
        'C++ owns this object, so it cannot keep a JavaScript value alive; assign keep(value), and dispose that when C++ is done',
      );
    }
  }

  /** With the name, since a field that only the gateway can find has no address of its own here. */
  #keyAt(address: number): string {
    return `${address} ${this.#name}`;
  }

  #addressIn(object: CppObject): number {
    const type = classOf(object);
    if (!type || type.distanceTo(this.#owner) === NO_MATCH || object[REGION] === undefined) {
      throw at(this.#name, mismatch(`this to be a ${this.#owner.name}`, object));
    }
    return type.upcast(addressOfObject(object), this.#owner) + this.#spec.offset;
  }
}

/** Its first use puts the real accessors in their place. */
export function defineField(
  owner: ClassType,
  prototype: object,
  name: string,
  define: () => FieldSpec,
): void {
  const install = (accessors: Accessors): Accessors => {
    Object.defineProperty(prototype, name, { ...accessors, enumerable: true, configurable: true });
    return accessors;
  };
  let known: Accessors | undefined;
  const real = (): Accessors => (known ??= install(new Field(owner, name, define()).accessors()));
  owner.fieldPointers.set(name, (object) => new Field(owner, name, define()).pointerIn(object));
  install({
    get() {
      return real().get.call(this);
    },
    set(value) {
      real().set.call(this, value);
    },
  });
}
