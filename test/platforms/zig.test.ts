// When Zig compiles, and when another compiler does. shipping.test.ts runs what it builds for each target.
import { expect, test } from 'vitest';
import { ROOT } from '../support/harness.js';
import { project } from '../support/packages.js';
import { nodeOnOldGlibc } from './roots.js';
import { ZIG } from './zig.js';

const app = project({
  'which.h': `#include <math.h>
    static inline double power(double base, double exponent) { return pow(base, exponent); }
    static inline int is_clang(void) {
    #ifdef __clang__
      return 1;
    #else
      return 0;
    #endif
    }`,
});
const LONG = { timeout: 900_000 };

test('--with-zig builds for this machine what loads on glibc 2.28', LONG, async () => {
  const { report, stderr } = await app.generate('old', ['which.h', '--with-zig', ZIG]);
  expect(stderr).not.toContain('warning');
  expect(report.requires).toEqual({ 'linux-x64': { glibc: '2.28' } });
  app.write({ 'old.mjs': "import * as lib from 'old'; console.log(lib.power(2, 10), lib.is_clang());" });
  expect(nodeOnOldGlibc(app.folder, ['old.mjs'], { also: [ROOT] }).stdout).toBe('1024 1\n');
});

test('a compiler that is named wins, and a warning says where it cannot', LONG, async () => {
  const targets = ['--target=linux-x64', '--target=linux-x64-musl'];
  const { lib, stderr } = await app.generate('named', [
    'which.h',
    '--with-zig',
    ZIG,
    '--with-cc',
    'gcc',
    ...targets,
  ]);
  expect(lib.is_clang()).toBe(0);
  expect(stderr).toMatch(/gcc, which --with-cc names, does not build for linux-x64-musl, so Zig does/);
});

test(
  "a distribution's C++ library is wrapped by g++, unless Zig is named as the compiler",
  LONG,
  async () => {
    const args = ['tinyxml2.h', '--only', 'tinyxml2::XMLUtil*', '--with-zig', ZIG];
    const { lib, stderr } = await app.generate('xml', args);
    expect(stderr).toMatch(
      /libtinyxml2.* was built with libstdc\+\+, and Zig has libc\+\+, so .*[gc]\+\+ wraps it/,
    );
    expect(lib.tinyxml2.XMLUtil.StringEqual('a', 'a')).toBe(true);

    const refused = app.attempt('refused', [...args, '--with-cxx', `${ZIG} c++`]);
    expect([refused.status, refused.stderr]).toEqual([
      1,
      expect.stringContaining('Name g++ with --with-cxx'),
    ]);
  },
);

test('Meson recognises it, and its checks for functions work', LONG, async () => {
  app.write({
    'roots/meson.build': `project('roots', 'c', version: '1.0.0')
      assert(meson.get_compiler('c').has_function('malloc', prefix: '#include <stdlib.h>'))
      library('roots', 'roots.c', install: true)
      install_headers('roots.h')`,
    'roots/roots.h': 'int square(int value);',
    'roots/roots.c': 'int square(int value) { return value * value; }',
  });
  const targets = ['linux-x64', 'linux-x64-musl', 'darwin-arm64', 'win32-x64'];
  const args = ['--project=roots', 'roots.h', '--with-zig', ZIG, ...targets.map((it) => `--target=${it}`)];
  const { lib, report } = await app.generate('c-roots', args);
  expect([lib.square(7), Object.keys(report.requires).sort()]).toEqual([49, targets.toSorted()]);
});
