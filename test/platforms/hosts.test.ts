// The same packages on each runtime that apps use.
import { copyFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { controlProject } from '../control/support.js';
import { helperProject } from '../helper/project.js';
import { edgeProject } from '../safety/edge.js';
import {
  APP_OUTPUT,
  BUNDLINGS,
  blocksOf,
  bundle,
  commandsOf,
  installApp,
  nativePackages,
  pack,
} from '../shipping/support.js';
import { FFIPKG, must, ROOT, run, scratch, write } from '../support/harness.js';
import { download, downloadNode } from './downloads.js';

const documented = (program) =>
  blocksOf('docs/hosts.md', 'sh')
    .flatMap(commandsOf)
    .find(([name]) => name === program)
    .slice(1, -1);

const node = (version) => ({
  program: downloadNode('linux-x64', version),
  args: [],
  withGc: ['--expose-gc'],
});

const NODES = {
  'Node 20': node('20.19.3'),
  'Node 22': node('22.22.3'),
  'Node 24': node('24.16.0'),
  'Node 26': node('26.10.0'),
};
const HOSTS = {
  ...NODES,
  Bun: {
    program: join(download('@oven/bun-linux-x64', '1.4.4'), 'bin/bun'),
    args: ['--no-install', ...documented('bun')],
    withGc: ['--expose-gc'],
  },
  Deno: {
    program: join(download('@deno/linux-x64-glibc', '2.9.6'), 'deno'),
    args: documented('deno'),
    withGc: ['--v8-flags=--expose-gc'],
  },
};
/** No runtime reports to its makers, or asks them for news. */
const QUIET = { DO_NOT_TRACK: '1', BUN_ENABLE_CRASH_REPORTING: '0', DENO_NO_UPDATE_CHECK: '1' };

const install = (manager, { folder, packages }) =>
  installApp(
    manager,
    packages.map((it) => pack(it, folder)),
  );
const apps = {
  'a package for this platform': install('pnpm', nativePackages()),
  'a package for two platforms': install(
    'npm',
    nativePackages({ answer: ['--target=x86_64-linux-gnu', '--target=aarch64-linux-gnu'] }),
  ),
};
const programs = [];
for (const [name, app] of Object.entries(apps)) {
  programs.push([`imports ${name}`, join(app, 'app.mjs')], [`requires ${name}`, join(app, 'app.cjs')]);
  for (const [bundler, format] of BUNDLINGS)
    programs.push([
      `runs ${name}, by ${bundler} in ${format}`,
      await bundle(app, 'app.mjs', bundler, format),
    ]);
}

const edge = edgeProject();
await edge.generate('edge', edge.args);
symlinkSync(join(ROOT, 'packages/zlib'), join(edge.folder, 'node_modules/c-zlib'));
write(edge.folder, {
  'zlib.js':
    "import { ZLIB_VERSION, zlibVersion } from 'c-zlib'; console.log(zlibVersion() === ZLIB_VERSION);",
  'worker.js': `
    import { isMainThread, parentPort, Worker } from 'node:worker_threads';
    import { apply } from 'edge';
    const doubled = apply((n) => 2 * n, isMainThread ? 1 : 20);
    if (isMainThread) new Worker(new URL(import.meta.url)).on('message', (n) => console.log(String(doubled + n)));
    else parentPort.postMessage(doubled);`,
});

const control = await controlProject();
copyFileSync(join(ROOT, 'test/control/everywhere.js'), join(control.folder, 'everywhere.js'));
const withHelper = await helperProject();

control.write({
  'overrun.js':
    "import { fill } from 'control'; import { alloc, c } from 'control/core'; fill(alloc(c.char), 2, '');",
});

describe.each(Object.entries(HOSTS))('%s', (_, { program, args, withGc }) => {
  const output = (...rest) => must(edge.folder, program, [...args, ...rest], QUIET);

  test.each(programs)('%s', (_, file) => expect(output(file)).toBe(APP_OUTPUT));

  test("calls the system's zlib, and not its own", () => expect(output('zlib.js')).toBe('true\n'));

  test('calls C and is called back in a worker', () => expect(output('worker.js')).toBe('42\n'));

  test('has threads and watchers, in a worker too', () => {
    expect(output(join(control.folder, 'everywhere.js'))).toBe('5 0 3, 5 0 3\n');
  });

  test('explains a crash under FFIPKG_DEBUG', () => {
    const env = { ...QUIET, FFIPKG_DEBUG: '1' };
    const { stderr } = run(control.folder, program, [...args, 'overrun.js'], env);
    expect(stderr).toMatch(/Buffer overrun.*Call: fill\(.*JavaScript stack:.*overrun.js/s);
  });

  test("passes the helper's cases", () =>
    expect(output(join(withHelper.folder, 'cases.mjs'))).toBe('19 passed\n'));

  test.each(['1', '0'])(
    'gives the right value or a clear error for each mistake, with FFIPKG_HELPER=%s',
    (helper) => {
      const cases = [join(ROOT, 'test/safety/cases/run.js'), join(edge.folder, 'edge')];
      const results = must(edge.folder, program, [...args, ...withGc, ...cases], {
        ...QUIET,
        FFIPKG_HELPER: helper,
      })
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
      expect(results.filter(({ failure }) => failure)).toEqual([]);
      expect(results.length).toBeGreaterThan(140);
    },
  );
});

// These builds have a zlib in their own `lib` folder, which the program may not read.
test.each(Object.entries(NODES))(
  "%s calls the system's zlib under its permission model",
  (name, { program }) => {
    const model = name === 'Node 20' ? '--experimental-permission' : '--permission';
    const readable = [edge.folder, ROOT].map((folder) => `--allow-fs-read=${join(folder, '*')}`);
    expect(must(edge.folder, program, [model, '--allow-addons', ...readable, 'zlib.js'])).toBe('true\n');
  },
);

test.each(Object.entries(NODES))('%s runs the tool', (_, { program }) => {
  const cwd = scratch();
  must(cwd, program, [FFIPKG, 'zlib.h']);
  const { status, stderr } = run(cwd, program, [FFIPKG, 'verify', 'c-zlib']);
  expect(status, stderr).toBe(0);
});
