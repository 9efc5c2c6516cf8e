// The transport for a C function of scalars and pointers, which is called as it is.
import {
  type Native,
  type NativeFunction,
  nativeFunction,
  normalizeInteger,
} from '../../backend/functions.js';
import { MOST_EXTRA_ARGUMENTS, MOST_PARAMETERS, MOST_VALUES } from '../../backend/limits.js';
import { VARIADIC_IS_PLAIN } from '../../base/platform.js';
import type { Address } from '../../memory/address.js';
import type { PointerType } from '../../types/pointer.js';
import type { Callee } from '../callee.js';
import { failureQueryOf } from '../failure-query.js';
import { addArgument } from '../fast-path/arguments.js';
import type { FastTransport } from '../fast-path/compile.js';
import { Frame } from '../frame.js';
import type { Passed, Transport } from '../invocation.js';
import { nativeOf, type Parameter } from '../parameter.js';
import type { Signature } from '../signature.js';
import { promoteAll } from '../variadic.js';

/** A C function that is ready to be called. */
export interface CFunction extends Callee {
  readonly signature: Signature;
  readonly address: Address;
  /** For extra arguments of these types. */
  native(extras: readonly Native[], isAsync: boolean): NativeFunction;
}

export class DirectTransport implements Transport {
  readonly frame: Frame;
  readonly count: number;
  protected readonly callee: CFunction;
  /** For each parameter, a scalar or an address. */
  protected readonly values: unknown[] = [];
  readonly #args: readonly unknown[];

  constructor(callee: CFunction, args: readonly unknown[], isAsync: boolean) {
    // A function that the library lacks throws here, before any argument is looked at.
    callee.address;
    this.frame = new Frame(callee.name, isAsync);
    this.count = callee.signature.parameters.length;
    this.callee = callee;
    this.#args = args;
  }

  get failureQuery(): number {
    return failureQueryOf(this.callee.signature);
  }

  pass(index: number, value: unknown): Passed {
    const { signature, identity } = this.callee;
    const passed = (signature.parameters[index] as Parameter).marshal(value, this.frame, identity);
    this.values.push(nativeOf(passed));
    return passed;
  }

  close(): readonly [NativeFunction, readonly unknown[]] {
    const { callee, frame, values } = this;
    const extras = callee.signature.options.variadic ? promoteAll(this.#args.slice(this.count), frame) : [];
    const most = VARIADIC_IS_PLAIN ? MOST_PARAMETERS - this.count : MOST_EXTRA_ARGUMENTS;
    if (extras.length > Math.max(most, 0)) {
      throw new RangeError(
        `at most ${most} extra arguments can pass; the function's va_list form takes any number`,
      );
    }
    for (const { raw } of extras) values.push(raw);
    const native = callee.native(
      extras.map((extra) => extra.native),
      frame.isAsync,
    );
    return [native, values];
  }

  collect(raw: unknown): unknown {
    const value = this.resultOf(raw);
    this.frame.returned();
    return value;
  }

  protected resultOf(raw: unknown): unknown {
    const { result, backendDecodesResult } = this.callee.signature;
    if (result.type.kind === 'void' || backendDecodesResult) return raw;
    if (result.type.kind !== 'pointer') return result.fromNative(raw, this.frame);
    return (result.type as PointerType).fromCall(normalizeInteger(raw as Address), this.frame.regions);
  }
}

export function fastDirect(callee: CFunction): FastTransport {
  const { parameters, result, backendDecodesResult, nativeSignature } = callee.signature;
  return (source) => {
    const pointers = parameters.filter(({ wanted }) => wanted && wanted.target.kind !== 'function');
    const types = [...nativeSignature.parameters];
    if (pointers.length <= MOST_VALUES) source.koffiTypes = types;
    if (result.type.kind === 'vaList') return undefined;
    if (!parameters.every((parameter, index) => addArgument(source, parameter, index))) return undefined;
    const call = (native: NativeFunction): string =>
      `${source.constant(native)}(${parameters.map((_, index) => `x${index}`)})`;
    const plain = call(callee.native([], false));
    const marshals = types.some((type, index) => type !== nativeSignature.parameters[index]);
    const marshalling = marshals && nativeFunction(callee.address, { ...nativeSignature, parameters: types });
    const enter = marshalling ? `koffiMarshals ? ${call(marshalling)} : ${plain}` : plain;
    if (backendDecodesResult) return { enter, value: 'raw' };
    const isWide = result.type.size === 8 && result.type.native !== 'double';
    const raw = isWide
      ? `(Number.isSafeInteger(raw) ? raw : ${source.constant(normalizeInteger)}(raw))`
      : 'raw';
    return { enter, value: result.type.kind === 'pointer' ? source.pointerAt(raw, result.type) : raw };
  };
}
