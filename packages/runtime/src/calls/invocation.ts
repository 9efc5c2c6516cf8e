// The general path: one call into C or C++, with every conversion and check. It alone defines what is right.
import { OFFSET, REGION } from '../abi/keys.js';
import type { NativeFunction } from '../backend/functions.js';
import { DEBUG } from '../backend/helper/debug.js';
import { afterCall, settle } from '../base/after-call.js';
import { at } from '../base/errors.js';
import { errnoHandover, saveErrno } from '../errno/errno.js';
import type { Place } from '../memory/region.js';
import { refuseNul } from '../memory/text.js';
import { roomAt } from '../memory/windows.js';
import { runOffThread } from './async.js';
import { type Callee, type Operand, positionOf } from './callee.js';
import { consumes, handOver } from './consumed.js';
import { withCrashNote } from './debug.js';
import type { Frame } from './frame.js';
import { hasReleasers, releasing } from './released.js';
import { adopt, ownedBefore, resultError, resultErrorOffThread, resultTest } from './results.js';
import { takeTurn } from './turns.js';

/** What C gets for a parameter: a number, or the memory that it points to. Nothing where neither is known. */
export type Passed = number | bigint | boolean | Place | null | undefined;

/** Carries the values of one call to native code, and its result back. */
export interface Transport {
  readonly frame: Frame;
  /** How many of the parameters get an argument. */
  readonly count: number;
  /** A result that is text stays a pointer. */
  readonly isRaw?: boolean;
  /** Lets the helper read a failure's message on the thread that failed. */
  readonly failureQuery?: number;
  /** Before the arguments. */
  open?(): void;
  pass(index: number, value: unknown): Passed;
  /** After the arguments. Gives the function to call, and what to call it with. */
  close(): readonly [NativeFunction, readonly unknown[]];
  /** Reads back what C wrote, and gives the value of what it returned. */
  collect(raw: unknown): unknown;
}

function requireLength(place: Place, { pointee }: Operand, length: number): void {
  const size = pointee?.size || 1;
  const available = Math.floor(roomAt(place) / size);
  if (available < length) {
    throw new RangeError(
      `C uses ${length} ${size > 1 ? 'elements' : 'bytes'} here, and this has ${available}`,
    );
  }
}

class Invocation {
  readonly #callee: Callee;
  readonly #transport: Transport;
  readonly #self: unknown;
  readonly #args: readonly unknown[];
  readonly #ownedBefore: readonly unknown[];

  constructor(callee: Callee, transport: Transport, self: unknown, args: readonly unknown[]) {
    this.#callee = callee;
    this.#transport = transport;
    this.#self = self;
    this.#args = args;
    this.#ownedBefore = ownedBefore(callee, args);
  }

  prepare(): ReturnType<Transport['close']> {
    const { name, signature } = this.#callee;
    const transport = this.#transport;
    const passed: Passed[] = [];
    let index = -1;
    try {
      transport.open?.();
      const args = this.#args;
      const held = hasReleasers(this.#callee) && releasing(signature.parameters, args, transport.frame);
      for (index = 0; index < transport.count; index++)
        passed.push(transport.pass(index, held ? held(index) : args[index]));
      for (index = 0; index < transport.count; index++) this.#checkLength(index, passed);
      index = -1;
      if (consumes(this.#callee)) handOver(this.#callee, args, transport.frame);
      let entry = transport.close();
      if (DEBUG)
        entry = [withCrashNote(entry[0], this.#callee, transport.frame, this.#self, this.#args), entry[1]];
      transport.frame.begin();
      return entry;
    } catch (error) {
      throw at(
        index < 0 ? `${name}()` : `${name}(), parameter '${signature.parameters[index]?.name}'`,
        error,
      );
    }
  }

  finish(raw: unknown): unknown {
    const value = this.#transport.collect(raw);
    return adopt(this.#callee, value, this.#self, this.#args, this.#ownedBefore, this.#transport.isRaw);
  }

  #checkLength(index: number, passed: readonly Passed[]): void {
    const { parameters } = this.#callee.signature;
    const [parameter, place] = [parameters[index] as Operand, passed[index] as Place | null | undefined];
    if (!parameter.pointee || !place) return;
    const { minLength, length, defaultLength = 0 } = parameter.rules;
    // A string ends at its NUL, whatever length the header suggests.
    if (minLength !== undefined && typeof this.#args[index] !== 'string')
      requireLength(place, parameter, minLength);
    if (length === undefined) return;
    const position = positionOf(this.#callee, length);
    const given = position < passed.length ? passed[position] : defaultLength;
    // A length that C also writes back comes behind a pointer.
    const isPointer = typeof given === 'object' && given !== null;
    const count = isPointer ? parameters[position]?.pointee?.load(given[REGION], given[OFFSET]) : given;
    requireLength(place, parameter, Number(count));
    // A negative length usually tells C to look for the NUL.
    if (Number(count) < 0 && typeof this.#args[index] === 'string') refuseNul(this.#args[index]);
  }
}

export function invoke(
  callee: Callee,
  transport: Transport,
  self: unknown,
  args: readonly unknown[],
): unknown {
  const { giveErrno, takeErrno } = errnoHandover();
  const invocation = new Invocation(callee, transport, self, args);
  let value: unknown;
  try {
    const [native, values] = invocation.prepare();
    giveErrno();
    const raw = native(...values);
    takeErrno();
    value = invocation.finish(raw);
  } finally {
    try {
      transport.frame.end();
    } finally {
      if (afterCall.due) settle();
    }
  }
  if (resultTest(callee)?.(value) === false) throw resultError(callee, value, self, args);
  return value;
}

/** Calls on another thread. The arguments are converted at once, and stay alive until the promise settles. */
export async function invokeOffThread(
  callee: Callee,
  transport: Transport,
  self: unknown,
  args: readonly unknown[],
): Promise<unknown> {
  const { frame } = transport;
  const turn = takeTurn();
  const invocation = new Invocation(callee, transport, self, args);
  let value: unknown;
  let errno: number | undefined;
  let message: unknown;
  try {
    let raw: unknown;
    const query = turn ? 0 : transport.failureQuery;
    [raw, errno, message] = await runOffThread(...invocation.prepare(), frame, turn, query);
    saveErrno(errno);
    value = invocation.finish(raw);
  } finally {
    frame.end();
    if (errno !== undefined && afterCall.due) settle();
    if (errno !== undefined) saveErrno(errno);
  }
  if (frame.failure) throw frame.failure.error;
  if (resultTest(callee)?.(value) === false)
    throw await resultErrorOffThread(callee, value, self, args, turn, message);
  return value;
}
