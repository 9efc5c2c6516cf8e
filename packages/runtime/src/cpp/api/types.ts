// The types that a C++ package's api.d.ts adds to those of index.d.ts.

/** A value of the enum `Name`. There is one object for each value, so `===` compares them. */
export interface Enumerator<Name extends string = string, IsScoped extends boolean = boolean> {
  readonly '@enum': [Name, IsScoped];
  valueOf(): number;
  /** Its name, or its number if it has none. */
  toString(): string;
}

/** C++ converts these to integers by itself. */
export type Unscoped = Enumerator<string, false>;

export type Frozen<T> = T extends Disposable
  ? T
  : T extends readonly unknown[]
    ? { readonly [Key in keyof T]: Frozen<T[Key]> }
    : T extends ArrayBufferView & ArrayLike<infer Element>
      ? readonly Element[]
      : T extends Map<infer Key, infer Value>
        ? ReadonlyMap<Key, Frozen<Value>>
        : T extends Set<infer Value>
          ? ReadonlySet<Value>
          : T;
