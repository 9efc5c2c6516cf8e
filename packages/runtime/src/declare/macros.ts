// How a generated package declares the macros that are more than a call of the gateway.

import { IDENTITY, VARIANTS } from '../abi/keys.js';
import { offThread, raw } from '../api/functions.js';
import { at, mismatch } from '../base/errors.js';
import type { AnyFunction } from '../calls/binding.js';
import { allocate } from '../memory/heap.js';
import { uchar } from '../types/primitives.js';
import {
  type Compiled,
  compile,
  type Expression,
  literalType,
  type NumberType,
  type Run,
  TYPES,
  type Value,
} from './arithmetic.js';

const STATE_TYPES = "state the macro's types in the recipe";

/** The expression as compiled for some argument types. `next` is by the rank of one more type. */
interface Instance {
  compiled?: Compiled;
  readonly next: Instance[];
}

const as64Bits = (value: Value): NumberType =>
  literalType(value) === TYPES.int32 ? TYPES.int64 : literalType(value);

/** C reads 0x80000000 as an `unsigned int`, and 2147483648 as a `long`. */
const mayBeUnsigned = (value: Value): boolean =>
  typeof value === 'number' && value >= 2 ** 31 && value >>> 0 === value;
const asHexadecimal = (value: Value): NumberType =>
  mayBeUnsigned(value) ? TYPES.uint32 : literalType(value);

/** A macro that only computes with numbers. It gives what C gives for the same literals. */
class Formula {
  readonly #parameters: readonly string[];
  readonly #define: () => Expression;
  readonly #instances: Instance = { next: [] };

  constructor(parameters: readonly string[], define: () => Expression) {
    this.#parameters = parameters;
    this.#define = define;
  }

  call(args: readonly unknown[]): Value | boolean {
    const run: Run = { args: this.#checked(args) };
    const compiled = this.#compiled(run.args, literalType);
    let value = compiled.evaluate(run);
    if (run.fault) {
      // What overflows an `int` has one answer in C: the one for 64-bit arguments.
      const wide: Run = { args: run.args };
      value = this.#compiled(run.args, as64Bits).evaluate(wide);
      if (wide.fault) throw new RangeError(`${wide.fault}, so C has no result for ${run.args.join(', ')}`);
      if (run.lostBits) this.#confirm(undefined, run.args, as64Bits);
    } else if (run.lostBits) this.#confirm(value, run.args, as64Bits);
    if (run.usedWidth && run.args.some(mayBeUnsigned)) this.#confirm(value, run.args, asHexadecimal);
    if (compiled.type === TYPES.bool) return value === 1;
    return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
  }

  #checked(args: readonly unknown[]): readonly Value[] {
    const parameters = this.#parameters;
    for (let index = 0; index < parameters.length; index++) {
      const value = args[index];
      if (typeof value === 'number') continue;
      if (typeof value !== 'bigint')
        throw mismatch(
          `a number or a bigint for '${parameters[index]}'`,
          value,
          `for others, ${STATE_TYPES}`,
        );
      if (value < -(2n ** 63n) || value >= 2n ** 64n)
        throw new RangeError(`${value} for '${parameters[index]}' does not fit in 64 bits`);
    }
    return (args.length > parameters.length ? args.slice(0, parameters.length) : args) as Value[];
  }

  #compiled(args: readonly Value[], typeOf: (value: Value) => NumberType): Compiled {
    let instance = this.#instances;
    for (const value of args) {
      const { rank } = typeOf(value);
      instance.next[rank] ??= { next: [] };
      instance = instance.next[rank];
    }
    instance.compiled ??= compile(this.#define(), this.#parameters, args.map(typeOf));
    return instance.compiled;
  }

  /** Throws if the arguments give another value when they have the other types that the caller may mean. */
  #confirm(value: Value | undefined, args: readonly Value[], typeOf: (value: Value) => NumberType): void {
    const run: Run = { args };
    const other = this.#compiled(args, typeOf).evaluate(run);
    if (run.fault || `${other}` === `${value}`) return;
    throw new RangeError(
      `C's result for ${args.join(', ')} depends on whether they have 32 bits or 64; pass bigints for 64, or ${STATE_TYPES}`,
    );
  }
}

/** Gives `fn` a name, and what `raw` and `offThread` ask for. */
function declared(
  name: string,
  fn: AnyFunction,
  variant: (kind: 'raw' | 'async') => AnyFunction,
): AnyFunction {
  return Object.assign(Object.defineProperty(fn, 'name', { value: name }), {
    [VARIANTS]: variant,
    [IDENTITY]: fn,
  });
}

export function formula(name: string, parameters: readonly string[], define: () => Expression): AnyFunction {
  let macro: Formula | undefined;
  const fn: AnyFunction = (...args) => {
    macro ??= new Formula(parameters, define);
    try {
      return macro.call(args);
    } catch (error) {
      throw at(`${name}()`, error);
    }
  };
  return declared(name, fn, (kind) => (kind === 'raw' ? fn : async (...args) => fn(...args)));
}

/** `fn` with the arguments at some positions filled in. Those are in ascending order. */
export function supplying(
  fn: AnyFunction,
  supplied: readonly (readonly [position: number, make: () => unknown])[],
): AnyFunction {
  const filled: AnyFunction = (...args) => {
    for (const [position, make] of supplied) {
      args.length = Math.max(args.length, position);
      args.splice(position, 0, make());
    }
    return fn(...args);
  };
  const around = (change: (inner: AnyFunction) => unknown): AnyFunction =>
    supplying(change(fn) as AnyFunction, supplied);
  const variant = (kind: 'raw' | 'async'): AnyFunction =>
    around((inner) => (kind === 'raw' ? raw(inner as never) : offThread(inner)));
  return Object.assign(declared(fn.name, filled, variant), { '@around': around });
}

/** Memory for a macro's compound literals. A result that points into it keeps it alive, as with any argument. */
export function storage(size: number, alignment: number): unknown {
  const region = allocate(size, alignment);
  return uchar.at(region, region.start);
}
