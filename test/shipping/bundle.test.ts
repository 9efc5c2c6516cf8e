// `--bundle` on this machine: what is shipped, that it keeps to itself, and what is said of its licences and its floor.
import { chmodSync, cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compileTo, FFIPKG, must, outputOfC, read, run } from '../support/harness.js';
import { project } from '../support/packages.js';

const MIT = `Copyright (c) The makers of top. Permission is hereby granted, free of charge, to deal in it without restriction.
This notice shall be included in all copies.`;
const GPL = '        GNU GENERAL PUBLIC LICENSE\n        Version 3, 29 June 2007\n';

const app = project({
  'top.h': `int top(void);
    int count(void);
    const char *zlib_of_top(void);
    static inline int twice(void) { return 2 * top(); }`,
});
const at = (...path) => join(app.folder, ...path);

/** Each release has the same names, but another symbol version, and a variable that g++ marks as unique. */
function buildRelease(number) {
  const folder = at(`release${number}`);
  app.write({ [`release${number}/dep.map`]: `DEP_${number} { global: dep; };` });
  const dep = `int dep(void) { return ${number}; }`;
  compileTo(folder, 'far/libdep.so.1', dep, '-Wl,-soname,libdep.so.1,--version-script=dep.map');
  // Without a SONAME, it is needed by its absolute path.
  const nameless = compileTo(folder, 'elsewhere/libten.so', 'int ten(void) { return 10; }');
  const top = `#include <zlib.h>
    #include <cstddef>
    inline std::size_t &counter() { static std::size_t value = ${number}00; return value; }
    extern "C" {
    int dep(void), ten(void);
    int top(void) { return ten() * dep(); }
    int count(void) { return ++counter(); }
    const char *zlib_of_top(void) { return zlibVersion(); }
    }`;
  const flags = [
    '-xnone',
    'far/libdep.so.1',
    nameless,
    '-lz',
    `-Wl,-rpath,${folder}/far,-soname,libtop.so.1`,
  ];
  compileTo(folder, 'lib/libtop.so', top, ...flags);
  app.write({ [`release${number}/LICENSE`]: MIT, [`release${number}/far/libdep.LICENSE`]: GPL });
}

const generate = (name, release, ...more) =>
  app.generate(name, ['top.h', `-Lrelease${release}/lib`, '-ltop', '--bundle', ...more]);

buildRelease(1);
buildRelease(2);
const one = await generate('one', 1);
const two = await generate('two', 2, '--bundle-except', 'libz.*', '--license', 'MIT');
cpSync(at('release2'), at('kept'), { recursive: true });
for (const release of ['release1', 'release2']) rmSync(at(release), { recursive: true });
const untagged = (name) =>
  readdirSync(at(name, 'dist/lib')).map((file) => file.replace(/-[0-9a-f]{8}/, '-*'));

test('all is shipped but what a bare system has, and what the recipe excepts', () => {
  expect(untagged('one')).toEqual(['libdep-*.so.1', 'libten-*.so', 'libtop-*.so.1', 'libz-*.so.1']);
  expect(untagged('two')).toEqual(['libdep-*.so.1', 'libten-*.so', 'libtop-*.so.1']);
  expect(read(at('one/README.md'))).toContain('- Shared libraries: none.');
  expect(read(at('two/README.md'))).toContain('- Shared libraries: `libz.so.1`.');
});

test("two releases work side by side, and neither gets Node's zlib", () => {
  const [zlib] = outputOfC(
    '#include <zlib.h>\n#include <stdio.h>\nint main() { puts(zlibVersion()); }',
    '-Wl,--no-as-needed',
    '-lz',
  );
  const observe = ({ lib }) => [lib.top(), lib.twice(), lib.count(), String(lib.zlib_of_top())];
  expect([one, two].map(observe)).toEqual([
    [10, 20, 101, zlib],
    [20, 40, 201, zlib],
  ]);
});

test('the files are sound, know each other by their new names, and name no folder of this machine', () => {
  const files = readdirSync(at('one/dist/lib'));
  for (const file of [...files.map((it) => `lib/${it}`), 'gateway.so']) {
    const { stdout, stderr } = run(at('one/dist'), 'readelf', ['--all', '--wide', file]);
    expect(stderr).toBe('');
    expect(stdout).toContain(`runpath: [$ORIGIN${file === 'gateway.so' ? '/lib' : ''}]`);
    expect(read(at('one/dist', file))).not.toContain(app.folder);
  }
  const found = must(at('one/dist'), 'ldd', ['./gateway.so']);
  for (const file of files) expect(found).toMatch(new RegExp(`${file} => \\S*/one/dist/`));
});

test('another build can still take its place, with no warning', () => {
  const source =
    "process.env.FFIPKG_ONE_PATH = 'kept/lib:kept/far'; console.log((await import('one')).top());";
  compileTo(app.folder, 'kept/lib/libtop.so', 'int top(void) { return 7; }', '-Wl,-soname,libtop.so.1');
  expect(app.script(source)).toMatchObject({ stdout: '7\n', stderr: '' });
});

