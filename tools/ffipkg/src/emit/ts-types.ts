// The TypeScript types of C types. Each has three: the C type itself, its values, and what passes for it.

import { orNull } from '../marshal/marshaller.js';
import { type Contract, cContractOf, type Rules } from '../model/contract.js';
import { type FunctionType, isFloating, type Type, withoutConst } from '../model/types.js';
import { parameterNames } from '../passes/identifiers.js';
import type { Item, Plan, TypedefItem } from '../passes/plan.js';
import { namingOf } from './exports.js';
import { type Primitive, type Representation, Representations } from './representations.js';
import { integerLiteral, quote } from './text.js';
import { arrowType, type Parameter, type Signature } from './typings.js';

/** Where a value goes into C. In memory a string also passes for a pointer that is not const. */
type Destination = 'argument' | 'memory';

const WIDE: ReadonlySet<Primitive> = new Set(['longlong', 'ulonglong', 'int128', 'uint128']);

const integerInput = ({ isBoolean }: { readonly isBoolean: boolean }): string =>
  `number | bigint${isBoolean ? ' | boolean' : ''}`;

const literals = (values: readonly bigint[]): string => values.map(integerLiteral).join(' | ');

/** The rules of a result, as its type shows them. */
export const shownResult = ({ result, throws }: Contract): Rules =>
  result.nonnullUnchecked || throws?.when === 'null' ? { ...result, nonnull: true } : result;

/** The types of all that C's functions make for the caller to own, and of the classes of `/api`. */
function ownedTypes({ catalog, contracts, facts }: Plan): Type[] {
  const made = [...contracts, ...(facts?.contracts ?? [])].flatMap(([item, { result, parameters }]) => {
    if ('unit' in item) return [];
    const outs = item.type.parameters
      .filter((_, index) => parameters[index]?.free)
      .map(({ type }) => catalog.resolve(type));
    return [
      ...(result.free ? [item.type.result] : []),
      ...outs.flatMap((out) => (out.kind === 'pointer' ? out.target : [])),
    ];
  });
  return [...made, ...(facts?.handles ?? []).map(({ type }) => type)];
}

