import { BINDING, TARGET } from '../abi/keys.js';

/** A value as an error message names it. */
export function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'string') return 'a string';
  if (typeof value === 'bigint') return `the bigint ${value}`;
  if (typeof value !== 'object' && typeof value !== 'function') return `the ${typeof value} ${String(value)}`;
  if (TARGET in value) return (value[TARGET] as { pointerName: string }).pointerName;
  if (BINDING in value) return `the C function ${(value[BINDING] as { name: string }).name}`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'an array';
  const kind = Object.getPrototypeOf(value)?.constructor?.name;
  if (!kind || kind === 'Object') return 'a plain object';
  return `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}`;
}

export function mismatch(expected: string, value: unknown, cure?: string): TypeError {
  return new TypeError(`expected ${expected}, but got ${describe(value)}${cure ? `; ${cure}` : ''}`);
}

/** The most frames of the runtime's that lie between an error and the program. */
const OWN_FRAMES = 16;

/** Makes an error. A stack has only ten frames by default, and the runtime's own would leave none for the program. */
export function withCallers<E>(make: () => E): E {
  const limit = Error.stackTraceLimit;
  if (!(limit > 0)) return make();
  Reflect.set(Error, 'stackTraceLimit', limit + OWN_FRAMES);
  try {
    return make();
  } finally {
    Reflect.set(Error, 'stackTraceLimit', limit);
  }
}

/** The same error, saying where it arose: conversions know the type, and their callers know the place. */
export function at(place: string, error: unknown): unknown {
  for (const Kind of [TypeError, RangeError, Error]) {
    if (error instanceof Kind && error.constructor === Kind)
      return withCallers(() => new Kind(`${place}: ${error.message}`));
  }
  return error;
}

export function requireCount(count: unknown, place: string): asserts count is number {
  if (typeof count !== 'number') throw at(place, mismatch('a number of elements', count));
  if (!Number.isSafeInteger(count) || count < 0) {
    throw new RangeError(`${place}: the count must be a whole number that is not negative, but is ${count}`);
  }
}

/** In C's characters. It is the length of V8's longest string, and the helper has the same limit. */
export const LONGEST_TEXT: number = 2 ** 29 - 24;

export function textTooLongError(): RangeError {
  return new RangeError(
    `this text has more than ${LONGEST_TEXT} characters, which is too long for a string; read it in parts from its pointer, which raw(fn) gives for a result`,
  );
}
