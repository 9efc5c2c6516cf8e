import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bin, must, ROOT, read, readJson, run, scratch, write } from '../support/harness.js';
import { project } from '../support/packages.js';
import {
  APP,
  APP_OUTPUT,
  BUNDLINGS,
  blocksOf,
  bundle,
  commandsOf,
  installApp,
  nativePackages,
  pack,
} from './support.js';

const { folder: home, packages } = nativePackages();
const tarballs = packages.map((folder) => pack(folder, home));
const apps = {
  npm: installApp('npm', tarballs),
  pnpm: installApp('pnpm', tarballs),
};
/** From another folder, so that nothing depends on the current one. */
const node = (file) => must(scratch(), process.execPath, [file]);

describe.each(Object.entries(apps))('installed by %s', (_, app) => {
  test.each(['app.mjs', 'app.cjs'])('%s runs', (file) => expect(node(join(app, file))).toBe(APP_OUTPUT));

  test.each(BUNDLINGS)('a bundle by %s in %s runs', async (bundler, format) => {
    const file = await bundle(app, 'app.mjs', bundler, format);
    expect(read(file)).not.toMatch(/(from |require\()["'](c-shapes|@ffipkg)/);
    expect(node(file)).toBe(APP_OUTPUT);
  });
});

describe('a bundle that was moved', async () => {
  const file = await bundle(apps.npm, 'app.mjs', 'esbuild', 'cjs');
  const moved = (modules, root = scratch()) => {
    cpSync(file, join(root, 'app.cjs'));
    for (const name of modules)
      cpSync(join(apps.npm, 'node_modules', name), join(root, 'node_modules', name), { recursive: true });
    return root;
  };
  const KOFFI = ['koffi', '@koromix'];
  const OWN = ['c-shapes', '@acme'];

  test('names the cure when koffi is missing', () =>
    expect(run(moved(OWN), process.execPath, ['app.cjs']).stderr).toContain('npm install koffi@~3.3.6'));

  test('names the cure when a gateway is missing', () =>
    expect(run(moved(KOFFI), process.execPath, ['app.cjs']).stderr).toContain('keep node_modules/c-shapes'));

  test('takes a gateway beside it only for a package that is not installed', () => {
    const root = moved([...KOFFI, 'c-shapes']);
    cpSync(join(packages[1], 'dist/gateway.so'), join(root, 'gateway.so'));
    expect(node(join(root, 'app.cjs'))).toBe(APP_OUTPUT);
  });

  test("passes over the app's own koffi of another version", () => {
    const root = moved(OWN);
    moved(KOFFI, join(root, 'node_modules/c-shapes'));
    write(root, { 'node_modules/koffi/index.js': "exports.version = '2.9.0';" });
    expect(node(join(root, 'app.cjs'))).toBe(APP_OUTPUT);
  });

  test('takes only patch releases of koffi, as each manifest says', () => {
    const manifests = ['.', 'packages/runtime', 'tools/ffipkg'].map((folder) => join(ROOT, folder));
    for (const folder of [...manifests, packages[0]]) {
      const { dependencies, devDependencies } = readJson(folder, 'package.json');
      expect(dependencies?.koffi ?? devDependencies.koffi).toBe('~3.3.6');
    }
    const outcomes = ['3.3.5', '3.3.10', '3.4.0', '3.30.6'].map((version) => {
      const root = moved(OWN);
      const real = JSON.stringify(join(apps.npm, 'node_modules/koffi'));
      write(root, {
        'node_modules/koffi/index.js': `module.exports = { ...require(${real}), version: '${version}' };`,
      });
      const { stdout, stderr } = run(root, process.execPath, ['app.cjs']);
      return stdout === APP_OUTPUT || /finds only ([\d.]+\d)/.exec(stderr)?.[1];
    });
    expect(outcomes).toEqual(['3.3.5', true, '3.4.0', '3.30.6']);
  });

  test("loads the unpacked copies of what lies in Electron's archive", () => {
    const root = scratch();
    const archive = moved([...KOFFI, ...OWN], join(root, 'app.asar'));
    moved(OWN, join(root, 'app.asar.unpacked'));
    for (const path of ['c-shapes/dist/lib/libshapes.so', '@acme/answer/dist/gateway.so'])
      write(archive, { [`node_modules/${path}`]: 'out of reach for the loader' });
    expect(node(join(archive, 'app.cjs'))).toBe(APP_OUTPUT);
  });
});

test('a bundle finds koffi within a package that npm has only linked', async () =>
  expect(node(await bundle(installApp('npm', packages), 'app.mjs', 'esbuild', 'cjs'))).toBe(APP_OUTPUT));

test('under pnpm, a bundle finds the packages that the app has only through another', async () => {
  const folder = scratch({
    'package.json': {
      name: 'between',
      version: '1.0.0',
      main: 'app.mjs',
      dependencies: { 'c-shapes': `file:${tarballs[0]}`, '@acme/answer': `file:${tarballs[1]}` },
    },
    'app.mjs': APP['app.mjs'],
  });
  const app = installApp('pnpm', [pack(folder, scratch())]);
  write(app, { 'app.mjs': "import 'between';" });
  expect(node(await bundle(app, 'app.mjs', 'esbuild', 'esm'))).toBe(APP_OUTPUT);
});

test('a bundle that uses one function of OpenSSL holds under 1% of its bindings', async () => {
  const { folder, generate } = project();
  const { lib } = await generate('c-openssl', ['openssl/ssl.h', '-lssl', '-lcrypto', '--no-gateway']);
  const names = Object.keys(lib);
  expect(names.length).toBeGreaterThan(10_000);

  for (const entry of ['c-openssl', 'c-openssl/async']) {
    write(folder, {
      'app.js': `import { OpenSSL_version } from '${entry}'; console.log(await OpenSSL_version(0));`,
    });
    for (const bundler of ['esbuild', 'vite']) {
      const file = await bundle(folder, 'app.js', bundler, 'esm');
      const words = new Set(read(file).match(/\w+/g));
      expect(read(file)).toContain('libcrypto.so');
      expect(names.filter((name) => words.has(name)).length).toBeLessThan(names.length / 100);
      expect(node(file)).toMatch(/^OpenSSL \d/);
    }
  }
});

test('the examples in docs/hosts.md run', () => {
  const [imported, required, viteConfig] = blocksOf('docs/hosts.md', 'js');
  const app = scratch({
    'package.json': { type: 'module' },
    'app.js': imported,
    'app.cjs': required,
    'vite.config.js': viteConfig,
  });
  mkdirSync(join(app, 'node_modules'));
  symlinkSync(join(ROOT, 'packages/sqlite3'), join(app, 'node_modules/sqlite3'));
  const outputs = blocksOf('docs/hosts.md', 'sh')
    .flatMap(commandsOf)
    .flatMap(([program, ...args]) => {
      if (program === 'npx') must(app, bin(args[0]), args.slice(1));
      return program === 'node' ? must(app, process.execPath, args) : [];
    });
  expect(outputs).toEqual(Array(4).fill(expect.stringMatching(/^3\.\d+\.\d+\n$/)));
});
