import { checkCount, checkIterable, checkStorable, mismatch, nameOf } from '../core/checks.js';
import { INSPECT } from '../core/print.js';
import type { Storable } from '../core/storable.js';
import { ChunkList, type Convert, walk } from './chunk-list.js';
import { Packer } from './packer.js';
import { flattening, mapping, type Unfolder, unfolding } from './steps.js';
import { StorableVector } from './vector.js';

const CHUNK_SIZE = 1024;

type Chunks<T, In> = Iterable<StorableVector<T, In>>;

/**
 * An immutable list of packed chunks, possibly endless. Each chunk is computed once, when it is first
 * needed. For searches and folds, which need no chunks, pass it to `Pipeline.from`.
 */
export class LazyStorableVector<T, In = T> implements Iterable<T> {
  readonly element: Storable<T, In>;
  /** @internal */
  readonly list: ChunkList<StorableVector<T, In>>;

  private constructor(element: Storable<T, In>, list: ChunkList<StorableVector<T, In>>) {
    checkStorable('element', element);
    this.element = element;
    this.list = list;
  }

  /** Reads `values` once, `chunkSize` at a time. */
  static from<T, In = T>(
    element: Storable<T, In>,
    values: Iterable<NoInfer<In>>,
    chunkSize: number = CHUNK_SIZE,
  ): LazyStorableVector<T, In> {
    checkCount('chunk size', chunkSize, 1);
    const chunks = packing(element, checkIterable('values', values), chunkSize);
    return new LazyStorableVector(element, ChunkList.from(chunks));
  }

  /** Takes each vector as a chunk, with no copy. */
  static fromChunks<T, In = T>(
    element: Storable<T, In>,
    chunks: NoInfer<Chunks<T, In>>,
  ): LazyStorableVector<T, In> {
    return new LazyStorableVector(
      element,
      ChunkList.from(mapping(checkIterable('chunks', chunks), vectorOf)),
    );
  }

  /** Calls `step` on a seed for a value and the next seed, until it returns nothing, if it ever does. */
  static unfold<T, Seed, In = T>(
    element: Storable<T, In>,
    seed: Seed,
    step: Unfolder<NoInfer<In>, Seed>,
    chunkSize?: number,
  ): LazyStorableVector<T, In> {
    return LazyStorableVector.from(element, unfolding(seed, step), chunkSize);
  }

  /** The chunks, none of them empty. Each passes to C with no copy. */
  chunks(): IterableIterator<StorableVector<T, In>> {
    return walk(this.list);
  }

  [Symbol.iterator](): IterableIterator<T> {
    return flattening(this.chunks());
  }

  /** The element at `index`, found by walking the chunks. A bad index throws. */
  get(index: number): T {
    let left = checkCount('index', index);
    for (const chunk of this.chunks()) {
      if (left < chunk.length) return chunk.get(left);
      left -= chunk.length;
    }
    throw new RangeError(`index: expected an integer below the length ${index - left}, got ${index}`);
  }

  map<U, UIn = U>(
    element: Storable<U, UIn>,
    convert: (value: T, index: number) => NoInfer<UIn>,
  ): LazyStorableVector<U, UIn> {
    let index = 0;
    const chunks = this.list.map((chunk) => [chunk.map(element, (value) => convert(value, index++))]);
    return new LazyStorableVector(element, chunks);
  }

  filter(test: (value: T, index: number) => unknown): LazyStorableVector<T, In> {
    let index = 0;
    return this.converted((chunk) => [chunk.filter((value) => test(value, index++))]);
  }

  /** The running total after each element. */
  scan<U, UIn>(
    element: Storable<U, UIn>,
    step: (total: NoInfer<U & UIn>, value: T) => NoInfer<U & UIn>,
    initial: NoInfer<U & UIn>,
  ): LazyStorableVector<U, UIn> {
    let total = initial;
    return this.map(element, (value) => {
      total = step(total, value);
      return total;
    });
  }

