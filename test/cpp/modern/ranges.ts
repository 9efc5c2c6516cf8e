import { expect, test } from 'vitest';
import { collectAll, dispose, m, STANDARD } from './package.js';

const ids = (tokens) => [...tokens].map(({ id }) => id);

test('free begin and end make a class, a plain struct and an instantiation iterable', () => {
  const trio = new m.Trio({ values: [7, 8, 9] });
  expect([ids(new m.Shelf()), [...trio], [...m.twice_double()]]).toEqual([
    [1, 2],
    [7, 8, 9],
    [4, 5],
  ]);
  expect([...new m.Trio(trio)]).toEqual([7, 8, 9]);
});

test('a range may end at a sentinel', () => {
  expect([...new m.Countdown()]).toEqual([3, 2, 1]);
});

test.runIf(STANDARD !== 'c++20')(
  'a view is walked lazily, keeps its object alive, and ends with it',
  async () => {
    const [first, second] = m.naturals();
    const ofDropped = new m.Library().above(1);
    await collectAll();
    expect([first, second, ids(ofDropped), ids(ofDropped)]).toEqual([0, 1, [2, 3], [2, 3]]);
    const library = new m.Library();
    const view = library.above(0);
    dispose(library);
    expect(() => ids(view)).toThrow(/disposed/);
  },
);
