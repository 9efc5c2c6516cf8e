import { POINTER_SIZE } from '../base/platform.js';

/**
 * An address, read as a signed integer so that sentinels such as `(void *)-1` stay numbers. Only a bit
 * pattern that is no real address needs a bigint.
 */
export type Address = number | bigint;

export { NATIVE_ADDRESS } from '../backend/signature.js';

const WORD = 2 ** 32;
const SAFE_HIGH_WORD = 2 ** 21;

export function normalizeAddress(address: Address): Address {
  const signed = BigInt.asIntN(POINTER_SIZE * 8, BigInt(address));
  if (POINTER_SIZE === 4) return Number(BigInt.asUintN(32, signed));
  return Number.isSafeInteger(Number(signed)) ? Number(signed) : signed;
}

export function unsignedAddress(address: Address): bigint {
  return BigInt.asUintN(POINTER_SIZE * 8, BigInt(address));
}

export function formatAddress(address: Address): string {
  return `0x${unsignedAddress(address).toString(16)}`;
}

export function readAddress(view: DataView, offset: number): Address {
  const low = view.getUint32(offset, true);
  if (POINTER_SIZE === 4) return low;
  const high = view.getInt32(offset + 4, true);
  if (high < SAFE_HIGH_WORD && high > -SAFE_HIGH_WORD) return high * WORD + low;
  return normalizeAddress(view.getBigInt64(offset, true));
}

export function writeAddress(view: DataView, offset: number, address: Address): void {
  if (typeof address === 'bigint') {
    view.setBigInt64(offset, address, true);
    return;
  }
  if (POINTER_SIZE === 8) view.setInt32(offset + 4, Math.floor(address / WORD), true);
  view.setUint32(offset, address, true);
}
