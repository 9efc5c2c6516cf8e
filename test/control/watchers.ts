import { AsyncLocalStorage } from 'node:async_hooks';
import { getEventListeners } from 'node:events';
import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';

const until = (condition) =>
  vi.waitFor(() => expect(condition()).toBe(true), { timeout: 30_000, interval: 5 });

export function testWatchers({ lib, core, script }) {
  function open(kind = lib.open_pair) {
    const ends = [0, 0];
    expect(kind(ends)).toBe(0);
    return ends;
  }

  /** Gives the list of what the listener is told. */
  function record(fd, mode, then = (_watcher) => {}) {
    const told = [];
    const watcher = core.watch(fd, mode, (readiness) => {
      told.push(readiness);
      then(watcher);
    });
    onTestFinished(() => core.dispose(watcher));
    return told;
  }

  const PAIR = `import { open_pair, put, take } from 'control';
    import { dispose, readable, watch } from 'control/core';
    const ends = [0, 0];
    open_pair(ends);`;

  test('the listener is called for as long as there is something to read', async () => {
    const [near, far] = open();
    const told = record(near, 'r', () => lib.take(near, 1));
    await sleep(20);
    expect(told).toEqual([]);
    lib.put(far, 3);
    await until(() => told.length >= 3);
    await sleep(20);
    expect(told).toEqual(Array(3).fill({ readable: true, writable: false }));
  });

  test('each watcher of one descriptor hears of its own events, and of none that another has ended', async () => {
    const [near, far] = open();
    lib.put(far, 1);
    const both = record(near, 'rw', core.dispose);
    const first = record(near, 'r', () => lib.take(near, 1));
    const second = record(near, 'r');
    const writer = record(near, 'w', core.dispose);
    await until(() => writer.length > 0);
    expect([both, first, second, writer]).toEqual([
      [{ readable: true, writable: true }],
      [{ readable: true, writable: false }],
      [],
      [{ readable: false, writable: true }],
    ]);
  });

  test('a watcher that is disposed hears nothing more, even in the same turn', async () => {
    const [near] = open();
    const told = record(near, 'w', () => core.dispose(other));
    const other = core.watch(near, 'w', () => told.push('the other'));
    await until(() => told.length > 2);
    expect(told).not.toContain('the other');
  });

  test('a descriptor that is closed right after its watcher is disposed is really closed', async () => {
    const [near, far] = open();
    const watcher = core.watch(near, 'r', () => {});
    await sleep(20);
    core.dispose(watcher);
    lib.shut(near);
    expect(lib.take(far, 1)).toBe(0);
  });

  test('a full descriptor is writable once it is drained', async () => {
    const [near, far] = open();
    while (lib.put(near, 65_536) > 0);
    const waiting = core.writable(near).then(() => 'writable');
    expect(await Promise.race([waiting, sleep(20, 'full')])).toBe('full');
    while (lib.take(far, 65_536) > 0);
    expect(await waiting).toBe('writable');
  });

  test('the end of a pipe, and a regular file, are readable', async () => {
    const [reading, writing] = open(lib.open_pipe);
    const waiting = core.readable(reading);
    lib.shut(writing);
    await waiting;
    expect(lib.take(reading, 1)).toBe(0);
    await core.readable(lib.open_file(import.meta.filename));
  });

  test("many waits take no thread of Node's pool, and each ends with its own descriptor", async () => {
    const pairs = Array.from({ length: 200 }, () => open());
    const ended = [];
    const waits = pairs.map(([near], index) => core.readable(near).then(() => ended.push(index)));
    await stat('.');
    for (const index of [150, 3, 77]) {
      lib.put(pairs[index][1], 1);
      await waits[index];
    }
    expect(ended).toEqual([150, 3, 77]);
    for (const [, far] of pairs) lib.shut(far);
    await Promise.all(waits);
    for (const [near] of pairs) lib.shut(near);
  });

  test('a signal ends the wait, and is let go of', async () => {
    const [near] = open();
    await expect(core.readable(near, { signal: AbortSignal.abort('before') })).rejects.toBe('before');
    await expect(core.readable(near, { signal: AbortSignal.timeout(5) })).rejects.toThrow(/timeout/);
    const { signal } = new AbortController();
    await core.writable(near, { signal });
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('a descriptor that is closed while it is watched, or whose number is reused, gives one error', async () => {
    const [[closed], [replaced], [other], [awaited]] = [open(), open(), open(), open()];
    const told = [record(closed, 'r'), record(replaced, 'r')];
    const waiting = core.readable(awaited);
    await sleep(20);
    lib.replace(replaced, other);
    lib.shut(closed);
    lib.shut(awaited);
    await expect(waiting).rejects.toThrow(
      /EBADF.*readable\(\): descriptor \d+ was closed while it was watched/,
    );
    await until(() => told.every((list) => list.length > 0));
    await sleep(20);
    const error = expect.objectContaining({ code: 'EBADF' });
    expect(told).toEqual(Array(2).fill([{ readable: false, writable: false, error }]));
  });

  test('bad arguments are refused', async () => {
    for (const fd of [-1, 99_999, 2 ** 32])
      expect(() => core.watch(fd, 'r', () => {})).toThrow(/EBADF.*is not open/);
    await expect(core.writable(99_999)).rejects.toMatchObject({ code: 'EBADF' });
    expect(() => core.watch(0.5, 'r', () => {})).toThrow(RangeError);
    expect(() => core.watch('0', 'r', () => {})).toThrow('expected a file descriptor');
    expect(() => core.watch(0, 'read', () => {})).toThrow("expected 'r', 'w' or 'rw'");
    expect(() => core.watch(0, 'r')).toThrow('expected a function');
    await expect(core.readable(0, { signal: {} })).rejects.toThrow('expected an AbortSignal');
    for (const options of [AbortSignal.abort(), 100, { timeout: 100 }])
      await expect(core.writable(1, options)).rejects.toThrow('expected options of the form { signal }');
  });

  test("the listener has its watcher's asynchronous context", async () => {
    const storage = new AsyncLocalStorage();
    const stores = [];
    const [near] = open();
    for (const store of [1, 2]) storage.run(store, record, near, 'w', () => stores.push(storage.getStore()));
    await until(() => stores.length >= 2);
    expect(stores.slice(0, 2)).toEqual([1, 2]);
  });

  test('a watcher keeps the process running until it is disposed or unreferenced', () => {
    const { stdout, status } = script(`${PAIR}
      const watcher = watch(ends[0], 'r', () => console.log(take(ends[0], 9), watcher.unref().hasRef()));
      watcher.unref().unref().ref();
      watch(ends[0], 'w', () => {}).unref();
      setTimeout(() => put(ends[1], 2), 50).unref();`);
    expect([stdout, status]).toEqual(['2 false\n', 0]);
  });

  test('what a listener throws is an uncaught exception, and the other listeners still run', () => {
    const { stdout } = script(`${PAIR}
      process.on('uncaughtException', ({ message }) => console.log(message));
      const first = watch(ends[0], 'w', () => { dispose(first); throw new Error('thrown'); });
      const second = watch(ends[0], 'w', () => { dispose(second); console.log('second'); });`);
    expect(stdout).toBe('second\nthrown\n');
  });

  test('a worker that is terminated while it watches gives back the pipe that watching takes', () => {
    const { stdout, stderr } = script(`${PAIR}
      import { once } from 'node:events';
      import { readdirSync, statSync } from 'node:fs';
      import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
      if (isMainThread) {
        const counts = [];
        for (const mode of ['r', 'w', 'r']) {
          const worker = new Worker(new URL(import.meta.url), { workerData: mode });
          await once(worker, 'message');
          await worker.terminate();
          const files = readdirSync('/dev/fd').map((fd) => statSync('/dev/fd/' + fd, { throwIfNoEntry: false }));
          counts.push(files.filter((file) => file?.isFIFO()).length);
        }
        console.log(counts[2] - counts[0]);
      } else {
        watch(ends[0], workerData, () => {});
        setTimeout(() => parentPort.postMessage(0), 10);
      }`);
    expect(stdout + stderr).toBe('0\n');
  });
}
