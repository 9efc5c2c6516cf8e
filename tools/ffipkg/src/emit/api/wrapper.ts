// One function of `/api`: plain JavaScript around one call of C, and its TypeScript signature.
import { orNull } from '../../marshal/marshaller.js';
import { type Contract, cContractOf, isText, type Rules } from '../../model/contract.js';
import type { FunctionType, Parameter, Type } from '../../model/types.js';
import type { ApiFunction } from '../../passes/api/index.js';
import { ERROR_NAME, type Output, type Role } from '../../passes/api/shape.js';
import { camelCase, wordsOf } from '../../passes/api/words.js';
import { parameterNames, Scope } from '../../passes/identifiers.js';
import type { ConstantItem, Plan, RecordItem } from '../../passes/plan.js';
import { functionDoc } from '../dts.js';
import { namingOf } from '../exports.js';
import { integerLiteral, memberName, objectLiteral, PURE, quote } from '../text.js';
import { shownResult } from '../ts-types.js';
import type { Signature } from '../typings.js';
import type { Root } from './root.js';
import type { Known, Value, Values } from './values.js';

export interface Context {
  readonly plan: Plan;
  readonly root: Root;
  readonly values: Values;
  readonly constants: ReadonlyMap<string, ConstantItem>;
  /** The identifiers that a parameter must not hide. */
  readonly classLocals: ReadonlySet<string>;
}

const RESULT = '$result';

/** In camelCase, unless that makes two alike. */
function namesOf(
  parameters: readonly Parameter[],
  rules: readonly Rules[],
  taken: ReadonlySet<string>,
): string[] {
  const wishes = parameters.map(({ name }, index) => rules[index]?.name ?? camelCase(wordsOf(name)));
  const isFit = (wish: string): boolean =>
    wishes.indexOf(wish) === wishes.lastIndexOf(wish) && !taken.has(wish) && !wish.includes('$');
  return parameterNames(
    wishes.map((wish) => ({ name: isFit(wish) ? wish : '' })),
    true,
  );
}

export class Wrapper {
  /** The statement that declares the function that it calls, unless that is the root's. */
  readonly binding: string | undefined;
  readonly #context: Context;
  readonly #function: ApiFunction;
  readonly #names: readonly string[];
  readonly #callee: string;

  constructor(context: Context, fn: ApiFunction) {
    const { plan, root, classLocals } = context;
    const { item, contract } = fn;
    this.#context = context;
    this.#function = fn;
    // A result that the header does not name is called after its class.
    const parameters = item.type.parameters.map((parameter, position) => {
      const type = fn.outputs.find((output) => output.position === position)?.type;
      return { ...parameter, name: parameter.name || (type && context.values.classOf(type)) || '' };
    });
    this.#names = namesOf(parameters, contract.parameters, classLocals);
    const rules = this.#contractLiteral(this.#checkedContract());
    if (item.field !== undefined) {
      this.#callee = `c$${new Scope().claim(item.name)}${plan.facts?.fields.indexOf(item)}`;
      this.binding = `const ${this.#callee} = ${PURE} $api.field(${quote(item.name)}, ${quote(item.field)}, () => (${rules}));`;
      return;
    }
    const ofRoot = this.#contractLiteral(cContractOf(plan.catalog, item.type, plan.contracts.get(item)));
    // Only a function of `/api` destroys what a failed call has made.
    const isSame = rules === ofRoot && !contract.parameters.some(({ free }) => free);
    this.#callee = isSame ? root.value(item) : `c$${namingOf(plan, item).local}`;
    this.binding = isSame
      ? undefined
      : `const ${this.#callee} = ${PURE} $api.ruled(${root.value(item)}, () => (${rules}));`;
  }

