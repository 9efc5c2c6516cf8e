// The syntax tree of a macro's body. libclang cannot give it, since a body has none until its arguments
// have types, and those are what we are looking for.
import type { Type } from '../../model/types.js';
import { placeholderIndex } from './expand.js';
import type { Scope } from './scope.js';
import { closerOf, isIdentifier, isString, splitAtCommas, withoutParentheses } from './tokens.js';
import { isDeclarationKeyword, readTypeName, startsType, UNKNOWN } from './type-names.js';

export type Node =
  | { readonly kind: 'parameter'; readonly index: number }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'literal'; readonly text: string }
  | { readonly kind: 'call'; readonly callee: Node; readonly given: readonly Node[] }
  | { readonly kind: 'member'; readonly base: Node; readonly name: string; readonly arrow: boolean }
  | { readonly kind: 'index'; readonly base: Node; readonly index: Node }
  /** `element` is present where the type is written as an array, even one whose length is not known here. */
  | { readonly kind: 'cast'; readonly type: Type; readonly element?: Type; readonly operand: Node }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Node }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Node; readonly right: Node }
  | { readonly kind: 'choice'; readonly test: Node; readonly yes: Node; readonly no: Node }
  | {
      readonly kind: 'local';
      readonly name: string;
      /** The tokens of its declaration, up to the `=`. */
      readonly head: readonly string[];
      readonly type: Type;
      readonly element?: Type;
      /** It has the type of its value, through `__auto_type` or `typeof`. */
      readonly isDeduced: boolean;
      readonly value?: Node;
    }
  | { readonly kind: 'block'; readonly items: readonly Node[] }
  /** A brace initialiser. `designator` holds the tokens before an item's `=`. */
  | {
      readonly kind: 'braces';
      readonly items: readonly { readonly designator: readonly string[]; readonly value: Node }[];
    }
  /** Text that is not taken apart, and in which the type of an argument may matter: `typeof`, `asm`, `_Generic`. */
  | { readonly kind: 'opaque'; readonly tokens: readonly string[] };

export interface Body {
  readonly root: Node;
  /** Otherwise it is made of statements. */
  readonly isExpression: boolean;
  /** The tokens that an operand was read from. */
  tokensOf(node: Node): readonly string[] | undefined;
}

export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'call':
      return [node.callee, ...node.given];
    case 'member':
      return [node.base];
    case 'index':
      return [node.base, node.index];
    case 'cast':
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'choice':
      return [node.test, node.yes, node.no];
    case 'local':
      return node.value ? [node.value] : [];
    case 'block':
      return node.items;
    case 'braces':
      return node.items.map(({ value }) => value);
    default:
      return [];
  }
}

const LEVELS = [
  ',',
  '= += -= *= /= %= &= |= ^= <<= >>=',
  '?',
  '||',
  '&&',
  '|',
  '^',
  '&',
  '== !=',
  '< > <= >=',
  '<< >>',
  '+ -',
  '* / %',
];
const PRECEDENCE = new Map(
  LEVELS.flatMap((level, rank) => level.split(' ').map((operator) => [operator, rank])),
);
const ASSIGNMENT = 1;
export const isAssignment = (operator: string): boolean => PRECEDENCE.get(operator) === ASSIGNMENT;

const PREFIX = /^(?:[-+*&!~]|\+\+|--|sizeof|_Alignof|__alignof(?:__)?|__real__|__imag__)$/;
const TAKES_TYPES =
  /^(?:_Generic|__builtin_(?:offsetof|types_compatible_p|va_arg|classify_type|convertvector|object_size))$/;
const ASM = /^(?:asm|__asm|__asm__)$/;
const STATEMENT_KEYWORD = /^(?:if|else|while|do|for|switch|case|default|break|continue|return|goto)$/;

/** More than this is a table's rows, and no use of the comma operator. */
const MAX_COMMAS = 500;

/** Thrown within the parser; one object, as failing is common and a stack trace is costly. */
const NOT_CODE = new Error('Neither an expression nor statements');

type Spans = Map<Node, readonly [tokens: readonly string[], from: number, to: number]>;

class Parser {
  readonly #tokens: readonly string[];
  readonly #scope: Scope;
  readonly #spans: Spans;
  #at = 0;

  constructor(tokens: readonly string[], scope: Scope, spans: Spans) {
    this.#spans = spans;
    this.#tokens = tokens;
    this.#scope = scope;
  }

