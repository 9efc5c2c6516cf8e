// Runs on every platform and host that the tests reach. One argument picks the cases whose names match it, and
// a second asks for fewer repetitions.
import assert from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import { readFileSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import * as lib from 'control';
import * as later from 'control/async';
import { dispose, errno, keep, withSetjmp } from 'control/core';

const range = (length) => Array.from({ length }, (_, index) => index);
const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const refuse = () => {
  throw new Error('refused');
};
const [filter = '', slowly] = isMainThread ? process.argv.slice(2) : workerData;
const many = slowly || !isMainThread ? 200 : 9000;

function inJavaScript({ type, value }) {
  if (type === '_Bool') return true;
  return type.includes('64') && !Number.isSafeInteger(Number(value)) ? BigInt(value) : Number(value);
}

const everywhere = {
  // First, since Bun takes another way once there is a callback.
  'numbers keep their value in a program that has no callback'() {
    const edges = [
      [lib.echo_int, -(2 ** 31), 2 ** 31 - 1, 0],
      [lib.echo_unsigned, 2 ** 31, 2 ** 32 - 1],
      [lib.echo_int64, -1, 2 ** 53 - 1, 1 - 2 ** 53, 2n ** 53n, -(2n ** 63n), 2 ** 32],
      [lib.echo_uint64, 2 ** 53 - 1, 2n ** 53n, 2n ** 64n - 1n, 2 ** 31],
      [lib.echo_float, -0, Number.NaN, 3, 0.5, Number.POSITIVE_INFINITY],
      [lib.echo_double, -0, Number.NaN, -3, 1e-320],
    ];
    for (const [echo, ...values] of edges)
      for (let round = 0; round < many; round++) for (const value of values) assert.equal(echo(value), value);
    if (process.platform !== 'linux') return;
    const decoder = lib.decoder.alloc();
    assert.equal(lib.decoder_try(decoder), 0);
    assert.throws(() => lib.decode(decoder, -1), /withSetjmp/);
  },
  async 'arguments and results land where the compiler has them'() {
    const signatures = JSON.parse(readFileSync(new URL('signatures.json', import.meta.url), 'utf8'));
    const [sync, async] = [{ ...lib }, { ...later }];
    for (const [n, signature] of signatures.entries()) {
      const [result, ...args] = signature.map(inJavaScript);
      assert.deepEqual([sync[`take${n}`](...args), await async[`take${n}`](...args)], [result, result]);
      assert.equal(lib.wrong_arguments(), 0, `take${n}`);
      const callback = (...given) => {
        assert.deepEqual(given, args);
        return result;
      };
      assert.deepEqual([sync[`give${n}`](callback), await async[`give${n}`](callback)], [1, 1]);
    }
  },
  'strings of any length pass beside typed arrays'() {
    const bytes = Uint8Array.of(9, 1, 2, 0).subarray(1);
    for (const length of [0, 1, 253, 254, 255, 256, 509, 510, 511, 512, 1018, 1019, 1020, 1023, 1024, 5000]) {
      for (const text of ['a', 'é', '😀'].map((character) => character.repeat(length))) {
        const size = Buffer.byteLength(text);
        assert.equal(lib.total_length(text, text, bytes, 'end'), 2 * size + 5);
        assert.equal(lib.total_length('x', null, text, text), 2 * size + 1);
        assert.equal(lib.tail_of(`ab${text}`, 2), text);
      }
    }
  },
  async 'errno goes in and comes out, on any thread'() {
    lib.fail_with(11);
    await stat('/none/such').catch(() => {});
    assert.deepEqual([lib.fail_with(12), await later.fail_with(13), errno()], [11, 12, 13]);
    const each = range(20).map((n) => later.fail_with(n + 1).then(() => errno() - 1));
    assert.deepEqual(await Promise.all(each), range(20));
  },
  async 'a call has a large stack'() {
    assert.deepEqual([lib.use_stack(7168, null), await later.use_stack(7168, (n) => n)], [7168, 7168]);
    if (isMainThread) assert.equal(lib.is_on_own_stack(), 1);
  },
  'a callback under deep C runs, or the error says why not'() {
    const under = (kilobytes) => lib.use_stack(kilobytes, (n) => lib.apply((m) => m + 1, n));
    assert.equal(under(512), 513);
    if (isMainThread) assert.throws(() => under(7168), /C had used so much of the stack/);
    else assert.equal(under(7168), 7169);
  },
  async 'blocked calls hold up neither each other nor fs'() {
    lib.close_gate();
    const blocked = range(40).map((n) => later.wait_at_gate(n));
    await stat('.');
    await later.open_gate();
    assert.deepEqual(await Promise.all(blocked), range(40));
  },
  'there is no limit on callbacks, by value or not'() {
    const plain = range(many).map((n) => keep((x) => x + n));
    const byValue = range(many / 20).map((n) => keep(({ x, y }) => ({ x: x + n, y: y * 2 })));
    for (const _ of range(2)) {
      assert.ok(plain.every((callback, n) => lib.apply(callback, 1) === n + 1));
      assert.ok(byValue.every((callback, n) => lib.map_pair(callback, 0.5, 3) === n + 6.5));
    }
    for (const callback of [...plain, ...byValue]) dispose(callback);
    const map = (n, { values }, half) => ({
      values: [0, 0, 0, 0, n * values.get(0) + values.get(4) + 2 * half],
    });
    assert.equal(lib.map_large(map, 10), 28);
  },
  async 'a burst of asynchronous calls leaves callbacks working'() {
    assert.deepEqual(await Promise.all(range(many).map((n) => later.apply((x) => x, n))), range(many));
    assert.equal(
      lib.apply_other((x) => x, 1),
      -1,
    );
  },
  async 'a callback has the context of the call that caused it, and its error goes there'() {
    const storage = new AsyncLocalStorage();
    const shared = keep((n) => (n === 3 ? refuse() : storage.getStore()));
    const all = await Promise.allSettled(range(6).map((n) => storage.run(n, later.apply, shared, n)));
    storage.disable();
    assert.deepEqual(
      all.map(({ value, reason }) => value ?? reason.message),
      [0, 1, 2, 'refused', 4, 5],
    );
  },
  'a variadic callback formats its arguments'() {
    const seen = [];
    lib.log_event((level, format, extras) =>
      seen.push(level, extras.format(format), extras.format('%s'), extras),
    );
    assert.deepEqual(seen.slice(0, 3), [
      3,
      `text 1 2 3 4 5 6 ${2 ** 40}|${range(10)
        .map((n) => n + 0.5)
        .join(' ')}`,
      'text',
    ]);
    assert.throws(() => seen[3].format('%s'), /until its callback returns/);
  },
  async 'onThrow decides how far C goes'() {
    const third = (n) => (n === 2 ? refuse() : 0);
    const stepsOf = (call) => {
      assert.throws(call, /refused/);
      return lib.steps_done();
    };
    const kept = (options) => keep((n) => third(n), options);
    const plain = kept();
    const calls = [
      () => lib.each(5, plain),
      () => lib.each_stopping(5, plain),
      () => lib.each(5, kept({ onThrow: 1 })),
      () => lib.each(5, kept({ onThrow: 'unwind' })),
      () => lib.each(5, keep(lib.unary, third, { onThrow: -1 })),
      () => lib.each_stopping(5, third),
      () => lib.each_stopping(5, kept({ onThrow: 0 })),
      () => lib.each_by_parameter(5, third),
      () => lib.each_by_field(5, { visit: third }),
      () => lib.each_by_field(5, { other: third }),
    ];
    assert.deepEqual(calls.map(stepsOf), [5, 2, 2, 2, 2, 2, 5, 2, 2, 5]);
    await assert.rejects(later.each_by_parameter(5, third), /refused/);
    assert.equal(lib.steps_done(), 2);
    assert.throws(
      () =>
        lib.map_pair(
          keep(() => refuse(), { onThrow: { x: 1 } }),
          0,
          0,
        ),
      /refused/,
    );
    assert.throws(() => lib.each(1, kept({ onThrow: 0.5 })), /onThrow, as the result/);
    assert.throws(() => kept({ onthrow: 1 }), /\{ onThrow \}/);
    assert.throws(() => keep(plain, { onThrow: 1 }), /kept already/);
  },
  'a callback that must not return never does'() {
    assert.throws(() => lib.give_up(refuse), /refused/);
    assert.throws(() => lib.give_up(() => {}), /returned, which C does not allow for/);
  },
  async 'releasedBy holds a plain function and memory until C is done'() {
    lib.subscribe((n) => 2 * n, Uint8Array.of(20), null);
    await sleep(1);
    globalThis.gc?.();
    assert.equal(lib.notify(1), 42);
    lib.unsubscribe();
    assert.throws(() => lib.notify(1), /after it was disposed/);
    let ends = 0;
    lib.subscribe(
      (n) => n,
      null,
      () => ends++,
    );
    assert.deepEqual([lib.notify(1), lib.unsubscribe(), ends], [1, undefined, 1]);
    assert.throws(() => lib.subscribe((n) => n, 5, null), /parameter 'data'/);
  },
};

const onLinux = {
  'a jump unwinds JavaScript, and goes on whether or not that catches it'() {
    const seen = [];
    const inner = () => {
      try {
        lib.bail(1, 7);
      } finally {
        seen.push('inner');
      }
    };
    const outer = () => {
      try {
        lib.apply(() => lib.guarded(inner), 0);
      } catch (error) {
        seen.push(error.name);
      }
    };
    assert.deepEqual([lib.guarded(outer), seen], [7, ['inner', 'LongJump']]);
    const swallowing = () => {
      try {
        lib.bail(0, 0);
      } catch {}
    };
    assert.equal(
      lib.guarded(() => lib.apply(swallowing, 0)),
      1,
    );
    assert.equal(
      lib.guarded(() => assert.equal(lib.jump_within(4), 4)),
      0,
    );
    assert.throws(() => lib.guarded(refuse), /refused/);
  },
  async 'a jump goes back to the thread that the callback came from'() {
    assert.equal(await later.guarded(() => lib.bail(0, 5)), 5);
    assert.equal(await later.guarded_on_thread(() => lib.bail(0, 6)), 6);
  },
  async 'withSetjmp takes a jump, and a dead buffer gives an error'() {
    const [decoder, other] = [lib.decoder.alloc(), lib.decoder.alloc()];
    const attempt = (work) => withSetjmp(decoder.escape, work);
    for (const unset of [decoder, null]) assert.throws(() => lib.decode(unset, -1), /was never called/);
    assert.equal(lib.decoder_try(decoder), 0);
    assert.throws(() => lib.decode(decoder, -1), /withSetjmp/);
    assert.deepEqual([attempt(() => lib.decode(decoder, 1)), attempt(() => lib.decode(decoder, -7))], [0, 7]);
    assert.equal(
      attempt(() => lib.apply(() => withSetjmp(other.escape, () => lib.decode(decoder, -8)), 0)),
      8,
    );
    const twice = () => lib.decode(decoder, -1 - attempt(() => lib.decode(decoder, -2)));
    assert.equal(attempt(twice), 3);
    assert.throws(() => lib.decode(decoder, -1), /withSetjmp/);
    await assert.rejects(later.decode(decoder, -1), /withSetjmp/);
    assert.throws(() => attempt(refuse), /refused/);
    assert.throws(() => attempt(async () => {}), /awaits/);
    assert.throws(() => withSetjmp(new Uint8Array(8), () => {}), RangeError);
  },
  async 'a signal handler waits until JavaScript can run'() {
    if (!isMainThread) return;
    let seen = 0;
    const count = keep((number) => {
      seen += Number(number === 12);
      return 0;
    });
    lib.on_signal(count);
    lib.raise_signal();
    assert.equal(seen, 1);
    for (const install of [lib.on_signal, lib.on_signal_through_c]) {
      install(count);
      lib.pelt(30);
      seen = 0;
      let junk = [];
      for (const end = Date.now() + 200; Date.now() < end; )
        if (junk.push({ text: `${Math.random()}` }) > 1e4) junk = [];
      assert.equal(seen, 0);
      while (seen === 0) await sleep(5);
      await sleep(50);
    }
  },
};

const inWorkers = {
  async 'all of it works in a worker'() {
    const worker = new Worker(new URL(import.meta.url), { workerData: [filter] });
    const lines = await new Promise((resolve, reject) => worker.on('message', resolve).on('error', reject));
    assert.deepEqual(lines.slice(0, -1), []);
  },
};

const cases = { ...everywhere, ...(process.platform === 'linux' && onLinux), ...(isMainThread && inWorkers) };
const lines = [];
let passed = 0;
for (const [name, run] of Object.entries(cases).filter(([name]) => new RegExp(filter).test(name))) {
  try {
    await run();
    passed++;
  } catch (error) {
    lines.push(`${name}: ${error.stack}`);
  }
}
lines.push(`${passed} passed`);
if (isMainThread) console.log(lines.join('\n'));
else parentPort.postMessage(lines);
