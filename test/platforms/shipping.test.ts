// From two source folders to their users: built by Zig for every target, packed, published, installed and run.
import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { blocksOf } from '../shipping/support.js';
import { FFIPKG, lasting, must, ROOT, read, readJson, run, write } from '../support/harness.js';
import { nodeOn } from './emulators.js';
import { installFor, nodeFlags } from './managers.js';
import { startRegistry } from './registry.js';
import { nodeOnOldGlibc } from './roots.js';
import { ZIG } from './zig.js';

const REQUIRES = {
  'linux-x64': { glibc: '2.28' },
  'linux-arm64': { glibc: '2.28' },
  'linux-x64-musl': { musl: '1.1.19' },
  'linux-arm64-musl': { musl: '1.1.19' },
  'darwin-x64': { macos: '11.0' },
  'darwin-arm64': { macos: '11.0' },
  'win32-x64': { windows: '10' },
  'win32-arm64': { windows: '10' },
};
/** From a project in `test/projects` to its header. */
const PROJECTS = { meter: 'meter.h', shapes: 'shapes.hpp' };
const NAMES = Object.keys(PROJECTS);

const registry = await startRegistry(lasting());
await registry.mirrorKoffi();

const work = lasting();
mkdirSync(join(work, 'bin'));
symlinkSync(ZIG, join(work, 'bin/zig'));
symlinkSync(FFIPKG, join(work, 'bin/ffipkg'));
const env = { PATH: [join(work, 'bin'), process.env.PATH].join(delimiter), FFIPKG_CACHE_DIR: lasting() };

const messages = {};

beforeAll(() => {
  const [manual] = blocksOf('docs/projects.md', 'sh');
  for (const [name, header] of Object.entries(PROJECTS)) {
    cpSync(join(ROOT, 'test/projects', name), join(work, 'vendor', name), { recursive: true });
    const script = manual.replace('thing.h', header).replaceAll('thing', name);
    const { status, stdout, stderr } = run(work, 'bash', ['-ec', script], env);
    if (status !== 0) throw new Error(stderr);
    messages[name] = stderr;
    registry.publish(...stdout.match(/.*\.tgz$/gm).map((file) => resolve(work, file)));
  }
}, 2_400_000);

test.each(NAMES)('%s builds with no warning, and needs no newer system than Node does', (name) => {
  expect(messages[name]).not.toMatch(/warning/);
  const { requires, skipped, absent } = readJson(work, name, 'dist/report.json');
  expect(requires).toEqual(REQUIRES);
  expect([...skipped, ...absent]).toEqual([]);
});

const APP = `import * as lib from '@acme/meter';
  import * as later from '@acme/meter/async';
  import { thread } from '@acme/meter/core';
  import { shapes } from '@acme/shapes';
  import { shapes as shapesLater } from '@acme/shapes/async';
  const thrown = async (work) => { try { await work(); } catch (error) { return error.message; } };
  class Named extends shapes.Polygon { name() { return 'triangle'; } }
  class Nameless extends shapes.Polygon { name() { throw new Error('through C++'); } }
  // Only the helper has threads.
  thread()[Symbol.dispose]();
  const meter = lib.meter.alloc();
  for (const reading of [5, -30]) lib.meter_add(meter, reading);
  console.log(JSON.stringify({
    values: [meter.total, lib.meter_readings.value, lib.meter_power(2, 10)],
    callbacks: [lib.meter_each(4, (index) => index), await later.meter_each(3, () => 5)],
    long: [lib.METER_LONG_SIZE, lib.meter_long_size()],
    sizeAgrees: lib.meter.size === lib.meter_size(),
    object: [new Named([3, 4, 5]).describe(), new shapes.Polygon([3, 4, 5]).perimeter()],
    thrown: [await thrown(() => new shapes.Polygon([1])), await thrown(() => new Nameless([1, 1, 1]).describe())],
    caughtWithin: [shapes.closes([1]), await shapesLater.closes([1]), shapes.closes([1, 1, 1])],
  }));`;

