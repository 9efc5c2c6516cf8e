import { nativeFunction } from '../../backend/functions.js';
import { callOfCallback, helperCallback, unwindAfterCallback } from '../../backend/helper/callbacks.js';
import { isJumping, isPassingJump } from '../../backend/helper/jumps.js';
import { registerCallback, unregisterCallback } from '../../backend/koffi-functions.js';
import { afterCall, type Failure, setFailure, warn } from '../../base/after-call.js';
import { errnoHandover } from '../../errno/errno.js';
import { type Address, NATIVE_ADDRESS } from '../../memory/address.js';
import type { Region } from '../../memory/region.js';
import { watchExit } from '../exit.js';
import { callbackEntry } from '../fast-path/callback.js';
import { type Frame, runningCalls } from '../frame.js';
import { Parameter } from '../parameter.js';
import { Signature } from '../signature.js';
import { vaList } from '../va-list.js';
import { convertResult, dispatch, type Handler } from './dispatch.js';

/** Who answers when C calls. */
export interface Receiver {
  readonly handler: Handler | undefined;
  /** The call that it was passed to, if it lives only for that. */
  readonly frame?: Frame;
  readonly region?: Region | undefined;
  /** From `keep`. It wins over that of the function's type. */
  readonly onThrow?: unknown;
}

/** A C function that calls JavaScript. It outlives its receivers, so that a late call finds an error and not a crash. */
export class Trampoline {
  readonly address: Address;
  receiver: Receiver | undefined = undefined;
  /** What a call finds when there is no receiver. */
  lateMessage = '';
  /** Keeps alive what the callback last returned. */
  lastResult: Region | undefined = undefined;
  /** koffi's number for it, where the helper could not make it. */
  readonly #registration: bigint | undefined;
  readonly #name: string;
  /** As the handler sees it: the extra arguments of a variadic callback are one more parameter. */
  readonly #signature: Signature;

  /** Throws where koffi or the gateway has none left. */
  constructor(name: string, signature: Signature) {
    const { bridge, variadic } = signature.options;
    const native = bridge
      ? { result: 'void', parameters: [NATIVE_ADDRESS] }
      : signature.withoutString().nativeSignature;
    const thunkSource = bridge && signature.bridgeAddress('thunk');
    this.#name = name;
    this.#signature = variadic ? withExtras(signature) : signature;
    const entry = callbackEntry<Receiver>(this.#signature, this);
    const own = helperCallback(entry, variadic ? { ...native, extras: [] } : native, thunkSource);
    if (own !== undefined) {
      this.address = own;
      return;
    }
    watchExit('callback');
    this.#registration = registerCallback(entry, native);
    const claimThunk =
      thunkSource && nativeFunction(thunkSource, { result: NATIVE_ADDRESS, parameters: [NATIVE_ADDRESS] });
    this.address = claimThunk ? (claimThunk(this.#registration) as Address) : Number(this.#registration);
    if (this.address === 0) {
      this.unregister();
      throw new RangeError('the gateway has no thunk left');
    }
  }

  /** Whether it takes one of koffi's few places, which another signature could use. */
  get isScarce(): boolean {
    return this.#registration !== undefined && !this.#signature.options.bridge;
  }

  unregister(): void {
    if (this.#registration !== undefined) unregisterCallback(this.#registration);
  }

  runWithChecks(raw: readonly unknown[]): unknown {
    const { enterCallback, leaveCallback } = errnoHandover();
    const outerErrno = enterCallback();
    // An earlier callback's failure is for the enclosing call, and not for the calls that this one makes.
    const earlier = afterCall.failure;
    if (earlier) setFailure(undefined);
    const { receiver } = this;
    let result: unknown;
    try {
      const handler = receiver?.handler;
      if (handler === undefined) throw new Error(this.lateMessage);
      result = dispatch(this.#name, this.#signature, handler, raw, this);
      if (this.#signature.options.neverReturns && this.#canUnwind && !isJumping())
        throw new Error(
          `the callback ${this.#name} returned, which C does not allow for; throw an error instead`,
        );
    } catch (error) {
      result = this.fail(error, receiver, raw);
    }
    if (earlier) setFailure(earlier);
    leaveCallback(outerErrno);
    return result;
  }

  convertResult(value: unknown): unknown {
    return convertResult(this.#name, this.#signature, value, this);
  }

  /** Leaves the error for the enclosing call, and gives C what `onThrow` says, or zero. */
  fail(error: unknown, receiver: Receiver | undefined, raw: readonly unknown[] = []): unknown {
    const signature = this.#signature;
    const zero = signature.result.type.native === 'bool' ? false : 0;
    if (isPassingJump(error)) return zero;
    const { onThrow: ofType, neverReturns } = signature.options;
    const onThrow = [receiver?.onThrow, ofType, neverReturns ? 'unwind' : undefined].find(
      (it) => it !== undefined,
    );
    if (onThrow === 'unwind' && this.#canUnwind && !unwindAfterCallback()) {
      warn(
        `the callback ${this.#name} cannot unwind, since no call of the program's encloses it. A thread of the library's stops there`,
      );
    }
    report({ error }, receiver);
    if (onThrow === undefined || onThrow === 'unwind' || signature.result.type.kind === 'void') return zero;
    return signature.options.bridge
      ? dispatch(this.#name, signature, () => onThrow, raw, this)
      : this.convertResult(onThrow);
  }

  get #canUnwind(): boolean {
    return this.#registration === undefined;
  }
}

function withExtras({ result, parameters, options }: Signature): Signature {
  return new Signature(result, [...parameters, new Parameter('...', vaList)], options);
}

function report(failure: Failure, receiver: Receiver | undefined): void {
  const frame = callOfCallback()?.frame ?? (receiver?.frame?.isAsync ? receiver.frame : undefined);
  if (frame) frame.failure ??= failure;
  else setFailure(watched(failure, receiver?.region));
}

/** An enclosing synchronous call takes the failure before any microtask runs. If none did, there was none. */
function watched(failure: Failure, registration: Region | undefined): Failure {
  queueMicrotask(() => {
    if (afterCall.failure !== failure) return;
    setFailure(undefined);
    const running = [...runningCalls];
    const caller =
      running.length === 1
        ? running[0]
        : running.find((frame) => registration && frame.regions.includes(registration));
    if (caller) caller.failure ??= failure;
    else warn(failure.error);
  });
  return failure;
}
