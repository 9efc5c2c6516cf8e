// How a generated package declares the constants that are no literals.
import { normalizeAddress } from '../memory/address.js';
import { createInitializer } from '../types/initializer.js';
import type { PointerType } from '../types/pointer.js';

/** A pointer constant. A result with its address is that very object. */
export function address(type: PointerType, value: number | bigint): object | null {
  return type.pointee.sentinel(normalizeAddress(value));
}

export function initializer(...values: unknown[]): readonly unknown[] {
  return createInitializer(values);
}

export const frozen: <T>(value: T) => Readonly<T> = Object.freeze;

/** A string that is not UTF-8. A NUL lies just behind the bytes, so that they pass for a C string. */
export function bytes(...values: number[]): Uint8Array {
  return Uint8Array.of(...values, 0).subarray(0, values.length);
}
