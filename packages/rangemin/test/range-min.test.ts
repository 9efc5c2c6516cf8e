import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rangeMin } from '../src/index.js';

const seeded = { seed: 1, numRuns: 100 };

function scan(values, lo, hi, less = (a, b) => a < b) {
  let best = lo;
  for (let i = lo + 1; i <= hi; i++) if (less(values[i], values[best])) best = i;
  return best;
}

/** The first range, among all that begin at one of `los`, whose answer differs from a scan's. */
function firstWrongRange(minima, values, los) {
  for (const lo of los) {
    for (let hi = lo, best = lo; hi < values.length; hi++) {
      if (values[hi] < values[best]) best = hi;
      if (minima.index(lo, hi) !== best) return [lo, hi];
    }
  }
}

function expectAgreement(source, values, options = {}) {
  const { start = 0, compare } = options;
  const minima = rangeMin(source, options);
  const [actual, expected] = [[], []];
  for (let lo = 0; lo < values.length; lo += 3) {
    for (let hi = values.length - 1; hi >= lo; hi -= 5) {
      const best = scan(values, lo, hi, compare && ((a, b) => compare(a, b) < 0));
      const range = [start + lo, start + hi];
      actual.push([minima.index(...range), minima.value(...range), minima.query(...range)]);
      expected.push([start + best, values[best], { index: start + best, value: values[best] }]);
    }
  }
  expect(actual).toEqual(expected);
  expect([minima.start, minima.length]).toEqual([start, values.length]);
}

const noise = fc.sample(fc.noBias(fc.nat()), { seed: 1, numRuns: 5000 });
const shapes = {
  random: (i) => noise[i % noise.length] ^ (i >> 12),
  ties: (i) => noise[i % noise.length] % 3,
  rareTies: (i) => Math.min(noise[i % noise.length] % 300, 1),
  fractions: (i) => Math.sin(i * i),
  sorted: (i) => i,
  reversed: (i) => -i,
  constant: () => 7,
  sawtooth: (i) => i % 257,
  longRuns: (i) => Math.abs(((i + 1000) % 6144) - 3048),
  fallingSteps: (i) => -(i >> 10),
  noisyRise: (i) => i + (noise[i % noise.length] % 50),
  coarseRise: (i) => (i + (noise[i % noise.length] % 700)) >> 7,
  coarseFall: (i) => ((noise[i % noise.length] % 700) - i) >> 7,
  valleys: (i) => Math.abs((i % 32) - 16) + (noise[i >> 5] % 12),
  noisyFall: (i) => (noise[i % noise.length] % 50) - i / 4,
};
const shaped = (length, valueAt) => Array.from({ length }, (_, i) => valueAt(i));

describe.each([
  ['natural order', {}],
  ['a comparator', { compare: (a, b) => a - b }],
])('in %s', (_, options) => {
  test.each(Object.entries(shapes))('%s values agree with a scan across every level', (_, valueAt) => {
    for (const length of [1, 8, 9, 31, 32, 33, 65, 1023, 1024, 1025]) {
      const values = shaped(length, valueAt);
      expect(firstWrongRange(rangeMin(values, options), values, values.keys())).toBeUndefined();
    }
    for (const length of [4096, 9001]) {
      const values = shaped(length, valueAt);
      const los = [0, 1, 31, 32, 1023, 1024, 2047, 2048, ...noise.slice(0, 20).map((n) => n % length)];
      expect(firstWrongRange(rangeMin(values, options), values, los)).toBeUndefined();
    }
  });
});

