// A package of the fixture, and of functions with random signatures, with the program that tries them out.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { project } from '../support/packages.js';

const here = (name) => readFileSync(new URL(name, import.meta.url));

/** Each type, with values as C and JavaScript both write them. */
const TYPES = {
  _Bool: ['1'],
  int8_t: ['-128', '5'],
  uint8_t: ['255'],
  int16_t: ['-32768'],
  uint16_t: ['65535'],
  int32_t: ['-2147483647', '77'],
  uint32_t: ['4294967295'],
  int64_t: ['-9007199254740991', '-9223372036854775807', '4294967296', '-1'],
  uint64_t: ['18446744073709551615', '9007199254740991'],
  float: ['-0.375'],
  double: ['1e300', '-2.5'],
};

const typed = (names) =>
  fc
    .constantFrom(...names)
    .chain((type) => fc.constantFrom(...TYPES[type]).map((value) => ({ type, value })));
const anyType = fc.oneof(typed(Object.keys(TYPES)), typed(['float', 'double']));
/** The first of each is the result. Most have more arguments than there are registers. */
const SIGNATURES = fc.sample(fc.array(anyType, { minLength: 1, maxLength: 41, size: 'max' }), {
  seed: 13,
  numRuns: 30,
});

const literal = ({ type, value }) => value + ({ int64_t: 'LL', uint64_t: 'ULL' }[type] ?? '');

/** `take<n>` checks its arguments against what the compiler makes of them, and `give<n>` passes those to a callback. */
function sources() {
  const parts = SIGNATURES.map(([result, ...args], n) => {
    const list = args.map(({ type }, i) => `${type} a${i}`).join(', ') || 'void';
    const heads = [`${result.type} take${n}(${list})`, `int give${n}(${result.type} (*callback)(${list}))`];
    const checks = args.map((arg, i) => `wrong += a${i} != ${literal(arg)};`).join(' ');
    return {
      header: heads.map((head) => `${head};\n`).join(''),
      code: `${heads[0]} { ${checks} return ${literal(result)}; }
        ${heads[1]} { return callback(${args.map(literal)}) == ${literal(result)}; }\n`,
    };
  });
  return {
    'signatures.h': `#include <stdint.h>\nint wrong_arguments(void);\n${parts.map(({ header }) => header).join('')}`,
    'signatures.c': `#include "signatures.h"\nstatic int wrong;\nint wrong_arguments(void) { return wrong; }\n${parts.map(({ code }) => code).join('')}`,
    'signatures.json': SIGNATURES,
  };
}

const RECIPE = {
  formatVersion: 2,
  callbacks: {
    stopping: { onThrow: -1 },
    'each_by_parameter.visit': { onThrow: 'unwind' },
    'visitor.vis*': { onThrow: 9 },
  },
  functions: {
    subscribe: { parameters: { callback: { releasedBy: 'done' }, data: { releasedBy: 'done' } } },
  },
};

const ARGUMENTS = ['./control.h', './signatures.h', 'control.c', 'signatures.c'];

/** `cases.mjs` in its folder prints a line for each case that fails, and then how many passed. */
export async function helperProject(...more) {
  const made = project({
    'control.h': here('fixture/control.h'),
    'control.c': here('fixture/control.c'),
    'cases.mjs': here('cases.mjs'),
    ...sources(),
  });
  await made.generate('control', [...ARGUMENTS, ...more], RECIPE);
  return made;
}
