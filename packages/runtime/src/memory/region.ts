import { OFFSET, REGION } from '../abi/keys.js';
import type { RegionAbi } from '../abi/members.js';
import type { Address } from './address.js';
import { type MemoryView, outOfBoundsView, type RevokedView } from './views.js';

/**
 * - `collected`: JavaScript's. It has bounds, and lives while something points into it.
 * - `static`: C's, with known bounds.
 * - `open`: C's, with unknown bounds; `start` and `end` are only those of the view.
 */
export type RegionKind = 'collected' | 'static' | 'open';

/** A position in memory. Every pointer, instance and callable is one. */
export interface Place {
  [REGION]: Region;
  [OFFSET]: number;
}

/** Where the pointers lie in memory that is filled with elements of one type: all of it, unless bounds are given. */
export interface Contents {
  readonly size: number;
  readonly pointerSlots: readonly number[];
  readonly start?: number;
  readonly end?: number;
}

/** The regions among which C may have rewired pointers. keep-alive/group.ts explains it. */
export interface KeepAliveGroup {
  readonly anchor: Region | undefined;
  find(address: number): Region | undefined;
  /** Takes in a region, and all that its pointers lead to. */
  admit(region: Region): void;
}

/** A stretch of memory with one lifetime. Holding the region keeps the memory alive. */
export class Region implements RegionAbi {
  // Private, so that a deep comparison of two pointers cannot wander into unmapped pages.
  #view: MemoryView;
  #shownView: MemoryView | undefined;
  readonly kind: RegionKind;
  /** Offsets in the view. */
  readonly start: number;
  end: number;
  /** The region that this is a part of, or another view of. That one has the holds and the keeps. */
  readonly whole: Region | undefined;
  /** What the pointers stored here point into, by their position. */
  holds: Map<number, Region> | undefined;
  /** Of collected memory that has pointers. */
  contents: Contents | undefined;
  group: KeepAliveGroup | undefined;
  /** Says since when it is known that nothing in `holds` has pointers, or -1. */
  shallowAt: number;
  /** The number of calls into C that are using it. */
  busy: number;
  /** The owned objects that this was reached through. Destroying one may free this, so the collector must not. */
  anchor: Region | undefined;
  /** Of an anchor that stands for several. */
  declare readonly parts?: readonly Region[];
  /** Of a hold that stands for one address in C's memory. */
  declare readonly address?: number;
  /** Of memory that C++ lends: the region whose end is also the end of this one. */
  declare readonly owner?: Region | undefined;
  /** The parts of it that went through `keep`. */
  declare keptParts?: Set<Region>;
  /** The C function that destroys it. */
  declare destroyer?: object | undefined;
  /** Whether its buffer can no longer be transferred. */
  declare pinned?: true;

  constructor(view: MemoryView, kind: RegionKind, start: number, end: number, whole?: Region) {
    this.#view = view;
    this.kind = kind;
    this.start = start;
    this.end = end;
    this.whole = whole;
    this.holds = undefined;
    this.contents = undefined;
    this.group = undefined;
    this.shallowAt = -1;
    this.busy = 0;
    this.anchor = undefined;
  }

  get view(): MemoryView {
    return this.#view;
  }

  protected set view(view: MemoryView) {
    this.#view = view;
    this.#shownView = undefined;
  }

  /** Whether the collector may take it away, so that a pointer to it needs a hold. */
  get mortal(): boolean {
    return this.kind === 'collected';
  }

  /** Such a region must stay itself wherever it is used, so that disposing it ends every use. */
  get canBeDisposed(): boolean {
    return false;
  }

