// Other platforms' library files: read for their symbols, shipped, linked against, or taken on trust.
import { mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FFIPKG, must, read, readJson, run } from '../support/harness.js';
import { project } from '../support/packages.js';
import { nodeOn } from './emulators.js';

const FILES = {
  'calc.h': `int add(int a, int b);
    int forgotten(void);
    static inline int next(int x) { return add(x, 1); }`,
  'calc.c': 'int base(void); int add(int a, int b) { return base() + a + b; }',
  'base.c': 'int base(void) { return 100; }',
  'use.mjs': "import { add, next } from './calc/dist/index.js'; console.log(add(1, 2), next(5));",
};

/** Gives the command's messages, the module's text, and the names of what the library lacks. */
function generate({ folder }, name, args, env = {}) {
  const { status, stderr } = run(folder, FFIPKG, ['-p', name, ...args], env);
  if (status !== 0) throw new Error(stderr);
  const report = readJson(folder, name, 'dist/report.json');
  const namesOf = (entries) => entries.map((entry) => entry.name);
  const js = read(folder, name, 'dist/index.js');
  return { stderr, js, absent: namesOf(report.absent), skipped: namesOf(report.skipped) };
}

const CROSS = {
  'linux-arm64': { cc: 'aarch64-linux-gnu-gcc', file: (name) => `lib${name}.so` },
  'win32-x64': { cc: 'x86_64-w64-mingw32-gcc', file: (name) => `${name}.dll` },
};

function buildVendor({ folder }, platform, ...more) {
  const { cc, file } = CROSS[platform];
  mkdirSync(join(folder, 'vendor'));
  const shared = (name) => ['-shared', '-fPIC', `${name}.c`, '-o', `vendor/${file(name)}`];
  must(folder, cc, shared('base'));
  must(folder, cc, [...shared('calc'), '-Lvendor', '-lbase', ...more]);
}

test.each([
  ['linux-arm64', []],
  ['win32-x64', []],
  ['win32-x64', ['-Wl,--out-implib,vendor/libcalc.dll.a']],
])("a vendor's library for %s ships with its dependency %j", (platform, flags) => {
  const app = project(FILES);
  buildVendor(app, platform, ...flags);
  const { absent } = generate(app, 'calc', ['calc.h', '-Lvendor', '--target', platform]);
  expect(absent).toEqual(['forgotten']);
  renameSync(join(app.folder, 'vendor'), join(app.folder, 'gone'));
  expect(nodeOn(platform, app.folder, 'use.mjs')).toBe('103 106\n');
});

test.each(['linux-arm64', 'win32-x64'])('a library for %s that is taken on trust loads there', (platform) => {
  const app = project(FILES);
  const { stderr } = generate(app, 'calc', ['calc.h', '-lcalc', '--target', platform]);
  expect(stderr).toContain(`${CROSS[platform].file('calc')} for `);
  buildVendor(app, platform, 'base.c');
  app.write({
    'start.mjs': "process.env.FFIPKG_CALC_PATH = 'vendor'; await import('./use.mjs');",
  });
  expect(nodeOn(platform, app.folder, 'start.mjs')).toBe('103 106\n');
});

test("this machine's header and SONAME serve a target that has neither", () => {
  const app = project();
  const args = ['sqlite3.h', '--only', 'sqlite3_open', '--target'];
  expect(generate(app, 'arm', [...args, 'linux-arm64']).js).toContain('libraries: ["libsqlite3.so.0"]');
  const windows = generate(app, 'win', [...args, 'win32-x64', '-l', 'winsqlite3']);
  expect(windows.js).toContain('libraries: ["winsqlite3.dll"]');
  expect([...windows.skipped, ...windows.absent]).toEqual([]);
});

test.each(['linux-arm64', 'win32-x64'])('the C library of %s, with its errno', (platform) => {
  const app = project({
    'use.mjs': `import { fopen, snprintf, strdup, cbrt } from './std/dist/index.js';
      import { arg, c, systemError, text } from './std/dist/core.js';
      const buffer = new Uint8Array(32);
      const length = snprintf(buffer, 32, '%s %.1f', strdup('a'), arg(c.double, cbrt(3.375)));
      console.log(text(buffer, length), fopen('none', 'r'), systemError('fopen').code);`,
  });
  const { skipped } = generate(app, 'std', ['stdio.h', 'math.h', 'string.h', '--target', platform]);
  expect(skipped).not.toContain('snprintf');
  expect(nodeOn(platform, app.folder, 'use.mjs')).toBe('a 1.5 null ENOENT\n');
});

