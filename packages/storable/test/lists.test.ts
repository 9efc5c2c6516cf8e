import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  float64,
  int16,
  LazyStorableVector,
  Pipeline,
  StorableArray,
  StorableVector,
  StorableVectorBuilder,
  uint8,
} from '../src/index.js';
import { SEEDED } from './support/tools.js';

const lists = fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 90, size: 'max' });
const index = fc.integer({ min: -12, max: 12 });
const count = (n) => [n, n + 1];
const minus = (a, b) => a - b;
const scan = (list, initial) => list.map((_, i) => list.slice(0, i + 1).reduce(minus, initial));
const zip = (a, b) => a.slice(0, b.length).map((n, i) => n - b[i]);
const cut = (list, passes) => [...list.map(passes), false].indexOf(false);

test('a vector agrees with an array', () => {
  fc.assert(
    fc.property(lists, lists, index, index, (list, other, i, j) => {
      // A slice, so that every operation must respect an offset.
      const vector = StorableVector.from(int16, [99, ...list].values()).slice(1);
      const passes = (n, at) => n + at > i;
      const below = (n) => n < i;
      for (const method of ['find', 'findLast', 'findIndex', 'findLastIndex', 'some', 'every']) {
        expect(vector[method](passes)).toBe(list[method](passes));
      }
      for (const method of ['reduce', 'reduceRight']) {
        expect(vector[method]((text, n, at) => `${text}${n}@${at}`, '')).toBe(
          list[method]((text, n, at) => `${text}${n}@${at}`, ''),
        );
        if (list.length > 0) expect(vector[method](minus)).toBe(list[method](minus));
        else expect(() => vector[method](minus)).toThrow(TypeError);
      }
      expect([vector.indexOf(i, j), vector.includes(i, j), vector.includes(0.5)]).toEqual([
        list.indexOf(i, j),
        list.includes(i, j),
        false,
      ]);
      const visited = [];
      vector.forEach((n, at) => void visited.push([at, n]));
      expect([visited, JSON.stringify(vector)]).toEqual([[...list.entries()], JSON.stringify(list)]);
      expect(vector.toSorted().partitionPoint(below)).toBe(list.filter(below).length);
      const pairs = [
        [StorableVector.create(int16, list.length, (array) => array.setAll(list)), list],
        [vector.slice(i, j), list.slice(i, j)],
        [vector.map(float64, (n, at) => n / 2 + at), list.map((n, at) => n / 2 + at)],
        [vector.flatMap(int16, (n, at) => [n, at]), list.flatMap((n, at) => [n, at])],
        [vector.filter(passes), list.filter(passes)],
        [vector.scan(float64, minus, i), scan(list, i)],
        [vector.scanRight(float64, minus, i), scan(list.toReversed(), i).reverse()],
        [vector.zip(int16, other, minus), zip(list, other)],
        [vector.concat(vector, StorableArray.from(float64, other)), list.concat(list, other)],
        [vector.toReversed(), list.toReversed()],
        [vector.toSorted(), list.toSorted(minus)],
        [vector.toSorted((a, b) => (a & 1) - (b & 1)), list.toSorted((a, b) => (a & 1) - (b & 1))],
        [vector.span(below)[0], list.slice(0, cut(list, below))],
        [vector.span(below)[1], list.slice(cut(list, below))],
        [LazyStorableVector.fromChunks(int16, vector.chunks(7)), list],
        [StorableVector.copyOf(vector.toStorableArray()), list],
      ];
      if (list.at(i) === undefined) expect(() => vector.with(i, j)).toThrow(RangeError);
      else pairs.push([vector.with(i, j), list.with(i, j)]);
      for (const [ours, model] of [...pairs, [vector, list]]) expect(ours.toArray()).toEqual(model);
    }),
    SEEDED,
  );
});

test('a vector shares memory with its slices, and with nothing that can write', () => {
  const vector = StorableVector.from(uint8, [1, 2, 3]);
  expect(vector.slice(1)['@memory']()).toMatchObject({ offset: 1, length: 2, writable: false });
  expect(vector.slice(1)['@memory']().view).toBe(vector['@memory']().view);
  vector.bytes.fill(0);
  vector.toStorableArray().fill(0);
  expect(vector.toArray()).toEqual([1, 2, 3]);
  expect(StorableVector.from(float64, [Number.NaN, 10, 9]).toSorted().toArray()).toEqual([9, 10, Number.NaN]);
});

