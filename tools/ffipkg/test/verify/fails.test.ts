// Verify can fail: each change here is made after generation, and each is found in its own place.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FFIPKG, readJson, run, snapshot, write } from '../../../../test/support/harness.js';
import { verify } from '../../dist/index.js';
import { generated, places, verifyIn } from './fixture.js';

const HEADER = `
struct grown { int a; int b; };
struct padded { char a; int b; };
struct retyped { int to_float; int to_unsigned; long to_pointer; int *target; short cells[4]; void (*call)(int); };
struct flags { unsigned a : 3; unsigned b : 5; int c : 4; unsigned d : 4; };
struct holder { struct flags flags; struct grown *link; double ratio; _Bool on; };
struct shrunk { int kept; int lost; };
struct gone { int a; };
typedef unsigned short handle;
#ifdef __clang__
#define OLD __attribute__((deprecated))
#else
#define OLD
#endif
enum level { LOW OLD, HIGH };
#define LIMIT 100
#define ZERO 0.0
#define TURN 1.0i
#define NAME "name"
#define NOWHERE ((void *)8)
#define PAIR { 1, 2 }
#define DROPPED 1
int answer(int question);
int leaves(void);
extern int counter;
`;
const SOURCE = 'int answer(int q) { return q; } int leaves(void) { return 0; } int counter;';
const copy = generated({ 'lib.h': HEADER, 'lib.c': SOURCE }, ['lib.h', 'lib.c']);

test('it is the test script, passes as generated, and changes no file', async () => {
  const folder = copy();
  const before = snapshot(join(folder, 'pkg/dist'));
  expect(readJson(folder, 'pkg/package.json').scripts.test).toBe('ffipkg verify');
  expect(await verify('pkg', { cwd: folder, seed: 7 })).toMatchObject({
    ok: true,
    seed: 7,
    checked: { records: 7, fields: 21, types: 2, constants: 9, symbols: 3 },
    failures: [],
    absent: [],
    unchecked: [],
  });
  expect(snapshot(join(folder, 'pkg/dist'))).toEqual(before);
});

test('a header that has changed', () => {
  const folder = copy({
    'lib.h': [
      ['int a; int b;', 'int a; int inserted; int b;'],
      ['char a; int b;', 'char a; char inserted; int b;'],
      ['int to_float', 'float to_float'],
      ['int to_unsigned', 'unsigned to_unsigned'],
      ['long to_pointer', 'void *to_pointer'],
      ['int *target', 'float *target'],
      ['short cells[4]', 'int cells[2]'],
      ['(*call)(int)', '(*call)(double)'],
      ['unsigned d : 4', 'int d : 4'],
      ['struct grown *link', 'struct padded *link'],
      ['int lost;', 'int renamed;'],
      ['struct gone { int a; };', ''],
      ['unsigned short handle', 'short handle'],
      [', HIGH', ', MIDDLE, HIGH'],
      ['LIMIT 100', 'LIMIT 101'],
      ['ZERO 0.0', 'ZERO -0.0'],
      ['TURN 1.0i', 'TURN 2.0i'],
      ['"name"', '"other"'],
      ['(void *)8', '(void *)16'],
      ['{ 1, 2 }', '{ 1, 2, 3 }'],
      ['#define DROPPED 1', ''],
      ['int question', 'long question'],
      ['int leaves(void);', ''],
      ['extern int counter', 'extern float counter'],
    ],
  });
  const result = verifyIn(folder, ['--seed', '5']);
  expect(result).toMatchObject({ status: 1, ok: false, unchecked: [] });
  expect(places(result)).toEqual(
    [
      ...['grown size', 'grown.b offset', 'padded fields', 'holder.link type', 'flags.d write'],
      ...['to_float', 'to_unsigned', 'to_pointer', 'target', 'call'].map((name) => `retyped.${name} type`),
      ...['retyped.cells length', 'shrunk.lost declaration', 'gone declaration', 'handle type'],
      ...['HIGH', 'LIMIT', 'ZERO', 'TURN', 'NAME', 'NOWHERE', 'PAIR.[2]'].map((name) => `${name} value`),
      ...['DROPPED declaration', 'answer type', 'leaves declaration', 'counter type'],
    ].sort(),
  );
  expect(result.stderr).toContain('grown.b: offset: C has 8, and the package has 4 (seed 5)');
  expect(result.stderr).toContain(
    'retyped.target: type: C has a pointer to float, and the package has a pointer to int',
  );
  expect(result.stderr).toContain('ZERO: value: C has -0, and the package has 0');
});

