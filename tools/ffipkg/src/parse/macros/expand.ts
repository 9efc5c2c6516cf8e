// The compiler expands macros itself whenever it is asked for a value or a type. This expansion is for looking
// before asking: it tells what sort of thing a macro is, and keeps from the compiler what would derail or hang it.
import type { Definition, MacroTable } from './table.js';
import { isString } from './tokens.js';

/** How many tokens the expansion of one macro may make, those on the way included. */
export const MAX_EXPANSION = 200_000;
/** How many macros may stand within each other. Reading each link of a longer chain would take quadratic time. */
export const MAX_CHAIN = 1000;

const DEPENDS_ON_USE = new Set([
  '__LINE__',
  '__FILE__',
  '__FILE_NAME__',
  '__BASE_FILE__',
  '__INCLUDE_LEVEL__',
  '__COUNTER__',
  '__DATE__',
  '__TIME__',
  '__TIMESTAMP__',
  '__func__',
  '__FUNCTION__',
  '__PRETTY_FUNCTION__',
]);

/** Stands for an argument. No C token looks like this. */
export const placeholder = (index: number): string => `@${index}`;
export const placeholderIndex = (token: string): number | undefined =>
  token.length > 1 && token[0] === '@' ? Number(token.slice(1)) : undefined;

export interface Expansion {
  readonly tokens: readonly string[];
  /** The macros that took part and may in truth be undefined. */
  readonly assumed: readonly string[];
  /** A name met on the way, such as `__LINE__`, whose value depends on where or when it is compiled. */
  readonly dependsOn?: string;
  /** Whether it met `__GNUC__` or the like, for which libclang has a value of its own. */
  readonly namesCompiler: boolean;
  /** Whether `#` or `##` was applied to a placeholder. */
  readonly usesSpelling: boolean;
  /** Whether it holds an assertion. That quotes its argument too, but only for the message. */
  readonly asserts: boolean;
  /** It went beyond `MAX_EXPANSION` or `MAX_CHAIN`, and `tokens` is empty. */
  readonly tooLarge: boolean;
}

/** A name that was met within its own macro, and is never expanded again. */
class Painted {
  constructor(readonly name: string) {}
}
/** Marks the end of a macro's replacement in the input. */
class End {
  constructor(readonly macro: string) {}
}
type Token = string | Painted;
const textOf = (token: Token) => (typeof token === 'string' ? token : token.name);

const isAssertion = (macro: string): boolean => /assert/i.test(macro);

class Expander {
  readonly assumed: string[] = [];
  dependsOn: string | undefined;
  namesCompiler = false;
  usesSpelling = false;
  asserts = false;
  readonly #table: MacroTable;
  readonly #active = new Set<string>();
  /** The macro whose arguments are being put in. */
  #current = '';
  #budget = MAX_EXPANSION;

  constructor(table: MacroTable) {
    this.#table = table;
  }

  expand(tokens: readonly Token[]): Token[] {
    // The next token is the last, so that a replacement can be put in front cheaply.
    const input: (Token | End)[] = tokens.toReversed();
    const output: Token[] = [];
    for (let token = this.#next(input); token !== undefined; token = this.#next(input)) {
      // Punctuation and numbers, which sort before `A`, name no macro; `$` may.
      if (typeof token !== 'string' || (token < 'A' && token[0] !== '$')) {
        output.push(token);
        continue;
      }
      const definition = this.#table.get(token);
      // Each C library spells `assert` in its own way, so it is left to stand as a call, unless it is switched off.
      if (
        token === 'assert' &&
        this.#active.size > 0 &&
        definition?.body.includes(definition.parameters?.[0] as string)
      ) {
        this.asserts = true;
        output.push(token);
        continue;
      }
      if (DEPENDS_ON_USE.has(token)) this.dependsOn = token;
      if (token.startsWith('__GNUC') || token.startsWith('__clang')) this.namesCompiler = true;
      if (definition && this.#table.doubtful.has(token)) this.assumed.push(token);
      this.#current = token;
      const replacement = definition && this.#replacement(definition, input);
      if (!replacement) {
        output.push(token);
        continue;
      }
      if (this.#active.add(token).size > MAX_CHAIN) throw new RangeError('The chain of macros is too long');
      input.push(new End(token));
      for (let index = replacement.length - 1; index >= 0; index--) input.push(replacement[index] as Token);
    }
    return output;
  }

  /** Undefined for a function-like macro that is not called. */
  #replacement(definition: Definition, input: (Token | End)[]): readonly Token[] | undefined {
    const { parameters, body } = definition;
    if (!parameters && !body.includes('##')) {
      this.#spend(body.length);
      return body;
    }
    const given = parameters ? this.#arguments(input, definition) : [];
    return given && this.#substitute(definition, given);
  }

  #spend(tokens: number): void {
    this.#budget -= tokens;
    if (this.#budget < 0) throw new RangeError('The expansion is too large');
  }

  #next(input: (Token | End)[]): Token | undefined {
    let token = input.pop();
    for (; token instanceof End; token = input.pop()) this.#active.delete(token.macro);
    return typeof token === 'string' && this.#active.has(token) ? new Painted(token) : token;
  }