test('a builder adds all or nothing, and what it froze stays as it was', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(lists, fc.boolean())), fc.nat(50), (batches, capacity) => {
      const builder = new StorableVectorBuilder(int16, capacity);
      const model = [];
      const frozen = [];
      for (const [batch, freeze] of batches) {
        expect(() => builder.append([7, 7, 1e6])).toThrow(RangeError);
        expect(builder.push(...batch)).toBe(model.push(...batch));
        if (freeze) frozen.push([builder.freeze(), [...model]]);
      }
      for (const [vector, then] of [...frozen, [builder.freeze(), model]]) expect([...vector]).toEqual(then);
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

test('lazy vectors and pipelines agree with arrays through any chain, however often they are read', () => {
  const operations = (n, other) => {
    const below = (value, at) => value - at / 4 < n;
    const passes = (value, at) => (value + at) % 3;
    const skip = Math.abs(n);
    // Each has the arguments of the method, and the model.
    return {
      map: [[(value, at) => value + at], (list) => list.map((value, at) => value + at)],
      filter: [[passes], (list) => list.filter(passes)],
      scan: [[minus, n], (list) => scan(list, n)],
      zip: [[other, minus], (list) => zip(list, other)],
      concat: [[StorableVector.from(float64, other)], (list) => list.concat(other)],
      take: [[skip], (list) => list.slice(0, skip)],
      drop: [[skip], (list) => list.slice(skip)],
      takeWhile: [[below], (list) => list.slice(0, cut(list, below))],
      dropWhile: [[below], (list) => list.slice(cut(list, below))],
    };
  };
  const chain = fc.array(fc.tuple(fc.constantFrom(...Object.keys(operations(0, []))), index, lists), {
    maxLength: 4,
  });
  fc.assert(
    fc.property(lists, fc.integer({ min: 1, max: 9 }), chain, (list, chunkSize, links) => {
      let model = list;
      let lazy = LazyStorableVector.from(float64, list.values(), chunkSize);
      let pipeline = Pipeline.from(list);
      for (const [name, n, other] of links) {
        const [args, apply] = operations(n, other)[name];
        model = apply(model);
        lazy = lazy[name](...(['map', 'scan', 'zip'].includes(name) ? [float64, ...args] : args));
        pipeline = pipeline[name](...args);
      }
      for (const ours of [
        lazy,
        lazy.toVector(),
        pipeline,
        pipeline.toVector(float64),
        LazyStorableVector.from(float64, pipeline),
      ]) {
        expect(ours.toArray()).toEqual(model);
      }
      expect(model.map((_, i) => lazy.get(i))).toEqual(model);
      expect(() => lazy.get(model.length)).toThrow(RangeError);
      for (const method of ['find', 'some', 'every'])
        expect(pipeline[method]((n) => n > 0)).toBe(model[method]((n) => n > 0));
      if (model.length > 0) expect(pipeline.reduce(minus)).toBe(model.reduce(minus));
      else expect(() => pipeline.reduce(minus)).toThrow(TypeError);
      expect(pipeline.flatMap((n) => [n, 1]).reduce(minus, 0)).toBe(
        model.flatMap((n) => [n, 1]).reduce(minus, 0),
      );
    }),
    { ...SEEDED, numRuns: 400 },
  );
});

test('what is not packed is refused where only a packed list will do', () => {
  const vector = StorableVector.from(uint8, [1]);
  const lazy = LazyStorableVector.from(uint8, [2]);
  expect(lazy.concat(vector, lazy).toArray()).toEqual([2, 1, 2]);
  for (const other of [[1], null, Pipeline.from([1])]) {
    expect(() => vector.concat(other)).toThrow('concat: expected a packed array or vector');
    expect(() => StorableVector.copyOf(other)).toThrow('copyOf: expected a packed array or vector');
  }
  // A mutable chunk could change after it was read.
  for (const other of [[1], null, vector.toStorableArray()]) {
    expect(() => lazy.concat(other)).toThrow('expected a StorableVector');
    expect(() => LazyStorableVector.fromChunks(uint8, [other]).get(0)).toThrow('expected a StorableVector');
  }
});

test('an endless vector computes each chunk once, and only when it is needed', () => {
  let computed = 0;
  const lazy = LazyStorableVector.unfold(float64, 0, (n) => [computed++, n], 4);
  const few = lazy.filter((n) => n < 6).take(6);
  expect([inspect(lazy), lazy.take(0).toArray(), computed]).toEqual(['LazyStorableVector<float64>', [], 0]);
  expect([few.toArray(), lazy.get(7), computed]).toEqual([[0, 1, 2, 3, 4, 5], 7, 8]);
});

test('a source that failed does not later seem to have ended', () => {
  const lazy = LazyStorableVector.unfold(uint8, 254, count, 2);
  expect(() => lazy.toArray()).toThrow('256');
  expect(() => lazy.toArray()).toThrow('256');
  expect(lazy.get(1)).toBe(255);
});

test('chunks that a reader has passed can be collected', async () => {
  const start = () =>
    LazyStorableVector.unfold(float64, 0, count, 4)
      .map(float64, (n) => n)
      .chunks();
  const chunks = start();
  const first = new WeakRef(chunks.next().value);
  for (let i = 0; i < 3; i++) chunks.next();
  await new Promise((resolve) => setTimeout(resolve));
  gc();
  expect([first.deref(), chunks.next().value.get(0)]).toEqual([undefined, 16]);
});

test('a pipeline takes each value through the whole chain, and closes its source', () => {
  const log = [];
  function* source() {
    try {
      for (let n = 0; ; n++) yield log.push(`make ${n}`) && n;
    } finally {
      log.push('closed');
    }
  }
  Pipeline.from(source())
    .map((n) => log.push(`map ${n}`))
    .take(2)
    .toVector(uint8);
  expect(log).toEqual(['make 0', 'map 0', 'make 1', 'map 1', 'closed']);
});

describe.each([
  ['a lazy vector', (values) => LazyStorableVector.from(float64, values), [float64]],
  ['a pipeline', (values) => Pipeline.from(values), []],
])('a chain of any length on %s', (_, from, element) => {
  const LINKS = 20_000;
  const numbers = Array.from({ length: LINKS }, (_, n) => n);
  const chained = (start, link) => numbers.reduce(link, from(start)).toArray();

  test('concatenates on either side', () => {
    expect(chained([], (all, n) => all.concat(from([n])))).toEqual(numbers);
    expect(chained([], (all, n) => from([n]).concat(all))).toEqual([...numbers].reverse());
  });

  test('passes values through every other operation', () => {
    const links = [
      (all) => all.map(...element, (n) => n + 1),
      (all) => all.filter(() => true),
      (all) => all.concat(from([-1])).take(2),
      (all) => all.drop(0).dropWhile(() => false),
      (all) => all.takeWhile(() => true).zip(...element, [0, 0], (n) => n),
    ];
    expect(chained([0, 1], (all, n) => links[n % 5](all))).toEqual([LINKS / 5, LINKS / 5 + 1]);
  });
});

test('a part that is concatenated twice is computed once', () => {
  let computed = 0;
  const part = LazyStorableVector.from(uint8, [1, 2, 3], 2).map(uint8, (n) => n + 0 * computed++);
  const twice = part.concat(part);
  expect([twice.concat(twice).toArray().join(''), twice.toArray().length, computed]).toEqual([
    '123123123123',
    6,
    3,
  ]);
});

test('a pipeline closes what it has opened, however it ends', () => {
  const log = [];
  function* source(name) {
    try {
      yield* [1, 2, 3];
    } finally {
      log.push(name);
    }
  }
  const closedBy = (read) => {
    const zipped = Pipeline.from(source('left')).zip(source('right'), (n) => n);
    read(zipped.flatMap(() => source('inner')).concat(source('unread')));
    return log.splice(0).join();
  };
  expect(closedBy((all) => all.find(() => true))).toBe('inner,left,right');
  expect(closedBy((all) => all.take(4).toArray())).toBe('inner,inner,left,right');
  expect(closedBy((all) => expect(() => all.map((n) => n.no.such).toArray()).toThrow(TypeError))).toBe(
    'inner,left,right',
  );
});
