import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, renameSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { read, scratch, write } from '../../../../test/support/harness.js';
import { scriptText } from '../../src/acquire/compilers.js';
import { checkBuildTools } from '../../src/acquire/index.js';
import { openProject } from '../../src/acquire/project.js';
import { Turns } from '../../src/acquire/turns.js';
import { Terminal } from '../../src/cli/terminal.js';
import { posingAs, tinyProject } from './fixture.js';

const names = (paths) => paths.map((path) => basename(path));
const failure = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

describe('the cache', () => {
  test('builds again after each change that could matter, and after no other', async () => {
    const all = '$(CC) -E -MD -MF tiny.d -MT tiny.o $(src)/tiny.c >/dev/null';
    const { root, folder, build, runs } = tinyProject({ 'tiny.c': '#include "../outside.h"\n' }, { all });
    write(root, { 'outside.h': '' });
    const header = join(folder, 'include/tiny.h');
    let keys = {};
    let [installed] = (await build()).recipe.headers;
    const sameSizeAndDate = () => {
      const { atime, mtime } = statSync(header);
      write(folder, { 'include/tiny.h': 'int tidy(void);\n' });
      utimesSync(header, atime, mtime);
    };
    const changes = [
      ['nothing', 0, () => {}],
      ['a date', 0, () => utimesSync(header, 1, 1)],
      ['version control', 0, () => write(folder, { '.git/HEAD': '', 'node_modules/a/a.js': '' })],
      ['a package inside', 0, () => write(folder, { 'pkg/ffipkg.json': {}, 'pkg/README.md': '' })],
      ['a file beside it that is not read', 0, () => write(root, { 'other.h': '' })],
      ['a key that only the bindings use', 0, () => (keys = { only: ['a'] })],
      ['contents alone', 1, sameSizeAndDate],
      ['a new file', 1, () => write(folder, { 'new.c': '' })],
      ['a name', 1, () => renameSync(join(folder, 'new.c'), join(folder, 'old.c'))],
      ['a mode', 1, () => chmodSync(join(folder, 'old.c'), 0o755)],
      ['a header outside it', 1, () => write(root, { 'outside.h': '\n' })],
      ['damage to what was installed', 1, () => rmSync(installed)],
      ['an option', 1, () => (keys = { projectOptions: ['--a'] })],
      ['the option taken back', 0, () => (keys = {})],
      ['a definition', 1, () => (keys = { defines: ['A'] })],
      ['CFLAGS', 1, () => vi.stubEnv('CFLAGS', '-g')],
    ];
    for (const [what, builds, change] of changes) {
      const before = runs();
      change();
      [installed] = (await build(keys)).recipe.headers;
      expect([what, runs() - before, read(installed)]).toEqual([what, builds, read(header)]);
    }
  });

  test('keeps the objects if only sources have changed, however old their dates', async () => {
    const rule = 'all: tiny.o\ntiny.o: $(src)/tiny.c\n\tcp $< $@; echo >>count\n';
    const install = 'cp $(CURDIR)/count $(CURDIR)/tiny.o include';
    const { folder, build } = tinyProject({ 'tiny.c': 'first', 'Makefile.am': '' }, { install });
    write(folder, { 'Makefile.in': read(folder, 'Makefile.in') + rule });
    const state = async () => {
      const [include] = (await build()).recipe.includeDirs;
      return [read(include, 'tiny.o'), read(include, 'count').length];
    };
    expect(await state()).toEqual(['first', 1]);
    write(folder, { 'tiny.c': 'second' });
    utimesSync(join(folder, 'tiny.c'), 1, 1);
    expect(await state()).toEqual(['second', 2]);
    write(folder, { 'Makefile.am': '#' });
    expect(await state()).toEqual(['second', 1]);
  });

  test('lets two runs share one build', async () => {
    const { build, runs } = tinyProject();
    const [first, second] = await Promise.all([build(), build()]);
    expect([runs(), second]).toEqual([1, first]);
  });

  test('drops the builds that have not been used for two weeks', async () => {
    const { root, build } = tinyProject();
    write(root, { 'cache/projects/old/a': '', 'cache/projects/recent/a': '' });
    utimesSync(join(root, 'cache/projects/old'), 1, 1);
    await build();
    expect(readdirSync(join(root, 'cache/projects'))).toEqual(['recent', expect.stringMatching(/^tiny-/)]);
  });
});

