// Writes a function that makes the common calls of one C or C++ function with nothing in between. It checks each
// argument in line, and hands any call that it is not sure of to the general path. So a fast path may lack a case,
// but must never be more lenient.
import { compile } from '@ffipkg/storable/internal';
import { OFFSET, REGION, TARGET } from '../../abi/keys.js';
import { DEBUG } from '../../backend/helper/debug.js';
import { afterCall, settle } from '../../base/after-call.js';
import { errnoHandover } from '../../errno/errno.js';
import { readAddress, writeAddress } from '../../memory/address.js';
import { pinRegion } from '../../memory/buffers.js';
import { allocate } from '../../memory/heap.js';
import { enter } from '../../memory/keep-alive/group.js';
import { relink } from '../../memory/keep-alive/holds.js';
import { type Callee, positionOf } from '../callee.js';
import { consumes } from '../consumed.js';
import { hasReleasers } from '../released.js';
import { adopt, ownedBefore, resultError, resultTest } from '../results.js';
import { FastPath } from './source.js';

export type AnyFunction = (...args: unknown[]) => unknown;

/** A transport's part of the function, as expressions. */
export interface FastCall {
  /** Calls native code. What that returns is `raw`. */
  readonly enter: string;
  /** Whether there is a result, where there may be none. */
  readonly hasReturned?: string;
  readonly value: string;
  /** A statement that runs last, and may throw. */
  readonly conclude?: string;
}

/** Adds the arguments to the source. Gives nothing where one of them, or the result, has no fast path. */
export type FastTransport = (source: FastPath) => FastCall | undefined;

export interface FastOptions {
  /** How many of the parameters get an argument. */
  readonly count: number;
  /** The function takes `this` before its arguments, as `self`. */
  readonly takesSelf?: boolean;
  /** Whether the result may point into an argument. */
  readonly resultMayPoint: boolean;
  readonly general: (args: readonly unknown[], self: unknown) => unknown;
}

function addLengthChecks(source: FastPath, callee: Callee, count: number): void {
  for (const [index, { rules, pointee }] of callee.signature.parameters.slice(0, count).entries()) {
    const { minLength, length, defaultLength = 0 } = rules;
    const room = `(${source.room[index] ?? 0}) / ${pointee?.size || 1}`;
    if (minLength !== undefined) source.require(`typeof a${index} === 'string' || ${room} >= ${minLength}`);
    if (length === undefined) continue;
    const position = positionOf(callee, length);
    source.require(`${room} >= (${position < count ? source.counts[position] : defaultLength})`);
  }
}

/** JavaScript that runs while C has the arguments must not be able to move their buffers. */
function addPins(source: FastPath): void {
  const { callbacks, regions, giveUp } = source;
  if (callbacks.length === 0) return;
  const pins = regions.map((region) => `if (${region} !== null) ${source.constant(pinRegion)}(${region});`);
  source.guards.push(`if (${callbacks.join(' || ')}) {
    if (hasLooseBuffer) ${giveUp}
    try { ${pins.join(' ')} } catch { ${giveUp} }
  }`);
}

function assemble(source: FastPath, callee: Callee, call: FastCall, self: string, args: string): string {
  const { regions, needsLock } = source;
  const count = (change: '++' | '--'): string =>
    regions.map((region) => `if (${region} !== null) ${region}.busy${change};`).join(' ');
  const test = resultTest(callee);
  const hasOwnedOut = callee.signature.parameters.some(({ rules }) => rules.free);
  const { string, free } = callee.signature.result.rules;
  const adoption = `value = adopt(callee, value, ${self}, [${args}], ${hasOwnedOut ? 'before' : 'none'});`;
  const finish = `${source.after.map((statement) => statement()).join('\n')}
    value = ${call.value};
    ${hasOwnedOut || free ? adoption : string ? `if (typeof value === 'object' && value !== null) ${adoption}` : ''}`;
  const { mayLink, rewired, results } = source;
  const linked = `[${[...regions, ...source.sources, ...results]}]`;
  const relinked =
    rewired.length > 0 ? `else if (${rewired.join(' || ')}) ${source.constant(relink)}(${linked});` : '';
  const work = `giveErrno();
    raw = ${call.enter};
    takeErrno();
    ${call.hasReturned ? `if (${call.hasReturned}) { ${finish} }` : finish}`;
  const [giveBack, settled] = [
    `${count('--')}${mayLink ? `if (use !== undefined) use.end(); ${relinked}` : ''}`,
    'if (afterCall.due) settle();',
  ];
  const end = call.conclude
    ? `if (raw !== 0) try { ${call.conclude} } finally { ${settled} } else ${settled}`
    : settled;
  // The call itself throws where callbacks have used up JavaScript's stack.
  const rest = `${hasOwnedOut ? `const before = ownedBefore(callee, [${args}]);` : ''}
      ${source.stores.join('\n')}
      ${mayLink ? `if (isLinked) use = ${source.constant(enter)}(${linked});` : ''}
      ${count('++')}
      ${giveBack || call.conclude ? `try { ${work} } finally { ${giveBack} ${end} }` : `${work} ${end}`}
      ${test ? `if (!${source.constant(test)}(value)) throw resultError(callee, value, ${self}, [${args}]);` : ''}
      return value;`;
  const body = `let raw = 0, value, address, use, koffiMarshals = false, hasLooseBuffer = false, isLinked = false;
      ${source.guards.join('\n')}
      ${mayLink ? `if (isLinked && koffiMarshals) ${source.giveUp}` : ''}
      ${source.enclose(rest)}`;
  const locked = `if (lock.taken) ${source.giveUp}
      lock.taken = true;
      try { ${body} } finally { lock.taken = false; }`;
  return `${source.once.join('\n')}
    return function call(${self === 'self' ? 'self, ' : ''}${args}) { ${needsLock ? locked : body} };`;
}

/** Nothing where the function has no common case, or where code cannot be generated. */
export function compileFastPath(
  callee: Callee,
  transport: FastTransport,
  { count, takesSelf, resultMayPoint, general }: FastOptions,
): AnyFunction | undefined {
  // Only the general path notes a call for the report of a crash.
  if (DEBUG) return undefined;
  if (hasReleasers(callee) || consumes(callee)) return undefined;
  const args = Array.from({ length: count }, (_, index) => `a${index}`).join(', ');
  const self = takesSelf ? 'self' : 'undefined';
  const takesPointers = callee.signature.parameters.some(({ pointee }) => pointee?.pointerSlots.length);
  const source = new FastPath(`return general([${args}], ${self});`, resultMayPoint || takesPointers);
  const call = transport(source);
  if (!call) return undefined;
  addLengthChecks(source, callee, count);
  addPins(source);
  const body = assemble(source, callee, call, self, args);
  const scratch = allocate(source.scratchSize, 16);
  return compile<AnyFunction>(
    {
      ...Object.fromEntries([...source.constants].map(([value, name]) => [name, value])),
      ...errnoHandover(),
      ...{ REGION, OFFSET, TARGET, afterCall, settle, allocate, readAddress, writeAddress },
      ...{ adopt, ownedBefore, resultError, callee, general, scratch },
      view: scratch.view,
      first: scratch.start,
      lock: { taken: false },
      none: [],
      identity: callee.identity,
    },
    body,
  );
}