describe('any input agrees with a scan', () => {
  const arrayOf = (element) => fc.array(element, { maxLength: 50, size: 'max' });

  test.each([
    ['integers', fc.integer()],
    ['doubles', fc.double({ noNaN: true })],
    ['zeros and infinities', fc.constantFrom(0, -0, Infinity, -Infinity)],
    ['bigints', fc.bigInt()],
    ['numbers among bigints', fc.oneof(fc.integer({ min: -3, max: 3 }), fc.bigInt(-3n, 3n))],
    ['strings', fc.string({ unit: 'binary', maxLength: 3 })],
  ])('%s, from any start', (_, element) => {
    const start = fc.integer({ min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER - 50 });
    fc.assert(
      fc.property(arrayOf(element), start, (values, start) => expectAgreement(values, values, { start })),
      seeded,
    );
  });

  test('walks with ties, over several groups', () => {
    const runs = fc.array(
      fc.record({ length: fc.nat(1500), slope: fc.integer({ min: -2, max: 2 }), jitter: fc.nat(300) }),
    );
    fc.assert(
      fc.property(runs, fc.nat(6), (parts, coarseness) => {
        let level = 0;
        const values = parts.flatMap(({ length, slope, jitter }) =>
          shaped(length, (i) => {
            level += slope;
            return (level + (noise[i] % (jitter + 1))) >> coarseness;
          }),
        );
        const los = noise.slice(0, 30).map((n) => n % values.length);
        expect(firstWrongRange(rangeMin(values), values, los)).toBeUndefined();
      }),
      seeded,
    );
  });

  test('objects under a comparator that returns bigints', () => {
    fc.assert(
      fc.property(arrayOf(fc.bigInt(0n, 5n)), (keys) => {
        const values = keys.map((key, id) => ({ key, id }));
        expectAgreement(values, values, { compare: (a, b) => b.key - a.key });
      }),
      seeded,
    );
  });

  test('every kind of typed array', () => {
    const arrays = fc.oneof(
      fc.int8Array(),
      fc.uint8Array(),
      fc.uint8ClampedArray(),
      fc.int16Array(),
      fc.uint16Array(),
      fc.int32Array(),
      fc.uint32Array(),
      fc.float32Array({ noNaN: true }),
      fc.float64Array({ noNaN: true }),
      fc.bigInt64Array(),
      fc.bigUint64Array(),
    );
    fc.assert(
      fc.property(arrays, (values) => expectAgreement(values, values)),
      { ...seeded, numRuns: 300 },
    );
  });

  test('other iterables, read once', () => {
    const values = [4, 9, 2, 7, 3, 8, 6, 5, 1, 10];
    const storable = { length: 10, get: (i) => values[i], [Symbol.iterator]: () => values.values() };
    const foreign = runInNewContext('Int32Array').from(values);
    for (const source of [new Set(values), values.values(), storable, Buffer.from(values), foreign]) {
      expectAgreement(source, values);
    }
  });
});

test.each(Object.entries(shapes))('%s values take a bounded number of comparisons', (_, valueAt) => {
  const length = 100_000;
  let calls = 0;
  const compare = (a, b) => {
    calls++;
    return a - b;
  };
  const minima = rangeMin(shaped(length, valueAt), { compare });
  expect(calls).toBeLessThan(3 * length);
  const costs = noise.map((n, i) => {
    const lo = n % length;
    calls = 0;
    minima.index(lo, Math.min(lo + i * (i % 9), length - 1));
    return calls;
  });
  expect(Math.max(...costs)).toBeLessThanOrEqual(4);
});

test.each([
  ['a noisy rise, in wide ranges', shapes.noisyRise, 90_000, 0.01],
  ['a noisy fall, in wide ranges', shapes.noisyFall, 90_000, 0.01],
  ['random values, in narrow ranges', shapes.random, 200, 0.03],
])('on %s, few queries compare any values', (_, valueAt, width, share) => {
  let calls = 0;
  const compare = (a, b) => {
    calls++;
    return a - b;
  };
  const minima = rangeMin(shaped(100_000, valueAt), { compare });
  calls = 0;
  for (const n of noise) minima.index(n % 10_000, (n % 10_000) + width);
  expect(calls).toBeLessThan(noise.length * share);
});

