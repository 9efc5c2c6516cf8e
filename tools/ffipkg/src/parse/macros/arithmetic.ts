// What a body's arithmetic says about its arguments. C has `2` and `2.0` where JavaScript has one number, so it
// matters which arguments may be fractions, and whether the result would tell the two apart.
import type { Type } from '../../model/types.js';
import type { Scope } from './scope.js';
import { childrenOf, isAssignment, type Node } from './syntax.js';
import { COMPARISON, isFloating, type Usage } from './usage.js';

/** `other` is an unsigned integer, or a type that is not known here. */
type Kind = 'signed' | 'floating' | 'pointer' | 'other';

interface Operand {
  /** The parameters that give it their type. */
  readonly parameters: readonly number[];
  /** What it is when those are all `int`. */
  readonly kind: Kind;
}

/** The positions of the parameters to which each fact applies. */
type Facts = Readonly<
  Record<
    /** Under an operator. */
    | 'computed'
    /** Under an operator that takes no fractions. */
    | 'integer'
    /** In a division that truncates if the argument is an integer. */
    | 'divided'
    /** Converted to a floating type. */
    | 'floating'
    /** Perhaps converted to an unsigned type, which a fraction would not be. */
    | 'unsigned'
    /** Perhaps no number at all, or handed on to something that may expect any type. */
    | 'untyped',
    Set<number>
  >
>;

const INTEGER_ONLY = /^(?:[%&|^~]|<<|>>)$/;
/** Their result is the same for a `float` as for the `double` of the same value. */
const FLOAT_TEST = /^__builtin_(?:isnan|isinf|isinf_sign|isfinite|signbit)$/;
const NO_OPERAND: Operand = { parameters: [], kind: 'other' };
const TRUTH: Operand = { parameters: [], kind: 'signed' };

function literalKind(text: string): Kind {
  if (text.endsWith('"')) return 'pointer';
  if (/^(?:0x[\da-f.]*p|\d*\.|\d+e)/i.test(text)) return 'floating';
  return /^\d.*u|^0x[\da-f]{8}/i.test(text) ? 'other' : 'signed';
}