const expectedOn = (platform) => ({
  values: [-25, 2, 1024],
  callbacks: [6, 15],
  long: platform.startsWith('win32') ? [4, 4] : [8, 8],
  sizeAgrees: true,
  object: ['a triangle of 3', 12],
  thrown: ['only 1 sides', 'through C++'],
  caughtWithin: [false, false, true],
});

/** A new app on that platform, and those of our packages that were downloaded for it. */
async function installed(manager, platform) {
  const before = (await registry.downloads()).length;
  const app = installFor(registry, manager, platform, ...NAMES.map((name) => `@acme/${name}`));
  write(app, { 'app.mjs': APP });
  const own = (await registry.downloads()).slice(before);
  return { app, downloaded: [...new Set(own)].filter((name) => name.startsWith('@acme/')).sort() };
}

const packagesFor = (...platforms) =>
  NAMES.flatMap((name) => [`@acme/${name}`, ...platforms.map((it) => `@acme/${name}-${it}`)]);

function onOldGlibc(app, manager) {
  const { stdout, stderr } = nodeOnOldGlibc(app, [...nodeFlags(manager), 'app.mjs']);
  expect(stderr).toBe('');
  return stdout;
}

test.each([
  ['npm', 'linux-x64'],
  ['pnpm', 'linux-x64'],
  ['yarn1', 'linux-x64'],
  ['yarn4', 'linux-x64'],
  ['npm', 'linux-x64-musl'],
  ['pnpm', 'linux-arm64'],
  ['yarn4', 'linux-arm64'],
  ['npm', 'win32-x64'],
])('%s installs only %s, where both run', { timeout: 400_000 }, async (manager, platform) => {
  const { app, downloaded } = await installed(manager, platform);
  // Yarn 1 chooses only once it has all of them, and does not read `libc`.
  const kept = () => readdirSync(join(app, 'node_modules/@acme')).map((name) => `@acme/${name}`);
  if (manager === 'yarn1') expect(kept()).toEqual(packagesFor(platform, `${platform}-musl`));
  else expect(downloaded).toEqual(packagesFor(platform));
  const output = platform === 'linux-x64' ? onOldGlibc(app, manager) : nodeOn(platform, app, 'app.mjs');
  expect(JSON.parse(output)).toEqual(expectedOn(platform));
});

// Nothing here can run these.
test.each([
  ['darwin-x64', 'mach-o 64-bit x86-64', /^\/usr\/lib\/libSystem/],
  ['darwin-arm64', 'mach-o arm64', /^\/usr\/lib\/libSystem/],
  ['win32-arm64', 'coff-arm64', /^(api-ms-win-|kernel32|ntdll)/i],
  ['linux-arm64-musl', 'elf64-littleaarch64', /^libc\.(so|musl)/],
])(
  '%s gets binaries of its own, which need only the system, and the licences',
  async (platform, format, system) => {
    const { app, downloaded } = await installed('npm', platform);
    expect(downloaded).toEqual(packagesFor(platform));
    for (const [name, license] of [
      ['meter', 'LICENSE'],
      ['shapes', 'COPYING'],
    ]) {
      const folder = join(app, `node_modules/@acme/${name}-${platform}`);
      const files = readdirSync(folder, { recursive: true });
      const binaries = files.filter((file) => /\.(so|dylib|dll|node)$/.test(file));
      // The gateway, and the helper where there is one.
      expect(binaries).toHaveLength(platform === 'win32-arm64' ? 1 : 2);
      for (const file of binaries) {
        const headers = must(folder, 'llvm-objdump', ['--private-headers', file]);
        expect(headers).toContain(`file format ${format}`);
        const needed = [...headers.matchAll(/(?:DLL Name:|NEEDED|LC_LOAD_DYLIB\n.*\n +name) +(\S+)/g)].map(
          ([, it]) => it,
        );
        expect(needed).not.toEqual([]);
        expect(needed.filter((it) => !system.test(it))).toEqual([]);
      }
      expect(
        read(
          folder,
          files.find((file) => file.endsWith(`${name}/${license}`)),
        ),
      ).toBe(read(work, 'vendor', name, license));
    }
  },
);