  /** Takes the arguments of a call from the input. Undefined if no parenthesis follows. */
  #arguments(input: (Token | End)[], { parameters = [], variadic }: Definition): Token[][] | undefined {
    if (input.findLast((token) => !(token instanceof End)) !== '(') return undefined;
    this.#next(input);
    let current: Token[] = [];
    const given = [current];
    let depth = 0;
    for (let token = this.#next(input); token !== undefined; token = this.#next(input)) {
      this.#spend(1);
      if (token === ')' && depth-- === 0) return given;
      if (token === '(') depth++;
      if (token === ',' && depth === 0 && !(variadic && given.length === parameters.length)) {
        current = [];
        given.push(current);
      } else current.push(token);
    }
    // The call never closes. The bracket that is put back leaves the result unbalanced, as it should be.
    input.push('(');
    return undefined;
  }

  #substitute({ parameters = [], variadic, body }: Definition, given: readonly Token[][]): Token[] {
    const expanded: Token[][] = [];
    const rest = variadic ? (given[parameters.length - 1] ?? []) : [];
    const tokens = body.includes('__VA_OPT__') ? withOptional(body, rest.length > 0) : body;
    const output: Token[] = [];
    let leftIsEmpty = false;
    for (let index = 0; index < tokens.length; index++) {
      const pastes = tokens[index] === '##';
      if (pastes) index++;
      const quotes = tokens[index] === '#' && parameters.includes(tokens[index + 1] as string);
      if (quotes) index++;
      const token = tokens[index] as string;
      const position = parameters.indexOf(token);
      if (position < 0 && !pastes) {
        this.#spend(1);
        output.push(token);
        leftIsEmpty = false;
        continue;
      }
      let piece: readonly Token[] = position < 0 ? [token] : (given[position] ?? []);
      if (quotes) piece = [this.#quoted(piece)];
      else if (position >= 0 && !pastes && tokens[index + 1] !== '##') {
        const current = this.#current;
        expanded[position] ??= this.expand(piece);
        this.#current = current;
        piece = expanded[position];
      }
      this.#spend(piece.length + 1);
      if (pastes && variadic && position === parameters.length - 1 && output.at(-1) === ',') {
        if (piece.length === 0) output.pop();
      } else if (pastes && !leftIsEmpty && piece[0] !== undefined) {
        const joined = this.#spelling(output.pop() ?? '') + this.#spelling(piece[0]);
        this.#spend(joined.length);
        piece = [joined, ...piece.slice(1)];
      }
      leftIsEmpty = piece.length === 0 && (!pastes || leftIsEmpty);
      for (const part of piece) output.push(part);
    }
    return output;
  }

  #quoted(tokens: readonly Token[]): string {
    const { usesSpelling } = this;
    const text = JSON.stringify(tokens.map((token) => this.#spelling(token)).join(' '));
    // A library's own assertion, within the macro that is being read.
    if (this.usesSpelling && !usesSpelling && [...this.#active, this.#current].slice(1).some(isAssertion)) {
      this.usesSpelling = false;
      this.asserts = true;
    }
    return text;
  }

  #spelling(token: Token): string {
    const text = textOf(token);
    if (isString(text)) this.#spend(text.length);
    if (placeholderIndex(text) === undefined) return text;
    this.usesSpelling = true;
    return 'argument';
  }
}

/** Replaces each `name(...)` with what stands within the parentheses, or with nothing. */
function unwrap(tokens: readonly string[], name: string, keep: boolean): string[] {
  const output: string[] = [];
  let depth = 0;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as string;
    if (depth === 0 && token === name && tokens[index + 1] === '(') {
      depth = 1;
      index++;
    } else if (depth === 0) output.push(token);
    else {
      if (token === '(') depth++;
      else if (token === ')') depth--;
      if (keep && depth > 0) output.push(token);
    }
  }
  return output;
}

const withOptional = (body: readonly string[], present: boolean) => unwrap(body, '__VA_OPT__', present);

export function expand(tokens: readonly string[], table: MacroTable): Expansion {
  const expander = new Expander(table);
  let result: string[] | undefined;
  try {
    result = expander.expand(tokens).map(textOf);
  } catch (error) {
    // Our own limit, or the stack's.
    if (!(error instanceof RangeError)) throw error;
  }
  const { assumed, dependsOn, namesCompiler, usesSpelling, asserts } = expander;
  if (result?.includes('_Pragma')) result = unwrap(result, '_Pragma', false);
  return {
    tokens: result ?? [],
    assumed,
    dependsOn,
    namesCompiler,
    usesSpelling,
    asserts,
    tooLarge: !result,
  };
}
