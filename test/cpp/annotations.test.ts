// Annotations and header attributes mean the same for C, and for C++'s functions, methods and static methods.
import { describe, expect, test } from 'vitest';
import { ROOT, read } from '../support/harness.js';
import { project } from '../support/packages.js';
import { COMMON, ROWS } from './annotations/table.js';

const rows = Object.entries(ROWS);
const declared = (keyword, first) =>
  rows
    .map(([name, { code }]) => `${keyword} ${code.replace(/\bf\(/, `${name}(`).replace('@1', first)}\n`)
    .join('');
const annotated = (prefix) =>
  Object.fromEntries(
    rows.flatMap(([name, { annotation }]) => (annotation ? [[prefix + name, annotation]] : [])),
  );

const example = JSON.parse(read(ROOT, 'docs/annotations.md').split('```json\n')[2].split('```')[0]);

const app = project({
  'table.h': COMMON + declared('static inline', 1),
  'table.hpp': `${COMMON}
namespace functions {\n${declared('inline', 1)}}
struct Methods {\n${declared('', 2)}};
struct Statics {\n${declared('static', 1)}};
${read(import.meta.dirname, 'fixtures/store.hpp')}`,
});
const c = await app.generate('in-c', ['table.h'], { functions: annotated('') });
const cpp = await app.generate('in-cpp', ['table.hpp'], {
  formatVersion: 2,
  instantiate: ['store::first<int>'],
  exclude: ['store::hidden_drop'],
  functions: {
    ...annotated('functions::'),
    ...annotated('Methods::'),
    ...annotated('S*s::'),
    'store::Table::Table': { parameters: { sizes: { length: 'count' } } },
    'store::Table::by_static': { result: { free: 'Row::destroy' } },
    'store::Table::by_function': { result: { free: 'drop' } },
    'store::Table::by_hidden': { result: { free: 'hidden_drop' } },
    'store::Table::find': {
      parameters: { row: { free: 'drop', parent: 'this', nonnull: true } },
      throws: { when: 'zero' },
    },
    'store::Table::loc?': { parameters: { status: { enum: 'Status::*' } } },
    'store::Table::l*': { throws: { when: 'null' } },
    'store::Table::copy': { result: { string: true, free: 'free_text' } },
    'store::sum': { parameters: { points: { length: 'count' } } },
    'store::rows': { parameters: { all: { length: 'count' } } },
    'store::mak?': { result: { nonnull: true } },
    ...example.functions,
    'store::operator+': { parameters: { 2: { nonnull: true } } },
  },
});
const { dispose, offThread, raw } = cpp.core;
const methods = new cpp.lib.Methods();

/** For each: its package, where its declaration starts, and its function of a name, direct and off the thread. */
const FORMS = {
  C: [c, '// Functions', (name) => [c.lib[name], c.async[name]]],
  'a C++ function': [cpp, '// C++ functions', (name) => [cpp.lib.functions[name], cpp.async.functions[name]]],
  'a method': [cpp, 'interface Methods ', (name) => [methods[name].bind(methods), offThread(methods, name)]],
  'a static method': [cpp, 'const Statics:', (name) => [cpp.lib.Statics[name], cpp.async.Statics[name]]],
};

async function outcome(work, name) {
  try {
    return await work();
  } catch (error) {
    return `${error.name}: ${error.message}`.replace(new RegExp(`(\\w+::)?${name}\\(\\)`), 'f()');
  }
}

describe.each(Object.entries(FORMS))('%s', (_, [{ lib, core }, start, functionsOf]) => {
  const typings = read(app.folder, lib === c.lib ? 'in-c' : 'in-cpp', 'dist/index.d.ts');

  test.each(rows)('%s', async (name, { calls, type, note = '' }) => {
    const [direct, asynchronous] = functionsOf(name);
    // Often enough to reach the fast path.
    for (const fn of [asynchronous, ...Array(100).fill(direct)]) {
      for (const [call, wanted] of calls) {
        const expected = wanted instanceof RegExp ? expect.stringMatching(wanted) : wanted;
        expect(await outcome(() => call(fn, lib, core), name)).toEqual(expected);
      }
    }
    const declaration = new RegExp(
      `(/\\*\\*(?:(?!\\*/).)*\\*/)\\s*(?:export )?(?:declare function )?${name}_?\\$?(\\([^\\n]*);`,
      's',
    );
    const [, comment, signature] = declaration.exec(typings.slice(typings.indexOf(start)));
    expect(signature.replace(/\bbox\b\$?/g, () => 'box$')).toBe(type);
    expect(comment).toContain(note);
  });
});

describe('what only C++ has', () => {
  const { store, log_of_frees } = cpp.lib;
  const table = new store.Table('name', null);

  test("a constructor counts `this`, and a length that is left out is the header's default", () => {
    expect(() => new store.Table(null, 'other')).toThrow(/parameter 'name'.*null/);
    expect(() => new store.Table('name', null, [1, 2])).toThrow(/uses 3 elements here, and this has 2/);
    dispose(new store.Table('name', null, [1, 2], 2));
    expect(log_of_frees()).toBe('T');
  });

  test.each([
    ['first_row', (row) => row.release()],
    ['by_static', (row) => store.Row.destroy(row)],
    ['by_function', (row) => store.drop(row)],
    ['by_hidden', (row) => dispose(row)],
  ])('an object is freed once, %s', (name, byHand) => {
    dispose(table[name](1));
    const row = table[name](2);
    expect(row.get()).toBe(2);
    byHand(row);
    dispose(row);
    expect(log_of_frees()).toBe('12');
    expect(() => row.get()).toThrow(/disposed|destroyed/);
    expect(store.hidden_drop).toBeUndefined();
  });

  test('`this` destroys its children first, also one that a failed call gave', () => {
    const parent = new store.Table('name', null);
    const out = [null];
    const row = parent.first_row(1);
    expect(() => parent.find(0, out)).toThrow(/find\(\) failed with false/);
    expect(() => parent.find(1, null)).toThrow(/parameter 'row'/);
    expect([row.get(), out[0].get()]).toEqual([1, 0]);
    dispose(parent);
    expect(log_of_frees()).toMatch(/^(01|10)T$/);
    // As in C, an out-parameter can be used again once its object has ended.
    table.find(2, out);
    expect(out[0].get()).toBe(2);
    dispose(out[0]);
    expect(log_of_frees()).toBe('2');
  });

  test('each overload that it suits throws, with the message of its object', async () => {
    expect([table.put(1), table.put('a'), table.put()]).toEqual([true, true, undefined]);
    expect(() => table.put(-1)).toThrow('store::Table::put() failed with false: key -1');
    await expect(offThread(table, 'put')('')).rejects.toThrow(/failed with false: key $/);
  });

  test("an enum result has its own constants and its own type's message", () => {
    expect(table.lock(0)).toBe(0);
    expect(() => table.lock(1)).toThrow('failed with 1: busy');
    expect(() => table.lock(3)).toThrow(/not one of the values that it takes: 0, 1, 2/);
  });

  test('a smart pointer can fail with null, and a glob leaves fields alone', () => {
    expect(table.locate(3).twice()).toBe(6);
    expect(() => table.locate(0)).toThrow('failed with null');
    expect(table.label).toBe(null);
  });

  test('raw gives the pointer to text that is owned', () => {
    const pointer = raw(table, 'copy')();
    expect([pointer.value, log_of_frees()]).toEqual([99, '']);
    dispose(pointer);
    expect(log_of_frees()).toBe('t');
  });

  test('an attribute counts on any declaration, and on a template', () => {
    expect(() => store['first<int>'](null)).toThrow(/parameter 'values'/);
    expect(() => store.first(null)).toThrow(/It takes:\n {2}\(const int \*\)\n(?!.*int)/s);
    expect(() => table.late(null)).toThrow(/parameter 'text'/);
    expect(() => store.early(null)).toThrow(/parameter 'text'/);
  });

  test('a pointer to objects still takes arrays, and their length is checked', () => {
    expect(store.sum([{ x: 1 }, { x: 2 }], 2)).toBe(3);
    expect(() => store.sum(null, 0)).toThrow(/parameter 'points'/);
    expect(() => store.sum([{ x: 1 }], 2)).toThrow(/uses 2 elements here, and this has 1/);
    expect(() => store.second(new store.Point())).toThrow(/uses 2 elements here, and this has 1/);
    const row = table.by_function(5);
    expect(store.rows([row], 1)).toBe(5);
    expect(() => store.rows([row], 2)).toThrow(/uses 2 elements here, and this has 1/);
    dispose(row);
    expect(log_of_frees()).toBe('5');
  });

  test('pointers to converted values can be nonnull', () => {
    const to = ['a'];
    store.append('b', to);
    expect(to).toEqual(['ab']);
    expect(() => store.append(null, to)).toThrow(/parameter 'from'/);
    expect(() => store.append('b', null)).toThrow(/parameter 'to'/);
  });

  test('C++ gets every element of an array of converted values, also where only the first is given', () => {
    expect([store.letters(['a', 'bcd']), store.letters('a')]).toEqual([3, 0]);
    expect(() => store.letters(['a', 'b', 'c'])).toThrow(/an array of 2/);
    expect(() => store.letters(['a', 1])).toThrow(/element 1/);
    const [all, first] = [['a', null, 'c'], ['a']];
    store.rotate(all);
    store.rotate(first);
    expect([all, first]).toEqual([['c', '!', 'a'], ['']]);
    expect(() => store.rotate(['a', 'b'])).toThrow(/an array of 3/);
  });

  test('an object that a function of the library frees may be the first of an array', () => {
    const pair = cpp.core.own(store.pair(), store.drop_pair);
    expect(store.second(pair)).toBe(2);
    dispose(pair);
  });

  test('entries add up, and an operator counts its parameters alike as a function and as a method', () => {
    const point = store.make(1);
    expect(() => store.make(0)).toThrow(/returned null/);
    expect(() => store['operator+'](point, null)).toThrow(/parameter 'text'/);
    expect(() => point['operator+'](null)).toThrow(/parameter 'text'/);
    dispose(point);
    expect(() => point.twice()).toThrow(/disposed/);
  });

  test('the types follow', () => {
    const source = `import { store } from 'in-cpp';
      const table = new store.Table('name', null);
      table.locate(1).twice() + store.make(1).x + store.sum([{ x: 1 }], 1);
      // @ts-expect-error
      store.sum(null, 0);
      // @ts-expect-error
      store.append(null, ['']);
      // @ts-expect-error
      table.find(1, null);
      // @ts-expect-error
      table.lock(3);`;
    expect(app.typeErrors(source)).toBe('');
  });
});

test('a rule cannot do without a function whose wrapper does not compile', () => {
  app.write({
    'broken.h': `__attribute__((noinline, error("never call this"))) static void forbidden(void) { __asm__(""); }
      static inline int *make(void) { return 0; }
      static inline void drop(int *p) { forbidden(); }`,
  });
  const functions = { make: { result: { free: 'drop' } } };
  const { status, stderr } = app.attempt('broken', ['broken.h'], { functions });
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining('needs drop, whose wrapper does not compile'),
  ]);
});
