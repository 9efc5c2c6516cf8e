import type { MacroMeaning } from '../../model/declarations.js';
import type { FunctionType, Parameter, ScalarName, Type } from '../../model/types.js';
import { Arithmetic } from './arithmetic.js';
import {
  callsUndeclared,
  failed,
  type MacroContext,
  notCompiled,
  SYNTAX,
  unfitForCompiler,
  valueType,
} from './context.js';
import { placeholderIndex } from './expand.js';
import { formulaOf } from './formula.js';
import { forwardMeaning } from './forward.js';
import { type Inference, imply, infer } from './infer.js';
import { splitBraces } from './initializer.js';
import { type Answer, type Inquiry, together } from './inquiry.js';
import type { Code } from './probes.js';
import type { Scope } from './scope.js';
import { parseBody } from './syntax.js';
import type { Definition } from './table.js';
import { isIdentifier, withoutParentheses } from './tokens.js';
import { isDeclarationKeyword, startsType } from './type-names.js';
import { INT, Usage } from './usage.js';
import { asFunction, type Call, callTokens, compileCall, type Macro } from './wrapper.js';

const NOT_ON_VALUES = failed(
  'it does not work on values: it takes a type or a name, or expands to only a part of an expression or a statement',
);

const OTHER_GUESSES: readonly Type[] = [
  { kind: 'scalar', name: 'double' },
  { kind: 'pointer', target: { kind: 'void' } },
];

/** The type of the literals in a body, which its arguments are likely to share. */
function likelyNumber(tokens: readonly string[]): Type {
  const has = (pattern: RegExp) => tokens.some((token) => pattern.test(token));
  const scalar = (name: ScalarName): Type => ({ kind: 'scalar', name });
  if (has(/^(?:\d+\.|\.\d|\d+e)/i)) return scalar('double');
  if (has(/^\d\w*l+u?$/i)) return scalar(has(/^\d\w*u/i) ? 'ulong' : 'long');
  return has(/^\d\w*u$|^0x[89a-f][\da-f]{7}$/i) ? scalar('uint') : INT;
}

/** A signature to suggest for the recipe. `likely` stands in for what the compiler did not say. */
function suggestion({ parameters }: Call, result: Type | undefined, likely: Type, scope: Scope): string {
  const declare = (type: Type | undefined, declarator: string) =>
    (type && scope.spell(type, declarator)) ?? (scope.spell(likely, declarator) as string);
  return declare(result, `(${parameters.map(({ type, name }) => declare(type, name)).join(', ')})`);
}

function* statedMeaning(
  macro: Macro,
  stated: FunctionType,
  inference: Inference,
  context: MacroContext,
): Inquiry<MacroMeaning> {
  const { scope } = context;
  const parameters = stated.parameters.map((given, index) => ({
    ...given,
    name: given.name || (macro.names[index] as string),
  }));
  // The recipe gives a pointer where the body wants the caller's variable.
  const byReference = parameters.flatMap(({ type }, index) =>
    inference.parameters[index]?.byReference && scope.target(type) ? index : [],
  );
  const call: Call = { macro, parameters, byReference: [] };
  const attempts = byReference.length > 0 ? [{ ...call, byReference }, call] : [call];
  const answers = yield* together(attempts.map((attempt) => compileCall(attempt, stated.result, scope)));
  const winner = answers.findIndex((answer) => answer.value);
  const code = answers[winner]?.value;
  if (code) return yield* asFunction(attempts[winner] as Call, stated.result, code, context, true);
  return failed(`it does not compile with the recipe's signature: ${answers[0]?.error}`);
}

const isTyped = ({ variadic }: Macro, { parameters }: Inference): boolean =>
  !variadic && parameters.every(({ type }) => type);

