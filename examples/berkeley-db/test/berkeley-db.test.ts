import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linesFrom } from '../../../test/support/examples.js';
import { scratch } from '../../../test/support/harness.js';

test('a second process reads what the first wrote, in order of key', async () => {
  const file = join(scratch(), 'fruit.db');
  expect(await linesFrom('berkeley-db', ['write', file])).toEqual(['lime is green', 'lime is gone']);
  expect(await linesFrom('berkeley-db', ['read', file])).toEqual([
    'apple: red',
    'açaí: violet',
    'plum: purple',
  ]);
});

test("a missing file gets the library's message", async () => {
  const reading = linesFrom('berkeley-db', ['read', join(scratch(), 'none.db')]);
  await expect(reading).rejects.toThrow('No such file or directory (code 2)');
});
