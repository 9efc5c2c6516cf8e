// The fixed part of the probe. Each question becomes a row of columns that the compiler fills in, and the
// driver prints the rows. Rows are data and not code, which compiles many times faster.
import { WITHOUT_QUALIFIERS } from '../../confirm/ask.js';

export type Family = 'bool' | 'integer' | 'float' | 'complex' | 'pointer';

interface ScalarType {
  readonly name: string;
  readonly family: Family;
  /** The preprocessor's test for a type that not every compiler has. */
  readonly guard: string;
}

const family = (of: Family, names: readonly string[], guard = '1'): ScalarType[] =>
  names.map((name) => ({ name, family: of, guard }));
const floats = (names: readonly string[], guard?: string): ScalarType[] => [
  ...family('float', names, guard),
  ...family(
    'complex',
    names.map((name) => `${name} _Complex`),
    guard,
  ),
];
const withUnsigned = (...names: string[]): string[] => names.flatMap((name) => [name, `unsigned ${name}`]);

/** A type's position here is its kind in the probe. */
export const SCALAR_TYPES: readonly ScalarType[] = [
  ...family('pointer', ['void *']),
  ...family('bool', ['_Bool']),
  ...family('integer', ['signed char', ...withUnsigned('char', 'short', 'int', 'long', 'long long')]),
  ...family('integer', withUnsigned('__int128'), 'defined __SIZEOF_INT128__'),
  ...floats(['float', 'double', 'long double']),
  ...floats(['_Float16'], 'defined __FLT16_MANT_DIG__'),
  ...['32', '64', '128', '32x', '64x'].flatMap((bits) =>
    floats([`_Float${bits}`], `defined __FLT${bits.toUpperCase()}_MANT_DIG__ && !defined __clang__`),
  ),
  ...family('float', ['__float128'], 'defined __SIZEOF_FLOAT128__ && defined __clang__'),
];
export const POINTER = 0;
export const ARRAY = SCALAR_TYPES.length;
/** A record, a vector, or anything else. */
export const OTHER = ARRAY + 1;

const eachScalar = (
  code: (kind: number, type: ScalarType) => string,
  otherwise = (_: number) => '',
): string =>
  SCALAR_TYPES.map(
    (type, kind) => `#if ${type.guard}\n${code(kind, type)}\n#else\n${otherwise(kind)}\n#endif`,
  ).join('\n');

const SHARED = `#ifdef __SIZEOF_INT128__
typedef __int128 ffipkg_widest;
#else
typedef long long ffipkg_widest;
#endif
typedef unsigned long long ffipkg_word;
typedef struct { int role, kind; ffipkg_word number; const volatile void *address; } ffipkg_column;
enum { ffipkg_END, ffipkg_NUMBER, ffipkg_VALUE, ffipkg_TEXT, ffipkg_TEXT_AT, ffipkg_GETTER, ffipkg_SETTER, ffipkg_PADDING };
extern const ffipkg_column *const ffipkg_rows[];
${eachScalar(
  (kind, { name }) => `typedef ${name} ffipkg_t${kind};`,
  (kind) => `typedef struct { char unused; } ffipkg_t${kind};`,
)}
`;

const ARITHMETIC_KINDS = SCALAR_TYPES.map((_, kind) => `ffipkg_t${kind}: ${kind}`).slice(POINTER + 1);

