import { fixedArray } from '@ffipkg/static-array';
import type { Storable } from '@ffipkg/storable';
import type { ArrayTypeAbi } from '../abi/members.js';
import { at } from '../base/errors.js';
import type { Region } from '../memory/region.js';
import { storeThroughCopy } from './pointer.js';
import { Type } from './type.js';

/** `T[a][b]`, or a vector. Its value is a live `FixedStorableArray`. */
export class ArrayType extends Type implements ArrayTypeAbi {
  readonly kind = 'array';
  readonly size: number;
  readonly alignment: number;
  override readonly lane: Type['lane'];
  readonly element: Type;
  readonly dimensions: readonly number[];
  readonly #target: Storable<unknown>;
  #storable: Storable<unknown> | undefined;
  #row: Type | undefined;
  #slots: readonly number[] | undefined;

  /** `target` is the element as users know it: for a record, its class. */
  constructor(target: unknown, element: Type, dimensions: readonly number[], alignment = element.alignment) {
    super();
    this.size = dimensions.reduce((size, length) => size * length, element.size);
    this.alignment = alignment;
    this.lane = element.lane;
    this.element = element;
    this.dimensions = dimensions;
    this.#target = target as Storable<unknown>;
  }

  get name(): string {
    return `${this.element.name}[${this.dimensions.join('][')}]`;
  }

  get id(): string {
    return `${this.element.id}[${this.dimensions.join('][')}]`;
  }

  override get pointerSlots(): readonly number[] {
    if (this.#slots) return this.#slots;
    const { pointerSlots, size } = this.element;
    const slots: number[] = [];
    for (let start = 0; pointerSlots.length > 0 && start < this.size; start += size) {
      for (const slot of pointerSlots) slots.push(start + slot);
    }
    this.#slots = slots;
    return slots;
  }

  load(region: Region, offset: number): unknown {
    region.addressOf(offset);
    return this.#layout().peek(region.show(), offset);
  }

  /** The type of `array[i]`. */
  get row(): Type {
    if (this.dimensions.length === 1) return this.element;
    this.#row ??= new ArrayType(this.#target, this.element, this.dimensions.slice(1));
    return this.#row;
  }

  store(region: Region, offset: number, value: unknown): void {
    if (leavesOut(value, this.dimensions)) this.#storeFirst(region, offset, value);
    else this.#layout().poke(region.show(), offset, value);
  }

  /** As in a C initialiser, the elements that are left out are zero. */
  #storeFirst(region: Region, offset: number, values: readonly unknown[]): void {
    const { row } = this;
    storeThroughCopy(this, region, offset, (copy) => {
      for (const [index, value] of values.entries()) {
        try {
          row.store(copy, copy.start + index * row.size, value);
        } catch (error) {
          throw at(`element ${index}`, error);
        }
      }
    });
  }

  #layout(): Storable<unknown> {
    this.#storable ??= fixedArray(this.#target, this.dimensions as [number]) as Storable<unknown>;
    return this.#storable;
  }
}

function leavesOut(value: unknown, [length = 0, ...inner]: readonly number[]): value is readonly unknown[] {
  if (!Array.isArray(value) || value.length > length) return false;
  return value.length < length || (inner.length > 0 && value.some((row) => leavesOut(row, inner)));
}
