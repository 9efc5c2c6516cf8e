// The manual's package for three platforms, run by each one's own Node.
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { must, ROOT, read, snapshot } from '../support/harness.js';
import { project } from '../support/packages.js';
import { nodeOn } from './emulators.js';

const [, COMMAND] = /^ffipkg -p portable (.*)/m.exec(read(ROOT, 'docs/platforms.md'));
const app = project();
const observe = (platform) => JSON.parse(nodeOn(platform, app.folder, 'observe.mjs'));

beforeAll(async () => {
  cpSync(join(import.meta.dirname, 'portable'), app.folder, { recursive: true });
  const { report } = await app.generate('portable', COMMAND.split(' '));
  expect([...report.skipped, ...report.absent]).toEqual([]);
  expect(report.syncOnly).toMatchObject([{ target: 'win32-x64', name: 'sum' }]);
});

const EVERYWHERE = {
  errno: 2,
  sizeAgrees: true,
  fields: [-5, 0xe9, 1.5, 6, 2, null],
  stored: [-2],
  scaled: 6,
  bumped: [2, 2 ** 40 + 1, 4],
  third: 1 / 3,
  twice: -42,
  sums: [2 ** 40 + 1.5, 50, 50],
  formatted: 'text -3 2.5',
  folded: [3, 3],
  through: 9,
  counter: 42,
  required: true,
};

const onLinux = (platform) => ({
  ...EVERYWHERE,
  largestLong: String(2n ** 63n - 1n),
  wideLong: 2 ** 40,
  wide: ['é😀', 2],
  onlyUnix: 1,
  onlyWindows: `portable has ONLY_WINDOWS only on win32-x64, and this is ${platform}`,
});

test('on x64 Linux', () => {
  expect(observe('linux-x64')).toEqual({ ...onLinux('linux-x64'), highChar: [-1, -1, -1] });
});

test('on aarch64 Linux', () => {
  expect(observe('linux-arm64')).toEqual({ ...onLinux('linux-arm64'), highChar: [255, 255, 255] });
});

test('on x64 Windows', () => {
  expect(observe('win32-x64')).toEqual({
    ...EVERYWHERE,
    highChar: [-1, -1, -1],
    largestLong: String(2 ** 31 - 1),
    wideLong: expect.stringContaining("echo_long(), parameter 'x'"),
    wide: ['é😀', 3],
    onlyUnix: 'portable has only_unix only on linux-x64, linux-arm64, and this is win32-x64',
    onlyWindows: 7,
  });
});

test('one set of types serves all three', () => {
  const source = `import * as lib from 'portable';
    import * as later from 'portable/async';
    import { alloc, c, StorableArray } from 'portable/core';
    const file: lib.FILE | null = lib.no_file();
    lib.is_file(file);
    lib.store_long(alloc(c.long));
    lib.store_long(new Int32Array(1));
    lib.store_long(StorableArray.of(c.long, 1));
    const position: lib.fpos_t | undefined = undefined;
    const results: number[] = [lib.only_unix(), lib.ONLY_WINDOWS, await later.fail_with_last_error(1)];
    if (lib.HIGH_CHAR === 255 || lib.HIGH_CHAR === -1) console.log(position, results);
    // @ts-expect-error
    lib.store_long(alloc(c.double));
    // @ts-expect-error
    lib.is_file(lib.vec3.alloc());`;
  expect(app.typeErrors(source)).toBe('');
});

test('the last error is the one that the call left', () => {
  const args = ['windows.h', '--target', 'win32-x64', '--only', 'GetLastError'];
  expect(app.attempt('kernel', args).status).toBe(0);
  symlinkSync(join(app.folder, 'kernel'), join(app.folder, 'node_modules/kernel'));
  app.write({
    'last-error.mjs': `import { readFile } from 'node:fs/promises';
      import { existsSync } from 'node:fs';
      import * as sync from 'portable';
      import * as later from 'portable/async';
      import { GetLastError } from 'kernel';
      import * as kernel from 'kernel/async';
      async function afterNoise() {
        console.log(existsSync('none'), await readFile('none').catch(() => false));
        return GetLastError();
      }
      sync.fail_with_last_error(1001);
      const seen = [await afterNoise()];
      await later.fail_with_last_error(1002);
      seen.push(GetLastError(), await afterNoise(), await kernel.GetLastError());
      const each = (code) => later.fail_with_last_error(code).then(() => GetLastError());
      seen.push(...(await Promise.all([1, 2, 3, 4, 5, 6].map(each))));
      console.log(seen.join());`,
  });
  const output = nodeOn('win32-x64', app.folder, 'last-error.mjs');
  expect(output.trim().split('\n').at(-1)).toBe('1001,1002,1002,1002,1,2,3,4,5,6');
});

test('building again from nothing gives the same bytes', () => {
  const dist = join(app.folder, 'portable/dist');
  const before = snapshot(dist);
  must(join(app.folder, 'portable'), 'node_modules/.bin/ffipkg', ['build'], {
    FFIPKG_CACHE_DIR: join(app.folder, 'empty-cache'),
  });
  expect(
    Object.entries(snapshot(dist))
      .filter(([path, bytes]) => before[path] !== bytes)
      .map(([path]) => path),
  ).toEqual([]);
});
