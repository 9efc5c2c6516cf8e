import { existsSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { splitWords } from '../../src/toolchain/flags.js';
import { diagnose, findToolchain } from '../../src/toolchain/index.js';
import { failure, project, resolveAll } from './project.js';

test('finds libclang and its builtin headers, also by file and by folder', () => {
  project();
  const { libclang, resourceDir } = findToolchain({});
  expect(existsSync(`${resourceDir}/include/stddef.h`)).toBe(true);
  expect(findToolchain({ libclang }).libclang).toBe(libclang);
  vi.stubEnv('LIBCLANG_PATH', dirname(libclang));
  expect(findToolchain({}).libclang).toBe(libclang);
});

test('prefers the newest libclang that has its headers', () => {
  const { path } = project({
    'lib/libclang.so.109.0': '',
    'lib/libclang.so.110.0': '',
    'lib/libclang.so.111.0': '',
    'lib/clang/109/include/stddef.h': '',
    'lib/clang/110/include/stddef.h': '',
  });
  expect(findToolchain({ libclang: path('lib') }).libclang).toBe(realpathSync(path('lib/libclang.so.110.0')));
  expect(() => findToolchain({ libclang: path('lib/libclang.so.111.0') })).toThrow(
    failure('libclang-headers-not-found'),
  );
});

test('never replaces a tool that was named wrongly', () => {
  const { path, write } = project();
  expect(() => findToolchain({ libclang: path('none') })).toThrow(
    failure('libclang-not-found', '--with-libclang'),
  );
  expect(() => findToolchain({ cc: path('none') })).toThrow(failure('compiler-not-found', '--with-cc'));
  expect(() => findToolchain({ pkgConfig: path('none') })).toThrow(failure('pkg-config-not-found'));
  const broken = write('cc', '#!/bin/sh\nexit 3\n', 0o755);
  expect(() => findToolchain({ cc: broken }).cc()).toThrow(failure('compiler-failed', 'status 3'));
  vi.stubEnv('CC', path('none'));
  expect(() => findToolchain({}).cc()).toThrow(failure('compiler-not-found', 'CC names'));
});

test('CC may hold arguments', () => {
  project();
  vi.stubEnv('CC', 'env cc');
  expect(findToolchain({}).cc().includeDirs).toContain('/usr/include');
});

test('without a gateway, a system library needs neither a compiler nor pkg-config', () => {
  const { root } = project();
  vi.stubEnv('PATH', root);
  const { linkage } = resolveAll({ headers: ['zlib.h'], gateway: false }, ['deflate']);
  expect(linkage.load.libraries).toEqual(['libz.so.1']);
});

test('diagnose reports what is there, and what is not with its cure', () => {
  expect(diagnose({}).filter(({ name, found }) => !found && name !== 'Zig')).toEqual([]);
  const missing = diagnose({ libclang: '/none', cc: '/none', pkgConfig: '/none', zig: '/none' }).filter(
    ({ problem }) => problem,
  );
  expect(missing.map(({ required }) => required)).toEqual([true, true, true, false, false, false]);
  for (const { install } of missing) expect(install).toMatch(/install|pacman|apk/);
});

test('splitting undoes quoting', () => {
  const word = fc.string({ minLength: 1 });
  const quotings = [
    (text) => text.replace(/./g, '\\$&'),
    (text) => `'${text.replaceAll("'", "'\\''")}'`,
    (text) => `"${text.replace(/["\\]/g, '\\$&')}"`,
  ];
  fc.assert(
    fc.property(fc.array(word), fc.constantFrom(...quotings), (words, quote) => {
      expect(splitWords(words.map(quote).join(' '))).toEqual(words);
    }),
    { seed: 1 },
  );
});
