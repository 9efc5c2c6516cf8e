// Finds what a macro's body does with each of its arguments.
import type { FunctionType, Type } from '../../model/types.js';
import { builtinType } from './builtins.js';
import { placeholderIndex } from './expand.js';
import type { Scope } from './scope.js';
import { isAssignment, type Node } from './syntax.js';

export type Use =
  /** Passed, assigned or compared to something of this type. */
  | { readonly kind: 'typed'; readonly type: Type; readonly isCompared?: true; readonly isAssigned?: true }
  /** Cast to this type, which says less about what callers hold. */
  | { readonly kind: 'cast'; readonly type: Type; readonly toFunction?: boolean }
  /** The start of a chain of members. */
  | { readonly kind: 'member'; readonly path: readonly string[]; readonly arrow: boolean }
  /** Assigned to, or its address is taken. */
  | { readonly kind: 'lvalue' }
  /** Assigned a value whose type is not known here. */
  | { readonly kind: 'computed' }
  | { readonly kind: 'dereferenced' }
  /** It only chooses between two branches. */
  | { readonly kind: 'condition' }
  /** Its value is computed with, at whatever type it has. */
  | { readonly kind: 'operand' }
  /** Its type itself is looked at, as by `sizeof`. */
  | { readonly kind: 'inspected' }
  /** A use that any type would serve. */
  | { readonly kind: 'free' };

export const INT: Type = { kind: 'scalar', name: 'int' };
const ANY_POINTER: Type = { kind: 'pointer', target: { kind: 'void', const: true } };
const OFFSET: Use = { kind: 'typed', type: { kind: 'scalar', name: 'long' } };
const OPERAND: Use = { kind: 'operand' };
const FREE: Use = { kind: 'free' };
const DEREFERENCED: Use = { kind: 'dereferenced' };
const LVALUE: Use = { kind: 'lvalue' };

export const COMPARISON = /^(?:[=!<>]=|[<>])$/;
/** The low bits of their result depend only on the low bits of the operands, signed or not. */
const MODULAR = /^[-+*|&^~]$/;
const NARROW = /^(?:bool|[su]?char|u?short)$/;
export const isFloating = (name: string): boolean => /float|double/.test(name);

/** C computes with narrow integers as `int`, so callers need not narrow them first. */
export const promoted = (type: Type, scope: Scope): Type =>
  NARROW.test(scope.scalar(type) ?? '') ? INT : type;

const isSmallInteger = (node: Node): boolean =>
  node.kind === 'unary' && node.operator === '-'
    ? isSmallInteger(node.operand)
    : node.kind === 'literal' && /^\d{1,9}$/.test(node.text);

export class Usage {
  /** By parameter. */
  readonly uses: readonly Use[][];
  readonly #scope: Scope;
  readonly #known: readonly (Type | undefined)[];
  readonly #seesThrough: boolean;
  readonly #locals = new Map<string, Type>();
  readonly #types = new Map<Node, Type | undefined>();

  /**
   * `known` has an entry for each parameter, holding its type where that is settled. With `seesThrough`, a
   * comma, a sum and a choice have the type of their operand.
   */
  constructor(root: Node, known: readonly (Type | undefined)[], scope: Scope, seesThrough: boolean) {
    this.#seesThrough = seesThrough;
    this.#scope = scope;
    this.#known = known;
    this.uses = known.map(() => []);
    this.#walk(root, OPERAND);
  }

