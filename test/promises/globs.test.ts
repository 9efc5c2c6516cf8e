// In format 1, a glob gives a C++ function only what it gave at the first release. An exact name gives anything.
import { expect, test } from 'vitest';
import { read, readJson } from '../support/harness.js';
import { project } from '../support/packages.js';

const app = project({
  'mixed.hpp': `
    struct Item { int get() const { return 1; } };
    extern "C" inline int lib_c(int code) { return code; }
    inline int lib_cpp(int code) { return code; }
    inline int lib_named(int code) { return code; }
    inline const char *find(const char *text) { return *text ? text : nullptr; }
    inline int fill(int *values, int count) { return values ? count : -1; }
    inline int hold(int *value) { return *value; }
    __attribute__((nonnull)) inline int number(const Item *item) { return item->get(); }
    __attribute__((returns_nonnull)) inline Item *some() { static Item item; return &item; }
    inline int first(Item *const *items) { return items ? items[0]->get() : -1; }`,
});
const THROWS = { throws: { when: 'negative' } };
const functions = {
  'lib_*': THROWS,
  lib_named: THROWS,
  'fin?': { parameters: { text: { nonnull: true } }, result: { nonnull: true } },
  'hol?': { parameters: { value: { kept: true } } },
  'firs?': { parameters: { items: { nonnull: true } } },
};
const typings = (name) => read(app.folder, name, 'dist/index.d.ts');

test('format 1 keeps its meaning, and its number', async () => {
  const { lib } = await app.generate('one', ['mixed.hpp'], { formatVersion: 1, functions });
  expect(readJson(app.folder, 'one/ffipkg.json').formatVersion).toBe(1);
  expect(() => lib.lib_c(-1)).toThrow(/failed with -1/);
  expect(lib.lib_cpp(-1)).toBe(-1);
  expect(() => lib.lib_named(-1)).toThrow(/failed with -1/);
  expect(() => lib.find(null)).toThrow(/must not be null/);
  expect(lib.find('')).toBe(null);
  expect(typings('one')).toMatch(/find\$?_?\$?\(.*\): string;/);
  expect(() => lib.hold([1])).toThrow(/keep\(value\)/);
  expect(typings('one')).not.toContain('Lasting');
  expect(() => lib.number(null)).toThrow(/parameter 'item'/);
  expect(typings('one')).toMatch(/number_\$\(item: .* \| null\)/);
  expect(typings('one')).toContain('some_$(): Item | null;');
  expect(lib.first(null)).toBe(-1);
  expect(() => lib.first([null])).toThrow(/parameter 'items'/);
});

test('in format 2 a glob gives everything', async () => {
  const { lib } = await app.generate('two', ['mixed.hpp'], { formatVersion: 2, functions });
  expect(() => lib.lib_cpp(-1)).toThrow(/failed with -1/);
  expect(() => lib.find('')).toThrow(/returned null/);
  expect(typings('two')).toContain('Lasting');
  expect(typings('two')).toContain('some_$(): Item;');
  expect(typings('two')).toMatch(/number_\$\(item: (?!.*null)/);
  expect(() => lib.first(null)).toThrow(/parameter 'items'/);
});

test.each([
  [1, { 'fil?': THROWS }, /such as fill: in format 1.*\n.*set "formatVersion" to 2/],
  [
    1,
    { 'fil?': { parameters: { values: { nonnull: true, length: 'count' } } } },
    /such as fill: in format 1/,
  ],
  [2, { 'fin?': THROWS }, /such as find: the result is not an integer/],
  [
    2,
    { first: { parameters: { items: { parent: 'items' } } } },
    /does not suit first: the parent 'items' is no|neither "owned"/,
  ],
])('in format %i, %j is refused', (formatVersion, functions, message) => {
  const { status, stderr } = app.attempt('refused', ['mixed.hpp'], { formatVersion, functions });
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});
