import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { outputOfC, readJson } from '../support/harness.js';
import { project } from '../support/packages.js';
import { reasons } from './support.js';

const SEED = 20_261;
const PARAMETERS = fc.constantFrom('(a)', '(b)');
const INTEGERS = fc.constantFrom(
  ...`0 1 3 8 31 255 0x7fffffff 0x80000000 5u 0xffffffffu 1L 0x100000000 7ULL 'x' sizeof(int) (+SEVEN)`.split(
    ' ',
  ),
);
const REALS = fc.constantFrom('0.5', '2.0', '-0.0', '0.1f', '1e3');
const hasParameter = (text) => /\([ab]\)/.test(text);
const CASTS = 'signed char,unsigned char,short,unsigned short,int,unsigned,long,unsigned long long,_Bool';

/** Expressions in which the parameters take integers only, and those in which they take any number. */
const { integer, real } = fc.letrec((tie) => {
  const expressions = (self, constants, operators, prefixes, ...more) =>
    fc.oneof(
      { maxDepth: 3 },
      fc.oneof({ arbitrary: PARAMETERS, weight: 2 }, constants),
      {
        weight: 6,
        arbitrary: fc
          .tuple(self, fc.constantFrom(...operators.split(' ')), self)
          .map((it) => `(${it.join(' ')})`)
          .filter(hasParameter),
      },
      fc.tuple(fc.constantFrom(...prefixes), self).map((it) => `(${it.join('')})`),
      fc.tuple(self, self, self).map(([test, yes, no]) => `(${test} ? ${yes} : ${no})`),
      ...more,
    );
  const casts = CASTS.split(',').map((type) => `(${type})`);
  return {
    integer: expressions(tie('integer'), INTEGERS, '+ - * / % & | ^ << >> < == >= && ||', [
      '-',
      '~',
      '!',
      ...casts,
    ]),
    real: expressions(
      tie('real'),
      fc.oneof(INTEGERS, REALS),
      '+ - * > != <= &&',
      ['-', '!', '(float)', '(double)', '(int)', '(unsigned char)'],
      fc.tuple(tie('real'), REALS).map(([value, divisor]) => `(${value} / ${divisor})`),
    ),
  };
});

const WHOLE = fc.oneof(
  { arbitrary: fc.integer({ min: -40, max: 70 }), weight: 4 },
  fc.integer(),
  fc.constantFrom(2 ** 31 - 1, -(2 ** 31), 2 ** 31, 2 ** 32 - 1, 2 ** 32, 2 ** 53 - 1),
  fc.maxSafeInteger(),
  fc.bigInt(-9n, 70n),
  fc.bigInt(-(2n ** 63n) + 1n, 2n ** 64n - 1n),
);
const ANY = fc.oneof(WHOLE, fc.constantFrom(0.5, -0.25, 2.75, -1e30, 2 ** 60, 255.9));
const macros = (body, argument, count) =>
  fc.sample(
    fc.record({
      body: body.filter(hasParameter),
      calls: fc.array(fc.tuple(argument, argument), { minLength: 8, maxLength: 8 }),
    }),
    { seed: SEED, numRuns: count, unbiased: true },
  );
/** The test in front keeps fractions from the first sort, so that a division in it means one thing. */
const RANDOM = [
  ...macros(integer, WHOLE, 130).map(({ body, calls }) => ({ body: `((a) | (b) | 1 ? ${body} : 0)`, calls })),
  ...macros(real, ANY, 70).map(({ body, calls }) => ({ body: `((a) < (b) || 1 ? ${body} : 0)`, calls })),
];

const HEADER = `#include <assert.h>
  enum { SEVEN = 7 };
  ${RANDOM.map(({ body }, index) => `#define RANDOM${index}(a, b) ${body}`).join('\n')}
  #define FAILURE(e) (-(e))
  #define LARGER(a, b) ((a) > (b) ? (a) : (b))
  #define LEAST(a, b) ({ __typeof__(a) _a = (a); __auto_type _b = (b); (void)(&_a == &_b); _a < _b ? _a : _b; })
  #define BIGGER LARGER
  #define TAG(a, b, c, d) ((a) | ((b) << 8) | ((c) << 16) | ((unsigned)(d) << 24))
  #define KILO(x) ((x) * 1024)
  #define HIGH(x) ((x) << 32)
  #define GIGA(x) ((x) << 30)
  #define BIT(n) (1ULL << (n))
  #define WITH_TOP(x) ((x) | 0x80000000)
  #define ROTATE(x, n) (((x) << (n)) | ((x) >> (32 - (n))))
  #define REST(a, b) ((a) % (b))
  #define MASK(n) (assert((n) < 8), (1 << (n)) - 1)
  #define IS_SET(x) ((_Bool)((x) & 4))
  #define CEIL_SHIFT(a, b) (!__builtin_constant_p(b) ? -((-(a)) >> (b)) : ((a) + (1 << (b)) - 1) >> (b))
  #define BELOW(a, b) ((float)(a) < (b))
  #define HALF(x) ((x) / 2)
  #define REAL_HALF(x) ((x) / 2.0)
  #define WORD(n) ((n) / 64 & 0xff)
  #define NAMES(class, function) ((class) - (function))`;

