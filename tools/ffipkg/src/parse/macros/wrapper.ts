// Tries a macro with the types of a function, as the gateway's wrapper will call it.
import type { MacroMeaning } from '../../model/declarations.js';
import type { Parameter, Type } from '../../model/types.js';
import { callsUndeclared, failed, type MacroContext, sourceText } from './context.js';
import { placeholder, placeholderIndex } from './expand.js';
import { type Answer, ask, type Inquiry } from './inquiry.js';
import { type Code, expressionProbe, statementProbe } from './probes.js';
import type { Scope } from './scope.js';
import { type Lifetime, lifetimeOf } from './storage.js';
import type { Body } from './syntax.js';
import { Usage } from './usage.js';

/** A function-like macro, expanded with a placeholder for each argument. */
export interface Macro {
  readonly name: string;
  /** Of its parameters. */
  readonly names: readonly string[];
  readonly variadic: boolean;
  readonly tokens: readonly string[];
  readonly body: Body;
  readonly isInitializer?: boolean;
  /** It names `__LINE__` or `__GNUC__`, say, so only the gateway's compiler can give its constants their values. */
  readonly dependsOnUse: boolean;
  /** `tokens` take values where the macro itself takes only literals, so they are compiled in its place. */
  readonly isRewritten?: boolean;
}

/** A macro with the types of a function. */
export interface Call {
  readonly macro: Macro;
  readonly parameters: readonly Parameter[];
  readonly byReference: readonly number[];
}

export function callTokens(name: string, count: number): string[] {
  const tokens = [name, '('];
  for (let index = 0; index < count; index++) tokens.push(...(index > 0 ? [','] : []), placeholder(index));
  return [...tokens, ')'];
}

/** The tokens with the wrapper's parameters in the placeholders' stead. */
function withArguments(tokens: readonly string[], { byReference }: Call): string[] {
  return tokens.map((token) => {
    const index = placeholderIndex(token);
    if (index === undefined) return token;
    return byReference.includes(index) ? `(*ffipkg_${index})` : `ffipkg_${index}`;
  });
}

const declarationsOf = ({ parameters }: Call, scope: Scope): (string | undefined)[] =>
  parameters.map(({ type }, index) => scope.spell(type, `ffipkg_${index}`));

/** Compiles the call as the gateway will make it. With `result`, that includes the conversion to it. */
export function* compileCall(call: Call, result: Type | undefined, scope: Scope): Inquiry<Answer<Code>> {
  const { name, tokens, body, isRewritten } = call.macro;
  const declared = declarationsOf(call, scope);
  if (declared.includes(undefined)) return { error: 'the type of a parameter has no name in C' };
  const text = sourceText(withArguments(isRewritten ? tokens : callTokens(name, declared.length), call));
  const returned = result && scope.resolve(result).kind !== 'void' && scope.spell(result, 'ffipkg_result');
  if (returned) return yield* ask(statementProbe(`${returned} = ${text}`, declared.join(', ')));
  return yield* ask((body.isExpression ? expressionProbe : statementProbe)(text, declared.join(', ')));
}

const TEXT: Type = { kind: 'pointer', target: { kind: 'scalar', name: 'char', const: true } };

export function* asFunction(
  call: Call,
  result: Type,
  code: Code,
  context: MacroContext,
  isStated = false,
): Inquiry<MacroMeaning> {
  const { scope } = context;
  const { macro, parameters, byReference } = call;
  const { body, isInitializer, isRewritten } = macro;
  const undeclared = callsUndeclared(code, scope);
  if (undeclared) return undeclared;
  const tokens = withArguments(macro.tokens, call);
  let lifetime: Lifetime = {};
  if (tokens.includes('{')) {
    const known = parameters.map(({ type }, index) =>
      byReference.includes(index) ? scope.target(type) : type,
    );
    const usage = new Usage(body.root, known, scope, true);
    const declared = declarationsOf(call, scope) as string[];
    lifetime = yield* lifetimeOf({ tokens, body, usage, parameters: declared, result }, context);
  }
  if (lifetime.problem !== undefined) return failed(lifetime.problem);
  const rewriting = lifetime.rewriting ?? (isRewritten && { code: sourceText(tokens), hidden: [] });
  return {
    kind: 'function',
    type: {
      kind: 'function',
      result: lifetime.isText && !isStated ? TEXT : result,
      parameters,
      variadic: false,
    },
    ...(byReference.length > 0 && { byReference }),
    ...(isInitializer && { isInitializer }),
    ...(rewriting && { rewriting }),
    uses: code.names,
  };
}
