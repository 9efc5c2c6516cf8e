// What the readings of object-like and of function-like macros share.
import type { MacroMeaning, Platform } from '../../model/declarations.js';
import type { Type } from '../../model/types.js';

import { type Expansion, MAX_CHAIN, MAX_EXPANSION } from './expand.js';
import type { HolderFinder } from './holders.js';
import type { Answer } from './inquiry.js';
import type { Code } from './probes.js';
import type { Scope } from './scope.js';
import type { Body } from './syntax.js';
import type { MacroTable } from './table.js';
import { nestingDepth } from './tokens.js';

/** What the reading of any macro draws on. */
export interface MacroContext {
  readonly table: MacroTable;
  readonly scope: Scope;
  readonly platform: Platform;
  readonly holdersOf: HolderFinder;
  readonly withoutGateway: boolean | undefined;
  readonly isCpp: boolean;
  expand(tokens: readonly string[]): Expansion;
}

/** Twice as deep overflows the stack of libclang 19, which ends the process. */
const MAX_DEPTH = 500;

export const SYNTAX: MacroMeaning = { kind: 'syntax' };
export const failed = (reason: string): MacroMeaning => ({ kind: 'failed', reason });
export const notCompiled = ({ error }: Answer): MacroMeaning =>
  failed(`it does not compile: ${error ?? 'it has no value'}`);

/** The meaning of an expansion that must not be shown to the compiler. */
export function unfitForCompiler({ tokens, tooLarge }: Expansion): MacroMeaning | undefined {
  if (tooLarge)
    return failed(
      `its expansion goes past the limit of ${MAX_EXPANSION} tokens, or of ${MAX_CHAIN} nested macros`,
    );
  const depth = nestingDepth(tokens);
  const strayQuote = tokens.includes("'") || tokens.includes('"');
  if (tokens.length === 0 || depth === undefined || strayQuote) return SYNTAX;

  return depth > MAX_DEPTH ? failed(`it nests ${depth} levels deep, which is past the limit`) : undefined;
}

/** C takes a call to an unknown function as its declaration. Nothing can be known of such a function. */
export function callsUndeclared({ names }: Pick<Code, 'names'>, scope: Scope): MacroMeaning | undefined {
  const unknown = names.find((name) => !scope.get(name));
  return unknown
    ? failed(`it calls ${unknown}, which the headers do not declare; name the header that does too`)
    : undefined;
}

/** Only newer compilers keep a typedef's name through arithmetic; dropping it makes all versions agree. */
export function valueType({ type }: Code, body: Body | undefined, scope: Scope): Type {
  const resolved = scope.resolve(type);
  const kind = body?.root.kind;
  return (kind === 'binary' || kind === 'choice' || kind === 'block') && resolved.kind === 'scalar'
    ? resolved
    : type;
}

/** Tokens as C text. Brackets and commas join with no other token, so they need no space. */
export const sourceText = (tokens: readonly string[]): string =>
  tokens
    .map((token, index) =>
      index === 0 || /^[)\],;[]$/.test(token) || /^[([]$/.test(tokens[index - 1] as string)
        ? token
        : ` ${token}`,
    )
    .join('');
