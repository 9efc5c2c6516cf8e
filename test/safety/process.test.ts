// What concerns a whole process: several packages, threads, start-up and exit.
import { expect, test } from 'vitest';
import { edgeProject } from './edge.js';

const edge = edgeProject();
await edge.generate('one', edge.args);
await edge.generate('two', edge.args);

function output(source, nodeArgs = []) {
  const { status, signal, stdout, stderr } = edge.script(source, nodeArgs);
  expect({ status, signal, stderr }).toEqual({ status: 0, signal: null, stderr: '' });
  return stdout.trim();
}

const BOTH = `
  import assert from 'node:assert/strict';
  import * as one from 'one';
  import * as two from 'two';
  import * as coreOne from 'one/core';
  import * as coreTwo from 'two/core';
  assert.notEqual(coreOne.alloc, coreTwo.alloc);`;

test('records and pointers pass between two copies of the core', () => {
  const source = `${BOTH}
    const point = one.point.alloc({ x: 1, y: 2 });
    two.point_flip(point);
    const number = coreOne.alloc(coreOne.c.int);
    two.set_seven(number);
    const holder = two.holder.alloc({ where: point, corner: point, name: coreOne.keep('kept') });
    assert.throws(() => two.point_sum(one.size.alloc()), /expected const point \\*, but got size \\*/);
    console.log(point.x, point instanceof two.point, coreTwo.cast(number, coreTwo.c.uchar).value,
      one.point_sum(holder.where), holder.corner.x, one.holder_name_length(holder), two.point_sum(one.point.array(2)),
      two.snug_next(one.snug.alloc({ value: 4 })).value, coreTwo.alloc(one.point).x);`;
  expect(output(source)).toBe('2 true 7 3 2 4 0 5 0');
});

test('callbacks, failures, ownership and errno cross between them', () => {
  const source = `${BOTH}
    one.echo_int(0);
    const typed = coreOne.keep(one.unary, (n) => two.echo_int(n + 1));
    two.remember(coreOne.keep((n) => n * 2));
    assert.throws(() => two.apply(coreOne.keep(one.unary, () => { throw new Error('crossed'); }), 0), /crossed/);
    const pool = coreOne.own(two.pool_new(3), two.pool_free);
    coreTwo.dispose(pool);
    assert.throws(() => one.pool_id(pool), /disposed/);
    two.fail_with(2, 0);
    console.log(coreOne.errno(), two.apply(typed, 1), two.call_remembered(4), two.apply(one.echo_int, 9), two.take_log(),
      two.sum_doubles(1, coreOne.arg(coreOne.c.float, 0.5)), two.holder_step(one.holder.alloc({ step: (n) => -n }), 3));`;
  expect(output(source)).toBe('2 2 8 9 pool3 0.5 -3');
});

test('worker threads call C, each with its own callbacks and errno', () => {
  const source = `
    import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
    import * as lib from 'one';
    import * as async from 'one/async';
    import { addressOf, errno, pointerAt } from 'one/core';
    if (isMainThread) {
      const points = [1, 2, 3].map((x) => lib.point.alloc({ x }));
      lib.fail_with(7, 0);
      const answers = await Promise.all(points.map((point) => new Promise((resolve, reject) =>
        new Worker(new URL(import.meta.url), { workerData: addressOf(point) }).on('message', resolve).on('error', reject))));
      console.log(answers.join(), points.map(({ y }) => y).join(), errno());
    } else {
      const point = pointerAt(workerData, lib.point);
      const { x } = point;
      let sum = 0;
      for (let i = 0; i < 1000; i++) sum += lib.map_point((p) => p, { x }).x;
      sum += await async.call_on_thread((n) => n, x);
      lib.point_flip(point);
      lib.fail_with(x, 0);
      parentPort.postMessage(sum + errno());
    }`;
  expect(output(source)).toBe('1002,2004,3006 1,2,3 7');
});

test('hundreds of threads can wait in a callback at once', () => {
  const source = `
    import { call_later, fail_with } from 'one';
    import { keep } from 'one/core';
    const alive = setInterval(() => {}, 1000);
    let calls = 0;
    const count = keep(() => {
      if (++calls === 400) clearInterval(alive);
      return 0;
    });
    for (let thread = 0; thread < 400; thread++) call_later(count, 0);
    fail_with(0, 100);
    process.on('exit', () => console.log(calls));`;
  expect(output(source)).toBe('400');
});

