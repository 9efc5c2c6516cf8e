import { OFFSET, REGION } from '../abi/keys.js';
import { landingAt } from '../backend/helper/jumps.js';
import { at, mismatch } from '../base/errors.js';
import { addressAt } from '../memory/region.js';
import { reach } from '../memory/windows.js';
import type { AnyMemory } from '../types/public.js';
import { placeOf } from './pointers.js';

/** The part of glibc's `jmp_buf` that is used. */
const BUFFER_SIZE = process.arch === 'x64' ? 72 : 184;

/**
 * Runs `fn`, and gives 0. If C meanwhile calls `longjmp` with this `jmp_buf`, `fn` is unwound as by an error, and the
 * result is the value that C jumped with.
 */
export function withSetjmp(buffer: AnyMemory, fn: () => unknown): number {
  const place = placeOf(buffer, 'withSetjmp()');
  if (typeof fn !== 'function') throw at('withSetjmp()', mismatch('a function', fn));
  let address: number;
  try {
    address = Number(addressAt(reach(place[REGION], place[OFFSET], BUFFER_SIZE)));
  } catch (error) {
    throw at('withSetjmp()', error);
  }
  return landingAt(address, () => {
    if (fn() instanceof Promise)
      throw new TypeError('withSetjmp(): a jump cannot reach a function that awaits');
  });
}
