// Declarations that are C and C++ alike, each with its annotation, its type, and what calls of it must give.
// `@1` stands for the number of the first parameter, which is 2 in a method.

export const COMMON = `#include <errno.h>
#include <stdlib.h>
#include <string.h>
#ifndef __clang__
#define _Nonnull
#endif
struct box { int number; };
enum code { FINE, DONE, BROKEN };
static char freed[64];
static inline struct box *new_box(int number) {
  struct box *made = (struct box *)malloc(sizeof *made);
  made->number = number;
  return made;
}
static inline void free_box(struct box *box) { freed[strlen(freed)] = (char)('0' + box->number); free(box); }
static inline void free_text(char *text) { freed[strlen(freed)] = 't'; free(text); }
/** What has been freed since the last call. */
static inline const char *log_of_frees(void) {
  static char copy[64];
  memcpy(copy, freed, 64);
  memset(freed, 0, 64);
  return copy;
}
static inline const char *describe(int code) { return code == BROKEN ? "it broke" : "all is well"; }
static inline const char *describe_box(const struct box *box) { return box->number ? "a full box" : "an empty box"; }
`;

const NULL = /TypeError: f\(\), parameter 'p': .*null/;
const tooShort = (wanted, given) =>
  `RangeError: f(), parameter 'p': C uses ${wanted} elements here, and this has ${given}`;
const ints = (count) => new Int32Array(count).fill(1);
const SUM = '{ int sum = 0; for (int i = 0; p && i < n; i++) sum += p[i]; return sum; }';

