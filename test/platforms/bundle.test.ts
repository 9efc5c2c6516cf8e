// `--bundle` where it counts: on systems that lack the library, and in the other platforms' formats.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FFIPKG, must, ROOT, read, readJson, run } from '../support/harness.js';
import { project } from '../support/packages.js';
import { nodeOn } from './emulators.js';
import { nodeInBareRoot, nodeOnOldGlibc } from './roots.js';

function generate({ folder }, name, args, env = {}) {
  const { status, stderr } = run(folder, FFIPKG, ['-p', name, ...args], env);
  if (status !== 0) throw new Error(stderr);
  const files = readdirSync(join(folder, name, 'dist'), { recursive: true });
  const libraries = files
    .filter((it) => it.startsWith('lib/'))
    .map((it) => it.slice(4).replace(/-[0-9a-f]{8}/, '-*'));
  return { stderr, libraries, report: readJson(folder, name, 'dist/report.json') };
}

/** A package that has not been installed finds koffi in this repository. */
const WITH_KOFFI = { also: [join(ROOT, 'node_modules')] };

describe('in a root that has only Node', { timeout: 400_000 }, () => {
  const app = project({
    'git.mjs': `import * as git from './git2/dist/index.js';
      import { alloc, c } from './git2/dist/core.js';
      git.git_libgit2_init();
      const repository = alloc(c.pointer(git.git_repository));
      const id = git.git_oid.alloc();
      git.git_repository_init(repository, process.argv[2], 1);
      git.git_blob_create_from_buffer(id, repository.value, Buffer.from('hello'), 5);
      console.log(String(git.git_oid_tostr_s(id)));`,
    'xml.mjs': `import { tinyxml2 } from './xml/dist/index.js';
      const document = new tinyxml2.XMLDocument();
      document.Parse('<a n="42"/>');
      console.log(document.RootElement().IntAttribute('n'));`,
  });
  const XML = ['tinyxml2.h', '-x', 'c++', '--only', 'tinyxml2::XML{Document,Element}*'];

  test('libgit2 writes an object that git reads, and each of its libraries has its licence', () => {
    const only = 'git_{libgit2_init,repository_init,blob_create_from_buffer,oid_tostr_s}';
    generate(app, 'git2', ['git2.h', '--only', only]);
    expect(nodeInBareRoot(app.folder, ['git.mjs', 'none'], WITH_KOFFI).stderr).toContain(
      'cannot load its library',
    );

    const { report, stderr } = generate(app, 'git2', ['--bundle']);
    const made = nodeInBareRoot(app.folder, ['git.mjs', 'repository'], WITH_KOFFI);
    expect(made).toMatchObject({ status: 0, stderr: '' });
    expect(must(join(app.folder, 'repository'), 'git', ['cat-file', 'blob', made.stdout.trim()])).toBe(
      'hello',
    );
    expect(report.shipped.length).toBeGreaterThan(3);
    for (const { texts } of report.shipped)
      expect(read(app.folder, 'git2/dist', texts[0])).toMatch(/copyright/i);
    expect(stderr).not.toContain('No licence');
  });

  test('tinyxml2 parses, and on an older system the failure names the version that it needs', () => {
    const { libraries, report } = generate(app, 'xml', [...XML, '--bundle']);
    expect(libraries).toEqual([expect.stringMatching(/^libtinyxml2-\*\.so/)]);
    expect(nodeInBareRoot(app.folder, ['xml.mjs'], WITH_KOFFI)).toMatchObject({ stdout: '42\n', stderr: '' });

    const { glibc } = report.requires['linux-x64'];
    const { stderr } = nodeOnOldGlibc(app.folder, ['xml.mjs'], WITH_KOFFI);
    expect(stderr).toMatch(
      new RegExp(`xml needs glibc ${glibc} .*or later, and this system has glibc 2\\.28`),
    );
  });

  test('a changed library loads on glibc 2.28', () => {
    app.write({ 'one.h': 'int one(void);', 'one.c': 'int one(void) { return 1; }' });
    app.library('one', 'one.c');
    expect(generate(app, 'one', ['one.h', '--bundle']).report.requires).toEqual({
      'linux-x64': { glibc: '2.28' },
    });
    app.write({ 'one.mjs': "import { one } from './one/dist/index.js'; console.log(one());" });
    expect(nodeOnOldGlibc(app.folder, ['one.mjs'], WITH_KOFFI)).toMatchObject({ stdout: '1\n', stderr: '' });
  });
});

