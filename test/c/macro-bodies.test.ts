import { describe, expect, test } from 'vitest';
import { FFIPKG, run } from '../support/harness.js';
import { collect, project } from '../support/packages.js';
import { fixtures, reasons } from './support.js';

const { folder, generate, typeErrors } = project(fixtures('bodies.h', 'bodies.c'));
const { lib, async, core, report } = await generate('bodies', ['bodies.h', 'bodies.c']);

describe("a result that points into the macro's own memory", () => {
  test('is its text', async () => {
    expect([lib.SPELL(1), lib.SPELL(-23), lib.SPELL_END(456)]).toEqual(['1', '-23', '56']);
    expect([lib.SPELL_LOCAL(7), lib.LETTER(65), lib.SPELLED_LENGTH(100)]).toEqual(['7', 'A', 3]);
    const numbers = Array.from({ length: 40 }, (_, index) => index);
    expect(await Promise.all(numbers.map((n) => async.SPELL(n)))).toEqual(numbers.map(String));
  });

  test('or a pointer that keeps that memory alive', async () => {
    const made = [1, 2].map((n) => [lib.PAIR(n), lib.FILLED(n), lib.FILLED_LOCAL(n), core.raw(lib.SPELL)(n)]);
    const slice = lib.SLICE(3, 4);
    const { items } = lib.SLICE(5, 6);
    await collect();
    for (let round = 0; round < 50; round++) lib.SLICE(0, 0);
    for (let round = 0; round < 5000; round++) lib.FILLED(-1);
    const read = ([pair, filled, local, text]) => [
      pair.first,
      pair.second,
      filled.second,
      local.first,
      core.text(text),
    ];
    expect(made.map(read)).toEqual([
      [1, 7, -1, 2, '1'],
      [2, 7, -2, 3, '2'],
    ]);
    expect([lib.sum(slice), items.get(1), lib.LEVEL_PAIR.value.second]).toEqual([7, 6, 4]);
  });

  test('while one that points elsewhere is left as it is', () => {
    expect([lib.FIND(1).second, lib.FIND(0), lib.FIND(5).first]).toEqual([100, null, 5]);
    expect(core.same(lib.FIND(1), lib.FIND(1))).toBe(true);
    expect(core.text(lib.COPY_OF(12))).toBe('12');
  });

  test('is reported where that memory cannot be supplied', () => {
    const messages = Object.fromEntries(report.skipped.map(({ name, message }) => [name, message]));
    expect(messages).toMatchObject({
      SET_LABEL: expect.stringContaining("stores an address of its caller's stack"),
      SPELL_SIZED: expect.stringContaining("may point into its caller's stack"),
      SCRATCH: expect.stringContaining("memory from its caller's stack"),
    });
  });
});

test('an assertion is no obstacle, though other quoting is', () => {
  const row = lib.row.alloc({ cells_used: 3, flags: 5, cells: [1, 2, 3, 4] });
  expect([lib.ROW_COUNT(row), lib.ROW_CELL(row, 2), lib.ROW_FLAGS(row)]).toEqual([3, 3, 5]);
  lib.ROW_CLEAR(row);
  expect([row.cells_used, lib.CHECKED_LEVEL.value]).toEqual([0, 5]);
  expect(reasons(report)).toMatchObject({ ROW_CHECKED: 'not-a-value', MY_ASSERT: 'not-a-value' });
});

test('a number beside typed arguments takes the type of a literal, and refuses what would not fit', () => {
  const row = lib.row.alloc({ cells_used: 3, flags: 5 });
  expect([lib.HAS_FLAG(row, 2), lib.HAS_FLAG(row, 1), lib.SCALED(row, 0.5)]).toEqual([1, 0, 0.75]);
  expect(() => lib.HAS_FLAG(row, 0.5)).toThrow(RangeError);
  const [width, height] = [[0], [0]];
  lib.GET_SIZE(lib.size.alloc({ width: 4, height: 3 }), width, height);
  expect([width, height]).toEqual([[5], [3]]);
});

test('a variable that is first given a byte has room for what is computed from it', () => {
  const code = [0];
  lib.DECODE(lib.row.alloc({ cells: [0x20, 0x2c] }), code);
  expect(code).toEqual([0x82c]);
});

test('a macro passes its ... on, and any string where C wants a literal', async () => {
  expect([lib.WARN('%s %d', 'a', core.arg(core.c.int, 1)), lib.last_report()]).toEqual([4, 'a 1']);
  expect([lib.LOG(2, 'plain'), lib.last_report()]).toEqual([2, 'plain']);
  expect([await async.WARN('%s', 'later'), lib.last_report()]).toEqual([4, 'later']);
  expect([lib.REPORT_LITERAL('text'), lib.last_report()]).toEqual([1, 'text']);
});

test('a macro whose types are deduced takes no name from a declaration', () => {
  expect([lib.square(3), lib.row.size, reasons(report).row]).toEqual([-1, 32, 'name-taken']);
});

test('f() takes any arguments, or none where its result needs the gateway', () => {
  expect([lib.twice(core.arg(core.c.int, 4)), lib.window_size().width, lib.precise_time()]).toEqual([
    8, 4, 1.5,
  ]);
});

test('the types leave out the arguments that the package supplies', () => {
  const source = `import * as m from 'bodies'; import * as later from 'bodies/async';
    const texts: (string | null)[] = [m.SPELL(1), await later.SPELL(1)];
    m.WARN('%s', 'text'); m.FILLED(1)?.first.toFixed();
    // @ts-expect-error
    m.SPELL(1, null);`;
  expect(typeErrors(source)).toBe('');
});

test('verify accepts them', () => {
  expect(run(folder, FFIPKG, ['verify', 'bodies'])).toMatchObject({ status: 0 });
});