test('a kept callback does not stop the process from exiting', () => {
  const source = `
    import { remember } from 'one';
    import { keep } from 'one/core';
    remember(keep(() => 0));
    setTimeout(() => console.log('still running'), 20_000).unref();
    console.log('done');`;
  expect(output(source)).toBe('done');
});

test.each(['process.exit(3)', 'process.exitCode = 3'])(
  '%s ends a program while C still means to call back',
  (ending) => {
    const { status, signal, stdout } = edge.script(`
    import { call_at_exit, call_for_ever } from 'one';
    import { keep } from 'one/core';
    process.on('exit', () => console.log('earlier'));
    call_at_exit(keep(() => console.log('too late')));
    call_for_ever(keep(() => 0));
    process.once('exit', (code) => console.log('later', code));
    setTimeout(() => { ${ending}; }, 20);`);
    expect({ status, signal, stdout }).toEqual({ status: 3, signal: null, stdout: 'earlier\nlater 3\n' });
  },
);

test.each([
  ['a disposed function', 'const kept = keep(() => {}); lib.call_at_exit(kept); dispose(kept);'],
  ['a plain function', 'lib.call_at_exit(() => {});'],
  [
    "a record's function",
    'globalThis.held = lib.holder.alloc({ step: () => 0 }); lib.call_for_ever(held.step);',
  ],
])('a program ends well although C then calls %s', (_, program) => {
  const source = `
    import * as lib from 'one';
    import { dispose, keep } from 'one/core';
    ${program}
    setImmediate(() => {
      process.emit('exit', 0);
      console.log('done');
    });`;
  expect(output(source)).toBe('done');
});

test.each([
  ['process.exit(3)', 'fail_with(0, 1_000_000)', 3, ''],
  ['', 'apply(() => process.exit(3), 0)', 3, ''],
  ["throw new Error('fatal')", 'apply(() => 0, 0)', 1, 'Error: fatal'],
])('a program ends although an asynchronous call cannot: %s %s', (ending, call, code, message) => {
  const { status, signal, stdout, stderr } = edge.script(`
    import * as lib from 'one/async';
    import { fail_with } from 'one';
    lib.${call};
    process.on('exit', (code) => console.log('later', code));
    fail_with(0, 50);
    ${ending};`);
  expect({ status, signal, stdout }).toEqual({ status: code, signal: null, stdout: `later ${code}\n` });
  expect(stderr).toContain(message);
});

test('asynchronous calls have a large stack although the program used koffi first', () => {
  const source = `
    import { createRequire } from 'node:module';
    createRequire(import.meta.resolve('one'))('koffi').load('libc.so.6');
    const { apply, use_stack } = await import('one/async');
    console.log(await use_stack(1500), await apply((n) => n + 1, 1));`;
  expect(output(source)).toBe('1500 2');
});

test('import loads no native code', () => {
  const source = `
    import { readFileSync } from 'node:fs';
    import { echo_int } from 'one';
    import 'one/core';
    process.env.FFIPKG_HELPER = '1';
    const loaded = () => ['helper.node', 'libedge'].map((name) => readFileSync('/proc/self/maps', 'utf8').includes(name));
    console.log(...loaded(), echo_int(1), ...loaded());`;
  expect(output(source)).toBe('false false 1 true true');
});

test('start-up calls run once each, and shut-down calls in reverse', async () => {
  const header = (name) => `#include <stdio.h>
    #define LEVEL 3
    static inline void start(int level) { printf("start-${name}%d ", level); fflush(stdout); }
    static inline void stop(void) { printf("stop-${name} "); fflush(stdout); }`;
  for (const name of ['first', 'second']) {
    edge.write({ [`${name}.h`]: header(name) });
    await edge.generate(name, [`./${name}.h`, '--init', 'start(LEVEL)', '--shutdown', 'stop']);
  }
  const source = `
    import * as first from 'first';
    import * as second from 'second/async';
    import * as plain from 'one';
    import { initialize } from 'first/core';
    import { shutdown } from 'second/core';
    initialize(first, plain, second, first);
    initialize(second);
    shutdown();
    shutdown();
    initialize(first);`;
  expect(output(source)).toBe('start-first3 start-second3 stop-second stop-first start-first3');
  expect(edge.attempt('first', ['--init', 'start']).stderr).toContain("--init 'start(level)'");
});
