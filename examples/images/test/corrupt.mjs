// Decodes a thousand corruptions of a file, several times over, and prints the outcomes and the growth of memory.
import { decodeJpeg, encodeJpeg } from '../dist/jpeg.js';
import { decodePng, encodePng } from '../dist/png.js';

const [encode, decode] = process.argv[2] === 'png' ? [encodePng, decodePng] : [encodeJpeg, decodeJpeg];
const file = encode({
  width: 24,
  height: 16,
  pixels: Uint8Array.from({ length: 1152 }, (_, index) => index * index),
});

async function round() {
  let seed = 1;
  const below = (limit) => {
    seed = (seed * 48271) % 2147483647;
    return seed % limit;
  };
  const outcomes = {};
  for (let count = 0; count < 1000; count++) {
    const damaged = Uint8Array.from(count % 10 === 0 ? file.subarray(0, below(file.length)) : file);
    damaged[below(file.length)] ^= 1 << below(8);
    let outcome = 'image';
    try {
      decode(damaged);
    } catch (error) {
      outcome = error.message.split(':')[0];
    }
    outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    if (count % 250 === 0) await new Promise(setImmediate);
  }
  globalThis.gc();
  return outcomes;
}

const outcomes = await round();
await round();
const before = process.memoryUsage.rss();
await round();
await round();
console.log(JSON.stringify({ outcomes, megabytes: (process.memoryUsage.rss() - before) / 2 ** 20 }));
