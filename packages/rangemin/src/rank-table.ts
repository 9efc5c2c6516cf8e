import { choose, highestBit } from './bits.js';
import type { Sequence } from './sequence.js';

/**
 * A sparse table over some positions of a sequence: a row for runs of 1, 2, 4, ... of them, since any run
 * is two overlapping runs of one row. It holds their ranks, so that a query reads no value.
 */
export class RankTable {
  private readonly count: number;
  /** The positions, from the least value to the greatest. */
  private readonly byRank: Int32Array;
  private readonly rows: Int32Array;

  /** `positions` must ascend. */
  constructor(sequence: Sequence<unknown>, positions: readonly number[]) {
    const count = positions.length;
    const at = (item: number): number => positions[item] as number;
    const order = Array.from(positions.keys()).sort((a, b) =>
      sequence.lesser(at(Math.min(a, b)), at(Math.max(a, b))) === at(a) ? -1 : 1,
    );
    this.count = count;
    this.byRank = new Int32Array(order.map(at));
    this.rows = new Int32Array(count * (highestBit(count) + 1));
    for (let rank = 0; rank < count; rank++) this.rows[order[rank] as number] = rank;
    for (let level = 1; 1 << level <= count; level++) {
      for (let first = 0, last = (1 << level) - 1; last < count; first++, last++) {
        this.rows[level * count + first] = this.leastRank(level - 1, first, last);
      }
    }
  }

  /** Of the positions numbered `first` to `last`, the leftmost with the least value. */
  find(first: number, last: number): number {
    return this.byRank[this.leastRank(highestBit(last - first + 1), first, last)] as number;
  }

  private leastRank(level: number, first: number, last: number): number {
    const row = level * this.count;
    const left = this.rows[row + first] as number;
    const right = this.rows[row + last + 1 - (1 << level)] as number;
    return choose(left, right, +(right < left));
  }
}
