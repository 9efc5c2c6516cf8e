import { spawn } from 'node:child_process';
import { expect, onTestFinished, test, vi } from 'vitest';
import { run } from '../support/harness.js';

const IMPORTS = `import * as lib from 'control';
import * as async from 'control/async';
import { alloc, bytes, c, keep, pointerAt, thread } from 'control/core';
import { Counter } from 'counter';
const collect = async () => { for (let round = 0; round < 3; round++) { gc(); await new Promise((go) => setTimeout(go, 5)); } };
`;

export function testCrashes({ folder, write }) {
  /** The source begins on line 6. */
  function debug(source, env = {}) {
    write({ 'crash.mjs': IMPORTS + source });
    return run(folder, process.execPath, ['--expose-gc', 'crash.mjs'], { FFIPKG_DEBUG: '1', ...env });
  }

  function reportOf(source, signal = 'SIGSEGV') {
    const ended = debug(source);
    expect(ended.signal, ended.stderr).toBe(signal);
    expect(ended.stderr).toContain(`ffipkg: C crashed with ${signal}.`);
    return ended.stderr;
  }

  test('an overrun by one byte names the memory, the call, the library and both stacks', () => {
    const report = reportOf(`function make() { return alloc(c.char, 13); }
      function use(memory, count) { lib.fill(memory, count, 'say "%s"'); }
      const memory = make();
      for (let round = 0; round < 20; round++) use(memory, 13);
      use(memory, 14);`);
    expect(report).toMatch(
      /Buffer overrun: C reached byte 13, .* char\[13\] \(13 bytes\), allocated\n +at make .*crash.mjs:6:/,
    );
    expect(report).toMatch(/Crashed in: fill \(.*libcontrol.so\+0x/);
    expect(report).toMatch(/Call: fill\(bytes = \(char \*\) 0x\w+, count = 14, why = "say \\"%s\\""\)/);
    expect(report).toMatch(/Library: .*libcontrol.so\nJavaScript stack:\n +at use .*:7:.*\n.*crash.mjs:10:/);
  });

  test.each([
    ['alloc(c.int, 2)', 'int[2] (8 bytes)'],
    ['lib.Point.alloc()', 'Point (8 bytes)'],
    ["'text'", 'a string (5 bytes)'],
  ])('a use of %s after it was collected', (value, what) => {
    const report = reportOf(`(() => lib.remember(${value}))(); await collect(); lib.recall();`);
    expect(report).toContain('Use after free: C reached byte 0');
    expect(report).toContain(`It was ${what}, allocated`);
    expect(report).toContain('Call: recall()');
  });

  test.each([
    ['a call', 'lib.x_of(null)'],
    ['an asynchronous call', 'await Promise.all([async.nap(50), async.x_of(null), async.nap(50)])'],
    ['a call on a thread()', 'const own = thread(); own.run(lib.nap, 5); await own.run(lib.x_of, null)'],
    ['a call in a callback', 'lib.apply(() => lib.nap(0) + lib.x_of(null), 0)'],
  ])('a null pointer in %s', (_, source) => {
    expect(reportOf(source)).toMatch(
      /Null pointer: C reached address 0x0\..*Call: x_of\(point = null\).*crash.mjs:6:/s,
    );
  });

  test('a method of C++ has its object named', () => {
    expect(reportOf('new Counter().read(null)')).toMatch(
      /Call: Counter(::|\.)read\(this = \(Counter \*\) 0x\w+, from = null\)/,
    );
  });

  test('a crash in a worker, and on a thread of the library', () => {
    const inWorker = `import { isMainThread, Worker } from 'node:worker_threads';
      if (isMainThread) new Worker(new URL(import.meta.url)); else lib.x_of(null);`;
    expect(reportOf(inWorker)).toMatch(/Null pointer.*Call: x_of/s);
    expect(reportOf('lib.crash_on_own_thread()')).toMatch(
      /Null pointer.*libcontrol.*in no call from JavaScript/s,
    );
  });

  test('a stack overflow, and abort()', () => {
    expect(reportOf('lib.recurse(1e9)')).toMatch(/Stack overflow.*depth = 1000000000/s);
    expect(reportOf('await async.recurse(1e9)')).toContain('Stack overflow');
    expect(reportOf('lib.give_up()', 'SIGABRT')).toContain('Call: give_up()');
  });

  test('a crash outside any call is reported as that', () => {
    const read = debug('lib.nap(0); console.log(pointerAt(0x20000, c.int).value);');
    expect(read.signal).toBe('SIGSEGV');
    expect(read.stderr).toMatch(/crashed with SIGSEGV, in no call into C\.\n.*address 0x20000\b/);
    const aborted = debug("lib.nap(0); process.kill(process.pid, 'SIGABRT'); setTimeout(() => {}, 60_000);");
    expect(aborted.signal).toBe('SIGABRT');
    expect(aborted.stderr).toMatch(/crashed with SIGABRT, in no call into C\.\n.*earlier call/);
  });

  test('a call that waits for a callback from another thread is named', async () => {
    write({ 'hang.mjs': `${IMPORTS}lib.wait_for_own_thread(() => null);` });
    const env = { ...process.env, FFIPKG_DEBUG: '1' };
    const child = spawn(process.execPath, ['hang.mjs'], { cwd: folder, env });
    onTestFinished(() => child.kill('SIGKILL'));
    let report = '';
    child.stderr.on('data', (part) => {
      report += part;
    });
    const expected = /callback from another thread.*Call: wait_for_own_thread\(.*hang.mjs:6:/s;
    await vi.waitFor(() => expect(report).toMatch(expected), 30_000);
  });

  test('a correct program runs as it would, WebAssembly and its traps included', () => {
    // A module with no memory pages, whose one function loads from address 0.
    const module = '0061736d01000000010401600000030201000503010000070501016600000a0a01080041002802001a0b';
    const { stdout, stderr } = debug(`const view = bytes(alloc(c.char, 3), 3).fill(7);
      lib.remember(view);
      (() => keep(alloc(c.int)))();
      await collect();
      console.log(lib.recall(), lib.x_of(lib.Point.alloc({ x: 4 })), await async.echo('é'), new Counter().add(2));
      const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from('${module}', 'hex')));
      try { exports.f(); } catch (error) { console.log(error.name); }`);
    expect(stderr + stdout).toBe('7 4 é 2\nRuntimeError\n');
  });

  test('it says when there is too much to guard, and goes on', () => {
    const { stdout, stderr } = debug(`Error.prepareStackTrace = () => '';
      const all = Array.from({ length: 24_100 }, () => lib.Point.alloc({ x: 1 }));
      console.log(lib.x_of(all[0]) + lib.x_of(all.at(-1)));`);
    expect([stdout, stderr.match(/left some allocations unguarded/g)?.length]).toEqual(['2\n', 1]);
  });

  test('it says when it cannot help, and is silent when it is off', () => {
    const { status, stderr } = debug('lib.nap(0); lib.nap(0);', { FFIPKG_HELPER: '0' });
    expect([status, stderr.match(/FFIPKG_DEBUG needs ffipkg's native helper/g)?.length]).toEqual([0, 1]);
    expect(debug('lib.x_of(null)', { FFIPKG_DEBUG: '0' })).toMatchObject({ signal: 'SIGSEGV', stderr: '' });
  });
}
