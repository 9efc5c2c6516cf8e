import type { Rules, SignatureOptions, SignatureSpec } from '../abi/descriptors.js';
import { bridgeSymbol } from '../abi/gateway.js';
import type { SignatureAbi } from '../abi/members.js';
import type { Native, NativeSignature } from '../backend/functions.js';
import { helper } from '../backend/helper/load.js';
import { typeOf } from '../types/type-of.js';
import { Parameter } from './parameter.js';

/** A type with its rules, as a generated package writes it. */
export class Annotated {
  readonly type: unknown;
  readonly rules: Rules;

  constructor(type: unknown, rules: Rules) {
    this.type = type;
    this.rules = rules;
  }
}

function parameterOf(name: string, spec: unknown): Parameter {
  const { type, rules } = spec instanceof Annotated ? spec : { type: spec, rules: {} };
  return new Parameter(name, typeOf(type, name), rules);
}

export class Signature implements SignatureAbi {
  readonly result: Parameter;
  readonly parameters: readonly Parameter[];
  readonly options: SignatureOptions;
  #decodesResult: boolean | undefined;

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

  /**
   * The helper decodes a string faster than we can, but then nothing is left to free. So could koffi, but it aborts
   * the process for one that is too long. The answer must not change if another package brings a helper later.
   */
  get backendDecodesResult(): boolean {
    const { rules, wanted } = this.result;
    this.#decodesResult ??=
      rules.string === true &&
      !rules.free &&
      wanted?.target.characterSize === 1 &&
      !this.options.bridge &&
      helper() !== undefined;
    return this.#decodesResult;
  }

  /** For a call from JavaScript. */
  get nativeSignature(): NativeSignature {
    return {
      result: this.backendDecodesResult ? 'str' : (this.result.type.native as Native),
      parameters: this.parameters.map(({ type }) => type.native as Native),
      convention: this.options.convention,
    };
  }

  bridgeAddress(role: 'call' | 'thunk'): number {
    const [library, number] = this.options.bridge as NonNullable<SignatureOptions['bridge']>;
    const entry = library.functionAddress(bridgeSymbol(role, number));
    if (entry === undefined) {
      throw new Error(
        `the gateway of ${library.name} has no code for this function type; see its report.json`,
      );
    }
    return entry;
  }
}
