// Addresses of JavaScript's memory, and access to C's: through the helper where there is one, and else through koffi.
import { helper } from './helper/load.js';
import { koffi } from './koffi.js';

export function addressOfBuffer(buffer: ArrayBuffer | Uint8Array): number {
  const addon = helper()?.addon;
  if (!addon) return Number(koffi().address(buffer));
  return addon.addressOf(ArrayBuffer.isView(buffer) ? buffer : new Uint8Array(buffer));
}

/** An ArrayBuffer over C's memory. Throws where the host forbids one. */
export function bufferAt(address: number, size: number): ArrayBuffer {
  return helper()?.addon.bufferAt(address, size) ?? koffi().view(address, size);
}

export function copyFrom(address: number, size: number): Uint8Array {
  return size > 0 ? koffi().decode(address, koffi().array('uint8', size, 'Typed')) : new Uint8Array();
}

export function copyTo(address: number, bytes: Uint8Array): void {
  if (bytes.length > 0) koffi().encode(address, koffi().array('uint8', bytes.length), bytes);
}

/** Slow, for the few reads that come before any view of C's memory. */
export function numberAt(address: number, type: 'uint16' | 'uint32' | 'uintptr_t'): number {
  const addon = helper()?.addon;
  if (!addon) return Number(koffi().decode(address, type));
  // The helper exists only for processors that are little-endian and have 64 bits.
  const word = new BigUint64Array(1);
  addon.copyBytes(word, address, { uint16: 2, uint32: 4, uintptr_t: 8 }[type]);
  return Number(word[0]);
}

export function textAt(address: number): string {
  return helper()?.addon.textAt(address) ?? koffi().decode(address, 'char', -1);
}
