// Names for a class's operators, where it has no use of its own for them.
import { VOID } from '../../../marshal/scalar.js';
import { lastName } from '../../../model/cpp/names.js';
import type { BoundClass, Callable, CppPlan } from '../../cpp/plan.js';
import { type Deriver, typed } from './deriver.js';

/** Each with the number of operands besides the object, where that tells two operators apart. */
const NAMES: readonly (readonly [name: string, operator: string, operands?: number])[] = [
  ['call', 'operator()'],
  ['assign', 'operator='],
  ['add', 'operator+', 1],
  ['sub', 'operator-', 1],
  ['mul', 'operator*', 1],
  ['div', 'operator/'],
  ['neg', 'operator-', 0],
  ['equals', 'operator=='],
  ['compare', 'operator<=>'],
  ['write', 'operator<<'],
];

export class Operators {
  readonly #cpp: CppPlan;
  readonly #deriver: Deriver;
  /** By the class that they print. */
  readonly #printers = new Map<string, Callable>();

  constructor(cpp: CppPlan, deriver: Deriver) {
    this.#cpp = cpp;
    this.#deriver = deriver;
    for (const [name, overloads] of cpp.functions)
      for (const each of lastName(name) === 'operator<<' ? overloads : []) {
        const [stream, value] = each.parameters.map(({ type }) => type);
        if (!stream?.isSink || value?.operand?.kind !== 'object' || value.operand.by === 'pointer') continue;
        const changes = { parameters: [], required: 0, isConst: true, result: typed(VOID, () => 'string') };
        this.#printers.set(value.operand.class, {
          ...each,
          ...changes,
          derivation: { kind: 'printer', operator: name },
        });
      }
  }

  #lineOf(name: string): BoundClass[] {
    const bound = this.#cpp.classes.get(name);
    return bound ? [bound, ...bound.ancestors.flatMap((base) => this.#cpp.classes.get(base.name) ?? [])] : [];
  }

  /** An operator that gives a reference is a subscript, whichever brackets it has. */
  #subscriptOf({ methods }: BoundClass): string | undefined {
    if (methods.has('operator[]')) return 'operator[]';
    const isElement = ({ source, required }: Callable): boolean =>
      required > 0 && source?.result.kind === 'reference';
    return methods.get('operator()')?.some(isElement) ? 'operator()' : undefined;
  }

  #getters(overloads: readonly Callable[], operator: string): Callable[] {
    const deriver = this.#deriver;
    if (!overloads.some(({ source }) => deriver.numberBehind(source?.result)))
      return this.#aliases(overloads);
    return overloads.map((each) => {
      const number = deriver.numberBehind(each.source?.result);
      const result = number ? typed(each.result, (ts) => ts.c.result(number, {})) : each.result;
      return deriver.from(each, { result, virtualKey: undefined, derivation: { kind: 'getter', operator } });
    });
  }

  /** The parameters that take what can be assigned to this operator's result. */
  #assignable({ source, result }: Callable): Callable['parameters'] {
    const number = this.#deriver.numberBehind(source?.result);
    if (number) return [{ name: 'value', type: typed(result, (ts) => ts.c.argument(number, {})) }];
    const { operand } = result;
    if (operand?.kind !== 'object' || operand.isConst) return [];
    const line = this.#lineOf(operand.class);
    // A value with no pointer in it is a copy, and no proxy.
    if (operand.by !== 'reference' && (operand.by !== 'value' || !line[0]?.declaration.holdsPointers))
      return [];
    const assignments = line.find(({ methods }) => methods.has('operator='))?.methods.get('operator=') ?? [];
    const types = assignments.flatMap(({ parameters }) => parameters[0]?.type ?? []);
    const type = typed(VOID, (ts) => [...new Set(types.map((each) => ts.input(each)))].join(' | '));
    return types.length > 0 ? [{ name: 'value', type }] : [];
  }

  #setters(overloads: readonly Callable[], operator: string): Callable[] {
    const mutable = overloads.filter(({ isConst }) => !isConst);
    return (mutable.length > 0 ? mutable : overloads).flatMap((each) =>
      this.#assignable(each).map((value): Callable => {
        const parameters = [...each.parameters.slice(0, each.required), value];
        const derivation = { kind: 'setter', operator } as const;
        return {
          ...each,
          parameters,
          required: parameters.length,
          result: VOID,
          virtualKey: undefined,
          derivation,
        };
      }),
    );
  }

  /** A subclass overrides the operator, so another name for it must not count as the method to be overridden. */
  #aliases(overloads: readonly Callable[]): Callable[] {
    return overloads.map((each) =>
      each.virtualKey ? this.#deriver.from(each, { virtualKey: undefined }) : each,
    );
  }

  methodsFor(bound: BoundClass): [string, Callable[]][] {
    const { methods, declaration } = bound;
    const subscript = this.#subscriptOf(bound) ?? '';
    const elements = methods.get(subscript) ?? [];
    const printer = this.#printers.get(declaration.name);
    const all: [string, Callable[]][] = [
      ['get', this.#getters(elements, subscript)],
      ['set', this.#setters(elements, subscript)],
      ['toString', printer ? [printer] : []],
      ...NAMES.map(([name, operator, operands]): [string, Callable[]] => [
        name,
        this.#aliases(
          methods
            .get(operator)
            ?.filter(({ parameters }) => parameters.length === (operands ?? parameters.length)) ?? [],
        ),
      ]),
    ];
    const line = this.#lineOf(declaration.name);
    const isFree = (name: string): boolean =>
      !line.some(
        (each) =>
          each.methods.has(name) ||
          each.virtualNames.includes(name) ||
          each.protected.methods.has(name) ||
          [...each.fields, ...each.protected.fields].some((field) => field.name === name),
      );
    return all.filter(([name, overloads]) => overloads.length > 0 && isFree(name));
  }
}
