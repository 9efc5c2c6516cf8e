import { checkCount, checkIterable } from '../core/checks.js';
import type { Lane, Storable } from '../core/storable.js';
import { type Flow, LINK, type Link, run, SKIP, type Step } from './flow.js';
import { type Unfolder, unfolding } from './steps.js';
import { StorableVector } from './vector.js';

/**
 * A chain of list operations over any iterable. Each value goes through the whole chain before the
 * next is read, so nothing is stored on the way. It runs anew each time that it is iterated.
 */
export class Pipeline<T> implements Iterable<T> {
  /** @internal */
  readonly [LINK]: Link;

  private constructor(link: Link) {
    this[LINK] = link;
  }

  static from<T>(values: Iterable<T>): Pipeline<T> {
    checkIterable('values', values);
    return new Pipeline((values as Partial<Pipeline<T>>)[LINK] ?? { start: () => values });
  }

  /** Calls `step` on a seed for a value and the next seed, until it returns nothing, if it ever does. */
  static unfold<T, Seed>(seed: Seed, step: Unfolder<T, Seed>): Pipeline<T> {
    return new Pipeline({ start: () => unfolding(seed, step) });
  }

  [Symbol.iterator](): Iterator<T> {
    const link = this[LINK];
    return 'start' in link ? (link.start() as Iterable<T>)[Symbol.iterator]() : run(link);
  }

  /** @internal `setUp` runs once for each iteration, so a step can have state. */
  through<U>(setUp: (flow: Flow) => Step<T>): Pipeline<U> {
    return new Pipeline({ before: this[LINK], setUp });
  }

  map<U>(convert: (value: T, index: number) => U): Pipeline<U> {
    return this.through(() => (value, index) => convert(value, index));
  }

  flatMap<U>(expand: (value: T, index: number) => Iterable<U>): Pipeline<U> {
    return this.through((flow) => (value, index) => {
      flow.emit(expand(value, index));
      return SKIP;
    });
  }

  filter<U extends T>(test: (value: T, index: number) => value is U): Pipeline<U>;
  filter(test: (value: T, index: number) => unknown): Pipeline<T>;
  filter(test: (value: T, index: number) => unknown): Pipeline<T> {
    return this.through(() => (value, index) => (test(value, index) ? value : SKIP));
  }

  /** The running total after each value. */
  scan<U>(step: (total: U, value: T) => U, initial: U): Pipeline<U> {
    return this.through(() => {
      let total = initial;
      return (value) => {
        total = step(total, value);
        return total;
      };
    });
  }

  /** Joins values at equal positions, as far as the shorter side goes. */
  zip<Other, U>(other: Iterable<Other>, join: (value: T, other: Other) => U): Pipeline<U> {
    return this.through((flow) => {
      const others = other[Symbol.iterator]();
      flow.atEnd(() => others.return?.());
      return (value) => {
        const next = others.next();
        if (!next.done) return join(value, next.value);
        flow.end();
        return SKIP;
      };
    });
  }

  concat(...others: readonly Iterable<T>[]): Pipeline<T> {
    return new Pipeline({ before: this[LINK], appended: others });
  }

  /** It asks for no value beyond the last one that it gives. */
  take(count: number): Pipeline<T> {
    if (checkCount('count', count) === 0) return Pipeline.from([]);
    return this.through((flow) => (value, index) => {
      if (index === count - 1) flow.end();
      return value;
    });
  }

  drop(count: number): Pipeline<T> {
    checkCount('count', count);
    return this.filter((_, index) => index >= count);
  }

  takeWhile(test: (value: T, index: number) => unknown): Pipeline<T> {
    return this.through((flow) => (value, index) => {
      if (test(value, index)) return value;
      flow.end();
      return SKIP;
    });
  }

  dropWhile(test: (value: T, index: number) => unknown): Pipeline<T> {
    return this.through(() => {
      let dropping = true;
      return (value, index) => {
        dropping &&= Boolean(test(value, index));
        return dropping ? SKIP : value;
      };
    });
  }

  reduce(step: (total: T, value: T, index: number) => T): T;
  reduce<U>(step: (total: U, value: T, index: number) => U, initial: U): U;
  reduce(step: (total: never, value: T, index: number) => unknown, ...totals: unknown[]): unknown {
    this.forEach((value, index) => {
      totals[0] = totals.length > 0 ? step(totals[0] as never, value, index) : value;
    });
    if (totals.length === 0) throw new TypeError('reducing no elements needs an initial value');
    return totals[0];
  }

  forEach(visit: (value: T, index: number) => void): void {
    let index = 0;
    for (const value of this) visit(value, index++);
  }

  find(test: (value: T, index: number) => unknown): T | undefined {
    const [found] = this.filter(test);
    return found;
  }

  some(test: (value: T, index: number) => unknown): boolean {
    return this.filter(test).take(1).toArray().length > 0;
  }

  every(test: (value: T, index: number) => unknown): boolean {
    return !this.some((value, index) => !test(value, index));
  }

  toArray(): T[] {
    return [...this];
  }

  toVector<U, In, UL extends Lane = Lane>(
    this: Iterable<NoInfer<In>>,
    element: Storable<U, In, UL>,
  ): StorableVector<U, In, UL> {
    return StorableVector.from(element, this);
  }
}
