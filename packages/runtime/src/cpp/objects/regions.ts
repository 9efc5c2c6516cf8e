// Who destroys a C++ object, and what must stay alive for it.

import { OFFSET, REGION } from '../../abi/keys.js';
import type { LifeAbi, ManagedRegionAbi } from '../../abi/members.js';
import { warn } from '../../base/after-call.js';
import { OwnedRegion } from '../../lifetimes/ownership.js';
import { joinAnchors } from '../../memory/keep-alive/anchors.js';
import { Region } from '../../memory/region.js';
import { type MemoryView, revokedView } from '../../memory/views.js';
import { offsetIn, regionAt } from '../../memory/windows.js';
import type { TypedPlace } from '../../types/ptr.js';
import type { Type } from '../../types/type.js';
import { type Held, Holds, heldByCpp, Ties } from './holds.js';
import { type Frames, StackRegion } from './stack.js';

/** Memory that C++ owns. It keeps alive what it came from, and is gone once its owner is. */
class BorrowedRegion extends Region {
  override readonly owner: Region | undefined;

  constructor(window: Region, owner: Region | undefined, anchor: Region) {
    super(window.view, 'open', window.start, window.end);
    this.owner = owner;
    this.anchor = anchor;
  }

  override get view(): MemoryView {
    const ofOwner = this.owner?.view;
    return ofOwner !== undefined && Number.isNaN(ofOwner.origin) ? ofOwner : super.view;
  }

  override get mortal(): boolean {
    return true;
  }

  override get canBeDisposed(): boolean {
    return true;
  }

  override addressOf(offset: number): number | bigint {
    this.owner?.addressOf(0);
    return super.addressOf(offset);
  }

  override offsetOf(_address: number): number {
    return Number.NaN;
  }

  /** An array reads through its view alone, so that must be one which the owner revokes. */
  override show(): MemoryView {
    this.addressOf(0);
    return this.owner?.partOver?.(this, this.anchor).show() ?? super.show();
  }
}

/** The region whose end is also the end of this one. */
export function rootOf(region: Region): Region {
  return region.owner ?? region;
}

export function onStack(type: Type, address: number, writable: boolean, frames: Frames): TypedPlace {
  const window = regionAt(address, type.size, writable);
  return type.at(new StackRegion(window, frames), offsetIn(window, address));
}

/** A pointer to C++'s memory that ends with `origin`, and may point into what `anchor` stands for too. */
export function borrowed(
  type: Type,
  address: number,
  writable: boolean,
  origin: Region | undefined,
  anchor?: Region,
): TypedPlace {
  const frames = (origin as Partial<StackRegion> | undefined)?.frames;
  // What an object on the stack only points to may outlive it.
  if (frames?.has(address)) return onStack(type, address, writable, frames);
  const window = regionAt(address, type.size, writable);
  // The root and not the origin, or a walk along a list would keep every step of it alive.
  const root = origin && rootOf(origin);
  const all = joinAnchors(origin && anchorOf(origin), anchor);
  const region = all ? new BorrowedRegion(window, root?.mortal ? root : undefined, all) : window;
  return type.at(region, offsetIn(window, address));
}

/** For a pointer that was reached through an object: that object, and what its fields were given. */
export function anchorOf(region: Region): Region | undefined {
  const root = rootOf(region);
  const own = region.anchor ?? (root.mortal ? root : undefined);
  const { assigned } = root as Partial<ManagedRegion>;
  return assigned ? joinAnchors(own, summaryOf(assigned).anchor) : own;
}

/** One anchor for all that an object's fields were given, since it may have thousands of them in its parts. */
interface Summary {
  anchor: Region | undefined;
  /** How many fields it covers, and how many of those have been given something else since. */
  size: number;
  replaced: number;
}

const summaries = new WeakMap<Map<string, Assigned>, Summary>();

function summaryOf(assigned: Map<string, Assigned>): Summary {
  const known = summaries.get(assigned);
  // Another copy of the runtime may have assigned more.
  if (known?.size === assigned.size) return known;
  const all = [...assigned.values()].flatMap(({ regions }) => regions);
  const summary = { anchor: all.reduce(joinAnchors, undefined), size: assigned.size, replaced: 0 };
  summaries.set(assigned, summary);
  return summary;
}

/** Makes what a pointer field was given live as long as the object. */
export function noteAssigned(root: ManagedRegion, key: string, given: Assigned): void {
  root.assigned ??= new Map();
  const summary = summaryOf(root.assigned);
  if (root.assigned.has(key)) summary.replaced++;
  summary.size = root.assigned.set(key, given).size;
  summary.anchor = given.regions.reduce(joinAnchors, summary.anchor);
  if (summary.replaced * 2 >= summary.size) summaries.delete(root.assigned);
}

/** JavaScript's share of an object that it destroys itself. */
export interface SharedOwner {
  /** The address of the gateway's `shared_ptr`. */
  readonly pointer: number;
  /** Whether C++ has a share too. */
  readonly isShared: boolean;
  drop(): void;
}

/** What the collector's registry holds of a managed object, so it must not lead back to the object. */
export class Life implements LifeAbi {
  readonly destroy: () => void;
  /** What the object may point into. These are collected only after it has been destroyed. */
  anchors: readonly Region[] = [];
  /** Frees the strings that C++ made for its constructor, which it may point into as well. */
  freeTemporaries: (() => void) | undefined;
  /** Of an object that came as a `shared_ptr`: the address of the gateway's copy of that. */
  sharedPointer = 0;
  /** Of any other object, once it has been shared. It counts as one of the shares. */
  owner: SharedOwner | undefined = undefined;
  /** The identity of the library's function that `destroy` calls, if the program can call that too. */
  destroyer: object | undefined;
  /** Whether `delete` ends it. Anything else may end an array of which this is the first. */
  isSingle = false;
  /** Once it holds another object, or is held. */
  ties: Ties | undefined;
  #shares = 0;
  #isEnding = false;

