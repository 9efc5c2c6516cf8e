// format-2/ holds what a user of the second release has: recipes, a rule file, and packages with `/api`. It never changes.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readRecipe, resolveRecipe } from '../../tools/ffipkg/src/recipe/file.js';
import { evaluate, FFIPKG, must, read, readJson, scratch } from '../support/harness.js';
import { copyOfRelease, linkCore } from './release.js';

const inC = (folder) => `
  import { Frame, objectCount, Shop, Ticket } from './${folder}/api.js';
  import { dispose } from './${folder}/core.js';
  const [shop, seen] = [await Shop.async.open('corner'), []];
  shop.write('a\\0b');
  shop.each((_, item) => seen.push(item) && 0);
  const { letters, corner } = shop.measure();
  const failure = await (async () => Shop.open(''))().catch(String);
  const values = [shop.text(), shop.isEmpty(), seen.length, letters, corner.y, failure];
  [shop, Frame.alloc(2), Ticket.take(true)].forEach(dispose);
  console.log(JSON.stringify([...values, objectCount()]));`;

const inCpp = (folder) => `
  import { Heat, label, Pot, steps, which } from './${folder}/api.js';
  const pot = new Pot();
  pot.set(0, 4);
  const values = [which(pot.heat), pot.heat === Heat.High, steps().constructor.name, label(), pot.get(0)];
  console.log(JSON.stringify([...values, pot.self() === pot, Object.isFrozen(pot.glazes)]));`;

describe.each([
  [
    'C',
    '.',
    inC,
    ['cc', 'generated/gateway.c', 'shop.c'],
    ['a\0b', false, 2, 6, 4, 'Error: sh_shop_open() failed with -1: a shop needs a name', 0],
  ],
  [
    'C++',
    'cpp',
    inCpp,
    ['c++', '-std=c++17', 'generated/gateway.cpp'],
    ['heat', true, 'Int32Array', 'clay', 4, true, true],
  ],
])('in %s', (_, path, program, [compiler, ...sources], output) => {
  test("a package that the release generated runs on today's core", () => {
    const root = copyOfRelease('format-2');
    const folder = join(root, path);
    must(folder, compiler, ['-shared', '-fPIC', '-I.', ...sources, '-o', 'generated/gateway.so']);
    linkCore(root);
    // The helper is a binary, so the fixture lacks it.
    must(folder, FFIPKG, ['build']);
    must(folder, 'cp', ['dist/helper.node', 'generated']);
    expect(JSON.parse(evaluate(folder, program('generated')))).toEqual(output);
    expect(JSON.parse(evaluate(folder, program('dist'))), 'and so does its recipe').toEqual(output);
    if (path === '.')
      expect(readJson(folder, 'dist/api.json')).toMatchObject(readJson(folder, 'generated/api.json'));
  });
});

test('a recipe with every new key opens whole', () => {
  const text = read(import.meta.dirname, 'format-2/every-key.json');
  const folder = scratch({ 'ffipkg.json': text });
  expect(resolveRecipe(readRecipe(folder), folder)).toMatchObject(JSON.parse(text));
});
