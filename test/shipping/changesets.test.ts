import { cpSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';
import { bin, FFIPKG, must, ROOT, read, readJson, run, scratch, write } from '../support/harness.js';
import { blocksOf, commandsOf } from './support.js';

function workspace(files = {}) {
  const root = scratch({
    'package.json': { name: 'root', private: true },
    'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
    '.changeset/config.json': { changelog: '@changesets/cli/changelog' },
    'a.h': '#define A 1\n',
    ...files,
  });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'));
  return root;
}

const changesets = (root) => readdirSync(join(root, '.changeset')).filter((file) => file.endsWith('.md'));
const versionOf = (root, folder) => readJson(root, 'packages', folder, 'package.json').version;

test('a new package gets one changeset, and keeps the version that this gives it', () => {
  const root = workspace();
  must(root, FFIPKG, ['a.h']);
  must(root, FFIPKG, ['a.h']);
  must(root, FFIPKG, ['-p', '@acme/b', '-w', '5.3', 'a.h']);
  expect(changesets(root)).toEqual(['add-acme+b.md', 'add-c-a.md']);

  must(root, bin('changeset'), ['version']);
  expect(read(root, 'packages/b/CHANGELOG.md')).toContain('First release: typed bindings for a.h.');
  must(root, FFIPKG, ['a.h']);
  must(root, FFIPKG, ['build', 'packages/b']);
  must(root, FFIPKG, ['-p', '@acme/b', '-DB']);
  expect([versionOf(root, 'c-a'), versionOf(root, 'b')]).toEqual(['0.1.0', '5.3.1']);
  expect(changesets(root)).toEqual([]);
});

test('a package that a changeset already names gets no second one', () => {
  const root = workspace({ '.changeset/mine.md': "---\n'c-a': major\n---\n\nc-b: is not named here.\n" });
  must(root, FFIPKG, ['a.h']);
  must(root, FFIPKG, ['-p', 'c-b', 'a.h']);
  expect(changesets(root)).toEqual(['add-c-b.md', 'mine.md']);
});

test('there is none for a failed run, a package outside the workspace, or a workspace without changesets', () => {
  const root = workspace({ 'broken.h': 'int f(;\n' });
  expect(run(root, FFIPKG, ['broken.h']).status).toBe(1);
  must(root, FFIPKG, ['-o', 'elsewhere', 'a.h']);
  expect(changesets(root)).toEqual([]);
  rmSync(join(root, '.changeset'), { recursive: true });
  must(root, FFIPKG, ['a.h']);
  expect(readdirSync(root)).not.toContain('.changeset');
});

test('a changeset that cannot be written is a warning, and overwrites nothing', () => {
  const root = workspace();
  write(root, { '.changeset/add-c-a.md': 'mine' });
  const { status, stderr } = run(root, FFIPKG, ['a.h']);
  expect([status, read(root, '.changeset/add-c-a.md')]).toEqual([0, 'mine']);
  expect(stderr).toContain('no first changeset');
});

test('the example of a workspace in docs/publishing.md runs', () => {
  const root = workspace();
  const [generate, version] = commandsOf(blocksOf('docs/publishing.md', 'sh')[1]);
  must(root, FFIPKG, generate.slice(2));
  must(root, bin(version[1]), version.slice(2));
  expect(versionOf(root, 'sqlite3')).toBe('3.40.1');
});

const members = globSync('{packages,tools,examples}/*/package.json', { cwd: ROOT });

test('whatever publishes this workspace takes only the tool and the core', () => {
  const published = members.map((path) => readJson(ROOT, path)).filter((manifest) => !manifest.private);
  const [released] = readJson(ROOT, '.changeset/config.json').fixed;
  expect(published.map(({ name }) => name).sort()).toEqual(released.toSorted());
});

test("this workspace's changesets apply, and leave the tool and the core at one version", () => {
  const root = workspace({ 'pnpm-workspace.yaml': read(ROOT, 'pnpm-workspace.yaml') });
  for (const path of ['.changeset', ...members])
    cpSync(join(ROOT, path), join(root, path), { recursive: true });
  write(root, {
    '.changeset/more.md': '---\n"@ffipkg/storable": patch\n"sqlite3": major\n---\n\nA change.\n',
  });
  must(root, bin('changeset'), ['version']);
  const { version } = readJson(root, 'tools/ffipkg/package.json');
  expect(version).not.toBe(readJson(ROOT, 'tools/ffipkg/package.json').version);
  for (const name of ['runtime', 'storable', 'static-array', 'rangemin'])
    expect(versionOf(root, name)).toBe(version);
  expect(versionOf(root, 'sqlite3')).toMatch(/\.0\.0$/);
});
