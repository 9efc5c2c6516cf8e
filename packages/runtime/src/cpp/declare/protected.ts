// A protected member is there for the objects of JavaScript's subclasses. To any other object its name is free.
import { REGION, TARGET } from '../../abi/keys.js';

const getters = new WeakSet<object>();

const isOfSubclass = (object: object): boolean =>
  REGION in object && !Object.hasOwn(Object.getPrototypeOf(object), TARGET);

/** Whether the first member of this name along a chain of prototypes is a protected one. */
export function isProtected(prototype: object, key: PropertyKey): boolean {
  for (let step = prototype; step !== null; step = Object.getPrototypeOf(step)) {
    const found = Object.getOwnPropertyDescriptor(step, key);
    if (found) return found.get !== undefined && getters.has(found.get);
  }
  return false;
}

/** `members` has them as a prototype would. Assigning to a method's name replaces it, as it does for any other. */
export function defineProtected(prototype: object, members: object): void {
  for (const [name, { set: isField }] of Object.entries(Object.getOwnPropertyDescriptors(members))) {
    if (name in Object.prototype) continue;
    const accessors = {
      get(this: object): unknown {
        return isOfSubclass(this) ? Reflect.get(members, name, this) : undefined;
      },
      set(this: object, value: unknown): void {
        if (isField && isOfSubclass(this)) Reflect.set(members, name, value, this);
        else
          Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
      },
    };
    getters.add(accessors.get);
    Object.defineProperty(prototype, name, { ...accessors, configurable: true });
  }
}