  /** Joins elements at equal indices, as far as the shorter side goes. */
  zip<Other, U, UIn = U>(
    element: Storable<U, UIn>,
    other: Iterable<Other>,
    join: (value: T, other: Other) => NoInfer<UIn>,
  ): LazyStorableVector<U, UIn> {
    const others = checkIterable('other', other)[Symbol.iterator]();
    // Without `return`, the end of one chunk does not close the iterator for the next.
    const unclosed = { [Symbol.iterator]: () => ({ next: () => others.next() }) };
    return new LazyStorableVector(
      element,
      this.list.map(untilShort((chunk) => chunk.zip(element, unclosed, join))),
    );
  }

  /** It computes no chunk beyond the one that completes `count`. */
  take(count: number): LazyStorableVector<T, In> {
    let left = checkCount('count', count);
    if (left === 0) return LazyStorableVector.fromChunks(this.element, []);
    return this.converted((chunk) => {
      const taken = chunk.slice(0, left);
      left -= taken.length;
      return [taken, left === 0];
    });
  }

  drop(count: number): LazyStorableVector<T, In> {
    let left = checkCount('count', count);
    return this.converted((chunk) => {
      const rest = chunk.slice(left);
      left -= chunk.length - rest.length;
      return [rest];
    });
  }

  takeWhile(test: (value: T, index: number) => unknown): LazyStorableVector<T, In> {
    let index = 0;
    return this.converted(untilShort((chunk) => chunk.span((value) => test(value, index++))[0]));
  }

  dropWhile(test: (value: T, index: number) => unknown): LazyStorableVector<T, In> {
    let index = 0;
    let dropping = true;
    return this.converted((chunk) => {
      const rest = dropping ? chunk.span((value) => test(value, index++))[1] : chunk;
      dropping &&= rest.length === 0;
      return [rest];
    });
  }

  concat(
    ...others: readonly (LazyStorableVector<T, In> | StorableVector<T, In>)[]
  ): LazyStorableVector<T, In> {
    const lists = others.map((part) =>
      part instanceof LazyStorableVector
        ? part.list
        : ChunkList.from(isLazy<T, In>(part) ? part.chunks() : [vectorOf(part)]),
    );
    return new LazyStorableVector(
      this.element,
      lists.reduce((all, list) => all.concat(list), this.list),
    );
  }

  /** All the elements in one vector. Like `toArray`, it never returns from an endless one: `take` first. */
  toVector(): StorableVector<T, In> {
    return StorableVector.joined(this.element, [...this.chunks()]);
  }

  toArray(): T[] {
    return [...this];
  }

  /** @internal */
  converted(convert: Convert<StorableVector<T, In>, StorableVector<T, In>>): LazyStorableVector<T, In> {
    return new LazyStorableVector(this.element, this.list.map(convert));
  }

  /** @internal Printing computes nothing. */
  [INSPECT](): string {
    return `LazyStorableVector<${nameOf(this.element)}>`;
  }
}

/** By shape and not by class, so that one from another copy of this package counts too. */
function isLazy<T, In>(part: object): part is LazyStorableVector<T, In> {
  return typeof (part as LazyStorableVector<T, In> | undefined)?.toVector === 'function' && 'chunks' in part;
}

function vectorOf<T, In>(chunk: StorableVector<T, In>): StorableVector<T, In> {
  if (chunk?.[Symbol.toStringTag] === 'StorableVector') return chunk;
  throw mismatch('chunk', 'a StorableVector', chunk);
}

function* packing<T, In>(element: Storable<T, In>, values: Iterable<In>, size: number): Chunks<T, In> {
  let packer = new Packer(element);
  for (const value of values) {
    packer.push(value);
    if (packer.length < size) continue;
    yield StorableVector.packed(packer);
    packer = new Packer(element, size);
  }
  yield StorableVector.packed(packer);
}

/** Converts chunks up to and including the first that comes out shorter than it went in. */
function untilShort<A extends { length: number }, B extends { length: number }>(
  convert: (chunk: A) => B,
): Convert<A, B> {
  return (chunk) => {
    const converted = convert(chunk);
    return [converted, converted.length < chunk.length];
  };
}