/** Each of `calls` has a function of the bound function, the package and its core, and then what that gives or throws. */
export const ROWS = {
  attribute_on_all: {
    code: '__attribute__((nonnull)) int f(int n, const char *p) { return p[n]; }',
    type: '(n: number | bigint, p: $.ConstRef<$.c.char>): number',
    calls: [
      [(f) => f(1, 'ab'), 98],
      [(f) => f(1, null), NULL],
    ],
  },
  attribute_on_one: {
    code: '__attribute__((nonnull(@1))) int f(const char *p, const char *q) { return q ? *q : *p; }',
    type: '(p: $.ConstRef<$.c.char>, q: $.ConstRef<$.c.char> | null): number',
    calls: [
      [(f) => f('a', null), 97],
      [(f) => f(null, 'b'), NULL],
    ],
  },
  attribute_on_parameter: {
    code: 'int f(const char *_Nonnull p) { return *p; }',
    type: '(p: $.ConstRef<$.c.char>): number',
    calls: [
      [(f) => f('a'), 97],
      [(f) => f(null), NULL],
    ],
  },
  attribute_on_result: {
    code: '__attribute__((returns_nonnull)) const char *f(void) { return "a"; }',
    type: '(): string',
    calls: [[(f) => f(), 'a']],
  },
  keyword_on_result: {
    code: 'const char *_Nonnull f(const char *p) { return p; }',
    type: '(p: $.ConstRef<$.c.char> | null): string',
    calls: [[(f) => f(null), 'Error: f() returned null, which it is declared never to do']],
  },
  array: {
    code: 'int f(int p[4]) { return p[3]; }',
    type: '(p: $.Ref<$.c.int> | null): number',
    calls: [
      [(f) => f(ints(4)), 1],
      [(f) => f(ints(3)), tooShort(4, 3)],
      [(f) => f([1]), tooShort(4, 1)],
    ],
  },
  nonnull: {
    code: 'const char *f(const char *p) { return *p ? p : 0; }',
    annotation: { parameters: { p: { nonnull: true } }, result: { nonnull: true } },
    type: '(p: $.ConstRef<$.c.char>): string',
    calls: [
      [(f) => f('a'), 'a'],
      [(f) => f(null), NULL],
      [(f) => f(''), /f\(\) returned null/],
    ],
  },
  length: {
    code: `int f(const int *p, int n) ${SUM}`,
    annotation: { parameters: { 1: { length: 'n' } } },
    type: '(p: $.ConstRef<$.c.int> | null, n: number | bigint): number',
    note: '`p` must hold `n` elements.',
    calls: [
      [(f) => f(ints(3), 3), 3],
      [(f) => f(null, 3), 0],
      [(f) => f(ints(3), 4), tooShort(4, 3)],
    ],
  },
  length_behind_pointer: {
    code: `int f(const int *p, int *count) { int n = *count; ${SUM} }`,
    annotation: { parameters: { p: { length: 'count' } } },
    type: '(p: $.ConstRef<$.c.int> | null, count: $.Ref<$.c.int> | null): number',
    calls: [
      [(f) => f(ints(2), [2]), 2],
      [(f) => f(ints(2), [5]), tooShort(5, 2)],
    ],
  },
  kept: {
    code: 'int f(int *p) { return *p; }',
    annotation: { parameters: { p: { kept: true } } },
    type: '(p: $.Lasting<$.Ref<$.c.int>> | null): number',
    calls: [
      [(f, _, { keep }) => f(keep(ints(1))), 1],
      [(f) => f(ints(1)), /TypeError: f\(\), .*pass keep\(value\)/],
    ],
  },
  members: {
    code: 'int f(int p) { return p + 1; }',
    annotation: { parameters: { p: { enum: 'code' } }, result: { enum: 'code' } },
    type: '(p: 0 | 1 | 2): 0 | 1 | 2',
    calls: [
      [(f) => f(1), 2],
      [(f) => f(3), "RangeError: f(), parameter 'p': 3 is not one of the values that it takes: 0, 1, 2"],
      [(f) => f(2), /expected f\(\) to return one of 0, 1, 2/],
    ],
  },
  owned_result: {
    code: 'struct box *f(struct box *p, int n) { return new_box(n); }',
    annotation: { result: { free: 'free_box', parent: 'p' } },
    type: '(p: $.Ref<typeof box$> | null, n: number | bigint): $.Owned<box$> | null',
    note: 'The result is owned, and freed by `free_box`.',
    calls: [
      [
        async (f, lib, { dispose }) => {
          const parent = await f(null, 1);
          await f(parent, 2);
          dispose(parent);
          return lib.log_of_frees();
        },
        '21',
      ],
      [
        async (f, lib, { dispose }) => {
          const box = await f(null, 3);
          lib.free_box(box);
          dispose(box);
          return lib.log_of_frees();
        },
        '3',
      ],
    ],
  },
  owned_out: {
    code: 'int f(struct box **p) { *p = new_box(4); return 0; }',
    annotation: { parameters: { p: { free: 'free_box' } } },
    type: '(p: $.Out<$.Owned<box$>> | null): number',
    note: 'What `p` receives is owned, and freed by `free_box`.',
    calls: [
      [
        async (f, lib, { dispose }) => {
          const out = [null];
          await f(out);
          dispose(out[0]);
          return lib.log_of_frees();
        },
        '4',
      ],
    ],
  },
  owned_text: {
    code: 'char *f(const char *p) { return p ? strdup(p) : 0; }',
    annotation: { result: { string: true, free: 'free_text' } },
    type: '(p: $.ConstRef<$.c.char> | null): string | null',
    calls: [[async (f, lib) => [await f('é'), await f(null), lib.log_of_frees()], ['é', null, 't']]],
  },
  no_text: {
    code: 'const char *f(void) { return "a"; }',
    annotation: { result: { string: false } },
    type: '(): $.Ptr<$.c.char> | null',
    calls: [[async (f) => (await f()).value, 97]],
  },
  fails_with_errno: {
    code: 'int f(int p) { errno = ENOENT; return p; }',
    annotation: { throws: { when: 'negative', errno: true } },
    type: '(p: number | bigint): number',
    note: '@throws if the result is negative',
    calls: [
      [(f) => f(0), 0],
      [(f) => f(-1), /Error: ENOENT/],
    ],
  },
  fails_with_message: {
    code: 'int f(int p) { return p; }',
    annotation: { throws: { when: { unless: ['FINE', 1] }, message: 'describe' } },
    type: '(p: number | bigint): number',
    note: '@throws if the result is none of 0, 1',
    calls: [
      [(f) => f(1), 1],
      [(f) => f(2), 'Error: f() failed with 2: it broke'],
    ],
  },
  fails_with_null: {
    code: 'const char *f(const struct box *p) { return p->number ? "a" : 0; }',
    annotation: { throws: { when: 'null', message: 'describe_box' } },
    type: '(p: $.ConstRef<typeof box$> | null): string',
    calls: [
      [(f) => f({ number: 1 }), 'a'],
      [(f) => f({ number: 0 }), 'Error: f() failed with null: an empty box'],
    ],
  },
};
