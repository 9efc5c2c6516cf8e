import { VARIADIC } from '../abi/keys.js';
import type { Native } from '../backend/functions.js';
import { at, mismatch } from '../base/errors.js';
import { NATIVE_ADDRESS } from '../memory/address.js';
import { asPointer } from '../types/locate.js';
import { PointerType } from '../types/pointer.js';
import { void_ } from '../types/primitives.js';
import type { Type } from '../types/type.js';
import type { Frame } from './frame.js';
import { Parameter } from './parameter.js';

/** An extra argument after C's promotions. */
export interface Promoted {
  readonly native: Native;
  readonly raw: unknown;
}

export interface TypedArgument {
  readonly [VARIADIC]: Parameter;
  readonly value: unknown;
  /** The type as the program named it, which tells an enum from its integer type. */
  readonly declared: unknown;
}

const parameters = new WeakMap<Type, Parameter>();
/** For an extra argument that comes with no type. */
export const ANY_POINTER: Parameter = new Parameter('...', new PointerType(void_, void_, false));

/** One for each type, since a parameter owns the trampolines of the functions that pass through it. */
function parameterFor(type: Type): Parameter {
  let parameter = parameters.get(type);
  if (!parameter) {
    parameter = new Parameter('...', type);
    parameters.set(type, parameter);
  }
  return parameter;
}

export function typedArgument(type: Type, value: unknown, declared: unknown): TypedArgument {
  if ((type.native === undefined && !type.behaviour) || type.kind === 'void') {
    throw new TypeError(
      `arg(): a ${type.name} cannot pass as an extra argument; only scalars up to double, and pointers, can`,
    );
  }
  return { [VARIADIC]: parameterFor(type), value, declared };
}

function promote(value: unknown, frame: Frame): Promoted {
  if (typeof value === 'bigint') {
    if (BigInt.asIntN(64, value) === value || BigInt.asUintN(64, value) === value) {
      return { native: 'int64', raw: BigInt.asIntN(64, value) };
    }
    throw new RangeError(`${value} does not fit in a long long`);
  }
  if (typeof value === 'number' || typeof value === 'boolean') {
    const type = typeof value === 'number' && !Number.isInteger(value) ? 'c.double' : 'c.int';
    throw mismatch('a value with a C type', value, `say which with arg(${type}, ${Number(value)})`);
  }
  if (typeof value === 'function' && !asPointer(value)) {
    throw mismatch('a value with a C type', value, 'say which with keep(Type, fn)');
  }
  const typed = (value as Partial<TypedArgument> | null | undefined)?.[VARIADIC];
  if (!typed) return { native: NATIVE_ADDRESS, raw: ANY_POINTER.toNative(value, frame) };
  if (typed.type.behaviour) return promote((value as TypedArgument).value, frame);
  const raw = typed.toNative((value as TypedArgument).value, frame);
  const { native, size } = typed.type;
  if (native === 'float') return { native: 'double', raw };
  return size < 4 ? { native: 'int32', raw: Number(raw) } : { native: native as Native, raw };
}

export function promoteAll(values: readonly unknown[], frame: Frame): Promoted[] {
  return values.map((value, index) => {
    try {
      return promote(value, frame);
    } catch (error) {
      throw at(`extra argument ${index + 1}`, error);
    }
  });
}
