// The JavaScript for a function's contract, which the runtime takes in the same form for C and for C++.
import type { Argument, Callee, FailureRule, Rules } from '../model/contract.js';
import { lastName, scopeOf } from '../model/cpp/names.js';
import { memberKey } from '../passes/cpp/classes.js';
import { byName } from '../passes/items.js';
import type { FunctionItem, Item, Plan } from '../passes/plan.js';
import { memoised } from '../support/memoised.js';
import { namingOf } from './exports.js';
import { type Entries, flag, integerLiteral, objectLiteral, property, quote } from './text.js';

const list = (values: readonly bigint[]): string => `[${values.map(integerLiteral).join(', ')}]`;

/** The identifier of a function that calls one unit of the gateway. */
export const overloadLocal = (unit: number): string => `$overload${unit}`;

/** `names` are those of the function's parameters. */
const nameOf = (argument: Argument | undefined, names: readonly string[]): string | undefined =>
  argument === undefined ? undefined : quote(argument === 'this' ? argument : (names[argument] as string));

/** Gives the expression for an item, in the module that is being written. */
export type ValueOf = (item: Item) => string;

export class JsRules {
  readonly #plan: Plan;
  readonly #valueOf: ValueOf;
  readonly #functions = memoised((plan: Plan) => byName(plan.items, 'function'));

  constructor(plan: Plan, expressionOf: ValueOf = (item) => namingOf(plan, item).local) {
    this.#plan = plan;
    this.#valueOf = expressionOf;
  }

  entries(rules: Rules, names: readonly string[]): Entries {
    return [
      ['nonnull', flag(rules.nonnull)],
      ['minLength', rules.minLength?.toString()],
      ['length', nameOf(rules.length, names)],
      ['defaultLength', rules.defaultLength?.toString()],
      ['kept', flag(rules.kept ?? rules.keptUntyped)],
      ['releasedBy', nameOf(rules.releasedBy, names)],
      ['members', rules.members && list(rules.members)],
      // The runtime has a codec of its own for what `delete` ends.
      ['free', typeof rules.free === 'object' ? this.callee(rules.free) : undefined],
      ['parent', nameOf(rules.parent, names)],
      ['consumed', flag(rules.consumed)],
      ['string', flag(rules.string)],
    ];
  }

  failure({ when, errno, message }: FailureRule, names: readonly string[]): string {
    const argument = message?.argument === null ? 'null' : nameOf(message?.argument, names);
    const parts = message && [this.callee(message.describe), argument ?? []].flat();
    return objectLiteral([
      ['when', typeof when === 'string' ? quote(when) : `{ unless: ${list(when.unless)} }`],
      ['errno', flag(errno)],
      ['message', parts && `[${parts.join(', ')}]`],
    ]);
  }

  callee(callee: Callee): string {
    const plan = this.#plan;
    const { name } = callee;
    if (callee.kind === 'c') {
      const own = this.#valueOf(this.#functions(plan).get(name) as FunctionItem);
      const called = this.#functions(plan).get(callee.standsFor ?? '');
      return called && namingOf(plan, called).exports.length > 0
        ? `$.destructor(${own}, ${this.#valueOf(called)})`
        : own;
    }
    if (callee.kind === 'overload') return overloadLocal(callee.unit);
    if (callee.kind === 'function') return plan.cpp?.locals.get(`function ${name}`) as string;
    const [owner, key] = [
      plan.cpp?.locals.get(`class ${scopeOf(name)}`) as string,
      memberKey(lastName(name)),
    ];
    return callee.kind === 'static' ? property(owner, key) : `$cpp.method(${owner}, ${quote(key)})`;
  }
}
