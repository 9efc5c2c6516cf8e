import { OFFSET, REGION, TARGET } from '../abi/keys.js';
import type { PointerTypeAbi } from '../abi/members.js';
import { POINTER_SIZE } from '../base/platform.js';
import { type Address, NATIVE_ADDRESS, readAddress, writeAddress } from '../memory/address.js';
import { pinRegion } from '../memory/buffers.js';
import { allocateFor } from '../memory/heap.js';
import { anchorAmong, joinAnchors } from '../memory/keep-alive/anchors.js';
import { expose } from '../memory/keep-alive/contents.js';
import { holdAt, holdFor, setHold, setHolds } from '../memory/keep-alive/holds.js';
import { addressAt, findAmong, type Place, placeAt, type Region } from '../memory/region.js';
import { locate, type Wanted, WantedPointer } from './locate.js';
import type { TypedPlace } from './ptr.js';
import { Type } from './type.js';

const ONE_SLOT: readonly number[] = [0];

export class PointerType extends Type implements PointerTypeAbi {
  readonly kind = 'pointer';
  readonly size: number = POINTER_SIZE;
  readonly alignment: number = POINTER_SIZE;
  override readonly native: string = NATIVE_ADDRESS;
  /** The target as users know it: for a record, its class. */
  readonly target: unknown;
  readonly pointee: Type;
  readonly writable: boolean;
  readonly #wanted: Wanted;

  constructor(target: unknown, pointee: Type, writable: boolean) {
    super();
    this.target = target;
    this.pointee = pointee;
    this.writable = writable;
    this.#wanted = new WantedPointer(this);
  }

  get name(): string {
    return `${this.writable ? '' : 'const '}${this.pointee.pointerName}`;
  }

  get id(): string {
    return `${this.pointee.id}*`;
  }

  override get pointerSlots(): readonly number[] {
    return ONE_SLOT;
  }

  /** The value for an address from C. `home` is the region that it points into, if we know of one. */
  fromAddress(address: Address, home: Region | undefined): TypedPlace | null {
    if (home === undefined) return this.pointee.atAddress(address, this.writable);
    const exact = home.offsetEvenIfDisposed(address as number);
    // As in `offsetIn`, but a buffer may be larger than a window.
    const offset = exact < 2 ** 30 ? exact | 0 : exact;
    // C may point to the end of an array, or cast more freely than bounds allow. Such a record is
    // C's own business, and does not become a way around the bounds.
    const fits = this.pointee.kind !== 'record' || offset + this.pointee.size <= home.end;
    return this.pointee.at(
      fits || home.extendTo(offset + this.pointee.size) ? home : home.beyondEnd(),
      offset,
    );
  }

  /** The value for an address from a call whose arguments lie in these regions. */
  fromCall(address: Address, args: readonly (Region | null)[]): TypedPlace | null {
    const home = findAmong(args, address);
    return home ? this.fromAddress(address, home) : this.#inC(address, anchorAmong(args));
  }

  load(region: Region, offset: number): unknown {
    const address = readAddress(region.view, offset);
    const hold = region.kind === 'collected' ? holdAt(region, offset, address) : undefined;
    if (hold !== undefined && hold.address === undefined) return this.fromAddress(address, hold);
    return this.#inC(address, joinAnchors(hold?.anchor, region.anchor));
  }

  #inC(address: Address, anchor: Region | undefined): TypedPlace | null {
    const { pointee } = this;
    const pointer = pointee.atAddress(address, this.writable);
    if (anchor === undefined || pointer === null) return pointer;
    const isShared = pointee.kind === 'function' || pointee.markers?.has(address);
    if (!isShared) pointer[REGION] = pointer[REGION].anchoredTo(anchor);
    return pointer;
  }

  store(region: Region, offset: number, value: unknown): void {
    const place = locate(this.#wanted, value, true);
    const address = place ? addressAt(place) : 0;
    if (place?.[REGION].mortal) admit(region, place[REGION]);
    writeAddress(region.view, offset, address);
    if (region.kind !== 'collected') return;
    expose(region, offset, this);
    if (place) exposeAs(place, this.pointee);
    setHold(region, offset, place ? holdFor(place[REGION], address) : undefined);
  }
}

/** Notes that a pointer to `type` points there. Behind `void *`, the value's own type says where its pointers are. */
export function exposeAs(place: Place, type: Type): void {
  expose(place[REGION], place[OFFSET], (place as Partial<TypedPlace<Type>>)[TARGET] ?? type);
}

/** Throws unless `target` will last as long as a pointer to it that is stored in `region`. */
function admit(region: Region, target: Region): void {
  if (region.kind !== 'collected' && !target.kept) {
    throw new TypeError(
      'C owns this memory, so it cannot keep a JavaScript value alive; assign keep(value), and dispose that when C is done',
    );
  }
  pinRegion(target);
}

/** Copies a value between places, with the holds of the pointers in it. */
export function copyRecord(type: Type, from: Place, region: Region, offset: number): void {
  const source = from[REGION];
  const start = from[OFFSET];
  const { pointerSlots } = type;
  const held = pointerSlots.map((slot) =>
    holdAt(source, start + slot, readAddress(source.view, start + slot)),
  );
  for (const target of held) if (target?.mortal) admit(region, target);
  region.view.write(offset, source.view.read(start, start + type.size));
  if (region.kind !== 'collected' || pointerSlots.length === 0) return;
  expose(region, offset, type);
  setHolds(region, offset, pointerSlots, held);
}

/** Has the value built apart, so that a bad part writes nothing and the value may refer to what it replaces. */
export function storeThroughCopy(
  type: Type,
  region: Region,
  offset: number,
  build: (copy: Region) => void,
): void {
  const copy = allocateFor(type);
  build(copy);
  copyRecord(type, placeAt(copy, copy.start), region, offset);
  for (const slot of type.pointerSlots) copy.hold(copy.start + slot, undefined);
}
