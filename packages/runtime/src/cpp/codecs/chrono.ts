// `std::chrono`'s durations and points in time. The slot has a count of ticks, and JavaScript counts milliseconds.
import { isDate } from 'node:util/types';
import { mismatch } from '../../base/errors.js';
import type { Slot } from '../../memory/slots.js';
import type { ScalarCodec } from './c.js';
import { CONSTRUCTED, Codec, NO_MATCH } from './codec.js';

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));

function divideDown(top: bigint, bottom: bigint): bigint {
  return top / bottom - (top % bottom < 0n ? 1n : 0n);
}

abstract class TicksCodec extends Codec {
  readonly name: string;
  protected readonly count: ScalarCodec;
  /** One tick has `top / bottom` milliseconds. */
  protected readonly top: number;
  protected readonly bottom: number;
  /** The least and the greatest count, unless it is a floating-point number. */
  protected readonly limits: readonly [bigint, bigint] | undefined;

  /** One tick has `seconds / parts` seconds. */
  constructor(name: string, count: Codec, seconds: number, parts: number) {
    super();
    const common = greatestDivisor(1000 * seconds, parts);
    this.name = name;
    this.count = count as ScalarCodec;
    this.top = (1000 * seconds) / common;
    this.bottom = parts / common;
    const { id, size } = this.count.type;
    const range = 2n ** BigInt(8 * size);
    if (id.startsWith('uint')) this.limits = [0n, range - 1n];
    else if (!/float|double/.test(id)) this.limits = [-range / 2n, range / 2n - 1n];
  }

  override get mayPoint(): boolean {
    return false;
  }

  /** Among overloads, the one that loses least comes first. */
  protected get precision(): number {
    return CONSTRUCTED + (this.limits ? 1 + Math.atan(Math.log(this.top / this.bottom)) / 2 : 0);
  }

  protected milliseconds(count: unknown): number {
    return (Number(count) * this.top) / this.bottom;
  }

  protected writeCount(slot: Slot, count: number | bigint, given: unknown): void {
    const { limits } = this;
    if (limits && !(count >= limits[0] && count <= limits[1]))
      throw new RangeError(`${this.name} cannot hold ${given}`);
    this.count.write(slot, limits ? BigInt(count) : count);
  }
}

export class DurationCodec extends TicksCodec {
  rank(value: unknown): number {
    return typeof value === 'number' ? this.precision : NO_MATCH;
  }

  write(slot: Slot, value: unknown): void {
    if (typeof value !== 'number') throw mismatch(`a number of milliseconds for ${this.name}`, value);
    this.writeCount(slot, this.#countOf(value), `${value} ms`);
  }

  read(slot: Slot): number {
    return this.milliseconds(this.count.read(slot));
  }

  #countOf(milliseconds: number): number | bigint {
    const exact = (milliseconds * this.bottom) / this.top;
    if (!this.limits) return exact;
    // `max()` and `min()` often mean "never", and must survive a number's rounding.
    const limit = this.limits.find((each) => this.milliseconds(each) === milliseconds);
    if (limit !== undefined) return limit;
    const count = Math.round(exact);
    if (this.top >= this.bottom && Math.abs(count - exact) > 4 * Number.EPSILON * Math.abs(exact)) {
      throw new RangeError(
        `${this.name} counts in steps of ${this.milliseconds(1)} ms, and ${milliseconds} ms lies between two`,
      );
    }
    return count;
  }
}

/** A point in time lies within a tick, so both directions round down. */
export class DateCodec extends TicksCodec {
  rank(value: unknown): number {
    return isDate(value) ? this.precision : NO_MATCH;
  }

  write(slot: Slot, value: unknown): void {
    if (!isDate(value)) throw mismatch(`a Date for ${this.name}`, value);
    const time = value.getTime();
    if (Number.isNaN(time)) throw new RangeError('this Date is invalid');
    const count = this.limits
      ? divideDown(BigInt(time) * BigInt(this.bottom), BigInt(this.top))
      : (time * this.bottom) / this.top;
    this.writeCount(slot, count, value.toISOString());
  }

  read(slot: Slot): Date {
    const count = this.count.read(slot) as number | bigint;
    const time = this.limits
      ? Number(divideDown(BigInt(count) * BigInt(this.top), BigInt(this.bottom)))
      : Math.round(this.milliseconds(count));
    const date = new Date(time);
    if (Number.isNaN(date.getTime()))
      throw new RangeError(`no Date can hold this time, ${time} ms from 1970`);
    return date;
  }
}
