import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { evaluate, must, scratch } from '../support/harness.js';
import { project } from '../support/packages.js';
import { reasons } from './support.js';

const COUNTER = {
  'count.h':
    'extern int count;\nint next(void);\nstatic inline int next_two(void) { next(); return next(); }',
  'count.c': 'int count = 10;\nint next(void) { return ++count; }',
};
const COUNTING = 'console.log(lib.next(), lib.next_two(), lib.count.value)';

/** Runs a package in another folder, with everything that it was made from gone. */
function runMoved({ folder, attempt }, args, code) {
  expect(attempt('moved', args)).toMatchObject({ status: 0 });
  const app = scratch();
  cpSync(join(folder, 'moved'), join(app, 'node_modules/moved'), { recursive: true, dereference: true });
  rmSync(folder, { recursive: true });
  return evaluate(app, `import * as lib from 'moved'; ${code}`);
}

describe('a package runs where its library is absent', () => {
  test('from sources', () => {
    expect(runMoved(project(COUNTER), ['count.h', 'count.c'], COUNTING)).toBe('11 13 13');
  });

  test.each([
    ['-a', 'count.o'],
    ['--static', '-L.', '-lcount'],
  ])('with %s', (...flags) => {
    const made = project(COUNTER);
    must(made.folder, 'cc', ['-c', '-fPIC', 'count.c']);
    must(made.folder, 'ar', ['rcs', 'libcount.a', 'count.o']);
    expect(runMoved(made, ['count.h', ...flags], COUNTING)).toBe('11 13 13');
  });

  test("from a vendor's library and its private dependency", () => {
    const made = project({
      ...COUNTER,
      'step.c': 'int step(void) { return 2; }',
      'count.c': 'int count = 10, step(void);\nint next(void) { return count += step(); }',
    });
    made.library('step', 'step.c');
    made.library('count', 'count.c', '-L.', '-lstep');
    expect(runMoved(made, ['count.h', '-L.', '-lcount'], COUNTING)).toBe('12 16 16');
  });
});

describe('a single-header library', () => {
  const { generate } = project({
    'tiny.h': `int tiny_next(void);
      extern int tiny_step;
      #ifdef TINY_IMPLEMENTATION
      #include <math.h>
      int tiny_step = 2;
      int tiny_total;
      int tiny_next(void) { return tiny_total += tiny_step; }
      double tiny_root(double x) { return cbrt(x); }
      #endif`,
    'tiny.c': '#define TINY_IMPLEMENTATION\n#include "tiny.h"',
  });

  test('is compiled into the package', async () => {
    const { lib, report } = await generate('tiny', ['tiny.h', '-DTINY_IMPLEMENTATION']);
    lib.tiny_step.value = 3;
    expect([lib.tiny_next(), lib.tiny_total.value, lib.tiny_root(8), report.absent]).toEqual([3, 3, 2, []]);
  });

  test('may have a source for its implementation', async () => {
    expect((await generate('sourced', ['tiny.h', 'tiny.c'])).lib.tiny_next()).toBe(2);
  });

  test('needs the gateway', async () => {
    const { report } = await generate('bare', ['tiny.h', '-DTINY_IMPLEMENTATION', '--no-gateway']);
    expect(reasons(report)).toMatchObject({ tiny_next: 'needs-gateway', tiny_step: 'needs-gateway' });
  });
});

test("a variable declared without extern is still the library's", async () => {
  const { generate, library } = project({
    ...COUNTER,
    'count.h': 'int count;\nint next(void);\nstatic inline int peek(void) { return count; }',
  });
  library('count', 'count.c');
  const { lib } = await generate('common', ['count.h']);
  expect([lib.next(), lib.count.value, lib.peek()]).toEqual([11, 11, 11]);
});

test('a header of types needs no library', async () => {
  const { generate } = project({ 'wire.h': 'struct head { char kind; int size; };\n#define MAGIC 7' });
  const { lib } = await generate('wire', ['wire.h']);
  expect(lib.head.alloc({ size: lib.MAGIC }).size).toBe(7);
});

test('a source may include a header that has an extern inline function', async () => {
  const { generate } = project({
    'both.h': 'extern inline int one(void) { return 1; }',
    'both.c': '#include "both.h"',
  });
  expect((await generate('both', ['both.h', 'both.c'])).lib.one()).toBe(1);
});

test("strict flags do not apply to the gateway's own code", async () => {
  const { generate } = project({
    'old.h':
      'typedef struct { int a; } box;\nstatic int run(box (*make)(box), box b) { return make(b).a; }\n',
  });
  const { lib } = await generate('old', ['old.h', '-c', '-std=c89', '-c', '-pedantic-errors']);
  expect(lib.run(({ a }) => ({ a: a + 1 }), { a: 1 })).toBe(2);
});

test('a C header may be named in capitals', async () => {
  const made = project({ 'OLD.H': 'int twice(int);', 'old.c': 'int twice(int x) { return 2 * x; }' });
  expect((await made.generate('old', ['OLD.H', 'old.c'])).lib.twice(4)).toBe(8);
});

test('a C++ header named so is still C++', async () => {
  const made = project({ 'new.H': 'int twice(int);', 'new.C': 'int twice(int x) { return 2 * x; }' });
  made.library('new', 'new.C');
  expect((await made.generate('new', ['new.H', '-L.', '-lnew'])).lib.twice(4)).toBe(8);
});
