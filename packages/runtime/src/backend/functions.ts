// Calls into C and back, with nothing checked.
import type { TypeObject } from 'koffi';
import type { Convention } from '../abi/descriptors.js';
import { type Koffi, koffi, koffiForOtherThreads } from './koffi.js';

/** A type as koffi names it. */
export type Native = string;

export interface NativeSignature {
  readonly result: Native;
  readonly parameters: readonly Native[];
  readonly convention?: Convention | undefined;
}

export interface NativeFunction {
  (...raw: unknown[]): unknown;
  async(...rawThenCallback: unknown[]): void;
}

const prototypes = new WeakMap<Koffi, Map<string, TypeObject>>();

/** Anonymous, since koffi's type names are global; and shared, since it never frees a type. */
function prototypeOf({ result, parameters, convention }: NativeSignature, instance: Koffi): TypeObject {
  const known = prototypes.get(instance) ?? new Map<string, TypeObject>();
  const key = `${convention} ${result}(${parameters.join()})`;
  let prototype = known.get(key);
  if (!prototype) {
    prototype = convention
      ? instance.proto(`__${convention}`, null, result, [...parameters])
      : instance.proto(result, [...parameters]);
    prototypes.set(instance, known.set(key, prototype));
  }
  return prototype;
}

export function nativeFunction(
  address: number | bigint,
  signature: NativeSignature,
  isAsync = false,
): NativeFunction {
  const instance = isAsync ? koffiForOtherThreads() : koffi();
  return instance.decode(BigInt(address), prototypeOf(signature, instance));
}

/** Gives the address of a C function that calls `entry`. */
export function registerCallback(entry: (...raw: unknown[]) => unknown, signature: NativeSignature): bigint {
  return koffi().register(entry, koffi().pointer(prototypeOf(signature, koffi())));
}

export function unregisterCallback(address: bigint): void {
  koffi().unregister(address);
}

/** The errno of another thread's call. koffi shows it only while that call's completion runs. */
export function errnoOfCompletedCall(): number {
  return koffi().errno();
}

/** A 64-bit integer from koffi, as a number exactly where that is safe. */
export function normalizeInteger(raw: number | bigint): number | bigint {
  if (typeof raw === 'number') return Number.isSafeInteger(raw) ? raw : BigInt(raw);
  return Number.isSafeInteger(Number(raw)) ? Number(raw) : raw;
}
