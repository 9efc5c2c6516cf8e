// Right bindings pass, however awkward the header, and what was not checked is named.
import { expect, test } from 'vitest';
import { FFIPKG, must, readJson, scratch } from '../../../../test/support/harness.js';
import { runExamples } from '../cli/examples.js';
import { generated, verifyIn } from './fixture.js';

const HEADER = `
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
typedef float lib_quad __attribute__((vector_size(16)));
typedef int lib_wide_int __attribute__((aligned(32)));
enum lib_colour { LIB_RED = -1, LIB_GREEN };
typedef enum { LIB_OFF, LIB_ON } lib_switch;

struct lib_scalars {
  bool flag; char c; signed char sc; unsigned short us; int i; unsigned long ul; int64_t i64; wchar_t wide;
  __int128 huge; unsigned __int128 uhuge; float f; double d; long double ld;
  float _Complex fz; double _Complex dz; enum lib_colour colour; lib_switch state;
  const int fixed; volatile short shaky; _Atomic int counter; int *_Atomic shared;
};
struct __attribute__((packed)) lib_bits {
  char head; unsigned low : 3; int negative : 5; bool on : 1; int : 2; const unsigned frozen : 4;
  unsigned long long across : 61; int one : 1; enum lib_colour colour : 2;
};
union lib_either { double d; uint8_t bytes[8]; struct { short lo, hi; }; struct lib_bits bits; };
struct lib_pointers {
  void *any; const char *text; struct lib_opaque *handle; struct lib_pointers *next; int (*row)[3]; int (*open)[];
  char *restrict *names; int (*compare)(const void *, const void *); void (*table[2])(char *restrict *); va_list *args;
};
struct lib_nested {
  struct { int x; unsigned bit : 1; } unnamed[2][3];
  struct { float weight; } *elsewhere;
  union lib_either either; lib_quad quads[2]; va_list list; max_align_t aligned;
  struct { long tv_sec; } lib_mtim;
};
#define lib_mtime lib_mtim.tv_sec
struct lib_huge { char before; int cells[50000000]; unsigned after : 2; };
struct lib_flexible { int count; struct lib_bits items[]; };
struct lib_empty {};
union lib_any { int *a; long *b; };
typedef union lib_any lib_transparent __attribute__((transparent_union));
struct lib_odd {
  enum lib_undefined *e; lib_transparent any; void (*stop)(int) __attribute__((noreturn)); int none[2][0];
};
typedef struct { int behind; } *lib_handle;
extern struct { int lonely; } lib_singleton;
struct lib_excluded { int kept; };
int lib_use(struct lib_excluded *, struct lib_in_parameters *);
struct { int nameless; } *lib_returns_nameless(void);

struct lib_hidden { int lib_field; int defined; };
#define lib_hidden 3
#define lib_field (1 +

#define LIB_BIG 0xffffffffffffffffULL
#define LIB_MINUS_ZERO (-0.0)
#define LIB_NAN (0.0f / 0.0f)
#define LIB_IMAGINARY (__extension__ 1.0iF)
#define LIB_PARTS { .re = 1, .im = 2 }
#define LIB_TRUE ((bool)2)
#define LIB_TEXT "h\\xc3\\xa9\\0llo"
#define LIB_WIDE L"w\\U0001F600"
#define LIB_BYTES "\\xff\\xfe"
#define LIB_POINTER ((void *)-1)
#define LIB_NULL ((char *)0)
#define LIB_LIST { 1, { 2.5, "three" }, -4 }
#define LIB_BARE 1L, 2L, 840L
#define LIB_NAMED { .x = 1, .y = 2 }
#define LIB_TYPED ((struct lib_scalars){ .i = 7, .d = 0.5 })
#define LIB_TYPE unsigned char
static const double lib_ratio = 0.25;
static const char lib_name[8] = "lib";
static const char *const lib_motto = "go";

static inline int lib_twice(int x) { return lib_use(0, 0) + 2 * x; }
#define LIB_NOW (lib_twice(1))
int lib_missing(void);

#ifdef __clang__
#define LIB_COMPILER 1
#define LIB_ONLY_MACRO 2
struct lib_only_record { int a; };
enum { LIB_ONLY_MEMBER };
int lib_renamed(void);
#define lib_alias(x) (lib_renamed() + (int)(x))
#else
int lib_alias(int) __asm__("lib_renamed");
#define LIB_COMPILER 2
#endif
#define LIB_MAJOR __GNUC__
`;
const SOURCE =
  'int lib_renamed() { return 0; } int lib_use() { return 0; } int lib_singleton; void *lib_returns_nameless() { return 0; }';
const copy = generated({ 'lib.h': HEADER, 'lib.c': SOURCE }, [
  ...['lib.h', 'lib.c', '--strip-prefix', 'lib_', '--strip-prefix', 'LIB_', '--exclude', 'lib_excluded'],
]);

