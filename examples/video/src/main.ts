import { LOG_ERROR, logSetLevel } from 'c-ffmpeg/api';
import { thumbnails } from './decode.js';
import { encode } from './encode.js';

const [file] = process.argv.slice(2);
if (file) {
  logSetLevel(LOG_ERROR);
  // In video, a luma of 16 is black and one of 235 is white.
  encode(
    file,
    Array.from({ length: 10 }, (_, index) => Math.round(16 + (219 * index) / 9)),
  );
  for (const [red, green, blue] of thumbnails(file, 8)) console.log(red, green, blue);
} else {
  console.error('Usage: main.js <file.avi>');
  process.exitCode = 2;
}
