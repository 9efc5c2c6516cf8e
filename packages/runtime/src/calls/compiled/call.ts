// Writes a function that makes the common calls of one C function with nothing in between. It checks
// each argument in line, and hands any call that it is not sure of to `callWithChecks`, which alone
// defines what is right. So a shortcut in this folder may be missing, but must never be more lenient.
import { compile } from '@ffipkg/storable/internal';
import { OFFSET, REGION, TARGET } from '../../abi/keys.js';
import { nativeFunction, normalizeInteger } from '../../backend/functions.js';
import { afterCall, settle } from '../../base/after-call.js';
import { liveErrno, savedErrno } from '../../errno/errno.js';
import { readAddress, writeAddress } from '../../memory/address.js';
import { allocate } from '../../memory/heap.js';
import type { Callee } from '../invocation.js';
import { checkResult, resultHasChecks } from '../results.js';
import type { Signature } from '../signature.js';
import { addArguments } from './arguments.js';
import { CallSource } from './source.js';

export interface Compilable extends Callee {
  callWithChecks(args: readonly unknown[]): unknown;
}

export type Compiled = (...args: unknown[]) => unknown;

function hasCommonResult({ parameters, result: { type, rules }, koffiDecodesResult }: Signature): boolean {
  if (rules.free || (rules.string && !koffiDecodesResult)) return false;
  if (type.kind === 'array' || type.kind === 'vaList') return false;
  // A record's pointers would have to be linked to the arguments.
  return type.kind !== 'record' || type.pointerSlots.length === 0 || !parameters.some(({ wanted }) => wanted);
}

/** The expression that calls C. */
function nativeCall({ signature, isBridged, marshalled }: CallSource): string {
  if (isBridged) return 'native(view.origin + first)';
  const natives = signature.parameters.map((_, index) => `x${index}`).join(', ');
  return marshalled ? `marshal ? marshalling(${natives}) : native(${natives})` : `native(${natives})`;
}

/** Adds what the result needs, and gives the expression of its value. What koffi returned is `raw`. */
function addResult(source: CallSource): string {
  const { result, koffiDecodesResult } = source.signature;
  const { type } = result;
  if (koffiDecodesResult) return 'raw';
  if (!source.isBridged) {
    const isWide = type.size === 8 && type.native !== 'double';
    const raw = isWide ? '(Number.isSafeInteger(raw) ? raw : normalizeInteger(raw))' : 'raw';
    return type.kind === 'pointer' ? addPointerResult(source, raw) : raw;
  }
  if (type.kind === 'record') {
    source.before.push(
      `const made = allocate(${type.size}, ${type.alignment});`,
      source.setSlot(1, 'made.view.origin + made.start'),
    );
    return 'result.at(made, made.start)';
  }
  const position = source.reserve(Math.max(type.size, 8));
  source.before.push(source.setSlot(1, `view.origin + ${position}`));
  if (type.kind === 'pointer') return addPointerResult(source, `readAddress(view, ${position})`);
  return type.kind === 'void' ? 'undefined' : `result.load(scratch, ${position})`;
}

function addPointerResult(source: CallSource, address: string): string {
  source.after.unshift(`const address = ${address};`);
  return source.pointerAt('address', 'result');
}

function assemble(source: CallSource, value: string): string {
  const { signature, before, after, regions, scratchSize } = source;
  const args = source.arguments;
  const count = (change: '++' | '--'): string =>
    regions.map((region) => `if (${region} !== null) ${region}.busy${change};`).join(' ');
  // A callback may call this very function, which must then leave the scratch memory alone.
  const [take, release] =
    scratchSize > 0
      ? [`if (lock.taken) return callee.callWithChecks([${args}]); lock.taken = true;`, 'lock.taken = false;']
      : ['', ''];
  // The call itself throws where callbacks have used up JavaScript's stack.
  const [call, giveBack] = [nativeCall(source), `${count('--')}${release}`];
  return `const giveUp = (args) => { ${release} return callee.callWithChecks(args); };
    return function call(${args}) {
      ${take}
      let marshal = false;
      ${before.join('\n')}
      ${count('++')}
      errno.setInt32(0, savedErrno[0], true);
      ${giveBack ? `let raw; try { raw = ${call}; } catch (error) { ${giveBack} throw error; }` : `const raw = ${call};`}
      savedErrno[0] = errno.getInt32(0, true);
      ${giveBack}
      ${after.join('\n')}
      const value = ${value};
      if (afterCall.due) settle();
      return ${resultHasChecks(signature) ? `checkResult(name, signature, value, [${args}])` : 'value'};
    };`;
}

/** For a function that is not variadic. Nothing where it has no common case, or where code cannot be generated. */
export function compileCall(callee: Compilable): Compiled | undefined {
  const { signature, name, address } = callee;
  if (!hasCommonResult(signature)) return undefined;
  const source = new CallSource(signature);
  if (!addArguments(source)) return undefined;
  const body = assemble(source, addResult(source));
  const scratch = allocate(source.scratchSize, 16);
  if (source.isBridged) writeAddress(scratch.view, scratch.start, address);
  const constants = {
    ...source.constants,
    ...{ REGION, OFFSET, TARGET, afterCall, settle, savedErrno, allocate, normalizeInteger },
    ...{ readAddress, writeAddress, checkResult, callee, signature, name, scratch },
    view: scratch.view,
    first: scratch.start,
    lock: { taken: false },
    errno: liveErrno(),
    identity: callee.identity,
    result: signature.result.type,
    native: callee.native([], false),
    marshalling:
      source.marshalled &&
      nativeFunction(address, { ...signature.nativeShape, parameters: source.marshalled }),
  };
  return compile<Compiled>(constants, body);
}
