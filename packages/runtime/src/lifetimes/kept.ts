import { DISPOSE, OFFSET, REGION, TARGET } from '../abi/keys.js';
import { shared } from '../abi/shared.js';
import { pinRegion } from '../memory/buffers.js';
import { gather, watchKept } from '../memory/keep-alive/group.js';
import { addressAt, type Region } from '../memory/region.js';
import { asPointer } from '../types/locate.js';
import type { TypedPlace } from '../types/ptr.js';
import type { Type } from '../types/type.js';
import { type Destroy, OwnedRegion, ownedRegionOf } from './ownership.js';

/** Everything that went through `keep`, with what undoes it. Being here is what keeps it alive. */
const kept = shared('kept', () => new Map<object, () => void>());

type Registrations = Map<string, Region> & { readonly onThrow?: unknown };

/** For each kept function, its address as each function type that it has been passed as. */
export const keptFunctions = shared('keptFunctions', () => new Map<object, Registrations>());

function disposeThis(this: object): void {
  disposeValue(this);
}

function makeDisposable(value: object): void {
  if (Object.isExtensible(value))
    Object.defineProperty(value, DISPOSE, { value: disposeThis, configurable: true });
}

export function keepUntilDisposed(value: object, undo: () => void): void {
  if (kept.has(value)) return;
  kept.set(value, undo);
  makeDisposable(value);
}

/** Has more be done when a value that is kept is disposed. */
export function alsoOnDispose(value: object, more: () => void): void {
  const undo = kept.get(value);
  kept.set(value, () => {
    undo?.();
    more();
  });
}

export function keepRegion(value: object, region: Region): void {
  if (!kept.has(value)) keepUntilDisposed(value, holdRegion(region));
}

/** Gives what undoes it, which also holds the memory. */
export function holdRegion(region: Region): () => void {
  pinRegion(region);
  const root = region.whole ?? region;
  root.keptParts ??= new Set();
  root.keptParts.add(region);
  region.retain();
  watchKept(root);
  return () => {
    root.keptParts?.delete(region);
    if (root.group) gather([root]).settleIfDue();
    region.release();
  };
}

export function keepFunction(fn: object, onThrow: unknown): void {
  if (kept.has(fn)) {
    if (onThrow === undefined || Object.is(keptFunctions.get(fn)?.onThrow, onThrow)) return;
    throw new TypeError('keep(): this function is kept already, with another onThrow; keep a wrapper of it');
  }
  const registrations = Object.assign(new Map<string, Region>(), { onThrow });
  keptFunctions.set(fn, registrations);
  keepUntilDisposed(fn, () => {
    keptFunctions.delete(fn);
    for (const registration of registrations.values()) registration.release();
  });
}

/** Such as `MAP_FAILED`, or `(iconv_t) -1`, which has no name: C made nothing, so nothing can be destroyed. */
export function isSentinel(pointer: TypedPlace<Type>): boolean {
  const address = addressAt(pointer);
  return address === -1 || pointer[TARGET].markers?.get(address) === pointer;
}

export function ownPointer(pointer: TypedPlace<Type>, destroy: Destroy, parent: Region | undefined): void {
  pointer[REGION] = new OwnedRegion(pointer, destroy, parent);
  makeDisposable(pointer);
}

/** Returns whether the value is, or once was, kept or owned. */
export function disposeValue(value: object): boolean {
  const undo = kept.get(value);
  kept.delete(value);
  undo?.();
  const pointer = REGION in value ? asPointer(value) : undefined;
  const region = pointer && ownedRegionOf(pointer);
  // Letting go of a kept field or cast is no reason to destroy the object that it lies in.
  const isPart =
    pointer?.[OFFSET] !== region?.ownership.offset || pointer?.[TARGET] !== region?.ownership.target;
  if (!(isPart && Object.hasOwn(value, DISPOSE))) region?.dispose(pointer);
  return undo !== undefined || region !== undefined || Object.hasOwn(value, DISPOSE);
}
