import { expect, test } from 'vitest';
import { parseArguments } from '../../src/cli/arguments.js';
import { describeDoctor, describePackage } from '../../src/cli/messages.js';
import { Terminal } from '../../src/cli/terminal.js';

const parse = (line) => parseArguments(line.split(' '), '1.2.3');

test('every flag reaches its key, joined or apart', () => {
  const { action, tools } = parse(
    '-p Db -w5.3 -o out -Ia -I b -Lc -lz -l ./d.so -DX=1 -D Y -UZ -a e.o -c -pthread --cpp=-std=c11 -c-m64 ' +
      '--pkg-config zlib -s --only f* --only g --exclude h --all --strip-prefix i_ --no-gateway --init j ' +
      '--shutdown k --with-gcc cc1 --with-cxx cxx1 --with-libclang clang1 --with-pkg-config pc1 a.h a.c b.h',
  );
  expect(action).toEqual({
    kind: 'generate',
    out: 'out',
    recipe: {
      name: 'Db',
      packageVersion: '5.3',
      headers: ['a.h', 'b.h'],
      sources: ['a.c'],
      includeDirs: ['a', 'b'],
      libraryDirs: ['c'],
      libraries: ['z', './d.so'],
      defines: ['X=1', 'Y'],
      undefines: ['Z'],
      objects: ['e.o'],
      flags: ['-pthread', '-std=c11', '-m64'],
      pkgConfig: ['zlib'],
      static: true,
      only: ['f*', 'g'],
      exclude: ['h'],
      all: true,
      stripPrefix: ['i_'],
      gateway: false,
      init: 'j',
      shutdown: 'k',
    },
  });
  expect(tools).toEqual({ cc: 'cc1', cxx: 'cxx1', libclang: 'clang1', pkgConfig: 'pc1' });
});

test('a flag that is not used names no key, so a re-run keeps it', () => {
  expect(parse('-o out').action.recipe).toEqual({});
});

test('the value of -c may look like one of our own flags', () => {
  expect(parse('a.h -c -v -c --json -c -h')).toMatchObject({
    action: { recipe: { flags: ['-v', '--json', '-h'] } },
    json: false,
    verbose: false,
  });
});

test.each([
  ['build', { action: { kind: 'build', directory: '.' } }],
  ['-v build dir --with-cc gcc', { action: { directory: 'dir' }, verbose: true, tools: { cc: 'gcc' } }],
  ['doctor --json', { action: { kind: 'doctor' }, json: true }],
  ['-p build a.h', { action: { kind: 'generate' } }],
  ['-i a.h', { action: { kind: 'umbrella' } }],
  ['-V', { action: { text: '1.2.3\n' } }],
  ['-?', { action: { text: expect.stringContaining('--strip-prefix') } }],
  ['build -h', { action: { text: expect.stringContaining('ffipkg build') } }],
])('%s', (line, expected) => {
  expect(parse(line)).toMatchObject(expected);
});

test.each([
  ['--onyl x a.h', /Did you mean --only/],
  ['a.h -l', /-l <library>.*missing/],
  ['build a b', /too many arguments/],
  ['build -lz', /build does not take -l/],
  ['a.h -pthread', /-c -pthread/],
  ['a.h -c -w -std=c99', /-c -std=c99/],
  ['a.h -isystem dir', /-c -isystem/],
  ['a.h -static', /Write --static/],
  ['-p a --gateway', /Remove "gateway"/],
  ['a.h liba.so.1', /-l liba\.so\.1/],
  ['a.h a.o', /-a a\.o/],
  ['a/ffipkg.json', /ffipkg build a$/],
])('%s is wrong usage', (line, message) => {
  expect(() => parse(line)).toThrow(
    expect.objectContaining({ code: 'usage', message: expect.stringMatching(message) }),
  );
});

test('stages show only on a terminal, and a message replaces them', () => {
  const written = (isTTY) => {
    let text = '';
    const terminal = new Terminal({ isTTY, write: (part) => (text += part) }, 'xterm');
    terminal.stage('Reading');
    terminal.line('done \x1b[2J');
    return text;
  };
  expect(written(true)).toBe('\r\x1b[KReading...\r\x1b[Kdone ?[2J\n');
  expect(written(false)).toBe('done ?[2J\n');
});

test('the closing message has the counts and the import line', () => {
  const result = {
    name: 'a',
    version: '1.0.0',
    directory: '/a',
    report: '/a/dist/report.json',
    skipped: 2,
    leftOutHeaders: ['zlib.h', 'util/a.h', 'util/b.h', 'util/c.h', 'util/d.h'],
    warnings: ['odd'],
    bound: { functions: 3, records: 1, enums: 0 },
    importLine: "import { f } from 'a';",
  };
  expect(describePackage(result)).toMatchInlineSnapshot(`
    "warning: odd
    a 1.0.0 is ready in /a
      bound    3 functions, 1 record
      skipped  2 (/a/dist/report.json says why)
      left out zlib.h, util/a.h and 3 more in util/
               To add one of these headers, name it too. /a/dist/report.json lists them.
      try      import { f } from 'a';"
  `);
});

test('doctor says how to install only what is missing', () => {
  const checks = [
    { name: 'cc', required: false, found: '/bin/cc', version: '12', install: 'get cc' },
    { name: 'libclang', required: true, problem: 'Not found.', install: 'get libclang' },
  ];
  expect(describeDoctor({ ok: false, checks })).toMatchInlineSnapshot(`
    "found    cc (optional)              /bin/cc (12)
    MISSING  libclang                   Not found.
                                        To install it: get libclang
    ffipkg cannot generate packages until that is mended."
  `);
});
