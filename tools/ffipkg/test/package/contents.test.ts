import { existsSync, mkdirSync, renameSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  evaluate,
  must,
  ROOT,
  read,
  readJson,
  scratch,
  snapshot,
  write,
} from '../../../../test/support/harness.js';
import { build, generate } from './runner.js';

const WORKSPACE = { 'pnpm-workspace.yaml': 'packages:\n  - "packages/*"\n  - "!packages/apart"\n' };

test('a package imports at once: moved, through a link, and by require', async () => {
  const cwd = scratch();
  const { directory } = await generate(cwd, { defines: ['X'] });
  const app = scratch();
  renameSync(directory, join(app, 'moved'));
  mkdirSync(join(app, 'node_modules'));
  symlinkSync('../moved', join(app, 'node_modules/a'));
  expect(evaluate(app, "console.log((await import('a')).defines)")).toBe('X');
  expect(must(app, process.execPath, ['-p', "require('a').defines"])).toBe('X\n');
});

test('the same input gives the same bytes, with no path of this machine in any file', async () => {
  const [one, two] = [scratch({ 'a.h': '' }), scratch({ 'a.h': '' })];
  await generate(one);
  await generate(two);
  await generate(two);
  expect(snapshot(two)).toEqual(snapshot(one));
  const leaks = Object.entries(snapshot(one)).filter(([, text]) => text.includes(one) || text.includes(ROOT));
  expect(leaks.map(([path]) => path)).toEqual(['a/.ffipkg/launcher']);
});

test('the recipe points at a schema that is there', async () => {
  const { directory } = await generate(scratch());
  expect(readJson(directory, readJson(directory, 'ffipkg.json').$schema).properties).toHaveProperty(
    'headers',
  );
});

test("a re-run keeps the user's files, fields and formatting", async () => {
  const cwd = scratch();
  const { directory } = await generate(cwd, { packageVersion: '5.3' });
  const manifest = readJson(directory, 'package.json');
  const edited = {
    ...manifest,
    version: '5.4.1',
    description: 'Mine',
    keywords: ['c'],
    files: [...manifest.files, 'extra.js'],
    exports: { ...manifest.exports, './extra': './extra.js' },
    scripts: { build: 'ffipkg build && true', test: 'true', lint: 'true' },
    dependencies: { ...manifest.dependencies, other: '1' },
    devDependencies: { ffipkg: '^7.0.0' },
  };
  const own = {
    'extra.js': 'mine',
    'README.md': `Mine\n${read(directory, 'README.md')}`,
    '.gitignore': 'mine',
  };
  write(directory, { ...own, 'package.json': JSON.stringify(edited, null, '\t'), 'dist/stale.js': '' });

  expect((await generate(cwd, { defines: ['X'] })).version).toBe('5.4.1');
  expect((await build(directory)).version).toBe('5.4.1');
  expect(snapshot(directory)).toMatchObject({ ...own, 'package.json': JSON.stringify(edited, null, '\t') });
  expect(existsSync(join(directory, 'dist/stale.js'))).toBe(false);

  await generate(cwd, { packageVersion: '6' });
  expect(read(directory, 'package.json')).toBe(
    `${JSON.stringify({ ...edited, version: '6.0.0' }, null, '\t')}\n`,
  );
});

test("the version is pkg-config's, else 0.0.0", async () => {
  expect((await generate(scratch(), {}, { bindings: { version: '1.1.1w' } })).version).toBe('1.1.1');
  expect((await generate(scratch())).version).toBe('0.0.0');
});

test('a README that nobody edited follows the package', async () => {
  const cwd = scratch();
  await generate(cwd);
  await generate(cwd, {}, { bindings: { systemLibraries: ['lib`b.so'] } });
  expect(read(cwd, 'a/README.md')).toContain('`` lib`b.so ``');
});

test('build touches nothing outside dist/', async () => {
  const { directory } = await generate(scratch());
  const inodes = () =>
    ['package.json', 'ffipkg.json', 'README.md', '.ffipkg/ffipkg.js'].map(
      (name) => statSync(join(directory, name)).ino,
    );
  const [before, bytes] = [inodes(), snapshot(directory)];
  rmSync(join(directory, 'dist'), { recursive: true });
  await build(directory);
  expect([inodes(), snapshot(directory)]).toEqual([before, bytes]);
});

