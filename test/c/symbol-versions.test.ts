// A package gets the version of a symbol that a linked C program gets, also from a later release of the library.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compileTo, must, read, run } from '../support/harness.js';
import { project } from '../support/packages.js';

const NAMES = ['kept', 'based', 'retired', 'plain', 'inlined'];
const { folder, generate, write } = project({
  'ed.h': `int kept(void), based(void), retired(void), plain(void), later(void); extern int limit;
    static inline int inlined(void) { return kept(); }`,
  'main.c': `#include <stdio.h>
    #include "ed.h"
    int main(void) { printf("${'%d '.repeat(NAMES.length)}%d\\n", ${NAMES.map((it) => `${it}()`)}, limit); }`,
});

/** From `name@version`, `name@@default` or `name` to its value. */
function release(name, definitions, soname = 'libed.so.1') {
  const code = Object.entries(definitions).map(([symbol, value], index) => {
    const own = symbol.includes('@') ? `impl${index}` : symbol;
    const definition = symbol.startsWith('limit')
      ? `int ${own} = ${value};`
      : `int ${own}(void) { return ${value}; }`;
    return own === symbol ? definition : `${definition} __asm__(".symver ${own},${symbol}");`;
  });
  const versions = new Set(Object.keys(definitions).flatMap((symbol) => /@(\w+)/.exec(symbol)?.[1] ?? []));
  write({
    [`${name}/map`]: [...versions]
      .sort()
      .map((version) => `${version} {};`)
      .join('\n'),
  });
  const script = versions.size > 0 ? [`-Wl,--version-script=${name}/map`] : [];
  return compileTo(folder, `${name}/${soname}`, code.join('\n'), `-Wl,-soname,${soname}`, ...script);
}

function node(code, library?) {
  const env = library ? { FFIPKG_ED_PATH: library } : {};
  return run(
    folder,
    process.execPath,
    ['--input-type=module', '-e', `import * as ed from 'ed'; ${code}`],
    env,
  );
}
const PRINT_ALL = `console.log(${NAMES.map((it) => `ed.${it}()`)}, ed.limit.value)`;
const BUILT = {
  'kept@V1': 1,
  'kept@@V2': 2,
  'based@': 3,
  'based@@V2': 4,
  'retired@@V1': 5,
  plain: 6,
  'limit@': 7,
  'limit@@V2': 8,
};

describe('a library with versions', async () => {
  const built = release('built', BUILT);
  must(folder, 'cc', ['main.c', built, '-o', 'main']);
  const inC = (name) => must(folder, './main', [], { LD_LIBRARY_PATH: name });
  await generate('ed', ['ed.h', '-l', built]);

  test('gives the default ones, and not what is left for ancient programs', () => {
    expect(inC('built')).toBe('2 4 5 6 2 8\n');
    expect(node(PRINT_ALL)).toMatchObject({ stdout: inC('built'), stderr: '' });
  });

  test('gives the same ones after an upgrade, and the newest of what is new', () => {
    const upgraded = release('upgraded', {
      ...{
        'kept@V2': 12,
        'kept@@V3': 13,
        'based@@V2': 14,
        'retired@V1': 15,
        'plain@V1': 16,
        'plain@@V3': 17,
      },
      ...{ 'limit@V2': 18, 'limit@@V3': 19, 'later@V1': 20, 'later@@V3': 21 },
    });
    expect(inC('upgraded')).toBe('12 14 15 16 12 18\n');
    expect(node(`${PRINT_ALL}; console.log(ed.later())`, upgraded)).toMatchObject({
      stdout: `${inC('upgraded')}21\n`,
      stderr: '',
    });
  });

  test('throws for a version that is gone, and still serves the rest', () => {
    const gone = release('gone', { 'kept@V1': 1, 'kept@@V3': 3, 'based@@V2': 4, 'limit@@V3': 9 });
    const uses = ['ed.kept()', 'ed.inlined()', 'ed.limit.value', 'ed.based()'];
    const code = uses.map(
      (use) => `try { console.log(${use}) } catch ({ message }) { console.log(message) }`,
    );
    expect(node(code.join('\n'), gone).stdout.trim().split('\n')).toEqual([
      expect.stringMatching(
        /^kept\(\): ed was built for version V2 of kept, and \S+gone\S+ has only V1, V3; install/,
      ),
      expect.stringMatching(/^inlined\(\): .* version V2 of kept/),
      expect.stringMatching(/^limit: .* version V2 of limit.* only V3/),
      '4',
    ]);
  });

  test('gives the one that a header asks for', async () => {
    write({
      'old.h': '#define OLD(f) __asm__(".symver " #f "," #f "@V1")\nOLD(kept);\nint kept(void), based(void);',
    });
    const { lib } = await generate('old', ['old.h', '-l', built]);
    expect([lib.kept(), lib.based()]).toEqual([1, 4]);
  });

  test('takes a build that has none', () => {
    const bare = release('bare', { kept: 31, limit: 32 });
    expect(node('console.log(ed.kept(), ed.limit.value)', bare)).toMatchObject({
      stdout: '31 32\n',
      stderr: '',
    });
  });

  test('takes a library with another SONAME as it is, and warns once', () => {
    const other = release('other', { 'kept@W1': 41, 'kept@@W2': 42, plain: 43 }, 'libed.so.2');
    const { stdout, stderr } = node('console.log(ed.kept(), ed.plain())', other);
    expect(stdout).toBe('42 43\n');
    expect(stderr.match(/Warning: .*/g)).toEqual([
      expect.stringContaining('ed was built for libed.so.1, but FFIPKG_ED_PATH gives libed.so.2'),
    ]);
  });
});

test("libfuse's fuse_new is the one that C calls, and glibc's moved functions need no newer glibc", async () => {
  write({
    'system.h': `#define FUSE_USE_VERSION 26
      #include <fuse.h>
      #include <math.h>
      #include <pthread.h>
      static inline int is_fuse_new(void *address) { return address == (void *)fuse_new; }
      static inline int is_pow(void *address) { return address == (void *)pow; }`,
  });
  const only = '{is_*,fuse_new,pow,pthread_create,pthread_cond_wait}';
  const { lib, core } = await generate('system', [
    'system.h',
    '--pkg-config',
    'fuse',
    '--all',
    '--only',
    only,
  ]);
  const pointer = (fn) => core.cast(fn, core.c.void);
  expect([lib.is_fuse_new(pointer(lib.fuse_new)), lib.is_pow(pointer(lib.pow))]).toEqual([1, 1]);
  const versions = /versions: .*/.exec(read(join(folder, 'system/dist/index.js')))[0];
  expect(versions).toContain('FUSE_2.6');
  expect(versions).not.toMatch(/GLIBC_2\.3\d/);
});