  /** The type of an expression, where a declaration or a cast states it. */
  typeOf(node: Node): Type | undefined {
    if (!this.#types.has(node)) this.#types.set(node, this.#statedType(node));
    return this.#types.get(node);
  }

  #statedType(node: Node): Type | undefined {
    const scope = this.#scope;
    const targetOf = (pointer: Node) => {
      const type = this.typeOf(pointer);
      return type && scope.target(type);
    };
    switch (node.kind) {
      case 'parameter':
        return this.#known[node.index];
      case 'name': {
        const named = scope.get(node.name);
        return (
          this.#locals.get(node.name) ??
          (named && 'type' in named ? named.type : builtinType(node.name, scope))
        );
      }
      case 'call':
        return this.signatureOf(node.callee)?.result;
      case 'member': {
        const record = node.arrow ? targetOf(node.base) : this.typeOf(node.base);
        return record && scope.member(record, node.name)?.type;
      }
      case 'index':
        return targetOf(node.base);
      case 'cast':
        return node.type;
      case 'binary':
        if (this.#seesThrough && node.operator === ',') return this.typeOf(node.right);
        return /^[-+]$/.test(node.operator) ? this.#commonType(node.left, node.right) : undefined;
      case 'choice':
        return this.#commonType(node.yes, node.no);
      case 'unary': {
        if (node.operator === '*') return targetOf(node.operand);
        const target = node.operator === '&' ? this.typeOf(node.operand) : undefined;
        return target && { kind: 'pointer', target };
      }
      default:
        return undefined;
    }
  }

  /** A small literal changes no type, so `(p) ? (p)->last + 1 : -1` has that of the member. */
  #commonType(...operands: Node[]): Type | undefined {
    const [only, ...others] = this.#seesThrough ? operands.filter((each) => !isSmallInteger(each)) : [];
    const type = only && others.length === 0 ? this.typeOf(only) : undefined;
    return type && promoted(type, this.#scope);
  }

  signatureOf(callee: Node): FunctionType | undefined {
    const type = this.typeOf(callee);
    const called = type && this.#scope.resolve(this.#scope.target(type) ?? type);
    return called?.kind === 'function' ? called : undefined;
  }

  #goesTo(type: Type | undefined, otherwise: Use = OPERAND): Use {
    if (!type || type.kind === 'unsupported') return otherwise;
    const resolved = this.#scope.resolve(type);
    if (resolved.kind === 'array')
      return { kind: 'typed', type: { kind: 'pointer', target: resolved.element } };
    return { kind: 'typed', type: resolved.kind === 'function' ? { kind: 'pointer', target: type } : type };
  }