const SOURCES = {
  'outer.h': 'int outer(void); static inline int twice(void) { return 2 * outer(); }',
  'outer.c': 'int inner(void), late(void); int outer(void) { return inner() + late(); }',
  'inner.c': 'int inner(void) { return RELEASE; }',
  'late.c': 'int late(void) { return RELEASE * 10; }',
  'both.mjs': `import * as one from './one/dist/index.js';
    import * as two from './two/dist/index.js';
    console.log(one.outer(), two.outer(), one.twice(), two.twice());`,
};

function twoReleases(app, build, ...args) {
  return ['one', 'two'].map((name, index) => {
    mkdirSync(join(app.folder, 'vendor'));
    build(`-DRELEASE=${index + 1}`);
    const made = generate(app, name, ['outer.h', '-Lvendor', '-louter', ...args]);
    rmSync(join(app.folder, 'vendor'), { recursive: true });
    return made;
  });
}

test('two releases work side by side on arm64', { timeout: 400_000 }, () => {
  const app = project(SOURCES);
  const build = (release) => {
    const cc = (name, ...more) =>
      must(app.folder, 'aarch64-linux-gnu-gcc', [
        '-shared',
        '-fPIC',
        release,
        `${name}.c`,
        '-o',
        `vendor/lib${name}.so`,
        ...more,
      ]);
    cc('inner', 'late.c');
    cc('outer', '-Lvendor', '-linner');
  };
  twoReleases(app, build, '--bundle', '--target', 'linux-arm64');
  expect(nodeOn('linux-arm64', app.folder, 'both.mjs')).toBe('11 22 22 44\n');
});

test("a bundled C++ library and its gateway share an inline function's variable", {
  timeout: 400_000,
}, async () => {
  const app = project({
    'tally.hpp': 'namespace tally { inline int next() { static int count; return ++count; } int skip(); }',
    'tally.cpp': '#include "tally.hpp"\nint tally::skip() { return next(); }',
  });
  must(app.folder, 'g++', ['-shared', '-fPIC', 'tally.cpp', '-o', 'libtally.so']);
  const { tally } = (await app.generate('tally', ['tally.hpp', '--bundle'])).lib;
  expect([tally.skip(), tally.next(), tally.skip()]).toEqual([1, 2, 3]);
});

test('a 32-bit library is still sound once it is changed', () => {
  const app = project(SOURCES);
  const cc = ['--target=i686-linux-gnu', '-fuse-ld=lld', '-nostdlib', '-shared', '-fPIC', '-DRELEASE=1'];
  must(app.folder, 'clang', [...cc, 'inner.c', 'late.c', '-o', 'libinner.so']);
  must(app.folder, 'clang', [...cc, 'outer.c', '-L.', '-linner', '-o', 'libouter.so']);
  const [outer, inner] = generate(app, 'one', [
    'outer.h',
    '--bundle',
    '--no-gateway',
    '--target',
    'linux-ia32',
  ]).report.shipped;
  const { stdout, stderr } = run(join(app.folder, 'one/dist'), 'readelf', ['--all', '--wide', outer.file]);
  expect(stderr).toBe('');
  expect(stdout).toContain(`Shared library: [${inner.file.slice(4)}]`);
});

