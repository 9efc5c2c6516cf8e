// The mistakes are in cases/. They run in a process of their own, so that a crash is a failure and not the end.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { edgeProject } from './edge.js';

const edge = edgeProject();
await edge.generate('edge', edge.args);

const NODE = [process.execPath, '--expose-gc', '--no-warnings'];
const RUN = [fileURLToPath(new URL('cases/run.js', import.meta.url)), join(edge.folder, 'edge')];

function expectAllToHold([command, ...args]) {
  const { status, signal, stdout, stderr, error } = spawnSync(command, args, { encoding: 'utf8' });
  const results =
    stdout
      ?.split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line)) ?? [];
  expect({ status, signal, error }, `after "${results.at(-1)?.name}": ${stderr}`).toEqual({
    status: 0,
    signal: null,
  });
  expect(results.filter(({ failure }) => failure)).toEqual([]);
  expect(results.length).toBeGreaterThan(140);
}

test('each mistake gives the right value or a clear error', () => expectAllToHold([...NODE, ...RUN]));

test('the same where code cannot be generated', () =>
  expectAllToHold([...NODE, '--disallow-code-generation-from-strings', ...RUN]));

test('the same without the helper', () => expectAllToHold(['env', 'FFIPKG_HELPER=0', ...NODE, ...RUN]));

test("the same where C's memory cannot be viewed", () => expectAllToHold([...NODE, ...RUN, 'no views']));

test('valgrind sees no invalid access, but for one made on purpose', { timeout: 400_000 }, () => {
  const report = join(edge.folder, 'valgrind.xml');
  expectAllToHold([
    'valgrind',
    '--undef-value-errors=no',
    '--leak-check=no',
    '--xml=yes',
    `--xml-file=${report}`,
    ...NODE,
    ...RUN,
    'valgrind',
  ]);
  const errors = readFileSync(report, 'utf8').match(/<error>.*?<\/error>/gs) ?? [];
  const ours = errors
    .filter((error) => /<kind>(Invalid|Mismatched)/.test(error))
    // koffi prepares calls on a stack of its own, and glibc's loader reads whole words of a path.
    .filter((error) => !/is on thread \d+'s stack|_dl_map_object/.test(error))
    // Valgrind at times takes the far end of that stack for plain mapped memory.
    .filter(
      (error) =>
        !(/anonymous segment/.test(error) && /koffi\.node$/.test(/<obj>(.*?)<\/obj>/.exec(error)?.[1])),
    );
  expect(ours.map((error) => /<fn>(.*?)<\/fn>/.exec(error)?.[1])).toEqual(['pool_id']);
});
