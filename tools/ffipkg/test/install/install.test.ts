// From nothing to a query, through the package managers. Only koffi comes from a registry.
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { evaluate, FFIPKG, must, ROOT, readJson, scratch, write } from '../../../../test/support/harness.js';
import { APP, commit, queryThrough } from './support.js';

const PNPM = join(ROOT, 'tools/setup/node_modules/.bin/pnpm');
const TURBO = join(ROOT, 'node_modules/.bin/turbo');

test.each([
  ['npm', 'npm'],
  ['pnpm', PNPM],
])('a package packed and installed by %s answers a query', (_, manager) => {
  expect(queryThrough(FFIPKG, manager)).toBe('42');
});

test('a clone of a package installs with no registry that has the tool, and builds with the one on the PATH', () => {
  const cwd = scratch({ 'a.h': '#define A 1\n' });
  must(cwd, FFIPKG, ['a.h']);
  commit(cwd);
  must(cwd, 'git', ['clean', '-qdxf']);
  const folder = join(cwd, 'c-a');
  must(folder, 'npm', ['install', '--prefer-offline']);
  const bin = scratch();
  must(bin, 'ln', ['-s', FFIPKG, 'ffipkg']);
  must(folder, 'npm', ['run', 'build'], { PATH: `${bin}:${process.env.PATH}` });
  expect(evaluate(folder, "import { A } from 'c-a'; console.log(A)")).toBe('1');
});

test('the command still runs in a project that has installed a package, and so its stand-in', () => {
  const cwd = scratch({ ...APP, 'a.h': '#define A 1\n' });
  must(cwd, FFIPKG, ['a.h']);
  must(cwd, 'npm', ['install', '--prefer-offline', '--ignore-scripts', './c-a']);
  const version = () => must(cwd, 'npm', ['exec', '--no', '--', 'ffipkg', '-V']);
  expect(version()).toBe(must(cwd, FFIPKG, ['-V']));
  // A clone of the project has no launcher, and has the tool from its git URL.
  rmSync(join(cwd, 'c-a/.ffipkg/launcher'));
  symlinkSync(ROOT, join(cwd, 'node_modules', readJson(ROOT, 'package.json').name));
  expect(version()).toBe(must(cwd, FFIPKG, ['-V']));
});

test("in a user's workspace, turbo builds the package, caches it, and notices its headers and recipe", () => {
  const root = scratch({
    'package.json': {
      name: 'root',
      private: true,
      packageManager: readJson(ROOT, 'package.json').packageManager,
    },
    'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
    'turbo.json': { tasks: { build: {} } },
    '.gitignore': 'node_modules\n.turbo\n',
    'vendor/a.h': '#include "inner/b.h"\n',
    'vendor/inner/b.h': '#define A 1\n',
  });
  const folder = join(root, 'packages/c-a');
  must(root, FFIPKG, ['vendor/a.h']);
  must(root, PNPM, ['install', '--prefer-offline']);
  commit(root);
  const build = () => {
    const output = must(root, TURBO, ['run', 'build'], { PATH: `${join(PNPM, '..')}:${process.env.PATH}` });
    return [/cache (hit|miss)/.exec(output)[1], evaluate(folder, "import { A } from 'c-a'; console.log(A)")];
  };
  expect(build()).toEqual(['miss', '1']);
  rmSync(join(folder, 'dist'), { recursive: true });
  expect(build()).toEqual(['hit', '1']);
  write(root, { 'vendor/inner/b.h': '#ifndef A_VALUE\n#define A_VALUE 2\n#endif\n#define A A_VALUE\n' });
  expect(build()).toEqual(['miss', '2']);
  write(folder, { 'ffipkg.json': { ...readJson(folder, 'ffipkg.json'), defines: ['A_VALUE=3'] } });
  expect(build()).toEqual(['miss', '3']);
});
