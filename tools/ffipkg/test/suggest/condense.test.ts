import fc from 'fast-check';
import { expect, test } from 'vitest';
import { condense } from '../../src/suggest/condense.js';
import { nameMatcher } from '../../src/support/glob.js';

const NAMES = ['tree', 'blob', 'tag'].flatMap((noun) =>
  ['new', 'get', 'is_empty', 'is_full', 'get_size', 'copy'].flatMap((verb) => [
    `a_${noun}_${verb}`,
    `a_old_${noun}_${verb}`,
  ]),
);
const POINTER = { pointee: { kind: 'void' }, kind: {}, isInteger: true };
const routines = NAMES.map((name) => ({
  name,
  item: {},
  result: POINTER,
  inputs: [{ key: 'p', ...POINTER }],
}));

/** Where a fact stands, the values that it may have, and how to read it from an entry. */
const SLOTS = [
  [
    'throws',
    '',
    [{ when: 'nonzero' }, { when: 'negative' }],
    ({ throws }) => throws && { when: throws.when },
  ],
  ['result', 'owned', [true], ({ result }) => result?.owned],
  ['result', 'free', ['one', 'other'], ({ result }) => result?.free],
  [{ parameter: 'p' }, 'value', [null, 0], ({ parameters }) => parameters?.p?.value],
  [{ parameter: 'p' }, 'nonnull', [false], ({ parameters }) => parameters?.p?.nonnull],
  [{ parameter: 'p' }, 'out', [true], ({ parameters }) => parameters?.p?.out],
];

/** Most functions have a slot's first value, so that globs pay. */
const valuesOf = ([, , [usual, other = usual]]) =>
  fc.array(fc.constantFrom(usual, usual, usual, usual, other, undefined), {
    minLength: NAMES.length,
    maxLength: NAMES.length,
  });

test('the rules give each function the facts that were guessed for it, and no others', () => {
  let globs = 0;
  const property = fc.property(fc.tuple(...SLOTS.map(valuesOf)), (table) => {
    const factsOf = (index) =>
      SLOTS.flatMap(([part, key], slot) =>
        table[slot][index] === undefined ? [] : { part, key, value: table[slot][index], because: 'so' },
      );
    const facts = new Map(routines.map((routine, index) => [routine, factsOf(index)]));
    const entries = Object.entries(condense(routines, { facts, inherited: new Map() }, true));
    globs += entries.filter(([key]) => key.includes('*')).length;
    const lastWord = (name, usual, readFrom) => {
      const said = entries.filter(([key]) => nameMatcher(key)(name)).map(([, entry]) => readFrom(entry));
      const last = said.findLast((value) => value !== undefined);
      return last === false && usual !== false ? undefined : last;
    };
    expect(
      SLOTS.map(([, , [usual], readFrom]) => NAMES.map((name) => lastWord(name, usual, readFrom))),
    ).toEqual(table);
  });
  fc.assert(property, { seed: 17, numRuns: 40 });
  expect(globs).toBeGreaterThan(40);
});
