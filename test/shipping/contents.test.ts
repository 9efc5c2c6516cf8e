// What the tarballs hold.
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { publint } from 'publint';
import { expect, test } from 'vitest';
import { stageCore } from '../../tools/setup/src/stage.js';
import {
  evaluate,
  FFIPKG,
  must,
  ROOT,
  read,
  readJson,
  scratch,
  snapshot,
  write,
} from '../support/harness.js';
import { blocksOf, commandsOf, nativePackages, pack } from './support.js';

const CORE = ['runtime', 'storable', 'static-array', 'rangemin'].map((name) => `packages/${name}`);
const { folder: home, packages } = nativePackages({ shapes: ['--cpp=-g'] });

/** The tool's own `prepack` would change the build that other tests are using, so a copy is staged instead. */
function packTool() {
  const [root, path] = [join(home, 'checkout'), 'tools/ffipkg'];
  const copy = join(root, path);
  const { scripts: _, devDependencies: __, ...manifest } = readJson(ROOT, path, 'package.json');
  for (const part of [...manifest.files, 'README.md', 'LICENSE'])
    cpSync(join(ROOT, path, part), join(copy, part), { recursive: true });
  symlinkSync(join(ROOT, path, 'node_modules'), join(copy, 'node_modules'));
  write(copy, { 'package.json': manifest });
  stageCore(root);
  return pack(copy, home);
}

const own = [packTool(), ...CORE.map((path) => pack(join(ROOT, path), home, 'pnpm'))];
const generated = [pack(packages[0], home), pack(join(ROOT, 'packages/sqlite3'), home, 'pnpm')];
const named = (tarballs) => tarballs.map((tarball) => [basename(tarball), tarball]);

function unpack(tarball) {
  const folder = scratch();
  must(folder, 'tar', ['-xzf', tarball, '--strip-components=1']);
  return folder;
}

test.each(named([...own, ...generated]))(
  '%s satisfies publint and are-the-types-wrong',
  async (_, tarball) => {
    const { messages } = await publint({ pkgDir: unpack(tarball), pack: false, level: 'warning' });
    expect(messages).toEqual([]);
    const { types, problems } = await checkPackage(createPackageFromTarballData(readFileSync(tarball)));
    expect(types).toEqual({ kind: 'included' });
    // Every supported Node can require an ES module.
    expect(problems.filter(({ kind }) => kind !== 'CJSResolvesToESM')).toEqual([]);
  },
);

test.each(named([...own, ...generated]))('%s holds no path of this machine', (_, tarball) => {
  const files = Object.entries(snapshot(unpack(tarball)));
  const paths = [basename(home), ROOT, `${tmpdir()}/ffipkg-`, `${homedir()}/`];
  const found = files.flatMap(([file, bytes]) =>
    paths.filter((path) => bytes.includes(path)).map((path) => `${file} has ${path}`),
  );
  expect(files.length).toBeGreaterThan(5);
  expect(found).toEqual([]);
});

test('a generated package ships its native files and the licence of the core, and nothing of its build', () => {
  const files = Object.keys(snapshot(unpack(generated[0])));
  for (const file of [
    'gateway.so',
    'helper.node',
    'lib/libshapes.so',
    'lib/libbase.so',
    '@ffipkg/runtime/LICENSE',
  ])
    expect(files).toContain(`dist/${file}`);
  expect(files.filter((file) => !file.startsWith('dist/'))).toEqual([
    'README.md',
    'ffipkg.json',
    'package.json',
  ]);
});

test.each(named(own))('%s says what it is', (_, tarball) => {
  const folder = unpack(tarball);
  const { name, keywords, dependencies = {} } = readJson(folder, 'package.json');
  expect(read(folder, 'LICENSE')).toBe(read(ROOT, 'LICENSE'));
  expect(read(folder, 'README.md')).toContain(`# ${name}\n`);
  expect(keywords.length).toBeGreaterThan(2);
  // They share @ffipkg/storable/internal, which may change in any release.
  for (const [other, range] of Object.entries(dependencies))
    if (other.startsWith('@ffipkg/')) expect(range).toMatch(/^\d+\.\d+\.\d+/);
});

test.each(['tools/ffipkg', 'packages/runtime'])('the example in %s/README.md prints what it says', (path) => {
  const cwd = scratch({ 'package.json': { private: true } });
  mkdirSync(join(cwd, 'node_modules/@ffipkg'), { recursive: true });
  if (path === 'packages/runtime') symlinkSync(join(ROOT, path), join(cwd, 'node_modules/@ffipkg/runtime'));
  for (const [program, ...args] of blocksOf(`${path}/README.md`, 'sh').flatMap(commandsOf)) {
    if (program === 'npx') must(cwd, FFIPKG, args.slice(1));
    else must(cwd, program, [...args, '--prefer-offline']);
  }
  const [source] = blocksOf(`${path}/README.md`, 'js');
  expect(evaluate(cwd, source)).toBe(/; \/\/ (.*)/.exec(source)[1]);
});
