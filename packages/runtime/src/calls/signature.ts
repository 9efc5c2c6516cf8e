import type { Native } from '../backend/functions.js';
import {
  type Convention,
  type NativeFunction,
  type NativeSignature,
  nativeFunction,
} from '../backend/functions.js';
import type { Library } from '../loading/library.js';
import { NATIVE_ADDRESS } from '../memory/address.js';
import { typeOf } from '../types/type-of.js';
import { Parameter, type Rules } from './parameter.js';

/** A type with its rules, as a generated package writes it. */
export class Ruled {
  readonly type: unknown;
  readonly rules: Rules;

  constructor(type: unknown, rules: Rules) {
    this.type = type;
    this.rules = rules;
  }
}

/** Which results mean failure. */
export interface FailureRule {
  readonly when: 'null' | 'negative' | 'zero' | 'nonzero' | { readonly unless: readonly (number | bigint)[] };
  readonly errno?: boolean;
  /** Gives the message, from the named parameter or else from the result. */
  readonly message?: readonly [describe: (subject: never) => unknown, parameter?: string];
}

export interface SignatureOptions {
  readonly variadic?: boolean;
  readonly convention?: Convention;
  /** Where koffi cannot make the call: the gateway, and the number of its code for this signature. */
  readonly bridge?: readonly [library: Library, number: number];
  readonly throws?: FailureRule;
}

/** A function type as a generated package writes it: result, parameters by name, options. */
export type SignatureSpec = readonly [
  result: unknown,
  parameters?: Readonly<Record<string, unknown>>,
  options?: SignatureOptions,
];

function parameterOf(name: string, spec: unknown): Parameter {
  const { type, rules } = spec instanceof Ruled ? spec : { type: spec, rules: {} };
  return new Parameter(name, typeOf(type, name), rules);
}

export class Signature {
  readonly result: Parameter;
  readonly parameters: readonly Parameter[];
  readonly options: SignatureOptions;

  constructor(result: Parameter, parameters: readonly Parameter[], options: SignatureOptions) {
    this.result = result;
    this.parameters = parameters;
    this.options = options;
  }

  static of([result, parameters = {}, options = {}]: SignatureSpec): Signature {
    const list = Object.entries(parameters).map(([name, spec]) => parameterOf(name, spec));
    return new Signature(parameterOf('result', result), list, options);
  }

  /** The same, with a pointer for a result where this has a string. */
  withoutString(): Signature {
    const { type, rules } = this.result;
    return new Signature(
      new Parameter('result', type, { ...rules, string: false }),
      this.parameters,
      this.options,
    );
  }

  /** koffi decodes a string faster than we can, but then nothing is left to free. */
  get koffiDecodesResult(): boolean {
    const { rules, wanted } = this.result;
    return rules.string === true && !rules.free && wanted?.target.characterSize === 1 && !this.options.bridge;
  }

  /** For a call from JavaScript. */
  get nativeShape(): NativeSignature {
    return {
      result: this.koffiDecodesResult ? 'str' : (this.result.type.native as Native),
      parameters: this.parameters.map(({ type }) => type.native as Native),
      convention: this.options.convention,
    };
  }

  indexOf(name: string): number {
    return this.parameters.findIndex((parameter) => parameter.name === name);
  }

  /**
   * One of the gateway's functions for this signature. `call` takes an array of addresses: the
   * function, the place for its result, and each argument. `thunk` takes a function of such an array,
   * and gives a C function of this signature that forwards to it.
   */
  bridgeFunction(role: 'call' | 'thunk', isAsync = false): NativeFunction {
    const [library, number] = this.options.bridge as [Library, number];
    const entry = library.functionAddress(`ffipkg_${role}_${number}`);
    if (entry === undefined) {
      throw new Error(
        `the gateway of ${library.name} has no code for this function type; see its report.json`,
      );
    }
    return nativeFunction(
      entry,
      { result: role === 'call' ? 'void' : NATIVE_ADDRESS, parameters: [NATIVE_ADDRESS] },
      isAsync,
    );
  }
}
