import { BINDING, IDENTITY, OFFSET, REGION, TARGET } from '../abi/keys.js';
import type { OwnedRegionAbi, OwnershipAbi } from '../abi/members.js';
import { warn } from '../base/after-call.js';
import { viewOfC } from '../memory/external.js';
import { Region } from '../memory/region.js';
import { type MemoryView, type RevokedView, revokedView } from '../memory/views.js';
import type { TypedPlace } from '../types/ptr.js';
import type { Type } from '../types/type.js';
import { registerSoon, unregister } from './collector.js';
import { Dependents } from './dependents.js';
import { afterCallsOn } from './idle.js';

export type Destroy = (pointer: never) => unknown;

/** A larger view would weigh on the collector. Memory beyond it is reached through `partOver`. */
const LARGEST_VIEW = 2 ** 30;

/** What a call's callee is compared with, to notice that the program destroys an object itself. */
export function identityOf(destroy: Destroy): object | undefined {
  const known = destroy as { [BINDING]?: { identity: object }; [IDENTITY]?: object };
  return known[BINDING]?.identity ?? known[IDENTITY];
}

let disposed: RevokedView | undefined;

export function disposedView(): RevokedView {
  disposed ??= revokedView(
    () =>
      new TypeError(
        'this was disposed or destroyed, so it cannot be used; to stop that from happening, disown() it first',
      ),
  );
  return disposed;
}

/**
 * What it takes to destroy an object. The collector's registry holds this, so it must not hold the
 * object's region. It does hold the parent's, which is why a parent is never collected first.
 */
class Ownership implements OwnershipAbi {
  readonly memory: Region;
  readonly offset: number;
  readonly target: Type;
  readonly destroy: Destroy;
  parent: Region | undefined;
  children: Set<Ownership> | undefined;
  /** Of a child, so that its parent can end it. */
  region: OwnedRegion | WeakRef<OwnedRegion> | undefined;
  ended = false;
  isRegistered = false;
  /** What C may use until the object has been destroyed is let go of by these. */
  declare releases?: (() => void)[];

  constructor(pointer: TypedPlace<Type>, destroy: Destroy, parent: Region | undefined) {
    const region = pointer[REGION];
    const memory = (region as Partial<OwnedRegion>).ownership?.memory ?? region;
    // An owned object has a lifetime of its own: objects made from one another must not pile up.
    this.memory = memory.anchor ? memory.anchoredTo(undefined) : memory;
    this.offset = pointer[OFFSET];
    this.target = pointer[TARGET];
    this.destroy = destroy;
    this.parent = parent;
  }

  get liveRegion(): OwnedRegion | undefined {
    return this.region && 'deref' in this.region ? this.region.deref() : this.region;
  }

  get siblings(): Set<Ownership> | undefined {
    const ofParent = (this.parent as Partial<OwnedRegion> | undefined)?.ownership;
    if (ofParent) ofParent.children ??= new Set();
    return ofParent?.children;
  }

  /** Whether a call is using one of its descendants. */
  get inUse(): boolean {
    return this.children !== undefined && this.busyDescendants().length > 0;
  }

  busyDescendants(): Region[] {
    return descendantsOf(this).flatMap(({ liveRegion }) => (liveRegion?.busy ? [liveRegion] : []));
  }

  end(): void {
    this.ended = true;
    this.siblings?.delete(this);
    this.parent = undefined;
    if (this.region) young.delete(this);
    this.region = undefined;
    unregister(this);
    // The destructor is about to run, and may still call back.
    for (const release of this.releases?.splice(0) ?? []) queueMicrotask(release);
  }

  /** The youngest first, as the ends of nested blocks would. */
  destroyChildren(): void {
    if (!this.children) return;
    for (const child of descendantsOf(this).reverse()) {
      try {
        child.liveRegion?.dispose();
        // It has been collected, or was disposed during a call that has only just ended.
        if (!child.liveRegion?.busy && !child.inUse) child.destroyUnseen();
      } catch (error) {
        warn(error);
      }
    }
  }

  /** Destroys an object that the program can no longer use. */
  destroyUnseen(): void {
    if (this.ended) return;
    this.end();
    this.destroyChildren();
    this.destroy(this.target.at(this.memory, this.offset) as never);
  }
}

/** Each before its own children, and the oldest first. It does not recurse, since a chain may have any length. */
function descendantsOf(root: Ownership): Ownership[] {
  const found: Ownership[] = [];
  const pending = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next !== root) found.push(next);
    for (const child of [...(next.children ?? [])].reverse()) pending.push(child);
  }
  return found;
}

// A WeakRef keeps its target until the current job ends, so a long loop that makes and disposes
// children would pile them up. Only those that outlast the job get one.
const young = new Set<Ownership>();
let weakeningIsDue = false;

