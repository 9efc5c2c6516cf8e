// The law of the fast paths: whatever the arguments, they do what the general ones do.
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { project } from '../support/packages.js';

const app = project({
  'probe.h': `
    struct box { int value; };
    typedef struct { char bytes[40]; } big;
    int first(const char *text);
    int bump(int *value);
    const char *skip(const char *text, const char **rest);
    char *second(const char *text);
    void *same(void *memory);
    int *bump_same(int *value);
    int find(const char *name, struct box **found);
    int peek(const struct box *box, unsigned char index);
    big bridged(const char *text, int *value);
    int counted(const void *bytes, int count);
    int filled(int *values, unsigned count);
    const char *counted_end(const char *text, int count, const char **end);
    long extras(const char *kinds, ...);
    void on_visit(void (*visitor)(void));
    int visit(unsigned char *bytes, int *count);
    unsigned char *acquire(void);
    void release(unsigned char *bytes);
    int take_releases(void);
    typedef struct { int id; const char *text; int (*hook)(int); } tagged;
    typedef int (*unary)(int);
    int twice(int x);
    int apply(unary fn, const unsigned char *bytes);
    int tagged_first(const tagged *one);
    int tagged_copy(tagged one);
    long long wide(long long x, unsigned y);
    long double extended(long double x, long long y);
    int hold(const void *memory, unary fn);
    int sized(const void *bytes, int *count);
    void advance(const char **cursor, int by);
    void forget(unsigned char *bytes);
    void made(unsigned char **out);`,
  'probe.c': `
    #include <stdarg.h>
    #include "probe.h"
    static struct box the_box = { 7 };
    int first(const char *text) { return text ? *text : -1; }
    int bump(int *value) { return value ? ++*value : -1; }
    const char *skip(const char *text, const char **rest) { if (rest) *rest = text && *text ? text + 1 : 0; return "done"; }
    char *second(const char *text) { return text && *text ? (char *)text + 1 : 0; }
    void *same(void *memory) { return memory; }
    int *bump_same(int *value) { bump(value); return value; }
    int find(const char *name, struct box **found) { if (found) *found = name ? &the_box : 0; return first(name); }
    int peek(const struct box *box, unsigned char index) { return box ? box->value + index : -1; }
    big bridged(const char *text, int *value) { return (big){ { first(text) & 63, bump(value) & 63 } }; }
    int counted(const void *bytes, int count) { return count; }
    int filled(int *values, unsigned count) { return bump(values); }
    const char *counted_end(const char *text, int count, const char **end) { return "done"; }
    int twice(int x) { return 2 * x; }
    int apply(unary fn, const unsigned char *bytes) { return (fn ? fn(4) : -1) + first((const char *)bytes); }
    int tagged_first(const tagged *one) { return one ? first(one->text) + (one->hook ? one->hook(1) : 0) : -2; }
    int tagged_copy(tagged one) { return tagged_first(&one); }
    long long wide(long long x, unsigned y) { return x ^ y; }
    long double extended(long double x, long long y) { return x + y; }
    int hold(const void *memory, unary fn) { return !memory + !fn; }
    int sized(const void *bytes, int *count) { return bump(count); }
    void advance(const char **cursor, int by) { if (cursor && *cursor && by == 3) ++*cursor; }
    void forget(unsigned char *bytes) {}
    void made(unsigned char **out) { if (out) *out = acquire(); }
    static void (*visitor)(void);
    static int releases;
    void on_visit(void (*given)(void)) { visitor = given; }
    int visit(unsigned char *bytes, int *count) { visitor(); bump(count); return releases; }
    unsigned char *acquire(void) { static unsigned char bytes[4]; return bytes; }
    void release(unsigned char *bytes) { releases++; }
    int take_releases(void) { int taken = releases; releases = 0; return taken; }
    long extras(const char *kinds, ...) {
      va_list list;
      va_start(list, kinds);
      long sum = 0;
      for (; *kinds; kinds++) {
        if (*kinds == 'i') sum = 3 * sum + va_arg(list, int);
        if (*kinds == 'l') sum = 3 * sum + va_arg(list, long);
        if (*kinds == 'd') sum = 3 * sum + (long)(4 * va_arg(list, double));
        if (*kinds == 'p') sum = 3 * sum + first(va_arg(list, const char *));
      }
      va_end(list);
      return sum;
    }`,
});
const { lib, core } = await app.generate('probe', ['probe.h', 'probe.c'], {
  functions: {
    counted: { parameters: { bytes: { length: 'count' } } },
    filled: { parameters: { values: { length: 'count' } } },
    hold: { parameters: { memory: { kept: true }, fn: { kept: true } } },
    sized: { parameters: { bytes: { length: 'count' } } },
    made: { parameters: { out: { free: 'forget' } } },
    counted_end: { parameters: { text: { length: 'count' } } },
  },
});
const { alloc, arg, bytes, c, cast, dispose, keep, own } = core;

