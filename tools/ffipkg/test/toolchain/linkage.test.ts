import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readBinary } from '../../src/toolchain/binary/binary.js';
import { failure, project, resolveAll } from './project.js';

const stems = (entries) => entries.map((entry) => entry.replace(/(-[\d.]+)?\.so.*/, ''));

test.each([
  [['sqlite3.h'], ['sqlite3_open', 'sqlite3_close', 'sqlite3_win32_set_directory'], ['libsqlite3']],
  [['zlib.h'], ['deflate'], ['libz']],
  [['db.h'], ['db_create'], ['libdb']],
  [['X11/Xlib.h'], ['XOpenDisplay'], ['libX11']],
  [['curl/curl.h'], ['curl_easy_init'], ['libcurl']],
  [['openssl/evp.h'], ['EVP_sha256'], ['libcrypto']],
  [['math.h'], ['sqrt', 'cos'], ['libm']],
  [['stdio.h'], ['puts', 'stdout'], ['libc']],
  [
    ['zlib.h', 'sqlite3.h'],
    ['deflate', 'inflate', 'sqlite3_open'],
    ['libz', 'libsqlite3'],
  ],
  [['X11/X.h'], [], []],
])('infers the library of %j', (headers, named, libraries) => {
  const { linkage } = resolveAll({ headers }, named);
  expect(stems(linkage.load.libraries)).toEqual(libraries);
  expect(linkage.inferred.libraries).toEqual(linkage.load.libraries);
  expect(linkage).toMatchObject({ embedded: false, shipped: new Map() });
});

test('a module brings each of its libraries that the headers reach, and its version', () => {
  const { run } = project();
  const { linkage } = resolveAll({ headers: ['openssl/ssl.h'] }, ['SSL_new'], {
    reached: ['SSL_new', 'BIO_new'],
  });
  expect(stems(linkage.load.libraries)).toEqual(['libssl', 'libcrypto']);
  expect(linkage.version).toBe(run('pkg-config', ['--modversion', 'openssl']).trim());
});

test('an umbrella header goes by what it reaches', () => {
  const { linkage } = resolveAll({ headers: ['vulkan/vulkan.h'] }, [], { reached: ['vkCreateInstance'] });
  expect(stems(linkage.load.libraries)).toEqual(['libvulkan']);
});

test('scans for the symbols as a last resort, but does not trust a single name', () => {
  const headers = [project({ 'mine.h': '' }).path('mine.h')];
  expect(resolveAll({ headers }, ['zlibVersion', 'gzopen']).linkage.load.libraries).toEqual(['libz.so.1']);
  expect(() => resolveAll({ headers }, ['zlibVersion'])).toThrow(
    failure('library-not-found', /pass -l \S+libz\.so/),
  );
  expect(() => resolveAll({ headers }, ['mine_a', 'mine_b', 'error'])).toThrow(
    failure('library-not-found', 'mine_a, mine_b'),
  );
});

test("keeps a library's symbols apart from its dependencies'", () => {
  const { linkage } = resolveAll({ headers: ['curl/curl.h'], libraries: ['curl', 'pthread'] }, [
    'curl_easy_init',
  ]);
  expect(linkage.load.dependencies).toContain('libz.so.1');
  expect(linkage.load.dependencies).not.toContain('libc.so.6');
  for (const symbol of ['deflate', 'printf', 'sqrt']) {
    expect([linkage.symbols.has(symbol), linkage.dependencySymbols.has(symbol)]).toEqual([false, true]);
  }
});

test('reads the symbols that nm does', () => {
  const { run } = project();
  const path = run('cc', ['-print-file-name=libc.so.6']).trim();
  const listed = run('nm', ['-D', '--defined-only', '--format=just-symbols', path]).trim().split('\n');
  const current = listed.filter((name) => !/[^@]@[^@]/.test(name)).map((name) => name.replace(/@.*/, ''));
  expect(readBinary(path).symbols).toEqual(new Set(current));
});

test('follows linker scripts, even one that names itself', () => {
  const { root } = project({
    'libboth.so': '/* INPUT(-lcurl) */ GROUP ( libz.so.1, -lm libboth.so AS_NEEDED(-lssl) )',
  });
  const { linkage } = resolveAll({ headers: ['zlib.h'], libraries: ['both'], libraryDirs: [root] }, [
    'deflate',
  ]);
  expect(linkage.load.libraries).toEqual(['libz.so.1', 'libm.so.6']);
});

test('ships a private library, found near its header, with its private dependencies', () => {
  const { path, build } = project({ 'include/vendor.h': '' });
  build('lib/libhelp.so', 'int help(void) { return 1; }');
  const code = 'int help(void), deflate(); int vendor(void) { return help() + deflate(); }';
  build('lib/libvendor.so.2', code, '-Wl,-soname,libvendor.so.2', '-Llib', '-lhelp', '-lz');
  const { linkage } = resolveAll({ headers: [path('include/vendor.h')] }, ['vendor']);
  expect(linkage.load).toEqual({
    libraries: ['./lib/libvendor.so.2'],
    dependencies: ['./lib/libhelp.so', 'libz.so.1'],
  });
  expect([...linkage.shipped.keys()]).toEqual(['libvendor.so.2', 'libhelp.so']);
});

test('warns of a dependency that it cannot find', () => {
  const { path, build } = project({ 'v.h': '' });
  build('far/libhelp.so', 'int help;');
  const library = build('libv.so', 'extern int help; int v(void) { return help; }', '-Lfar', '-lhelp');
  const keys = { headers: [path('v.h')], libraries: [library] };
  expect(resolveAll(keys, ['v']).linkage.warnings).toEqual([expect.stringContaining('libhelp.so')]);
  expect(resolveAll({ ...keys, libraryDirs: [path('far')] }, ['v']).linkage.shipped.size).toBe(2);
});

test('a library that is missing, wrong or damaged is an error', () => {
  const { build, write } = project();
  const resolve = (library) => () => resolveAll({ headers: ['zlib.h'], libraries: [library] }, ['deflate']);
  expect(resolve('nosuch')).toThrow(failure('library-not-found', 'libnosuch.so'));
  expect(resolve('libz')).toThrow(failure('library-not-found', 'Write -l z.'));
  expect(resolve('sqlite3')).toThrow(failure('library-not-found', 'deflate'));
  expect(resolve(build('libcpp.so', 'int _Z7deflatev;'))).toThrow(failure('library-not-found', 'extern "C"'));
  expect(resolve(write('libtext.so', 'hello'))).toThrow(
    failure('bad-library', 'not a library or object for'),
  );
  const whole = readFileSync(build('libwhole.so', 'int deflate;'));
  expect(resolve(write('libcut.so', whole.subarray(0, 900)))).toThrow(failure('bad-library', 'cut short'));
});

test('what must be embedded needs the gateway', () => {
  const { path } = project({ 'a.c': '' });
  const keys = { headers: ['zlib.h'], gateway: false };
  expect(() => resolveAll({ ...keys, sources: [path('a.c')] }, [])).toThrow(failure('gateway-required'));
  expect(() => resolveAll({ ...keys, static: true }, ['deflate'])).toThrow(
    failure('gateway-required', 'libz.a'),
  );
});

test('without a gateway, an archive that only accompanies a shared library is left out', () => {
  const keys = { headers: ['zlib.h'], libraries: ['z', ':libsqlite3.a'], gateway: false };
  expect(resolveAll(keys, ['deflate']).linkage).toMatchObject({
    embedded: false,
    load: { libraries: ['libz.so.1'] },
  });
});