test('a module that has been altered', () => {
  const folder = copy({
    'pkg/dist/index.js': [
      ['b: [4, $.int]', 'b: [0, $.int]'],
      ['{ size: 4, alignment: 4 }', '{ size: 4, alignment: 2 }'],
      ['{ bit: 3, width: 5 }', '{ bit: 2, width: 5 }'],
      ['a: [0, $.uint, { bit: 0, width: 3 }]', 'a: [0, $.uint, { bit: 0, width: 4 }]'],
      ['c: [1, $.int,', 'c: [1, $.uint,'],
      ['{ bit: 4, width: 4 }', '{ bit: 4, width: 3 }'],
      ['to_float: [0, $.int]', 'to_float: [0, $.float]'],
      ['$.double]', '$.longlong]'],
      ['$.bool]', '$.uchar]'],
      ['  lost: [4, $.int],\n', ''],
      ['LIMIT = 100', 'LIMIT = 99'],
      ['HIGH: 1', 'HIGH: 2'],
      ['export const NAME', 'const NAME'],
      [' answer(', ' no_such_symbol('],
    ],
  });
  const result = verifyIn(folder, ['--seed', '5']);
  expect(result.status).toBe(1);
  expect(places(result).map((place) => place.replace(/(bits|read|write)$/, 'values'))).toEqual(
    [
      ...[
        'grown.b offset',
        'flags alignment',
        'retyped.to_float type',
        'holder.ratio type',
        'holder.on type',
      ],
      ...['a', 'b', 'c', 'd'].map((name) => `flags.${name} values`),
      ...['shrunk.lost declaration', 'LIMIT value', 'HIGH value', 'NAME declaration', 'answer symbol'],
    ].sort(),
  );
  expect(verifyIn(folder, ['--seed', '5']).failures).toEqual(result.failures);
});

test('values alone find a runtime that loses the sign of zero', () => {
  const folder = copy({
    'pkg/dist/index.js': [
      [
        '// Enums',
        `holder.alloc();
        const ratio = Object.getOwnPropertyDescriptor(holder.prototype, 'ratio');
        Object.defineProperty(holder.prototype, 'ratio', { get() { return ratio.get.call(this) + 0; } });`,
      ],
    ],
  });
  const { failures, stderr, seed } = verifyIn(folder);
  expect(failures).toEqual([{ name: 'holder', field: 'ratio', check: 'read', c: '-0', package: '0' }]);
  expect(stderr).toContain(`holder.ratio: C wrote -0, and the package read 0 (seed ${seed})`);
});

test('a library that cannot be loaded fails once', () => {
  const folder = copy();
  for (const file of Object.keys(snapshot(join(folder, 'pkg/dist'))).filter((name) => name.endsWith('.so')))
    rmSync(join(folder, 'pkg/dist', file));
  expect(places(verifyIn(folder))).toEqual(['answer symbol']);
});

test('what cannot be verified at all is an error with a cure', () => {
  const folder = copy({ 'lib.h': [['struct gone {', 'struct gone { unknown_t x;']] });
  expect(verifyIn(folder)).toMatchObject({ status: 1, error: { code: 'headers-rejected' } });
  expect(verifyIn(folder, ['--seed', '1.5'])).toMatchObject({ status: 2, error: { code: 'usage' } });
  write(folder, { 'pkg/dist/index.js': 'not JavaScript' });
  expect(verifyIn(folder).error.code).toBe('package-unusable');
  rmSync(join(folder, 'pkg/dist'), { recursive: true });
  expect(verifyIn(folder).error.cure).toContain('ffipkg build');
  expect(run(folder, FFIPKG, ['verify']).stderr).toContain('There is no ffipkg.json');
});
