// Under FFIPKG_DEBUG, each call leaves with the helper what that is to print if C crashes.
import { OFFSET, REGION, TARGET, VARIADIC } from '../abi/keys.js';
import type { NativeFunction } from '../backend/functions.js';
import { callerStack, debugAddon } from '../backend/helper/debug.js';
import { describe } from '../base/errors.js';
import { isBufferSource } from '../memory/buffers.js';
import { allocate } from '../memory/heap.js';
import { asPointer } from '../types/locate.js';
import type { Callee } from './callee.js';
import type { Frame } from './frame.js';

const LONGEST_TEXT = 200;

/** It reads nothing that a pointer points to, since that may be what crashes. */
function show(value: unknown): string {
  if (typeof value === 'string')
    return JSON.stringify(value.slice(0, LONGEST_TEXT)) + (value.length > LONGEST_TEXT ? '...' : '');
  if (Object(value) !== value) return String(value);
  if (VARIADIC in (value as object)) return show((value as { value: unknown }).value);
  if (isBufferSource(value)) return `${describe(value)} of ${value.byteLength} bytes`;
  if (Array.isArray(value)) return `an array of ${value.length}`;
  const pointer = asPointer(value);
  if (!pointer?.[REGION]) return describe(value);
  const { origin, farOrigin } = pointer[REGION].view;
  const address = farOrigin ?? origin + pointer[OFFSET];
  return `(${pointer[TARGET].pointerName}) ${Number.isNaN(address) ? 'destroyed' : `0x${address.toString(16)}`}`;
}

const libraries = new WeakMap<object, string>();

/** The same function, for this one call. */
export function withCrashNote(
  native: NativeFunction,
  callee: Callee,
  frame: Frame,
  self: unknown,
  args: readonly unknown[],
): NativeFunction {
  const addon = debugAddon();
  if (!addon) return native;
  if (!libraries.has(callee)) libraries.set(callee, addon.fileContaining(Number(callee.address ?? 0)));
  const listed = args.map(
    (value, index) => `${callee.signature.parameters[index]?.name ?? '...'} = ${show(value)}`,
  );
  // A constructor's object has no memory yet.
  if (asPointer(self)?.[REGION]) listed.unshift(`this = ${show(self)}`);
  const text = `Call: ${callee.name}(${listed.join(', ')})
Library: ${libraries.get(callee) || 'unknown'}
JavaScript stack:\n${callerStack()}`;
  const note = allocate(Buffer.byteLength(text) + 1, 1);
  note.view.writeUtf8(note.start, text);
  // An asynchronous call needs it until it ends.
  frame.atEnd(() => note);

  const noting =
    <Args extends unknown[]>(enter: (...args: Args) => unknown) =>
    (...values: Args): unknown => {
      const outer = addon.noteCall(note.addressOf(note.start) as number);
      try {
        return enter(...values);
      } finally {
        addon.noteCall(outer);
      }
    };
  return Object.assign(
    noting(native),
    native.async && { async: native.async.bind(native) },
    native.submit && { submit: noting(native.submit) },
  );
}
