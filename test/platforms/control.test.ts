// Threads, descriptors and FFIPKG_DEBUG on the platforms that only an emulator has.
import { expect, test } from 'vitest';
import { project } from '../support/packages.js';
import { nodeOn } from './emulators.js';

const made = project({
  'state.h': 'int swap(int value); void fill(char *bytes, int count);',
  'state.c': `static _Thread_local int kept;
    int swap(int value) { int before = kept; kept = value; return before; }
    void fill(char *bytes, int count) { while (count > 0) ((volatile char *)bytes)[--count] = 1; }`,
  'app.js': `import { swap } from 'state';
    import { thread, writable } from 'state/core';
    const own = thread();
    await own.run(swap, 5);
    console.log(swap(0), await own.run(swap, 0), await writable(1).then(() => 'ready', ({ code }) => code));`,
  'overrun.js': `process.env.FFIPKG_DEBUG = '1';
    process.on('warning', ({ message }) => console.log(message));
    const [{ fill }, { alloc, c }] = [await import('state'), await import('state/core')];
    fill(alloc(c.char, 3), 4);`,
});
const targets = ['x86_64-linux-gnu', 'aarch64-linux-gnu', 'x86_64-w64-mingw32'];
await made.generate('state', ['state.h', 'state.c', ...targets.map((target) => `--target=${target}`)]);

test('arm64 has all three', () => {
  expect(nodeOn('linux-arm64', made.folder, 'app.js')).toBe('0 5 ready\n');
  expect(() => nodeOn('linux-arm64', made.folder, 'overrun.js')).toThrow(
    /Buffer overrun: C reached byte 3.*Call: fill/s,
  );
});

test('Windows has threads, and says that it lacks the rest', () => {
  expect(nodeOn('win32-x64', made.folder, 'app.js')).toBe('0 5 ERR_FEATURE_UNAVAILABLE_ON_PLATFORM\n');
  expect(nodeOn('win32-x64', made.folder, 'overrun.js')).toBe('FFIPKG_DEBUG is not available on Windows\n');
});
