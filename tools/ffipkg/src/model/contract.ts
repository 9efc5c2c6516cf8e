// What a function promises and demands beyond its types, in C and in C++ alike. The header's attributes say
// some of it, and the recipe says the rest.
import type { Catalog } from './catalog.js';
import type { Signature, Type } from './types.js';

/** A function that a rule calls. The name of a C++ one is qualified. */
export type Callee = {
  readonly name: string;
} /** `standsFor` is the library's function that a destructor's expression calls. */ & (
  | { readonly kind: 'c'; readonly standsFor?: string }
  /** An `overload` is that one unit of the gateway alone. The others are what the package exports. */
  | { readonly kind: 'function' | 'static' | 'method' | 'overload'; readonly unit: number }
);

/** The position of a parameter, from 0, or the object of a method. */
export type Argument = number | 'this';

/** Of one parameter, or of the result. */
export interface Rules {
  readonly nonnull?: boolean;
  readonly minLength?: number;
  /** The position of the parameter that holds this pointer's length. */
  readonly length?: number;
  /** That length, for a call that leaves it to its default. */
  readonly defaultLength?: bigint | undefined;
  readonly kept?: boolean;
  /** The position of the parameter whose function C calls when it no longer holds on to this. */
  readonly releasedBy?: number;
  readonly members?: readonly bigint[];
  /** Whoever receives the pointer owns it, and ends it so. */
  readonly free?: Callee | 'delete';
  /** What must outlive the owned object. */
  readonly parent?: Argument;
  readonly string?: boolean;
  /** The callee takes this argument over, so the caller no longer destroys it. */
  readonly consumed?: boolean;

  // What only `/api` heeds.
  /** This parameter is a result. */
  readonly out?: boolean;
  /** The argument that is always passed: an integer, null, or the constant of that name. */
  readonly value?: bigint | null | string;
  readonly name?: string;
  /** The position of the callback that gets this `void *`. */
  readonly userData?: number;
  /** This integer, or the one that comes out here, is true or false. */
  readonly boolean?: boolean;

  // What `nonnull` and `kept` come to where a glob of format 1 says them of a C++ function.
  /** In the types only. */
  readonly nonnullUnchecked?: boolean;
  /** Of the objects in a `T **`, and not of the array. */
  readonly nonnullElements?: boolean;
  /** In the checks only. */
  readonly keptUntyped?: boolean;
}

export interface FailureRule {
  readonly when: 'null' | 'negative' | 'zero' | 'nonzero' | { readonly unless: readonly bigint[] };
  readonly errno: boolean;
  /** The function that gives the message, from that argument, from nothing if it is null, or else from the result. */
  readonly message?: { readonly describe: Callee; readonly argument?: Argument | null };
}

export interface Contract {
  readonly result: Rules;
  readonly parameters: readonly Rules[];
  readonly throws?: FailureRule;
  readonly pure?: boolean;
  /** In `/api`. */
  readonly name?: string;
}

/** A type that stands for an object of the library's. */
export interface Handle {
  /** The typedef or the tag that the rule matched. */
  readonly name: string;
  /** What functions take and give: a pointer to the record, or the typedef of a pointer or of an integer. */
  readonly type: Type;
  readonly free?: Callee | undefined;
  /** Its class's name in `/api`, where a rule gives one. */
  readonly apiName?: string | undefined;
}

export interface ObjectOperand {
  readonly kind: 'object';
  readonly class: string;
  readonly isConst: boolean;
  readonly by: 'pointer' | 'reference' | 'value' | 'smart pointer';
}

/** The type of a parameter or a result, as far as rules tell types apart. */
export type Operand =
  /** A C++ reference to one of C's types is a pointer here. */
  | { readonly kind: 'c'; readonly type: Type }
  | ObjectOperand
  /** `T **` or `T *&` of a class. */
  | {
      readonly kind: 'objects';
      readonly class: string;
      readonly isConst: boolean;
      readonly isWritten: boolean;
    }
  /** `pointer` points to a value that is converted. */
  | { readonly kind: 'pointer' | 'text' | 'other' };

/** Whether the package ends the life of what comes through it, so that a `parent` matters. */
export const isManaged = (type: Operand, { free }: Rules): boolean =>
  free !== undefined || (type.kind === 'object' && type.by === 'smart pointer');

/** Whether a result is a string. Only where the pointer is written out: a typedef of one is a handle. */
export function isText(catalog: Catalog, type: Type): boolean {
  if (type.kind !== 'pointer') return false;
  const pointee = catalog.resolve(type.target);
  const isCharacter =
    (pointee.kind === 'scalar' && pointee.name === 'char') || catalog.isWideCharacter(type.target);
  return pointee.const === true && isCharacter;
}

/** What the header says of a function, and then what the recipe adds. */
export function contractOf<T>(signature: Signature<T>, added?: Contract, givesText = false): Contract {
  return {
    ...added,
    result: {
      ...(givesText && { string: true }),
      ...(signature.resultNonnull && { nonnull: true }),
      ...added?.result,
    },
    parameters: signature.parameters.map(({ nonnull, minLength }, index) => ({
      ...(nonnull && { nonnull }),
      ...(minLength && { minLength }),
      ...added?.parameters[index],
    })),
  };
}

export const cContractOf = (catalog: Catalog, type: Signature, added?: Contract): Contract =>
  contractOf(type, added, isText(catalog, type.result));

export function calleesOf({ result, parameters, throws }: Contract): Callee[] {
  const all = [throws?.message?.describe, ...[result, ...parameters].map(({ free }) => free)];
  return all.filter((callee) => typeof callee === 'object');
}
