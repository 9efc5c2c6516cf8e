// `merge` and `pack`, as far as that takes no registry and no compiler for another platform.
import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { merge, pack } from '../../tools/ffipkg/dist/index.js';
import {
  FFIPKG,
  lasting,
  must,
  ROOT,
  read,
  readJson,
  run,
  scratch,
  snapshot,
  write,
} from '../support/harness.js';
import { project } from '../support/packages.js';
import { bundle } from './support.js';

const HERE = `linux-${process.arch}`;
const MUSL = `${HERE}-musl`;
const PLATFORMS = [HERE, MUSL, 'darwin-arm64', 'win32-x64'];
const TERMS = 'licenses/libdial/LICENSE';
const NAME = '@acme/dial';

const { folder, attempt, library } = project({
  'dial.h': `struct dial { long turns; };
    int dial_read(void);
    int dial_never_used(struct dial *d);
    #ifdef _WIN32
    int dial_windows(void);
    #define dial_zero 0
    #else
    int dial_zero(void);
    #endif`,
  'dial.c': `int dial_read(void) { return READING; }
    int dial_zero(void) { return 0; }
    int dial_never_used(void *d) { return 0; }`,
});
const at = (...path) => join(folder, ...path);

/** Each "machine" has a library that gives its own reading, and a licence of its own. */
function build(out, reading, ...platforms) {
  library('dial', '-nostdlib', `-DREADING=${reading}`, 'dial.c');
  write(folder, { LICENSE: `Terms ${reading}.` });
  const targets = platforms.flatMap((platform) => ['--target', platform]);
  const args = ['dial.h', '-L.', '-ldial', '--no-gateway', '-w', '1.2.3', '--license', 'MIT', '-o', out];
  const { status, stderr } = attempt(NAME, [...args, ...targets]);
  if (status !== 0) throw new Error(stderr);
}
build('glibc', 1);
build('others', 2, 'win32-x64', MUSL, 'darwin-arm64');
write(at('glibc'), {
  'package.json': { ...readJson(at('glibc/package.json')), publishConfig: { access: 'public' } },
  LICENSE: 'The terms.',
});
must(folder, FFIPKG, ['merge', 'glibc', 'others', '-o', 'all']);
const tarballs = must(folder, FFIPKG, ['pack', 'all', '-o', 'out']).trim().split('\n');

/** An app with the packages of these tarballs, each with koffi beside it if it depends on that. */
function appWith(files, app = scratch()) {
  for (const file of files) {
    must(app, 'tar', ['-xzf', file]);
    const { name, optionalDependencies } = readJson(app, 'package/package.json');
    mkdirSync(join(app, 'node_modules/@acme'), { recursive: true });
    renameSync(join(app, 'package'), join(app, 'node_modules', name));
    if (!optionalDependencies?.koffi) continue;
    mkdirSync(join(app, 'node_modules', name, 'node_modules'));
    symlinkSync(join(ROOT, 'node_modules/koffi'), join(app, 'node_modules', name, 'node_modules/koffi'));
  }
  return app;
}
const whole = appWith(tarballs, lasting());
const installed = (suffix, ...path) => join(whole, 'node_modules', NAME + suffix, ...path);

const READ = `console.log((await import('${NAME}')).dial_read())`;
function node(app, source) {
  const { stdout, stderr } = run(app, process.execPath, ['--input-type=module', '-e', source]);
  return (stdout + stderr).trim();
}

/** Starts a program whose executable seems to be one that asks for this loader. */
function startedBy(loader) {
  const cwd = scratch({ 'main.c': 'int main(void) { return 0; }' });
  must(cwd, 'cc', ['main.c', `-Wl,--dynamic-linker=${loader}`]);
  return `process.execPath = ${JSON.stringify(join(cwd, 'a.out'))};`;
}

/** Copying the core takes most of the time, and few tests need it. */
function copyOf(name, files = {}, { root = scratch(), hasCore = false } = {}) {
  const copy = join(root, name);
  const skipped = ['node_modules', ...(hasCore ? [] : ['@ffipkg'])];
  cpSync(at(name), copy, { recursive: true, filter: (path) => !skipped.includes(basename(path)) });
  write(copy, files);
  return copy;
}
const changed = (name, file, keys) => ({ [file]: { ...readJson(at(name, file)), ...keys } });
const refusal = (code, message) => ({ code, message: expect.stringMatching(message) });

