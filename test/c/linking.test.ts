// What cc can link, ffipkg can bind: link-time optimisation, linker scripts, and the flags of real .pc files.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compileTo, FFIPKG, must, read, run } from '../support/harness.js';
import { project } from '../support/packages.js';

const { folder, generate, attempt, write, script } = project();

/** An archive with an object for each piece of code. */
function archive(name, pieces, ...flags) {
  const objects = pieces.map((code, index) => compileTo(folder, `${name}.${index}.o`, code, ...flags));
  must(folder, 'ar', ['rc', name, ...objects]);
  return join(folder, name);
}

test('archives and objects that hold only intermediate code, hidden symbols and all', async () => {
  write({ 'lto.h': 'int seven(void), eight(void), nine(void); extern int base;' });
  const flags = ['-O2', '-flto', '-fvisibility=hidden', '-fno-pic'];
  archive('liblto.a', ['int base = 3, four(void); int seven(void) { return base + four(); }'], ...flags);
  archive(
    'libfour.a',
    ['int four(void) { return 4; }', 'int gone(void); int unused(void) { return gone(); }'],
    ...flags,
  );
  compileTo(folder, 'eight.o', 'int eight(void) { return 8; }', ...flags);
  compileTo(folder, 'fat.o', 'int nine(void) { return 9; }', ...flags, '-ffat-lto-objects');
  const { lib } = await generate('lto', ['lto.h', '-L.', '-llto', '-lfour', '-a', 'eight.o', '-a', 'fat.o']);
  expect([lib.seven(), lib.eight(), lib.nine(), lib.base.value]).toEqual([7, 8, 9, 3]);

  write({ 'bitcode.o': Buffer.from('BC\xc0\xde and so on', 'latin1') });
  expect(attempt('bitcode', ['lto.h', '-a', 'bitcode.o']).stderr).toMatch(/by clang with -flto.*--with-cc/s);
});

test('an archive brings the libraries that it needs, and loses only the members that cannot be linked', async () => {
  write({ 'needy.h': 'unsigned long sum(void); int optional(void), via(void);' });
  archive('libneedy.a', [
    '#include <zlib.h>\nunsigned long sum(void) { return crc32(0, (const Bytef *)zlibVersion(), 1); }',
    'int nowhere(void); int optional(void) { return nowhere(); }',
    'int optional(void); int via(void) { return optional(); }',
    'unsigned long sum(void) { return 0; }',
    // Nothing uses this one, so SQLite is not brought for its sake.
    'int sqlite3_libversion_number(void), sqlite3_threadsafe(void); int spare(void) { return sqlite3_libversion_number() + sqlite3_threadsafe(); }',
  ]);
  const { lib, stderr, report } = await generate('needy', ['needy.h', '-a', 'libneedy.a']);
  expect(lib.sum()).toBe(0x83dcefb7);
  expect(() => lib.via()).toThrow('lacks the symbol via');
  expect(report.absent.map(({ name }) => name)).toEqual(['optional', 'via']);
  expect(stderr).toMatch(
    /linked with libz\.so\.1\..*optional, via cannot be linked, since no library defines nowhere/s,
  );
  expect(read(folder, 'needy/dist/index.js')).toContain('libraries: ["./gateway.so", "libz.so.1"]');
});

test('a linker script gives what it offers AS_NEEDED only where the header or a library needs it', async () => {
  write({
    'script/script.h': 'int first(void), second(void);',
    'script/libscript.so':
      'OUTPUT_FORMAT(elf64) GROUP ( libone.so AS_NEEDED ( -ltwo, libhelp.so "libidle.so" ) )',
  });
  compileTo(folder, 'script/libone.so', 'int help(void); int first(void) { return help(); }');
  compileTo(folder, 'script/libtwo.so', 'int second(void) { return 2; }');
  compileTo(folder, 'script/libhelp.so', 'int help(void) { return 1; }');
  compileTo(folder, 'script/libidle.so', 'int idle;');
  const { lib } = await generate('scripted', ['script/script.h', '-Lscript', '-lscript']);
  expect([lib.first(), lib.second()]).toEqual([1, 2]);
  expect(read(folder, 'scripted/dist/index.js')).not.toContain('idle');
});

test('a function that nothing defines harms only the calls that reach it, and is warned of once', async () => {
  write({ 'lazy.h': 'int works(void);' });
  const code = 'int elsewhere(void); int works(void) { return 42; } int other(void) { return elsewhere(); }';
  const lazy = compileTo(folder, 'liblazy.so', code, '-Wl,-z,lazy');
  const { stderr } = await generate('lazy', ['lazy.h', '-l', lazy]);
  expect(stderr).toContain('liblazy.so uses elsewhere, which no library defines');
  const call = "import { works } from 'lazy'; console.log(works())";
  expect(script(call)).toMatchObject({ stdout: '42\n', stderr: '' });
  // The same package as it would be had the library been whole at the time.
  write({ 'lazy/dist/index.js': read(folder, 'lazy/dist/index.js').replace('lazy: true,', '') });
  expect(script(call)).toMatchObject({ stdout: '42\n', stderr: expect.stringMatching(/Warning.*elsewhere/) });
});

