// A package with a gateway, from the workflow that publishes it to each way in which users install and run it.
import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { blocksOf, bundle, MANAGERS } from '../shipping/support.js';
import { bin, evaluate, FFIPKG, lasting, must, ROOT, read, run, scratch, write } from '../support/harness.js';
import { downloadFromConda, downloadInstalled } from './downloads.js';
import { install, MANAGER_NAMES, manage, nodeFlags } from './managers.js';
import { startRegistry } from './registry.js';

const registry = await startRegistry(lasting());
await registry.mirrorKoffi();

const NAME = '@acme/thing';
const root = lasting({
  'package.json': { name: 'root', private: true },
  'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
  '.changeset/config.json': { changelog: false },
  '.gitignore': 'node_modules\n',
  'thing.h': `struct point { int x, y; };
    static inline int sum(struct point p) { return p.x + p.y; }
    static inline int each(int (*visit)(int), int n) { int all = 0; while (n) all += visit(n--); return all; }`,
});
mkdirSync(join(root, 'node_modules/.bin'), { recursive: true });
symlinkSync(FFIPKG, join(root, 'node_modules/.bin/ffipkg'));
symlinkSync(join(ROOT, 'node_modules/@changesets/cli/bin.js'), join(root, 'node_modules/.bin/changeset'));
must(root, FFIPKG, ['-p', NAME, 'thing.h']);
must(root, bin('changeset'), ['version']);

const workflow = parse(read(ROOT, 'docs/publish.yml'));

/** Runs the named shell steps of a job, as GitHub would, and gives the job's outputs. */
function runJob(job) {
  write(root, { 'outputs.txt': '' });
  const env = {
    ...registry.env,
    ...workflow.env,
    NPM_TOKEN: 'anonymous',
    GITHUB_OUTPUT: join(root, 'outputs.txt'),
    PATH: `${join(MANAGERS.pnpm, '..')}:${process.env.PATH}`,
  };
  for (const step of workflow.jobs[job].steps.filter(({ name, run }) => name && run))
    must(root, 'bash', ['-eo', 'pipefail', '-c', step.run], env);
  return read(root, 'outputs.txt');
}

const APP = `import { each, sum } from '${NAME}';
  import { sum as later } from '${NAME}/async';
  import { alloc, c, thread } from '${NAME}/core';
  // Only the helper has threads.
  thread()[Symbol.dispose]();
  later({ x: 1, y: 2 }).then((three) => console.log(sum({ x: 40, y: 2 }), each((n) => n, 3), three, alloc(c.int).value));`;
const OUTPUT = '42 6 3 0\n';

function runApp(app, manager, file = 'app.mjs') {
  write(app, { 'app.mjs': APP });
  const { stdout, stderr } = run(app, process.execPath, [...nodeFlags(manager), file]);
  return stdout + stderr;
}

test('actionlint accepts the workflow for maintainers, and our own', () => {
  const actionlint = join(downloadFromConda('actionlint', '1.7.12'), 'bin/actionlint');
  const own = readdirSync(join(ROOT, '.github/workflows')).map((file) => `.github/workflows/${file}`);
  expect(run(ROOT, actionlint, ['docs/publish.yml', ...own])).toMatchObject({ status: 0, stdout: '' });
});

