// The types that api.d.ts is written in.
import type { StorableArray } from '@ffipkg/storable';
import type { LaneOf, TypedArrayOf } from '../types/lanes.js';
import type { Async, IdOf, InOf, Pointer, ValueOf } from '../types/public.js';

/** A class whose instances only the library makes. `Root` is what the package's root has for one. */
export interface HandleClass<Instance, Root> {
  [Symbol.hasInstance](value: unknown): value is Instance;
  /** The same object with this class's methods, for one that came from the root or from a field. */
  from(handle: Root): Instance;
  from(handle: Root | null): Instance | null;
}

/** The functions that `T` adds to `Base`, each returning a promise. */
export type Twins<T, Base> = {
  readonly [Key in keyof T as Exclude<Key, keyof Base | 'async' | symbol>]: Async<T[Key]>;
};

/** A pointer with nothing to read through it. */
export type Address<P extends Pointer> = Pointer<P['@pointer']>;

export type TypedArray<T> = TypedArrayOf<IdOf<T>>;

export type Elements<T> = StorableArray<ValueOf<T>, InOf<T>, LaneOf<IdOf<T>>>;

/** A record without the fields that are methods of its class. */
export type Without<T, Fields extends keyof T> = Omit<T, Fields>;