test("Windows's own DLLs and identifiers are found with no -l", () => {
  const app = project({
    'use.mjs': `import { IID_IUnknown, PtInRect, StringFromGUID2 } from './win/dist/index.js';
      const text = Buffer.alloc(80);
      StringFromGUID2(IID_IUnknown, new Uint16Array(text.buffer), 40);
      console.log(text.toString('utf16le', 0, 76), PtInRect({ right: 5, bottom: 5 }, { x: 1, y: 1 }));`,
  });
  const only = ['IID_IUnknown', 'PtInRect', 'StringFromGUID2'].flatMap((name) => ['--only', name]);
  const { js } = generate(app, 'win', ['windows.h', '--target', 'win32-x64', ...only]);
  expect(js).toContain('libraries: ["USER32.dll", "ole32.dll"]');
  expect(nodeOn('win32-x64', app.folder, 'use.mjs')).toBe('{00000000-0000-0000-C000-000000000046} 1\n');
});

test('32-bit Windows has its own layouts, and stdcall', () => {
  const only = ['MessageBoxW', 'WNDCLASSW', 'wsprintfW'].flatMap((name) => ['--only', name]);
  const args = ['windows.h', '--target', 'i686-w64-mingw32', '--no-gateway', ...only];
  const { js, absent } = generate(project(), 'win', args);
  expect(absent).toEqual([]);
  expect(js).toContain('libraries: ["USER32.dll"]');
  expect(js).toMatch(/"WNDCLASSW", \{ size: 40, alignment: 4/);
  expect(js).toMatch(/"MessageBoxW".*convention: "stdcall"/);
  expect(js).toMatch(/"WNDPROC".*convention: "stdcall"/);
  expect(js).not.toMatch(/"wsprintfW".*stdcall/);
});

test('a 32-bit ELF library is read', () => {
  const app = project(FILES);
  const cc = ['--target=i686-linux-gnu', '-fuse-ld=lld', '-nostdlib', '-shared', '-fPIC'];
  must(app.folder, 'clang', [...cc, 'calc.c', '-Wl,-soname,libcalc.so.3', '-o', 'libcalc.so']);
  const { js, absent } = generate(app, 'calc', ['calc.h', '--target', 'linux-ia32', '--no-gateway']);
  expect(absent).toEqual(['forgotten']);
  expect(js).toContain('libraries: ["./lib/libcalc.so.3"]');
});

test('macOS: a dylib is read and shipped, and the gateway links against an SDK', () => {
  const stub = `--- !tapi-tbd\ntbd-version: 4\ntargets: [ arm64-macos ]
install-name: '/usr/lib/libSystem.B.dylib'
exports:\n  - targets: [ arm64-macos ]\n    symbols: [ _base, dyld_stub_binder ]\n...\n`;
  const app = project({ ...FILES, 'sdk/usr/lib/libSystem.tbd': stub, 'sdk/usr/include/stdio.h': '' });
  const cc = ['-fuse-ld=lld', '-mlinker-version=609', '--target=arm64-apple-macos11'];
  const env = { SDKROOT: join(app.folder, 'sdk'), CC_aarch64_apple_darwin: `clang ${cc.join(' ')}` };
  const output = ['-install_name', '@rpath/libcalc.dylib', '-o', 'libcalc.dylib'];
  must(app.folder, 'clang', [...cc, '-shared', 'calc.c', ...output], env);
  const { js, absent, skipped } = generate(app, 'calc', ['calc.h', '--target', 'darwin-arm64'], env);
  expect([absent, skipped]).toEqual([['forgotten'], []]);
  expect(js).toContain('libraries: ["./lib/libcalc.dylib"]');
  expect(read(app.folder, 'calc/dist/gateway.dylib')).toContain('@loader_path/lib');

  expect(generate(app, 'own', ['calc.h', 'calc.c', '--target', 'darwin-arm64'], env).absent).toEqual([
    'forgotten',
  ]);
});