const holding = (type, value) => Object.assign(alloc(type, 2), { value });
function disposed(pointer) {
  dispose(own(pointer, () => {}));
  return pointer;
}

const KEPT = keep((x) => x + 2);
const KEPT_AS = keep(lib.unary, (x) => x + 3);
const GONE = keep(lib.unary, (x) => x);
dispose(GONE);

/** Each call gets values of its own, since C writes to them. */
const VALUES = [
  ...[null, undefined, 0, 3, 300, -1, 1.5, 2n, true, '', 'abc', 'größe', 'a\0b', 'long '.repeat(30)].map(
    (value) => () => value,
  ),
  ...[[], [0], [1.5], [2 ** 31], [null], [undefined], [1, 2], ['text']].map((array) => () => [...array]),
  () => Object.freeze([0]),
  () => Object.freeze([null]),
  () => Buffer.from('bytes\0'),
  () => Int32Array.of(0, 5, 0).subarray(1),
  () => new Float32Array(1),
  () => ({ value: 4 }),
  () => lib.box.alloc({ value: 9 }),
  () => holding(c.int, 65),
  () => holding(c.char, 66),
  () => alloc(c.pointer(c.char)),
  () => disposed(holding(c.char, 67)),
  () => disposed(lib.box.alloc()),
  () => 2n ** 63n,
  () => -(2n ** 62n),
  () => [holding(c.char, 68)],
  () => [disposed(holding(c.char, 69))],
  () => new Uint8Array(new ArrayBuffer(2, { maxByteLength: 4 })),
  () => keep(Buffer.from('kept\0')),
  () => ({ text: 'in a field' }),
  () => ({ text: 'with a hook', hook: (x) => x }),
  () => lib.tagged.alloc({ text: 'allocated' }),
  () => (x) => x + 1,
  () => KEPT,
  () => KEPT_AS,
  () => GONE,
  () => lib.twice,
  () => lib.first,
];

/** A pointer shows as its type, its first byte, and how far its bounds reach. */
function shown(value) {
  if (Array.isArray(value)) return value.map(shown);
  if (ArrayBuffer.isView(value)) return [...value];
  if (typeof value === 'function') return 'a function';
  if (value?.constructor === Object) return Object.keys(value);
  const type = value?.[Symbol.for('ffipkg.target')];
  if (!type) return value;
  const reach = (index) => outcome(() => cast(value, c.uchar).get(index) >= 0);
  const contents =
    type.kind === 'pointer' ? outcome(() => value.value) : outcome(() => cast(value, c.uchar).value);
  return [type.name, contents, [1, 3, 8].map(reach)];
}

