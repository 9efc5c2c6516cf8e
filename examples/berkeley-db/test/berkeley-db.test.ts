import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { linesFrom } from '../../../test/support/examples.js';
import { scratch } from '../../../test/support/harness.js';

describe.each([
  ['berkeley-db', 'No such file or directory (code 2)'],
  ['berkeley-db/api', 'DB.open() failed with 2: No such file or directory'],
])('%s', (program, message) => {
  test('a second process reads what the first wrote, in order of key', async () => {
    const file = join(scratch(), 'fruit.db');
    expect(await linesFrom(program, ['write', file])).toEqual(['lime is green', 'lime is gone']);
    expect(await linesFrom(program, ['read', file])).toEqual(['apple: red', 'açaí: violet', 'plum: purple']);
  });

  test("a missing file gets the library's message", async () => {
    await expect(linesFrom(program, ['read', join(scratch(), 'none.db')])).rejects.toThrow(message);
  });
});
