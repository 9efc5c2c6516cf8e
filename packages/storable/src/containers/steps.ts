// The list operations, one element at a time. Vectors and lazy vectors run on these.

/** The next value and the seed after it, or nothing at the end. */
export type Unfolder<T, Seed> = (seed: Seed) => readonly [value: T, next: Seed] | undefined | null;

export function* unfolding<T, Seed>(seed: Seed, step: Unfolder<T, Seed>): Generator<T> {
  for (let next = step(seed); next; next = step(next[1])) yield next[0];
}

export function* mapping<T, U>(values: Iterable<T>, convert: (value: T, index: number) => U): Generator<U> {
  let index = 0;
  for (const value of values) yield convert(value, index++);
}

export function* flattening<T>(lists: Iterable<Iterable<T>>): Generator<T> {
  for (const list of lists) yield* list;
}

/** The running total after each value. */
export function scanning<T, U>(
  values: Iterable<T>,
  step: (total: U, value: T) => U,
  initial: U,
): Generator<U> {
  let total = initial;
  return mapping(values, (value) => {
    total = step(total, value);
    return total;
  });
}

/** It ends with the shorter side, and closes the other. */
export function* zipping<A, B, U>(
  left: Iterable<A>,
  right: Iterable<B>,
  join: (a: A, b: B) => U,
): Generator<U> {
  const others = right[Symbol.iterator]();
  try {
    for (const value of left) {
      const other = others.next();
      if (other.done) return;
      yield join(value, other.value);
    }
  } finally {
    others.return?.();
  }
}