test('the workflow publishes and tags the version that changesets gave, and can be run again', () => {
  const [git, remote] = [(...args) => must(root, 'git', args), scratch()];
  git('init', '--bare', remote);
  git('init');
  git('remote', 'add', 'origin', remote);
  git('-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '--allow-empty', '-m', 'Start');

  expect(runJob('version')).toBe('is-new=true\n');
  runJob('build');
  for (const path of ['dist', 'ffipkg.json'])
    cpSync(join(root, workflow.env.PACKAGE, path), join(root, 'builds/ubuntu', path), { recursive: true });
  rmSync(join(root, workflow.env.PACKAGE, 'dist'), { recursive: true });
  runJob('publish');
  runJob('publish');
  expect(runJob('version')).toBe('');
  expect(registry.names().slice(-2)).toEqual([`${NAME}-linux-x64`, NAME]);
  expect(must(remote, 'git', ['tag'])).toBe(`${NAME}@0.1.0\n`);
}, 600_000);

test('the examples of pack and merge in docs/publishing.md run', () => {
  const [, , packing, merging] = blocksOf('docs/publishing.md', 'sh');
  const [program] = blocksOf('docs/publishing.md', 'js');
  const cwd = scratch({ 'thing.h': 'int thing(void);', 'thing.c': 'int thing(void) { return 7; }' });
  const env = { ...registry.env, PATH: `${join(root, 'node_modules/.bin')}:${process.env.PATH}` };
  // Another test builds for all the targets, and the workflow has published under this name.
  const script = packing.replace('--target all', '').replace('@acme', '@manual');
  must(cwd, 'bash', ['-ec', script], env);
  expect(registry.names().slice(-2)).toEqual(['@manual/thing-linux-x64', '@manual/thing']);

  for (const machine of ['linux', 'mac', 'windows'])
    cpSync(join(cwd, 'thing/dist'), join(cwd, 'builds', machine, 'dist'), { recursive: true });
  must(cwd, 'bash', ['-ec', merging], env);
  const library = JSON.stringify(join(ROOT, 'tools/ffipkg/dist/index.js'));
  expect(evaluate(cwd, program.replace("'ffipkg'", library))).toMatch(/linux-x64 .*\n@manual\/thing null /);
});

const apps = {};

test.each(MANAGER_NAMES)('%s installs the split package, which runs, bundled or not', async (manager) => {
  const app = install(registry, manager, NAME);
  apps[manager] = app;
  expect(runApp(app, manager)).toBe(OUTPUT);
  expect(existsSync(join(app, 'node_modules'))).toBe(manager !== 'yarn4-pnp');
  expect(runApp(app, manager, await bundle(app, 'app.mjs', 'esbuild', 'cjs'))).toBe(OUTPUT);
});

test('without optional dependencies it installs with no compiler, and says what is missing', () => {
  const app = install(registry, 'npm', '--omit=optional', NAME);
  expect(existsSync(join(app, 'node_modules/koffi'))).toBe(false);
  expect(runApp(app, 'npm')).toMatch(/thing-linux-x64@0\.1\.0, which is not installed\. .*--omit=optional/);
});

test.each([
  ['yarn1', '--filename', 'yarn4-pnp'],
  ['yarn4', '--out', 'yarn1'],
])('%s packs the whole package with %s, and %s installs that', (packer, flag, installer) => {
  const [folder, tarball] = [scratch({ 'yarn.lock': '' }), join(scratch(), 'thing.tgz')];
  cpSync(join(root, workflow.env.PACKAGE), folder, { recursive: true, verbatimSymlinks: true });
  manage(registry, packer, folder, 'pack', flag, tarball);
  expect(must(folder, 'tar', ['-tzf', tarball])).not.toMatch(/node_modules|\.ffipkg/);
  expect(runApp(install(registry, installer, `${NAME}@file:${tarball}`), installer)).toBe(OUTPUT);
});

describe('with the tools of a JavaScript project', () => {
  const tools = downloadInstalled('webpack@5.114.4', 'jest@30.5.2', '@swc/core@1.16.32', '@swc/jest@0.2.39');

  test("Jest runs in CommonJS mode with the manual's lines, one test file after another", () => {
    const config = blocksOf('docs/hosts.md', 'js').find((block) => block.includes('@swc/jest'));
    const tests = `const { each, sum } = require('${NAME}');
      test('calls', async () => {
        expect([sum({ x: 40, y: 2 }), each((n) => n, 3)]).toEqual([42, 6]);
        expect(await require('${NAME}/async').each((n) => n, 2)).toBe(3);
        expect(() => sum('text')).toThrow(TypeError);
      });`;
    write(apps.pnpm, {
      'jest.config.cjs': config.replace('sqlite3', NAME),
      'first.test.js': tests,
      'second.test.js': tests,
    });
    symlinkSync(join(tools, '@swc'), join(apps.pnpm, 'node_modules/@swc'));
    const { stderr } = run(apps.pnpm, join(tools, '.bin/jest'), [
      '--runInBand',
      '--cacheDirectory',
      scratch(),
    ]);
    expect(stderr).toMatch(/Tests: +2 passed, 2 total/);
  });

  test('a webpack bundle survives being moved, and one that was written elsewhere still runs', async () => {
    const webpack = promisify(createRequire(join(tools, 'any.js'))('webpack'));
    const [built, apart, deployed] = [apps.npm, scratch(), join(scratch(), 'deployed')];
    const kinds = {
      'script.cjs': {},
      'module.mjs': { experiments: { outputModule: true } },
      'development.cjs': { mode: 'development' },
    };
    const configs = Object.entries(kinds).map(([filename, settings]) => ({
      context: built,
      entry: './app.mjs',
      target: 'node',
      mode: 'production',
      optimization: { minimize: false },
      output: { path: join(built, 'out'), filename, module: filename.endsWith('.mjs') },
      ...settings,
    }));
    expect((await webpack(configs)).toJson('errors-warnings')).toMatchObject({ errors: [], warnings: [] });
    cpSync(join(built, 'out/script.cjs'), join(apart, 'script.cjs'));
    expect(runApp(apart, 'npm', 'script.cjs')).toBe(OUTPUT);
    renameSync(built, deployed);
    for (const file of Object.keys(kinds)) expect(runApp(deployed, 'npm', `out/${file}`)).toBe(OUTPUT);
  });
});
