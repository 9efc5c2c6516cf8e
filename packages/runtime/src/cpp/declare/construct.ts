import { OFFSET, REGION } from '../../abi/keys.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { offsetIn, regionAt } from '../../memory/windows.js';
import type { Call } from '../calls/call.js';
import type { OverloadSpec } from '../calls/overload.js';
import { OverloadSet } from '../calls/overload-set.js';
import { openHandle } from '../gateway/handles.js';
import type { ClassType, CppObject } from '../objects/class-type.js';
import { ownerOf } from '../objects/owner.js';
import { asManaged, type Life, type ManagedRegion, manage } from '../objects/regions.js';
import { isDefinedBetween, Overrides, PeerHandle, type SubclassSpec } from './subclass.js';

export interface ConstructionSpec {
  readonly constructors?: () => readonly OverloadSpec[];
  readonly subclass?: SubclassSpec;
  /** The virtual methods that JavaScript cannot override. */
  readonly sealed?: readonly string[];
  readonly abstract?: boolean;
}

/** Makes the objects of one class. */
export class Constructor {
  readonly #type: ClassType;
  readonly #spec: ConstructionSpec;
  readonly #prototype: object;
  readonly constructors: OverloadSet | undefined;
  readonly #derived: OverloadSet | undefined;
  readonly #overrides = new WeakMap<object, Overrides>();

  constructor(type: ClassType, spec: ConstructionSpec, prototype: object) {
    const setOf = (define: ConstructionSpec['constructors']) =>
      define &&
      new OverloadSet(type.gateway, `new ${type.name}`, undefined, define, {
        read: (slot, call, object) => this.#adopt(object as CppObject, slot, call),
        needsNoCall: !type.traits.holdsPointers,
      });
    this.#type = type;
    this.#spec = spec;
    this.#prototype = prototype;
    this.constructors = setOf(spec.constructors);
    this.#derived = setOf(spec.subclass?.constructors);
  }

  /** Gives `object`, which `new` has just made, its C++ side. */
  construct(object: CppObject, args: readonly unknown[]): void {
    const prototype = Object.getPrototypeOf(object);
    const { name } = this.#type;
    if (prototype !== this.#prototype) this.#refuseSealed(prototype);
    if (prototype !== this.#prototype && this.#derived) this.#constructDerived(object, prototype, args);
    else if (this.constructors) this.constructors.call(object, ...args);
    else if (!this.#spec.abstract)
      throw new TypeError(`${name} has no public constructor that JavaScript can call`);
    else if (this.#derived)
      throw new TypeError(`${name} is abstract; extend it, and define its pure virtual methods`);
    else throw new TypeError(`${name} is abstract, and JavaScript cannot extend it`);
    const managed = prototype === this.#prototype ? undefined : asManaged(object[REGION]);
    if (managed) managed.isOfSubclass = true;
  }

  /** An object that has no C++ side yet. */
  blank(): CppObject {
    return Object.create(this.#prototype) as CppObject;
  }

  #refuseSealed(prototype: object): void {
    const method = this.#spec.sealed?.find((name) => isDefinedBetween(prototype, this.#prototype, name));
    if (method === undefined) return;
    throw new TypeError(
      `C++ would never call ${prototype.constructor.name}'s ${method}(): ${this.#type.name}::${method} is private or final, or report.json says why it cannot be overridden. Rename the method, or override it in the recipe's "code"`,
    );
  }

  #constructDerived(object: CppObject, prototype: object, args: readonly unknown[]): void {
    const { virtuals, destroy } = this.#spec.subclass as SubclassSpec;
    const overrides =
      this.#overrides.get(prototype) ?? new Overrides(this.#type, virtuals(), this.#prototype, prototype);
    this.#overrides.set(prototype, overrides);
    const peer = new PeerHandle(this.#type, overrides, this.#prototype);
    this.#derived?.choose(undefined, args).invoke(undefined, args, {
      begin: (slot) => setWords(slot, openHandle(peer), overrides.flagsAddress),
      read: (slot, call) => this.#adopt(object, slot, call, destroy),
    });
    peer.attach(object);
  }

  #adopt(object: CppObject, slot: Slot, call: Call, destroy?: number): void {
    const life = this.place(object, slot, call, destroy);
    if (!life) return;
    const type = this.#type;
    manage(object, life);
    if (type.traits.share !== undefined)
      ownerOf(object[REGION] as ManagedRegion, type, wordAt(slot), type.gateway);
  }

  /** Points `object` at what a constructor made, and gives what will destroy that. */
  place(object: CppObject, slot: Slot, call: Call, destroy = this.#type.traits.destroy): Life | undefined {
    const type = this.#type;
    const address = wordAt(slot);
    const window = regionAt(address, 0, true);
    object[REGION] = window;
    object[OFFSET] = offsetIn(window, address);
    const life = type.lifeOfNew(address, destroy);
    if (life && type.traits.holdsPointers) call.anchor(life, type, true);
    return life;
  }
}
