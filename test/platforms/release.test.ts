// The whole release, from a fresh clone to a query. Each test builds on what those before it have published.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commit, freshCheckout, QUERY } from '../../tools/ffipkg/test/install/support.js';
import { BUNDLINGS, blocksOf, bundle, commandsOf, MANAGERS } from '../shipping/support.js';
import { evaluate, must, read, readJson, scratch, write } from '../support/harness.js';
import { project } from '../support/packages.js';
import { startRegistry } from './registry.js';

const OURS = ['@ffipkg/rangemin', '@ffipkg/runtime', '@ffipkg/static-array', '@ffipkg/storable', 'ffipkg'];
const SLOW = { timeout: 900_000 };

const { folder: home } = project();
const clone = freshCheckout(join(home, 'clone'));
commit(clone);
must(clone, MANAGERS.pnpm, ['install', '--prefer-offline', '--frozen-lockfile']);

const registry = await startRegistry(join(home, 'registry'));
const PATH = `${join(MANAGERS.pnpm, '..')}:${process.env.PATH}`;
const command = (cwd, program, ...args) => must(cwd, program, args, { ...registry.env, PATH });

const listed = command(clone, 'pnpm', 'list', '--filter=ffipkg', '--prod', '--depth=Infinity', '--parseable');
const others = [];
for (const folder of new Set(listed.split('\n').filter((line) => line.includes('/node_modules/')))) {
  // Other platforms' binaries are listed, but not installed.
  if (existsSync(folder)) others.push(await registry.mirror(folder));
}

const versionIn = (folder) => readJson(folder, 'package.json').version;

/** Does what the release workflow does, and gives the version. */
function release() {
  write(clone, { '.changeset/rehearsal.md': '---\n"@ffipkg/storable": patch\n---\n\nA change.\n' });
  command(clone, 'npm', 'run', 'changeset', 'version');
  commit(clone);
  command(clone, 'npm', 'run', 'release');
  return versionIn(join(clone, 'tools/ffipkg'));
}

function install(manager, ...names) {
  const app = scratch({ 'package.json': { private: true } });
  const isolated = manager === 'pnpm' ? [`--store-dir=${join(home, 'store')}`] : [];
  command(app, manager, 'add', '--ignore-scripts', ...isolated, ...names);
  return app;
}

/** The version of each copy of a core package in an app that pnpm installed. */
const coreVersions = (app) =>
  readdirSync(join(app, 'node_modules/.pnpm')).flatMap((name) => /^@ffipkg\+.*@(.*)/.exec(name)?.[1] ?? []);

let first = '';
let sqlite = '';

test('the release publishes the tool and the core at one version, and no example', SLOW, () => {
  first = release();
  expect(
    registry
      .names()
      .filter((name) => !others.includes(name))
      .sort(),
  ).toEqual(OURS);
  for (const name of OURS) expect(command(home, 'npm', 'view', name, 'version').trim()).toBe(first);
  expect(read(clone, 'tools/ffipkg/CHANGELOG.md')).toContain(`## ${first}`);
  expect(first).not.toBe('0.0.0');
});

test('a generated package is built and published at the version that its changeset gave it', SLOW, () => {
  const folder = join(clone, 'packages/sqlite3');
  const { private: _, ...manifest } = readJson(folder, 'package.json');
  write(folder, { 'package.json': manifest });
  write(clone, { '.changeset/sqlite.md': '---\n"sqlite3": patch\n---\n\nA change.\n' });
  command(clone, 'npm', 'run', 'changeset', 'version');
  sqlite = versionIn(folder);
  commit(clone);
  command(folder, 'pnpm', 'run', 'build');
  command(folder, 'pnpm', 'publish');
  expect(sqlite).not.toBe(manifest.version);
  expect(command(home, 'npm', 'view', 'sqlite3', 'version').trim()).toBe(sqlite);
});

test.each(['npm', 'pnpm'])(
  '%s installs sqlite3, which answers a query, bundled or not',
  SLOW,
  async (manager) => {
    const app = install(manager, 'sqlite3');
    expect(evaluate(app, QUERY)).toBe('42');
    write(app, { 'app.mjs': QUERY });
    for (const [bundler, format] of BUNDLINGS)
      expect(must(app, process.execPath, [await bundle(app, 'app.mjs', bundler, format)])).toBe('42\n');
  },
);

test.each(['npm', 'pnpm'])(
  'the tool that %s installs generates a package that passes its tests',
  SLOW,
  (manager) => {
    const app = install(manager, 'ffipkg');
    command(app, join(app, 'node_modules/.bin/ffipkg'), '-p', 'sqlite3', 'sqlite3.h');
    const folder = join(app, 'sqlite3');
    expect(evaluate(folder, QUERY)).toBe('42');
    expect(readJson(folder, 'package.json').devDependencies).toEqual({ ffipkg: `^${first}` });
    command(folder, 'npm', 'test');
  },
);

test('the example of one package in docs/publishing.md runs', SLOW, () => {
  const app = install('npm', 'ffipkg');
  for (const words of commandsOf(blocksOf('docs/publishing.md', 'sh')[0])) command(app, ...words);
  const source = "import { crc32 } from '@acme/zlib'; console.log(crc32(0, 'a', 1))";
  expect(evaluate(install('pnpm', '@acme/zlib'), source)).toBe(String(0xe8b7be43));
});

test('sqlite3 keeps working, on one copy of the core, after a later release of that', SLOW, () => {
  const patched = release();
  const app = install('pnpm', `sqlite3@${sqlite}`);
  expect(coreVersions(app)).toEqual(Array(4).fill(patched));
  expect(evaluate(app, QUERY)).toBe('42');
});