  constructor(destroy: () => void) {
    this.destroy = destroy;
  }

  get isShared(): boolean {
    return this.sharedPointer !== 0 || this.#shares > (this.owner ? 1 : 0) || this.owner?.isShared === true;
  }

  /** C++ has a `shared_ptr` to it, and destruction waits for that. The result ends the share. */
  share(): () => void {
    this.#shares++;
    return () => {
      if (--this.#shares === 0 && this.#isEnding) this.end();
    };
  }

  /** Each `weak_ptr` expires, unless C++ has a share. */
  dropOwner(): void {
    const { owner } = this;
    this.owner = undefined;
    owner?.drop();
  }

  end(): void {
    this.dropOwner();
    this.#isEnding = true;
    if (this.#shares > 0) return;
    try {
      this.destroy();
    } finally {
      this.freeTemporaries?.();
      this.anchors = [];
      this.ties?.leaveHeld();
    }
  }
}

/** The JavaScript side of an object whose class is a JavaScript subclass. */
export interface Peer {
  readonly object: TypedPlace<Type>;
  /** The keys of the virtual methods that reach JavaScript. */
  readonly overridden: ReadonlySet<string>;
  /** Whether C++ keeps the JavaScript object alive. */
  setHeldByCpp(isHeld: boolean): void;
}

export interface Assigned {
  readonly value: unknown;
  readonly regions: readonly Region[];
}

export class ManagedRegion extends OwnedRegion implements ManagedRegionAbi {
  readonly life: Life;
  peer: Peer | undefined;
  /** What was assigned to pointer fields, by their address and name. */
  assigned: Map<string, Assigned> | undefined;
  /** What its methods were given to store. */
  stored: Holds | undefined;
  isOfSubclass: boolean;

  constructor(pointer: TypedPlace<Type>, life: Life, parent: Region | undefined) {
    super(pointer, ender(life), parent);
    const before = pointer[REGION] as Partial<ManagedRegion>;
    this.life = life;
    this.destroyer = life.destroyer;
    this.peer = before.peer;
    this.assigned = before.assigned;
    this.stored = before.stored;
    this.isOfSubclass = before.isOfSubclass === true;
  }

  override dispose(pointer?: TypedPlace<Type>): void {
    this.life.ties?.leaveHolders();
    super.dispose(pointer);
    if (this.ownership.ended && !this.life.isShared && this.disposed) this.stored = undefined;
  }

  /** Disposes it, and says why to whoever uses it later. */
  endWith(message: string): void {
    this.dispose();
    this.view = revokedView(() => new TypeError(message));
  }

  override beginDestruction(): void {
    super.beginDestruction();
    this.life.dropOwner?.();
  }

  override disown(): void {
    super.disown();
    this.life.dropOwner?.();
    this.peer?.setHeldByCpp(true);
    if (!this.peer) this.stored?.moveTo(heldByCpp);
  }
}

const ender = (life: Life) => (): void => {
  life.ties?.destroyHolders(warn);
  life.end();
};

export function manage<P extends TypedPlace>(pointer: P, life: Life, parent?: Region): P {
  pointer[REGION] = new ManagedRegion(pointer as unknown as TypedPlace<Type>, life, parent);
  return pointer;
}

/** The region, if JavaScript is still to destroy the object in it. */
export function asManaged(region: Region): ManagedRegion | undefined {
  const managed = region as ManagedRegion;
  return managed.life !== undefined && !managed.ownership.ended ? managed : undefined;
}

/** Where an object holds what it stores: with the managed object that it belongs to, if there is one. */
export function holdsOf(region: Region): Holds {
  const root = asManaged(rootOf(region));
  if (!root) return heldByCpp;
  root.life.ties ??= new Ties(root.ownership);
  root.stored ??= new Holds(root.life.ties);
  return root.stored;
}

/** What must be held for an object to stay alive. Nothing for one that the collector has no say in. */
export function asHeld(region: Region): Held | undefined {
  const root = asManaged(rootOf(region));
  if (root) root.life.ties ??= new Ties(root.ownership);
  return root ?? region.anchor;
}

export const peerOf = (region: Region): Peer | undefined => (region as Partial<ManagedRegion>).peer;

/**
 * What a new object must keep alive, having been made from `source`. If that is of its `type` too, it is only
 * what the source itself keeps, or `x = x.next()` in a loop would hold every `x`.
 */
export function anchorsFrom(source: Region, type: Type | undefined): readonly Region[] {
  const root = rootOf(source);
  const managed = asManaged(root);
  if (!managed || managed.life.freeTemporaries || managed.ownership.target.id !== type?.id) {
    const anchor = anchorOf(source);
    return anchor ? [anchor] : [];
  }
  return [
    ...managed.life.anchors,
    ...(source === root || source.anchor === root || !source.anchor ? [] : [source.anchor]),
    ...[...(managed.assigned?.values() ?? [])].flatMap(({ regions }) => regions),
    ...(managed.stored?.regions ?? []),
  ];
}

export const addressOfObject = (object: TypedPlace): number =>
  object[REGION].addressOf(object[OFFSET]) as number;
