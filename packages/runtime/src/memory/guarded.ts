// Under FFIPKG_DEBUG, memory that C gets has pages of its own: it ends where an unmapped one begins, and is unmapped
// itself once it is collected. So C crashes at the instruction that is wrong, and not some time later.
import { callerStack, debugAddon, warnOnce } from '../backend/helper/debug.js';
import { externalBuffer } from './external.js';
import { Region } from './region.js';
import { MemoryView } from './views.js';

/** Each takes two of the 65,530 mappings that Linux allows a process, and the engine needs some too. */
const MOST_BLOCKS = 24_000;
/** Strings are many and brief, and must leave room for the rest. */
const MOST_BLOCKS_WITH_TEXT = MOST_BLOCKS / 2;
const SMALLEST_PAGE = 4096;
const LARGEST_BLOCK = 2 ** 31;

let registry: FinalizationRegistry<number> | undefined;

/** Nothing where it cannot be had. `what` is for the report. */
function allocateGuarded(size: number, alignment: number, what: string, isText: boolean): Region | undefined {
  const addon = size > 0 ? debugAddon() : undefined;
  if (!addon) return undefined;
  const room = Math.ceil(size / alignment) * alignment;
  const label = `${what} (${size} bytes), allocated\n${callerStack()}`;
  const fits = alignment <= SMALLEST_PAGE && room <= LARGEST_BLOCK;
  const block = fits ? addon.guardBlock(room, label, isText ? MOST_BLOCKS_WITH_TEXT : MOST_BLOCKS) : 0;
  const address = block && addon.addressOfBlock(block);
  const buffer = address ? externalBuffer(address, size) : undefined;
  if (!buffer) {
    if (block) addon.poisonBlock(block);
    warnOnce(
      `FFIPKG_DEBUG has left some ${isText ? 'strings' : 'allocations'} unguarded: too many, or too large`,
    );
    return undefined;
  }
  registry ??= new FinalizationRegistry((gone) => addon.poisonBlock(gone));
  registry.register(buffer, block);
  return new Region(new MemoryView(address, buffer), 'collected', 0, size);
}

export function guardedValues(
  { name, size, alignment }: { readonly name: string; readonly size: number; readonly alignment: number },
  count: number,
): Region | undefined {
  return allocateGuarded(size * count, alignment, count === 1 ? name : `${name}[${count}]`, false);
}

export function guardedText(bytes: number, characterSize: number): Region | undefined {
  return allocateGuarded(bytes, characterSize, 'a string', true);
}
