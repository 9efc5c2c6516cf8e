import { BINDING, VARIANTS } from '../abi/keys.js';
import { at, mismatch } from '../base/errors.js';
import { type AnyFunction, asyncFunction, type Binding, syncFunction } from '../calls/binding.js';
import { typedArgument } from '../calls/variadic.js';
import { savedErrno, saveErrno } from '../errno/errno.js';
import { errnoError, type SystemError } from '../errno/system-error.js';
import { int } from '../types/primitives.js';
import type { CFunction, CType, InOf, Integer, TypedArgument } from '../types/public.js';
import type { ScalarType } from '../types/scalar.js';
import { typeOf } from '../types/type-of.js';
import type { Const, CppClass, WithResults } from './cpp-types.js';

export function bindingOf(fn: unknown, caller: string): Binding {
  const binding = (fn as { [BINDING]?: Binding } | null | undefined)?.[BINDING];
  if (!binding) throw at(caller, mismatch("a package's function, or a function pointer from C", fn));
  return binding;
}

/** The function that `raw` or `offThread` was given, and its variant if it is one of C++'s. */
function cppVariant(
  kind: 'raw' | 'async',
  subject: unknown,
  method?: PropertyKey,
): [fn: unknown, variant: unknown] {
  const fn = method === undefined ? subject : (subject as Record<PropertyKey, unknown>)[method];
  const variants = (fn as { [VARIANTS]?: (kind: string, self: unknown) => unknown } | null | undefined)?.[
    VARIANTS
  ];
  return [fn, variants?.(kind, method === undefined ? undefined : subject)];
}

const rawFunctions = new WeakMap<object, AnyFunction>();

/** The same function, with a `Ptr` for a result where it has a `const char *`, and bytes for a `std::string`. */
export function raw<F extends CFunction>(fn: F): WithResults<F, 'raw'>;
export function raw<T extends object, Key extends keyof T>(
  object: T,
  method: Key,
): WithResults<T[Key], 'raw'>;
export function raw(subject: object, method?: PropertyKey): unknown {
  const [fn, variant] = cppVariant('raw', subject, method);
  if (variant) return variant;
  const binding = bindingOf(fn, 'raw()');
  let rawFunction = rawFunctions.get(fn as object);
  if (!rawFunction) {
    rawFunction = ('isAsync' in (fn as object) ? asyncFunction : syncFunction)(binding.raw);
    rawFunctions.set(fn as object, rawFunction);
  }
  return rawFunction;
}

/** The same function, run on another thread: what `<name>/async` has, for a function pointer or a C++ method. */
export function offThread<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
): (...args: Args) => Promise<Awaited<Result>>;
export function offThread<T extends object, Key extends keyof T>(
  object: T,
  method: Key,
): WithResults<T[Key], 'async'>;
export function offThread(subject: object, method?: PropertyKey): unknown {
  const [fn, variant] = cppVariant('async', subject, method);
  return variant ?? asyncFunction(bindingOf(fn, 'offThread()'));
}

/** An object as one of its classes, to choose an overload. */
export function arg<I>(type: CppClass<I>, value: I | Const<I> | null): TypedArgument;
/** A value with its C type, for `...` or to choose an overload: `printf('%g', arg(c.double, 2))`. */
export function arg<T extends CType>(type: T, value: InOf<T>): TypedArgument;
export function arg(type: unknown, value: unknown): TypedArgument {
  return typedArgument(typeOf(type, 'arg()'), value, type) as unknown as TypedArgument;
}

/** Bitwise or, right beyond the 32 bits of JavaScript's `|`. */
export function flags(...values: number[]): number;
export function flags(...values: Integer[]): Integer;
export function flags(...values: Integer[]): Integer {
  let all = 0n;
  for (const value of values) {
    if (typeof value !== 'bigint' && !Number.isSafeInteger(value))
      throw at('flags()', mismatch('an integer', value));
    all |= BigInt(value);
  }
  return Number.isSafeInteger(Number(all)) ? Number(all) : all;
}

/** errno as the last call into C left it. With a value, it sets errno first, as `strtol` needs. */
export function errno(value?: number): number {
  try {
    if (value !== undefined) saveErrno((int as ScalarType).checked(value) as number);
  } catch (error) {
    throw at('errno()', error);
  }
  return savedErrno();
}

/** An error from errno, like those of `node:fs`. `what` names the call that failed. */
export function systemError(what: string): SystemError {
  return errnoError(errno(), what);
}
