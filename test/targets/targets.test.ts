// Packages for several platforms, as far as that takes no emulator, cross compiler or foreign header.
import { readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build as bundle } from 'rolldown';
import { beforeAll, expect, test } from 'vitest';
import { FFIPKG, must, read, run } from '../support/harness.js';
import { project } from '../support/packages.js';

const HERE = `${process.platform}-${process.arch}`;

const app = project({
  'both.h': `struct sample { char c; long l; void *p; };
    int add(int a, int b);
    int say(const char *format, ...);
    static inline int one(void) { return 1; }
    #ifdef _WIN32
    #define SEPARATOR "\\\\"
    #define LIMIT 260
    #define WINDOWS_FLAG 4
    #define IS_WINDOWS ((_Bool)1)
    typedef long long position;
    typedef struct windows_handle *handle;
    typedef long (__stdcall *hook)(long code);
    struct info { int shared; unsigned short name[4]; };
    enum mode { MODE_READ = 1, MODE_OVERLAPPED };
    int __stdcall windows_call(int a, double b);
    int reopen(handle h, long long at);
    #else
    #define SEPARATOR "/"
    #define LIMIT 4096
    #define IS_WINDOWS ((_Bool)0)
    typedef struct { long at; } position;
    typedef int handle;
    typedef int (*hook)(int code);
    struct info {
      /** Looks like code: };
    export declare const fake: "( */
      long long shared;
      int owner;
    };
    enum mode { MODE_READ };
    int reopen(handle h, position at[1]);
    #endif`,
  'both.c': 'int add(int a, int b) { return a + b; }',
});

const ARGS = ['both.h', '-L.', '-lboth', '--no-gateway'];
const targets = (...names) => names.flatMap((name) => ['--target', name]);
let made: Awaited<ReturnType<typeof app.generate>>;

beforeAll(async () => {
  app.library('both', 'both.c');
  made = await app.generate('both', [
    ...ARGS,
    ...targets(HERE, 'i686-pc-windows-gnu', 'aarch64-apple-darwin'),
  ]);
});

test("calls this platform's library, by import and by require", async () => {
  expect([made.lib.add(1, 2), await made.async.add(3, 4), made.async.LIMIT]).toEqual([3, 7, 4096]);
  const required = "console.log(require('both').add(1, 2), require('both/async').add.name)";
  expect(run(app.folder, process.execPath, ['-e', required])).toMatchObject({
    stdout: '3 add\n',
    stderr: '',
  });
});

test('a name that this platform lacks says so at any use', () => {
  const { lib, async } = made;
  const message = (name) => `both has ${name} only on win32-ia32, and this is ${HERE}`;
  expect(() => lib.windows_call(1, 2)).toThrow(message('windows_call'));
  expect(() => async.windows_call(1, 2)).toThrow(message('windows_call'));
  expect(() => lib.WINDOWS_FLAG | 1).toThrow(message('WINDOWS_FLAG'));
  expect(() => lib.add(lib.WINDOWS_FLAG, 1)).toThrow(message('WINDOWS_FLAG'));
  expect(() => lib.windows_handle.size).toThrow(message('windows_handle'));
});

test('each platform has its own layouts, conventions and library', () => {
  const windows = read(app.folder, 'both/dist/win32-ia32/index.js');
  expect(windows).toContain('"sample", { size: 12, alignment: 4 }');
  expect(windows).toMatch(/"windows_call".*convention: "stdcall"/);
  expect(windows).toContain('libraries: ["both.dll"]');
  expect(read(app.folder, 'both/dist/darwin-arm64/index.js')).toContain('libraries: ["libboth.dylib"]');
  expect(made.stderr).toMatch(/warning: win32-ia32: both\.dll .* on trust/);
});

test('the report names the target of each entry', () => {
  expect(made.report.skipped.map(({ target, name }) => `${target} ${name}`)).toEqual(
    [HERE, 'win32-ia32', 'darwin-arm64'].map((target) => `${target} one`),
  );
});

test('the report says where a variadic function cannot be asynchronous', () => {
  expect(made.report.syncOnly).toMatchObject([{ target: 'darwin-arm64', name: 'say', reason: 'variadic' }]);
});

