// The headers may say one thing to the parser and another to the compiler. A package is right by the compiler.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FFIPKG, run } from '../support/harness.js';
import { project } from '../support/packages.js';

const verified = ({ folder }, name, ...args) => run(folder, FFIPKG, ['verify', name, ...args]);
const differing = ({ skipped }) =>
  Object.fromEntries(
    skipped.flatMap((it) => (it.reason === 'compilers-differ' ? [[it.name, it.message]] : [])),
  );

/** Each kind of declaration in two versions. `(a, b)` is `a` where the condition holds. */
const twoFaced = (condition) => ({
  'two.h': `#if ${condition}
    #define EITHER(a, b) a
    #else
    #define EITHER(a, b) b
    #endif
    #include <complex.h>
    #include <stdlib.h>
    typedef EITHER(long long, int) tick;
    typedef tick ticks[2];
    struct span { tick from, to; };
    typedef struct sized { char bytes[EITHER(8, 4)]; } sized_t;
    static inline int is_null(sized_t *p) { return !p; }
    struct holder { struct span span; };
    struct retyped { EITHER(float, int) value; };
    struct unsigned_ { EITHER(unsigned, int) value; };
    struct swapped { int EITHER(a, b), EITHER(b, a); };
    struct renamed { int EITHER(a, b); };
    struct bits { unsigned low : EITHER(3, 5); };
    struct pointing { EITHER(double, float) *values; };
    struct calling { int (*call)(EITHER(double, int)); };
    struct same { int a; unsigned b : 3; };
    enum level { LOW, HIGH = EITHER(7, 9) };
    static const int limit = EITHER(-1, 2);
    extern EITHER(double, int) ratio;
    #define COUNT EITHER(0xffffffffffull, 1)
    #define SCALE EITHER(0.5, 2.5)
    #define VENDOR EITHER("this", "that")
    #define doubled(t) twice(t)
    tick twice(tick t);
    EITHER(double, int) half(int n);
    long long length(const struct span *s);
    int sum(struct same s, void (*fail)(void) __attribute__((noreturn)));`,
  'two.c': `#include "two.h"
    EITHER(double, int) ratio = 1.5;
    tick twice(tick t) { return 2 * t; }
    EITHER(double, int) half(int n) { return n / 2.0; }
    long long length(const struct span *s) { return s->to - s->from; }
    int sum(struct same s, void (*fail)(void) __attribute__((noreturn))) { return s.a + s.b; }`,
});
const NUMBERS = { HIGH: 7, limit: -1, COUNT: 0xffffffffff, SCALE: 0.5 };

test("what depends on the compiler's name and version is bound as the compiler has it", async () => {
  const made = project(twoFaced('__GNUC__ >= 5 && !defined __clang__'));
  const { lib, report } = await made.generate('two', ['two.h', 'two.c', '--with-cc', 'gcc']);
  expect(differing(report)).toEqual({});
  expect({ ...lib }).toMatchObject({ ...NUMBERS, VENDOR: 'this' });
  expect([lib.length({ from: 1, to: 2 ** 40 }), lib.twice(2 ** 40), lib.half(3)]).toEqual([
    2 ** 40 - 1,
    2 ** 41,
    1.5,
  ]);
  expect(verified(made, 'two', '--with-cc', 'gcc')).toMatchObject({ status: 0 });
});

test('what the parser cannot be made to see is reported, and never bound', async () => {
  const made = project(twoFaced('defined PRIVATE'));
  const cc = ['--with-cc', 'cc -DPRIVATE'];
  const { lib, report, stderr } = await made.generate('two', ['two.h', 'two.c', ...cc]);
  const records = [
    'span',
    'sized',
    'holder',
    'retyped',
    'unsigned_',
    'swapped',
    'renamed',
    'bits',
    'pointing',
    'calling',
  ];
  const others = ['tick', 'ticks', 'ratio', 'VENDOR', 'doubled', 'twice', 'half'];
  const reasons = differing(report);
  expect(Object.keys(reasons).sort()).toEqual([...records, ...others].sort());
  expect([reasons.swapped, reasons.twice]).toEqual([
    expect.stringContaining('the offset of the field b'),
    expect.stringContaining('tick'),
  ]);
  expect(stderr).toContain('warning: The compiler reads some declarations in another way');
  for (const name of records) expect(() => lib[name].alloc(), name).toThrow(/are unknown/);
  expect(others.filter((name) => name in lib)).toEqual([]);
  expect({ ...lib }).toMatchObject(NUMBERS);
  expect(lib.is_null(null)).toBe(1);
  expect([lib.same.alloc({ a: 2 }).a, lib.sum({ a: 1, b: 2 }, null)]).toEqual([2, 3]);
  expect(verified(made, 'two', ...cc)).toMatchObject({ status: 0 });
});