describe('merge', () => {
  test('gives what one run for all the targets would, whatever the order, and also of a merged package', async () => {
    build('at-once', 2, ...PLATFORMS);
    await merge(['others', 'all', 'glibc'], { cwd: folder, out: 'again' });
    const merged = snapshot(at('all/dist'));
    const ofGlibc = [`${HERE}/lib/libdial.so`, `${HERE}/${TERMS}`, TERMS];
    const expected = snapshot(at('at-once/dist'));
    expect(
      Object.keys({ ...merged, ...expected })
        .filter((it) => merged[it] !== expected[it])
        .sort(),
    ).toEqual(ofGlibc.sort());
    expect(Object.keys(JSON.parse(merged['report.json']).requires)).toEqual(PLATFORMS);
    expect(snapshot(at('again/dist'))).toEqual(merged);
    expect(read(at('all/README.md'))).toBe(read(at('at-once/README.md')));
    expect(readJson(at('all/ffipkg.json'))).toEqual(readJson(at('at-once/ffipkg.json')));
  });

  test("into a checkout keeps its manifest and its recipe, and verify takes this platform's part", async () => {
    const checkout = at('checkout');
    write(checkout, {
      ...changed('glibc', 'package.json', { version: '2.0.0' }),
      ...changed('glibc', 'ffipkg.json'),
    });
    // An artifact of CI is the build's dist/ alone, and lies where the recipe's paths lead nowhere.
    const artifacts = ['glibc', 'others'].map((name) => copyOf(name));
    for (const artifact of artifacts)
      for (const file of ['package.json', 'ffipkg.json']) rmSync(join(artifact, file));
    expect(await merge(artifacts, { out: checkout })).toMatchObject({ version: '2.0.0' });
    expect(readJson(checkout, 'ffipkg.json')).toEqual(readJson(at('glibc/ffipkg.json')));
    must(folder, FFIPKG, ['verify', 'checkout']);
  });

  test('refuses builds that do not belong together, and writes nothing', async () => {
    const RECORD = 'dist/merge/build.json';
    const { recipe } = readJson(at('others', RECORD));
    const out = join(scratch(), 'merged');
    const attempt = (name, files) => expect(merge([at('glibc'), copyOf(name, files)], { out })).rejects;
    await attempt(
      'others',
      changed('others', RECORD, { recipe: { ...recipe, defines: ['X'] } }),
    ).toMatchObject(refusal('builds-differ', /different recipes: they differ in defines\./));
    await attempt('others', changed('others', RECORD, { generator: '9.9.9' })).toMatchObject(
      refusal('builds-differ', /built by ffipkg 9\.9\.9/),
    );
    await attempt('glibc', { 'dist/lib/libdial.so': 'another' }).toMatchObject(
      refusal('builds-differ', `different builds for ${HERE}`),
    );
    await attempt('others', { 'dist/merge/parts.json': '{' }).toMatchObject(
      refusal('package-unusable', /damaged/),
    );
    await expect(merge([installed('')], { out })).rejects.toMatchObject(
      refusal('package-unusable', /tarball/),
    );
    expect(existsSync(out)).toBe(false);
  });

  test("refuses a folder that holds another package, or someone's files", async () => {
    const other = scratch(changed('glibc', 'ffipkg.json', { name: 'other' }));
    await expect(merge([at('glibc')], { out: other })).rejects.toMatchObject({ code: 'builds-differ' });
    await expect(merge([at('glibc')], { out: scratch({ 'notes.txt': '' }) })).rejects.toMatchObject({
      code: 'folder-occupied',
    });
    expect(readdirSync(other)).toEqual(['ffipkg.json']);
  });
});

