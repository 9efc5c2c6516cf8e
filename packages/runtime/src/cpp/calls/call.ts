import type { OverloadTraits } from '../../abi/descriptors.js';
import { SLOT_SIZE, Slots } from '../../abi/gateway.js';
import { REGION } from '../../abi/keys.js';
import { argumentNamed, type Callee } from '../../calls/callee.js';
import { Frame } from '../../calls/frame.js';
import { noticeDestructor } from '../../calls/parameter.js';
import type { SlotContext } from '../../calls/transports/slots.js';
import { disposeValue } from '../../lifetimes/kept.js';
import { isBufferSource, pinRegion, placeOfBuffer } from '../../memory/buffers.js';
import { allocate } from '../../memory/heap.js';
import { joinAnchors } from '../../memory/keep-alive/anchors.js';
import type { Region } from '../../memory/region.js';
import { type Slot, wordAt } from '../../memory/slots.js';
import { asPointer } from '../../types/locate.js';
import { void_ } from '../../types/primitives.js';
import type { TypedPlace } from '../../types/ptr.js';
import type { Type } from '../../types/type.js';
import type { Gateway } from '../gateway/gateway.js';
import { borrowedFrom, type Origins } from '../objects/origins.js';
import { anchorsFrom, Life, manage, onStack, rootOf } from '../objects/regions.js';
import { framesAround } from '../objects/stack.js';

/** For a call from C++, only the name is known. */
type Called = Partial<Callee> & {
  readonly gateway: Gateway;
  readonly name: string;
  readonly traits?: OverloadTraits;
};

/** The class of a new object. */
type Made = Type & { readonly traits?: { readonly holdsReferences?: boolean } };

/** The program's own memory that an argument lies in. */
function regionsOf(argument: unknown): Region[] {
  const place = isBufferSource(argument)
    ? placeOfBuffer(argument)
    : typeof argument === 'object' && asPointer(argument);
  return place ? [place[REGION]] : [];
}

/** What the conversions of one call share, be it a call into C++ or one from it. */
export class Call implements SlotContext, Origins {
  readonly gateway: Gateway;
  readonly frame: Frame;
  /** Strings come back as bytes, and `const char *` as a pointer. */
  readonly isRaw: boolean;
  self: TypedPlace | undefined;
  readonly objects: TypedPlace[] = [];
  readonly addresses: number[] = [];
  temporaries = 0;
  /** Of a callback: its slots, which lie on C++'s stack. */
  stack: Slot | undefined;
  readonly #memory: Region[] = [];
  readonly #callee: Called;
  readonly #args: readonly unknown[];
  #converted: (readonly [TypedPlace, Life | undefined])[] | undefined;

  constructor(callee: Called, args: readonly unknown[], isRaw: boolean, isAsync: boolean) {
    this.gateway = callee.gateway;
    this.frame = new Frame(callee.name, isAsync);
    this.isRaw = isRaw;
    this.#callee = callee;
    this.#args = args;
  }

  /** For reading the result of a call that took the fast path. */
  static after(
    callee: Called,
    slots: Slot,
    status: number,
    args: readonly unknown[],
    origins: Origins,
  ): Call {
    const call = new Call(callee, args, false, false);
    call.#note(slots, status, origins);
    for (const region of origins.regions) if (region) call.frame.regions.push(region);
    return call;
  }

  /** The same, where the fast path made this call beforehand for its conversions, and will end its frame. */
  resumed(slots: Slot, status: number, origins: Origins): Call {
    this.#note(slots, status, origins);
    for (const region of origins.regions)
      if (region && !this.regions.includes(region)) this.frame.borrow(region);
    return this;
  }

