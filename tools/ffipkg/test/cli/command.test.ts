// The built command and library, run as a user runs them.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  evaluate,
  FFIPKG,
  must,
  ROOT,
  read,
  readJson,
  run,
  scratch,
  snapshot,
} from '../../../../test/support/harness.js';
import * as library from '../../dist/index.js';
import { blocks, runExamples } from './examples.js';

const ADDER = {
  'add.h': '#define TEN 10\nint add(int a, int b);\n',
  'add.c': 'int add(int a, int b) { return a + b; }\n',
};

test('a header and its source become a package that is called, and rebuilt by its own script', () => {
  const cwd = scratch(ADDER);
  const { status, stdout, stderr } = run(cwd, FFIPKG, ['add.h', 'add.c']);
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  expect(stderr).toMatch(
    /c-add 0\.0\.0 is ready in c-add\n +bound +1 function, 1 constant\n +skipped +0\n +try +import .* from 'c-add';\n$/,
  );
  const folder = join(cwd, 'c-add');
  expect(evaluate(folder, "import { add, TEN } from 'c-add'; console.log(add(TEN, 2))")).toBe('12');
  const before = snapshot(folder);
  must(folder, 'npm', ['run', 'build']);
  expect(snapshot(folder)).toEqual(before);
});

test('--json gives the result on standard output, and --verbose the stages', () => {
  const cwd = scratch(ADDER);
  const { stdout, stderr } = run(cwd, FFIPKG, ['--json', '-v', 'add.h', 'add.c']);
  expect(JSON.parse(stdout)).toMatchObject({
    ok: true,
    name: 'c-add',
    directory: join(cwd, 'c-add'),
    bound: { functions: 1 },
  });
  expect(stderr).toContain('Writing the package\n');
});

test('-i writes only the umbrella header, and does not spoil the folder', () => {
  const cwd = scratch(ADDER);
  const printed = must(cwd, FFIPKG, ['-i', 'add.h', 'stdio.h']);
  expect(printed).toMatch(/#include .*add\.h.*\n#include .*stdio\.h/);
  expect(snapshot(join(cwd, 'c-add'))).toEqual({ 'ffipkg-umbrella.h': printed });
  must(cwd, FFIPKG, ['add.h', 'add.c']);
});

test.each([
  ['a missing header', ['nowhere.h'], 1, /nowhere\.h/],
  ['a missing library', ['add.h', '-lnowhere'], 1, /nowhere/],
  ['a library that cannot be inferred', ['add.h'], 1, /-l/],
  ['a syntax error', ['broken.h'], 1, /broken\.h:2/],
  ['no libclang', ['add.h', '--with-libclang', 'nowhere.so'], 1, /libclang/],
  ['a bad package name', ['-p', 'zlib', 'add.h'], 2, /c-zlib/],
  ['a folder that holds something else', ['add.h', '-o', 'mine'], 1, /notes\.txt.*\n.*-o/],
  ['a folder with no recipe', ['build', 'mine'], 1, /no ffipkg\.json/],
  ['a library for its header', ['libsqlite3'], 1, /Did you mean sqlite3\.h\?/],
  ['a misspelt header', ['sys/sockett.h'], 1, /Did you mean sys\/socket\.h\?/],
  ['a misspelt command', ['biuld'], 1, /not a command.*--help/],
  ['a module by another name', ['add.h', '--pkg-config', 'sqlite'], 1, /Did you mean sqlite3\?/],
  ['two flags in one', ['add.h', '-c', '-DA -DB'], 2, /-c -DA -c -DB/],
  ['an unknown language', ['add.h', '-x', 'cpp'], 2, /Give "c" or "c\+\+"\./],
  ['an unknown flag', ['--frobnicate'], 2, /--help/],
  ['no header', [], 2, /Name a header/],
])('%s gets one message with the cure, and changes nothing', (_, args, expected, message) => {
  const cwd = scratch({ ...ADDER, 'broken.h': 'int fine(void);\nint broken(;\n', 'mine/notes.txt': 'mine' });
  const before = snapshot(cwd);
  const { status, stdout, stderr } = run(cwd, FFIPKG, [...args, '--json']);
  const { ok, error } = JSON.parse(stdout);
  expect({ status, ok, stderr }).toEqual({
    status: expected,
    ok: false,
    stderr: `ffipkg: ${error.message}\n`,
  });
  expect(error.code).not.toBe('internal');
  expect(error.cure).toMatch(/\w/);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(snapshot(cwd)).toEqual(before);
});

test('doctor finds libclang, or fails and says how to get it', () => {
  const cwd = scratch();
  expect(must(cwd, FFIPKG, ['doctor'])).toMatch(/^found +libclang.*^found +C\+\+ compiler/ms);
  const { status, stdout } = run(cwd, FFIPKG, ['doctor', '--with-libclang', 'nowhere.so']);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^MISSING +libclang[\s\S]*To install it: /m);
});

