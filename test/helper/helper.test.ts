import { copyFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { place } from '../../packages/runtime/src/backend/helper/frame.js';
import { must, ROOT } from '../support/harness.js';
import { helperProject } from './project.js';

const app = await helperProject();
const HELPER = join(app.folder, 'control/dist/helper.node');
const SOURCES = ['helper.c', 'assembly.S'].map((name) => join(ROOT, 'tools/ffipkg/native/helper', name));
/** The cases that need no helper. */
const BY_KOFFI = '^(arguments|strings)';

const cases = (args, env = {}) => must(app.folder, process.execPath, ['--expose-gc', ...args], env);
const output = (source) => {
  const { status, signal, stdout, stderr } = app.script(source);
  expect({ status, signal, stderr }).toEqual({ status: 0, signal: null, stderr: '' });
  return stdout.trim();
};

test('the cases pass', () => expect(cases(['cases.mjs'])).toBe('19 passed\n'));

test('a larger stack for JavaScript lets a callback run under deep C', () => {
  const source = "import { use_stack } from 'control'; console.log(use_stack(4096, () => 1));";
  expect(app.script(source, ['--stack-size=7000']).stdout).toBe('4097\n');
});

test('they pass where code cannot be generated', () => {
  const args = ['--disallow-code-generation-from-strings', 'cases.mjs', '^(?!all of it)', 'slowly'];
  expect(cases(args)).toBe('18 passed\n');
});

test('koffi alone gives the same results, and what needs the helper says so', () => {
  expect(cases(['cases.mjs', BY_KOFFI], { FFIPKG_HELPER: '0' })).toBe('2 passed\n');
  const failures = cases(['cases.mjs', '^a variadic'], { FFIPKG_HELPER: '0' });
  expect(failures).toContain("needs ffipkg's native helper, which is not loaded: FFIPKG_HELPER is 0");
});

test('a helper that cannot load, or is of another version, costs only speed', () => {
  const original = join(app.folder, 'original.node');
  copyFileSync(HELPER, original);
  const probe = `import { apply } from 'control'; import { withSetjmp } from 'control/core';
    try { withSetjmp(new Uint8Array(512), () => {}); } catch (error) { console.log(apply((n) => n + 1, 1), error.message); }`;
  try {
    writeFileSync(HELPER, 'damaged');
    expect(output(probe)).toMatch(/^2 withSetjmp\(\) needs .*helper\.node/);
    // Built with every warning, too.
    const flags = [
      '-shared',
      '-fPIC',
      '-Wall',
      '-Wextra',
      '-Wshadow',
      '-Werror',
      '-DHELPER_VERSION=2',
      '-DHELPER_NAME="later"',
    ];
    must(app.folder, 'cc', [...flags, ...SOURCES, '-o', HELPER]);
    expect(output(probe)).toMatch(/^2 .* is of version 2, and this @ffipkg\/runtime takes 1$/);
  } finally {
    copyFileSync(original, HELPER);
  }
});

test('it needs no library, no version of a symbol, and nothing of V8', () => {
  const dynamic = must(app.folder, 'readelf', ['--wide', '--dynamic', '--dyn-syms', HELPER]);
  expect(dynamic).toContain('pthread_create');
  expect(dynamic).not.toMatch(/NEEDED|GLIBC|_ZN|napi_(?!register)/);
});

test("a process ends as any does, and so runs other addons' clean-up", () => {
  app.write({
    'addon.c': `int puts(const char *); int napi_add_env_cleanup_hook(void *, void (*)(void *), void *);
      static void say(void *text) { puts(text); }
      void *napi_register_module_v1(void *env, void *exports) { napi_add_env_cleanup_hook(env, say, "cleaned up"); return exports; }`,
  });
  app.library('addon', 'addon.c');
  const source = `import { apply } from 'control';
    process.dlopen({ exports: {} }, './libaddon.so');
    apply((n) => n, 1);`;
  expect(output(source)).toBe('cleaned up');
});

test("workers come and go, even in the midst of a call, and a late call to one's callback gives zero", () => {
  const source = `import { once } from 'node:events';
    import { isMainThread, parentPort, Worker } from 'node:worker_threads';
    import * as lib from 'control';
    import * as later from 'control/async';
    import { keep } from 'control/core';
    if (isMainThread) {
      for (let round = 0; round < 3; round++) {
        const worker = new Worker(new URL(import.meta.url));
        await once(worker, 'message');
        await worker.terminate();
      }
      console.log(lib.notify(1), lib.map_pair((pair) => pair, 1, 2));
    } else {
      for (let n = 0; n < 3000; n++) lib.apply(keep((x) => x), n);
      lib.subscribe(() => 5, null, null);
      lib.map_pair((pair) => pair, 0, 0);
      later.each(1000, (n) => (n === 10 && parentPort.postMessage(0), 0));
    }`;
  expect(output(source)).toBe('0 3');
});

test("koffi's own callbacks run inside a call, and ours inside koffi's", () => {
  const source = `import { createRequire } from 'node:module';
    import * as lib from 'control';
    import { addressOf, keep, pointerAt } from 'control/core';
    const koffi = createRequire(import.meta.resolve('control'))('koffi');
    const ours = keep(lib.unary, (n) => lib.apply_other((m) => m, n));
    const unary = koffi.proto('int', ['int']);
    const theirs = koffi.register((n) => koffi.call(BigInt(addressOf(ours)), unary, n + 1), koffi.pointer(unary));
    console.log(lib.apply(pointerAt(theirs, lib.unary.target), 1));`;
  expect(output(source)).toBe('-2');
});

test('a callback from a fiber says why it cannot run, and runs in an asynchronous call', () => {
  const source = `import * as lib from 'control'; import * as later from 'control/async';
    try { lib.apply_on_fiber((n) => n); } catch (error) { console.log(error.message); }
    console.log(await later.apply_on_fiber((n) => n + 1));`;
  expect(output(source)).toMatch(/^C made a callback on a stack of its own.*\n2$/);
});

describe('with C++', () => {
  beforeAll(async () => {
    app.write({
      'leap.hpp': `#include <csetjmp>
      #include <functional>
      #include <string>
      namespace leap {
      inline std::jmp_buf &target() { static std::jmp_buf buffer; return buffer; }
      inline int guarded(const std::function<void()> &body) { int code = setjmp(target()); if (!code) body(); return code; }
      inline void bail(const std::string &why) { std::longjmp(target(), (int)why.size()); }
      inline void fail() { throw 1; }
      inline int refuse() { return -1; }
      inline std::string through(const std::string &text, void (*step)()) { step(); return text; }
      inline std::string retry(const std::function<void()> &body, const std::function<void()> &last) {
        std::string codes;
        for (int round = 0; round < 3; round++) codes += std::to_string(guarded(body));
        try { last(); } catch (...) { codes += " caught"; }
        return codes;
      }
      }`,
    });
    await app.generate('leap', ['./leap.hpp'], {
      functions: { 'leap::refuse': { throws: { when: 'negative' } } },
    });
  });

  test('a jump and a callback that unwinds may leave C++, which then works on', () => {
    const source = `import { leap } from 'leap';
    import { keep } from 'leap/core';
    const refuse = keep(() => { throw new Error('refused'); }, { onThrow: 'unwind' });
    for (let round = 0; round < 2; round++) {
      try { leap.through('lost', refuse); } catch (error) { console.log(error.message); }
      console.log(leap.guarded(() => leap.bail('four')), leap.through('fine', () => {}));
    }`;
    expect(output(source)).toBe('refused\n4 fine\nrefused\n4 fine');

    // As an interpreter does, one call takes several jumps and goes on.
    const retrying = `import { leap } from 'leap';
    import * as later from 'leap/async';
    const errors = [];
    const passing = () => { try { leap.bail('one'); } catch (error) { errors.push(new WeakRef(error)); throw error; } };
    const swallowing = () => { try { leap.bail('four'); } catch {} };
    const refuse = () => { throw new Error('refused'); };
    for (const { retry } of [leap, later.leap])
      for (const body of [passing, swallowing]) console.log(await retry(body, refuse));
    await new Promise(setImmediate);
    gc();
    console.log(errors.length, errors.filter((error) => error.deref()).length);`;
    expect(app.script(retrying, ['--expose-gc'])).toMatchObject({
      stdout: `${'333 caught\n444 caught\n'.repeat(2)}6 0\n`,
      stderr: '',
    });
  });

  test("an error's stack has as many of the program's frames as any other has", () => {
    const source = `import * as lib from 'control';
    import { leap } from 'leap';
    const traced = (mistake) => { try { mistake(); } catch (error) { console.log(error.stack.match(/at nest/g)?.length >= 5); } };
    function nest(depth, work) { return depth ? nest(depth - 1, work) + 0 : work(); }
    const mistakes = [
      () => lib.echo_int('one'),
      () => lib.apply(() => 'one', 1),
      () => lib.decode(lib.decoder.alloc(), -1),
      () => leap.guarded(),
      () => leap.bail(1),
      () => leap.fail(),
      () => leap.refuse(),
      () => leap.guarded(() => traced(() => nest(6, () => leap.bail('one')))),
    ];
    for (const mistake of mistakes) traced(() => nest(6, mistake));
    console.log(Error.stackTraceLimit);`;
    expect(output(source)).toBe(`${'true\n'.repeat(8)}10`);
  });
});

test('Apple packs declared arguments on the stack, and puts every extra one there', () => {
  const parameters = [...Array(8).fill('int64'), 'int8', 'int16', 'float', 'int32'];
  const { positions, stackWords } = place(
    { result: 'void', parameters, extras: ['int32', 'double'] },
    false,
    'apple',
  );
  const onStack = positions.slice(8).map(({ offset }) => offset - positions[8].offset);
  expect([onStack, stackWords]).toEqual([[0, 2, -64, 4, 8, 16], 3]);
});

test.each([
  [{ callbacks: { stoping: { onThrow: 1 } } }, 'Did you mean stopping?'],
  [{ callbacks: { fatal_handler: { onThrow: 1 } } }, 'fatal_handler takes only "unwind"'],
  [{ callbacks: { stopping: { onThrow: 'stop' } } }, 'a number, true, false, null or "unwind"'],
  [{ functions: { subscribe: { parameters: { callback: { releasedBy: 'data' } } } } }, "'data' is none"],
])('the recipe %j is refused', (recipe, message) => {
  expect(app.attempt('refused', ['./control.h', '--no-library'], recipe).stderr).toContain(message);
  expect(existsSync(join(app.folder, 'refused/dist'))).toBe(false);
});

test('the types know of all this', () => {
  const source = `import * as lib from 'control';
    import { keep, withSetjmp } from 'control/core';
    lib.log_event((level, format, extras) => void console.log(level, extras.format(format).length));
    lib.subscribe((n) => n, new Uint8Array(1), null);
    const code: number = withSetjmp(lib.decoder.alloc().escape, () => lib.each(code, keep(() => 0, { onThrow: 'unwind' })));
    keep(lib.unary, (n) => n, { onThrow: -1 });
    // @ts-expect-error
    keep(lib.unary, (n) => n, { onThrow: 'stop' });`;
  expect(app.typeErrors(source)).toBe('');
});
