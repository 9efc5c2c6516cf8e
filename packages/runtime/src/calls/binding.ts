import { BINDING } from '../abi/keys.js';
import type { BindingAbi } from '../abi/members.js';
import { shared } from '../abi/shared.js';
import type { Native } from '../backend/functions.js';
import { type NativeFunction, nativeFunction } from '../backend/functions.js';
import { at } from '../base/errors.js';
import { isAboutLastError } from '../errno/last-error.js';
import { type Address, NATIVE_ADDRESS } from '../memory/address.js';
import type { TypedPlace } from '../types/ptr.js';
import type { Type } from '../types/type.js';
import { compileC } from './fast-path/c.js';
import type { AnyFunction } from './fast-path/compile.js';
import { compileVariadic } from './fast-path/variadic.js';
import { invoke, invokeOffThread, type Transport } from './invocation.js';
import type { Signature } from './signature.js';
import { type CFunction, DirectTransport } from './transports/direct.js';
import { StubTransport } from './transports/stub.js';

export type { AnyFunction };

/** What a binding needs of its function type. */
export interface CallableType extends Type {
  readonly signature: Signature;
}

/** The C function behind a binding. Neither is asked for before the first use. */
export interface Declaration {
  type(): CallableType;
  locate(): Address;
}

type Revision = (declared: Signature) => Signature;

/** Two packages that bind one C function must agree that it is the same destructor. */
const identities = shared('functionIdentities', () => new Map<Address, object>());

/** A variadic function's lists of types may come from data, so only so many get a native function that lasts. */
const MOST_NATIVES = 128;

/** The link between a JavaScript function and a C function. It does nothing until the first call. */
export class Binding implements CFunction, BindingAbi {
  readonly name: string;
  readonly #declaration: Declaration;
  readonly #isRaw: boolean;
  readonly #revise: Revision | undefined;
  #signature: Signature | undefined;
  #address: Address | undefined;
  #natives: Map<string | boolean, NativeFunction> | undefined;
  #identity: object | undefined;
  #raw: Binding | undefined;

  constructor(name: string, declaration: Declaration, isRaw = false, revise?: Revision) {
    this.name = name;
    this.#declaration = declaration;
    this.#isRaw = isRaw;
    this.#revise = revise;
  }

  /** Tells the `thread()` of any copy of the runtime that it can run this. */
  get takesTurns(): true {
    return true;
  }

  get signature(): Signature {
    if (this.#signature) return this.#signature;
    const declared = this.#declaration.type().signature;
    const signature = this.#revise?.(declared) ?? declared;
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
    this.#raw ??= this.#isRaw ? this : new Binding(this.name, this.#declaration, true, this.#revise);
    return this.#raw;
  }

  /** The same C function under other rules. */
  revised(revise: Revision, name = this.name): Binding {
    return new Binding(name, this.#declaration, false, revise);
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
      const { nativeSignature, options } = this.signature;
      const isOneOff = this.#natives.size >= MOST_NATIVES;
      native = options.bridge
        ? nativeFunction(
            this.signature.bridgeAddress('call'),
            { result: 'void', parameters: [NATIVE_ADDRESS] },
            isAsync,
          )
        : nativeFunction(
            this.address,
            options.variadic ? { ...nativeSignature, extras, isOneOff } : nativeSignature,
            isAsync,
          );
      if (!isOneOff) this.#natives.set(key, native);
    }
    return native;
  }

  /**
   * Binds, and leaves the fast path in its own place. An own property that is set once is a constant to
   * V8, so an optimised caller goes straight to C.
   */
  call(...args: unknown[]): unknown {
    const call = this.fastPath() ?? ((...rest: unknown[]) => this.callWithChecks(rest));
    Object.assign(this, { call });
    return call(...args);
  }

  fastPath(): AnyFunction | undefined {
    return this.signature.options.variadic ? compileVariadic(this) : compileC(this);
  }

  callWithChecks(args: readonly unknown[]): unknown {
    return invoke(this, this.#transport(args, false), undefined, args);
  }

  callAsync(args: readonly unknown[]): Promise<unknown> {
    try {
      if (isAboutLastError(this.name)) return Promise.resolve(this.callWithChecks(args));
      return invokeOffThread(this, this.#transport(args, true), undefined, args);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  #transport(args: readonly unknown[], isAsync: boolean): Transport {
    return new (this.signature.options.bridge ? StubTransport : DirectTransport)(this, args, isAsync);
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
