import { add } from 'bench-subject';
import { atMost, compare, loop, once, peerFile, type Row, within } from '../harness.js';
import { generation, load } from '../subject/generate.js';

const SAMPLES = 1_000_000;

/** Enough of an array to tell a wrong one, in no time. */
const digest = (array: readonly number[]) => [
  Array.isArray(array),
  array.length,
  array[12_345],
  array.at(-1),
];

function toArray(floats: Float32Array): number[] {
  const array = new Array<number>(floats.length);
  for (let i = 0; i < floats.length; i++) array[i] = floats[i] as number;
  return array;
}

export default async function* (): AsyncGenerator<Row> {
  const [{ Counter, initial, Signal, Slice }] = await load('c-counter', [peerFile('counter.hpp')]);
  const counter = new Counter();
  const inC = loop((n) => {
    let sum = 0;
    for (let i = 0; i < n; i++) sum = add(sum & 0xffff, i & 7);
    return sum;
  });
  yield* await compare({
    work: 'C++ method call on scalars',
    ours: loop((n) => {
      let sum = 0;
      for (let i = 0; i < n; i++) sum = counter.add(sum & 0xffff, i & 7);
      return sum;
    }),
    peers: [{ name: 'our C call', run: inC, goal: within(2) }],
    rounds: 21,
  });

  const byHand = loop((n) => {
    let sum = 0;
    for (let i = 0; i < n; i++) {
      const slice = new Slice('key');
      sum += initial(slice);
      slice[Symbol.dispose]();
    }
    return sum;
  });
  yield* await compare({
    work: 'a string through a converting constructor',
    ours: loop((n) => {
      let sum = 0;
      for (let i = 0; i < n; i++) sum += initial('key');
      return sum;
    }),
    peers: [{ name: 'our new, call and dispose', run: byHand, goal: within(1.2) }],
    rounds: 21,
  });

  const signal = new Signal(SAMPLES);
  const floats = Float32Array.from({ length: SAMPLES }, (_, i) => i / 4);
  const filling = once(() => digest(toArray(floats)), { per: SAMPLES });
  yield* await compare({
    work: 'a million floats out of a vector, each',
    ours: once(() => digest(signal.samples()), { per: SAMPLES }),
    peers: [{ name: 'filling an Array', run: filling, goal: within(1.5) }],
    rounds: 21,
  });

  yield* await compare({
    work: 'generate tinyxml2.h with its gateway',
    ours: generation('c-tinyxml2', ['tinyxml2.h']),
    goal: atMost(15_000),
    rounds: 3,
  });
}