  get disposed(): boolean {
    return Number.isNaN(this.#view.origin) && this.#view.farOrigin === undefined;
  }

  get kept(): boolean {
    const first = this.#view.origin + this.start;
    for (const part of (this.whole ?? this).keptParts ?? []) {
      if (part === this || part.offsetOf(first) + this.end - this.start <= part.end) return true;
    }
    return false;
  }

  /** Throws if the region has been disposed. */
  addressOf(offset: number): Address {
    const { origin, farOrigin } = this.#view;
    if (!Number.isNaN(origin)) return origin + offset;
    if (farOrigin !== undefined) return farOrigin + BigInt(offset);
    throw (this.#view as RevokedView).barred();
  }

  /** The offset of an address in the region or just past its end, else NaN. */
  offsetOf(address: number): number {
    const offset = address - this.#view.origin;
    return this.mortal && offset >= this.start && offset <= this.end ? offset : Number.NaN;
  }

  /** For a pointer that was stored while the region was alive, and must now throw if it is not. */
  offsetEvenIfDisposed(address: number): number {
    return this.offsetOf(address);
  }

  /** Makes the view reach `end`, where the bounds are only the view's and the region is worth staying in. */
  extendTo(_end: number): boolean {
    return false;
  }

  /** For a pointer that is only good for comparing and for handing back to C. It keeps this region alive. */
  beyondEnd(): Region {
    return new Region(
      outOfBoundsView(this.#view.origin),
      this.kind,
      this.start,
      this.end,
      this.whole ?? this,
    );
  }

  /** The same stretch of C's memory, keeping another owned object alive, or none. */
  anchoredTo(anchor: Region | undefined): Region {
    const region = new Region(this.#view, this.kind, this.start, this.end);
    region.anchor = anchor;
    return region;
  }

  /** A view that leads back to this region, for the arrays that are laid over it. */
  show(): MemoryView {
    if (this.#shownView) return this.#shownView;
    const view = this.#view.twin();
    Object.defineProperty(view, REGION, { value: this, configurable: true });
    this.#shownView = view;
    return view;
  }

  heldAt(offset: number): Region | undefined {
    const root = this.whole ?? this;
    return root.holds?.get(this.#keyOf(offset));
  }

  /** Records what the pointer at `offset` points into. */
  hold(offset: number, target: Region | undefined): void {
    const root = this.whole ?? this;
    if (target === undefined && root.holds === undefined) return;
    root.holds ??= new Map();
    const key = this.#keyOf(offset);
    const previous = root.holds.get(key);
    if (previous === target) return;
    if (target) root.holds.set(key, target);
    else root.holds.delete(key);
    if (target && ((target.whole ?? target).contents ?? (target.whole ?? target).holds)) root.shallowAt = -1;
    // A released runtime writes pointers without a thought for groups.
    if (target) root.group?.admit(target);
    target?.retain();
    previous?.release();
  }

  /** Only a released runtime calls this. Its own regions have one that knows no groups, so we use `findFrom`. */
  find(address: number): Region | undefined {
    return findFrom(this, address);
  }

  /** Hooks for a region that counts its holders. */
  retain(): void {}
  release(): void {}
  /** A hook for a region that must take its typed arrays with it. */
  onShared(_buffer: ArrayBuffer): void {}
  /** Of an owned object: the same memory as `memory`, in a region that ends when the object does. */
  partOver?(memory: Region, anchor: Region | undefined): Region;

  #keyOf(offset: number): number {
    return this.whole ? this.#view.origin - this.whole.view.origin + offset : offset;
  }
}

/** An address just past one part of a buffer may be the first of the next, which then has the better claim. */
const isInside = (home: Region, address: number): boolean => home.offsetEvenIfDisposed(address) < home.end;

function homeAmong(holds: ReadonlyMap<number, Region>, address: number): Region | undefined {
  let behind: Region | undefined;
  for (const held of holds.values()) {
    if (!(held.offsetEvenIfDisposed(address) >= 0)) continue;
    if (isInside(held, address)) return held;
    behind = held;
  }
  return behind;
}

/** The region of an address, if it is this one or one that its pointers may lead to. */
export function findFrom(region: Region, address: number): Region | undefined {
  if (region.offsetOf(address) >= 0) return region;
  const { group, holds } = region.whole ?? region;
  if (group === undefined) return holds && homeAmong(holds, address);
  const member = group.find(address);
  return member?.address === undefined ? member : undefined;
}

/** The region of an address, among these and what their pointers may lead to. */
export function findAmong(regions: readonly (Region | null)[], address: Address): Region | undefined {
  if (typeof address !== 'number' || address === 0) return undefined;
  let behind: Region | undefined;
  for (const region of regions) {
    const home = region ? findFrom(region, address) : undefined;
    if (home !== undefined && isInside(home, address)) return home;
    behind = home ?? behind;
  }
  return behind;
}

export function placeAt(region: Region, offset: number): Place {
  return { [REGION]: region, [OFFSET]: offset };
}

export function addressAt(place: Place): Address {
  return place[REGION].addressOf(place[OFFSET]);
}
