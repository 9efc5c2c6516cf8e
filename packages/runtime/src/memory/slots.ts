// Reads and writes the argument slots in which values travel to C++ and back.
import { SLOT_SIZE } from '../abi/gateway.js';
import { readAddress, writeAddress } from './address.js';
import { offsetIn, regionAt } from './windows.js';

/** The address of one. */
export type Slot = number;

export function wordAt(slot: Slot, index: 0 | 1 = 0): number {
  const region = regionAt(slot, SLOT_SIZE, true);
  return readAddress(region.view, offsetIn(region, slot) + 8 * index) as number;
}

export function setWords(slot: Slot, first: number | bigint, second = 0): void {
  const region = regionAt(slot, SLOT_SIZE, true);
  const offset = offsetIn(region, slot);
  writeAddress(region.view, offset, first);
  writeAddress(region.view, offset + 8, second);
}
