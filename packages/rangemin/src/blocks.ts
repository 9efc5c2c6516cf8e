import { bitCount, choose, highestBit, lowestBit, minimumInWindow } from './bits.js';
import type { Sequence } from './sequence.js';

export const BLOCK_BITS = 5;
export const BLOCK_MASK = 31;
export const WINDOW_BLOCKS = 32;

// There are four rows with a word for each block: the two of `BlockMarks`, and after each a row of reaches. A mark's
// reach is how many blocks on that side it beats, up to 31. A word has those of the six marks nearest the minimum.
export const PREFIX = 0;
export const SUFFIX = 2;
const ROWS = 4;
const REACHES = 6;

export type Side = typeof PREFIX | typeof SUFFIX;

/** The index over blocks of 32 elements. It answers for a range that touches at most a window's worth of them. */
export class Blocks {
  readonly count: number;
  /** The offset of each block's minimum. */
  private readonly minima: Uint8Array;
  /** Each block's window on the 32 blocks that end with it. */
  private readonly windows: Int32Array;
  /** Few queries read these, so they lie apart, and what all queries read stays in the cache. */
  private readonly words: Int32Array;

  constructor(private readonly sequence: Sequence<unknown>) {
    this.count = (sequence.values.length + BLOCK_MASK) >> BLOCK_BITS;
    this.minima = new Uint8Array(this.count);
    this.windows = new Int32Array(this.count);
    this.words = new Int32Array(this.count * ROWS);
    for (let block = 0, window = 0; block < this.count; block++) {
      this.mark(block);
      window = this.slide(window, block, PREFIX);
      this.windows[block] = window;
    }
    for (let block = this.count - 1, window = 0; block >= 0; block--)
      window = this.slide(window, block, SUFFIX);
  }

  marks(block: number, side: Side): number {
    return this.words[side * this.count + block] as number;
  }

  /** The position of the minimum of whole blocks, at most a window's worth. */
  minimum(firstBlock: number, lastBlock: number): number {
    const block = minimumInWindow(this.windows[lastBlock] as number, firstBlock, lastBlock);
    return (block << BLOCK_BITS) | (this.minima[block] as number);
  }

  /** The position of the minimum from `first` to the end of its block. A shift counts modulo 32. */
  toEnd(first: number): number {
    return first + lowestBit(this.marks(first >> BLOCK_BITS, SUFFIX) >> first);
  }

  /** The position of the minimum from the start of its block to `last`. */
  fromStart(last: number): number {
    return last - Math.clz32(this.marks(last >> BLOCK_BITS, PREFIX) << ~last);
  }

  /** For a range whose blocks have their minimum outside it: before it if `isBefore`, or else after it. */
  find(first: number, last: number, isBefore: boolean): number {
    const firstBlock = first >> BLOCK_BITS;
    const lastBlock = last >> BLOCK_BITS;
    if (firstBlock === lastBlock) return this.inBlock(first, last);
    // Cut off the partial block at that end. The minimum of the other blocks usually lies inside the range.
    if (isBefore) {
      const rest = this.minimum(firstBlock + 1, lastBlock);
      if (rest <= last) return this.withFirstPart(first, rest);
    } else {
      const rest = this.minimum(firstBlock, lastBlock - 1);
      if (rest >= first) return this.withLastPart(rest, last);
    }
    if (lastBlock - firstBlock === 1) return this.sequence.lesser(this.toEnd(first), this.fromStart(last));
    const middle = this.minimum(firstBlock + 1, lastBlock - 1);
    const left = this.withFirstPart(first, middle);
    const right = this.withLastPart(middle, last);
    return left === middle ? right : right === middle ? left : this.sequence.lesser(left, right);
  }

  /** `rest` is the minimum of the blocks from the next one to its own, and `first` lies after its block's minimum. */
  private withFirstPart(first: number, rest: number): number {
    const block = first >> BLOCK_BITS;
    const part = this.toEnd(first);
    const nearer = bitCount(this.marks(block, SUFFIX) & ~(-1 << first)) - 1;
    if (nearer >= REACHES) return this.sequence.lesser(part, rest);
    return choose(rest, part, +((rest >> BLOCK_BITS) - block <= this.reach(block, SUFFIX, nearer)));
  }

  /** The mirror image of `withFirstPart`. */
  private withLastPart(rest: number, last: number): number {
    const block = last >> BLOCK_BITS;
    const part = this.fromStart(last);
    const nearer = bitCount(this.marks(block, PREFIX) & (-2 << last)) - 1;
    if (nearer >= REACHES) return this.sequence.lesser(rest, part);
    return choose(rest, part, +(block - (rest >> BLOCK_BITS) <= this.reach(block, PREFIX, nearer)));
  }

  /** Of the mark that has `nearer` others between it and the block's minimum. */
  private reach(block: number, side: Side, nearer: number): number {
    return ((this.words[(side + 1) * this.count + block] as number) >> (nearer * BLOCK_BITS)) & BLOCK_MASK;
  }

  /** The minimum from `first` on, or up to `last`, is the answer if it lies in the range. */
  private inBlock(first: number, last: number): number {
    const fromFirst = this.toEnd(first);
    if (fromFirst <= last) return fromFirst;
    const upToLast = this.fromStart(last);
    return upToLast >= first ? upToLast : this.sequence.inBlock(first, last);
  }

  private mark(block: number): void {
    const first = block << BLOCK_BITS;
    const last = Math.min(first | BLOCK_MASK, this.sequence.values.length - 1);
    const { prefix, suffix } = this.sequence.markBlock(first, last);
    this.words[PREFIX * this.count + block] = prefix;
    this.words[SUFFIX * this.count + block] = suffix;
    this.minima[block] = highestBit(prefix);
  }

  /**
   * Slides the window of the neighbour on `side` to end at `block`. The marks go from the greatest value to the
   * block's minimum. Each drops the blocks that it beats, which are the nearest, and so finds its reach.
   */
  private slide(neighbours: number, block: number, side: Side): number {
    const { sequence, minima } = this;
    const isPrefix = side === PREFIX;
    let window = neighbours >>> 1;
    let reaches = 0;
    let marks = this.marks(block, side);
    for (let remaining = bitCount(marks); remaining > 0; remaining--) {
      const offset = isPrefix ? lowestBit(marks) : highestBit(marks);
      marks ^= 1 << offset;
      if (remaining > REACHES + 1) continue;
      const position = (block << BLOCK_BITS) | offset;
      for (; window !== 0; window ^= 1 << highestBit(window)) {
        const nearest = isPrefix ? block - Math.clz32(window) : block + Math.clz32(window);
        const rival = (nearest << BLOCK_BITS) | (minima[nearest] as number);
        if (sequence.lesser(isPrefix ? rival : position, isPrefix ? position : rival) === rival) break;
      }
      if (remaining > 1) reaches = (reaches << BLOCK_BITS) | (Math.clz32(window) - 1);
    }
    this.words[(side + 1) * this.count + block] = reaches;
    return window | (1 << 31);
  }
}
