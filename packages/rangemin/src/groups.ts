import { choose, highestBit, lowestBit } from './bits.js';
import { BLOCK_BITS, BLOCK_MASK, type Blocks, PREFIX, SUFFIX, WINDOW_BLOCKS } from './blocks.js';
import { RankTable } from './rank-table.js';
import type { Sequence } from './sequence.js';

export const GROUP_BITS = 10;
export const GROUP_MASK = 1023;

/** The side of a block that has nothing beyond it in the group. */
const UNRIVALLED = (BLOCK_MASK + 1) << GROUP_BITS;

/**
 * The index over groups of 32 blocks, for a range that spans two or more. Where values follow a trend, its minimum
 * lies in a partial group at one end. A minimum only rises as a range shrinks, so one threshold for each side of a
 * block or a group says whether that part beats its neighbour, and no value need be read.
 */
export class Groups {
  /** Of the groups' minima, with n / 1024 * log n entries: always fewer than n. */
  readonly table: RankTable;
  /**
   * For each block. The low ten bits are the offset of the group's minimum after the block. The rest count the
   * elements, from the block's start, whose minimum to the end of the block beats that one.
   */
  private readonly rightSides: Uint16Array;
  /** The mirror image: the minimum before the block, and a count from the block's end. */
  private readonly leftSides: Uint16Array;
  /** For each group: from any position before this, the minimum to the group's end beats the next group. */
  private readonly winsBefore: Int32Array;
  /** For each group: up to any position from this on, the minimum from the group's start beats the group before. */
  private readonly winsFrom: Int32Array;

  constructor(
    private readonly sequence: Sequence<unknown>,
    private readonly blocks: Blocks,
  ) {
    const { count } = blocks;
    this.rightSides = new Uint16Array(count);
    this.leftSides = new Uint16Array(count);
    const minima: number[] = [];
    for (let first = 0; first < count; first += WINDOW_BLOCKS) {
      minima.push(this.addSides(first, Math.min(first + WINDOW_BLOCKS, count) - 1));
    }
    this.table = new RankTable(sequence, minima);
    this.winsBefore = new Int32Array(minima.length);
    this.winsFrom = new Int32Array(minima.length);
    for (let group = 1; group < minima.length; group++) {
      this.addBorder(group, minima[group - 1] as number, minima[group] as number);
    }
  }

  /** For a range whose groups have their minimum before it. */
  cutFirst(first: number, last: number): number {
    const group = first >> GROUP_BITS;
    const rest = this.table.find(group + 1, last >> GROUP_BITS);
    if (rest > last) return this.inThreeParts(first, last);
    const part = this.toEnd(first);
    if (rest >> GROUP_BITS !== group + 1) return this.sequence.lesser(part, rest);
    return choose(rest, part, +(first < (this.winsBefore[group] as number)));
  }

  /** For a range whose groups have their minimum after it. */
  cutLast(first: number, last: number): number {
    const group = last >> GROUP_BITS;
    const rest = this.table.find(first >> GROUP_BITS, group - 1);
    if (rest < first) return this.inThreeParts(first, last);
    const part = this.fromStart(last);
    if (rest >> GROUP_BITS !== group - 1) return this.sequence.lesser(rest, part);
    return choose(rest, part, +(last >= (this.winsFrom[group] as number)));
  }

  private inThreeParts(first: number, last: number): number {
    const { sequence } = this;
    const firstWhole = (first >> GROUP_BITS) + 1;
    const lastWhole = (last >> GROUP_BITS) - 1;
    let best = this.toEnd(first);
    if (firstWhole <= lastWhole) best = sequence.lesser(best, this.table.find(firstWhole, lastWhole));
    return sequence.lesser(best, this.fromStart(last));
  }

  /** The position of the minimum from `first` to the end of its group. */
  private toEnd(first: number): number {
    const side = this.rightSides[first >> BLOCK_BITS] as number;
    const beyond = (first & ~GROUP_MASK) | (side & GROUP_MASK);
    return choose(beyond, this.blocks.toEnd(first), +((first & BLOCK_MASK) < side >> GROUP_BITS));
  }

  /** The position of the minimum from the start of its group to `last`. */
  private fromStart(last: number): number {
    const side = this.leftSides[last >> BLOCK_BITS] as number;
    const beyond = (last & ~GROUP_MASK) | (side & GROUP_MASK);
    return choose(beyond, this.blocks.fromStart(last), +((~last & BLOCK_MASK) < side >> GROUP_BITS));
  }

  /** Fills in the sides of a group's blocks, and returns the position of its minimum. */
  private addSides(firstBlock: number, lastBlock: number): number {
    const { sequence, blocks } = this;
    let after = blocks.minimum(lastBlock, lastBlock);
    this.rightSides[lastBlock] = UNRIVALLED;
    for (let block = lastBlock - 1; block >= firstBlock; block--) {
      const start = block << BLOCK_BITS;
      const best = blocks.minimum(block, lastBlock);
      let marks = best === after ? 0 : blocks.marks(block, SUFFIX);
      while (marks !== 0 && sequence.lesser(start + highestBit(marks), after) === after) {
        marks ^= 1 << highestBit(marks);
      }
      this.rightSides[block] = ((highestBit(marks) + 1) << GROUP_BITS) | (after & GROUP_MASK);
      after = best;
    }

    let before = blocks.minimum(firstBlock, firstBlock);
    this.leftSides[firstBlock] = UNRIVALLED;
    for (let block = firstBlock + 1; block <= lastBlock; block++) {
      const start = block << BLOCK_BITS;
      const best = blocks.minimum(firstBlock, block);
      let marks = best === before ? 0 : blocks.marks(block, PREFIX);
      while (marks !== 0 && sequence.lesser(before, start + lowestBit(marks)) === before) {
        marks ^= 1 << lowestBit(marks);
      }
      const winners = marks === 0 ? 0 : BLOCK_MASK + 1 - lowestBit(marks);
      this.leftSides[block] = (winners << GROUP_BITS) | (before & GROUP_MASK);
      before = best;
    }
    return before;
  }

  /** Finds the thresholds between a group and the one before it, from the positions of their minima. */
  private addBorder(group: number, earlier: number, later: number): void {
    const { sequence } = this;
    const border = group << GROUP_BITS;
    const end = Math.min((border | GROUP_MASK) + 1, sequence.values.length);
    const loses = (first: number): boolean => sequence.lesser(this.toEnd(first), later) === later;
    const wins = (last: number): boolean => sequence.lesser(earlier, this.fromStart(last)) !== earlier;
    this.winsBefore[group - 1] = firstWhere(border - GROUP_MASK - 1, border, loses);
    this.winsFrom[group] = firstWhere(border, end, wins);
  }
}

/** The first position of `start` to `end` from which `holds` stays true, or else `end`. */
function firstWhere(start: number, end: number, holds: (position: number) => boolean): number {
  let [low, high] = [start, end];
  while (low < high) {
    const middle = low + ((high - low) >> 1);
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