test('one set of types serves all', () => {
  const source = `import * as lib from 'both';
    import { windows_call } from 'both/async';
    import { alloc, c, type Ptr } from 'both/core';
    const info = lib.info.alloc({ owner: 1, name: [2] });
    const numbers: (number | bigint)[] = [info.shared, info.owner, info.name.get(0), await windows_call(1, 2)];
    const hook: lib.hook = (code) => code + lib.mode.MODE_OVERLAPPED;
    const size: Ptr<c.long> = alloc(c.long);
    if (lib.LIMIT === 260 && lib.SEPARATOR === '\\\\') lib.reopen(null, 5n);
    else lib.reopen(3, alloc(lib.position));
    const flag: boolean = lib.IS_WINDOWS;
    console.log(numbers, hook, size, flag);
    // @ts-expect-error
    lib.reopen('handle', 1);
    // @ts-expect-error
    info.missing;`;
  expect(app.typeErrors(source)).toBe('');
  expect(read(app.folder, 'both/dist/index.d.ts')).toMatch(/Only on win32-ia32\. \*\/\n.*WINDOWS_FLAG/);
});

test('a bundler follows the choice of platform', async () => {
  app.write({ 'entry.js': "import { LIMIT, sample } from 'both'; console.log(LIMIT, sample.size);" });
  const [input, file] = ['entry.js', 'bundle.mjs'].map((name) => join(app.folder, name));
  await bundle({ input, platform: 'node', external: ['koffi'], output: { file } });
  expect(must(app.folder, process.execPath, [file])).toBe('4096 24\n');
});

test('on another platform, import throws and names those that it has', () => {
  const script = "Object.defineProperty(process, 'arch', { value: 's390x' }); await import('both');";
  expect(app.script(script).stderr).toContain(
    `both was built for ${HERE}, win32-ia32, darwin-arm64, and this is ${process.platform}-s390x`,
  );
});

test("verify checks this platform's bindings, and no other platform's folder is ever read", () => {
  for (const other of ['win32-ia32', 'darwin-arm64'])
    rmSync(join(app.folder, 'both/dist', other), { recursive: true });
  expect(app.script("import { add } from 'both/async'; console.log(await add(1, 1));").stdout).toBe('2\n');
  expect(run(app.folder, FFIPKG, ['verify', 'both']).status).toBe(0);
});

test('a pattern may match on one target only, but not on none', () => {
  const select = (name) => app.attempt('some', [...ARGS, ...targets(HERE, 'win32-x64'), '--only', name]);
  expect(select('windows_call').status).toBe(0);
  expect(select('nowhere')).toMatchObject({ status: 1, stderr: expect.stringContaining('matches none') });
});

test('one target needs no folder of its own', () => {
  expect(app.attempt('single', [...ARGS, ...targets('win32-x64')]).status).toBe(0);
  expect(readdirSync(join(app.folder, 'single/dist'))).not.toContain('win32-x64');
  symlinkSync(join(app.folder, 'single'), join(app.folder, 'node_modules/single'));
  expect(app.script("import 'single';").stderr).toContain(`built for win32-x64, and this is ${HERE}`);
  expect(run(app.folder, FFIPKG, ['verify', 'single']).stderr).toContain('built for win32-x64');
});

test.each([
  [
    ['both.h', '-lboth', ...targets('loongarch64-linux-musl')],
    1,
    /no loongarch64-linux-musl-gcc.*Install Zig.*--no-gateway/s,
  ],
  [
    ['stdio.h', ...targets('loongarch64-linux-musl')],
    1,
    /For linux-loong64-musl: .*headers for loongarch64/s,
  ],
  [['both.h', ...targets('sparc-solaris')], 2, /"sparc-solaris" is not a target/],
])('%j is refused', (args, status, message) => {
  expect(app.attempt('refused', args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});

test('the keys of one platform apply only there, and a mistake in them is not excused by the others', () => {
  const make = (platforms) => app.attempt('apart', [...ARGS, ...targets(HERE, 'win32-x64')], { platforms });
  expect(make({ 'win32-*': { only: ['windows_call'] }, [HERE]: { exclude: ['say'] } }).status).toBe(0);
  const typings = read(app.folder, 'apart/dist/index.d.ts');
  expect(
    ['windows_call', 'add', 'say', 'WINDOWS_FLAG'].filter((name) => typings.includes(` ${name}`)),
  ).toEqual(['windows_call', 'add']);
  expect(make({ 'win32-*': { only: ['add', 'window_call'] } }).stderr).toContain(
    "'window_call' matches none",
  );
});
