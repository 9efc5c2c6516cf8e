import { type CFunction, fastDirect } from '../transports/direct.js';
import { fastStub } from '../transports/stub.js';
import { type AnyFunction, compileFastPath } from './compile.js';

export interface Compilable extends CFunction {
  callWithChecks(args: readonly unknown[]): unknown;
}

/** The fast path of a C function that is not variadic. */
export function compileC(callee: Compilable): AnyFunction | undefined {
  const { parameters, result, options, backendDecodesResult } = callee.signature;
  return compileFastPath(callee, (options.bridge ? fastStub : fastDirect)(callee), {
    count: parameters.length,
    resultMayPoint: result.type.pointerSlots.length > 0 && !backendDecodesResult,
    general: (args) => callee.callWithChecks(args),
  });
}