export class TsTypes {
  readonly representations: Representations;
  readonly #plan: Plan;
  #handles: ReadonlySet<string | undefined> | undefined;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.representations = new Representations(plan);
  }

  local(item: Item): string {
    return namingOf(this.#plan, item).local;
  }

  /** The type of the value that stands for a C type, as `Ptr` takes it. */
  cType(type: Type): string {
    const typedef = this.representations.typedefOf(type);
    const form = this.representations.of(type);
    return typedef && form.kind !== 'void' ? `typeof ${this.local(typedef)}` : this.cTypeOfForm(form);
  }

  cTypeOfForm(form: Representation): string {
    switch (form.kind) {
      case 'void':
      case 'unknown':
        return 'void';
      case 'vaList':
        return '$.c.va_list';
      case 'primitive':
        return `$.c.${form.name}`;
      case 'complex':
        return `$.c.complex<$.c.${form.part}>`;
      case 'enum':
        return `$.c.${form.item.declaration.integer}`;
      case 'record':
        return `typeof ${this.local(form.item)}`;
      case 'pointer': {
        const target = this.representations.of(form.target);
        if (target.kind === 'function')
          return `$.FunctionPointerType<${this.#bothWays(form.target, target.type)}>`;
        const cType = this.cType(form.target);
        return form.isConst ? `$.PointerType<${cType}, $.ConstRef<${cType}>>` : `$.c.pointer<${cType}>`;
      }
      case 'array':
        return `$.c.array<${this.cType(form.element)}, [${form.dimensions.join(', ')}]>`;
      case 'flexible':
        return `$.CType<${this.pointerTo(form.element)}>`;
      case 'function':
        return `$.FunctionType<${this.callable(form.type)}, ${this.callback(form.type)}>`;
    }
  }

  /** The value of a pointer that is not null. */
  pointerTo(target: Type, isReadOnly = false): string {
    const form = this.representations.of(target);
    const instance = (type: string): string => (isReadOnly ? `$.ConstInstance<${type}>` : type);
    if (form.kind === 'record') return instance(this.local(form.item));
    if (form.kind === 'vaList') return instance('$.VaList');
    return form.kind === 'function'
      ? instance(`$.Callable<${this.#callableOf(target, form.type)}>`)
      : `$.${isReadOnly ? 'ConstPtr' : 'Ptr'}<${this.cType(target)}>`;
  }

  /** What comes from C. */
  value(type: Type, isNonnull = false): string {
    const form = this.representations.of(type);
    switch (form.kind) {
      case 'void':
        return 'void';
      case 'unknown':
        return 'never';
      case 'vaList':
        return '$.VaList';
      case 'primitive':
        return form.name === 'bool' ? 'boolean' : WIDE.has(form.name) ? 'number | bigint' : 'number';
      case 'complex':
        return '$.Complex';
      case 'enum':
        return namingOf(this.#plan, form.item).exports.length > 0 ? this.local(form.item) : 'number';
      case 'record':
        return this.local(form.item);
      case 'pointer': {
        const typedef = this.#functionPointerTypedef(type);
        return orNull(
          typedef ? `$.Callable<${this.local(typedef)}$Call>` : this.pointerTo(form.target),
          isNonnull,
        );
      }
      case 'array':
        return `$.ArrayValue<${this.cType(form.element)}, [${form.dimensions.join(', ')}]>`;
      case 'flexible':
        return this.pointerTo(form.element);
      case 'function':
        return this.pointerTo(type);
    }
  }

  /** What goes into C. */
  input(type: Type, destination: Destination, isNonnull = false): string {
    const form = this.representations.of(type);
    switch (form.kind) {
      case 'vaList':
        return destination === 'argument' ? '$.VaList | readonly $.VarArg[]' : 'never';
      case 'primitive':
        return form.name === 'bool' ? 'boolean' : isFloating(form.name) ? 'number' : integerInput(form);
      case 'enum':
        return integerInput(form);
      case 'record': {
        const { declaration, fields } = form.item;
        const members =
          declaration.transparent && destination === 'argument'
            ? fields.map((field) => this.input(field.type, destination))
            : [];
        const local = this.local(form.item);
        // In memory the type may be optional, where an instance's fields would hide those of the plain object.
        const instance = destination === 'memory' ? `$.Instance<${quote(form.item.tag)}>` : local;
        return [instance, `${local}$Init`, ...members].join(' | ');
      }
      case 'pointer':
        return orNull(this.#pointerInput(type, form, destination), isNonnull);
      case 'array':
        return `$.ArrayIn<${this.cType(form.element)}, [${form.dimensions.join(', ')}]>`;
      case 'flexible':
        return 'never';
      default:
        return this.value(type);
    }
  }

  /** How JavaScript calls a function of this type. */
  signature(type: FunctionType, added?: Contract): Signature {
    const contract = cContractOf(this.#plan.catalog, type, added);
    const names = parameterNames(type.parameters, true);
    const parameters = type.parameters.map(
      (parameter, index): Parameter => ({
        name: names[index] as string,
        type: `${parameter.takesFunction ? '$.CFunction | ' : ''}${this.argument(parameter.type, contract.parameters[index] ?? {})}`,
      }),
    );
    if (type.variadic)
      parameters.push({ name: names.includes('rest') ? '$rest' : 'rest', type: '$.VarArg[]', isRest: true });
    return { parameters, result: this.result(type.result, shownResult(contract)) };
  }

  result(type: Type, { members, string, free, nonnull }: Rules): string {
    if (members) return literals(members);
    if (string) return orNull('string', nonnull);
    if (!free) return this.value(type, nonnull);
    return orNull(this.#owned(type), nonnull || this.#isInteger(type));
  }

  #isInteger(type: Type): boolean {
    return ['primitive', 'enum'].includes(this.representations.of(type).kind);
  }

  #owned(type: Type): string {
    const value = this.value(type, true);
    return `$.Owned<${this.#isInteger(type) ? `$.IntegerHandle<${value}>` : value}>`;
  }

  /** Whether a rule makes handles of some integers of this type. */
  #takesHandle(type: Type): boolean {
    const { catalog } = this.#plan;
    this.#handles ??= new Set(
      ownedTypes(this.#plan)
        .filter((each) => this.#isInteger(each))
        .map((each) => catalog.spell(withoutConst(each))),
    );
    if (this.#handles.size === 0) return false;
    return this.#handles.has(catalog.spell(withoutConst(type)));
  }

  callable(type: FunctionType): string {
    return arrowType(this.signature(type));
  }

  /** How JavaScript implements a function of this type. */
  callback(type: FunctionType): string {
    const names = parameterNames(type.parameters, true);
    const list = type.parameters.map(
      (parameter, index) => `${names[index]}: ${this.value(parameter.type, parameter.nonnull)}`,
    );
    if (type.variadic) list.push('$extras: $.VaList');
    return `(${list.join(', ')}) => ${this.input(type.result, 'memory')}`;
  }

  argument(type: Type, rules: Rules): string {
    if (rules.members) return literals(rules.members);
    const form = this.representations.of(type);
    if (form.kind !== 'pointer')
      return `${this.input(type, 'argument')}${this.#takesHandle(type) ? ' | $.IntegerHandle<number | bigint>' : ''}`;
    if (rules.free) {
      const owned = this.#owned(form.target);
      return orNull(this.#isInteger(form.target) ? `[${owned} | 0]` : `$.Out<${owned}>`, rules.nonnull);
    }
    const input = this.input(type, 'argument', true);
    return orNull(rules.kept ? `$.Lasting<${input}>` : input, rules.nonnull);
  }

  #pointerInput(
    type: Type,
    { target, isConst }: Extract<Representation, { kind: 'pointer' }>,
    destination: Destination,
  ): string {
    const form = this.representations.of(target);
    if (form.kind === 'function') {
      const typedef = this.#functionPointerTypedef(type) ?? this.representations.typedefOf(target);
      return typedef ? this.local(typedef) : `(${this.callback(form.type)})`;
    }
    if (form.kind === 'void' || form.kind === 'unknown')
      return isConst || destination === 'memory' ? '$.AnyMemory | string' : '$.AnyMemory';
    if (form.kind === 'record' && !form.item.declaration.layout) return this.local(form.item);
    return `$.${isConst ? 'ConstRef' : destination === 'memory' ? 'FieldRef' : 'Ref'}<${this.cType(target)}>`;
  }

  /** Such a typedef `T` is the type of a callback, and `T$Call` that of a callable. */
  #functionPointerTypedef(type: Type): TypedefItem | undefined {
    const form = this.representations.of(type);
    return form.kind === 'pointer' && this.representations.of(form.target).kind === 'function'
      ? this.representations.typedefOf(type)
      : undefined;
  }

  #callableOf(target: Type, type: FunctionType): string {
    const typedef = this.representations.typedefOf(target);
    return typedef ? `${this.local(typedef)}$Call` : this.callable(type);
  }

  #bothWays(target: Type, type: FunctionType): string {
    const typedef = this.representations.typedefOf(target);
    return `${this.#callableOf(target, type)}, ${typedef ? this.local(typedef) : this.callback(type)}`;
  }
}
