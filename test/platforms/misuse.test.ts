// The mistakes of test/safety once more, under valgrind.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { edge, expectAllToHold, NODE, RUN } from '../safety/mistakes.js';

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
