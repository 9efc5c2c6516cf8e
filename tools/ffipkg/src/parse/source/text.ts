// Headers are held one character to a byte, so that the compiler's offsets index them whatever their encoding.
import { isUtf8 } from 'node:buffer';

const BEYOND_ASCII = /[\x80-\xff]/;

/** The text that these bytes are in UTF-8, if they are valid. */
export function fromUtf8(bytes: string): string | undefined {
  if (!BEYOND_ASCII.test(bytes)) return bytes;
  const buffer = Buffer.from(bytes, 'latin1');
  return isUtf8(buffer) ? buffer.toString() : undefined;
}

/** Text for people to read. A byte that is not UTF-8 becomes the replacement character. */
export const decodeProse = (bytes: string): string => Buffer.from(bytes, 'latin1').toString();