function outcome(run) {
  try {
    return shown(run());
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

const bindingOf = (fn) => fn[Symbol.for('ffipkg.binding')];
const WAYS = {
  fast: (fn, ...args) => fn(...args),
  general: (fn, ...args) => bindingOf(fn).callWithChecks(args),
};

function expectBothWaysToAgree(fn, makers) {
  const [fast, general] = Object.values(WAYS).map((call) => {
    const args = makers.map((make) => make());
    return [outcome(() => call(fn, ...args)), shown(args)];
  });
  expect(fast, `${fn.name}(${makers.map((make) => VALUES.indexOf(make))})`).toEqual(general);
}

test.each(['first', 'bump', 'second', 'same', 'bump_same', 'tagged_first', 'tagged_copy', 'made'])(
  '%s, with every value',
  (name) => {
    for (const make of VALUES) expectBothWaysToAgree(lib[name], [make]);
  },
);

test.each(['skip', 'find', 'peek', 'bridged', 'apply', 'wide', 'extended', 'hold', 'sized', 'advance'])(
  '%s, with every pair of values',
  (name) => {
    for (const one of VALUES) for (const other of VALUES) expectBothWaysToAgree(lib[name], [one, other]);
  },
);

test.each(['counted', 'filled', 'counted_end'])('%s, with lengths on both sides of the bounds', (name) => {
  for (const make of VALUES) {
    for (const count of [-1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 200])
      expectBothWaysToAgree(lib[name], [make, () => count, () => null]);
  }
});

test.each([
  ['first', 'text'],
  ['bump', [0]],
  ['same', new Uint8Array(1)],
  ['skip', 'text', [null]],
  ['bridged', 'text', Int32Array.of(1)],
  ['peek', { value: 1 }, 0],
  ['tagged_first', { text: 'text' }],
  ['tagged_copy', lib.tagged.alloc({ text: 'text' })],
  ['apply', KEPT_AS, null],
  ['apply', lib.twice, 'text'],
  ['wide', 2n ** 62n, -1],
  ['extended', 0.5, 2n ** 62n],
  ['hold', keep('text'), KEPT_AS],
  ['sized', new Uint8Array(4), [4]],
  ['advance', [holding(c.char, 1)], 3],
  ['made', [null]],
  ['extras', 'ip', arg(c.int, 1), 'text'],
])('the common call of %s does take the fast path', (name, ...args) => {
  const general = vi.spyOn(bindingOf(lib[name]), 'callWithChecks');
  lib[name](...args);
  expect(general).not.toHaveBeenCalled();
  general.mockRestore();
});

test('a kept function takes the fast path from its second call on, until it is disposed', () => {
  const fn = keep((x) => x);
  lib.apply(fn, null);
  const general = vi.spyOn(bindingOf(lib.apply), 'callWithChecks');
  expect([lib.apply(fn, null), general.mock.calls.length]).toEqual([3, 0]);
  dispose(fn);
  expect([lib.apply(fn, null), general.mock.calls.length]).toEqual([3, 1]);
  general.mockRestore();
});

describe.each(Object.entries(WAYS))('the %s way', (_, call) => {
  const OWNED = {
    "C's memory": () => own(lib.acquire(), lib.release),
    'collected memory': () => own(alloc(c.uchar, 4), lib.release),
  };
  const PASSED = { pointer: (owned) => owned, 'typed array': (owned) => bytes(owned, 4) };
  const cases = Object.keys(OWNED).flatMap((kind) => Object.keys(PASSED).map((form) => [kind, form]));

  test.each(cases)('destroys %s once, through a %s', (kind, form) => {
    const owned = OWNED[kind]();
    const passed = PASSED[form](owned);
    call(lib.release, passed);
    dispose(owned);
    expect(() => call(lib.release, passed)).toThrow(/disposed/);
    expect(lib.take_releases()).toBe(1);
  });

  test.each(cases)('does not destroy %s while C uses it as a %s', (kind, form) => {
    const owned = OWNED[kind]();
    lib.on_visit(keep(() => dispose(owned)));
    expect([call(lib.visit, PASSED[form](owned), null), lib.take_releases()]).toEqual([0, 1]);
  });

  test('gives each of two nested calls its own out-parameter', () => {
    const [outer, inner] = [[10], [20]];
    const pending = [inner];
    lib.on_visit(keep(() => pending.length > 0 && call(lib.visit, null, pending.pop())));
    call(lib.visit, null, outer);
    expect([outer, inner]).toEqual([[11], [21]]);
  });

  test('lets go of its arguments when callbacks use up the stack', () => {
    const owned = own(lib.acquire(), lib.release);
    lib.on_visit(keep(() => call(lib.visit, owned, null)));
    expect(() => call(lib.visit, owned, null)).toThrow(RangeError);
    dispose(owned);
    expect(lib.take_releases()).toBe(1);
  });
});

test('a variadic function, with more lists of types than are compiled', () => {
  const typed = (kind, type, values) => values.map((value) => [kind, () => arg(type, value)]);
  const extra = fc.constantFrom(
    ...typed('i', c.int, [1, -7, 2 ** 31, 1.5, 3n]),
    ...typed('i', c.uint, [5, -1]),
    ...typed('i', c.short, [-3, 70000]),
    ...typed('l', c.long, [-9, 2 ** 40]),
    ...typed('d', c.double, [0.25, 'x']),
    ...typed('d', c.float, [0.5]),
    ...[null, 'text', 'a\0b', 4, undefined].map((value) => ['p', () => value]),
    ['p', () => Buffer.from('z')],
    ['p', () => holding(c.char, 68)],
    ['l', () => 6n],
  );
  fc.assert(
    fc.property(fc.array(extra, { maxLength: 4 }), (extras) =>
      expectBothWaysToAgree(lib.extras, [
        () => extras.map(([kind]) => kind).join(''),
        ...extras.map(([, make]) => make),
      ]),
    ),
    { seed: 8, numRuns: 1000 },
  );
  expect(lib.extras('idp', arg(c.int, 2), arg(c.double, 0.25), 'A')).toBe(3 * (3 * 2 + 1) + 65);
});

test.each(['bool', 'schar', 'ushort', 'int', 'uint', 'long', 'ulonglong', 'float', 'double'])(
  'the elements of a pointer to %s',
  (name) => {
    const general = Object.getPrototypeOf(alloc(c.longdouble));
    for (const index of [0, 1, 2, -1, 0.5, 2 ** 32, '1', undefined]) {
      for (const value of [0, 1, -1, 255, 2 ** 31, 2 ** 53, 1.5, 1e39, Number.NaN, 5n, true, null]) {
        const [fast, slow] = [undefined, general].map((methods) => {
          const pointer = alloc(c[name], 2);
          const { get, set } = methods ?? pointer;
          return [
            outcome(() => set.call(pointer, index, value)),
            outcome(() => get.call(pointer, index)),
            pointer.value,
          ];
        });
        expect(fast, `[${index}] = ${value}`).toEqual(slow);
      }
    }
  },
);
