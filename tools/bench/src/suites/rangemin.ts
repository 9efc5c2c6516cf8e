import { writeFileSync } from 'node:fs';
import { type RangeMin, rangeMin } from '@ffipkg/rangemin';
import {
  atMost,
  type Contender,
  compare,
  execute,
  faster,
  figure,
  type Goal,
  liveBytes,
  once,
  peerFile,
  type Row,
  scratch,
  selfTimed,
  wanted,
  within,
} from '../harness.js';

const QUERIES = 1_000_000;
const SHORT_RANGE = 1000;

/** Xorshift. It repeats no value within its period, so ties cannot set the contenders' answers apart. */
function randomInt32(seed: number): () => number {
  let state = seed;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state;
  };
}

function filled(length: number, valueAt: (index: number) => number): Int32Array {
  return new Int32Array(length).map((_, index) => valueAt(index));
}

/** Pairs of `lo` and `hi`, less than `span` apart. */
function randomRanges(length: number, span: number): Int32Array {
  const next = randomInt32(2);
  const below = (limit: number): number => (next() >>> 0) % limit;
  const ranges = new Int32Array(2 * QUERIES);
  for (let i = 0; i < ranges.length; i += 2) {
    const base = below(length - span + 1);
    const [a, b] = [base + below(span), base + below(span)];
    ranges[i] = Math.min(a, b);
    ranges[i + 1] = Math.max(a, b);
  }
  return ranges;
}

function saved(name: string, integers: Int32Array): string {
  writeFileSync(scratch(name), integers);
  return scratch(name);
}

function compileSdsl(): string {
  const program = scratch('sdsl-rmq');
  // The flags are the ones that SDSL advises for speed.
  const flags = ['-std=c++14', '-O3', '-DNDEBUG', '-march=native', '-funroll-loops'];
  try {
    execute([process.env.CXX ?? 'c++', ...flags, peerFile('sdsl-rmq.cpp'), '-o', program, '-lsdsl']);
  } catch (cause) {
    throw new Error('The peer needs a C++ compiler and SDSL: apt-get install g++ libsdsl-dev', { cause });
  }
  return program;
}

function building(values: Int32Array): Contender {
  return once(() => rangeMin(values).index(0, values.length - 1), { per: values.length });
}

function sumOfAnswers(minima: RangeMin<number>, ranges: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < ranges.length; i += 2) {
    sum = (sum + minima.index(ranges[i] as number, ranges[i + 1] as number)) | 0;
  }
  return sum >>> 0;
}

async function querying(
  sdsl: string,
  what: string,
  values: Int32Array,
  span: number,
  goal?: Goal,
): Promise<Row[]> {
  const work = `query, ${what}`;
  if (!wanted(work)) return [];
  const minima = rangeMin(values);
  const ranges = randomRanges(values.length, span);
  const run = selfTimed([sdsl, 'query', saved('values', values), saved('ranges', ranges)]);
  return compare({
    work,
    ours: once(() => sumOfAnswers(minima, ranges), { per: QUERIES }),
    peers: [{ name: 'SDSL sparse table', run, goal }],
    rounds: goal ? 5 : 2,
  });
}

async function* atSize(sdsl: string, exponent: number): AsyncGenerator<Row> {
  const length = 10 ** exponent;
  const size = `10^${exponent}`;
  const values = filled(length, randomInt32(1));
  const rounds = exponent < 7 ? 9 : 4;
  const valuesFile = saved('values', values);

  yield* await compare({
    work: `build, ${size} random, per element`,
    ours: building(values),
    peers: [{ name: 'SDSL succinct', run: selfTimed([sdsl, 'build', valuesFile]), goal: within(1.5) }],
    rounds,
  });

  const orders = { sorted: (i: number) => i, reversed: (i: number) => -i, constant: () => 7 };
  for (const [order, valueAt] of Object.entries(orders)) {
    yield* await compare({
      work: `build, ${size} ${order}, per element`,
      ours: building(filled(length, valueAt)),
      peers: [{ name: 'ours, random', run: building(values), goal: within(2), differentWork: true }],
      rounds,
    });
  }

  const before = liveBytes();
  const minima = rangeMin(values);
  const bytes = (liveBytes() - before) / minima.length;
  yield figure({
    work: `memory, ${size}, per element, copy included`,
    unit: 'B',
    ours: bytes,
    goal: atMost(6),
  });

  yield* await querying(sdsl, `${size} random, any range`, values, length, faster());
  yield* await querying(sdsl, `${size} random, ranges under ${SHORT_RANGE}`, values, SHORT_RANGE, within(1));
  yield* await querying(sdsl, `${size} sorted, any range`, filled(length, orders.sorted), length);
  // A range's minimum lies near its start, but not at it: the index's worst case.
  const trend = filled(length, (i) => i ^ ((values[i >> 6] as number) & 63));
  yield* await querying(sdsl, `${size} noisy trend, any range`, trend, length, within(1.5));
}

export default async function* (): AsyncGenerator<Row> {
  const sdsl = compileSdsl();
  // A real process indexes more than one kind of value, which makes the shared code polymorphic.
  const sample = filled(10_000, randomInt32(3));
  for (const minima of [
    rangeMin(Float64Array.from(sample)),
    rangeMin(sample, { compare: (a, b) => b - a }),
  ]) {
    sumOfAnswers(minima, randomRanges(sample.length, sample.length).subarray(0, 20_000));
  }
  yield* atSize(sdsl, 6);
  yield* atSize(sdsl, 7);
}
