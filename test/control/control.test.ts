// The parts share one generated package.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { must, ROOT } from '../support/harness.js';
import { testCrashes } from './crashes.js';
import { controlProject, FIXTURE } from './support.js';
import { testThreads } from './threads.js';
import { testWatchers } from './watchers.js';

const made = await controlProject();
const { lib: cpp } = await made.generate('counter', [join(FIXTURE, 'counter.hpp')], {
  functions: { 'Counter::spend': { throws: { when: 'negative', message: 'Counter::complaint' } } },
});

describe('thread()', () => testThreads(made, cpp));
describe('watch()', () => testWatchers(made));
describe('FFIPKG_DEBUG=1', () => testCrashes(made));

test('threads and watchers work in a worker, and keep no idle process running', () => {
  copyFileSync(join(ROOT, 'test/control/everywhere.js'), join(made.folder, 'everywhere.js'));
  expect(must(made.folder, process.execPath, ['everywhere.js'])).toBe('5 0 3, 5 0 3\n');
});

test('without the helper, each says that it needs that', () => {
  const source = `import 'control';
    import { readable, thread, watch } from 'control/core';
    for (const use of [thread, () => watch(1, 'w', () => {}), () => readable(0)])
      try { await use(); } catch (error) { console.log(error.code, error.message.split(' ')[0]); }`;
  const output = must(made.folder, process.execPath, ['--input-type=module', '-e', source], {
    FFIPKG_HELPER: '0',
  });
  expect(output).toBe(
    ['thread()', 'watch()', 'readable()'].map((name) => `ERR_FFIPKG_NO_HELPER ${name}\n`).join(''),
  );
});

test('the types follow each overload, and refuse what the function would', () => {
  const source = `import { apply, echo, open_pair } from 'control';
    import { nap } from 'control/async';
    import { readable, type Thread, thread, type Watcher, watch } from 'control/core';
    import { Counter } from 'counter';
    using own: Thread = thread();
    const counter = new Counter();
    const numbers: number[] = [
      await own.run(apply, (value) => value + 1, 2),
      await own.run(open_pair, [0, 0]),
      await own.run(nap, 1),
      await own.run(counter, 'add', 1),
      await own.run(Counter.total),
    ];
    const texts: (string | null)[] = [await own.run(echo, 'a'), await own.run(counter, 'add', 'a')];
    // @ts-expect-error
    const wrong: number = await own.run(counter, 'add', 'a');
    // @ts-expect-error
    own.run(echo, 1);
    // @ts-expect-error
    own.run(echo);
    // @ts-expect-error
    own.run(counter, 'subtract', 1);
    // @ts-expect-error
    own.run(counter, 'add', {});
    using watcher: Watcher = watch(0, 'rw', ({ readable, error }) => readable || error?.code).unref();
    // @ts-expect-error
    watch(0, 'x', () => {});
    await readable(0, { signal: AbortSignal.timeout(1) });`;
  expect(made.typeErrors(source, { skipLibCheck: true })).toBe('');
});