  /** The rules that the call itself heeds. The wrapper sees to the rest. */
  #checkedContract(): Contract {
    const { contract, roles } = this.#function;
    const { result } = contract;
    const parameters = contract.parameters.map((rules, position): Rules => {
      const { kind } = roles[position] as Role;
      if (kind === 'fixed' || kind === 'userData') return {};
      if (kind === 'out')
        return this.#recordAt(position) || !rules.free ? {} : { free: rules.free, parent: rules.parent };
      return rules;
    });
    const string = result.string && result.length === undefined;
    return {
      ...contract,
      parameters,
      result: { ...result, string, length: undefined, parent: result.free && result.parent },
    };
  }

  #contractLiteral({ result, parameters, throws }: Contract): string {
    const { rules } = this.#context.root;
    const names = parameterNames(this.#function.item.type.parameters);
    const filled = (literal: string): string | undefined => (literal === '{}' ? undefined : literal);
    const literalOf = (some: Rules): string | undefined => filled(objectLiteral(rules.entries(some, names)));
    return objectLiteral([
      [
        'parameters',
        filled(objectLiteral(parameters.map((each, at) => [names[at] as string, literalOf(each)]))),
      ],
      ['result', literalOf(result)],
      ['throws', throws && rules.failure(throws, names)],
    ]);
  }

  #typeAt(position: number): Type {
    return (this.#function.item.type.parameters[position] as Parameter).type;
  }

  #recordAt(position: number): RecordItem | undefined {
    const { catalog, tags } = this.#context.plan;
    const pointee = catalog.pointee(this.#typeAt(position));
    return pointee?.kind === 'record' ? (tags.get(pointee.id) as RecordItem) : undefined;
  }

  /** The expression for what C gets as one parameter. `self` is that for the object. */
  #argument(position: number, self: string): string {
    const { roles, contract } = this.#function;
    const { root, constants, values } = this.#context;
    const [role, name, rules] = [
      roles[position] as Role,
      this.#names[position] as string,
      contract.parameters[position] as Rules,
    ];
    switch (role.kind) {
      case 'fixed':
        if (typeof role.value === 'string') return root.value(constants.get(role.value) as ConstantItem);
        return role.value === null ? 'null' : integerLiteral(role.value);
      case 'userData':
        return role.isLookedAt ? '$api.anyData()' : 'null';
      case 'length':
        return role.isWritten ? name : this.#lengthOf(role.of);
      case 'closure': {
        const type = quote(this.#context.plan.catalog.spell(this.#typeAt(position)) ?? name);
        const closure = `$api.closure(${name}, ${type}, ${this.#closure(name, role.type, role.dropped).js})`;
        if (!rules.kept) return closure;
        return `$api.lasting(${closure}${this.#function.self === undefined ? '' : `, ${self}`})`;
      }
      default:
        if (position === this.#function.self) return self;
        return rules.boolean && values.isBoolean(this.#typeAt(position), rules)
          ? `$api.integer(${name})`
          : name;
    }
  }

  #lengthOf(position: number): string {
    const { catalog } = this.#context.plan;
    const size = catalog.sizeOf(catalog.pointee(this.#typeAt(position)) as Type) ?? 1;
    return `$api.lengthOf(${this.#names[position]}${size === 1 ? '' : `, ${size}`})`;
  }

  /** The adapter of the caller's function, and the type of that function. */
  #closure(name: string, type: FunctionType, dropped: number | undefined): Value {
    const { plan, root, values, classLocals } = this.#context;
    const names = namesOf(type.parameters, [], new Set([...classLocals, name]));
    const passed = type.parameters.flatMap(({ type: each, nonnull }, index) => {
      // Text that an integer follows may be counted by that, and lack its NUL.
      const next = type.parameters[index + 1];
      const mayBeCounted =
        next !== undefined &&
        plan.catalog.resolve(next.type).kind === 'scalar' &&
        /^(n|arg\d+)$|len|size|count|bytes/i.test(names[index + 1] as string);
      const value = values.ofPointer(names[index] as string, each, {
        nonnull,
        ...(mayBeCounted && { string: false }),
      });
      return index === dropped ? [] : { ...value, name: names[index] as string };
    });
    if (type.variadic) {
      names.push('$extras');
      passed.push({ name: '$extras', js: '$extras', type: '$.VaList' });
    }
    const list = passed.map((each) => `${each.name}: ${each.type}`).join(', ');
    const used = names.slice(0, names.length - 1 === dropped ? -1 : undefined);
    return {
      js: `(${used.join(', ')}) => ${name}(${passed.map(({ js }) => js).join(', ')})`,
      type: `((${list}) => ${root.types.input(type.result, 'memory')})`,
    };
  }

  /** The expression for the memory that C writes a result to. */
  #room(position: number): string | undefined {
    const { plan, root } = this.#context;
    const [role, { free, minLength = 1 }] = [
      this.#function.roles[position] as Role,
      this.#function.contract.parameters[position] as Rules,
    ];
    if (role.kind === 'length' && role.isWritten) return `[${this.#lengthOf(role.of)}]`;
    if (role.kind !== 'out') return undefined;
    const record = this.#recordAt(position);
    if (record)
      return `$api.record(${root.value(record)}${typeof free === 'object' ? `, ${root.rules.callee(free)}` : ''})`;
    const target = plan.catalog.pointee(this.#typeAt(position)) as Type;
    const zero = target.kind === 'pointer' ? 'null' : root.types.value(target) === 'boolean' ? 'false' : '0';
    if (minLength <= 1) return `[${zero}]`;
    return this.#isByte(target) ? `new Uint8Array(${minLength})` : `$api.filled(${minLength}, ${zero})`;
  }

  #isByte(type: Type): boolean {
    const resolved = this.#context.plan.catalog.resolve(type);
    return resolved.kind === 'scalar' && resolved.name.endsWith('char');
  }

  #output({ position, type, rules }: Output, call: string, self: string): Value {
    const { plan, root, values } = this.#context;
    const { item, contract } = this.#function;
    const { length, parent, minLength = 1 } = rules;
    const isBehindPointer = length !== undefined && plan.catalog.pointee(this.#typeAt(length)) !== undefined;
    const known: Known = {
      ...rules,
      isOwned: rules.free !== undefined,
      count:
        length === undefined
          ? undefined
          : isBehindPointer
            ? `${this.#names[length]}[0]`
            : this.#argument(length, self),
      parent: typeof parent === 'number' ? this.#argument(parent, self) : undefined,
    };
    if (position === undefined) {
      // `const char *` is text by default, which is not to overrule what the elements are.
      const isImplied = length !== undefined && isText(plan.catalog, type) && rules.string;
      return values.of(call, type, {
        ...known,
        nonnull: shownResult(contract).nonnull,
        ...(isImplied && { string: undefined }),
      });
    }
    const name = this.#names[position] as string;
    if (this.#function.roles[position]?.kind === 'length') return values.of(`${name}[0]`, type, {});
    if (this.#recordAt(position)) return values.of(name, type, { isOwned: known.isOwned, nonnull: true });
    if (minLength > 1)
      return { js: name, type: this.#isByte(type) ? 'Uint8Array' : `(${root.types.value(type)})[]` };
    // What describes an error is null when there is none.
    const isMade =
      values.classOf(type) !== undefined && contract.throws !== undefined && !ERROR_NAME.test(name);
    const nonnull = plan.catalog.pointee(type) !== undefined && (this.#stated(position)?.nonnull ?? isMade);
    const js = nonnull
      ? `$api.present(${name}[0], ${quote(item.name)}, ${quote(item.type.parameters[position]?.name || name)})`
      : `${name}[0]`;
    return values.ofPointer(js, type, { ...known, nonnull });
  }

  /** Without the header's `nonnull`, which is about the parameter and not about what comes out of it. */
  #stated(position: number): Rules | undefined {
    return this.#context.plan.facts?.contracts.get(this.#function.item)?.parameters[position];
  }

  /** What it returns. `call` is the expression for C's result. */
  #result(call: string, self: string): Value | undefined {
    const { outputs } = this.#function;
    const values = outputs.map((output) => this.#output(output, call, self));
    if (values.length <= 1) return values[0];
    const keys = outputs.map(({ position, rules }) =>
      position === undefined ? (rules.name ?? 'result') : (this.#names[position] as string),
    );
    while (keys.lastIndexOf(keys[0] as string) > 0) keys[0] += '_';
    return {
      js: objectLiteral(values.map(({ js }, index) => [keys[index] as string, js])),
      type: `{ ${values.map(({ type }, index) => `${memberName(keys[index] as string)}: ${type}`).join('; ')} }`,
    };
  }

  get #inputs(): number[] {
    return this.#function.inputs.filter((position) => position !== this.#function.self);
  }

  /** Its parameter list and its body. A twin awaits the call. */
  code(indent: string, isTwin = false): string {
    const { item, roles, outputs } = this.#function;
    const self = isTwin ? 'this.$handle' : 'this';
    const rest = item.type.variadic ? ['...$rest'] : [];
    const args = roles.flatMap(({ kind }, position) =>
      kind === 'supplied' ? [] : this.#argument(position, self),
    );
    const list = `(${[...args, ...rest].join(', ')})`;
    const call = isTwin ? `await $api.offThread(${this.#callee})${list}` : `${this.#callee}${list}`;
    const lines = roles.flatMap((_, position) => {
      const room = this.#room(position);
      return room === undefined ? [] : `const ${this.#names[position]} = ${room};`;
    });
    const usesResult = outputs.some(({ position }) => position === undefined);
    const isInline = usesResult && outputs.length === 1;
    if (!isInline) lines.push(usesResult ? `const ${RESULT} = ${call};` : `${call};`);
    const result = this.#result(isInline ? call : RESULT, self);
    if (result) lines.push(`return ${result.js};`);
    const parameters = [...this.#inputs.map((position) => this.#names[position]), ...rest];
    return `(${parameters.join(', ')}) {\n${lines.map((line) => `${indent}  ${line}\n`).join('')}${indent}}`;
  }

  #inputType(position: number): string {
    const { plan, root, values } = this.#context;
    const { item, roles, contract } = this.#function;
    const [role, type, rules] = [
      roles[position] as Role,
      this.#typeAt(position),
      contract.parameters[position] as Rules,
    ];
    if (role.kind === 'closure')
      return orNull(this.#closure('', role.type, role.dropped).type, rules.nonnull);
    const ofRoot = root.types.argument(type, rules);
    if (item.type.parameters[position]?.takesFunction) return `$.CFunction | ${ofRoot}`;
    if (rules.boolean && values.isBoolean(type, rules)) return 'boolean';
    // The root's type takes these already, and a reader would not see it.
    const isString = rules.string || (isText(plan.catalog, type) && !rules.kept);
    const plain = isString ? 'string' : rules.kept ? undefined : values.classOf(type);
    return plain === undefined ? ofRoot : `${plain} | ${ofRoot}`;
  }

  get signature(): Signature {
    const { item, contract } = this.#function;
    const parameters = this.#inputs.map((position) => ({
      name: this.#names[position] as string,
      type: this.#inputType(position),
    }));
    const rest = item.type.variadic ? [{ name: '$rest', type: '$.VarArg[]', isRest: true }] : [];
    const isOwned = this.#function.outputs.some(
      ({ type, rules }) => rules.free && this.#context.values.classOf(type) && rules.length === undefined,
    );
    const notes = [
      isOwned && 'What it makes is yours to dispose.',
      contract.throws && `@throws if \`${item.name}\` fails`,
    ];
    return {
      doc: functionDoc(this.#context.plan, item, notes.filter(Boolean).join('\n')),
      parameters: [...parameters, ...rest],
      result: this.#result(RESULT, 'this')?.type ?? 'void',
    };
  }
}
