// The TypeScript types of what crosses to C++ and back.
import type { Callable, CppPlan, Crossing, ObjectCrossing, Overridable } from '../../passes/cpp/plan.js';
import { parameterNames } from '../../passes/identifiers.js';
import type { Plan } from '../../passes/plan.js';
import { unique } from '../../support/lists.js';
import { quote } from '../text.js';
import { TsTypes } from '../ts-types.js';
import type { Parameter, Signature } from '../typings.js';

export const union = (types: readonly string[]): string => unique(types).join(' | ');

const orNull = (type: string, isNonnull: boolean | undefined): string =>
  isNonnull ? type : `${type} | null`;

export class CppTsTypes {
  readonly c: TsTypes;
  readonly #cpp: CppPlan;

  constructor(plan: Plan, cpp: CppPlan) {
    this.c = new TsTypes(plan);
    this.#cpp = cpp;
  }

  /** An object of a class. `Name$Const` is a const one, `Name$Fields` a plain object for one, and `Name$In` whatever converts. */
  object(name: string, suffix: '' | '$Const' | '$Fields' | '$In' = ''): string {
    return `${this.#cpp.locals.get(`class ${name}`)}${suffix}`;
  }

  /** What comes from C++. */
  value(crossing: Crossing): string {
    switch (crossing.kind) {
      case 'void':
        return 'void';
      case 'nullptr':
        return 'null';
      case 'vaList':
        return '$.VaList';
      case 'extras':
        return '$.VarArg[]';
      case 'scalar':
        return this.c.value(crossing.type);
      case 'copy': {
        const value = this.c.value(crossing.type);
        return this.c.representations.of(crossing.type).kind === 'record' ? `$.Owned<${value}>` : value;
      }
      case 'address':
        return crossing.rules.string
          ? orNull('string', crossing.rules.nonnull)
          : this.c.value(crossing.type, crossing.rules.nonnull);
      case 'object':
        return orNull(
          this.object(crossing.class, crossing.isConst && crossing.how !== 'value' ? '$Const' : ''),
          crossing.nonnull,
        );
      case 'text':
        return crossing.asBytes ? 'Uint8Array' : crossing.size === 1 ? '$cpp.StdString' : 'string';
      case 'sequence':
        return this.#collection(crossing, (part) => this.value(part), false);
      case 'packed':
        return `(${this.value(crossing.element)})[]`;
      case 'pointers':
      case 'out':
        return orNull(`[${this.value(crossing.element)}]`, !crossing.nullable);
      case 'optional':
      case 'nullable':
        return `${this.value(crossing.element)} | ${crossing.kind === 'optional' ? 'undefined' : 'null'}`;
      case 'tuple':
        return `[${crossing.parts.map((part) => this.value(part)).join(', ')}]`;
      case 'callback':
        return `(${this.#function(
          crossing.parts.map((part) => this.input(part)),
          this.value(crossing.result),
        )}) | null`;
    }
  }

