import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FFIPKG, read, readJson, run } from '../support/harness.js';
import { project } from '../support/packages.js';

const HEADER = read(import.meta.dirname, 'depot.h');
const RULES = 'depot/ffipkg.api.json';

function generated() {
  const app = project({ 'depot.h': HEADER });
  const { status, stderr } = app.attempt('depot', ['depot.h', '--no-library', '--api']);
  if (status !== 0) throw new Error(stderr);
  return { ...app, stderr, ffipkg: (...args) => run(app.folder, FFIPKG, args) };
}

describe('the first suggestion', () => {
  const { folder, stderr } = generated();
  const entries = new Map(readJson(folder, 'depot/dist/api.json').map((entry) => [entry.name, entry]));
  const { types, functions, undecided } = readJson(folder, RULES);
  const typings = read(folder, 'depot/dist/api.d.ts');
  const having = (key) => [...entries.values()].flatMap((entry) => (entry[key] ? entry.name : [])).sort();
  const code = (name) =>
    new RegExp(`^  (?:static )?${name}\\((.*)\\) \\{\\n([^]*?)\\n  \\}`, 'm').exec(
      read(folder, 'depot/dist/api.js'),
    );

  test('a destructor neither deletes data nor gives up a lock', () => {
    expect(Object.fromEntries(Object.entries(types).map(([name, { free }]) => [name, free]))).toEqual({
      dp_attribute: 'dp_attribute_free',
      dp_device: 'dp_device_destroy',
      dp_entry: 'dp_entry_free',
      dp_node: 'dp_node_free',
      dp_store: 'dp_store_free',
      dp_table: 'dp_table_free',
      dp_widget: 'dp_widget_unref',
    });
  });

  test('what is made is owned, and what is in doubt is listed', () => {
    expect(having('owns')).toEqual([
      'dp_device_create',
      'dp_device_reference',
      'dp_entry_new',
      'dp_node_new',
      'dp_store_describe',
      'dp_store_open',
      'dp_table_create',
      'dp_widget_ref',
    ]);
    expect(undecided).toEqual(['dp_attribute_new', 'dp_store_read_next']);
  });

  test('only a function that stores an object takes it over', () => {
    const taking = Object.entries(functions).flatMap(([key, { parameters = {} }]) =>
      Object.values(parameters).some(({ owned, out }) => owned && !out) ? key : [],
    );
    expect(taking).toEqual(['dp_store_append']);
  });

  test('a comparison, a sum and "try again" are no failures', () => {
    expect(having('throws')).toEqual(
      expect.arrayContaining(['dp_store_open', 'dp_store_put', 'dp_entry_new']),
    );
    for (const name of ['dp_store_cmp', 'dp_add', 'dp_store_receive', 'dp_store_find'])
      expect(having('throws')).not.toContain(name);
  });

  test.each([
    ['put', 'data'],
    ['parse', 'text'],
    ['truncate', 'path, length'],
    ['fill', 's, size, n'],
    ['openParts', 'mode, parts'],
    ['getSize', ''],
    ['getBounds', 'corner'],
    ['each', 'visit'],
  ])('%s takes (%s)', (name, parameters) => {
    expect(code(name)[1]).toBe(parameters);
  });

  test('a callback is kept only by a function that stores it', () => {
    expect(['each', 'setHandler'].map((name) => code(name)[2].includes('lasting'))).toEqual([false, true]);
  });

  test.each([
    ['isEmpty', 'boolean'],
    ['exists', 'number'],
    ['squeeze', 'number'],
    ['getSize', '{ width: number; height: number }'],
    ['readNext', '{ status: number; entry: Entry | null }'],
    ['dump', 'string | null'],
  ])('%s gives %s', (name, type) => {
    expect(new RegExp(`^  ${name}\\(.*\\): (.*);`, 'm').exec(typings)[1]).toBe(type);
  });

  test('the last lines say how much was guessed, and what to review', () => {
    expect(stderr.trimEnd().split('\n').slice(-3)).toEqual([
      expect.stringMatching(
        /guessed {2}rules for 7 types and \d+ of 44 functions, for depot.ffipkg\.api\.json$/,
      ),
      expect.stringContaining('first the 8 functions with "owned" or "free"'),
      expect.stringContaining('then the 2 under "undecided"'),
    ]);
  });
});

test("from then on the file is the user's, and suggest adds only what is new", () => {
  const { folder, ffipkg, write } = generated();
  const ownersOf = (...names) =>
    readJson(folder, 'depot/dist/api.json').flatMap(({ name, owns }) =>
      owns && names.includes(name) ? name : [],
    );
  expect(ffipkg('suggest', 'depot').stderr).toBe('The headers suggest nothing new.\n');

  const first = readJson(folder, RULES);
  const functions = { ...first.functions, dp_node_new: { result: { owned: false } } };
  const edited = `${JSON.stringify({ ...first, functions }, null, '\t')}\n`.replaceAll('\n', '\r\n');
  write({ [RULES]: edited, 'depot.h': `${HEADER}dp_entry *dp_entry_copy(const dp_entry *entry);\n` });
  expect(ffipkg('-p', 'depot', '--api').stderr).not.toContain('guessed');
  expect(ownersOf('dp_node_new', 'dp_entry_copy')).toEqual([]);

  const { stdout, stderr } = ffipkg('suggest', 'depot');
  expect(Object.keys(JSON.parse(stdout).functions).filter((key) => !key.includes('dp_node_new'))).toEqual([
    'dp_entry_copy',
  ]);
  expect([stderr.includes('--write'), read(folder, RULES)]).toEqual([true, edited]);

  expect(JSON.parse(ffipkg('suggest', 'depot', '--write', '--json').stdout)).toMatchObject({
    ok: true,
    written: true,
  });
  expect(readJson(folder, RULES)).toMatchObject(JSON.parse(edited));
  expect(read(folder, RULES)).toMatch(/^\{\r\n\t"\$schema"/);
  expect(ffipkg('build', 'depot').status).toBe(0);
  expect(ownersOf('dp_node_new', 'dp_entry_copy')).toEqual(['dp_entry_copy']);
  expect(ffipkg('suggest', 'depot').stderr).toBe('The headers suggest nothing new.\n');

  rmSync(join(folder, RULES));
  expect(ffipkg('build', 'depot').stderr).toMatch(/there is no such file.*--api/s);
});

test('a package without /api can be asked, and is not written to', () => {
  const app = project({ 'depot.h': HEADER });
  app.attempt('depot', ['depot.h', '--no-library']);
  expect(JSON.parse(run(app.folder, FFIPKG, ['suggest', 'depot']).stdout).types.dp_store.free).toBe(
    'dp_store_free',
  );
  const { status, stderr } = run(app.folder, FFIPKG, ['suggest', 'depot', '--write']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('Run ffipkg --api')]);
});
