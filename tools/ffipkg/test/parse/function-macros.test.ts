import { describe, expect, test } from 'vitest';
import { CLANGS, inC, parse } from './fixture.js';

const DECLARATIONS = `
  typedef unsigned int u32; typedef unsigned long size;
  typedef struct stream { int level; char *next; u32 count; int (*put)(struct stream *, short); } stream;
  struct other { int level; long bits[4]; };
  typedef struct private { int screen; struct other *screens; } *private;
  typedef struct list list;
  int init(stream *s, int level, const char *version, int size);
  long control(stream *s, int command, long number, void *pointer);
  int print(const char *format, ...);
  void fill(void *to, size bytes);
  int both(u32 low, u32 high);
  int list_count(const void *list);
  static inline const void *check_list(const list *l) { return l; }
  extern double weights[8];
  enum { READY = 3 };
  #define CONTROL(s, c, n, p) control((s), (c), (n), (p))
`;

function summary(meaning) {
  if (meaning.kind === 'untyped') return `untyped ${meaning.signature}`;
  if (meaning.kind !== 'function') return meaning.kind;
  return inC(meaning.type) + (meaning.byReference ? ` &${meaning.byReference}` : '');
}

describe.each(CLANGS)('libclang $major', (clang) => {
  const read = (definition, signatures = {}) =>
    parse(clang, `${DECLARATIONS}\n#define ${definition}\n`, { signatures });

  test.each([
    ['M(s, l) init((s), (l), "1.0", (int)sizeof(stream))', 'int (stream *, int)'],
    ['M(s, mode) CONTROL(s, 33, (mode) | 1, 0)', 'long (stream *, long)'],
    ['M(s, name) control(s, 55, 0, (char *)(name))', 'long (stream *, const void *)'],
    ['M(d) (((private)(d))->screen)', 'int (void *)'],
    ['M(d, n) ((&((private)(d))->screens[n])->level)', 'int (void *, long)'],
    ['M(l) list_count(check_list(l))', 'int (const list *)'],
    ['M(l) list_count((void *)(1 ? l : (list *)0))', 'int (list *)'],
    ['M(a, b) (((u32)(a) << 8) | (unsigned char)(b))', 'unsigned int (u32, int)'],
    ['M(x) ((u32)(x) + (unsigned long long)(x))', 'unsigned long long (unsigned long long)'],
    ['M(n) ((size)(n) ? control(0, 0, n, 0) : 0)', 'long (long)'],
    ['M(p) ((int)(long)(p))', 'int (const void *)'],
    ['M(s) ((s)->count + (s)->level)', 'unsigned int (struct stream *)'],
    ['M(s, c) ((s)->put((s), (c)))', 'int (struct stream *, short)'],
    ['M(s, n) ((s)->count < (n))', 'int (struct stream *, u32)'],
    ['M(s, n) do { if (s) (s)->count = (n); } while (0)', 'void (struct stream *, u32)'],
    ['M(n) { long t = (n); while (t--) print("."); }', 'void (long)'],
    ['M(s) ((s).count)', 'u32 (struct stream *) &0'],
    ['M(s) init(&(s), 1, "", 0)', 'int (stream *) &0'],
    ['M(n) ((n) = list_count(0))', 'int (int *) &0'],
    ['M(n) weights[n]', 'double (long)'],
    ['M(n) ((n) == READY)', 'int (int)'],
    ['M(on) print((on) ? "on" : "off")', 'int (int)'],
    ['M(x) __builtin_bswap32(x)', 'unsigned int (unsigned int)'],
    ['M(x) ({ u32 t = (x); t * t; })', 'unsigned int (u32)'],
    ['M() print(__FILE__);', 'int (void)'],
    ['M(p) fill(p, 4)', 'void (void *)'],
    ['M(...) print(__VA_ARGS__)', 'alias'],
    ['M(x) ((x) * 2)', 'formula'],
    ['M(x) ((x) / 2)', 'untyped int (int x)'],
    ['M(x) (((x) + 7) / sizeof(stream))', 'untyped unsigned long (int x)'],
    ['M(x, y) (((x) & 7) / (y))', 'untyped int (int x, int y)'],
    ['M(x) ((x) / 8 << 1)', 'formula'],
    ['M(x) (x)', 'untyped int (int x)'],
    ['M(x) ((x) + __LINE__)', 'int (int)'],
    ['M(x) ((x) * 0.5L)', 'long double (double)'],
    ['M(s, n) ((s)->count >> (n))', 'unsigned int (struct stream *, int)'],
    ['M(n) weights[(n) % 8]', 'double (int)'],
    ['M(x) ((x) * weights[0])', 'double (double)'],
    ['M(s, x) ((s)->count / (x))', 'untyped unsigned int (struct stream *s, int x)'],
    ['M(s, x) (((x) - (s)->count) * 0.5)', 'untyped double (struct stream *s, double x)'],
    ['M(x) print("%f", (x) * 2)', 'untyped int (int x)'],
    ['M(p) fill((char *)((p) + 8), 1)', 'untyped void (int p)'],
    ['M(s, n) ((n) = (s) ? (s)->count + 1 : 0)', 'unsigned int (struct stream *, u32 *) &1'],
    ['M(...) print("> %d", __VA_ARGS__)', 'forward'],
    ['M(...) print(__FILE__, __VA_ARGS__)', 'untyped int (int rest)'],
    ['M(x) ((x) / 2.0)', 'formula'],
    ['M(x) (((x) & 0xf0u) == 0)', 'formula'],
    ['M(s) ((s)->level)', 'untyped int (struct stream *s)'],
    ['M(p) fill(p, sizeof(p))', 'untyped void (void *p)'],
    ['M(p) fill(p, sizeof *(p))', 'untyped void (unsigned char *p)'],
    ['M(p) (fill(p, 1), fill((p) + 1, 1))', 'untyped void (void *p)'],
    ['M(x) both((u32)(x), (u32)((x) >> 32))', 'untyped int (u32 x)'],
    ['M(x) print("%d", x)', 'untyped int (int x)'],
    ['M(f, ...) print("> " "%s", f, ##__VA_ARGS__)', 'forward'],
    ['M(x) both(x, (x) >> 32)', 'failed'],
    ['M(x) print(#x)', 'failed'],
    ['M(x) x ## UL', 'failed'],
    ['M(type) ((type *)0)', 'failed'],
    ['M(x) do { if (list_count(x)) return 1; } while (0)', 'failed'],
    ['M(x) undeclared((int)(x))', 'failed'],
    ['M(name) extern int name', 'syntax'],
    ['M(x)', 'syntax'],
  ])('%s', (definition, expected) => {
    expect(summary(read(definition).meanings.M)).toBe(expected);
  });

  test.each([
    ['M(mode) (((mode) & 0170000) == 0040000)', '_Bool (u32 mode)', '_Bool (u32)'],
    [
      'M(n, set) ((void)((set)->bits[(n) / 64] |= 1L << (n) % 64))',
      'void (int, struct other *)',
      'void (int, struct other *)',
    ],
    ['M(n) ((n)++)', 'int (int *n)', 'int (int *) &0'],
    ['M(f, ...) print(f, __VA_ARGS__)', 'int (const char *, int, double)', 'int (const char *, int, double)'],
    ['M(p) ((p) + 1)', 'char *(char *p)', 'char *(char *)'],
    ['M(f) (f)(1)', 'int (int (*f)(int))', 'int (int (*)(int))'],
    ['M(s) ((s)->level)', 'int (int)', 'failed'],
    ['M(x) (x)', 'char *(int)', 'failed'],
  ])('%s as %s', (definition, M, expected) => {
    expect(summary(read(definition, { M }).meanings.M)).toBe(expected);
  });

  test('a macro that takes a type is given no signature to try', () => {
    expect(read('M(type, field) __builtin_offsetof(type, field)').meanings.M).toMatchObject({
      kind: 'failed',
      reason: expect.stringContaining('takes a type'),
    });
  });

  test('names parameters, and lists the functions that it calls', () => {
    const macro = read('M(items) list_count(check_list(items))').macro('M');
    expect(macro).toMatchObject({
      parameters: ['items'],
      meaning: { uses: ['list_count', 'check_list'], type: { parameters: [{ name: 'items' }] } },
    });
  });

  test('a name counts before a glob, which passes over what it does not fit', () => {
    const header = '#define S_A(x) (x)\n#define S_B(x) (x)\n#define S_TWO(x, y) (x)\n#define S_BIT 4\n';
    const { macros } = parse(clang, header, { signatures: { S_A: 'long (long)', 'S_*': 'int (int)' } });
    expect(macros.map(({ meaning }) => summary(meaning))).toEqual([
      'long (long)',
      'int (int)',
      'untyped int (int x, int y)',
      'constant',
    ]);
  });
});

test('without a gateway, only the types that the recipe states are looked into', () => {
  const header = `${DECLARATIONS}
    #define TWICE(x) ((x) * 2)
    #define HALF(x) ((x) / 2)
    #define STATED(x) ((x) * 2)
    #define FORWARD(...) print(__VA_ARGS__)
    #define DECLARE(x) static int x
    #define NAME(x) #x
    #define FOUR TWICE(2)
  `;
  const { meanings } = parse(CLANGS[0], header, {
    withoutGateway: true,
    signatures: { STATED: 'int (int)' },
  });
  expect(meanings).toMatchObject({
    CONTROL: { kind: 'unexamined' },
    TWICE: { kind: 'formula' },
    HALF: { kind: 'unexamined' },
    STATED: { kind: 'function' },
    FORWARD: { kind: 'alias', target: 'print' },
    DECLARE: { kind: 'syntax' },
    NAME: { kind: 'failed' },
    FOUR: { kind: 'constant' },
  });
});
