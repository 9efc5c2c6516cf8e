// The helper's cases on each platform and under valgrind, and the runtime's own tests without the helper.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseTarget } from '../../tools/ffipkg/src/recipe/targets.js';
import { zigCommand } from '../../tools/ffipkg/src/toolchain/tools/zig.js';
import { helperProject } from '../helper/project.js';
import { bin, must, ROOT } from '../support/harness.js';
import { downloadFromConda, downloadNode } from './downloads.js';
import { nodeOn } from './emulators.js';
import { ZIG } from './zig.js';

const TARGETS = {
  'linux-x64': 'cc',
  'linux-arm64': 'aarch64-linux-gnu-gcc',
  'win32-x64': 'x86_64-w64-mingw32-gcc',
};
const app = await helperProject(...Object.keys(TARGETS).map((target) => `--target=${target}`));

test.each([
  ['linux-arm64', 19],
  ['win32-x64', 15],
])('the cases pass on %s', { timeout: 400_000 }, (platform, count) => {
  expect(nodeOn(platform, app.folder, 'cases.mjs', '', 'slowly').trim()).toBe(`${count} passed`);
});

test('it loads on glibc 2.28', () => {
  const system = join(downloadFromConda('sysroot_linux-64', '2.28'), 'x86_64-conda-linux-gnu/sysroot/lib64');
  const node = downloadNode('linux-x64', '22.22.3');
  expect(app.attempt('old', ['stdlib.h', '--only', 'qsort']).status).toBe(0);
  app.write({
    'old.mjs': `import { qsort } from './old/dist/async.js';
      import { withSetjmp } from './old/dist/core.js';
      const numbers = Int8Array.of(1, 2);
      await qsort(numbers, 2, 1, () => 1);
      console.log(numbers.join(), withSetjmp(new Uint8Array(256), () => {}));`,
  });
  const args = ['--library-path', `${system}:${join(node, '../../lib')}`, node, 'old.mjs'];
  expect(must(app.folder, join(system, 'ld-linux-x86-64.so.2'), args)).toBe('2,1 0\n');
});

function compileStrictly([program, ...fixed]) {
  const sources = ['helper.c', 'assembly.S'].map((name) => join(ROOT, 'tools/ffipkg/native/helper', name));
  const flags = ['-O2', '-Wall', '-Wextra', '-Wshadow', '-Werror', '-DHELPER_VERSION=1', '-DHELPER_NAME="x"'];
  return must(app.folder, program, [
    ...fixed,
    ...flags,
    '-shared',
    '-fPIC',
    ...sources,
    '-o',
    'warnings.node',
  ]);
}

test.each(Object.entries(TARGETS))('it compiles for %s with no warning', (_, compiler) => {
  expect(compileStrictly([compiler])).toBe('');
});

// Zig has the headers of macOS.
test.each(['darwin-arm64', 'darwin-x64'])(
  'it compiles for %s with no warning',
  { timeout: 400_000 },
  (platform) => {
    expect(compileStrictly(zigCommand([ZIG], 'c', parseTarget(platform)))).toBe('');
  },
);

test('valgrind finds no fault and no leak in it', { timeout: 900_000 }, () => {
  const options = [
    '--leak-check=full',
    '--show-leak-kinds=definite',
    '--main-stacksize=8388608',
    '--fair-sched=yes',
  ];
  const report = ['--xml=yes', '--xml-file=valgrind.xml'];
  // Under valgrind a signal is not delivered as the kernel does it, nor in time.
  const cases = [process.execPath, 'cases.mjs', '^(?!a signal)', 'slowly'];
  expect(must(app.folder, 'valgrind', [...options, ...report, ...cases])).toBe('18 passed\n');
  const errors = readFileSync(join(app.folder, 'valgrind.xml'), 'utf8').match(/<error>.*?<\/error>/gs) ?? [];
  const innermost = (error) =>
    [...error.matchAll(/<obj>(.*?)<\/obj>/g)].find(([, file]) => !/vgpreload|libc\.so/.test(file))?.[1];
  expect(errors.filter((error) => /helper\.node$/.test(innermost(error)))).toEqual([]);
});

test("the runtime's tests pass without it", { timeout: 1_800_000 }, () => {
  const files = [
    'test/safety',
    'test/cpp/zoo',
    'test/cpp/fast-path',
    'test/c/differential',
    'test/promises',
    'packages/runtime',
  ];
  expect(must(ROOT, bin('vitest'), ['run', ...files], { FFIPKG_HELPER: '0' })).toMatch(/Tests +\d+ passed/);
});
