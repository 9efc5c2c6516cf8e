import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linesFrom } from '../../../test/support/examples.js';
import { scratch } from '../../../test/support/harness.js';

test('finds both pitches, and the lowest samples that the file holds', async () => {
  const path = join(scratch(), 'tones.wav');
  const [size, pitch, ...stretches] = await linesFrom('audio', [path]);
  expect(size).toBe('8000 frames at 8000 Hz');
  expect(pitch).toBe('pitch: 440 Hz on the left, 660 Hz on the right');

  const wav = readFileSync(path);
  const data = wav.subarray(wav.indexOf('data') + 8);
  expect([wav.toString('latin1', 8, 12), data.length]).toEqual(['WAVE', 8000 * 4]);
  const expected = [0, 2000, 4000, 6000].map((first) => {
    const samples = Array.from({ length: 2000 }, (_, i) => data.readInt16LE((first + i) * 4));
    const lowest = Math.min(...samples);
    return `lowest left sample of frames ${first} to ${first + 1999}: ${lowest} at ${first + samples.indexOf(lowest)}`;
  });
  expect(stretches).toEqual(expected);
});

test("a folder that does not exist gets the library's message", async () => {
  const writing = linesFrom('audio', [join(scratch(), 'none/tones.wav')]);
  await expect(writing).rejects.toThrow('No such file or directory');
});