/** Comes before the headers, where none of their macros and pragmas applies. */
export const PRELUDE = `${SHARED}
#define ffipkg_is(e, T) __builtin_types_compatible_p(__typeof__(e), T)
#define ffipkg_decayed(e) __typeof__(((void)0, (e)))
#define ffipkg_stays(e) (ffipkg_is(e, ffipkg_decayed(e)) || ffipkg_is(e, _Atomic(ffipkg_decayed(e))))
#define ffipkg_kind(e) _Generic((e), ${ARITHMETIC_KINDS.join(', ')}, \\
  default: __builtin_classify_type(e) != __builtin_classify_type("") ? ${OTHER} : ffipkg_stays(e) ? ${POINTER} : ${ARRAY})
#define ffipkg_number(e) { ffipkg_NUMBER, 0, (e), 0 }
#define ffipkg_value(e) { ffipkg_VALUE, ffipkg_kind(e), 0, &(e) }
#define ffipkg_text(e) { ffipkg_TEXT, sizeof *(e), ffipkg_stays(e) ? 0 : sizeof(e) / sizeof *(e), (e) }
#define ffipkg_text_in(e) { ffipkg_stays(e) ? ffipkg_TEXT_AT : ffipkg_TEXT, sizeof *(e), sizeof(e) / sizeof *(e), &(e) }
#define ffipkg_getter(T, f) { ffipkg_GETTER, 0, sizeof(T), (const void *)f }
#define ffipkg_setter(f) { ffipkg_SETTER, 0, 0, (const void *)f }
#define ffipkg_padding(T, f) { ffipkg_PADDING, 0, sizeof(T), (const void *)f }
#if __GNUC__ >= 11 && !defined __clang__
#define ffipkg_clear_padding(p) __builtin_clear_padding(p)
#else
#define ffipkg_clear_padding(p) __builtin_memset(p, 0, sizeof *(p))
#endif
${WITHOUT_QUALIFIERS}`;

// A value travels as two words: an integer's low and high halves, or a number's two parts as doubles.
const TO_WORDS: Readonly<Record<Family, string>> = {
  pointer: 'from_integer((__UINTPTR_TYPE__)x)',
  bool: 'from_integer(x)',
  integer: 'from_integer(x)',
  float: 'from_parts(x, 0)',
  complex: 'from_parts(__real__ x, __imag__ x)',
};
const FROM_WORDS: Readonly<Record<Family, string>> = {
  pointer: 'x = (void *)(__UINTPTR_TYPE__)value.word[0]',
  bool: 'x = to_integer(value)',
  integer: 'x = to_integer(value)',
  float: 'x = value.part[0]',
  complex: '__real__ x = value.part[0]; __imag__ x = value.part[1]',
};

