import fc from 'fast-check';
import { expect, test } from 'vitest';
import { app, later, m, report } from './package.js';

const holds = (property) => fc.assert(property, { seed: 16, numRuns: 200 });

test('all of the header is bound', () => {
  expect(app.unaccounted('modern')).toEqual([]);
  expect(
    report.skipped.filter(({ kind, name }) => kind !== 'typedef' && !/::(?:begin|end|Step::.*)$/.test(name)),
  ).toEqual([]);
});

test('a duration is milliseconds, and is never cut short in silence', () => {
  expect([m.in_nanoseconds(1.5), m.in_nanoseconds(0.1 + 0.2), m.in_seconds(-3000), m.half(1)]).toEqual([
    1_500_000, 300_000, -3, 0.5,
  ]);
  expect(m.frames(m.frames(1000))).toBeCloseTo(62_000 / 60, 9);
  expect(m.is_forever(m.forever())).toBe(true);
  expect(() => m.in_seconds(1500)).toThrow(/steps of 1000 ms, and 1500 ms/);
  for (const bad of [1e13, Number.NaN, Number.POSITIVE_INFINITY])
    expect(() => m.in_nanoseconds(bad)).toThrow(/cannot hold/);
  expect(() => m.in_seconds('1')).toThrow(/a number of milliseconds/);
});

test('a point of the system clock is a Date', () => {
  const dates = fc.date({ min: new Date('1700-01-01'), max: new Date('2250-01-01'), noInvalidDate: true });
  holds(fc.property(dates, fc.integer(), (date, by) => m.later(date, by).getTime() === date.getTime() + by));
  expect([m.later(new Date(0), -0.001), m.day_of(new Date('1969-12-31T23:00Z'))]).toEqual([
    new Date(-1),
    new Date('1969-12-31'),
  ]);
  expect(m.steady(0.5)).toBe(1000.5);
  expect(() => m.later(new Date(Number.NaN), 0)).toThrow(/invalid/);
  expect(() => m.later(0, 0)).toThrow(/expected a Date/);
  expect(() => m.end_of_time()).toThrow(/no Date can hold/);
});

test('complex and bitset', async () => {
  expect([m.times({ re: 1, im: 2 }, { re: 3, im: 4 }), await later.times(2, { re: 0, im: 1 })]).toEqual([
    { re: -5, im: 10 },
    { re: 0, im: 2 },
  ]);
  expect(() => m.times({ re: 1 }, 1)).toThrow(/\{ re, im \}/);
  const all = 2n ** 100n - 1n;
  holds(fc.property(fc.bigInt(0n, all), (bits) => m.flipped(bits) === (all ^ bits)));
  expect(m.flipped(1)).toBe(all - 1n);
  for (const bad of [all + 1n, -1]) expect(() => m.flipped(bad)).toThrow(/cannot hold/);
});

test('an error_code keeps its category on the way back', () => {
  expect(() => m.is_own({ value: 1, category: 'modern' })).toThrow(/no error category named 'modern'/);
  const code = [null];
  m.fail(-3, code);
  expect(code).toEqual([{ value: -3, category: 'modern', message: 'fault -3' }]);
  expect([code[0], { ...code[0] }, { value: 1, category: 'generic' }].map((each) => m.is_own(each))).toEqual([
    true,
    true,
    false,
  ]);
  expect(m.condition_of({ value: 2, category: 'system' })).toEqual({
    value: 2,
    category: 'generic',
    message: 'No such file or directory',
  });
});

test('<=> gives -1, 0 or 1, and takes any number', () => {
  const version = Object.assign(new m.Version(), { minor: 2 });
  expect([{ major: 1 }, { minor: 2 }, {}].map((other) => version['operator<=>'](other))).toEqual([-1, 0, 1]);
  expect([m.order(1, 2), m.order(2, 2), m.order(3, 2), m.order(Number.NaN, 2)]).toEqual([
    -1,
    0,
    1,
    Number.NaN,
  ]);
  expect([m.is_less((a, b) => a - b), m.is_less((a, b) => b - a), m.is_less(() => -0)]).toEqual([
    true,
    false,
    false,
  ]);
  expect(() => m.is_less(() => Number.NaN)).toThrow(/-1, 0 or 1/);
});

test('a defaulted <=> brings ==, as a member and as a friend', () => {
  const [version, weight] = [new m.Version(), new m.Weight()];
  expect([{}, { minor: 1 }].map((other) => version['operator=='](other))).toEqual([true, false]);
  expect([m['operator<=>'](weight, { grams: 1 }), m['operator=='](weight, { grams: 0 })]).toEqual([-1, true]);
});

test('each is a field too', () => {
  const fields = {
    timeout: 5,
    since: new Date(6),
    home: '/home/é',
    flags: 9n,
    gain: { re: 1, im: -1 },
    status: { value: 2, category: 'generic', message: 'No such file or directory' },
    delays: [
      ['a', 1000],
      ['a', 2000],
    ],
  };
  const settings = new m.Settings();
  expect([settings.timeout, settings.since, settings.status.value]).toEqual([250, undefined, 0]);
  Object.assign(settings, fields);
  for (const [name, value] of Object.entries(fields)) expect(settings[name]).toEqual(value);
  expect(m.timeout_of({ timeout: 7 })).toBe(7);
});

test('an overload for a plainer type wins', () => {
  expect([m.pick(1000), m.pick('a'), m.pick([1]), m.pick(new Int32Array(1))]).toEqual([
    'number',
    'label',
    'vector',
    'vector',
  ]);
});

test('each passes through an override', () => {
  const seen = [];
  class Plugin extends m.Plugin {
    convert(values, ...rest) {
      seen.push([...values], ...rest);
      return new m.Token(8);
    }
    delay(...args) {
      seen.push(...args);
      return 2000;
    }
  }
  expect([m.converted(new Plugin()).id, m.delayed(new Plugin())]).toEqual([8, 2]);
  expect(seen).toEqual([
    [1, 2],
    { re: 3, im: 4 },
    5n,
    '/six',
    new Date('2020-01-02'),
    expect.objectContaining({ category: 'generic' }),
  ]);
});
