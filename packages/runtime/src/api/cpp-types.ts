// C++'s objects as TypeScript sees them. As with C's, the marks are keys that no C++ name can be.

import type { Pointer, Ptr, TypedArgument } from '../types/public.js';
import type { c } from './c.js';
import type { IsFiller, Overloads } from './overloads.js';

/** An object of a C++ class. One that is managed is destroyed by `dispose`, `using` or collection. */
export interface CppObject extends Pointer<'object'>, Disposable {}

/** An object of the class with this name, or of one derived from it, const or not. */
export type ConstObject<Name extends string> = { readonly [Mark in `@is ${Name}`]: true };

/** The same, and not const. */
export type MutableObject<Name extends string> = ConstObject<Name> & { readonly '@const': object };

/** A C++ object of which only the const methods can be called: `Const<tinyxml2.XMLElement>`. */
export type Const<T> = T extends { readonly '@const': infer View } ? View : T;

/** A C++ class as a value, for `cast`, `arg` and `instanceof`. */
export interface CppClass<Instance = CppObject> {
  /** Exists only for the type checker. */
  readonly '@class': Instance;
  [Symbol.hasInstance](value: unknown): value is Instance;
}

/** What `arg` gives for a value of a scalar type or a class. It chooses among overloads. */
export type Stated = TypedArgument;

/** A variable of a type that is converted. */
export interface Variable<Value, In = Value> {
  get value(): Value;
  set value(value: In);
}

type AnyFunction = (...args: never) => unknown;

/** Up to eight overloads of a function, each with its result changed as `Change` names. */
export type WithResults<F, Change extends keyof Changes<unknown>> = AllChanged<Overloads<F>, Change>;

type AllChanged<List, Change extends keyof Changes<unknown>> = List extends [
  [infer Args, infer Result],
  ...infer Rest,
]
  ? (IsFiller<Args, Result> extends true ? unknown : Signature<Args, Result, Change>) &
      AllChanged<Rest, Change>
  : unknown;

type Signature<Args, Result, Change extends keyof Changes<unknown>> = Args extends unknown[]
  ? (...args: Args) => Changes<Result>[Change]
  : AnyFunction;

interface Changes<Result> {
  async: Promise<Awaited<Result>>;
  raw: RawValue<Result>;
}

/** A string that is a `std::string`, of which `raw` gives the bytes. It is any string, and passes for one. */
export type StdString = string & { readonly '@std'?: true };

type RawValue<Value> =
  Value extends Promise<infer Inner>
    ? Promise<RawValue<Inner>>
    : Value extends string
      ? '@std' extends keyof Value
        ? Uint8Array
        : Ptr<c.char>
      : Value extends readonly unknown[]
        ? { [Index in keyof Value]: RawValue<Value[Index]> }
        : Value;

// Under names of our own, since a library may have a class named Map or Set.
export type MapOf<Key, Value> = Map<Key, Value>;
export type SetOf<Value> = Set<Value>;
export type ReadonlySetOf<Value> = ReadonlySet<Value>;
export type ReadonlyMapOf<Key, Value> =
  ReadonlyMap<Key, Value> | (string extends Key ? Readonly<Record<string, Value>> : never);
export type IteratorOf<Value> = IterableIterator<Value>;

/** Of what passes for a pointer, that which has a length and so passes for a `std::span` with no copy. */
export type Adjacent<Passed> = Extract<Passed, ArrayBufferView | { '@memory'(): unknown }>;

/** What passes for a `std::ostream`. The mark lets an override say that its own also takes strings. */
export type Sink = ((chunk: Uint8Array) => unknown) & { readonly '@sink'?: true };