function weakenSoon(child: Ownership): void {
  young.add(child);
  if (weakeningIsDue) return;
  weakeningIsDue = true;
  queueMicrotask(() => {
    weakeningIsDue = false;
    for (const survivor of young) survivor.region = new WeakRef(survivor.region as OwnedRegion);
    young.clear();
  });
}

/** The memory of an object that is destroyed once: by `dispose`, by hand, or after collection. */
export class OwnedRegion extends Region implements OwnedRegionAbi {
  readonly ownership: Ownership;
  #dependents: Dependents | undefined;
  #disowned = false;

  constructor(pointer: TypedPlace<Type>, destroy: Destroy, parent: Region | undefined) {
    const ownership = new Ownership(pointer, destroy, parent);
    const { view, kind, start, end, whole } = pointer[REGION];
    super(view, kind, start, end, kind === 'collected' ? (whole ?? ownership.memory) : undefined);
    this.ownership = ownership;
    this.anchor = this;
    this.destroyer = identityOf(destroy);
    registerSoon(this);
    if (ownership.siblings) {
      ownership.siblings.add(ownership);
      ownership.region = this;
      weakenSoon(ownership);
    }
  }

  override get mortal(): boolean {
    return !this.#disowned || super.mortal;
  }

  override get canBeDisposed(): boolean {
    return true;
  }

  override offsetOf(address: number): number {
    const offset = super.offsetOf(address);
    if (this.kind !== 'open') return offset;
    // Of C's memory we know only the object itself.
    const into = offset - this.ownership.offset;
    return into === 0 || (into > 0 && into < this.ownership.target.size) ? offset : Number.NaN;
  }

  override offsetEvenIfDisposed(address: number): number {
    const { memory, offset } = this.ownership;
    return this.view === disposed && address === memory.addressOf(offset) ? offset : this.offsetOf(address);
  }

  override extendTo(end: number): boolean {
    if (this.kind !== 'open' || end > LARGEST_VIEW) return false;
    this.end = 2 ** Math.ceil(Math.log2(end));
    this.view = viewOfC(this.addressOf(0) as number, this.end, !this.view.readOnly);
    return true;
  }

  override show(): MemoryView {
    const view = super.show();
    const { views } = this.#tracked;
    if (views.at(-1) !== view) views.push(view);
    return view;
  }

  override onShared(buffer: ArrayBuffer): void {
    this.#tracked.add(buffer);
  }

  override partOver(memory: Region, anchor: Region | undefined): Region {
    return this.#tracked.partOver(memory, this, anchor ?? this);
  }

  get #tracked(): Dependents {
    this.#dependents ??= new Dependents();
    return this.#dependents;
  }

  disown(): void {
    this.addressOf(0);
    this.#disowned = true;
    this.anchor = undefined;
    this.destroyer = undefined;
    this.ownership.releases?.splice(0);
    this.ownership.end();
  }

  /** `pointer` is what `destroy` gets, if it is the owned object itself. */
  dispose(pointer?: TypedPlace<Type>): void {
    const { ownership } = this;
    if (ownership.ended || this.view === disposed) return;
    if (this.busy > 0 || ownership.inUse) {
      this.bar();
      this.#destroyWhenIdle();
      return;
    }
    this.beginDestruction();
    try {
      const isWhole = pointer?.[OFFSET] === ownership.offset && pointer[TARGET] === ownership.target;
      ownership.destroy((isWhole ? pointer : ownership.target.at(this, ownership.offset)) as never);
    } finally {
      this.bar();
    }
  }

  /** Called before C's destructor is, by us or by the program. */
  beginDestruction(): void {
    if (this.busy > 0 || this.ownership.inUse) {
      throw new Error('a call into C is still using this; wait for it, or use dispose(), which waits');
    }
    this.destroyer = undefined;
    this.ownership.end();
    this.ownership.destroyChildren();
  }

  /** Makes every later use throw. */
  bar(): void {
    this.view = disposedView();
    this.#dependents?.revoke(this.view);
    this.#dependents = undefined;
  }

  #destroyWhenIdle(): void {
    const busy = this.busy > 0 ? [this] : this.ownership.busyDescendants();
    try {
      if (busy.length > 0) afterCallsOn(busy, () => this.#destroyWhenIdle());
      else this.ownership.destroyUnseen();
    } catch (error) {
      warn(error);
    }
  }
}

/** The owned region that a pointer lies in, also one of another copy of the runtime. */
export function ownedRegionOf(pointer: TypedPlace): OwnedRegion | undefined {
  const region = pointer[REGION];
  return 'ownership' in region ? (region as OwnedRegion) : undefined;
}
