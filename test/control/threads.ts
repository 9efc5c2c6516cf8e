import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';

export function testThreads({ lib, core, async, script }, { Counter }) {
  function open() {
    const thread = core.thread();
    onTestFinished(() => core.dispose(thread));
    return thread;
  }

  test('each thread has its own state, and makes its calls in order', async () => {
    const threads = [open(), open(), open()];
    const steps = fc.array(fc.tuple(fc.nat(2), fc.integer({ min: 1, max: 999 })), { maxLength: 30 });
    const property = fc.asyncProperty(steps, async (list) => {
      const read = list.map(([index, code]) => {
        threads[index].run(lib.fail_with, code);
        return threads[index].run(lib.last_code);
      });
      expect(await Promise.all(read)).toEqual(list.map(([, code]) => code));
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
    expect(new Set(await Promise.all(threads.map((it) => it.run(lib.thread_number)))).size).toBe(3);
    expect(lib.last_code()).toBe(0);
  });

  test('takes a macro, an asynchronous function and a raw one', async () => {
    const thread = open();
    await thread.run(lib.fail_with_seven);
    expect(await thread.run(async.last_code)).toBe(7);
    expect(core.text(await thread.run(core.raw(lib.echo), 'raw'))).toBe('raw');
  });

  test('a result is read before the next call can overwrite it, and arguments are taken at once', async () => {
    const thread = open();
    const words = Array.from({ length: 200 }, (_, index) => `word ${index}`);
    expect(await Promise.all(words.map((word) => thread.run(lib.echo, word)))).toEqual(words);
  });

  test("a failure's message is read on the thread, before its next call", async () => {
    const thread = open();
    const calls = [
      thread.run(lib.checked, 3),
      thread.run(lib.checked_by_code, 4),
      thread.run(lib.checked, 0),
    ];
    expect((await Promise.allSettled(calls)).map(({ reason, value }) => reason?.message ?? value)).toEqual([
      'checked() failed with 3: asked about 0, after 3',
      'checked_by_code() failed with 4: asked about 4, after 4',
      0,
    ]);
  });

  test('a message function with no parameter is asked on the thread that failed', async () => {
    expect(() => lib.checked(8)).toThrow('checked() failed with 8: asked about 0, after 8');
    await expect(async.checked(9)).rejects.toThrow('checked() failed with 9: asked about 0, after 9');
    lib.fail_with(0);
  });

  test('C++ methods run there, overloaded and static ones too', async () => {
    const [thread, counter] = [open(), new Counter()];
    expect([await thread.run(counter, 'add', 2), await thread.run(counter, 'add', 'two')]).toEqual([
      2,
      'two',
    ]);
    expect([await thread.run(Counter.total), await thread.run(Counter, 'total'), Counter.total()]).toEqual([
      2, 2, 0,
    ]);
    await expect(thread.run(counter, 'spend', 5)).rejects.toThrow('failed with -3: overdrawn');
  });

  test('errno and callbacks are as for any asynchronous call', async () => {
    const thread = open();
    const first = thread.run(lib.set_errno, 2);
    const second = thread.run(lib.set_errno, 13);
    await first;
    expect(core.errno()).toBe(2);
    await second;
    expect(core.errno()).toBe(13);
    expect(await thread.run(lib.apply, (n) => n + 1, 1)).toBe(2);
    await expect(thread.run(lib.apply, () => JSON.parse('{'), 1)).rejects.toThrow(SyntaxError);
  });

  test('a refused call neither holds up the next nor lets it jump the queue', async () => {
    const thread = open();
    const order = [];
    const slow = thread.run(lib.apply, () => order.push('first'), 0);
    const refused = thread.run(lib.nap, 'long');
    const last = thread.run(lib.apply, () => order.push('last'), 0);
    await expect(refused).rejects.toThrow(/nap\(\), parameter 'milliseconds'/);
    await Promise.all([slow, last]);
    expect(order).toEqual(['first', 'last']);
    expect(await async.thread_number()).not.toBe(await thread.run(lib.thread_number));
  });

  test('disposing ends the thread after the calls that it has, and refuses more', async () => {
    const thread = core.thread();
    await thread.run(lib.thread_number);
    const live = lib.live_threads();
    const pending = [thread.run(lib.nap, 20), thread.run(lib.fail_with, 6), thread.run(lib.last_code)];
    thread[Symbol.dispose]();
    core.dispose(thread);
    await expect(thread.run(lib.last_code)).rejects.toThrow('this thread was disposed');
    expect(await Promise.all(pending)).toEqual([0, 6, 6]);
    await vi.waitFor(() => expect(lib.live_threads()).toBeLessThan(live), 30_000);
  });

  test('refuses JavaScript, and a name that is no method', async () => {
    await expect(open().run(() => 1)).rejects.toThrow(/package's function.*JavaScript cannot run/);
    await expect(open().run(new Counter(), 'subtract')).rejects.toThrow("'subtract' to name a C++ method");
  });

  test('a failure that nobody awaits is an unhandled rejection', () => {
    const { status, stderr } = script(`import { checked } from 'control';
      import { thread } from 'control/core';
      thread().run(checked, 3);`);
    expect([status, stderr]).toEqual([1, expect.stringContaining('checked() failed with 3')]);
  });
}
