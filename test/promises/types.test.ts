// Holds the declarations to what was released: members.json lists the members of each class as surface.json
// lists exports, and format-1/program.ts uses them all with their arguments and results.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { c } from '../../packages/runtime/dist/index.js';
import { ROOT, read, readJson } from '../support/harness.js';
import { project } from '../support/packages.js';

const { folder, typeErrors } = project();
mkdirSync(join(folder, 'node_modules/@ffipkg'));
symlinkSync(join(ROOT, 'tools/ffipkg'), join(folder, 'node_modules/ffipkg'));
for (const name of ['runtime', 'storable', 'static-array', 'rangemin']) {
  symlinkSync(join(ROOT, 'packages', name), join(folder, 'node_modules/@ffipkg', name));
}
const members = readJson(ROOT, 'test/promises/members.json');

test('a program written for the release still compiles', () => {
  expect(typeErrors(read(ROOT, 'test/promises/format-1/program.ts'), { declaration: true })).toBe('');
});

test('each class has the members that were promised, and no others', () => {
  // tsc calls a removed member unknown, and a new one missing.
  const lists = Object.entries(members).map(([type, names]) => {
    const listed = Object.fromEntries(names.split(' ').map((name) => [name, 0]));
    return `(${JSON.stringify(listed)}) satisfies Record<Exclude<keyof ${type}, symbol | 'prototype'>, 0>;`;
  });
  const source = `
    import * as ffipkg from 'ffipkg';
    import * as rangemin from '@ffipkg/rangemin';
    import * as runtime from '@ffipkg/runtime';
    import * as staticArray from '@ffipkg/static-array';
    import * as storable from '@ffipkg/storable';
    ${lists.join('\n')}`;
  expect(typeErrors(source)).toBe('');
});

test('`c` has at run time what its type declares', () => {
  expect(Object.keys(c).sort()).toEqual(members['typeof runtime.c'].split(' '));
});
