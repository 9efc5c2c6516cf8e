import * as fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { readJson, scratch, snapshot, write } from '../../../../test/support/harness.js';
import { build, generate } from './runner.js';

/** Calls that change the disk fail once `left` of the chosen kind have been made. */
const disk = vi.hoisted(() => ({ calls: /^$/, left: 0 }));

vi.mock('node:fs', async (original) => {
  const real = await original();
  const failing =
    (name) =>
    (...args) => {
      if (disk.calls.test(`${name} ${args[1]}`) && disk.left-- === 0) {
        throw Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC', syscall: name });
      }
      return real[name](...args);
    };
  const names = ['writeFileSync', 'mkdirSync', 'symlinkSync', 'renameSync'];
  return { ...real, ...Object.fromEntries(names.map((name) => [name, failing(name)])) };
});

afterEach(() => {
  disk.calls = /^$/;
});

const CHANGE = { defines: ['NEW'], packageVersion: '2' };

test.each(['new', 'existing'])(
  'a disk that fills at any write leaves a %s package as it was',
  async (kind) => {
    const cwd = scratch();
    const options = { ...CHANGE, out: 'deep/er/a' };
    if (kind === 'existing') await generate(cwd, { out: options.out });
    const before = snapshot(cwd);
    let failures = 0;
    for (; ; failures++) {
      Object.assign(disk, { calls: /^(write|mkdir|symlink)/, left: failures });
      const error = await generate(cwd, options).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (!error) break;
      expect(error).toMatchObject({ code: 'file-system', cure: expect.stringContaining('Free some space') });
      expect(snapshot(cwd)).toEqual(before);
    }
    expect(failures).toBeGreaterThan(10);
  },
);

test.each(['dist', 'package.json', 'ffipkg.json'])(
  'a swap that stops at %s is finished by the next run',
  async (entry) => {
    const [cwd, reference] = [scratch(), scratch()];
    const { directory } = await generate(cwd);
    await generate(reference, CHANGE);
    Object.assign(disk, { calls: new RegExp(`^renameSync .*/a/${entry}$`), left: 0 });
    await expect(generate(cwd, CHANGE)).rejects.toMatchObject({ code: 'file-system' });
    expect(fs.existsSync(join(directory, 'dist/index.js'))).toBe(true);
    await build(directory);
    expect(snapshot(cwd)).toEqual(snapshot(reference));
  },
);

test('a failure to bind leaves nothing behind', async () => {
  const cwd = scratch();
  const beforeBind = () => Promise.reject(new Error('bad header'));
  await expect(generate(cwd, { out: 'deep/a' }, { beforeBind })).rejects.toThrow('bad header');
  expect(snapshot(cwd)).toEqual({});
});

test.each(['new', 'empty', 'existing'])('runs at the same time on a %s folder all count', async (kind) => {
  const cwd = scratch();
  if (kind === 'empty') fs.mkdirSync(join(cwd, 'a'));
  if (kind === 'existing') await generate(cwd);
  const changes = [{ defines: ['X'] }, { only: ['f'] }, { all: true }];
  const beforeBind = () => new Promise((resolve) => setTimeout(resolve, 20));
  await Promise.all(changes.map((change) => generate(cwd, change, { beforeBind })));
  expect(readJson(cwd, 'a/ffipkg.json')).toMatchObject(Object.assign({}, ...changes));
  expect(Object.keys(snapshot(cwd)).filter((path) => path.includes('.ffipkg-work'))).toEqual([]);
});

test('what dead runs left is taken over and removed', async () => {
  const [cwd, reference] = [scratch(), scratch()];
  await generate(cwd);
  await generate(reference);
  // This process has the id, but did not start at that time.
  const dead = `${process.pid}-1-0-0`;
  write(cwd, {
    [`a/.ffipkg-work/owner-${dead}`]: '',
    'a/.ffipkg-work/new/dist/half.js': '',
    [`a/.ffipkg-work-${dead}/x`]: '',
  });
  await generate(cwd);
  expect(snapshot(cwd)).toEqual(snapshot(reference));
});
