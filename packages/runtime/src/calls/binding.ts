import { BINDING } from '../abi/keys.js';
import { shared } from '../abi/shared.js';
import type { Native } from '../backend/functions.js';
import { type NativeFunction, nativeFunction } from '../backend/functions.js';
import { afterCall, setFailure, settle } from '../base/after-call.js';
import { at } from '../base/errors.js';
import { VARIADIC_IS_PLAIN } from '../base/platform.js';
import { liveErrno, savedErrno } from '../errno/errno.js';
import { isAboutLastError } from '../errno/last-error.js';
import type { Address } from '../memory/address.js';
import type { TypedPlace } from '../types/ptr.js';
import type { Type } from '../types/type.js';
import { callOffThread } from './async.js';
import { compileCall } from './compiled/call.js';
import { compileVariadic } from './compiled/variadic.js';
import { type Callee, Invocation } from './invocation.js';
import { checkResult } from './results.js';
import type { Signature } from './signature.js';

export type AnyFunction = (...args: unknown[]) => unknown;

/** What a binding needs of its function type. */
export interface CallableType extends Type {
  readonly signature: Signature;
}

/** The C function behind a binding. Neither is asked for before the first use. */
export interface Declaration {
  type(): CallableType;
  locate(): Address;
}

/** Two packages that bind one C function must agree that it is the same destructor. */
const identities = shared('functionIdentities', () => new Map<Address, object>());

/** The link between a JavaScript function and a C function. It does nothing until the first call. */
export class Binding implements Callee {
  readonly name: string;
  readonly #declaration: Declaration;
  readonly #isRaw: boolean;
  #signature: Signature | undefined;
  #address: Address | undefined;
  #natives: Map<string | boolean, NativeFunction> | undefined;
  #identity: object | undefined;
  #raw: Binding | undefined;

  constructor(name: string, declaration: Declaration, isRaw = false) {
    this.name = name;
    this.#declaration = declaration;
    this.#isRaw = isRaw;
  }

  get signature(): Signature {
    if (this.#signature) return this.#signature;
    const { signature } = this.#declaration.type();
    this.#signature = this.#isRaw ? signature.withoutString() : signature;
    return this.#signature;
  }

  get address(): Address {
    try {
      this.#address ??= this.#declaration.locate();
    } catch (error) {
      throw at(`${this.name}()`, error);
    }
    return this.#address;
  }

  get identity(): object {
    if (this.#identity) return this.#identity;
    this.#identity = identities.get(this.address) ?? {};
    identities.set(this.address, this.#identity);
    return this.#identity;
  }

  /** The same function, with a pointer for a result where this has a string. */
  get raw(): Binding {
    this.#raw ??= this.#isRaw ? this : new Binding(this.name, this.#declaration, true);
    return this.#raw;
  }

  /** The function's address, as a value. */
  pointer(): TypedPlace {
    return this.#declaration.type().atAddress(this.address, true) as TypedPlace;
  }

  native(extras: readonly Native[], isAsync: boolean): NativeFunction {
    const key = extras.length === 0 ? isAsync : `${isAsync} ${extras.join()}`;
    this.#natives ??= new Map();
    let native = this.#natives.get(key);
    if (!native) {
      const { nativeShape, options } = this.signature;
      const parameters = [
        ...nativeShape.parameters,
        ...(options.variadic && !VARIADIC_IS_PLAIN ? ['...'] : extras),
      ];
      native = options.bridge
        ? this.signature.bridgeFunction('call', isAsync)
        : nativeFunction(this.address, { ...nativeShape, parameters }, isAsync);
      this.#natives.set(key, native);
    }
    return native;
  }

  /**
   * Binds, and leaves the fast way in its own place. An own property that is set once is a constant to
   * V8, so an optimised caller goes straight to C.
   */
  call(...args: unknown[]): unknown {
    const compiled = this.signature.options.variadic ? compileVariadic(this) : compileCall(this);
    const call = compiled ?? ((...rest: unknown[]) => this.callWithChecks(rest));
    Object.assign(this, { call });
    return call(...args);
  }

  callWithChecks(args: readonly unknown[]): unknown {
    const errno = liveErrno();
    const invocation = new Invocation(this.#bound(), args, false);
    let value: unknown;
    try {
      invocation.prepare();
      errno.setInt32(0, savedErrno[0] as number, true);
      const raw = invocation.native(...invocation.raw);
      savedErrno[0] = errno.getInt32(0, true);
      const { failure } = afterCall;
      // Finishing may call C, to free a string, and that call must not take this one's failure.
      afterCall.failure = undefined;
      try {
        value = invocation.finish(raw);
      } finally {
        if (failure) setFailure(failure);
      }
    } finally {
      invocation.frame.end();
      if (afterCall.due) settle();
    }
    return checkResult(this.name, this.signature, value, args);
  }

  callAsync(args: readonly unknown[]): Promise<unknown> {
    try {
      if (isAboutLastError(this.name)) return Promise.resolve(this.callWithChecks(args));
      return callOffThread(this.#bound(), args);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Throws for a function that the library lacks, before any argument is looked at. */
  #bound(): this {
    this.address;
    return this;
  }
}

function named<F extends AnyFunction>(fn: F, binding: Binding): F {
  Object.defineProperty(fn, 'name', { value: binding.name });
  (fn as F & { [BINDING]: Binding })[BINDING] = binding;
  return fn;
}

export function syncFunction(binding: Binding): AnyFunction {
  return named((...args) => binding.call(...args), binding);
}

export function asyncFunction(binding: Binding): AnyFunction {
  return Object.assign(
    named((...args) => binding.callAsync(args), binding),
    { isAsync: true },
  );
}
