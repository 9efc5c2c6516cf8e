// Outside a workspace each package has its own runtime, so programs meet an old copy beside a new one.
// release-1/ has the first release's built core, and two packages that it generated. It never changes.
import { cpSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { must, ROOT, run } from '../support/harness.js';
import { project } from '../support/packages.js';

const app = project();
const copy = (from, to) => cpSync(join(import.meta.dirname, from), join(app.folder, to), { recursive: true });
copy('release-1', '.');
copy('release-1/core', 'packages/node_modules/@ffipkg');
copy('two-copies', '.');
app.write({ 'packages/core.js': "export * from '@ffipkg/runtime';" });
symlinkSync(
  realpathSync(join(ROOT, 'packages/runtime/node_modules/koffi')),
  join(app.folder, 'packages/node_modules/koffi'),
);

for (const [name, compiler, suffix, header] of [
  ['depot', 'cc', 'c', './depot.h'],
  ['yard', 'c++', 'cpp', './yard.hpp'],
]) {
  const compile = (...args) => must(app.folder, compiler, ['-shared', '-fPIC', '-w', '-I.', '-L.', ...args]);
  compile(`${name}.${suffix}`, `-Wl,-soname,lib${name}.so`, '-o', `lib${name}.so`);
  compile(`packages/${name}/gateway.${suffix}`, `-l${name}`, '-o', `packages/${name}/gateway.so`);
  await app.generate(name, ['-L', '.', '-l', name, header]);
}

// The old and the new package of a library load the same file, and so share its state.
const LIBRARIES = { FFIPKG_DEPOT_PATH: app.folder, FFIPKG_YARD_PATH: app.folder };

describe.each([
  ['old', 'new'],
  ['new', 'old'],
])('with the %s runtime loaded before the %s', (...order) => {
  // There the helper runs C on koffi's stack, which each runtime's callbacks have to leave.
  test('the cases of c.js pass in a worker', () => {
    const source = `new (require('node:worker_threads').Worker)('./run.js', { argv: ${JSON.stringify(['c', ...order])} })`;
    const output = must(app.folder, process.execPath, ['--expose-gc', '-e', source], LIBRARIES);
    expect(output).toMatch(/^[1-9]\d* passed\n$/);
  });

  test.each(['c', 'cpp', 'contract'])('the cases of %s.js pass both ways', (cases) => {
    const args = ['--expose-gc', 'run.js', cases, ...order];
    const { status, signal, stdout, stderr } = run(app.folder, process.execPath, args, LIBRARIES);
    expect({ status, signal, stderr }).toEqual({ status: 0, signal: null, stderr: '' });
    expect(stdout).toMatch(/^[1-9]\d* passed\n$/);
  });
});

test("thread() runs another copy's functions, and refuses those that the old runtime would run elsewhere", () => {
  const source = `import { thread } from 'depot/core';
    import 'depot';
    process.env.FFIPKG_HELPER = '1';
    const own = thread();
    for (const name of ['yard', './packages/depot/index.js', './packages/yard/index.js']) {
      const module = await import(name);
      console.log(await own.run(module.swap_errno ?? module.yard.swap_errno, 1).then(() => 'ran', String));
    }`;
  const refusal = expect.stringContaining('an @ffipkg/runtime that has no thread()');
  const output = must(app.folder, process.execPath, ['--input-type=module', '-e', source], LIBRARIES);
  expect(output.trimEnd().split('\n')).toEqual(['ran', refusal, refusal]);
});