/** A function where every type follows from the body, and otherwise the first guess that compiles. */
function* inferredMeaning(macro: Macro, inference: Inference, context: MacroContext): Inquiry<MacroMeaning> {
  const { scope } = context;
  const { names, tokens, body } = macro;
  const byReference = inference.parameters.flatMap((parameter, index) =>
    parameter.byReference ? index : [],
  );
  const callWith = (unknown: Type): Call => {
    const parameters = inference.parameters.map(({ type, guess, byReference }, index): Parameter => {
      const own: Parameter = {
        name: names[index] as string,
        type: type ?? guess ?? unknown,
        ...(inference.usage.uses[index]?.every((use) => use.kind === 'cast' && use.toFunction) &&
          type && { takesFunction: true }),
      };
      return byReference ? { ...own, type: { kind: 'pointer', target: own.type }, nonnull: true } : own;
    });
    return { macro, parameters, byReference };
  };
  const likely = likelyNumber(tokens);
  const hasUnknowns = inference.parameters.some(({ type, guess }) => !type && !guess);
  const calls = (hasUnknowns ? [likely, ...OTHER_GUESSES] : [likely]).map(callWith);
  const answers = yield* together(calls.map((each) => compileCall(each, undefined, scope)));
  const chosen = Math.max(
    0,
    answers.findIndex(({ value }) => value),
  );
  const [call, answer] = [calls[chosen] as Call, answers[chosen] as Answer<Code>];
  const code = answer.value;
  const result: Type | undefined = body.isExpression
    ? code && valueType(code, body, scope)
    : { kind: 'void' };
  if (isTyped(macro, inference))
    return code && result ? yield* asFunction(call, result, code, context) : notCompiled(answer);
  if (answer.error?.startsWith("unknown type name 'ffipkg_")) return NOT_ON_VALUES;
  // From C23 on, a call declares nothing, and so is an error.
  const unknown = /^use of undeclared identifier '(.+)'/.exec(answer.error ?? '')?.[1];
  const called = tokens.filter((token, at) => token === unknown && tokens[at + 1] === '(');
  const signature = suggestion(call, result ?? inference.result, likely, scope);
  return (
    callsUndeclared(code ?? { names: called }, scope) ?? {
      kind: 'untyped',
      signature,
      ...(!code && { misfit: answer.error }),
    }
  );
}

const arithmeticOf = ({ body, names }: Macro, scope: Scope): Arithmetic =>
  new Arithmetic(
    body.root,
    new Usage(
      body.root,
      names.map(() => undefined),
      scope,
      true,
    ),
    scope,
  );

/** Undefined unless the macro only computes with its arguments, and a whole number means one thing in it. */
function* formulaMeaning(macro: Macro, context: MacroContext): Inquiry<MacroMeaning | undefined> {
  const { names, variadic, body, dependsOnUse } = macro;
  if (variadic || dependsOnUse || !body.isExpression) return undefined;
  const arithmetic = arithmeticOf(macro, context.scope);
  const computes = names.some((_, index) => arithmetic.isComputedWith(index));
  if (!computes || names.some((_, index) => arithmetic.isAmbiguous(index))) return undefined;
  const formula = yield* formulaOf(body, names, context);
  const isConstant = !macro.tokens.some((token) => token === '{' || token === ',' || token === 'assert');
  return formula === undefined ? undefined : { kind: 'formula', formula, isConstant };
}

/** In `(float)(a) < (b)`, C does not make `b` a `float`, as a wrapper with the inferred types would. */
const convertsWhatIsCompared = ({ usage }: Inference, scope: Scope): boolean =>
  usage.uses.flat().some((use) => use.kind === 'typed' && use.isCompared && scope.scalar(use.type) !== 'int');

/** What else a macro can be when its body does not state its types. Where it can be nothing, the recipe is asked. */
function* untypedMeaning(macro: Macro, inference: Inference, context: MacroContext): Inquiry<MacroMeaning> {
  const { scope, withoutGateway } = context;
  const { name, names, variadic, body, dependsOnUse } = macro;
  const forward = variadic && !dependsOnUse ? forwardMeaning(body, names.length, context) : undefined;
  if (withoutGateway) return (forward && (yield* forward)) ?? { kind: 'unexamined' };

  const implied = variadic ? undefined : imply(body, names.length, { ...context, name });
  const [forwarded, typed, guessed] = yield* together([
    forward,
    implied && inferredMeaning(macro, implied, context),
    inferredMeaning(macro, inference, context),
  ]);
  if (typed?.kind === 'function') return { ...typed, isImplied: true };
  if (forwarded || guessed.kind !== 'untyped') return forwarded ?? guessed;
  const arithmetic = arithmeticOf(macro, scope);
  return { ...guessed, ambiguous: names.find((_, index) => arithmetic.isAmbiguous(index)) };
}