test('a dependency that is nowhere is an error, which names the cure', () => {
  compileTo(app.folder, 'gone/libgone.so', 'int gone(void) { return 1; }');
  compileTo(
    app.folder,
    'release3/lib/libtop.so',
    'int gone(void); int top(void) { return gone(); }',
    '-Lgone',
    '-lgone',
  );
  expect(app.attempt('three', ['top.h', '-Lrelease3/lib', '-ltop', '--bundle'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/libtop\.so needs libgone\.so.*--bundle-except libgone\.so/s),
  });
});

describe('licences', () => {
  test('their texts go along, and a warning names the library that has none', () => {
    const texts = Object.fromEntries(
      one.report.shipped.map(({ name, texts }) => [name, texts.map((it) => read(at('one/dist', it)))]),
    );
    expect(texts).toMatchObject({ 'libtop.so.1': [MIT], 'libdep.so.1': [GPL], 'libten.so': [] });
    expect(texts['libz.so.1'][0]).toContain('Jean-loup Gailly');
    expect(one.report.shipped.flatMap(({ texts }) => texts)).toContain('licenses/libtop/LICENSE');
    expect(one.stderr).toContain('No licence text was found for libten.so,');
  });

  test('what is shipped is judged, whatever the recipe says of its own library', () => {
    const judged = (work) =>
      JSON.parse(must(app.folder, FFIPKG, ['licenses', '--for', work, '--json', 'one', 'two'])).packages;
    const [first, second] = judged('GPL-2.0-only');
    expect(Object.fromEntries(first.shipped.map(({ name, verdict }) => [name, verdict]))).toEqual({
      'libtop.so.1': 'yes',
      'libdep.so.1': 'no',
      'libten.so': 'unknown',
      'libz.so.1': 'yes',
    });
    expect(second).toMatchObject({
      license: 'MIT',
      verdict: 'no',
      reason: expect.stringContaining('It ships libdep.so.1.'),
    });
    expect(must(app.folder, FFIPKG, ['licenses', '--for', 'proprietary', 'two'])).toMatch(
      /^ {2}no +libdep\.so\.1 \(GPL-3\.0-only\)/m,
    );
  });
});

describe('the floor', () => {
  /** The newest version of glibc that readelf finds in these files. */
  const newestIn = (...files) =>
    ['2.28', ...must(app.folder, 'readelf', ['-V', ...files]).match(/(?<=Name: GLIBC_)[\d.]+/g)]
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .at(-1);
  const platform = `${process.platform}-${process.arch}`;

  test("it is Node's own where the binaries need no more, and then nothing warns of it", () => {
    expect(two.report.requires[platform].glibc).toBe('2.28');
    expect(two.stderr).not.toContain('or later');
  });

  test('above that it is stated, and the command warns with the cure', async () => {
    app.write({
      'power.h': 'static inline double power(double a, double b) { return __builtin_pow(a, b); }',
    });
    const { report, stderr } = await app.generate('power', ['power.h']);
    const glibc = newestIn('power/dist/gateway.so');
    expect(report.requires).toEqual({ [platform]: { glibc } });
    expect(read(at('power/README.md'))).toContain(`- On ${platform}: glibc ${glibc} or later.`);
    expect(stderr).toMatch(new RegExp(`needs glibc ${glibc} or later, because of gateway.so.*--with-zig`));
  });

  test("a compiler whose libstdc++ is newer than Node's is refused, and no package is left", () => {
    // It stands in for a later g++, whose code calls something that only its own libstdc++ has.
    app.write({
      'newer/version.map': 'GLIBCXX_3.4.99 { global: novelty; };',
      'newer/g++': `#!/bin/sh\ncase "$*" in *gateway.so*) set -- "$@" '${at('newer/use.o')}' '${at('newer/libnovel.so')}';; esac\nexec g++ "$@"\n`,
      'novel.hpp': 'namespace novel { inline int one() { return 1; } }',
    });
    chmodSync(at('newer/g++'), 0o755);
    const flags = ['-Wl,--version-script=newer/version.map'];
    compileTo(app.folder, 'newer/libnovel.so', 'int novelty(void) { return 1; }', ...flags);
    compileTo(app.folder, 'newer/use.o', 'int novelty(void); int use(void) { return novelty(); }');
    const { status, stderr } = app.attempt('novel', ['novel.hpp', '--with-cxx', 'newer/g++']);
    expect(stderr).toMatch(
      /gateway\.so needs libstdc\+\+ GLIBCXX_3\.4\.99.*compiler is newer.*-static-libstdc\+\+/s,
    );
    expect([status, readdirSync(app.folder).includes('novel')]).toEqual([1, false]);
  });
});
