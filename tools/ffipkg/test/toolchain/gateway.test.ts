import { readFileSync, rmSync } from 'node:fs';
import koffi from 'koffi';
import { expect, test, vi } from 'vitest';
import { buildGateway } from '../../src/toolchain/index.js';
import { failure, project, resolveAll } from './project.js';

const unit = (symbol, result) => ({ symbol, code: `int ${symbol}(void) {\n  return ${result};\n}` });

async function gatewayOf(keys, named, units = [], { prelude = '', defined = [] } = {}) {
  const { recipe, inputs, linkage, toolchain } = resolveAll(keys, named, { defined });
  return { linkage, ...(await buildGateway({ prelude, units }, recipe, inputs, linkage, toolchain)) };
}

/** Writes the gateway as a package would hold it, and gives a way to call its functions. */
function install({ files, library, linkage }, { write, path }) {
  for (const [name, contents] of files) write(`dist/${name}`, contents);
  for (const [name, library] of linkage.shipped) write(`dist/lib/${name}`, readFileSync(library.path));
  const handle = koffi.load(path(`dist/${library}`));
  return (symbol) => handle.func(symbol, 'int', [])();
}

/** Makes CC a compiler that counts how often it compiles or links. */
function countBuilds({ write, path }) {
  write('log', '');
  vi.stubEnv(
    'CC',
    write('counting-cc', '#!/bin/sh\necho "$*" >> "$(dirname "$0")/log"\nexec cc "$@"\n', 0o755),
  );
  return () => readFileSync(path('log'), 'utf8').match(/ -o /g)?.length ?? 0;
}

test('a unit that fails to compile or to link costs only itself, in few builds', async () => {
  const folder = project({
    'a.h': `#define BAD(x) ((x).field)
      int absent(void), weak(void);
      __attribute__((noinline)) static int inner(void) { return absent(); }
      static inline int outer(void) { return inner(); }`,
  });
  const builds = countBuilds(folder);
  const units = Array.from({ length: 40 }, (_, index) => unit(`u${index}`, index));
  const bad = {
    3: 'unknown',
    4: 'BAD(1)',
    9: '1 +',
    10: '1 +',
    20: 'outer()',
    21: 'undeclared()',
    39: 'absent()',
  };
  for (const [index, result] of Object.entries(bad)) units[index] = unit(`u${index}`, result);
  units[30] = unit('u30', 'weak ? weak() : 30');
  const gateway = await gatewayOf({ headers: [folder.path('a.h')] }, [], units, {
    prelude: '#pragma weak weak',
  });

  expect([...gateway.failures.keys()].sort()).toEqual(
    Object.keys(bad)
      .map((index) => `u${index}`)
      .sort(),
  );
  expect(gateway.failures.get('u3')).toContain('unknown');
  expect(gateway.failures.get('u20')).toBe('it needs absent, which no library defines');
  expect(builds()).toBeLessThanOrEqual(7);
  const call = install(gateway, folder);
  for (const index of [0, 5, 11, 30, 38]) expect(call(`u${index}`)).toBe(index);
});

test('finds a unit whose fault shows elsewhere, or nowhere', async () => {
  const open = { symbol: 'open_', code: 'int open_(void) { {' };
  const assembly = { symbol: 'asm_', code: 'void asm_(void) { __asm__("no_such_instruction"); }' };
  project();
  const units = [unit('a', 1), open, unit('b', 2), assembly, unit('c', 3)];
  expect([...(await gatewayOf({ headers: ['stddef.h'] }, [], units)).failures.keys()]).toEqual([
    'open_',
    'asm_',
  ]);
});

test("faults in the user's own code are errors", async () => {
  const { path } = project({
    'a.h': '',
    'bad.h': '\nint x = ;',
    'bad.c': '\n\nint f(void) { return nothing; }',
    'needy.c': 'int lacking(void); int f(void) { return lacking(); }',
  });
  const build = (header, ...sources) =>
    gatewayOf({ headers: [path(header)], sources: sources.map(path) }, [], [unit('u', 1)]);
  await expect(build('bad.h')).rejects.toEqual(failure('compile-failed', 'bad.h:2'));
  await expect(build('a.h', 'bad.c')).rejects.toEqual(failure('compile-failed', 'bad.c:3'));
  await expect(build('a.h', 'needy.c')).rejects.toEqual(failure('link-failed', 'defines lacking'));
  await expect(build('a.h', 'none.c')).rejects.toEqual(failure('source-not-found'));
});

