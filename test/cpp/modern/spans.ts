import { expect, test } from 'vitest';
import { collectAll, core, dispose, later, m } from './package.js';

test('a span takes a typed array or an array, and C++ writes to either', async () => {
  expect([
    m.sum([1, 2.5]),
    m.sum(new Float64Array([9, 1, 2]).subarray(1)),
    m.sum([]),
    m.sum(new Float64Array()),
  ]).toEqual([3.5, 3, 0, 0]);
  const [typed, plain] = [new Int32Array([1, 2, 3]), [4, 5]];
  m.twice(typed.subarray(0, 2));
  await later.twice(plain);
  m.twice([]);
  expect([[...typed], plain]).toEqual([
    [2, 4, 3],
    [8, 10],
  ]);
  expect(m.last_of_three([1, 2, 3])).toBe(3);
  expect(() => m.last_of_three([1, 2])).toThrow(/has 3 elements, and this has 2/);
  expect(() => m.sum(new Float32Array(2))).toThrow(/use Float64Array/);
  expect(() => m.sum(1)).toThrow(/an array or a typed array/);
});

test('a span that comes out is over the memory itself, which it keeps alive and ends with', async () => {
  const bytes = new Uint8Array([1, 2, 3]);
  m.tail(bytes)[0] = 9;
  expect([...bytes]).toEqual([1, 9, 3]);
  const [ofDropped, ofTemporary] = [new m.Samples().data(), m.front([7, 8, 9])];
  await collectAll();
  m.front([0, 0, 0]);
  expect([ofDropped, ofTemporary]).toEqual([new Float32Array([1, 2, 3]), new BigInt64Array([7n, 8n])]);

  const samples = new m.Samples();
  const data = samples.data();
  data[1] = 20;
  expect(samples.at(1)).toBe(20);
  dispose(samples);
  expect(data.length).toBe(0);
});

test('a span of structs, objects or strings', () => {
  const points = [{ x: 1, y: 2 }];
  const adjacent = core.arrayAt(m.Point.alloc({ x: 5, y: 6 }), 1);
  const words = ['a', 'b'];
  const tokens = [new m.Token(1), new m.Token(2)];
  const [first] = tokens;
  m.swap_axes(points);
  m.swap_axes(adjacent);
  m.shout(words);
  m.renumber(tokens);
  expect([points[0].x, adjacent.get(0).x, words, first.id, m.total(tokens)]).toEqual([
    2,
    6,
    ['a!', 'b!'],
    11,
    23,
  ]);
  expect(() => m.shout(Object.freeze(['a']))).toThrow(/frozen/);

  const samples = new m.Samples();
  samples.tokens()[1].id = 40;
  expect([m.total(samples.tokens()), samples.corners()[1].y, samples.names()]).toEqual([41, 4, ['a', 'b']]);
  expect(() => samples.names().push('c')).toThrow(TypeError);
});

test('a field keeps what it is given, and a callback has its span until it returns', async () => {
  const samples = new m.Samples();
  samples.window = new Int16Array(5000).fill(7);
  await collectAll();
  new Int16Array(5000).fill(1);
  expect([samples.first_in_window(), samples.window.length]).toEqual([7, 5000]);
  let given = null;
  samples.fill((values) => {
    given = values.fill(6);
  });
  expect([samples.at(2), given.length]).toEqual([6, 0]);
});
