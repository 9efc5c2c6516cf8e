import { OFFSET, REGION } from '../../abi/keys.js';
import { at } from '../../base/errors.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { offsetIn, regionAt } from '../../memory/windows.js';
import { givenFields, isPlainObject } from '../../types/locate.js';
import type { Call } from '../calls/call.js';
import { Choices } from '../calls/choices.js';
import type { Overload, OverloadSpec } from '../calls/overload.js';
import { OverloadSet } from '../calls/overload-set.js';
import { NO_MATCH } from '../codecs/codec.js';
import { openHandle } from '../gateway/handles.js';
import type { ClassType, Converter, CppObject } from '../objects/class-type.js';
import { type Life, manage } from '../objects/regions.js';
import { isDefinedBetween, Overrides, PeerHandle, type SubclassSpec } from './subclass.js';

export interface ConstructionSpec {
  readonly constructors?: () => readonly OverloadSpec[];
  readonly subclass?: SubclassSpec;
  /** The virtual methods that JavaScript cannot override. */
  readonly sealed?: readonly string[];
  readonly abstract?: boolean;
}

const LAST_RESORT = 1000;

/** C++ applies one converting constructor to an argument, and never a second. */
let isConverting = false;

/** Makes the objects of one class. */
export class Constructor implements Converter {
  readonly #type: ClassType;
  readonly #spec: ConstructionSpec;
  readonly #prototype: object;
  readonly #fields: ReadonlySet<string>;
  readonly constructors: OverloadSet | undefined;
  readonly #derived: OverloadSet | undefined;
  readonly #conversions = new Choices<readonly [Overload, number] | null>();
  readonly #overrides = new WeakMap<object, Overrides>();

  constructor(type: ClassType, spec: ConstructionSpec, prototype: object, fields: ReadonlySet<string>) {
    const setOf = (define: ConstructionSpec['constructors']) =>
      define &&
      new OverloadSet(type.gateway, `new ${type.name}`, undefined, define, {
        read: (slot, call, object) => this.#adopt(object as CppObject, slot, call),
        needsNoCall: !type.traits.holdsPointers,
      });
    this.#type = type;
    this.#spec = spec;
    this.#prototype = prototype;
    this.#fields = fields;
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
  }

  rank(value: unknown): number {
    if (!this.#takesFields(value)) return this.#converting(value)?.[1] ?? NO_MATCH;
    // With an unknown field it is a last resort, which then says what is wrong.
    return Object.keys(value).every((name) => this.#fields.has(name)) ? 0 : LAST_RESORT;
  }

  convert(value: unknown, call: Call): CppObject | undefined {
    if (this.#takesFields(value)) return this.#fromFields(value, call);
    const object = Object.create(this.#prototype) as CppObject;
    const [overload] = this.#converting(value) ?? [];
    const read = (slot: Slot, inner: Call): void =>
      call.addConverted(object, this.#place(object, slot, inner));
    overload?.invoke(undefined, [value], { read });
    return overload && object;
  }

  #refuseSealed(prototype: object): void {
    const method = this.#spec.sealed?.find((name) => isDefinedBetween(prototype, this.#prototype, name));
    if (method === undefined) return;
    throw new TypeError(
      `C++ would never call ${prototype.constructor.name}'s ${method}(): ${this.#type.name}::${method} is private or final, or report.json says why it cannot be overridden. Rename the method, or override it in the recipe's "code"`,
    );
  }

  #fromFields(value: Record<string, unknown>, call: Call): CppObject {
    const object = Object.create(this.#prototype) as CppObject;
    this.construct(object, []);
    call.addConverted(object, undefined);
    try {
      for (const [name, field] of givenFields(value, this.#fields)) {
        if (!this.#fields.has(name)) {
          throw new TypeError(
            `${this.#type.name} has no field '${name}'; its fields are ${[...this.#fields].join(', ')}`,
          );
        }
        if (field !== undefined) (object as unknown as Record<string, unknown>)[name] = field;
      }
    } catch (error) {
      throw at(this.#type.name, error);
    }
    return object;
  }

  /** A plain object stands for a default object with those fields set. */
  #takesFields(value: unknown): value is Record<string, unknown> {
    const hasDefault = this.constructors?.overloads.some(({ required }) => required === 0);
    return this.#fields.size > 0 && hasDefault === true && isPlainObject(value);
  }

  #converting(value: unknown): readonly [Overload, number] | undefined {
    if (isConverting || value === undefined) return undefined;
    const known = this.#conversions.for([value]);
    if (known && known.chosen === undefined) known.chosen = this.#bestConversion(value) ?? null;
    return known ? (known.chosen ?? undefined) : this.#bestConversion(value);
  }

  #bestConversion(value: unknown): readonly [Overload, number] | undefined {
    isConverting = true;
    try {
      let best: readonly [Overload, number] | undefined;
      for (const overload of this.constructors?.overloads ?? []) {
        const rank = overload.traits.converts ? overload.rank([value]) : NO_MATCH;
        if (rank < (best?.[1] ?? NO_MATCH)) best = [overload, rank];
      }
      return best;
    } finally {
      isConverting = false;
    }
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
    const life = this.#place(object, slot, call, destroy);
    if (life) manage(object, life);
  }

  /** Points `object` at what a constructor made, and gives what will destroy that. */
  #place(object: CppObject, slot: Slot, call: Call, destroy = this.#type.traits.destroy): Life | undefined {
    const type = this.#type;
    const address = wordAt(slot);
    const window = regionAt(address, 0, true);
    object[REGION] = window;
    object[OFFSET] = offsetIn(window, address);
    // An object with no public destructor ends in some way of its own.
    if (destroy === undefined) return undefined;
    const life = type.lifeAt(address, destroy);
    if (type.traits.holdsPointers) call.anchor(life, type, true);
    return life;
  }
}
