import { OFFSET, REGION } from '../abi/keys.js';
import { DEBUG } from '../backend/helper/debug.js';
import { LONGEST_TEXT, textTooLongError } from '../base/errors.js';
import { guardedText } from './guarded.js';
import { allocate } from './heap.js';
import type { Place, Region } from './region.js';
import type { MemoryView } from './views.js';
import { reach } from './windows.js';

/** The size of a character: UTF-8, UTF-16 or UTF-32. */
export type CharacterSize = 1 | 2 | 4;

/** Up to this length, a loop beats a call into Node's encoder. */
const SHORT_TEXT = 64;

export function refuseNul(text: string): void {
  if (text.includes('\0')) {
    throw new TypeError('C would cut this string off at its NUL character; pass its bytes as a Uint8Array');
  }
}

/** The number of C characters in a text, without the final NUL. */
export function encodedLength(text: string, size: CharacterSize): number {
  refuseNul(text);
  return countCharacters(text, size);
}

/** The same of a text that may have NULs in it. */
export function countCharacters(text: string, size: CharacterSize): number {
  if (size === 1) return Buffer.byteLength(text);
  return size === 2 ? text.length : Array.from(text).length;
}

export function writeText(view: DataView, offset: number, text: string, size: CharacterSize): void {
  if (size === 1) {
    if ('writeUtf8' in view) (view as MemoryView).writeUtf8(offset, text);
    else new Uint8Array(view.buffer, view.byteOffset + offset).set(Buffer.from(text));
  } else if (size === 2) {
    for (let i = 0; i < text.length; i++) view.setUint16(offset + 2 * i, text.charCodeAt(i), true);
  } else {
    let next = offset;
    for (const character of text) {
      view.setUint32(next, character.codePointAt(0) as number, true);
      next += 4;
    }
  }
}

function allocateText(bytes: number, size: CharacterSize): Region {
  return (DEBUG && guardedText(bytes, size)) || allocate(bytes, size);
}

function copyShortAscii(text: string): Region | undefined {
  const region = allocateText(text.length + 1, 1);
  const { view, start } = region;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === 0 || code > 127) return undefined;
    view.setUint8(start + i, code);
  }
  return region;
}

/** A garbage-collected copy that ends in NUL. */
export function copyText(text: string, size: CharacterSize): Region {
  const short = size === 1 && text.length <= SHORT_TEXT ? copyShortAscii(text) : undefined;
  if (short) return short;
  refuseNul(text);
  return copyWholeText(text, size);
}

/** The same where C is told the length, so that a NUL is a character like any other. */
export function copyWholeText(text: string, size: CharacterSize): Region {
  const region = allocateText((countCharacters(text, size) + 1) * size, size);
  writeText(region.view, region.start, text, size);
  return region;
}

/** The same in UTF-8, for compiled code, which leaves the error to others. */
export function copyTextWithoutNul(text: string): Region | undefined {
  const short = text.length <= SHORT_TEXT ? copyShortAscii(text) : undefined;
  return short ?? (text.includes('\0') ? undefined : copyText(text, 1));
}

function characterAt(view: DataView, offset: number, size: CharacterSize): number {
  if (size === 1) return view.getUint8(offset);
  return size === 2 ? view.getUint16(offset, true) : view.getUint32(offset, true);
}

/** The number of characters before the first NUL, at most `limit`. */
export function lengthUpToNul(view: DataView, offset: number, limit: number, size: CharacterSize): number {
  if (size === 1 && 'findNul' in view) return (view as MemoryView).findNul(offset, offset + limit) - offset;
  let length = 0;
  while (length < limit && characterAt(view, offset + length * size, size) !== 0) length++;
  return length;
}

export function readText(view: DataView, offset: number, length: number, size: CharacterSize): string {
  if (length > LONGEST_TEXT) throw textTooLongError();
  if (size === 1) {
    if ('readUtf8' in view) return (view as MemoryView).readUtf8(offset, offset + length);
    return Buffer.from(view.buffer, view.byteOffset + offset, length).toString();
  }
  let text = '';
  for (let i = 0; i < length; i++) {
    const code = characterAt(view, offset + i * size, size);
    text += code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd';
  }
  return text;
}

/** The text up to its NUL, or up to the end of memory whose bounds are known, and `most` characters at most. */
export function readCString(start: Place, size: CharacterSize, most = Number.POSITIVE_INFINITY): string {
  let place = start;
  let length = 0;
  for (;;) {
    const region = place[REGION];
    const limit = Math.min(most, LONGEST_TEXT + 1, Math.floor((region.end - place[OFFSET]) / size));
    if (limit > length)
      length += lengthUpToNul(region.view, place[OFFSET] + length * size, limit - length, size);
    if (length > LONGEST_TEXT) throw textTooLongError();
    if (length < limit || length === most || region.kind !== 'open') {
      return readText(region.view, place[OFFSET], length, size);
    }
    place = reach(region, place[OFFSET], (2 * length + 1) * size);
  }
}
