import type { Convention } from '../abi/descriptors.js';
import { POINTER_SIZE } from '../base/platform.js';

/** A type as koffi names it. A parameter of type `str` or `void *` takes a string, a typed array or an address. */
export type Native = string;

/** What an address travels as. It costs less than koffi's pointers, and any type of no fixed width loads koffi. */
export const NATIVE_ADDRESS: Native = POINTER_SIZE === 8 ? 'int64' : 'uint32';

export interface NativeSignature {
  readonly result: Native;
  readonly parameters: readonly Native[];
  /** Of a variadic function: the types of the extra arguments, after C's promotions. */
  readonly extras?: readonly Native[] | undefined;
  /** The extra arguments' types are one list of many, so nothing may be spent on them that outlasts the call. */
  readonly isOneOff?: boolean;
  readonly convention?: Convention | undefined;
}

/** One call on another thread. */
export interface AsyncCall {
  /** The helper's handle for a thread of the program's own, or 0 for any thread. */
  readonly thread: number;
  /** The address of the helper's `FailureQuery`, or 0. */
  readonly failureQuery: number;
  /** What C finds in errno. */
  readonly errno: number;
  /** Gets what a callback throws during this call. */
  readonly frame: { failure: { readonly error: unknown } | undefined };
  /** The caller's asynchronous context, in which the callbacks of this call run. */
  readonly context: { runInAsyncScope(work: () => void): void } | undefined;
  done(error: unknown, result: unknown, errno: number, failure?: unknown): void;
}

export interface NativeFunction {
  (...raw: unknown[]): unknown;
  /** Of koffi's: runs on Node's pool. */
  async?(...rawThenCallback: unknown[]): void;
  /** Of the helper's: runs on its threads. */
  submit?(raw: readonly unknown[], call: AsyncCall): void;
}

export type CallbackEntry = (...raw: unknown[]) => unknown;