  /** What goes into C++. `converts` is false within a conversion, since C++ applies only one. */
  input(crossing: Crossing, converts = true): string {
    const inner = (part: Crossing): string => this.input(part, converts);
    switch (crossing.kind) {
      case 'vaList':
        return '$.VaList | readonly $.VarArg[]';
      case 'scalar':
      case 'copy':
        return this.c.input(crossing.type, 'argument');
      case 'address':
        return this.c.input(crossing.type, 'argument', crossing.rules.nonnull);
      case 'object':
        return orNull(this.#objectInput(crossing, converts), crossing.nonnull);
      case 'text':
        return crossing.size === 1 ? 'string | Uint8Array' : 'string';
      case 'sequence':
        return this.#collection(crossing, inner, true);
      case 'packed':
        return `readonly (${inner(crossing.element)})[] | (ArrayBufferView & ArrayLike<number | bigint>)`;
      case 'pointers':
      case 'out':
        return orNull(`(${inner(crossing.element)} | null | undefined)[]`, !crossing.nullable);
      case 'optional':
      case 'nullable':
        return `${inner(crossing.element)} | ${crossing.kind === 'optional' ? 'undefined' : 'null'}`;
      case 'tuple':
        return `readonly [${crossing.parts.map(inner).join(', ')}]`;
      case 'callback':
        return `(${this.#function(
          crossing.parts.map((part) => this.value(part)),
          this.input(crossing.result),
        )}) | null`;
      default:
        return this.value(crossing);
    }
  }

  /** The parameters for a call of any of these. Among overloads, `arg` may state a type. */
  parameters(callables: readonly Callable[], isOverloaded: boolean): Parameter[] {
    const longest = callables.toSorted((one, other) => other.parameters.length - one.parameters.length)[0];
    const needed = Math.min(
      ...callables.map(
        ({ parameters, required }) =>
          parameters.slice(0, required).findLastIndex(({ crossing }) => crossing.kind !== 'optional') + 1,
      ),
    );
    return parameterNames(longest?.parameters ?? [], true).map((name, index) => {
      const crossings = callables.flatMap(({ parameters }) => parameters[index]?.crossing ?? []);
      if (crossings[0]?.kind === 'extras')
        return { name: '$rest', type: this.input(crossings[0]), isRest: true };
      const isStated =
        isOverloaded && crossings.some(({ kind }) => ['scalar', 'object', 'address'].includes(kind));
      const types = [
        ...crossings.map((crossing) => this.input(crossing)),
        ...(isStated ? ['$cpp.Stated'] : []),
      ];
      return { name, isOptional: index >= needed, type: union(types) };
    });
  }

  /** The parameters and the result of the one method that overrides all of these. */
  override(virtuals: readonly Overridable[]): Signature {
    const counts = virtuals.map(({ parameters }) => parameters.length);
    const longest = virtuals[counts.indexOf(Math.max(...counts))];
    const list = parameterNames(longest?.method.parameters ?? [], true).map((name, index) => {
      const crossings = virtuals.flatMap(({ parameters }) => parameters[index] ?? []);
      const type = union(crossings.map((crossing) => this.value(crossing)));
      return { name, isOptional: crossings.length < virtuals.length, type };
    });
    return { parameters: list, result: union(virtuals.map(({ result }) => this.input(result))) };
  }

  #objectInput({ class: name, how, isConst, nonnull }: ObjectCrossing, converts: boolean): string {
    const object = `$cpp.${isConst ? 'Const' : 'Mutable'}Object<${quote(name)}>`;
    if (how === 'pointer' && !nonnull) {
      const converted = (suffix: '$Fields' | '$In'): string =>
        isConst && converts ? `${object} | ${this.object(name, suffix)}` : object;
      const elements = this.#cpp.classes.get(name)?.declaration.isTrivial
        ? ` | readonly (${converted('$In')})[]`
        : '';
      return converted('$Fields') + elements;
    }
    return converts && (how === 'temporary' || how === 'value')
      ? `${object} | ${this.object(name, '$In')}`
      : object;
  }

  #collection(
    { element, collection }: Extract<Crossing, { kind: 'sequence' }>,
    typeOf: (part: Crossing) => string,
    isInput: boolean,
  ): string {
    const array = `${isInput ? 'readonly ' : ''}(${typeOf(element)})[]`;
    if (collection === 'array') return array;
    const parts = (collection === 'map' && element.kind === 'tuple' ? element.parts : [element]).map(typeOf);
    const own = `$cpp.${isInput ? 'Readonly' : ''}${collection === 'map' ? 'MapOf' : 'SetOf'}<${parts.join(', ')}>`;
    return isInput ? `${own} | ${array}` : own;
  }

  #function(parameters: readonly string[], result: string): string {
    return `(${parameters.map((type, index) => `arg${index + 1}: ${type}`).join(', ')}) => ${result}`;
  }
}