  #note(slots: Slot, status: number, { self, objects, addresses }: Origins): void {
    this.self = self;
    if (status !== 0) this.temporaries = wordAt(slots + Slots.target, 1);
    for (let index = 0; index < objects.length; index++) {
      const object = objects[index];
      if (!object) continue;
      this.objects.push(object);
      this.addresses.push(addresses[index] as number);
    }
  }

  get regions(): readonly Region[] {
    return this.frame.regions;
  }

  get isOfConstMethod(): boolean {
    return this.#callee.traits?.const === true;
  }

  get identity(): object | undefined {
    return this.#callee.identity;
  }

  /** The region of the argument that a `parent` rule names. */
  parentRegion(parent: string | number | undefined): Region | undefined {
    if (parent === undefined) return undefined;
    const argument =
      typeof parent === 'number'
        ? this.objects[parent]
        : asPointer(argumentNamed(this.#callee as Callee, parent, this.self, this.#args));
    return argument && rootOf(argument[REGION]);
  }

  /** Zeroed slots that last as long as this does. */
  slots(count: number): Slot {
    const region = allocate(count * SLOT_SIZE, SLOT_SIZE);
    this.#memory.push(region);
    return region.addressOf(region.start) as Slot;
  }

  /** Keeps an object from being destroyed while C++ has it. */
  lend(object: TypedPlace, address: number): void {
    noticeDestructor(object, this.identity, this.frame);
    this.frame.borrow(rootOf(object[REGION]));
    this.objects.push(object);
    this.addresses.push(address);
  }

  /**
   * An object that was made only to be an argument. It ends with the call, unless something comes to refer to it.
   * With a `life` it is not managed yet, since most never need the collector.
   */
  addConverted(object: TypedPlace, life: Life | undefined): void {
    if (!this.#converted) this.frame.atEnd(() => this.#endConverted());
    this.#converted ??= [];
    this.#converted.push([object, life]);
  }

  /** Leaves those to the collector. */
  spareConverted(): void {
    for (const [object, life] of this.#converted ?? [])
      if (life) this.frame.borrow(manage(object, life)[REGION]);
    this.#converted = undefined;
  }

  /** Makes what C++ made for this call last as long as whatever is borrowed from the call. */
  spareTemporaries(): void {
    const { temporaries } = this;
    if (temporaries === 0) return;
    this.temporaries = 0;
    const list = void_.atAddress(temporaries, true) as TypedPlace;
    this.addConverted(list, new Life(this.gateway.freeing(temporaries)));
    this.spareConverted();
  }

  /** An unmanaged pointer that came out of this call. */
  borrowed(type: Type, address: number, writable: boolean): TypedPlace {
    const frames = this.stack && framesAround(address, this.stack);
    if (frames) return onStack(type, address, writable, frames);
    this.spareConverted();
    return borrowedFrom(this, type, address, writable);
  }

  /**
   * Makes a new object keep alive whatever of this call it may point into. A method's result that has a destructor to
   * run is taken to own its copy of a temporary, since C++ ends that with the call.
   */
  anchor(life: Life, type: Made, withTemporaries: boolean): void {
    const holdsReferences = type.traits?.holdsReferences;
    const keepsAll = withTemporaries || holdsReferences || !this.self;
    if (keepsAll) this.spareConverted();
    let anchor: Region | undefined;
    const add = (source: Region): void => {
      for (const region of anchorsFrom(source, holdsReferences ? undefined : type)) {
        pinRegion(region);
        anchor = joinAnchors(anchor, region);
      }
    };
    for (const object of this.objects)
      if (!this.#converted?.some(([made]) => made === object)) add(object[REGION]);
    if (keepsAll) for (const region of this.regions) add(region);
    else for (const argument of this.#args) regionsOf(argument).forEach(add);
    life.anchors = anchor ? [anchor] : [];
    if (!keepsAll) return;
    if (this.temporaries !== 0) life.freeTemporaries = this.gateway.freeing(this.temporaries);
    this.temporaries = 0;
  }

  #endConverted(): void {
    for (const [object, life] of this.#converted ?? []) {
      if (life) life.end();
      else disposeValue(object);
    }
    this.#converted = undefined;
  }
}