test("gcc's own byte orders and signs are reported, and a short wchar_t is an integer", async () => {
  const made = project({
    'own.h': `#include <stddef.h>
      struct __attribute__((scalar_storage_order("big-endian"))) marked { unsigned value; };
      #pragma scalar_storage_order big-endian
      struct rows { short values[2][2]; };
      struct bytes { char values[2]; };
      #pragma scalar_storage_order default
      struct plain { int bits : 3; };
      struct stated { signed int low : 3; unsigned high : 3; _Bool flag : 1; };
      struct wide { wchar_t letter; short after; };
      static inline struct wide wide_a(void) { return (struct wide){ L'a', 1 }; }
      static inline const wchar_t *word(void) { return L"ab"; }`,
  });
  const flags = ['--with-cc', 'gcc', '-c', '-funsigned-bitfields', '-c', '-fshort-wchar'];
  const { lib, report } = await made.generate('own', ['own.h', ...flags]);
  expect(Object.keys(differing(report)).sort()).toEqual(['marked', 'plain', 'rows']);
  expect(report.unconfirmed).toBeUndefined();
  expect([lib.wide_a().letter, lib.word().get(1)]).toEqual([97, 98]);
});

test('a C++ class loses the fields that differ, and the functions that take a struct that does', async () => {
  const made = project({
    'two.hpp': `#ifdef PRIVATE
      typedef long long tick;
      #define WIDTH 8
      #else
      typedef int tick;
      #define WIDTH 4
      #endif
      struct Span { tick from, to; };
      struct Clock { Clock() {} int first = 1; char pad[WIDTH] = {}; int last = 2; int get() { return last; } };
      inline long long length(Span s) { return s.to - s.from; }
      inline tick now() { return 1; }`,
  });
  const cxx = ['--with-cxx', 'c++ -DPRIVATE'];
  const { lib, report } = await made.generate('two', ['two.hpp', ...cxx]);
  expect(Object.keys(differing(report)).sort()).toEqual([
    'Clock::last',
    'Clock::pad',
    'Span',
    'length',
    'now',
    'tick',
  ]);
  const clock = new lib.Clock();
  expect([clock.first, clock.last, clock.get(), lib.WIDTH]).toEqual([1, undefined, 2, 8]);
  expect(verified(made, 'two', ...cxx)).toMatchObject({ status: 0 });
});

test('the report says what the compiler did not confirm', async () => {
  const made = project({
    'point.h': 'struct point { int x; };\n#ifdef __clang__\nstruct hidden { int y; };\n#endif\n',
    'clang.h': '#ifndef __clang__\n#error clang only\n#endif\nstruct point { int x; };\n',
  });
  const unconfirmed = async (name, ...args) => {
    const { lib, report } = await made.generate(name, args);
    expect(lib.point.alloc({ x: 3 }).x).toBe(3);
    return report.unconfirmed;
  };
  expect(await unconfirmed('a', 'point.h', '--with-cc', 'gcc')).toMatchObject([
    { name: 'hidden', reason: 'no-answer' },
  ]);
  expect(await unconfirmed('b', 'clang.h', '--with-cc', 'gcc')).toMatchObject([
    { reason: 'headers-rejected', message: expect.stringContaining('clang only') },
  ]);
  const host = `${process.platform}-${process.arch}`;
  expect(await unconfirmed('c', 'point.h', '--target', host, '--target', 'darwin-x64')).toContainEqual(
    expect.objectContaining({ target: 'darwin-x64', reason: 'no-compiler' }),
  );
});