test('build makes a whole package from a recipe alone', async () => {
  const folder = scratch({
    'ffipkg.json': { formatVersion: 1, name: 'a', headers: ['a.h'], defines: ['X'] },
  });
  await build(folder);
  expect(evaluate(folder, "console.log((await import('a')).defines)")).toBe('X');
});

test('an existing package is found by its folder, by its name, or from inside', async () => {
  const cwd = scratch();
  const { directory } = await generate(cwd);
  const bare = { name: undefined, headers: undefined };
  await generate(cwd, { ...bare, out: 'a', defines: ['X'] });
  await generate(cwd, { ...bare, name: 'a', only: ['f'] });
  await generate(directory, { ...bare, all: true });
  expect(readJson(directory, 'ffipkg.json')).toMatchObject({
    name: 'a',
    headers: ['a.h'],
    defines: ['X'],
    only: ['f'],
    all: true,
  });
});

test('a source named alone brings the header beside it', async () => {
  const cwd = scratch({ 'b.c': '', 'b.h': '' });
  await generate(cwd, { name: undefined, headers: undefined, sources: ['b.c'] });
  expect(readJson(cwd, 'c-b/ffipkg.json')).toMatchObject({ headers: ['../b.h'], sources: ['../b.c'] });
});

test.each([
  ['folder-occupied', { 'a/notes.txt': 'mine' }, {}],
  ['folder-occupied', { a: 'a file' }, {}],
  ['folder-occupied', { 'a/ffipkg.json': { formatVersion: 1, name: '@other/a', headers: ['b.h'] } }, {}],
  [
    'manifest-invalid',
    { 'a/ffipkg.json': { formatVersion: 1, name: 'a', headers: ['a.h'] }, 'a/package.json': '{' },
    {},
  ],
  ['workspace-invalid', { 'pnpm-workspace.yaml': 'packages: [' }, {}],
  ['file-system', { file: '' }, { out: 'file/below/a' }],
  ['usage', {}, { headers: undefined }],
])('%s leaves the disk as it was: %j', async (code, files, options) => {
  const cwd = scratch(files);
  const before = snapshot(cwd);
  await expect(generate(cwd, options)).rejects.toMatchObject({ code });
  expect(snapshot(cwd)).toEqual(before);
});

test('in a workspace the package lands in packages/, and tells turbo its inputs', async () => {
  const root = scratch({ ...WORKSPACE, 'vendor/a.h': '', 'apps/b/file': '' });
  const { directory } = await generate(join(root, 'apps/b'), {
    name: '@me/a',
    headers: ['../../vendor/a.h'],
  });
  expect(directory).toBe(join(root, 'packages/a'));
  expect(readJson(directory, 'turbo.json').tasks.build).toMatchObject({
    inputs: ['$TURBO_DEFAULT$', '../../vendor/a.h', expect.stringContaining('../../vendor/**/')],
    outputs: ['dist/**'],
  });
});

test.each([
  ['^3.3.6', '~3.3.6'],
  ['3.3.7', '3.3.7'],
  ['file:../koffi', 'file:../koffi'],
])('a rebuild turns the range %s of koffi into %s', async (before, after) => {
  const { directory } = await generate(scratch());
  write(directory, {
    'package.json': { ...readJson(directory, 'package.json'), dependencies: { koffi: before } },
  });
  await build(directory);
  expect(readJson(directory, 'package.json').dependencies.koffi).toBe(after);
});

test('the core comes by workspace: only to a member of a workspace that has it', async () => {
  const root = scratch(WORKSPACE);
  for (const name of ['rangemin', 'runtime', 'static-array', 'storable']) {
    write(root, { [`packages/${name}/package.json`]: { name: `@ffipkg/${name}` } });
  }
  const { directory } = await generate(root);
  expect(Object.values(readJson(directory, 'package.json').dependencies)).toEqual(
    Array(4).fill('workspace:^'),
  );
  expect(snapshot(directory)['node_modules/@ffipkg/runtime']).toBe('../../../runtime');
  expect(existsSync(join(directory, 'dist/@ffipkg'))).toBe(false);

  const apart = join(root, 'packages/apart');
  renameSync(directory, apart);
  await build(apart);
  expect(Object.keys(readJson(apart, 'package.json').dependencies)).toEqual(['koffi']);
  expect(existsSync(join(apart, 'dist/@ffipkg/runtime/dist/index.js'))).toBe(true);
});
