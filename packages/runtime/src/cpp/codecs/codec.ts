import type { Rules } from '../../abi/descriptors.js';
import { VARIADIC } from '../../abi/keys.js';
import { at } from '../../base/errors.js';
import type { Operand } from '../../calls/callee.js';
import type { FastPath } from '../../calls/fast-path/source.js';
import type { TypedArgument } from '../../calls/variadic.js';
import type { Slot } from '../../memory/slots.js';
import type { Type } from '../../types/type.js';
import { typeOf } from '../../types/type-of.js';
import type { Call } from '../calls/call.js';
import type { Conversion } from '../objects/class-type.js';

/** The rank of a value that does not pass. */
export const NO_MATCH: number = Number.POSITIVE_INFINITY;

/**
 * The least rank for a type that is constructed from a plainer value, as a duration is from a number. An overload
 * that takes the value as it is always wins.
 */
export const CONSTRUCTED = 128;

/** Marshals the values of one C++ type through an argument slot. Each has its other half in the gateway. */
export abstract class Codec {
  /** As C++ spells it. */
  abstract readonly name: string;
  readonly rules: Rules;
  declare readonly wanted?: Operand['wanted'];
  /** Of a pointer: what its length counts. */
  declare readonly pointee?: Operand['pointee'];
  /** Whether its argument is one object of a class. */
  declare readonly takesObject?: boolean;

  constructor(rules: Rules = {}) {
    this.rules = rules;
  }

  /** How well a value fits, for choosing among overloads. Lower is better. */
  abstract rank(value: unknown): number;

  /** Whether `write` takes a value although it has no rank, as an unsigned takes a negative number. */
  tolerates?(value: unknown): boolean;

  /** A number and a pointer give what was `Passed`, for the rules on lengths. */
  abstract write(slot: Slot, value: unknown, call: Call): unknown;

  abstract read(slot: Slot, call: Call): unknown;

  /**
   * Adds the fast path of argument `index`, whose slot lies at that offset in `view`. Returns whether it has one.
   * A codec with `conversionOf` may get the expression that says whether the argument is going to be converted.
   */
  addArgument?(source: FastPath, slot: string, index: number, isConverted?: string): boolean;

  /** What makes an object of a value that is none, where this parameter takes such a temporary. */
  conversionOf?(value: unknown): Conversion | undefined;

  /** The expression of a result that can be read with no `Call`. `origins` is that of the call's `Origins`. */
  fastResult?(source: FastPath, slot: string, origins: string): string | undefined;

  /** Whether a result may point into an argument. */
  get mayPoint(): boolean {
    return true;
  }

  /** As `rank`, for a value whose type `arg` has stated. `declared` is that type as the program named it. */
  rankStated(_type: Type, _declared: unknown): number {
    return NO_MATCH;
  }

  /** Of an out-parameter of a callback: hands C++ what the callback left in it. */
  reply?(slot: Slot, value: unknown, call: Call): void;

  /** Of a callback's result: whether what the callback threw is a value of it. */
  takesThrown?(thrown: unknown): boolean;

  /** Whether it chooses among types itself, and so needs to see what `arg` has stated. */
  get takesStated(): boolean {
    return false;
  }

  /** Whether its value is an array of all the arguments that are left. */
  get takesRest(): boolean {
    return false;
  }

  /** Whether `undefined` is a value of it, and not an argument that is left out. */
  get takesUndefined(): boolean {
    return false;
  }
}

export function asStated(value: unknown): TypedArgument | undefined {
  return typeof value === 'object' && value !== null && VARIADIC in value
    ? (value as TypedArgument)
    : undefined;
}

export function rankArgument(codec: Codec, value: unknown): number {
  const stated = asStated(value);
  return stated ? codec.rankStated(typeOf(stated.declared, 'arg()'), stated.declared) : codec.rank(value);
}

/** The value itself, without the type that `arg` gave it. */
export function unstated(codec: Codec, value: unknown): unknown {
  const stated = asStated(value);
  if (!stated || codec.takesStated) return value;
  if (rankArgument(codec, value) !== NO_MATCH) return stated.value;
  throw new TypeError(`expected ${codec.name}, but arg() says that this is ${stated[VARIADIC].type.name}`);
}

export function writeElement(codec: Codec, slot: Slot, value: unknown, index: number, call: Call): void {
  try {
    codec.write(slot, value, call);
  } catch (error) {
    throw at(`element ${index}`, error);
  }
}
