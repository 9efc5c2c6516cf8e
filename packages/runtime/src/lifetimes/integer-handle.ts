// An integer that stands for an object of C's, as a file descriptor does. A number cannot be owned, so this holds it.
import { DISPOSE, IDENTITY, INSPECT, INTEGER, OFFSET, REGION, TARGET } from '../abi/keys.js';
import { allocate } from '../memory/heap.js';
import { addressAt, type Region } from '../memory/region.js';
import { type Type, VoidType } from '../types/type.js';
import { disposeValue, ownPointer } from './kept.js';
import { type Destroy, identityOf } from './ownership.js';

const HANDLE = /* @__PURE__ */ new VoidType('integer handle');

/** Its region is only there to be owned, so parents, children and running calls treat it as they do a pointer. */
export class IntegerHandle {
  declare [REGION]: Region;
  declare [OFFSET]: number;
  readonly #value: number | bigint;

  constructor(value: number | bigint, region: Region = allocate(8, 8)) {
    this.#value = value;
    this[REGION] = region;
    this[OFFSET] = region.start;
  }

  get [TARGET](): Type {
    return HANDLE;
  }

  get [INTEGER](): number | bigint {
    addressAt(this);
    return this.#value;
  }

  valueOf(): number | bigint {
    return this[INTEGER];
  }

  [DISPOSE](): void {
    disposeValue(this);
  }

  [INSPECT](): string {
    return `${this.constructor.name}(${this[REGION].disposed ? 'disposed' : this.#value})`;
  }
}

/** A negative handle means that C made nothing, so nothing destroys it. */
export function ownInteger(value: number | bigint, free: Destroy, parent: Region | undefined): IntegerHandle {
  const handle = new IntegerHandle(value);
  const destroy = Object.assign(() => free(value as never), { [IDENTITY]: identityOf(free) });
  if (value >= 0) ownPointer(handle, destroy, parent);
  return handle;
}
