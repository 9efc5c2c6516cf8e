import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { collect, project } from '../support/packages.js';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const block = (language) => read('../../docs/annotations.md').split(`\`\`\`${language}\n`)[1].split('```')[0];
const recipe = JSON.parse(block('json'));
const ARGS = ['./store.h', './store.c'];

const store = project({ 'store.h': read('fixture/store.h'), 'store.c': read('fixture/store.c') });
const { lib, core, async } = await store.generate('store', ARGS, recipe);

function open(name = 'shelf') {
  const out = [null];
  lib.store_open(name, lib.MODE_READ, out);
  return out[0];
}

test('the example in docs/annotations.md prints what it says', () => {
  expect(read('fixture/store.h').split('\n')).toEqual(expect.arrayContaining(block('c').split('\n')));
  const { stdout, stderr } = store.script(block('js'));
  const comments = [...block('js').matchAll(/; \/\/ (.*\n)/g)].map(([, line]) => line);
  expect(stderr + stdout).toBe(comments.join(''));
});

test('an owned out-parameter is destroyed once, after its children', async () => {
  const shelf = open();
  const cursor = await async.store_cursor(shelf);
  expect(lib.store_live()).toBe(2);
  lib.store_close(shelf);
  core.dispose(shelf);
  expect(lib.store_live()).toBe(0);
  expect(() => cursor.position).toThrow('disposed');
  expect(() => lib.store_open('x', 1, core.alloc(core.c.pointer(lib.store)))).toThrow(/'out'.*\[null\]/);
});

test('a failed call throws with the message, and leaks nothing', async () => {
  expect(() => open('')).toThrow('store_open() failed with 14: it has no name');
  await collect();
  expect(lib.store_live()).toBe(0);
  expect([lib.store_step(0), lib.store_step(1)]).toEqual([0, 1]);
  expect(() => lib.store_step(5)).toThrow(
    expect.objectContaining({ message: 'store_step() failed with 5: busy', result: 5 }),
  );
  expect(() => lib.store_remove('x')).toThrow(
    expect.objectContaining({ code: 'ENOENT', syscall: 'store_remove' }),
  );
  await expect(async.store_remove('x')).rejects.toMatchObject({ code: 'ENOENT', result: -1 });
  const shelf = open();
  expect(() => [1, 2, 3].map(() => lib.store_cursor(shelf))).toThrow('store_cursor() failed with null');
  core.dispose(shelf);
  expect(lib.store_live()).toBe(0);
});

test('a string that must be freed is a string, and owned through raw', () => {
  const shelf = open();
  expect(lib.store_name(shelf)).toBe('shelf');
  const pointer = core.raw(lib.store_name)(shelf);
  expect(String(pointer)).toBe('shelf');
  core.dispose(pointer);
  expect(() => String(pointer)).toThrow('disposed');
  expect(lib).not.toHaveProperty('free');
});

test('lengths are checked against the memory', () => {
  const shelf = open();
  expect(lib.store_read(shelf, new Uint8Array(4), 4)).toBe(4);
  expect(() => lib.store_read(shelf, new Uint8Array(4), 5)).toThrow(
    /store_read\(\), parameter 'bytes'.*5 bytes.*4/,
  );
  expect(() => lib.store_read(shelf, core.alloc(core.c.char, 2), 3n)).toThrow(RangeError);
  const [values, count] = [[0, 0], [2]];
  lib.store_read_ints(shelf, values, count);
  expect([values, count]).toEqual([[0, 9], [1]]);
  for (const three of [
    [3],
    BigUint64Array.of(3n),
    core.StorableArray.over(core.uint64, BigUint64Array.of(3n)),
  ]) {
    expect(() => lib.store_read_ints(shelf, values, three)).toThrow(/'values'.*3 elements/);
  }
});

test('what C keeps must come from keep', () => {
  const shelf = open();
  const seen = [];
  const [watcher, label] = [core.keep((length) => void seen.push(length)), core.keep('four')];
  lib.store_watch(shelf, watcher, label);
  expect(seen).toEqual([4]);
  expect(() => lib.store_watch(shelf, () => {}, label)).toThrow(/'watcher'.*keep\(/);
  expect(() => lib.store_watch(shelf, watcher, 'brief')).toThrow(/'label'.*keep\(/);
});

test('enums and nonnull are checked', () => {
  expect(lib.store_mode(open())).toBe(lib.MODE_READ);
  expect(() => lib.store_open('x', 3, [null])).toThrow(/'mode'.*1, 2/);
  expect(() => lib.store_mode(null)).toThrow(/'store'.*not be null/);
});

test('the types change with the checks', () => {
  const errors = store.typeErrors(`
    import * as lib from 'store';
    import { keep, type Out, type Owned } from 'store/core';
    const out: Out<Owned<lib.store>> = [null];
    lib.store_open('x', lib.MODE_READ, out);
    using shelf = out[0];
    if (shelf) {
      using cursor = lib.store_cursor(shelf);
      const known: [number, string, 1 | 2] = [cursor.position, lib.store_name(shelf), lib.store_mode(shelf)];
      lib.store_watch(shelf, keep((length) => console.log(length.toFixed(), known)), keep('label'));
      // @ts-expect-error
      lib.store_watch(shelf, () => {}, null);
      // @ts-expect-error
      lib.store_watch(shelf, null, 'label');
    }
    // @ts-expect-error
    lib.store_open('x', 3, out);
    // @ts-expect-error
    lib.store_mode(null);`);
  expect(errors).toBe('');
  expect(read(join(store.folder, 'store/dist/index.d.ts'))).toContain('@deprecated use store_live');
});

test('a bundler drops an unused call of a pure function, which still has its C address', async () => {
  store.write({
    'app.js': "import { store_square, store_step } from 'store'; store_square(2); store_step(0);",
  });
  const { output } = await build({ input: join(store.folder, 'app.js'), external: /^@ffipkg/, write: false });
  expect([/store_square/, /store_step/].map((name) => name.test(output[0].code))).toEqual([false, true]);
  expect([lib.store_square(3), await async.store_square(4)]).toEqual([9, 16]);
  expect(core.addressOf(lib.store_square)).toBeGreaterThan(0n);
});

test.each([
  [{ store_opne: { pure: true } }, /store_opne.*\nDid you mean store_open\?/],
  [{ store_open: { parameters: { nmae: { nonnull: true } } } }, /no parameter 'nmae'.*name/],
  [{ store_cursor: { result: { free: 'cursor_fre' } } }, /cursor_fre.*\nDid you mean cursor_free\?/],
  [{ store_cursor: { result: { free: 'store_close' } } }, /store_close cannot free it/],
  [{ store_mode: { result: { enum: 'mood' } } }, /mood.*\nDid you mean mode\?/],
  [{ 'store_s*': { result: { string: true } } }, /does not suit any function/],
  [{ store_step: { throws: { when: 'null' } } }, /the result is not a pointer/],
])('%j is refused', (functions, message) => {
  const { status, stderr } = store.attempt('refused', ARGS, { functions });
  expect(stderr).toMatch(message);
  expect(status).toBe(1);
});