describe('pack', () => {
  test('prints a tarball for each platform, and last the one that depends on them', () => {
    expect(tarballs).toEqual(
      [...PLATFORMS.map((it) => `-${it}`), ''].map((it) => at(`out/acme-dial${it}-1.2.3.tgz`)),
    );
    const main = readJson(installed('', 'package.json'));
    expect(main.optionalDependencies).toEqual({
      koffi: '~3.3.6',
      ...Object.fromEntries(PLATFORMS.map((it) => [`${NAME}-${it}`, '1.2.3'])),
    });
    expect([main.dependencies, main.devDependencies, main.os]).toEqual([{}, undefined, undefined]);
    const manifests = PLATFORMS.map((platform) => readJson(installed(`-${platform}`, 'package.json')));
    expect(manifests.map(({ os, cpu, libc }) => [os, cpu, libc].join())).toEqual([
      `linux,${process.arch},glibc`,
      `linux,${process.arch},musl`,
      'darwin,arm64,',
      'win32,x64,',
    ]);
    for (const manifest of manifests)
      expect(manifest).toMatchObject({ license: 'MIT', publishConfig: { access: 'public' } });
  });

  test("a platform's package has its native files and its own licences, and the main one has none of its files", () => {
    const own = Object.keys(snapshot(installed(`-${MUSL}`)));
    expect(own).toEqual(
      expect.arrayContaining([expect.stringMatching(/^dist\/lib\/libdial-\w{8}\.so$/), 'LICENSE']),
    );
    expect([HERE, MUSL].map((it) => read(installed(`-${it}`, 'dist', TERMS)))).toEqual([
      'Terms 1.',
      'Terms 2.',
    ]);
    expect(own.filter((file) => /\.(js|ts)$/.test(file))).toEqual([]);
    expect(readdirSync(installed('', 'dist')).filter((it) => /linux|darwin|win32|merge/.test(it))).toEqual(
      [],
    );
  });

  test('the types, /async and /core serve every platform', () => {
    const app = appWith([tarballs[0], tarballs.at(-1)]);
    const source = `import { dial_read, dial_zero } from '${NAME}/async';
      import { dial, dial_windows } from '${NAME}';
      import { alloc, c } from '${NAME}/core';
      const calls: (() => number)[] = [dial_windows];
      console.log(await dial_read(), typeof dial_zero, dial.size, alloc(c.int).value, calls.length);`;
    expect(node(app, source.replace(': (() => number)[]', ''))).toBe('1 function 8 0 1');
    const checker = project();
    appWith([tarballs.at(-1)], checker.folder);
    // Each package has its own copy of the core's types, and one's must pass for the other's.
    const twoCopies = `import * as one from '${NAME}/core';
      import * as other from './other/dist/core.js';
      export const same: typeof one = other;`;
    symlinkSync(at('glibc'), join(checker.folder, 'other'));
    expect(checker.typeErrors(source + twoCopies)).toBe('');
    const asWindows = `Object.defineProperties(process, { platform: { value: 'win32' }, arch: { value: 'x64' } });
      const { dial, dial_zero } = await import('${NAME}/async');
      console.log(dial.size, dial_zero);`;
    expect(node(app, asWindows)).toBe('4 0');
    expect(
      node(app, `const { alloc, c } = await import('${NAME}/core'); console.log(alloc(c.int).value)`),
    ).toBe('0');
  });

  test.each(['esbuild', 'vite'])(
    '%s drops what is unused, and the bundle finds the platform',
    async (bundler) => {
      write(whole, {
        'app.mjs': `import { dial_read } from '${NAME}/async'; console.log(await dial_read());`,
      });
      const file = await bundle(whole, 'app.mjs', bundler, 'esm');
      expect(read(file).match(/dial_never_used|dial_windows|dial_zero|\bturns: \[/g)).toBeNull();
      expect(must(scratch(), process.execPath, [file])).toBe('1\n');
    },
  );

  test('the same package makes the same bytes, also where its hidden files were lost', async () => {
    const copy = copyOf('all', {}, { hasCore: true });
    rmSync(join(copy, 'dist/.npmignore'));
    await pack('.', { cwd: copy, out: 'out' });
    expect(snapshot(join(copy, 'out'))).toEqual(snapshot(at('out')));
  });

  test('a package for one platform is split too', async () => {
    const [native, main] = (await pack(at('glibc'), { out: scratch() })).tarballs;
    expect([native.platform, main.platform]).toEqual([HERE, null]);
    expect(node(appWith([native.file, main.file]), READ)).toBe('1');
    const alone = appWith([main.file]);
    expect(node(alone, READ)).toContain(`${NAME}-${HERE}@1.2.3, which is not installed`);
    expect(node(alone, startedBy('/lib/ld-musl-x86_64.so.1') + READ)).toContain(
      `built for ${HERE}, and this is ${MUSL}`,
    );
  });

  test('a missing or stale platform package gets the advice to install it, whatever is used first', () => {
    const app = appWith([tarballs.at(-1)]);
    // As with --omit=optional.
    rmSync(join(app, 'node_modules', NAME, 'node_modules/koffi'));
    const advice =
      /optional dependency @acme\/dial-linux-\w+@1\.2\.3, which is not installed\. .*--omit=optional/;
    expect(node(app, READ)).toMatch(advice);
    expect(node(app, `const { alloc, c } = await import('${NAME}/core'); alloc(c.int).value`)).toMatch(
      advice,
    );
    appWith([tarballs[0]], app);
    write(app, { [`node_modules/${NAME}-${HERE}/package.json`]: { version: '1.2.2' } });
    expect(node(app, READ)).toContain('of which version 1.2.2 is installed');
  });

  test("writes the ranges that a workspace's stand for, and warns of a changeset that is not applied", async () => {
    const root = scratch({
      'pnpm-workspace.yaml':
        'packages: ["*"]\ncatalog: { one: ^1.0.0 }\ncatalogs: { old: { two: ~0.2.0 } }\n',
      'peer/package.json': { name: 'peer', version: '4.5.6' },
      '.changeset/a.md': `---\n"${NAME}": patch\n---\n`,
    });
    const ranges = {
      one: ['catalog:', '^1.0.0'],
      two: ['catalog:old', '~0.2.0'],
      peer: ['workspace:^', '^4.5.6'],
      alias: ['workspace:peer@*', 'npm:peer@4.5.6'],
      path: ['workspace:../peer', 'npm:peer@4.5.6'],
    };
    const side = (index) => Object.fromEntries(Object.entries(ranges).map(([name, it]) => [name, it[index]]));
    const files = changed('glibc', 'package.json', { dependencies: side(0) });
    const { tarballs, warnings } = await pack(copyOf('glibc', files, { root }), { out: scratch() });
    expect(readJson(appWith([tarballs[1].file]), 'node_modules', NAME, 'package.json').dependencies).toEqual(
      side(1),
    );
    expect(warnings).toEqual([expect.stringContaining('changeset version')]);
    await expect(pack(copyOf('glibc', files), { out: scratch() })).rejects.toMatchObject(
      refusal('manifest-invalid', /no workspace around it/),
    );
  });

  test.each([
    ['ffipkg.json', { only: ['dial_read'] }, /recipe's only changed/],
    ['package.json', { name: 'renamed' }, /does not name the package @acme\/dial/],
    ['package.json', { version: 'new' }, /no valid version/],
    ['package.json', { files: ['README.md'], main: undefined }, /would not publish/],
  ])('refuses a %s with %j', async (file, keys, message) => {
    const out = join(scratch(), 'out');
    await expect(pack(copyOf('glibc', changed('glibc', file, keys)), { out })).rejects.toThrow(message);
    expect(existsSync(out)).toBe(false);
  });

  test.each([
    [['pack', 'all'], /Name one with -o/],
    [['pack', 'all', '-o', 'all/dist/out'], /within dist/],
    [['merge', 'glibc', '-o', 'all', '-DX'], /does not take -D/],
  ])('%j is wrong usage', (args, message) => {
    expect(run(folder, FFIPKG, args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});

test('the build for musl is chosen by the loader that the program asks for, or else by its report', () => {
  const musl = startedBy('/lib/ld-musl-x86_64.so.1');
  const unreadable = "process.execPath = '/nowhere';";
  const noReport = 'process.report.getReport = undefined;';
  const muslReport = 'process.report.getReport = () => ({ header: {} });';
  const starts = [noReport, musl + noReport, unreadable, unreadable + muslReport];
  expect(starts.map((start) => node(whole, start + READ))).toEqual(['1', '2', '1', '2']);
  expect(node(at('all'), musl + READ)).toBe('2');
});

test('a build for glibc that fails to load on musl names the target that is needed', () => {
  const broken = copyOf('glibc', { 'dist/lib/libdial.so': 'not for this system' }, { hasCore: true });
  symlinkSync(at('glibc/node_modules'), join(broken, 'node_modules'));
  expect(node(broken, startedBy('/lib/ld-musl-x86_64.so.1') + READ)).toContain(`--target ${MUSL}`);
  expect(node(broken, READ)).toMatch(/^(?!.*musl).*cannot load its library/s);
});

test('a package of the first release, with a module in a folder for each platform, still loads', () => {
  const runtime = JSON.stringify(join(ROOT, 'packages/runtime/dist/bindings.js'));
  const old = scratch({
    'package.json': { name: 'old', type: 'module' },
    'ffipkg.json': {},
    [`dist/${HERE}/index.js`]: `import * as $ from ${runtime};
      const $library = $.library({ name: 'old', url: import.meta.url, platforms: ['${HERE}', 'win32-x64'], libraries: ['./lib/libdial.so'] });
      export const dial_read = $.prototypes($library)('int dial_read()');`,
  });
  cpSync(at('glibc/dist/lib'), join(old, 'dist', HERE, 'lib'), { recursive: true });
  const source = `import * as $ from ${runtime};
    const take = $.platformModule('old', ['${HERE}', 'win32-x64'], (platform) => require(\`./dist/\${platform}/index.js\`));
    console.log(take('dial_read')(), take('other', 'win32-x64'));`;
  const start = "const require = process.getBuiltinModule('module').createRequire(import.meta.url);";
  expect(node(old, start + source)).toBe(`1 [old has other only on win32-x64, and this is ${HERE}]`);
});
