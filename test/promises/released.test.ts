// format-1/ holds what a user of the first release has: recipes, and a package that it generated.
// Those files never change. A new format gets a folder of its own beside them.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readRecipe, resolveRecipe } from '../../tools/ffipkg/src/recipe/file.js';
import { evaluate, FFIPKG, must, ROOT, read, scratch } from '../support/harness.js';
import { copyOfRelease, linkCore } from './release.js';

const RELEASED = join(ROOT, 'test/promises/format-1');

const program = (folder) => `
  import * as relic from './${folder}/index.js';
  import * as async from './${folder}/async.js';
  import { addressOf, arg, c, dispose, initialize } from './${folder}/core.js';
  initialize(relic);
  const urn = await async.relic_new('urn');
  Object.assign(urn, { age: 15, place: relic.RELIC_START });
  const values = [0, 0];
  relic.relic_fill(values, 2);
  const refused = [() => relic.relic_new(''), () => relic.relic_length(null), () => relic.relic_fill(values, 3)].map((call) => {
    try { call(); } catch (error) { return error.name; }
  });
  const seen = [relic.relic_name(urn), urn.age, urn.place.y, urn.read, relic.relic_count.value, values, refused];
  const [tail, wide] = [[null], relic.relic_wide()];
  const rarer = [
    [urn.corner_x, relic.RELIC_MARK[0], relic.pair.alloc(relic.RELIC_CORNER).y, relic.raised.alignment, relic.site.name],
    [relic.relic_ages.get(1), relic.relic_local.value, relic.relic_tail('ab', tail), String(tail[0]), relic.relic_title()],
    [relic.relic_first([arg(c.int, 8)]), relic.relic_either(4), relic.relic_renamed(4), relic.relic_three()],
    [wide.real, wide.whole, wide.root.re, wide.lanes.get(3)],
  ].join(' ');
  dispose(urn);
  console.log(JSON.stringify([...seen, relic.relic_count.value, relic.RELIC_TWICE(relic.era.ERA_OLD),
    relic.relic_sum(2, arg(c.int, 1), arg(c.short, 2)), addressOf(relic.RELIC_NONE).toString(16),
    relic.relic_map(({ x, y }) => ({ x: y, y: x }), { x: 5 }).y, rarer]));`;

const OUTPUT = [
  'urn',
  15,
  3,
  null,
  2,
  [0, 7],
  ['Error', 'TypeError', 'RangeError'],
  1,
  8,
  3,
  'ffffffffffffffff',
  5,
  '2,255,9,16,site 20,6,98,b,old 8,4,-4,3 1.5,2,3,7',
];

test("a package that the release generated runs on today's core", () => {
  const folder = copyOfRelease('format-1');
  must(folder, 'cc', [
    '-shared',
    '-fPIC',
    '-I.',
    'generated/gateway.c',
    'relic.c',
    '-o',
    'generated/gateway.so',
  ]);
  linkCore(folder);
  expect(JSON.parse(evaluate(folder, program('generated')))).toEqual(OUTPUT);
});

test('its recipe builds a package on which the same program runs', () => {
  const folder = copyOfRelease('format-1');
  must(folder, FFIPKG, ['build']);
  expect(JSON.parse(evaluate(folder, program('dist')))).toEqual(OUTPUT);
});

test('a recipe with every key opens whole', () => {
  const text = read(RELEASED, 'every-key.json');
  const folder = scratch({ 'ffipkg.json': text });
  const { $schema: _schema, formatVersion: _format, ...keys } = JSON.parse(text);
  expect(resolveRecipe(readRecipe(folder), folder)).toMatchObject(keys);
});
