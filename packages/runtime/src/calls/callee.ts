// The one model of a function, for C and C++ alike. How its values reach native code is a transport's business.
import type { FailureRule, Rules } from '../abi/descriptors.js';
import type { Wanted } from '../types/locate.js';
import type { Type } from '../types/type.js';

/** A parameter, or the result. */
export interface Operand {
  readonly name: string;
  readonly rules: Rules;
  /** Of a pointer that C has too. */
  readonly wanted?: Wanted | undefined;
  /** Of a pointer: what its length counts. */
  readonly pointee?: Pick<Type, 'size' | 'load' | 'pointerSlots'> | undefined;
}

export interface Callee {
  readonly name: string;
  /** The same for every JavaScript function that stands for this one. */
  readonly identity: object;
  readonly address?: number | bigint;
  readonly signature: {
    readonly result: Operand;
    readonly parameters: readonly Operand[];
    readonly options: { readonly throws?: FailureRule | undefined };
  };
}

export function positionOf({ signature }: Callee, name: string): number {
  return signature.parameters.findIndex((parameter) => parameter.name === name);
}

/** The argument that a rule names. */
export function argumentNamed(
  callee: Callee,
  name: string,
  self: unknown,
  args: readonly unknown[],
): unknown {
  const position = positionOf(callee, name);
  return position < 0 ? self : args[position];
}
