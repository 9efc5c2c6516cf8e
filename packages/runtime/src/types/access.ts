// Values at an address in memory that C owns.
import { offsetIn, regionAt } from '../memory/windows.js';
import type { Type } from './type.js';

export function loadAt(type: Type, address: number): unknown {
  const region = regionAt(address, type.size, true);
  return type.load(region, offsetIn(region, address));
}

export function storeAt(type: Type, address: number, value: unknown): void {
  const region = regionAt(address, type.size, true);
  type.store(region, offsetIn(region, address), value);
}
