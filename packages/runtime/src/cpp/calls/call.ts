import { REGION } from '../../abi/keys.js';
import { Frame } from '../../calls/frame.js';
import { disposeValue } from '../../lifetimes/kept.js';
import { pinRegion } from '../../memory/buffers.js';
import { allocate } from '../../memory/heap.js';
import type { Region } from '../../memory/region.js';
import type { TypedPlace } from '../../types/ptr.js';
import type { Type } from '../../types/type.js';
import { CELL_SIZE, type Cell } from '../gateway/cells.js';
import type { Gateway } from '../gateway/gateway.js';
import { anchorsFrom, borrowed, type Life, manage, onStack, rootOf } from '../objects/regions.js';
import { framesAround } from '../objects/stack.js';

/** What the conversions of one call share, be it a call into C++ or one from it. */
export class Call {
  readonly gateway: Gateway;
  readonly frame: Frame;
  /** Strings come back as bytes, and `const char *` as a pointer. */
  readonly isRaw: boolean;
  self: TypedPlace | undefined;
  /** The C++ objects among the arguments, `self` included, with the address that C++ got for each. */
  readonly objects: (readonly [object: TypedPlace, address: number])[] = [];
  /** The list of what C++ made for this call. Whoever takes it over sets it to 0. */
  temporaries = 0;
  /** Of a callback: its cells, which lie on C++'s stack. */
  stack: Cell | undefined;
  readonly #memory: Region[] = [];
  #converted: (readonly [TypedPlace, Life | undefined])[] | undefined;

  constructor(gateway: Gateway, name: string, isRaw: boolean, isAsync: boolean) {
    this.gateway = gateway;
    this.frame = new Frame(name, isAsync);
    this.isRaw = isRaw;
  }

  /** Zeroed cells that last as long as this does. */
  cells(count: number): Cell {
    const region = allocate(count * CELL_SIZE, CELL_SIZE);
    this.#memory.push(region);
    return region.addressOf(region.start) as Cell;
  }

  /** Keeps an object from being destroyed while C++ has it. */
  lend(object: TypedPlace, address: number): void {
    this.frame.borrow(rootOf(object[REGION]));
    this.objects.push([object, address]);
  }

  /**
   * An object that was made only to be an argument. It ends with the call, unless something comes to refer to it.
   * With a `life` it is not managed yet, since most never need the collector.
   */
  addConverted(object: TypedPlace, life: Life | undefined): void {
    this.#converted ??= [];
    this.#converted.push([object, life]);
  }

  /** Leaves those to the collector. */
  spareConverted(): void {
    for (const [object, life] of this.#converted ?? [])
      if (life) this.frame.borrow(manage(object, life)[REGION]);
    this.#converted = undefined;
  }

  /** An unmanaged pointer that came out of this call. */
  borrowed(type: Type, address: number, writable: boolean): TypedPlace {
    const frames = this.stack && framesAround(address, this.stack);
    if (frames) return onStack(type, address, writable, frames);
    const argument = this.objects.find(([, given]) => given === address)?.[0];
    const origin = argument ?? this.self;
    if (origin === undefined || this.#converted?.some(([object]) => object === origin)) this.spareConverted();
    if (origin) return borrowed(type, address, writable, origin[REGION]);
    const roots = this.objects.map(([object]) => rootOf(object[REGION])).filter(({ mortal }) => mortal);
    return borrowed(type, address, writable, undefined, roots);
  }

  /** Makes a new object keep alive whatever of this call it may point into. */
  anchor(life: Life, type: Type, withArguments: boolean): void {
    if (this.self && !withArguments) {
      life.anchors = anchorsFrom(this.self[REGION], type);
      return;
    }
    this.spareConverted();
    const anchors = new Set<Region>();
    for (const source of this.frame.regions)
      for (const region of anchorsFrom(source, type)) anchors.add(region);
    for (const region of anchors) pinRegion(region);
    life.anchors = [...anchors];
    if (this.temporaries !== 0) life.freeTemporaries = this.gateway.freeing(this.temporaries);
    this.temporaries = 0;
  }

  end(): void {
    this.frame.end();
    for (const [object, life] of this.#converted ?? []) {
      if (life) life.end();
      else disposeValue(object);
    }
  }
}
