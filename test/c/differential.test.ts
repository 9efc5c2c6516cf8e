import { serialize } from 'node:v8';
import { expect, test } from 'vitest';
import { ROOT, read } from '../support/harness.js';
import { project } from '../support/packages.js';
import { randomLibrary } from './differential/library.js';

const SIZE = 20;
// For a longer run: FFIPKG_SEEDS=200 pnpm vitest run test/c/differential
const seeds = Array.from({ length: Number(process.env.FFIPKG_SEEDS ?? 1) }, (_, index) => index + 1);

test.each(seeds)('random records and signatures agree with the compiler, seed %i', async (seed) => {
  const { header, source, cases } = randomLibrary(seed, SIZE);
  const { library, generate, script } = project({
    'random.h': header,
    'random.c': `#include "random.h"\n${source}`,
    'cases.bin': serialize(cases),
  });
  library('random', 'random.c');
  const { report } = await generate('random', ['random.h']);
  expect(report.skipped).toEqual([]);
  for (const flags of [[], ['--disallow-code-generation-from-strings']]) {
    const { stdout, stderr } = script(read(ROOT, 'test/c/differential/driver.js'), flags);
    expect(stderr + stdout, header).toBe(`${12 * 3 * 3 * SIZE} agree\n`);
  }
});
