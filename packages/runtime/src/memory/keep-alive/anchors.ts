// How far an owned object's memory reaches is C's secret. So a pointer into C's memory keeps alive every owned object
// that it may have come from. Those are its anchors.
import { Region } from '../region.js';
import { unmappedView } from '../views.js';

/** A larger joint anchor is shared as it is, so that joining never costs more than this. */
const MOST_COPIED = 16;

const NOWHERE = /* @__PURE__ */ unmappedView(0);

/** What has been disposed or disowned needs no anchor. */
const isNeeded = (part: Region): boolean => part.mortal && !part.disposed;

/** Several anchors in the place of one. */
class JointAnchor extends Region {
  override parts: readonly Region[];
  /** How deep the joint anchors in it are nested, and how many parts it had when none was. */
  #depth = 0;
  #flatSize: number;

  constructor(parts: readonly Region[]) {
    super(NOWHERE, 'static', 0, 0);
    this.parts = parts;
    this.#flatSize = parts.length;
    for (const part of parts) {
      if (!(#depth in part)) continue;
      if (part.#depth * MOST_COPIED > part.#flatSize) part.#flatten();
      this.#depth = Math.max(this.#depth, part.#depth + 1);
      this.#flatSize = Math.max(this.#flatSize, part.#flatSize);
    }
  }

  /** Nested anchors repeat each other and keep what has been disposed, so a loop would pile them up for ever. */
  #flatten(): void {
    const all = new Set(this.parts);
    for (const { parts } of all) for (const part of parts ?? []) all.add(part);
    this.parts = [...all].filter((part) => !part.parts && isNeeded(part));
    this.#depth = 0;
    this.#flatSize = this.parts.length;
  }

  override get mortal(): boolean {
    return true;
  }
}

const partsOf = (anchor: Region): readonly Region[] =>
  anchor.parts && anchor.parts.length <= MOST_COPIED ? anchor.parts : [anchor];

/** One anchor for both. */
export function joinAnchors(one: Region | undefined, other: Region | undefined): Region | undefined {
  if (other === undefined || other === one) return one;
  if (one === undefined) return other;
  const [known, added] = [partsOf(one), partsOf(other)];
  const fresh = added.filter((part) => !known.includes(part));
  if (fresh.length === 0) return one;
  if (known.length + fresh.length === added.length) return other;
  const parts = [...known, ...fresh].filter(isNeeded);
  return parts.length > 1 ? new JointAnchor(parts) : parts[0];
}

/** The anchor of a pointer into C's memory, from a call whose arguments lie in these regions. */
export function anchorAmong(regions: readonly (Region | null)[]): Region | undefined {
  let anchor: Region | undefined;
  for (const region of regions) {
    if (region === null) continue;
    anchor = joinAnchors(anchor, region.anchor);
    const { group, holds } = region.whole ?? region;
    if (group) anchor = joinAnchors(anchor, group.anchor);
    else if (holds) for (const held of holds.values()) anchor = joinAnchors(anchor, held.anchor);
  }
  return anchor;
}

/** What a pointer slot holds while it points into C's memory. The address tells whether C has changed it since. */
class AnchoredAddress extends Region {
  override address: number;

  constructor(address: number, anchor: Region | undefined) {
    super(NOWHERE, 'static', 0, 0);
    this.address = address;
    this.anchor = anchor;
  }
}

/** No system maps the first page. */
const LOWEST = 4096;

export function anchoredAddress(address: number, anchor: Region | undefined): Region | undefined {
  return anchor && address >= LOWEST ? new AnchoredAddress(address, anchor) : undefined;
}

/** The same for a pointer that held `held`. Another that shares it then only seems to have changed, which is safe. */
export function movedTo(
  held: Region | undefined,
  address: number,
  anchor: Region | undefined,
): Region | undefined {
  if (!(held instanceof AnchoredAddress) || held.anchor !== anchor) return anchoredAddress(address, anchor);
  held.address = address;
  return held;
}

/**
 * What `root` may hold in place of `hold`. An owned record's memory lasts until its destructor has run, so if that
 * memory held the record, the collector would never find it unused.
 */
export function withoutOwnerOf(root: Region, hold: Region | undefined): Region | undefined {
  if (hold === root) return undefined;
  if (hold?.anchor === undefined) return hold;
  const isOwner = (region: Region): boolean => region.whole === root && region.anchor === region;
  if (isOwner(hold)) return undefined;
  const parts = hold.address !== undefined ? partsOf(hold.anchor) : [];
  if (!parts.some(isOwner)) return hold;
  const others = parts.filter((part) => !isOwner(part));
  return new AnchoredAddress(hold.address as number, others.length > 1 ? new JointAnchor(others) : others[0]);
}

/** Whether `held` is the right thing for a pointer to `address` to hold. */
export function explains(held: Region, address: number): boolean {
  return held.address === address || held.offsetEvenIfDisposed(address) >= 0;
}