export class Arithmetic {
  readonly #usage: Usage;
  readonly #scope: Scope;
  /** Those that take the type of their value. */
  readonly #locals = new Map<string, Operand>();
  readonly #facts: Facts = {
    computed: new Set(),
    integer: new Set(),
    divided: new Set(),
    floating: new Set(),
    unsigned: new Set(),
    untyped: new Set(),
  };

  constructor(root: Node, usage: Usage, scope: Scope) {
    this.#usage = usage;
    this.#scope = scope;
    this.#visit(root);
  }

  /** Whether `1` and `1.0` would give different results, and the body takes both. */
  isAmbiguous(parameter: number): boolean {
    return this.#facts.divided.has(parameter) && !this.#facts.integer.has(parameter);
  }

  isComputedWith(parameter: number): boolean {
    return this.#facts.computed.has(parameter);
  }

  /**
   * The one type with which the parameter gives what C gives for a literal, and refuses the other values.
   * An `int` is that by definition. A `double` is, where C converts to it before the sign could matter.
   */
  impliedType(parameter: number): 'int' | 'double' | undefined {
    const has = (fact: keyof Facts) => this.#facts[fact].has(parameter);
    if (!has('computed') || has('untyped') || this.isAmbiguous(parameter)) return undefined;
    if (has('integer') || !has('floating')) return 'int';
    return has('unsigned') ? undefined : 'double';
  }

  #note(fact: keyof Facts, ...operands: Operand[]): void {
    for (const { parameters } of operands) for (const index of parameters) this.#facts[fact].add(index);
  }

  #ofType(type: Type | undefined): Operand {
    const scalar = type && this.#scope.scalar(type);
    if (!scalar) return type && this.#scope.target(type) ? { parameters: [], kind: 'pointer' } : NO_OPERAND;
    if (isFloating(scalar)) return { parameters: [], kind: 'floating' };
    return /^u(?:int|long)/.test(scalar) ? NO_OPERAND : TRUTH;
  }

  /** The operand is converted to `type`, which is absent where nothing states it. */
  #convert(operand: Operand, type: Type | undefined): void {
    const scalar = type && this.#scope.scalar(type);
    if (!scalar) this.#note('untyped', operand);
    else if (isFloating(scalar)) this.#note('floating', operand);
  }

  /** C's usual arithmetic conversions. */
  #combine(left: Operand, right: Operand): Operand {
    const kind =
      (['pointer', 'floating', 'other'] as const).find((each) => left.kind === each || right.kind === each) ??
      'signed';
    if (kind === 'floating') this.#note('floating', left, right);
    if (kind === 'other') this.#note('unsigned', left, right);
    const parameters = kind === 'pointer' ? [] : [...new Set([...left.parameters, ...right.parameters])];
    return { parameters, kind };
  }

  #visit(node: Node): Operand {
    switch (node.kind) {
      case 'parameter': {
        const type = this.#usage.typeOf(node);
        return type ? this.#ofType(type) : { parameters: [node.index], kind: 'signed' };
      }
      case 'literal':
        return { parameters: [], kind: literalKind(node.text) };
      case 'name':
        if (this.#scope.get(node.name)?.kind === 'enum') return TRUTH;
        return this.#locals.get(node.name) ?? this.#ofType(this.#usage.typeOf(node));
      case 'unary':
        return this.#unary(node);
      case 'binary':
        return this.#binary(node.operator, this.#visit(node.left), this.#visit(node.right), node.left);
      case 'choice':
        this.#note('computed', this.#visit(node.test));
        return this.#combine(this.#visit(node.yes), this.#visit(node.no));
      case 'call':
        return this.#call(node);
      case 'cast': {
        const operand = this.#visit(node.operand);
        if (this.#scope.resolve(node.type).kind === 'void') return NO_OPERAND;
        this.#note('computed', operand);
        this.#convert(operand, node.type);
        return this.#ofType(node.type);
      }
      case 'local': {
        const value = node.value ? this.#visit(node.value) : NO_OPERAND;
        if (node.isDeduced) this.#locals.set(node.name, value);
        else this.#convert(value, node.type);
        return NO_OPERAND;
      }
      case 'block':
        return node.items.map((item) => this.#visit(item)).at(-1) ?? NO_OPERAND;
      case 'index':
        this.#note('untyped', this.#visit(node.base));
        this.#binary('|', this.#visit(node.index), TRUTH, node.index);
        return this.#ofType(this.#usage.typeOf(node));
      default:
        for (const child of childrenOf(node)) this.#note('untyped', this.#visit(child));
        return this.#ofType(this.#usage.typeOf(node));
    }
  }

  #unary(node: Extract<Node, { kind: 'unary' }>): Operand {
    const operand = this.#visit(node.operand);
    if (!/^[-+~!]$/.test(node.operator)) {
      this.#note('untyped', operand);
      return this.#ofType(this.#usage.typeOf(node));
    }
    this.#note('computed', operand);
    if (node.operator === '~') this.#note('integer', operand);
    return node.operator === '!' ? TRUTH : operand;
  }

  #binary(written: string, left: Operand, right: Operand, leftNode: Node): Operand {
    if (written === ',') return right;
    if (written === '=') {
      this.#convert(right, this.#usage.typeOf(leftNode));
      return left;
    }
    const operator = isAssignment(written) ? written.slice(0, -1) : written;
    this.#note('computed', left, right);
    if (operator === '&&' || operator === '||') return TRUTH;
    if (INTEGER_ONLY.test(operator)) this.#note('integer', left, right);
    if (operator === '<<' || operator === '>>') return left;
    const result = this.#combine(left, right);
    if (result.kind === 'pointer') this.#note(operator === '+' ? 'integer' : 'untyped', left, right);
    if (operator === '/' && result.kind !== 'floating') this.#note('divided', left, right);
    return COMPARISON.test(operator) ? TRUTH : result;
  }

  #call(node: Extract<Node, { kind: 'call' }>): Operand {
    this.#note('untyped', this.#visit(node.callee));
    const given = node.given.map((each) => this.#visit(each));
    const name = node.callee.kind === 'name' ? node.callee.name : '';
    if (FLOAT_TEST.test(name)) {
      this.#note('computed', ...given);
      this.#note('floating', ...given);
      return TRUTH;
    }
    if (/^(?:assert|__builtin_(?:expect|constant_p))$/.test(name)) return TRUTH;
    const parameters = this.#usage.signatureOf(node.callee)?.parameters;
    for (const [index, operand] of given.entries()) this.#convert(operand, parameters?.[index]?.type);
    return this.#ofType(this.#usage.typeOf(node));
  }
}