describe('Windows', { timeout: 400_000 }, () => {
  const app = project({ ...SOURCES, 'late.def': 'LIBRARY Late.dll\nEXPORTS\nlate\n' });
  /** No DLL's file has the case in which the others name it, and one is loaded at its first use. */
  function build(release) {
    const cc = (name, ...more) =>
      must(app.folder, 'x86_64-w64-mingw32-gcc', [
        '-shared',
        release,
        `${name}.c`,
        '-o',
        `vendor/${name}.dll`,
        ...more,
      ]);
    cc('inner');
    cc('late', '-s');
    must(app.folder, 'x86_64-w64-mingw32-gcc', ['-c', 'outer.c']);
    const toolchain = (file) =>
      must(app.folder, 'x86_64-w64-mingw32-gcc', [`-print-file-name=${file}`]).trim();
    must(app.folder, 'llvm-dlltool', ['-m', 'i386:x86-64', '-d', 'late.def', '-l', 'late.lib']);
    const runtime = ['libmingwex.a', 'libkernel32.a', 'libmsvcrt.a'].map(toolchain);
    const options = [
      '-lldmingw',
      '-alternatename:__image_base__=__ImageBase',
      '-dll',
      '-noentry',
      '-export:outer',
      '-delayload:Late.dll',
      '-out:vendor/Outer.DLL',
    ];
    must(app.folder, 'lld-link', [...options, 'outer.o', 'vendor/inner.dll', 'late.lib', ...runtime]);
    renameSync(join(app.folder, 'vendor/inner.dll'), join(app.folder, 'vendor/INNER.DLL'));
  }

  test('two releases work side by side', () => {
    const [{ libraries, stderr }] = twoReleases(app, build, '--bundle', '--target', 'win32-x64');
    expect(libraries).toEqual(['INNER-*.DLL', 'Outer-*.DLL', 'late-*.dll']);
    expect(stderr).not.toContain('not found');
    expect(nodeOn('win32-x64', app.folder, 'both.mjs')).toBe('11 22 22 44\n');
  });

  test('without the flag the same DLLs ship under their own names, and a clash is warned of', () => {
    for (const name of ['one', 'two']) rmSync(join(app.folder, name), { recursive: true, force: true });
    const [{ libraries }] = twoReleases(app, build, '--target', 'win32-x64');
    expect(libraries).toEqual(['INNER.DLL', 'Outer.DLL', 'late.dll']);
    app.write({
      'clash.mjs': `import * as one from './one/dist/index.js';
        import * as two from './two/dist/index.js';
        console.log(one.twice());
        process.on('warning', ({ message }) => console.log(message));
        two.outer();`,
    });
    expect(nodeOn('win32-x64', app.folder, 'clash.mjs')).toMatch(
      /^22\n.*another \w+\.dll is loaded.*--bundle/is,
    );
  });
});

