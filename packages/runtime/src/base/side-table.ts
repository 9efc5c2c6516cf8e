// A WeakMap's entries are dear to make and dearer to collect: microseconds each, where there are many. A private field
// is as invisible and as weak, and a class can add one to any object that its base class's constructor returns.

export interface SideTable<Value> {
  get(key: object): Value | undefined;
  set(key: object, value: Value): unknown;
}

class Given {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this makes the object the `this` of the subclass.
    return object;
  }
}

export function sideTable<Value>(): SideTable<Value> {
  /** An engine may refuse a private field to an object that is not extensible. */
  const sealed = new WeakMap<object, Value>();
  let hasSealed = false;
  return class Entry extends Given {
    #value: Value | undefined;

    static get(key: object): Value | undefined {
      if (#value in key) return key.#value;
      return hasSealed ? sealed.get(key) : undefined;
    }

    static set(key: object, value: Value): void {
      if (#value in key) key.#value = value;
      else if (Object.isExtensible(key)) new Entry(key).#value = value;
      else hasSealed = Boolean(sealed.set(key, value));
    }
  };
}
