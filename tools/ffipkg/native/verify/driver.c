/* With no input it prints the scalar types and the rows. Given a size for its record, it exchanges values.
   A generated `ffipkg_each_scalar` comes before this, with a typedef `ffipkg_tN` for each scalar type. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "columns.h"

typedef union {
  ffipkg_word word[2];
  double part[2];
} words;
typedef ffipkg_widest (*getter)(void *);
typedef void (*setter)(void *, ffipkg_widest);
enum { ALIGNMENT = 4096, STRIDE = 32 };

static words from_integer(ffipkg_widest x) {
  words value = {{x, x >> 32 >> 32}};
  return value;
}
static words from_parts(double re, double im) {
  words value;
  value.part[0] = re;
  value.part[1] = im;
  return value;
}
static ffipkg_widest to_integer(words value) { return (ffipkg_widest)value.word[1] << 32 << 32 | value.word[0]; }

/* A value travels as two words: an integer's low and high halves, or a number's two parts as doubles. */
#define LOAD_pointer from_integer((__UINTPTR_TYPE__)x)
#define LOAD_bool from_integer(x)
#define LOAD_integer from_integer(x)
#define LOAD_float from_parts(x, 0)
#define LOAD_complex from_parts(__real__ x, __imag__ x)
#define LOAD_absent from_integer(0)
#define STORE_pointer x = (void *)(__UINTPTR_TYPE__)value.word[0]
#define STORE_bool x = to_integer(value)
#define STORE_integer x = to_integer(value)
#define STORE_float x = value.part[0]
#define STORE_complex __real__ x = value.part[0], __imag__ x = value.part[1]
#define STORE_absent x.unused = 0

#define LOAD(kind, family, size, is_signed) \
  case kind: { \
    ffipkg_t##kind x; \
    memcpy(&x, address, sizeof x); \
    return LOAD_##family; \
  }
#define STORE(kind, family, size, is_signed) \
  case kind: { \
    ffipkg_t##kind x; \
    STORE_##family; \
    memcpy(address, &x, sizeof x); \
    return; \
  }
#define DESCRIBE(kind, family, size, is_signed) printf("%x:%x ", (int)size, is_signed);

static words load(int kind, const void *address) {
  switch (kind) { ffipkg_each_scalar(LOAD) }
  return from_integer(0);
}

static void store(int kind, void *address, words value) {
  switch (kind) { ffipkg_each_scalar(STORE) }
}

static unsigned char *zeroed(ffipkg_word size, void **block) {
  *block = calloc(size + 2 * ALIGNMENT, 1);
  if (!*block) {
    perror("calloc");
    exit(1);
  }
  return (unsigned char *)*block + ALIGNMENT - (__UINTPTR_TYPE__)*block % ALIGNMENT;
}

static void print_words(words value) { printf("%llx:%llx", value.word[0], value.word[1]); }

static void print_bytes(const unsigned char *bytes, ffipkg_word count) {
  for (; count > 0; count--, bytes++) {
    putchar("0123456789abcdef"[*bytes >> 4]);
    putchar("0123456789abcdef"[*bytes & 15]);
  }
}

static void print_text(const unsigned char *text, int unit, ffipkg_word length) {
  static const char nul[16];
  ffipkg_word count = length > 0 ? length - 1 : 0;
  /* A pointer has no length, and an array may be full without a NUL. */
  if (length == 0)
    while (text && memcmp(text + count * unit, nul, unit)) count++;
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
  ffipkg_each_scalar(DESCRIBE)
  for (row = ffipkg_rows; putchar('\n'), *row; row++) {
    for (column = *row; column->role != ffipkg_END; column++) {
      void *address = (void *)column->address;
      switch (column->role) {
      case ffipkg_NUMBER:
        printf("%llx", column->number);
        break;
      case ffipkg_VALUE:
        printf("%x:", column->kind);
        print_words(load(column->kind, address));
        break;
      case ffipkg_TEXT:
        print_text(address, column->kind, column->number);
        break;
      case ffipkg_TEXT_AT:
        print_text(*(void **)address, column->kind, 0);
        break;
      case ffipkg_GETTER:
        print_bits((getter)address, column->number);
        break;
      case ffipkg_PADDING:
        print_padding((void (*)(void *))address, column->number);
        break;
      }
      putchar(' ');
    }
  }
}

static int digit(void) {
  int c = getchar();
  return c <= '9' ? c - '0' : c - 'a' + 10;
}

/* Takes a stretch of a record, reads a field, stores another value in it, and gives the stretch back. */
static void exchange(ffipkg_word size) {
  void *block;
  unsigned char *record = zeroed(size, &block);
  int kind, reader, writer;
  ffipkg_word offset, start, count, byte;
  words value;
  while (scanf("%d %d %d %llu %llx:%llx %llu %llu ", &kind, &reader, &writer, &offset, &value.word[0], &value.word[1],
               &start, &count) == 8) {
    getter get = reader < 0 ? 0 : (getter)ffipkg_rows[reader]->address;
    unsigned char *place = record + offset;
    for (byte = start; byte < start + count; byte++) {
      record[byte] = digit() << 4;
      record[byte] |= digit();
    }
    print_words(get ? from_integer(get(place)) : load(kind, place));
    if (!get) store(kind, place, value);
    else if (writer >= 0) ((setter)ffipkg_rows[writer]->address)(place, to_integer(value));
    putchar(' ');
    print_words(get ? from_integer(get(place)) : load(kind, place));
    putchar(' ');
    print_bytes(record + start, count);
    putchar('\n');
  }
}

/* A header may define main and constructors, which need the library. So this runs first, and ends the program. */
__attribute__((constructor(101))) static void start(void) {
  ffipkg_word size;
  if (scanf("%llu", &size) == 1) exchange(size);
  else describe();
  _Exit(fflush(stdout) != 0);
}

#ifdef _WIN32
/* A weak definition does not count there, but the C library has a `main` of its own, which calls this. */
int __stdcall WinMain(void *instance, void *previous, char *line, int show) {
  (void)instance, (void)previous, (void)line, (void)show;
  return 1;
}
#else
__attribute__((weak)) int main(void) { return 1; }
#endif
