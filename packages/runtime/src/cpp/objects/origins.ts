// What a pointer or an object that came out of a call may point into.
import { REGION, TARGET } from '../../abi/keys.js';
import { pinRegion } from '../../memory/buffers.js';
import { anchorAmong, joinAnchors } from '../../memory/keep-alive/anchors.js';
import { findAmong, type Region } from '../../memory/region.js';
import type { TypedPlace } from '../../types/ptr.js';
import type { Type } from '../../types/type.js';
import { anchorOf, borrowed } from './regions.js';

/** What one call was given. On the fast path, an argument that is null stays in these lists. */
export interface Origins {
  readonly self: TypedPlace | undefined;
  /** The C++ objects among the arguments, `self` first, and the address that C++ got for each. */
  readonly objects: readonly (TypedPlace | null)[];
  readonly addresses: readonly number[];
  /** The memory of all the arguments. */
  readonly regions: readonly (Region | null)[];
}

type Sized = { readonly traits?: { readonly size?: number } };

/** An unmanaged pointer. It ends with the argument that it lies in, or else with `this`, and keeps them all alive. */
export function borrowedFrom(origins: Origins, type: Type, address: number, writable: boolean): TypedPlace {
  const { self, objects, addresses, regions } = origins;
  let origin: Region | undefined;
  let anchor: Region | undefined;
  for (let index = 0; index < objects.length; index++) {
    const object = objects[index];
    if (!object) continue;
    const into = address - (addresses[index] as number);
    if (into >= 0 && into < ((object[TARGET] as Sized).traits?.size || 1)) origin ??= object[REGION];
    anchor = joinAnchors(anchor, anchorOf(object[REGION]));
  }
  if (regions.length > objects.length) {
    origin ??= findAmong(regions, address);
    if (origin) pinRegion(origin);
    anchor = joinAnchors(anchor, anchorAmong(regions));
  }
  return borrowed(type, address, writable, origin ?? self?.[REGION], anchor);
}