test('a header full of traps passes, with no libclang', () => {
  const result = verifyIn(copy(), ['--with-cc', 'gcc'], { LIBCLANG_PATH: '/no/such/libclang' });
  expect(result.failures).toEqual([]);
  expect(result).toMatchObject({ status: 0, ok: true, name: 'pkg', absent: ['lib_missing'] });
  expect(result.checked.records).toBe(18);
  expect(result.checked.values).toBeGreaterThan(10 * result.checked.fields);

  const reasons = Object.fromEntries(result.unchecked.map(({ name, reason }) => [name, reason]));
  expect(reasons).toEqual({
    'lib_returns_nameless.result': expect.stringContaining('no way to name'),
    lib_undefined: expect.stringContaining('never define'),
    LIB_NOW: expect.stringContaining("library's code"),
    LIB_ONLY_MACRO: expect.stringContaining('to clang'),
    LIB_ONLY_MEMBER: expect.stringContaining('to clang'),
    lib_renamed: expect.stringContaining('to clang'),
    lib_alias: expect.stringContaining('to clang'),
    lib_only_record: expect.stringContaining('to clang'),
    'max_align_t.__clang_max_align_nonce1': expect.stringContaining("compiler's own headers"),
    'max_align_t.__clang_max_align_nonce2': expect.stringContaining("compiler's own headers"),
  });
  for (const name of [...Object.keys(reasons), 'lib_missing']) expect(result.stderr).toContain(name);
});

test('the examples in docs/verifying.md run', () => {
  const { commands, program } = runExamples(scratch(), 'verifying.md');
  expect(JSON.parse(commands.at(-1))).toMatchObject({ ok: true, name: 'c-zlib' });
  expect(program).toBe('true 3 0');
});

test('of several targets the running one is verified, and a package without it says so', () => {
  const folder = scratch({ 'lib.h': 'struct sized { long wide; };\n#define WIDTH sizeof(long)\n' });
  const generate = (...targets) =>
    must(folder, FFIPKG, [
      '-p',
      'pkg',
      'lib.h',
      '--no-gateway',
      ...targets.flatMap((it) => ['--target', it]),
    ]);
  generate('win32-ia32', `${process.platform}-${process.arch}`);
  expect(verifyIn(folder)).toMatchObject({ ok: true, checked: { fields: 1, constants: 1 } });
  expect(readJson(folder, 'pkg/dist/report.json').linking).toBe('dynamic');
  generate('win32-ia32');
  expect(verifyIn(folder)).toMatchObject({ status: 1, error: { code: 'other-platform' } });
});

test('padding around a long array of records is not taken for a field', () => {
  const folder = scratch({
    'lib.h': `struct padded { long a; int b; };
      union either { int a; double b; };
      struct records { int a; struct padded all[5]; int b; long c; };
      struct unions { char a; union either all[3][3]; int b; long c; };
      struct wide { char a; long double all[2][3]; int b; long c; };
      struct nested { char a; struct records inner[1]; char b; long c; };
      struct before { char a; struct { int x; char y; } all[10]; };
      struct within { char a; struct records inner; char b; long c; };`,
  });
  must(folder, FFIPKG, ['-p', 'pkg', 'lib.h']);
  expect(verifyIn(folder)).toMatchObject({ failures: [], checked: { records: 9 } });
});

test("a C++ constant that depends on g++'s version is unchecked, whatever the standard", () => {
  const folder = scratch({
    'lib.hpp': '#if __GNUG__ >= 7\n#define MODERN 1\n#else\n#define MODERN 0\n#endif\n',
  });
  must(folder, FFIPKG, [
    '-p',
    'pkg',
    'lib.hpp',
    '-c',
    '-std=c++20',
    '--with-cxx',
    'g++ -U__GNUG__ -D__GNUG__=4',
  ]);
  expect(verifyIn(folder)).toMatchObject({ failures: [], unchecked: [{ name: 'MODERN' }] });
});

test('a union of bitfields passes, and so does a class that only the parser can instantiate', () => {
  const folder = scratch({
    'lib.h': `union nibble { unsigned long long low : 4; };
      struct port { union { unsigned mode : 3; unsigned whole : 11; } bits[2]; };
      union reg { unsigned low : 4; unsigned wide : 20; };
      union huge { long long a : 33; _Bool b : 1; };
      struct inner { char c; union { int a : 17; }; };`,
    'lib.hpp': `struct Later;
      template <class T> struct Set { typedef typename T::base base; int size() { return 1; } };
      typedef Set<Later> Laters;
      inline int one() { return 1; }`,
  });
  for (const header of ['lib.h', 'lib.hpp']) {
    must(folder, FFIPKG, ['-p', 'pkg', header]);
    expect(verifyIn(folder)).toMatchObject({ status: 0, failures: [] });
  }
});

test("a header's own main and constructors are not run", () => {
  const folder = scratch({
    'lib.h': `#include <math.h>
      double root = 2;
      __attribute__((constructor)) static void start(void) { root = cbrt(root); }
      int main(void) { return 1; }
      #pragma pack(1)
      struct tight { char a; long b; };`,
  });
  must(folder, FFIPKG, ['-p', 'pkg', 'lib.h', '-lm']);
  expect(verifyIn(folder)).toMatchObject({ ok: true, checked: { fields: 2, symbols: 3 } });
});
