// surface.json lists all that users may rely on. Nothing leaves it, and whatever is added is kept for good.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FFIPKG, must, ROOT, read, readJson } from '../support/harness.js';

const ENTRIES = {
  ffipkg: 'tools/ffipkg/dist/entries/index',
  '@ffipkg/runtime': 'packages/runtime/dist/index',
  '@ffipkg/runtime/api': 'packages/runtime/dist/api',
  '@ffipkg/runtime/bindings': 'packages/runtime/dist/bindings',
  '@ffipkg/runtime/cpp': 'packages/runtime/dist/cpp',
  '@ffipkg/runtime/cpp-api': 'packages/runtime/dist/cpp-api',
  '@ffipkg/storable': 'packages/storable/dist/index',
  '@ffipkg/static-array': 'packages/static-array/dist/index',
  '@ffipkg/rangemin': 'packages/rangemin/dist/index',
};

/** The names that a declaration file exports, values and types alike. */
function exportsOf(path) {
  const text = read(`${path}.d.ts`).replace(/\/\*.*?\*\//gs, '');
  const all = (pattern) => [...text.matchAll(pattern)].map(([, match]) => match);
  return [
    ...all(/^export (?:declare )?(?:abstract )?(?:const|function|class|interface|type|namespace) (\w+)/gm),
    ...all(/^export (?:type )?\{(.*?)\}/gms).flatMap((list) =>
      list.split(',').flatMap((item) => /(\w+)\s*$/.exec(item)?.[1] ?? []),
    ),
    ...all(/^export (?:type )?\* from ['"](\..*)\.js['"]/gm).flatMap((other) =>
      exportsOf(join(path, '..', other)),
    ),
  ];
}

function flagsOf(...command) {
  const help = must(ROOT, FFIPKG, [...command, '--help']);
  const terms = [...help.matchAll(/^ {2}(-[\w-]+(?:, -[\w-]+)?|(?!ffipkg)[a-z]+)/gm)].map(([, term]) => term);
  return terms.flatMap((term) => term.split(', '));
}

const typesOf = ({ type, anyOf = [] }) => (type ? [type] : [...new Set(['any', ...anyOf.flatMap(typesOf)])]);

/** Each key as a path, `!` if it is required, and each value of an enum. */
function keysOf(
  { properties = {}, required = [], additionalProperties, anyOf = [], oneOf = [], enum: values = [] },
  path,
) {
  return [
    ...Object.entries(properties).flatMap(([key, schema]) => [
      ...typesOf(schema).map((type) => `${path}.${key}${required.includes(key) ? '!' : ''}:${type}`),
      // That one repeats the others.
      ...(key === 'platforms' ? [] : keysOf(schema, `${path}.${key}`)),
    ]),
    ...(typeof additionalProperties === 'object' ? keysOf(additionalProperties, `${path}.*`) : []),
    ...[...anyOf, ...oneOf].flatMap((schema) => keysOf(schema, path)),
    ...values.map((value) => `${path}=${value}`),
  ];
}

/** Each key of the library's options and results, which are also those of `--json`. */
function membersOf(path) {
  return [...read(path).matchAll(/^export interface (\w+)(.*?)^\}/gms)].flatMap(([, name, body]) =>
    [...body.matchAll(/readonly (\w+\??):/g)].map(([, key]) => `${name}.${key}`),
  );
}

const today = {
  ...Object.fromEntries(Object.entries(ENTRIES).map(([name, path]) => [name, exportsOf(join(ROOT, path))])),
  'ffipkg keys': membersOf(join(ROOT, 'tools/ffipkg/src/support/api.ts')),
  'error codes': read(ROOT, 'tools/ffipkg/src/support/error.ts').match(/(?<=\| ')[\w-]+/g),
  command: flagsOf(),
  'command verify': flagsOf('verify'),
  'command suggest': flagsOf('suggest'),
  'command pack': flagsOf('pack'),
  'command merge': flagsOf('merge'),
  'command licenses': flagsOf('licenses'),
  recipe: keysOf(readJson(ROOT, 'tools/ffipkg/ffipkg.schema.json'), ''),
  'rule file': keysOf(readJson(ROOT, 'tools/ffipkg/ffipkg.api.schema.json'), ''),
};
const promised = readJson(ROOT, 'test/promises/surface.json');

test.each(Object.keys({ ...promised, ...today }))('%s is what was promised', (part) => {
  const [before, now] = [promised[part] ?? [], today[part] ?? []];
  expect(
    before.filter((name) => !now.includes(name)),
    'removing these breaks programs',
  ).toEqual([]);
  expect(
    now.filter((name) => !before.includes(name)),
    'list these, if they are to stay for good',
  ).toEqual([]);
});

test.each(Object.entries(ENTRIES))('the types of %s declare each value that it has', async (name, path) => {
  const values = Object.keys(await import(join(ROOT, `${path.replace('/entries', '')}.js`)));
  expect(today[name]).toEqual(expect.arrayContaining(values));
});
