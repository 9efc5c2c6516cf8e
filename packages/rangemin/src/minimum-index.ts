import { BLOCK_BITS, BLOCK_MASK, Blocks, PREFIX, type Side, SUFFIX, WINDOW_BLOCKS } from './blocks.js';
import { GROUP_BITS, GROUP_MASK, Groups } from './groups.js';
import type { Sequence } from './sequence.js';

/** Positions are 32-bit integers. */
export const MAX_LENGTH = 0x7fff_fc00;

/**
 * Finds the position of the leftmost minimum of any range of a sequence.
 *
 * A query's time goes on cache misses, and a large build's on page faults. So the index is small, under a
 * byte an element, and answers most queries with no look at the values. V8 inlines only so much bytecode into a
 * caller's loop, so `find` leaves all that is rare to other methods, and the index has no `#private` members,
 * whose checks take much of that allowance.
 */
export class MinimumIndex {
  private readonly blocks: Blocks;
  private readonly groups: Groups;
  /** For each group, a position from which the values never fall until the group's end. */
  private readonly risingFrom: Int32Array;
  /** The same, for values that fall at every step. */
  private readonly fallingFrom: Int32Array;

  constructor(sequence: Sequence<unknown>) {
    this.blocks = new Blocks(sequence);
    this.groups = new Groups(sequence, this.blocks);
    this.risingFrom = runStarts(sequence, this.blocks, SUFFIX);
    this.fallingFrom = runStarts(sequence, this.blocks, PREFIX);
  }

  /** Needs `0 <= first <= last < length`. */
  find(first: number, last: number): number {
    const firstBlock = first >> BLOCK_BITS;
    const lastBlock = last >> BLOCK_BITS;
    // The minimum of the whole blocks or groups that cover a range usually lies inside the range.
    const near = lastBlock - firstBlock < WINDOW_BLOCKS;
    const covering = near
      ? this.blocks.minimum(firstBlock, lastBlock)
      : this.groups.table.find(first >> GROUP_BITS, last >> GROUP_BITS);
    if (((covering - first) | (last - covering)) >= 0) return covering;
    return this.findInside(first, last, near, covering < first);
  }

  private findInside(first: number, last: number, near: boolean, isBefore: boolean): number {
    if ((this.risingFrom[last >> GROUP_BITS] as number) <= first) return first;
    if ((this.fallingFrom[last >> GROUP_BITS] as number) <= first) return last;
    if (near) return this.blocks.find(first, last, isBefore);
    return isBefore ? this.groups.cutFirst(first, last) : this.groups.cutLast(first, last);
  }
}

/** A block is sorted if its marks have every element: its suffix if it rises, and its prefix if it falls. */
function runStarts(sequence: Sequence<unknown>, blocks: Blocks, side: Side): Int32Array {
  const starts = new Int32Array((sequence.values.length + GROUP_MASK) >> GROUP_BITS);
  for (let block = 0, start = 0; block < blocks.count; block++) {
    const first = block << BLOCK_BITS;
    if (blocks.marks(block, side) !== -1) start = first + BLOCK_MASK + 1;
    else if (start < first && (sequence.lesser(first - 1, first) === first) !== (side === PREFIX))
      start = first;
    starts[first >> GROUP_BITS] = start;
  }
  return starts;
}
