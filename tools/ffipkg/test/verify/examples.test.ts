// The workspace's own generated packages pass their test script, and record their libraries' licences.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../../../test/support/harness.js';
import { licenses, verify } from '../../dist/index.js';

test.each(['berkeley-db', 'libc', 'sqlite3', 'utf8'])('packages/%s', async (name) => {
  const directory = join(ROOT, 'packages', name);
  expect((await verify(directory, { seed: 1 })).failures).toEqual([]);
  const { packages } = await licenses({ for: 'GPL-3.0-only', directories: [directory] });
  expect(packages).toMatchObject([{ verdict: 'yes' }]);
});