test("a .pc file's flags mean what they mean to cc", () => {
  const cflags = `-I\${pcfiledir} -pthread -fopenmp -Werror -Werror=missing-prototypes -Wlogical-op -fno-tree-pre -fconserve-stack --param=ssp-buffer-size=4`;
  const libs = `-L\${pcfiledir} -Wl,-rpath,\${pcfiledir}/far -Wl,-z,relro -Wl,--as-needed -pie -ffast-math
    -l:core.a -Wl,--whole-archive,-lregistry,--no-whole-archive -Wl,--push-state -Wl,-Bstatic -lboth -Wl,--pop-state
    -Xlinker -lnear -Wl,--wrap=wrapped -Wl,--exclude-libs,ALL -Wl,--export-dynamic -pthread -fopenmp`;
  const calls = ['total(4)', 'threads()', 'registered()', 'which()', 'near()', 'through()', 'plugin()'];
  write({
    'pc/odd.pc': `Name: odd\nDescription: odd\nVersion: 1\nCflags: ${cflags}\nLibs: ${libs.replace(/\s+/g, ' ')}\n`,
    'pc/odd.h': `#include <omp.h>
      int total(int), registered(void), which(void), near(void), through(void), plugin(void);
      static inline int threads(void) { omp_set_num_threads(3); return omp_get_max_threads(); }`,
    'main.c': `#include <odd.h>\n#include <stdio.h>
      int main(void) { printf("${calls.map(() => '%d').join(' ')}\\n", ${calls}); }`,
  });
  archive(
    'pc/core.a',
    [
      `int total(int n) { int sum = 0;
        #pragma omp parallel for reduction(+ : sum)
        for (int i = 1; i <= n; i++) sum += i;
        return sum; }`,
      'int count; int registered(void) { return count; }',
      'int wrapped(void); int __wrap_wrapped(void) { return 5; } int through(void) { return wrapped(); }',
      `#include <dlfcn.h>
        int plugin(void) { void *it = dlopen("./pc/plugin.so", RTLD_NOW); return it ? ((int (*)(void))dlsym(it, "ask"))() : -1; }`,
    ],
    '-fopenmp',
  );
  archive('pc/libregistry.a', [
    'extern int count; __attribute__((constructor)) static void add(void) { count = 9; }',
  ]);
  archive('pc/libboth.a', ['int which(void) { return 1; }']);
  compileTo(folder, 'pc/libboth.so', 'int which(void) { return 2; }');
  compileTo(folder, 'pc/far/libfar.so', 'int far(void) { return 6; }');
  compileTo(folder, 'pc/libnear.so', 'int far(void); int near(void) { return far(); }', '-Lpc/far', '-lfar');
  compileTo(folder, 'pc/plugin.so', 'int registered(void); int ask(void) { return registered() + 1; }');

  const env = { PKG_CONFIG_PATH: join(folder, 'pc'), LD_LIBRARY_PATH: '' };
  const flags = must(folder, 'pkg-config', ['--cflags', '--libs', 'odd'], env).trim().split(' ');
  must(folder, 'cc', ['main.c', ...flags.filter((flag) => !flag.includes('exclude-libs')), '-o', 'main']);
  const expected = must(folder, './main', [], { LD_LIBRARY_PATH: 'pc:pc/far' });
  expect(expected).toBe('10 3 9 1 6 5 10\n');

  const generated = run(folder, FFIPKG, ['-p', 'odd', '--pkg-config', 'odd', 'odd.h'], env);
  expect(generated).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/read without .*-fconserve-stack/),
  });
  const code = `import * as odd from './odd/dist/index.js';
    console.log(${calls.map((call) => `odd.${call}`)}); console.log(Number.MIN_VALUE * odd.which());`;
  expect(script(code)).toMatchObject({ stdout: `${expected}5e-324\n`, stderr: '' });
  expect(read(folder, 'odd/dist/gateway.so')).not.toContain(folder);
});

test('a flag that neither the parser nor the compiler knows is an error', () => {
  write({ 'empty.h': '' });
  expect(attempt('typo', ['empty.h', '-c', '-fno-tree-pre', '-c', '-fnonsense']).stderr).toMatch(
    /flags: unknown.*-fnonsense/,
  );
});
