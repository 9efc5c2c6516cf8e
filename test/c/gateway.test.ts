import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { read, write } from '../support/harness.js';
import { project } from '../support/packages.js';
import { fixtures, reasons } from './support.js';

const { folder, library, generate, attempt, typeErrors } = project(fixtures('gateway.h', 'gateway.c'));
library('gateway', '-std=gnu17', 'gateway.c');
const { lib, core, async, report } = await generate('gate', ['gateway.h']);
const { arg, c, text } = core;
const int = (n) => arg(c.int, n);

describe('inline functions', () => {
  test.each(
    Object.entries({
      static_inline: 11,
      plain_static: 3,
      c99_inline: 4,
      extern_inline: 5,
      gnu_inline: 6,
      always_inline: 7,
      exported_inline: 8,
      declared_first: 9,
      calls_c99_inline: 11,
      calls_labelled: 106,
    }),
  )('%s', (name, result) => expect(lib[name](1)).toBe(result));

  test('defined without a prototype', () => expect(lib.old_definition(3, 1.5)).toBe(6));
  test('variadic', () => expect(lib.sum_inline(2, int(3), int(4))).toBe(7));
  test('with a va_list', () => expect(lib.first_of_list([int(9)])).toBe(9));
  test('with a variable-length array', () => expect(lib.corner(2, 2, Int32Array.of(1, 2, 3, 4))).toBe(4));
  test('that returns a function', () => expect([lib.choose(1)(2), lib.choose(0)(2)]).toEqual([20, 4]));
  test('with a result that C cannot name', () => expect(lib.unnamed_result()).toBe(null));
  test('with records by value', () =>
    expect(lib.midpoint({ x: 2 }, { x: 4, y: 8 })).toMatchObject({ x: 3, y: 4 }));
  test('off the main thread', async () => expect((await async.midpoint({ x: 2 }, {})).x).toBe(1));

  test('share static variables with the package', () => {
    lib.ticks.value = 20;
    expect([lib.tick(), lib.ticks.value, lib.origin.y, lib.primes.get(2)]).toEqual([21, 21, 2, 5]);
    expect(() => lib.primes.set(0, 1)).toThrow(/const|read-only/);
  });
});

describe('types that only the compiler can pass', () => {
  test('const and empty records', () => expect(lib.const_sum({ x: 1, y: 2 }, lib.freeze({}, 4))).toBe(7));
  test('long double', () => expect(lib.halve(3)).toBe(1.5));
  test('__int128', () => expect([lib.negate128(2n ** 100n), lib.negate128(1)]).toEqual([-(2n ** 100n), -1]));
  test('complex', () => expect(lib.conjugate({ re: 1, im: 2 })).toEqual({ re: 1, im: -2 }));
  test('__float128', () => expect(lib.quad_twice(1.25)).toBe(2.5));
  test('over 64 parameters', () => expect(lib.seventy(...Array(70).keys())).toBe(16369));

  test('vectors', () => {
    expect([...lib.scale([1, 2, 3, 4], 2)]).toEqual([2, 4, 6, 8]);
    expect(lib.last_lane([1, 2, 3, 4, 5, 6, 7, 8])).toBe(8);
  });

  test('_Atomic', () => {
    const hits = [4];
    expect([lib.bump(hits), hits[0], lib.atomic_twice(4)]).toEqual([5, 5, 8]);
    expect(lib.read_counters(lib.counters.alloc({ hits: 2, where: { y: 0.5 } }))).toBe(2.5);
  });

  test('in a function-pointer field, both ways', () => {
    expect(lib.library_shape().move({ x: 1, y: 2 }, 0.5)).toMatchObject({ x: 1.5, y: 2 });
    const shape = lib.shape.alloc({ move: (from, by) => ({ y: from.x * by }) });
    expect(lib.run_shape(shape, { x: 2 }).y).toBe(5);
  });
});

describe('va_list', () => {
  test('an array builds one', () => {
    const out = new Uint8Array(64);
    const length = lib.format_list(out, '%s %d %.1f %lld', ['a', int(-2), arg(c.double, 1.5), 2n ** 40n]);
    expect(text(out, length)).toBe('a -2 1.5 1099511627776');
  });

  test('a callback formats one', () => {
    const lines = [];
    lib.log_to((format, list) => lines.push(list.format(format)), '%s=%d', 'n', int(4));
    lib.log_at((at, format, list) => lines.push(at.y + list.format(format)), ':%g', arg(c.double, 0.5));
    expect(lines).toEqual(['n=4', '2:0.5']);
  });
});

