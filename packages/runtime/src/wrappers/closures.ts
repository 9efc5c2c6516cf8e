// A closure of `/api` reaches C through an adapter, which drops the `void *` and converts the other arguments.
import { mismatch } from '../base/errors.js';
import type { AnyFunction } from '../calls/binding.js';
import { alsoOnDispose, disposeValue, keepFunction, keptFunctions } from '../lifetimes/kept.js';
import { ownedRegionOf } from '../lifetimes/ownership.js';
import { asPointer } from '../types/locate.js';
import { void_ } from '../types/primitives.js';

/** By the kept function, and then by the C type that it was passed as. C may know a callback by its address. */
const keptAdapters = new WeakMap<object, Map<string, AnyFunction>>();

function keptWith(fn: object, type: string, adapter: AnyFunction): AnyFunction {
  const adapters = keptAdapters.get(fn) ?? new Map<string, AnyFunction>();
  const known = adapters.get(type);
  if (known) return known;
  keptAdapters.set(fn, adapters.set(type, adapter));
  keepFunction(adapter, keptFunctions.get(fn)?.onThrow);
  alsoOnDispose(fn, () => {
    adapters.delete(type);
    disposeValue(adapter);
  });
  return adapter;
}

/** What C gets for `fn`. It lasts for the call, or for as long as `fn` is kept. */
export function closure(fn: unknown, type: string, adapter: AnyFunction): unknown {
  if (typeof fn !== 'function') return fn;
  if (asPointer(fn))
    throw mismatch(`a JavaScript function for ${type}`, fn, "pass C's own to the package's root");
  return keptFunctions.has(fn) ? keptWith(fn, type, adapter) : adapter;
}

let data: unknown;

/** A closure's `void *`, where null will not do. Nothing reads it. */
export function anyData(): unknown {
  data ??= void_.atAddress(8, true);
  return data;
}

/** Keeps a function that C holds on to, until `owner` is destroyed. With no owner, that is for good. */
export function lasting(fn: unknown, owner?: unknown): unknown {
  if (typeof fn !== 'function' || keptFunctions.has(fn)) return fn;
  keepFunction(fn, undefined);
  const pointer = asPointer(owner);
  const ownership = pointer && ownedRegionOf(pointer)?.ownership;
  if (ownership) {
    ownership.releases ??= [];
    ownership.releases.push(() => disposeValue(fn));
  }
  return fn;
}
