// Addresses of JavaScript's memory, and access to C's.
import { koffi } from './koffi.js';

export function addressOfBuffer(buffer: ArrayBuffer | Uint8Array): number {
  return Number(koffi().address(buffer));
}

/** An ArrayBuffer over C's memory. Throws where the host forbids one. */
export function bufferAt(address: number, size: number): ArrayBuffer {
  return koffi().view(address, size);
}

export function copyFrom(address: number, size: number): Uint8Array {
  return size > 0 ? koffi().decode(address, koffi().array('uint8', size, 'Typed')) : new Uint8Array();
}

export function copyTo(address: number, bytes: Uint8Array): void {
  if (bytes.length > 0) koffi().encode(address, koffi().array('uint8', bytes.length), bytes);
}

/** Slow, for the few reads that come before any view of C's memory. */
export function numberAt(address: number, type: 'uint16' | 'uint32' | 'uintptr_t'): number {
  return Number(koffi().decode(address, type));
}

export function textAt(address: number): string {
  return koffi().decode(address, 'char', -1);
}
