import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linesFrom, programOf } from '../support/examples.js';
import { must, ROOT, read, readJson, scratch } from '../support/harness.js';

test('git commits, logs, compares and clones', async () => {
  const folder = scratch();
  const lines = await linesFrom('git', [folder]);
  const git = (...args) => must(join(folder, 'copy'), 'git', args).trimEnd().split('\n');
  expect(lines).toEqual([
    ...git('log', '--format=%h %s'),
    ...git('diff', '--no-color', 'HEAD^', 'HEAD').slice(-2),
    'checked out list.txt, 1 of 1',
    'cloned, and on a branch',
    expect.stringMatching(
      /^Error: git_clone\(\) failed with -4: '.*copy' exists and is not an empty directory$/,
    ),
  ]);
  expect(lines[0]).toMatch(/ Add eggs$/);
});

test('video gets back the greys that it encoded', async () => {
  const frames = await linesFrom('video', [join(scratch(), 'fade.avi')]);
  const errors = frames.flatMap((line, index) =>
    line.split(' ').map((value) => Math.abs(value - (255 * index) / 9)),
  );
  expect(errors).toHaveLength(30);
  expect(Math.max(...errors)).toBeLessThan(4);
});

test.each(['sqlite3', 'berkeley-db', 'git2', 'ffmpeg'])('%s adds few rules to what was suggested', (name) => {
  const { types = {}, functions } = readJson(ROOT, 'packages', name, 'rules.json');
  expect(Object.keys({ ...types, ...functions }).length).toBeLessThanOrEqual(15);
});

test.each([
  ['sqlite/api', [], /libsqlite3/],
  ['berkeley-db/api', ['write', 'fruit.db'], /libdb/],
  ['git', ['playground'], /libgit2/],
  ['video', ['fade.avi'], /libav|libsw/],
])('valgrind finds no invalid access and no leak in %s', { timeout: 400_000 }, (name, args, library) => {
  const folder = scratch();
  const options = [
    '--leak-check=full',
    '--show-leak-kinds=definite',
    '--undef-value-errors=no',
    '--num-callers=30',
  ];
  const report = ['--fair-sched=yes', '--xml=yes', '--xml-file=valgrind.xml'];
  must(folder, 'valgrind', [...options, ...report, process.execPath, '--jitless', programOf(name), ...args]);
  const text = read(folder, 'valgrind.xml');
  expect(text).toContain('<state>FINISHED</state>');
  const errors = text.match(/<error>.*?<\/error>/gs) ?? [];
  // libgit2 1.5 itself loses what it matches a regular expression with.
  const isOurs = (error) =>
    /<kind>Invalid/.test(error) || (library.test(error) && !/pcre2_match_data_create/.test(error));
  expect(errors.filter(isOurs)).toEqual([]);
});