describe('macOS', () => {
  const stub = `--- !tapi-tbd\ntbd-version: 4\ntargets: [ arm64-macos ]\ninstall-name: '/usr/lib/libSystem.B.dylib'
exports:\n  - targets: [ arm64-macos ]\n    symbols: [ dyld_stub_binder ]\n...\n`;
  const app = project({ ...SOURCES, 'sdk/usr/lib/libSystem.tbd': stub, 'sdk/usr/include/stdio.h': '' });
  const cc = ['-fuse-ld=lld', '-mlinker-version=609', '--target=arm64-apple-macos11'];
  const env = { SDKROOT: join(app.folder, 'sdk'), CC_aarch64_apple_darwin: `clang ${cc.join(' ')}` };
  const link = (name, output, installName, ...more) => {
    mkdirSync(join(app.folder, output, '..'), { recursive: true });
    const args = ['-shared', '-DRELEASE=1', `${name}.c`, '-o', output, '-install_name', installName];
    must(app.folder, 'clang', [...cc, ...args, ...more], env);
  };
  const headersOf = (file) => must(app.folder, 'llvm-objdump', ['--macho', '--private-headers', file]);

  /** What a signature says of itself, and whether each of its hashes is that of its page. */
  function signatureOf(file) {
    const bytes = readFileSync(join(app.folder, file));
    const [at, size] = /LC_CODE_SIGNATURE\s+cmdsize 16\s+dataoff (\d+)\s+datasize (\d+)/
      .exec(headersOf(file))
      .slice(1)
      .map(Number);
    const directory = bytes.subarray(at + bytes.readUInt32BE(at + 16));
    const [magic, , version, flags, hashesAt, , special, pages, limit] = Array.from(
      { length: 9 },
      (_, index) => directory.readUInt32BE(index * 4),
    );
    const isRight = (page) =>
      createHash('sha256')
        .update(bytes.subarray(page * 4096, Math.min(limit, (page + 1) * 4096)))
        .digest()
        .equals(directory.subarray(hashesAt + page * 32, hashesAt + (page + 1) * 32));
    const [, offset, length] = /segname __LINKEDIT.*?fileoff (\d+)\s+filesize (\d+)/s
      .exec(headersOf(file))
      .map(Number);
    return {
      header: [bytes.readUInt32BE(at), magic, version, flags, special, directory.toString('hex', 36, 88)],
      isWhole:
        limit === at &&
        pages === Math.ceil(at / 4096) &&
        [at + size, offset + length].every((end) => end === bytes.length),
      isRight: Array.from({ length: pages }, (_, page) => page).every(isRight),
    };
  }

  test.each([[[]], [['--bundle']]])(
    'install names and run paths become relative, and the code is signed again %j',
    (flag) => {
      link('inner', 'brew/libinner.1.dylib', join(app.folder, 'brew/libinner.1.dylib'));
      link(
        'late',
        'frameworks/Late.framework/Versions/A/Late',
        '@rpath/Late.framework/Versions/A/Late',
        '-mmacosx-version-min=13.2',
        '--target=arm64-apple-macos13.2',
      );
      const needs = ['brew/libinner.1.dylib', '-Wl,-weak_library,frameworks/Late.framework/Versions/A/Late'];
      link(
        'outer',
        'vendor/libouter.dylib',
        '/opt/vendor/libouter.dylib',
        ...needs,
        '-w',
        `-Wl,-rpath,${app.folder}/frameworks`,
      );

      const { libraries, report, stderr } = generate(
        app,
        'one',
        ['outer.h', '-Lvendor', '-louter', '--target', 'darwin-arm64', ...flag],
        env,
      );
      expect(libraries).toEqual(['Late', 'libinner.1.dylib', 'libouter.dylib']);
      const outer = headersOf('one/dist/lib/libouter.dylib');
      expect(outer).toMatch(/LC_LOAD_DYLIB\s+cmdsize \d+\s+name @loader_path\/libinner\.1\.dylib /);
      expect(outer).toMatch(/LC_LOAD_WEAK_DYLIB\s+cmdsize \d+\s+name @loader_path\/Late /);
      expect(headersOf('one/dist/gateway.dylib')).toContain('name @loader_path/lib/libouter.dylib ');
      for (const file of ['gateway.dylib', ...libraries.map((it) => `lib/${it}`)]) {
        expect(headersOf(`one/dist/${file}`).match(/(?<= (name|path) )\/\S+/g)).toEqual([
          '/usr/lib/libSystem.B.dylib',
        ]);
        expect(signatureOf(`one/dist/${file}`)).toMatchObject({ isWhole: true, isRight: true });
      }
      // The linker's own signature is the model.
      expect(signatureOf('one/dist/lib/libouter.dylib')).toEqual(signatureOf('vendor/libouter.dylib'));
      expect(report.requires).toEqual({ 'darwin-arm64': { macos: '13.2' } });
      expect(stderr).toMatch(/needs macOS 13\.2 or later, because of Late,.*MACOSX_DEPLOYMENT_TARGET=11\.0/);
    },
  );
});