test('a callback gets unsigned values whose top bit is set', () => {
  const seen = [];
  lib.give_all_ones((number, pointer) => seen.push(number, core.addressOf(pointer)));
  expect(seen).toEqual([2n ** 64n - 1n, 2n ** 64n - 1n]);
});

test('asm labels and declarations without a prototype', () => {
  expect([lib.labelled(1), lib.labelled_variable.value]).toEqual([101, 5]);
  expect(lib.old_style(int(1), arg(c.double, 2))).toBe(3);
});

test('thread-local and macro-defined variables', () => {
  lib.per_thread.value += 1;
  lib.depth.value += 1;
  expect([lib.read_per_thread(), lib.depth_location().value]).toEqual([4, 5]);
  expect(lib.own_per_thread.value).toBe(6);
  expect(lib.log_stream.value._fileno).toBe(2);
});

test('what the library lacks throws by name, and is reported', () => {
  expect(() => lib.not_in_library(1)).toThrow(/lacks the symbol not_in_library/);
  expect(() => lib.by_value_not_in_library({})).toThrow(/lacks the symbol by_value_not_in_library/);
  expect(() => lib.calls_missing(1)).toThrow(/calls_missing.*not_in_library/);
  expect(() => lib.reads_missing()).toThrow(/reads_missing.*variable_not_in_library/);
  expect(() => lib.variable_not_in_library.value).toThrow(/lacks the symbol variable_not_in_library/);
  expect(report.absent.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['not_in_library', 'calls_missing', 'reads_missing', 'variable_not_in_library']),
  );
});

test('a declaration that cannot be bound costs only itself', () => {
  expect(reasons(report)).toMatchObject({
    calls_never_defined: 'does-not-compile',
    only_for_the_parser: 'does-not-compile',
    sum_after: 'unsupported-type',
  });
  expect(lib.only_for_the_parser).toBeUndefined();
  expect(async.only_for_the_parser).toBeUndefined();
});

test('the types are sound', () => {
  expect(typeErrors("import { halve } from 'gate'; import 'gate/async'; halve(1).toFixed();")).toBe('');
});

test('--no-gateway needs no compiler, and reports all that it leaves out', async () => {
  const bare = await generate('bare', ['gateway.h', '--no-gateway', '--with-cc', '/bin/false']);
  expect([bare.lib.in_library(1), bare.lib.exported_inline(1)]).toEqual([10, 8]);
  expect(existsSync(join(folder, 'bare/dist/gateway.so'))).toBe(false);
  const lost = Object.keys(lib).filter((name) => !(name in bare.lib));
  expect(lost).toEqual(expect.arrayContaining(['halve', 'static_inline', 'per_thread', 'depth']));
  expect(lost.filter((name) => reasons(bare.report)[name] !== 'needs-gateway')).toEqual([]);
  expect(() => bare.lib.library_shape().move({}, 1)).toThrow(/gateway/);
});

test('an unchanged gateway is not compiled twice, and a changed one is', () => {
  write(folder, {
    'cc.sh': '#!/bin/sh\necho "$@" >> "$0.log"\nexec cc "$@"\n',
    'cached.h': `static inline int answer(void) { return 1; }`,
  });
  chmodSync(join(folder, 'cc.sh'), 0o755);
  const compilations = () => {
    expect(attempt('cached', ['cached.h', '--with-cc', './cc.sh']).status).toBe(0);
    return read(folder, 'cc.sh.log').match(/ -c .*gateway\.c/g).length;
  };
  // One run builds the gateway, and one answers the questions about the header.
  expect([compilations(), compilations()]).toEqual([2, 2]);
  write(folder, { 'cached.h': `static inline int answer(void) { return 2; }` });
  expect(compilations()).toBe(4);
});

test('a struct passes by value although a function-like macro has its name', async () => {
  const app = project({
    'sized.h': `struct size { int width; };
      static inline struct size twice(struct size one) { one.width *= 2; return one; }
      #define size(list) ((list)->count)`,
  });
  const { lib } = await app.generate('sized', ['sized.h']);
  expect(lib.twice({ width: 4 }).width).toBe(8);
});
