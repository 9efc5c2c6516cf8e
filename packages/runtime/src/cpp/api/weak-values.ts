/** A map that lets go of a value once nothing else has it. */
export class WeakValues<Key, Value extends object> {
  readonly #references = new Map<Key, WeakRef<Value>>();
  readonly #registry = new FinalizationRegistry<Key>((key) => {
    if (!this.get(key)) this.#references.delete(key);
  });

  get(key: Key): Value | undefined {
    return this.#references.get(key)?.deref();
  }

  set(key: Key, value: Value): Value {
    this.#references.set(key, new WeakRef(value));
    this.#registry.register(value, key);
    return value;
  }
}