test('--version is the version of the package', () => {
  expect(must(ROOT, FFIPKG, ['--version'])).toBe(`${readJson(ROOT, 'tools/ffipkg/package.json').version}\n`);
});

test.each([[['--help']], [['--json', 'add.h', 'add.c']]])(
  '%j succeeds with its output closed',
  async (args) => {
    const child = spawn(FFIPKG, args, { cwd: scratch(ADDER) });
    child.stdout.destroy();
    child.stderr.destroy();
    expect(await once(child, 'exit')).toEqual([0, null]);
  },
);

test('the library does the same work', async () => {
  expect(Object.keys(library).sort()).toEqual([
    'FfipkgError',
    'build',
    'doctor',
    'generate',
    'licenses',
    'merge',
    'pack',
    'suggest',
    'verify',
  ]);
  const cwd = scratch(ADDER);
  const stages = [];
  const result = await library.generate({
    cwd,
    headers: ['add.h'],
    sources: ['add.c'],
    onStage: (stage) => stages.push(stage),
  });
  expect(stages.length).toBeGreaterThan(1);
  expect(existsSync(result.report)).toBe(true);
  expect(await library.build('c-add', { cwd })).toEqual(result);
  expect((await library.doctor()).ok).toBe(true);
  await expect(library.generate({ cwd, headers: ['nowhere.h'] })).rejects.toBeInstanceOf(library.FfipkgError);
  await expect(library.generate({ cwd, header: ['add.h'] })).rejects.toThrow(/"headers"/);
  expect(readdirSync(cwd)).toEqual(['add.c', 'add.h', 'c-add']);
});

test('the examples in docs/command.md run', () => {
  const { commands, program } = runExamples(scratch(), 'command.md');
  expect(commands.length).toBeGreaterThan(2);
  expect(program).toMatch(/^import .* from 'c-zlib';$/);
});

test('docs/command.md has every flag', () => {
  const flags = must(ROOT, FFIPKG, ['--help']).match(/(?<=^ {2}|, )--?[\w-]+/gm);
  expect(flags.length).toBeGreaterThan(30);
  expect(
    flags.filter((flag) => !new RegExp(`[\` ]${flag}[\` ,]`).test(read(ROOT, 'docs/command.md'))),
  ).toEqual([]);
});

test('docs/command.md has every error code', () => {
  const codes = read(ROOT, 'tools/ffipkg/src/support/error.ts').match(/(?<=\| ')[\w-]+/g);
  expect(codes).toContain('usage');
  expect(codes.filter((code) => !read(ROOT, 'docs/command.md').includes(`\`${code}\``))).toEqual([]);
});

test('the example in docs/recipe.md builds, and the page has every key', () => {
  const folder = scratch({ 'ffipkg.json': blocks('recipe.md', 'json')[0] });
  must(folder, FFIPKG, ['build']);
  expect(evaluate(folder, "import { libversion } from 'sqlite3'; console.log(libversion())")).toMatch(/^3\./);
  const keys = Object.keys(readJson(ROOT, 'tools/ffipkg/ffipkg.schema.json').properties);
  expect(keys.filter((key) => !read(ROOT, 'docs/recipe.md').includes(`\`${key}\``))).toEqual([]);
});
