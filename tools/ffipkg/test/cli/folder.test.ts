import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  evaluate,
  FFIPKG,
  must,
  readJson,
  run,
  scratch,
  snapshot,
} from '../../../../test/support/harness.js';

const OWN = { 'lib/one.h': 'int one(void);', 'lib/src/one.c': 'int one(void) { return 1; }' };
const ARGS = ['lib/one.h', 'lib/src/one.c', '-o', 'lib'];

test('a package may join the headers and sources that it is made from', () => {
  const cwd = scratch(OWN);
  must(cwd, FFIPKG, ARGS);
  expect(snapshot(cwd)).toMatchObject(OWN);
  expect(evaluate(join(cwd, 'lib'), "import { one } from 'c-one'; console.log(one())")).toBe('1');
});

test.each([
  ['a file that is not named', { 'lib/src/notes.txt': '' }, []],
  ['a header where the output goes', { 'lib/dist/two.h': '' }, ['lib/dist/two.h']],
])('but not %s', (_, files, more) => {
  const cwd = scratch({ ...OWN, ...files });
  const before = snapshot(cwd);
  const { status, stderr } = run(cwd, FFIPKG, [...ARGS, ...more]);
  expect([status, stderr]).toEqual([1, expect.stringContaining('is not empty')]);
  expect(snapshot(cwd)).toEqual(before);
});

test('headers that are named inside a package update it, unless they are all new to it', () => {
  const cwd = scratch({ 'a.h': '#define A 1\n', 'b.h': '#define B 2\n' });
  must(cwd, FFIPKG, ['-p', 'mine', 'a.h']);
  const folder = join(cwd, 'mine');
  expect(run(folder, FFIPKG, ['../b.h'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('-o .'),
  });
  must(folder, FFIPKG, ['../a.h', '../b.h']);
  expect(readJson(folder, 'ffipkg.json')).toMatchObject({ name: 'mine', headers: ['../a.h', '../b.h'] });
});

test('a folder to search that does not exist is a warning', () => {
  const cwd = scratch({ 'a.h': '#define A 1\n' });
  const { warnings } = JSON.parse(must(cwd, FFIPKG, ['a.h', '-I.', '-Iinclde', '--json']));
  expect(warnings).toEqual([`The folder ${join(cwd, 'inclde')} (-I) does not exist.`]);
});

test.each([
  ['apps/*', true],
  ['packages/*', false],
])('in a workspace of %s, a package that pnpm will not see is a warning: %s', (members, warns) => {
  const cwd = scratch({ 'pnpm-workspace.yaml': `packages:\n  - ${members}\n`, 'a.h': '#define A 1\n' });
  const { warnings } = JSON.parse(must(cwd, FFIPKG, ['a.h', '--json']));
  expect(warnings).toEqual(warns ? [expect.stringContaining('pnpm-workspace.yaml')] : []);
});