const { generate, typeErrors, folder } = project({ 'numbers.h': HEADER });
const { lib, async, core, report } = await generate('numbers', ['numbers.h']);

/** The C type of a number as a decimal literal, as one with `LL`, and as a hexadecimal one. */
const READINGS = ['int', 'long long', 'unsigned'].map((narrow) => (value) => {
  if (typeof value === 'bigint') return value < 2n ** 63n ? 'long long' : 'unsigned long long';
  if (!Number.isSafeInteger(value)) return 'double';
  if (narrow === 'unsigned' && value >= 2 ** 31 && value < 2 ** 32) return narrow;
  return (value | 0) === value && narrow !== 'long long' ? 'int' : 'long long';
});

/** What C gives for each call in each reading: a number's text, or `undefined` where the sanitizer traps. */
function resultsInC(calls) {
  const functions = new Map();
  const statements = calls.flatMap(({ name, args }) =>
    READINGS.map((typeOf) => {
      const [a, b] = args.map(typeOf);
      const id = `${name}_${a}_${b}`.replaceAll(' ', '_');
      functions.set(id, `static void ${id}(${a} a, ${b} b) { SHOW(${name}(a, b)); }`);
      const literals = args.map((it) => (typeOf(it) === 'double' ? it.toExponential() : `${it}ULL`));
      return `if (sigsetjmp(trap, 1)) puts("undefined"); else ${id}(${literals});`;
    }),
  );
  const lines = outputOfC(
    `#include <setjmp.h>\n#include <signal.h>\n#include <stdio.h>\n#include "${folder}/numbers.h"
    static sigjmp_buf trap;
    static void trapped(int number) { siglongjmp(trap, 1); }
    static void real(double x) { printf("%.17g\\n", x); }
    static void whole(long long x) { printf("%lld\\n", x); }
    static void natural(unsigned long long x) { printf("%llu\\n", x); }
    #define SHOW(x) _Generic((x), float: real, double: real, unsigned long: natural, unsigned long long: natural, default: whole)(x)
    ${[...functions.values()].join('\n')}
    ${statements.map((it, index) => `static void case${index}(void) { ${it} }`).join('\n')}
    int main(void) {
      struct sigaction action = { .sa_handler = trapped };
      sigaction(SIGILL, &action, 0), sigaction(SIGTRAP, &action, 0), sigaction(SIGFPE, &action, 0);
      ${statements.map((_, index) => `case${index}();`).join('\n')}
    }`,
    '-ffp-contract=off',
    '-fsanitize=signed-integer-overflow,shift-exponent,integer-divide-by-zero,float-cast-overflow',
    '-fsanitize-undefined-trap-on-error',
  );
  return calls.map((_, index) => lines.slice(index * 3, index * 3 + 3));
}

const isSame = (value, text) =>
  typeof value === 'bigint'
    ? `${value}` === text
    : Object.is(value, Number(text.replace('inf', 'Infinity'))) && text !== 'undefined';

test('random macros give what the compiler gives, and throw only where it has no one answer', () => {
  const calls = RANDOM.flatMap(({ body, calls }, index) =>
    calls.map((args) => ({ name: `RANDOM${index}`, body, args })),
  );
  const results = resultsInC(calls);
  let thrown = 0;
  const wrong = calls.flatMap((call, index) => {
    const [decimal, wide, hexadecimal] = results[index];
    const fn = lib[call.name];
    try {
      const value = fn(...call.args);
      return isSame(value, decimal === 'undefined' ? wide : decimal) ? [] : { ...call, value, decimal, wide };
    } catch (error) {
      thrown++;
      const isOpen = decimal === 'undefined' || decimal !== wide || decimal !== hexadecimal;
      return error instanceof RangeError && isOpen ? [] : { ...call, error: error.message, decimal };
    }
  });
  expect(wrong).toEqual([]);
  expect(thrown).toBeLessThan(calls.length / 4);
});

describe('an argument has the type of its literal', () => {
  test.each([
    ['FAILURE', [11], -11],
    ['FAILURE', [0], 0],
    ['FAILURE', [0.5], -0.5],
    ['FAILURE', [3e9], -3e9],
    ['FAILURE', [2n ** 60n], -(2n ** 60n)],
    ['LARGER', [0.5, 0.25], 0.5],
    ['LARGER', [2 ** 40, -1], 2 ** 40],
    ['LARGER', [2n ** 53n + 1n, 2], 2n ** 53n + 1n],
    ['BIGGER', [2, 3], 3],
    ['LEAST', [2, 1.5], 1.5],
    ['TAG', [1, 2, 3, 200], 0xc8030201],
    ['GIGA', [2], -(2 ** 31)],
    ['GIGA', [4n], 2 ** 32],
    ['BIT', [63], 2n ** 63n],
    ['WITH_TOP', [-1], 0xffffffff],
    ['WITH_TOP', [-1n], -1],
    ['REST', [-7, 2], -1],
    ['MASK', [3], 7],
    ['IS_SET', [5], true],
    ['CEIL_SHIFT', [5, 1], 3],
    ['REAL_HALF', [3], 1.5],
    ['WORD', [130], 2],
    ['BELOW', [0.5, 0.5000000001], 1],
    ['NAMES', [5, 3], 2],
  ])('%s(%s)', (name, args, result) => expect(lib[name](...args)).toBe(result));

  test('or 64 bits, where an int would overflow', () => {
    expect([lib.KILO(2 ** 30), lib.HIGH(1), lib.FAILURE(-(2 ** 31))]).toEqual([2 ** 40, 2 ** 32, 2 ** 31]);
  });
});