test('embeds and exports sources, objects and archives, hidden or thin', async () => {
  const folder = project({
    'a.h': '',
    'a.c':
      '#include <math.h>\n#pragma GCC visibility push(hidden)\nvolatile double x = 0; int one(void) { return cos(x); }',
    'b.cpp': '#include <string>\nextern "C" int five() { return std::string(5, 0).size(); }',
  });
  const { path, build, run } = folder;
  build('two.o', 'int two(void) { return 2; }');
  build('three.o', 'int three(void) { return 3; }', '-fvisibility=hidden');
  build('a-long-name-for-four.o', 'int four(void) { return 4; }');
  build('unused.o', 'int lacking(void); int unused(void) { return lacking(); }');
  run('ar', ['rcs', 'libthree.a', 'three.o']);
  run('ar', ['rcsT', 'libfour.a', 'a-long-name-for-four.o']);
  run('ar', ['rcs', 'libunused.a', 'unused.o']);
  const names = ['one', 'two', 'three', 'four', 'five'];
  const objects = ['two.o', 'libthree.a', 'libfour.a', 'libunused.a'].map(path);
  const gateway = await gatewayOf(
    { headers: [path('a.h')], sources: [path('a.c'), path('b.cpp')], objects },
    names,
  );
  expect(gateway.linkage).toMatchObject({ embedded: true, load: { libraries: [gateway.library] } });
  expect(names.map(install(gateway, folder))).toEqual([1, 2, 3, 4, 5]);
});

test("--static takes the archive, and its code wins over Node's", async () => {
  const folder = project();
  const units = [unit('same', '!__builtin_strcmp(zlibVersion(), ZLIB_VERSION)')];
  const gateway = await gatewayOf({ headers: ['zlib.h'], static: true }, ['zlibVersion'], units);
  expect(gateway.linkage.load).toEqual({ libraries: [gateway.library], dependencies: [] });
  expect(install(gateway, folder)('same')).toBe(1);
});

test('says so when an object is not position-independent', async () => {
  const { build } = project();
  const objects = [
    build(
      'a.o',
      'static int x; int *f(void) { return &x; } extern char **environ; char **g(void) { return environ; }',
      '-fno-PIC',
    ),
  ];
  await expect(gatewayOf({ headers: ['stddef.h'], objects }, ['f'])).rejects.toEqual(
    failure('not-position-independent', objects[0]),
  );
});

test('--static takes the shared library where the archive is not position-independent', () => {
  const { root, build, run } = project();
  const code = 'extern char **environ; char **f(void) { return environ; }';
  build('libf.so', code);
  const linkageWith = (flag) => {
    run('ar', ['rcs', 'libf.a', build('f.o', code, flag)]);
    const keys = { headers: ['stddef.h'], libraryDirs: [root], libraries: ['f'], static: true };
    return resolveAll(keys, ['f']).linkage;
  };
  expect(linkageWith('-fPIC')).toMatchObject({ embedded: true, warnings: [] });
  expect(linkageWith('-fno-PIC')).toMatchObject({
    embedded: false,
    warnings: [expect.stringContaining('needs libf.so')],
  });
});

test('a single-header library needs no other, even if a source includes it too', async () => {
  const folder = project({
    'one.h': 'int next(void);\n#ifdef IMPLEMENTATION\nstatic int n; int next(void) { return ++n; }\n#endif',
    'more.c': '#include "one.h"\nint more(void) { return next(); }',
  });
  const keys = { headers: [folder.path('one.h')], defines: ['IMPLEMENTATION'] };
  expect((await gatewayOf(keys, ['next'], [], { defined: ['next'] })).linkage.embedded).toBe(true);
  const sources = [folder.path('more.c')];
  const call = install(
    await gatewayOf({ ...keys, sources }, ['next'], [unit('u', 'next()')], { defined: ['next'] }),
    folder,
  );
  expect(['next', 'more', 'u'].map(call)).toEqual([1, 2, 3]);
});