describe('with a compiler whose default is C23', () => {
  const C23 = ['--with-cc', 'cc -std=gnu2x'];

  test('the parser reads C23 too, and f() still takes arguments', async () => {
    const made = project({
      'new.h': `#if __STDC_VERSION__ > 201710L
        typedef _Bool flag;
        #else
        typedef int flag;
        #endif
        #define VERSION __STDC_VERSION__
        struct options { flag quiet, force; short level; };
        int level(const struct options *o);
        int old();`,
      'old.c': 'int old(int n) { return n + 1; }',
      'new.c': '#include "new.h"\nint level(const struct options *o) { return o->level; }',
    });
    const { lib, core, report } = await made.generate('new', ['new.h', 'new.c', 'old.c', ...C23]);
    expect([lib.level({ level: 7 }), lib.old(core.arg(core.c.int, 4)), report.skipped]).toEqual([7, 5, []]);
    expect(lib.VERSION).toBeGreaterThan(201710);
  });

  test('a header that is too old for it is read as C17 by both, with a warning', async () => {
    const made = project({
      'old.h': `#if __STDC_VERSION__ > 201710L
        #error bool is a keyword
        #endif
        static inline long version(void) { return __STDC_VERSION__; }`,
    });
    const { lib, stderr } = await made.generate('old', ['old.h', ...C23]);
    expect(lib.version()).toBe(201710);
    expect(stderr).toMatch(/warning: C was read as C17.*bool is a keyword/);
    expect(verified(made, 'old', ...C23)).toMatchObject({ status: 0 });
  });
});

describe('a standard among the flags', () => {
  const made = project({
    'typo.h': 'int f(missing_t x);\n',
    'class.h': 'struct Counter { int next() { return ++n; } int n = 0; };\n',
    'mixed.h':
      '#ifdef __cplusplus\nextern "C" {\n#endif\nlong of_c(void);\nlong of_cpp(void);\n#ifdef __cplusplus\n}\n#endif\n',
    'mixed.c': 'long of_c(void) { return __STDC_VERSION__; }\n',
    'mixed.cpp': 'extern "C" long of_cpp() { return __cplusplus; }\n',
  });

  test('does not hide the real error', () => {
    for (const standard of ['-std=c11', '--std=c11', '-ansi', '-std=c23'])
      expect(made.attempt('typo', ['typo.h', '-c', standard]).stderr).toContain(
        "unknown type name 'missing_t'",
      );
  });

  test('goes only to its own language', async () => {
    const flags = ['-c', '-std=c++14', '-c', '-std=c99'];
    const { lib } = await made.generate('mixed', ['mixed.h', 'mixed.c', 'mixed.cpp', ...flags]);
    expect([lib.of_c(), lib.of_cpp()]).toEqual([199901, 201402]);
  });

  test('settles the language, which otherwise takes a warning', () => {
    const args = ['class.h', '--no-gateway'];
    expect(made.attempt('a', [...args, '-c', '-std=c++20'])).toMatchObject({
      status: 0,
      stderr: expect.not.stringContaining('warning'),
    });
    expect(made.attempt('b', args).stderr).toMatch(/warning: The headers were read as C\+\+.*class\.h:1/);
  });
});

test('a damaged cache entry is rebuilt', () => {
  const made = project({ 'five.h': 'static inline int five(void) { return 5; }\n#define SIX 6\n' });
  const cache = join(made.folder, 'cache');
  const generate = (name) => run(made.folder, FFIPKG, ['-p', name, 'five.h'], { FFIPKG_CACHE_DIR: cache });
  const library = (name) => readFileSync(join(made.folder, name, 'dist/gateway.so'));
  generate('first');
  const entries = readdirSync(cache).map((name) => join(cache, name));
  expect(entries.length).toBeGreaterThan(0);
  for (const path of entries) {
    const bytes = readFileSync(path);
    writeFileSync(path, bytes.fill(0, (bytes.length / 4) >> 0, (bytes.length / 2) >> 0));
  }
  expect(generate('second')).toMatchObject({ status: 0 });
  expect(library('second').equals(library('first'))).toBe(true);
});
