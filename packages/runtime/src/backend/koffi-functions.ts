// Calls into C and back through koffi alone.
import type { TypeObject } from 'koffi';
import { VARIADIC_IS_PLAIN } from '../base/platform.js';
import { type Koffi, koffi, koffiForOtherThreads } from './koffi.js';
import { sortExtras } from './koffi-extras.js';
import type { CallbackEntry, NativeFunction, NativeSignature } from './signature.js';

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

/** For one-off calls, which would otherwise each leave a function for koffi to free on a later turn. */
const reused = new Map<string, NativeFunction>();

export function koffiFunction(
  address: number | bigint,
  signature: NativeSignature,
  isAsync = false,
): NativeFunction {
  const instance = isAsync ? koffiForOtherThreads() : koffi();
  const { parameters, extras } = signature;
  const withMore = (more: readonly string[]): NativeFunction =>
    instance.decode(
      BigInt(address),
      prototypeOf({ ...signature, parameters: [...parameters, ...more] }, instance),
    );
  if (!extras || (VARIADIC_IS_PLAIN && !signature.isOneOff)) return withMore(extras ?? []);
  const count = parameters.length;
  const reusing = (more: readonly string[]): NativeFunction => {
    const key = `${address} ${isAsync} ${signature.result}(${parameters}, ${more})`;
    const native = reused.get(key) ?? withMore(more);
    reused.set(key, native);
    return native;
  };
  if (VARIADIC_IS_PLAIN) {
    const { types, arrange } = sortExtras(parameters, extras);
    const native = reusing(types);
    // An asynchronous call has its callback behind the arguments.
    const call = (...raw: unknown[]): unknown => {
      const values = raw.toSpliced(count, extras.length, ...arrange(raw.slice(count)));
      return isAsync ? native.async?.(...values) : native(...values);
    };
    return Object.assign(call, { async: call });
  }
  if (isAsync) throw new Error('on this platform a variadic call can be asynchronous only with the helper');
  const variadic = reusing(['...']);
  return (...raw) =>
    variadic(...raw.slice(0, count), ...extras.flatMap((type, index) => [type, raw[count + index]]));
}

/** Gives the address of a C function that calls `entry`. */
export function registerCallback(entry: CallbackEntry, signature: NativeSignature): bigint {
  return koffi().register(entry, koffi().pointer(prototypeOf(signature, koffi())));
}

export function unregisterCallback(address: bigint): void {
  koffi().unregister(address);
}

/** The errno of another thread's call. koffi shows it only while that call's completion runs. */
export function errnoOfCompletedCall(): number {
  return koffi().errno();
}