/** `"" s` makes sure that `s` is a literal. The code is the same without it, and then takes any string. */
function withoutLiteralChecks(tokens: readonly string[], { table }: MacroContext): readonly string[] {
  const isArgument = (index: number) => placeholderIndex(tokens[index] ?? '') !== undefined;
  if (!tokens.includes('""') || tokens.some((token) => token === 'sizeof' || table.has(token))) return tokens;
  return tokens.filter((token, index) => token !== '""' || !(isArgument(index - 1) || isArgument(index + 1)));
}

function withoutBody(tokens: readonly string[], scope: Scope): MacroMeaning {
  const [first, second] = tokens;
  const declares =
    isDeclarationKeyword(first) ||
    startsType(first, scope) ||
    (first?.[0] === '@' && (second === '*' || isIdentifier(second)));
  if (first === '{' && splitBraces(tokens))
    return failed(
      'it is an initialiser; state its record and parameters in the recipe, as in "struct point (int x, int y)"',
    );
  if (declares || !/^[\w(@{*&]/.test(first ?? '')) return SYNTAX;
  if (tokens.includes('return') || tokens.includes('goto'))
    return failed('it leaves the function that uses it');
  return NOT_ON_VALUES;
}

/** `stated` is the signature that the recipe gives the macro. */
export function* functionMeaning(
  name: string,
  { parameters: written = [], variadic }: Definition,
  stated: FunctionType | undefined,
  context: MacroContext,
): Inquiry<MacroMeaning> {
  const { scope } = context;
  const count = stated?.parameters.length ?? written.length;
  const expansion = context.expand(callTokens(name, count));
  const tokens = withoutLiteralChecks(expansion.tokens, context);
  const isRewritten = tokens.length < expansion.tokens.length;
  const unfit = unfitForCompiler(expansion);
  if (unfit) return unfit;
  // A brace initialiser is an expression once the recipe has named its record. Any type serves to parse it.
  const isInitializer =
    tokens[0] === '{' && !!stated && !!scope.record(stated.result) && !!splitBraces(tokens);
  const body = parseBody(isInitializer ? ['(', 'int', ')', ...tokens] : tokens, scope);
  if (!body) return withoutBody(tokens, scope);
  if (expansion.usesSpelling)
    return failed('it quotes or pastes the text of an argument, which a function does not have');

  if (tokens.includes('__builtin_alloca'))
    return failed("it takes memory from its caller's stack, which would end with the call");

  const bare = withoutParentheses(tokens);
  const target = bare[0] as string;
  const forwards = variadic && !stated && bare.join() === callTokens(target, count).join();
  if (forwards && scope.get(target)?.kind === 'function') return { kind: 'alias', target };

  const inference = infer(body, count, { ...context, name }, expansion.asserts);
  const names = inference.parameters.map((_, index) => written[index]?.replace('__VA_ARGS__', 'rest') ?? '');
  const macro = {
    name,
    names,
    variadic,
    tokens,
    body,
    isInitializer,
    isRewritten,
    dependsOnUse: !!expansion.dependsOn || expansion.namesCompiler,
  };
  if (stated) return yield* statedMeaning(macro, stated, inference, context);
  const lacksTypes = !isTyped(macro, inference) || context.withoutGateway;
  const formula =
    (lacksTypes || convertsWhatIsCompared(inference, scope)) && (yield* formulaMeaning(macro, context));
  if (formula) return formula;
  const meaning = yield* (lacksTypes ? untypedMeaning : inferredMeaning)(macro, inference, context);
  return meaning.kind === 'function' && (expansion.asserts || isRewritten)
    ? { ...meaning, isImplied: true }
    : meaning;
}