describe('several targets', () => {
  const targets = ['linux-arm64', 'win32-x64', 'darwin-x64'];

  test('are built at the same time', async () => {
    const all = 'until [ $$(wc -l <$(RUNS)) -eq 3 ]; do sleep 0.05; done';
    const { buildAll } = tinyProject({}, { all });
    vi.stubEnv('FFIPKG_JOBS', '3');
    const seen = new Set();
    const onTargets = (states) => seen.add([...states.values()].join());
    await buildAll({ targets }, targets.map(posingAs), { onTargets });
    expect([...seen]).toEqual(expect.arrayContaining(['compiling,compiling,compiling', 'built,built,built']));
  });

  test("keep each other's work when one fails", async () => {
    const all = 'case $(CURDIR) in *-$(BAD)-*) echo "a.c:1: error: early"; seq 100; exit 3;; esac';
    const { buildAll, runs } = tinyProject({}, { all });
    vi.stubEnv('FFIPKG_JOBS', '1');
    vi.stubEnv('BAD', 'arm64');
    const { code, message } = await failure(buildAll({ targets }, targets.map(posingAs)));
    expect([code, runs()]).toEqual(['project-failed', 3]);
    expect(message).toMatch(
      /^For linux-arm64: .* failed while compiling.*\n {2}a.c:1: error: early\n {2}\.\.\.\n/,
    );
    expect(message).toContain('\n  100\n');
    expect(message).not.toContain('\n  50\n');
    expect(read(/The whole log is (.*)/.exec(message)[1])).toContain('\n50\n');
    expect(message).toContain('The builds for win32-x64, darwin-x64 are kept');

    vi.stubEnv('BAD', 'none');
    expect(await buildAll({ targets }, targets.map(posingAs))).toHaveLength(3);
    expect(runs()).toBe(4);
  });

  test('never run more jobs than there are processors', async () => {
    const law = fc.asyncProperty(
      fc.integer({ min: 1, max: 16 }),
      fc.integer({ min: 1, max: 10 }),
      async (most, count) => {
        const turns = new Turns(most);
        let [running, peak] = [0, 0];
        const work = async (jobs) => {
          running += jobs;
          peak = Math.max(peak, running);
          await new Promise(setImmediate);
          running -= jobs;
        };
        await Promise.all(Array.from({ length: count }, () => turns.run(work)));
        expect(peak).toBe(most);
      },
    );
    await fc.assert(law, { seed: 1, numRuns: 40 });
  });

  test.each([
    [true, 'Building...\n  a   built\n  bb  compiling 2/9'],
    [false, 'a: the project is built\n'],
  ])('are shown as they go (on a terminal: %s)', (isTTY, expected) => {
    let lines = [''];
    const write = (text) => {
      for (const part of text.split(/(?=[\r\n])|(?<=\[[AK])/)) {
        if (part.endsWith('[A')) lines = lines.slice(0, -1);
        else if (part.startsWith('\r')) lines[lines.length - 1] = '';
        else if (part.startsWith('\n')) lines.push(part.slice(1));
        else lines[lines.length - 1] += part;
      }
    };
    const terminal = new Terminal({ isTTY, write }, 'xterm');
    terminal.stage('Building');
    for (const [a, bb] of [
      ['configuring', 'waiting'],
      ['built', 'copying'],
      ['built', 'compiling 2/9'],
    ])
      terminal.targets(new Map(Object.entries({ a, bb })));
    expect(lines.join('\n')).toBe(expected);
    terminal.clear();
    expect(lines.join('\n')).toBe(isTTY ? '' : expected);
  });
});

describe('headers', () => {
  const files = {
    'include/tiny.h': '#include "tiny/part.h"\n',
    'include/tiny/part.h': '',
    'include/tiny/extra.h': '',
    'include/a/twin.h': '',
    'include/b/twin.h': '',
  };

  test('are found by the end of their name, and by default are those that no other includes', async () => {
    const { build } = tinyProject(files);
    expect(names((await build()).recipe.headers)).toEqual(['twin.h', 'twin.h', 'tiny.h', 'extra.h']);
    expect((await build({ headers: ['extra.h', 'stdio.h'] })).recipe.headers).toEqual([
      expect.stringMatching(/stage\/ffipkg\/include\/tiny\/extra.h$/),
      'stdio.h',
    ]);
    await expect(build({ headers: ['twin.h'] })).rejects.toThrow('a/twin.h, or b/twin.h');
    await expect(build({ headers: ['tinny.h'] })).rejects.toThrow('Did you mean tiny.h?');
    await expect(build({ headers: ['zlib.h'] })).rejects.toThrow('installs no header named zlib.h');
  });
});

describe('libraries', () => {
  const all = 'for n in tiny other; do echo "int $$n(void) { return 1; }" | $(CC) -xc -c - -o $$n.o; done';
  const archive = (name, object) => `$(AR) rc lib/lib${name}.a $(CURDIR)/${object}.o`;
  const shared = (name, object) => `$(CC) -shared -o lib/lib${name}.so $(CURDIR)/${object}.o`;
  const chosen = async (build, keys?) => names((await build(keys)).recipe.libraries).sort();

  test('are static where there is a choice, with the flags of their pkg-config module', async () => {
    const module = `Name: tiny\nVersion: 1\nDescription: -\nCflags: -I/ffipkg/include/sub -DWIDE -DLEVEL=1\nLibs: -L/ffipkg/lib -ltiny\nLibs.private: -lz -lm\n`;
    const install = [
      archive('tiny', 'tiny'),
      archive('tiny_mt', 'tiny'),
      shared('tinydyn', 'tiny'),
      'cp $(src)/tiny.pc lib',
    ].join(';');
    const { build } = tinyProject({ 'tiny.pc': module, 'include/sub/a.h': '' }, { all, install });
    const { recipe, warnings } = await build({ defines: ['LEVEL=2'] });
    expect(names(recipe.libraries)).toEqual(['libtiny.a', 'z']);
    expect([recipe.defines, names(recipe.includeDirs)]).toEqual([
      ['WIDE', 'LEVEL=2'],
      ['sub', 'include'],
    ]);
    expect(warnings).toEqual([expect.stringContaining('add -l tiny_mt')]);
    expect(await chosen(build, { defines: ['LEVEL=2'], libraries: ['tiny_mt'] })).toEqual(['libtiny_mt.a']);
    expect(await chosen(build, { gateway: false })).toEqual(['libtinydyn.so']);
  });

  test('are all shared if one is only that', async () => {
    const install = [archive('tiny', 'tiny'), shared('tiny', 'tiny'), shared('other', 'other')].join(';');
    expect(await chosen(tinyProject({}, { all, install }).build)).toEqual(['libother.so', 'libtiny.so']);
  });

  test('must be installed', async () => {
    const { build } = tinyProject({}, { all: 'touch libtiny.a' });
    await expect(build()).rejects.toThrow('builds libtiny.a, but installs no library');
  });
});

describe('the source folder', () => {
  test('may have links, and may have been configured already', async () => {
    const all = 'test ! -e $(src)/config.h && test ! -e $(src)/a.o && test -f $(src)/self/self/linked/b.h';
    const configured = {
      'config.status': 'config_headers=" config.h:config.in"\n',
      'config.h': '',
      'a.o': '',
    };
    const { root, folder, build, runs } = tinyProject(configured, { all });
    write(root, { 'elsewhere/b.h': '' });
    for (const [name, target] of Object.entries({
      self: '.',
      up: '..',
      linked: '../elsewhere',
      dangling: 'no',
    }))
      symlinkSync(target, join(folder, name));
    await build();
    write(root, { 'elsewhere/b.h': '\n' });
    await build();
    expect([runs(), read(folder, 'config.h')]).toEqual([2, '']);
  });

  test('gives its licence, or that of the folder whose sources it compiles, or a warning', async () => {
    const all = 'if [ -f $(src)/../a.c ]; then echo "a.o: $(src)/../a.c" >a.d; fi';
    const texts = { 'COPYING.LESSER': '', 'LICENSES/MIT.txt': '', 'license.c': '' };
    const { root, folder, build } = tinyProject(texts, { all });
    const found = async () => (await build()).recipe.projectLicense.texts.map((path) => relative(root, path));
    expect(await found()).toEqual(['tiny/COPYING.LESSER', 'tiny/LICENSE', 'tiny/LICENSES/MIT.txt']);
    for (const name of ['COPYING.LESSER', 'LICENSE', 'LICENSES'])
      rmSync(join(folder, name), { recursive: true });
    write(root, { LICENSE: '' });
    expect((await build()).warnings).toEqual([expect.stringContaining('has no licence file')]);
    write(root, { 'a.c': '', 'tiny/new': '' });
    expect(await found()).toEqual(['LICENSE']);
  });

  test.each([
    ['missing', /was not found/],
    ['a.tar.gz', /is a file.*\n.*unpacked/],
    ['lib', /has no CMakeLists.txt.*\nName the folder that has: .*lib\/build\/cmake$/],
    ['lib/src', /Name its sources/],
  ])('%s is refused with advice', (path, message) => {
    const root = scratch({ 'a.tar.gz': '', 'lib/src/a.c': '', 'lib/build/cmake/CMakeLists.txt': '' });
    expect(() => openProject(join(root, path), [])).toThrow(message);
  });
});

test('a missing build tool is named by the build and by doctor', async () => {
  const { build } = tinyProject({ 'meson.build': '' });
  const meson = () => checkBuildTools().find(({ name }) => name === 'Meson');
  expect(meson().version).toMatch(/^\d+\.\d+/);
  vi.stubEnv('PATH', '');
  expect(await failure(build())).toMatchObject({
    code: 'build-tool-not-found',
    cure: expect.stringMatching(/install meson/),
  });
  expect(meson()).toMatchObject({ required: false, install: expect.stringMatching(/install meson/) });
});

test("a compiler's script passes any flag on unchanged", () => {
  const word = fc.string({ unit: fc.constantFrom(...'a \'"\\$`*;\n%é') });
  const [before, after] = [1, 2].map((seed) => fc.sample(word, { seed, numRuns: 100 }));
  const script = scriptText([['printf', '%s\\0', ...before], after]);
  const printed = execFileSync('sh', ['-c', script, 'sh', 'a b'], { encoding: 'utf8' });
  expect(printed.split('\0')).toEqual([...before, 'a b', ...after, '']);
  expect(scriptText([['C:\\a b\\', '-DA="5%"']], 'win32')).toBe('@"C:\\a b\\\\" "-DA=""5%%""" %*\r\n');
});