  #isPointer(node: Node): boolean {
    const type = this.typeOf(node);
    return !!type && !!this.#scope.target(type);
  }

  /** What becomes of the operands of `operator`, given what becomes of its result. */
  #through(operator: string, use: Use): Use {
    const scalar = use.kind === 'typed' && MODULAR.test(operator) && this.#scope.scalar(use.type);
    return scalar && !isFloating(scalar) ? { ...use, type: promoted(use.type, this.#scope) } : OPERAND;
  }

  /** `use` is what becomes of the value of `node`. */
  #walk(node: Node, use: Use): void {
    switch (node.kind) {
      case 'parameter':
        this.uses[node.index]?.push(use);
        break;
      case 'call': {
        const parameters = this.signatureOf(node.callee)?.parameters;
        const isAssertion = node.callee.kind === 'name' && node.callee.name === 'assert';
        this.#walk(node.callee, DEREFERENCED);
        // What an assertion compares with is no reason to doubt the type that the rest of the body gives.
        const before = this.uses.map((uses) => uses.length);
        for (const [index, given] of node.given.entries())
          this.#walk(given, this.#goesTo(parameters?.[index]?.type));
        if (isAssertion)
          for (const [index, uses] of this.uses.entries())
            uses.push(...uses.splice(before[index] as number).filter((each) => each !== OPERAND));
        break;
      }
      case 'member': {
        const path = [node.name, ...(use.kind === 'member' ? use.path : [])];
        this.#walk(node.base, { kind: 'member', path, arrow: node.arrow });
        break;
      }
      case 'index':
        this.#walk(node.base, DEREFERENCED);
        this.#walk(node.index, this.#isPointer(node.base) ? OFFSET : OPERAND);
        break;
      case 'cast':
        if (node.operand.kind === 'braces') this.#braces(node.operand, node.type);
        else this.#walk(node.operand, this.#castTo(node.type, use));
        break;
      case 'braces':
        this.#braces(node, use.kind === 'typed' ? use.type : undefined);
        break;
      case 'unary':
        this.#unary(node.operator, node.operand, use);
        break;
      case 'binary':
        this.#binary(node.operator, node.left, node.right, use);
        break;
      case 'choice':
        this.#walk(node.test, { kind: 'condition' });
        this.#walk(node.yes, this.#branchBeside(node.no, use));
        this.#walk(node.no, this.#branchBeside(node.yes, use));
        break;
      case 'local':
        this.#locals.set(node.name, node.type);
        if (node.value) this.#walk(node.value, this.#goesTo(node.type));
        break;
      case 'block':
        for (const item of node.items) this.#walk(item, OPERAND);
        break;
      case 'opaque':
        for (const token of node.tokens)
          this.uses[placeholderIndex(token) ?? -1]?.push({ kind: 'inspected' });
        break;
    }
  }

  /** Each item goes to a field, for as long as it is plain which: C lets inner braces be left out. */
  #braces({ items }: Extract<Node, { kind: 'braces' }>, type: Type | undefined): void {
    const fields = (type && this.#scope.record(type)?.fields) ?? [];
    let position = 0;
    for (const { designator, value } of items) {
      if (designator.length > 0)
        position = fields.findIndex(({ name }) => `.${name}` === designator.join(''));
      const field = fields[position]?.type;
      const kind = field && this.#scope.resolve(field).kind;
      const isPlain = field && kind !== 'array' && (kind !== 'record' || value.kind === 'braces');
      this.#walk(value, isPlain ? this.#goesTo(field) : OPERAND);
      position = isPlain ? position + 1 : -1;
    }
  }

  /** A branch is first converted to the type of the other, which `1 ? (p) : (T *)0` uses as a check. */
  #branchBeside(other: Node, use: Use): Use {
    if (use.kind === 'typed') return use;
    return this.#isPointer(other) ? this.#goesTo(this.typeOf(other)) : OPERAND;
  }

  #castTo(type: Type, use: Use): Use {
    if (this.#scope.resolve(type).kind === 'void') return FREE;
    const scalar = this.#scope.scalar(type);
    // Only a pointer needs the inner cast of `(int)(long)(p)`.
    const next = use.kind === 'cast' ? this.#scope.scalar(use.type) : undefined;
    if (/^u?long$/.test(scalar ?? '') && /^u?int$/.test(next ?? ''))
      return { kind: 'cast', type: ANY_POINTER };
    if (scalar) return { kind: 'cast', type: promoted(type, this.#scope) };
    const target = this.#scope.target(type);
    if (!target) return OPERAND;
    // A cast takes any pointer. One that is only handed on is how a macro lets its callers pass a const pointer.
    const takesConst =
      this.#scope.resolve(target).const ||
      use.kind === 'typed' ||
      (use.kind === 'cast' && this.#scope.target(use.type)?.const);
    return {
      kind: 'cast',
      type: { kind: 'pointer', target: { kind: 'void', ...(takesConst && { const: true }) } },
      // A type that is not read here is most likely `int (*)(int)`.
      toFunction: /function|unsupported/.test(this.#scope.resolve(target).kind),
    };
  }

  #unary(operator: string, operand: Node, use: Use): void {
    if (operator === '&') {
      const target = use.kind === 'typed' ? this.#scope.target(use.type) : undefined;
      const typed = target && this.#scope.resolve(target).kind !== 'void';
      if (operand.kind === 'parameter') this.#walk(operand, LVALUE);
      this.#walk(operand, typed ? { kind: 'typed', type: target } : FREE);
    } else if (operator === '*') {
      this.#walk(operand, use.kind === 'member' && !use.arrow ? { ...use, arrow: true } : DEREFERENCED);
    } else if (operator === '++' || operator === '--') this.#walk(operand, LVALUE);
    else if (operator === '!') this.#walk(operand, FREE);
    else this.#walk(operand, operator.length > 1 ? { kind: 'inspected' } : this.#through(operator, use));
  }

  #binary(operator: string, left: Node, right: Node, use: Use): void {
    const against = (other: Node): Use => {
      const type = this.typeOf(other);
      const isEnumerator = other.kind === 'name' && this.#scope.get(other.name)?.kind === 'enum';
      const use = this.#goesTo(isEnumerator ? INT : type && promoted(type, this.#scope));
      return use.kind === 'typed' ? { ...use, isCompared: true } : use;
    };
    let uses: readonly [Use, Use];
    if (operator === ',') uses = [FREE, use];
    else if (operator === '&&' || operator === '||') uses = [FREE, FREE];
    else if (COMPARISON.test(operator)) uses = [against(right), against(left)];
    else if (operator === '=') {
      if (left.kind === 'parameter') {
        const given = this.#goesTo(
          this.typeOf(right),
          right.kind === 'literal' ? FREE : { kind: 'computed' },
        );
        this.#walk(left, given.kind === 'typed' ? { ...given, isAssigned: true } : given);
      }
      const stored = left.kind === 'unary' && left.operator === '*' && right.kind === 'cast';
      if (stored && left.operand.kind === 'parameter')
        this.#walk(left.operand, { kind: 'typed', type: { kind: 'pointer', target: right.type } });
      uses = [LVALUE, this.#goesTo(this.typeOf(left))];
    } else if (/^[+-]=?$/.test(operator) && this.#isPointer(left)) {
      uses = [isAssignment(operator) ? LVALUE : OPERAND, operator === '-' ? OPERAND : OFFSET];
    } else if (isAssignment(operator)) {
      uses = [LVALUE, this.#through(operator.slice(0, -1), this.#goesTo(this.typeOf(left)))];
    } else uses = [this.#through(operator, use), this.#through(operator, use)];
    this.#walk(left, uses[0]);
    this.#walk(right, uses[1]);
  }
}