  body(): Omit<Body, 'tokensOf'> {
    const first = this.#peek();
    const isExpression = first !== '{' && !STATEMENT_KEYWORD.test(first) && !ASM.test(first);
    const items = isExpression ? [this.#expression()] : [];
    if (isExpression && this.#peek() !== '') this.#expect(';');
    if (items[0] && this.#peek() === '') return { root: items[0], isExpression };
    while (this.#peek() !== '') items.push(this.#statement());
    return { root: { kind: 'block', items }, isExpression: false };
  }

  #peek(ahead = 0): string {
    return this.#tokens[this.#at + ahead] ?? '';
  }

  #next(): string {
    return this.#tokens[this.#at++] ?? '';
  }

  #accept(token: string): boolean {
    const found = this.#peek() === token;
    if (found) this.#at++;
    return found;
  }

  #expect(token: string): void {
    if (!this.#accept(token)) throw NOT_CODE;
  }

  /** Takes the bracket that comes next, with all that it holds, and gives the tokens within. */
  #bracketed(): readonly string[] {
    const start = this.#at;
    this.#at = closerOf(this.#tokens, start) + 1;
    return this.#tokens.slice(start + 1, this.#at - 1);
  }

  /** `node` was read from `from` up to here. */
  #spanning(from: number, node: Node): Node {
    this.#spans.set(node, [this.#tokens, from, this.#at]);
    return node;
  }

  #until(closer: string): Node {
    const node = this.#expression();
    this.#expect(closer);
    return node;
  }

  #statement(): Node {
    const block = (...items: Node[]): Node => ({ kind: 'block', items });
    if (this.#accept(';')) return block();
    if (this.#accept('{')) {
      const items: Node[] = [];
      while (!this.#accept('}')) items.push(this.#statement());
      return { kind: 'block', items };
    }
    const token = this.#peek();
    if (startsType(token, this.#scope) || isDeclarationKeyword(token) || ASM.test(token))
      return this.#declaration();
    if (!STATEMENT_KEYWORD.test(token)) {
      const expression = this.#expression();
      // The last statement leaves its semicolon to the caller.
      if (this.#peek() !== '') this.#expect(';');
      return expression;
    }
    this.#at++;
    if (token === 'return' || token === 'goto') throw NOT_CODE;
    if (token === 'case') return this.#until(':');
    if (token === 'default') this.#expect(':');
    if (token !== 'for' && token !== 'if' && token !== 'while' && token !== 'switch') return block();
    // Which statements a condition governs does not matter here, so they follow as its siblings.
    this.#expect('(');
    if (token !== 'for') return { kind: 'choice', test: this.#until(')'), yes: block(), no: block() };
    return block(this.#statement(), this.#statement(), this.#accept(')') ? block() : this.#until(')'));
  }

  #declaration(): Node {
    const start = this.#at;
    while (this.#peek() !== '' && this.#peek() !== ';') {
      if ('([{'.includes(this.#peek())) this.#bracketed();
      else this.#at++;
    }
    const items = splitAtCommas(this.#tokens.slice(start, this.#at)).flatMap((tokens, position): Node[] => {
      const equals = tokens.includes('=') ? tokens.indexOf('=') : tokens.length;
      const head = tokens.slice(0, equals);
      // Only the first declarator has the specifiers at hand.
      const type = readTypeName(position === 0 ? head.slice(0, -1) : ['typeof'], this.#scope);
      const value = equals < tokens.length ? this.#valueIn(tokens.slice(equals + 1)) : undefined;
      const end = head.at(-1) === ']' ? head.indexOf('[') : head.length;
      const element = end < head.length ? readTypeName(head.slice(0, end - 1), this.#scope) : undefined;
      const bare = (some: readonly string[]) => withoutParentheses(some).join();
      const isDeduced =
        head.at(-2) === '__auto_type' ||
        (/^_*typeof/.test(head[0] ?? '') && bare(head.slice(1, -1)) === bare(tokens.slice(equals + 1)));
      return [
        { kind: 'opaque', tokens: head },
        {
          kind: 'local',
          name: head[end - 1] ?? '',
          head,
          type: element ? UNKNOWN : type,
          element,
          isDeduced,
          value,
        },
      ];
    });
    this.#accept(';');
    return { kind: 'block', items };
  }

  #valueIn(tokens: readonly string[]): Node {
    return new Parser(tokens, this.#scope, this.#spans).#value();
  }

  /** An assignment expression, or a brace initialiser. */
  #value(): Node {
    if (this.#peek() !== '{') return this.#expression(ASSIGNMENT);
    const items = splitAtCommas(this.#bracketed()).filter((item) => item.length > 0);
    return {
      kind: 'braces',
      items: items.map((item) => {
        const equals = '.['.includes(item[0] as string) ? item.indexOf('=') : -1;
        const value = this.#valueIn(item.slice(equals + 1));
        return { designator: item.slice(0, Math.max(equals, 0)), value };
      }),
    };
  }

  #expression(lowest = 0): Node {
    const from = this.#at;
    let left = this.#unary();
    for (let commas = 0; ; this.#spanning(from, left)) {
      const rank = PRECEDENCE.get(this.#peek());
      if (rank === undefined || rank < lowest) return left;
      const operator = this.#next();
      if (operator === ',' && ++commas > MAX_COMMAS) throw NOT_CODE;
      if (operator === '?') {
        const yes = this.#accept(':') ? left : this.#until(':');
        left = { kind: 'choice', test: left, yes, no: this.#expression(rank) };
      } else
        left = {
          kind: 'binary',
          operator,
          left,
          right: this.#expression(rank === ASSIGNMENT ? rank : rank + 1),
        };
    }
  }

  #unary(): Node {
    return this.#spanning(this.#at, this.#prefixed());
  }

  #prefixed(): Node {
    this.#accept('__extension__');
    const typeFollows = () => this.#peek() === '(' && startsType(this.#peek(1), this.#scope);
    if (PREFIX.test(this.#peek())) {
      const operator = this.#next();
      if (isIdentifier(operator) && typeFollows()) return { kind: 'opaque', tokens: this.#bracketed() };
      return { kind: 'unary', operator, operand: this.#unary() };
    }
    if (!typeFollows()) return this.#postfix(this.#primary());
    const tokens = this.#bracketed();
    const operand = this.#peek() === '{' ? this.#value() : this.#unary();
    const element =
      tokens.at(-1) === ']' ? readTypeName(tokens.slice(0, tokens.indexOf('[')), this.#scope) : undefined;
    const cast: Node = { kind: 'cast', type: readTypeName(tokens, this.#scope), element, operand };
    if (!tokens.some((token) => placeholderIndex(token) !== undefined)) return this.#postfix(cast);
    return { kind: 'block', items: [{ kind: 'opaque', tokens }, cast] };
  }

  #primary(): Node {
    const token = this.#next();
    const index = placeholderIndex(token);
    if (index !== undefined) return { kind: 'parameter', index };
    if (token === '(') {
      if (this.#peek() !== '{') return this.#until(')');
      const statements = this.#statement();
      this.#expect(')');
      return statements;
    }
    if (TAKES_TYPES.test(token)) return { kind: 'opaque', tokens: this.#bracketed() };
    if (isIdentifier(token)) {
      if (startsType(token, this.#scope) || isDeclarationKeyword(token) || STATEMENT_KEYWORD.test(token))
        throw NOT_CODE;
      return { kind: 'name', name: token };
    }
    if (!/^\.?\d|['"]$/.test(token)) throw NOT_CODE;
    while (isString(token) && isString(this.#peek())) this.#at++;
    return { kind: 'literal', text: token };
  }

  #postfix(primary: Node): Node {
    for (let node = primary; ; ) {
      const token = this.#peek();
      if (this.#accept('(')) {
        const given: Node[] = [];
        while (!this.#accept(')')) {
          if (given.length > 0) this.#expect(',');
          given.push(this.#expression(ASSIGNMENT));
        }
        node = { kind: 'call', callee: node, given };
      } else if (this.#accept('[')) node = { kind: 'index', base: node, index: this.#until(']') };
      else if (this.#accept('++') || this.#accept('--'))
        node = { kind: 'unary', operator: token, operand: node };
      else if (this.#accept('.') || this.#accept('->')) {
        if (!isIdentifier(this.#peek())) throw NOT_CODE;
        node = { kind: 'member', base: node, name: this.#next(), arrow: token === '->' };
      } else return node;
    }
  }
}

/** Undefined unless the tokens, whose brackets must pair up, are code that could stand in a function of its own. */
export function parseBody(tokens: readonly string[], scope: Scope): Body | undefined {
  const spans: Spans = new Map();
  const tokensOf = (node: Node) => {
    const [within, from, to] = spans.get(node) ?? [];
    return within?.slice(from, to);
  };
  try {
    return { ...new Parser(tokens, scope, spans).body(), tokensOf };
  } catch (error) {
    if (error === NOT_CODE) return undefined;
    throw error;
  }
}
