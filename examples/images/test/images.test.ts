import { expect, test } from 'vitest';
import { bytesFrom } from '../../../test/support/examples.js';
import { must } from '../../../test/support/harness.js';
import { decodePng, encodePng } from '../dist/png.js';

const pixels = Uint8Array.from(
  { length: 3 * 32 * 16 },
  (_, index) => [200, 100, 4 * Math.floor(index / 96)][index % 3],
);
const original = encodePng({ width: 32, height: 16, pixels });

test('a picture goes to JPEG and back, and stays nearly the same', async () => {
  const jpeg = await bytesFrom('images', [], original);
  expect(jpeg.subarray(6, 10).toString()).toBe('JFIF');
  const back = decodePng(await bytesFrom('images', [], jpeg));
  expect([back.width, back.height]).toEqual([32, 16]);
  expect(Math.max(...pixels.map((value, index) => Math.abs(value - back.pixels[index])))).toBeLessThan(12);
});

test("a corrupt file gets the library's message", async () => {
  await expect(bytesFrom('images', [], original.subarray(0, 50))).rejects.toThrow(
    'PNG: the file ends too soon',
  );
  await expect(bytesFrom('images', [], 'plain text')).rejects.toThrow('JPEG: Not a JPEG file');
});

test.each(['png', 'jpeg'])(
  'each corruption of a %s file gives an error or an image, with flat memory',
  (format) => {
    const output = must(import.meta.dirname, process.execPath, ['--expose-gc', 'corrupt.mjs', format]);
    const { outcomes, megabytes } = JSON.parse(output);
    expect(Object.keys(outcomes).sort()).toEqual([format.toUpperCase(), 'image']);
    expect(megabytes).toBeLessThan(16);
  },
);