/** With no input it prints the scalar types and the rows. Given a size for its record, it exchanges values. */
export const DRIVER = `#include <stdio.h>
#include <stdlib.h>
#include <string.h>
${SHARED}
typedef union { ffipkg_word word[2]; double part[2]; } words;
typedef ffipkg_widest (*getter)(void *);
typedef void (*setter)(void *, ffipkg_widest);
enum { ALIGNMENT = 4096, STRIDE = 32 };

static words from_integer(ffipkg_widest x) { words value = {{ x, x >> 32 >> 32 }}; return value; }
static words from_parts(double re, double im) { words value; value.part[0] = re; value.part[1] = im; return value; }
static ffipkg_widest to_integer(words value) { return (ffipkg_widest)value.word[1] << 32 << 32 | value.word[0]; }

static words load(int kind, const void *address) {
  switch (kind) {
${eachScalar((kind, type) => `  case ${kind}: { ffipkg_t${kind} x; memcpy(&x, address, sizeof x); return ${TO_WORDS[type.family]}; }`)}
  }
  return from_integer(0);
}

static void store(int kind, void *address, words value) {
  switch (kind) {
${eachScalar((kind, type) => `  case ${kind}: { ffipkg_t${kind} x; ${FROM_WORDS[type.family]}; memcpy(address, &x, sizeof x); return; }`)}
  }
}

static unsigned char *zeroed(ffipkg_word size, void **block) {
  *block = calloc(size + 2 * ALIGNMENT, 1);
  if (!*block) { perror("calloc"); exit(1); }
  return (unsigned char *)*block + ALIGNMENT - (__UINTPTR_TYPE__)*block % ALIGNMENT;
}

static void print_words(words value) { printf("%llx:%llx", value.word[0], value.word[1]); }

static void print_bytes(const unsigned char *bytes, ffipkg_word count) {
  for (; count > 0; count--, bytes++) { putchar("0123456789abcdef"[*bytes >> 4]); putchar("0123456789abcdef"[*bytes & 15]); }
}

static void print_text(const unsigned char *text, int unit, ffipkg_word length) {
  static const char nul[16];
  ffipkg_word count = length > 0 ? length - 1 : 0;
  /* A pointer has no length, and an array may be full without a NUL. */
  if (length == 0) while (text && memcmp(text + count * unit, nul, unit)) count++;
  else if (memcmp(text + count * unit, nul, unit)) count++;
  printf("%x:%x:", unit, length > 0);
  print_bytes(text, count * unit);
}

/* A bitfield has no address, so its bits are those that change what C reads from it. */
static void print_bits(getter get, ffipkg_word size) {
  void *block;
  unsigned char *record = zeroed(size, &block);
  ffipkg_word start, byte, first = 0, width = 0;
  int bit, negative = 0;
  /* A huge record is searched in strides, up to the first that holds any of them. */
  for (start = 0; start < size && !get(record); start += STRIDE) memset(record + start, 255, STRIDE);
  start -= start ? STRIDE : 0;
  memset(record + start, 0, STRIDE);
  for (byte = start; byte < size && byte < start + STRIDE + sizeof(ffipkg_widest); record[byte++] = 0) {
    for (bit = 0; bit < 8; bit++) {
      record[byte] = 1 << bit;
      if (get(record) && width++ == 0) first = byte * 8 + bit;
      negative |= get(record) < 0;
    }
  }
  printf("%llx:%llx:%x", first, width, negative);
  free(block);
}

static void print_padding(void (*clear)(void *), ffipkg_word size) {
  void *block;
  unsigned char *record = memset(zeroed(size, &block), 255, size);
  clear(record);
  print_bytes(record, size);
  free(block);
}

static void describe(void) {
  const ffipkg_column *const *row, *column;
${eachScalar(
  (kind, type) =>
    `  printf("%x:%x ", (int)sizeof(ffipkg_t${kind}), ${type.family === 'integer' ? `(ffipkg_t${kind})-1 < 0` : 0});`,
  () => '  printf("0:0 ");',
)}
  for (row = ffipkg_rows; putchar('\\n'), *row; row++) {
    for (column = *row; column->role != ffipkg_END; column++) {
      void *address = (void *)column->address;
      switch (column->role) {
      case ffipkg_NUMBER: printf("%llx", column->number); break;
      case ffipkg_VALUE: printf("%x:", column->kind); print_words(load(column->kind, address)); break;
      case ffipkg_TEXT: print_text(address, column->kind, column->number); break;
      case ffipkg_TEXT_AT: print_text(*(void **)address, column->kind, 0); break;
      case ffipkg_GETTER: print_bits((getter)address, column->number); break;
      case ffipkg_PADDING: print_padding((void (*)(void *))address, column->number); break;
      }
      putchar(' ');
    }
  }
}

static int digit(void) { int c = getchar(); return c <= '9' ? c - '0' : c - 'a' + 10; }

/* Takes a stretch of a record, reads a field, stores another value in it, and gives the stretch back. */
static void exchange(ffipkg_word size) {
  void *block;
  unsigned char *record = zeroed(size, &block);
  int kind, reader, writer;
  ffipkg_word offset, start, count, byte;
  words value;
  while (scanf("%d %d %d %llu %llx:%llx %llu %llu ", &kind, &reader, &writer, &offset, &value.word[0], &value.word[1], &start, &count) == 8) {
    getter get = reader < 0 ? 0 : (getter)ffipkg_rows[reader]->address;
    unsigned char *place = record + offset;
    for (byte = start; byte < start + count; byte++) { record[byte] = digit() << 4; record[byte] |= digit(); }
    print_words(get ? from_integer(get(place)) : load(kind, place));
    if (!get) store(kind, place, value);
    else if (writer >= 0) ((setter)ffipkg_rows[writer]->address)(place, to_integer(value));
    putchar(' ');
    print_words(get ? from_integer(get(place)) : load(kind, place));
    putchar(' ');
    print_bytes(record + start, count);
    putchar('\\n');
  }
}

/* A header may define main and constructors, which need the library. So this runs first, and ends the program. */
__attribute__((constructor(101))) static void start(void) {
  ffipkg_word size;
  if (scanf("%llu", &size) == 1) exchange(size);
  else describe();
  _Exit(fflush(stdout) != 0);
}

__attribute__((weak)) int main(void) { return 1; }
`;