test('int32 values take under 5 bytes each, their copy included', () => {
  const values = shaped(1_000_000, shapes.random);
  const buffers = () => {
    gc();
    gc();
    return process.memoryUsage().arrayBuffers;
  };
  const before = buffers();
  const minima = rangeMin(values);
  const bytes = (buffers() - before) / minima.length;
  expect(bytes).toBeGreaterThan(4);
  expect(bytes).toBeLessThan(5);
});

describe('a later change', () => {
  test.each([
    [[3, 1, 2]],
    [['c', 'a', 'b']],
    [Int32Array.of(3, 1, 2)],
    [Float64Array.of(3, 1, 2)],
    [Buffer.of(3, 1, 2)],
    [BigInt64Array.of(3n, 1n, 2n)],
  ])('to the source %o is not seen', (source) => {
    const value = source[1];
    const minima = rangeMin(source);
    source[1] = source[0];
    expect(minima.query(0, 2)).toEqual({ index: 1, value });
  });

  test('inside the objects leaves answers within their range', () => {
    const values = shaped(3000, (i) => ({ key: noise[i] }));
    const minima = rangeMin(values, { compare: (a, b) => a.key - b.key });
    for (const value of values) value.key = -value.key;
    const strays = shaped(1500, (i) => i).filter((lo) => {
      const index = minima.index(lo, 2 * lo);
      return !(index >= lo && index <= 2 * lo);
    });
    expect(strays).toEqual([]);
  });
});

describe('NaN', () => {
  test.each([[[1, NaN]], [Float32Array.of(1, NaN)], [[1n, NaN]]])('in %o is refused by index', (values) => {
    expect(() => rangeMin(values, { start: 10 })).toThrow(/index 11 is NaN.*compare/);
  });

  test('takes the place that a comparator gives it', () => {
    const compare = (a, b) => Number.isNaN(b) - Number.isNaN(a) || a - b;
    expect(rangeMin(Float64Array.of(1, NaN, 0, NaN), { compare }).query(0, 3)).toEqual({
      index: 1,
      value: NaN,
    });
  });

  test('from a comparator is a tie', () => {
    expect(rangeMin([Infinity, Infinity], { compare: (a, b) => a - b }).index(0, 1)).toBe(0);
  });
});

describe('bad input', () => {
  test.each([
    [9, 11, RangeError],
    [10, 13, RangeError],
    [12, 11, RangeError],
    [10.5, 11, RangeError],
    [10, NaN, RangeError],
    [10, Infinity, RangeError],
    [10, 2 ** 32 + 11, RangeError],
    ['10', 11, TypeError],
    [10n, 11n, TypeError],
    [10, undefined, TypeError],
    [null, 11, TypeError],
  ])('the range %o to %o throws', (lo, hi, Failure) => {
    const minima = rangeMin([1, 2, 3], { start: 10 });
    for (const method of ['index', 'value', 'query']) {
      expect(() => minima[method](lo, hi)).toThrow(Failure);
      expect(() => minima[method](lo, hi)).toThrow('10 <= lo <= hi <= 12');
    }
  });

  test('no values have no range', () => {
    expect(() => rangeMin([]).index(0, 0)).toThrow('There are no values');
  });

  test.each([
    [undefined, {}, 'must be an array or other iterable'],
    [{ length: 1 }, {}, 'must be an array or other iterable'],
    [[{}], {}, 'index 0 is an object, which has no natural order'],
    [new Array(2), {}, 'index 0 is undefined'],
    [[1, '2'], {}, 'strings and numbers'],
    [['1', 2n], {}, 'strings and numbers'],
    [[1], (a, b) => a - b, 'the options must be an object, { compare, start }'],
    [[1], { comparator: () => 0 }, 'no option "comparator"'],
    [[1], { compare: 1 }, 'compare must be a function'],
    [[1, 2], { compare: (a, b) => a > b }, 'compare returned true'],
    [[1], { start: 0.5 }, 'start must be a safe integer'],
    [[1, 2], { start: Number.MAX_SAFE_INTEGER }, 'the last index'],
  ])('%o with %o throws', (values, options, message) => {
    expect(() => rangeMin(values, options)).toThrow(message);
  });
});