test.each([
  ['GIGA', [4], RangeError, /32 bits or 64; pass bigints/],
  ['ROTATE', [0x12345678, 8], RangeError, /32 bits or 64/],
  ['ROTATE', [0x80000001, 1], RangeError, /32 bits or 64/],
  ['KILO', [2n ** 60n], RangeError, /overflows/],
  ['BIT', [64], RangeError, /shifts a 64-bit integer by 64/],
  ['REST', [1, 0], RangeError, /^REST\(\): it divides by zero/],
  ['MASK', [8], RangeError, /assertion fails/],
  ['FAILURE', [2n ** 64n], RangeError, /does not fit in 64 bits/],
  ['REST', [1.5, 2], TypeError, /% takes integers/],
  ['FAILURE', ['1'], TypeError, /a number or a bigint for 'e', but got a string/],
  ['LARGER', [1], TypeError, /'b', but got undefined/],
])('%s(%s) throws', (name, args, kind, message) => {
  expect(() => lib[name](...args)).toThrow(kind);
  expect(() => lib[name](...args)).toThrow(message);
});

test('a division in which 1 and 1.0 differ asks for the recipe', () => {
  expect([reasons(report), report.unconfirmed]).toEqual([{ HALF: 'needs-types' }, undefined]);
  expect(report.skipped[0].message).toMatch(/it divides, so it matters whether x is an integer/);
});

test('they are functions like the others, and need no compiler', async () => {
  expect([lib.LARGER.name, core.raw(lib.LARGER)(1, 2)]).toEqual(['LARGER', 2]);
  await expect(async.LARGER(1, 2)).resolves.toBe(2);
  await expect(async.REST(1, 0)).rejects.toThrow(RangeError);
  const plain = await generate('plain', ['numbers.h', '--no-gateway', '--only', 'TAG']);
  expect(plain.lib.TAG(1, 0, 0, 1)).toBe(0x1000001);
});

test('numbers give a number to TypeScript', () => {
  const source = `import * as m from 'numbers'; import * as later from 'numbers/async';
    const numbers: number[] = [m.LARGER(1, 2), m.TAG(1, 2, 3, 4), m.NAMES(1, 2), await later.FAILURE(1)];
    const flag: boolean = m.IS_SET(1n);
    // @ts-expect-error
    const wide: number = m.LARGER(1n, 2);
    // @ts-expect-error
    const bit: number = m.BIT(1);
    // @ts-expect-error
    m.FAILURE('1');`;
  expect(typeErrors(source)).toBe('');
});

test('in C++ a comparison gives a boolean', async () => {
  const made = project({ 'tests.hpp': '#define IS_EVEN(n) (((n) & 1) == 0)\n#define NEXT(n) ((n) + true)' });
  const { lib: cpp } = await made.generate('tests', ['tests.hpp', '--no-gateway']);
  expect([cpp.IS_EVEN(2), cpp.IS_EVEN(3), cpp.NEXT(1)]).toEqual([true, false, 2]);
});

test('where the headers tell compilers apart, the answer is that of the C compiler', async () => {
  const header = `#define GNU_MAJOR(n) (__GNUC__ + (n))
    #ifdef __clang__
    #define STEP(n) ((n) + 1)
    #else
    #define STEP(n) ((n) + 2)
    #endif
  `;
  const { lib: told } = await project({ 'told.h': header }).generate('told', ['told.h']);
  const main = 'int main(void) { __builtin_printf("%d %d\\n", GNU_MAJOR(1), STEP(1)); }';
  expect([`${told.GNU_MAJOR(1)} ${told.STEP(1)}`]).toEqual(outputOfC(header + main));
});

test('a target with no compiler gets them, and does without the wrappers that are only implied', () => {
  const { attempt, folder: where } = project({
    'flags.h': `struct set { unsigned bits; };
      #define HAS(s, bit) (((s)->bits >> (bit)) & 1)
      #define NEXT(n) ((n) + 1)`,
  });
  const { status, stderr } = attempt('flags', ['flags.h', '--target', 'darwin-arm64']);
  expect(status, stderr).toBe(0);
  const made = readJson(where, 'flags/dist/report.json');
  expect([made.bound.functions, reasons(made)]).toEqual([1, { HAS: 'needs-gateway' }]);
});
