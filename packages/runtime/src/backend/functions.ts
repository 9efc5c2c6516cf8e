// Calls into C, with nothing checked: through the helper where there is one, and else through koffi.
import { helperFunction } from './helper/calls.js';
import { koffiFunction } from './koffi-functions.js';
import type { NativeFunction, NativeSignature } from './signature.js';

export type { Native, NativeFunction, NativeSignature } from './signature.js';
export { NATIVE_ADDRESS } from './signature.js';

export function nativeFunction(
  address: number | bigint,
  signature: NativeSignature,
  isAsync = false,
): NativeFunction {
  return helperFunction(address, signature, isAsync) ?? koffiFunction(address, signature, isAsync);
}

/** A 64-bit integer from C, as a number exactly where that is safe. */
export function normalizeInteger(raw: number | bigint): number | bigint {
  if (typeof raw === 'number') return Number.isSafeInteger(raw) ? raw : BigInt(raw);
  return Number.isSafeInteger(Number(raw)) ? Number(raw) : raw;
}
