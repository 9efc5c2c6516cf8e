// The JavaScript expressions that describe C types to the runtime.

import { callingOf } from '../model/calling.js';
import { type Contract, cContractOf, type Rules } from '../model/contract.js';
import type { FunctionType, Type } from '../model/types.js';
import { bridgeFor } from '../passes/bridges.js';
import { parameterNames } from '../passes/identifiers.js';
import type { Plan } from '../passes/plan.js';
import { namingOf } from './exports.js';
import { JsRules, type ValueOf } from './js-rules.js';
import { type Representation, Representations } from './representations.js';
import { descriptor, flag, objectLiteral, quote } from './text.js';

export class JsTypes {
  readonly representations: Representations;
  readonly rules: JsRules;
  readonly #plan: Plan;
  readonly #local: ValueOf;

  constructor(plan: Plan, expressionOf: ValueOf = (item) => namingOf(plan, item).local) {
    this.#local = expressionOf;
    this.#plan = plan;
    this.rules = new JsRules(plan, expressionOf);
    this.representations = new Representations(plan);
  }

  /** `label` names a function type in messages. */
  of(type: Type, label: string): string {
    const typedef = this.representations.typedefOf(type);
    return typedef ? this.#local(typedef) : this.ofForm(this.representations.of(type), label);
  }

  ofForm(form: Representation, label: string): string {
    switch (form.kind) {
      case 'void':
      case 'vaList':
        return `$.${form.kind}`;
      case 'unknown':
        return `$.unknown(${quote(form.spelling)})`;
      case 'primitive':
        return this.#integer(form.name, form.isBoolean);
      case 'complex':
        return `$.complex($.${form.part})`;
      case 'enum':
        return this.#integer(form.item.declaration.integer, form.isBoolean);
      case 'record':
        return this.#local(form.item);
      case 'pointer':
        return `$.${form.isConst ? 'constPointer' : 'pointer'}(${this.of(form.target, label)})`;
      case 'array': {
        const parts = [this.of(form.element, label), ...form.dimensions];
        return form.alignment === undefined
          ? `$.array(${parts.join(', ')})`
          : `$.vector(${parts.join(', ')}, ${form.alignment})`;
      }
      case 'flexible':
        return `$.flexible(${this.of(form.element, label)})`;
      case 'function':
        return `$.signature(${quote(label)}, ${this.signature(form.type)})`;
    }
  }

  /** A function that gives the result, the parameters by name, and the options. */
  signature(type: FunctionType, contract: Contract = cContractOf(this.#plan.catalog, type)): string {
    const names = parameterNames(type.parameters);
    const parameters = objectLiteral(
      type.parameters.map((parameter, index) => {
        const name = names[index] as string;
        return [
          name,
          this.#annotated(this.of(parameter.type, name), contract.parameters[index] ?? {}, names),
        ];
      }),
    );
    const isBridged = callingOf(this.#plan.catalog, type).kind === 'bridged';
    const options = objectLiteral([
      ['variadic', flag(type.variadic)],
      ['convention', type.convention && quote(type.convention)],
      // No bridge has the number 0, so the runtime says that the gateway lacks it.
      ['bridge', isBridged ? `[$library, ${bridgeFor(this.#plan, type)?.number ?? 0}]` : undefined],
      ['neverReturns', flag(type.neverReturns)],
      ['onThrow', type.onThrow === undefined ? undefined : JSON.stringify(type.onThrow)],
      ['throws', contract.throws && this.rules.failure(contract.throws, names)],
    ]);
    return `() => ${descriptor(this.result(type.result, contract.result, names), parameters, options)}`;
  }

  #integer(name: string, isBoolean: boolean): string {
    return isBoolean ? `$.boolean(${this.#primitive(name)})` : this.#primitive(name);
  }

  /** The runtime's `char` has the platform's sign. */
  #primitive(name: string): string {
    const { charIsOverridden, charIsSigned } = this.#plan.catalog.platform;
    if (name !== 'char' || !charIsOverridden) return `$.${name}`;
    return charIsSigned ? '$.schar' : '$.uchar';
  }

  result(type: Type, rules: Rules, names: readonly string[]): string {
    const form = this.representations.of(type);
    const target = form.kind === 'pointer' && form.isConst ? this.representations.of(form.target) : undefined;
    if (rules.string && Object.keys(rules).length === 1 && target?.kind === 'primitive') {
      if (target.name === 'char') return '$.string';
      if (target.name === 'wchar_t') return '$.wideString';
    }
    return this.#annotated(this.of(type, 'result'), rules, names);
  }

  #annotated(type: string, rules: Rules, names: readonly string[]): string {
    if (Object.keys(rules).length === 0) return type;
    const literal = objectLiteral(this.rules.entries(rules, names));
    if (literal === '{}') return type;
    return literal === '{ nonnull: true }' ? `$.nonnull(${type})` : `$.ruled(${type}, ${literal})`;
  }
}
