// The TypeScript types of C++'s functions. Each marshaller says its own, with the help of this.
import type { Marshaller, TsWriter } from '../../marshal/marshaller.js';
import { type Contract, contractOf, type Rules } from '../../model/contract.js';
import type { Callable, Overridable } from '../../passes/cpp/plan.js';
import { parameterNames } from '../../passes/identifiers.js';
import type { Plan } from '../../passes/plan.js';
import { unique } from '../../support/lists.js';
import { quote } from '../text.js';
import { shownResult, TsTypes } from '../ts-types.js';
import type { Parameter, Signature } from '../typings.js';

export const union = (types: readonly string[]): string => unique(types).join(' | ');

export class CppTsTypes implements TsWriter {
  readonly c: TsTypes;
  readonly converts: boolean;
  readonly isApi: boolean;
  readonly literal = quote;
  readonly #plan: Plan;

  constructor(plan: Plan, c = new TsTypes(plan), converts = true) {
    this.#plan = plan;
    this.isApi = plan.cpp?.isApi === true;
    this.c = c;
    this.converts = converts;
  }

  converting(converts: boolean): CppTsTypes {
    return new CppTsTypes(this.#plan, this.c, converts);
  }

  object(name: string, suffix = ''): string {
    return `${this.#plan.cpp?.locals.get(`class ${name}`)}${suffix}`;
  }

  value(marshaller: Marshaller, rules: Rules = {}): string {
    return marshaller.value(this, rules);
  }

  input(marshaller: Marshaller, rules: Rules = {}): string {
    return marshaller.input?.(this, rules) ?? this.value(marshaller, rules);
  }

  #contract(callable: Callable): Contract {
    const { contracts, formatVersion } = this.#plan;
    if (formatVersion !== 1) return contractOf(callable, contracts.get(callable));
    // In format 1 the header's `nonnull` left C++'s types alone, and programs that rely on that must go on compiling.
    const parameters = callable.parameters.map(({ nonnull: _, ...parameter }) => parameter);
    return contractOf({ ...callable, parameters, resultNonnull: undefined }, contracts.get(callable));
  }

  result(callable: Callable): string {
    return this.value(callable.result, shownResult(this.#contract(callable)));
  }

  /** Nothing where it has no such parameter. */
  argument(callable: Callable | undefined, position: number): string | undefined {
    const parameter = callable?.parameters[position];
    return parameter && this.input(parameter.type, this.#contract(callable).parameters[position]);
  }

  /** The parameters for a call of any of these. Among overloads, `arg` may state a type. */
  parameters(callables: readonly Callable[], isOverloaded: boolean): Parameter[] {
    const longest = callables.toSorted((one, other) => other.parameters.length - one.parameters.length)[0];
    const needed = Math.min(
      ...callables.map(
        ({ parameters, required }) =>
          parameters.slice(0, required).findLastIndex(({ type }) => !type.isOptional) + 1,
      ),
    );
    return parameterNames(longest?.parameters ?? [], true).map((name, index) => {
      const marshallers = callables.flatMap(({ parameters }) => parameters[index]?.type ?? []);
      if (marshallers[0]?.isRest) return { name: '$rest', type: this.input(marshallers[0]), isRest: true };
      const types = callables.flatMap((callable) => this.argument(callable, index) ?? []);
      if (isOverloaded && marshallers.some(({ canBeStated }) => canBeStated)) types.push('$cpp.Stated');
      return { name, isOptional: index >= needed, type: union(types) };
    });
  }

  /** The parameters and the result of the one method that overrides all of these. */
  override(virtuals: readonly Overridable[]): Signature {
    const counts = virtuals.map(({ parameters }) => parameters.length);
    const longest = virtuals[counts.indexOf(Math.max(...counts))];
    const list = parameterNames(longest?.method.parameters ?? [], true).map((name, index) => {
      const marshallers = virtuals.flatMap(({ parameters }) => parameters[index] ?? []);
      const type = union(marshallers.map((marshaller) => this.value(marshaller)));
      return { name, isOptional: marshallers.length < virtuals.length, type };
    });
    return { parameters: list, result: union(virtuals.map(({ result }) => this.input(result))) };
  }
}