test('the same input gives the same bytes wherever it lies, and finds its shipped library', async () => {
  const gateways = [];
  for (const _ of [1, 2]) {
    const folder = project({
      'include/v.h': 'int vendor(void); static inline int where(void) { return *(volatile char *)__FILE__; }',
      'src/s.c': 'const char *file = __FILE__;',
    });
    const libraries = [folder.build('private/libshipped.so', 'int vendor(void) { return 7; }')];
    const keys = {
      headers: [folder.path('include/v.h')],
      sources: [folder.path('src/s.c')],
      libraries,
      flags: ['-g'],
    };
    const gateway = await gatewayOf(keys, ['vendor'], [unit('u', 'vendor()'), unit('w', 'where()')]);
    expect(install(gateway, folder)('u')).toBe(7);
    gateways.push(
      [...gateway.files.values()].map((contents) => Buffer.from(contents).toString('latin1')).join(),
    );
  }
  expect(gateways[0] === gateways[1]).toBe(true);
  expect(gateways[0].includes('/tmp')).toBe(false);
});

test('compiles again only what has changed', async () => {
  const folder = project({
    'a.h': '#include "b #.h"',
    'b #.h': '#define N 1',
    's.c': 'int s(void) { return 1; }',
  });
  const builds = countBuilds(folder);
  const keys = { headers: [folder.path('a.h')], sources: [folder.path('s.c')] };
  const cost = async (more = {}) => {
    const before = builds();
    const { failures } = await gatewayOf(
      { ...keys, ...more },
      ['s'],
      [unit('u', 'N'), unit('bad', 'nothing')],
    );
    expect([...failures.keys()]).toEqual(['bad']);
    return builds() - before;
  };
  expect([await cost(), await cost()]).toEqual([4, 0]);
  folder.write('b #.h', '#define N 2');
  expect([await cost(), await cost()]).toEqual([3, 0]);
  folder.write('s.c', 'int s(void) { return 2; }');
  expect([await cost(), await cost({ defines: ['X'] })]).toEqual([4, 4]);
  rmSync(folder.path('cache'), { recursive: true });
  folder.write('cache', 'a file, so nothing can be kept here');
  expect([await cost(), await cost()]).toEqual([4, 4]);
});

/** Enough C++ units to be compiled in parts. Each counts in one static variable of the header. */
async function largeGateway(folder, extra = []) {
  const units = Array.from({ length: 500 }, (_, index) => ({
    symbol: `u${index}`,
    code: `extern "C" int u${index}() { return ${index === 7 ? 'lacking()' : `next() + ${index}`}; }`,
  }));
  const { recipe, inputs, linkage, toolchain } = resolveAll(
    { headers: [folder.path('a.hpp')], language: 'c++' },
    [],
  );
  const source = {
    cpp: { preamble: '', flags: [], tracingFlag: '-DTRACING' },
    prelude: '',
    units: [...units, ...extra],
  };
  return { linkage, ...(await buildGateway(source, recipe, inputs, linkage, toolchain)) };
}

const COUNTING = `int absent();
  static int count;
  __attribute__((noinline)) static int next() { return 1000 * ++count; }
  __attribute__((noinline)) inline int lacking() { return absent(); }`;

/** Makes CXX a compiler that logs its arguments, and adds these. */
function loggingCxx({ write, path }, flags) {
  const script = `#!/bin/sh\necho "$*" >> "$(dirname "$0")/log"\nexec g++ "$@" ${flags}\n`;
  vi.stubEnv('CXX', write('logging-cxx', script, 0o755));
  return (pattern) => readFileSync(path('log'), 'utf8').match(pattern)?.length ?? 0;
}

test('a large C++ gateway is parsed once and compiled in parts, which share its static variables', async () => {
  const folder = project({ 'a.hpp': COUNTING });
  const runs = loggingCxx(folder, '--param lto-min-partition=500');
  const gateway = await largeGateway(folder, [
    { symbol: 'later', needs: 'u7', code: 'extern "C" int later() { return 1; }' },
  ]);
  const call = install(gateway, folder);
  expect([call('u0'), call('u499'), call('u250')]).toEqual([1000, 2499, 3250]);
  expect([runs(/ -c .*gateway\.cpp/g), runs(/ -flto=\d/g)]).toEqual([1, 1]);
  // What does not link is dropped with no second compile, and so is what needs it.
  expect([...gateway.unlinked]).toEqual(['u7', 'later']);
  expect(() => call('u7')).toThrow('u7');
  expect(gateway.files.get('gateway.cpp')).not.toContain('u7()');
});

test('it is compiled whole where the linker does not run the optimiser', async () => {
  const folder = project({ 'a.hpp': COUNTING });
  loggingCxx(folder, '$(case "$*" in *-flto=*) echo -fno-lto;; esac)');
  expect(install(await largeGateway(folder), folder)('u499')).toBe(1499);
});
