import { VARIADIC } from '../../abi/keys.js';
import { at } from '../../base/errors.js';
import type { TypedArgument } from '../../calls/variadic.js';
import type { Type } from '../../types/type.js';
import { typeOf } from '../../types/type-of.js';
import type { Call } from '../calls/call.js';
import type { Cell } from '../gateway/cells.js';

/** The rank of a value that does not pass. */
export const NO_MATCH: number = Number.POSITIVE_INFINITY;

/** Carries the values of one C++ type through a cell. Each has a counterpart in the gateway. */
export abstract class Codec {
  /** As C++ spells it. */
  abstract readonly name: string;

  /** How well a value fits, for choosing among overloads. Lower is better. */
  abstract rank(value: unknown): number;

  abstract write(cell: Cell, value: unknown, call: Call): void;

  abstract read(cell: Cell, call: Call): unknown;

  /** As `rank`, for a value whose type `arg` has stated. `declared` is that type as the program named it. */
  rankStated(_type: Type, _declared: unknown): number {
    return NO_MATCH;
  }

  /** Of an out-parameter of a callback: hands C++ what the callback left in it. */
  reply?(cell: Cell, value: unknown, call: Call): void;

  /** Whether its value is an array of all the arguments that are left. */
  get takesRest(): boolean {
    return false;
  }

  /** Whether `undefined` is a value of it, and not an argument that is left out. */
  get takesUndefined(): boolean {
    return false;
  }
}

function asStated(value: unknown): TypedArgument | undefined {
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
  if (!stated) return value;
  if (rankArgument(codec, value) !== NO_MATCH) return stated.value;
  throw new TypeError(`expected ${codec.name}, but arg() says that this is ${stated[VARIADIC].type.name}`);
}

export function writeElement(codec: Codec, cell: Cell, value: unknown, index: number, call: Call): void {
  try {
    codec.write(cell, value, call);
  } catch (error) {
    throw at(`element ${index}`, error);
  }
}
