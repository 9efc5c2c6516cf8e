import { buffer } from 'node:stream/consumers';
import { decodeJpeg, encodeJpeg } from './jpeg.js';
import { decodePng, encodePng } from './png.js';

const input = await buffer(process.stdin);
try {
  const isPng = input.subarray(1, 4).toString() === 'PNG';
  process.stdout.write(isPng ? encodeJpeg(decodePng(input)) : encodePng(decodeJpeg(input)));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
