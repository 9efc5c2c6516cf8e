import type { MacroMeaning } from '../../model/declarations.js';
import type { Type } from '../../model/types.js';
import { constantOf, namesAnything } from './constant.js';
import {
  callsUndeclared,
  failed,
  type MacroContext,
  notCompiled,
  SYNTAX,
  unfitForCompiler,
  valueType,
} from './context.js';
import { initializerValue, splitBraces } from './initializer.js';
import { ask, type Inquiry, together } from './inquiry.js';
import { expressionProbe, typeProbe } from './probes.js';
import type { Scope } from './scope.js';
import { lifetimeOf } from './storage.js';
import { parseBody } from './syntax.js';
import { integerLiteral, isIdentifier, splitAtCommas, tokenize, withoutParentheses } from './tokens.js';
import { isDeclarationKeyword, isTypeSpecifier, nameSlot, readTypeName, startsType } from './type-names.js';
import { Usage } from './usage.js';

type Tokens = readonly string[];

function aliasOf(tokens: Tokens, { scope, table }: MacroContext): MacroMeaning | undefined {
  const [target = ''] = tokens;
  if (tokens.length !== 1) return undefined;
  const named = scope.get(target);
  if (named?.kind === 'variable' && named.value) return { kind: 'constant', value: named.value };
  const isAlias =
    named?.kind === 'function' || named?.kind === 'variable' || (!named && table.get(target)?.parameters);
  return isAlias ? { kind: 'alias', target } : undefined;
}

function memberPath(tokens: Tokens, scope: Scope): MacroMeaning | undefined {
  const [first] = tokens;
  if (!isIdentifier(first)) return undefined;
  const named = scope.get(first);
  if (
    (named && (tokens.length === 1 || named.kind === 'variable')) ||
    scope.recordsWithMember(first).length === 0
  ) {
    return undefined;
  }
  const path: (string | number)[] = [first];
  for (let at = 1; at < tokens.length; at += tokens[at] === '.' ? 2 : 3) {
    const isIndex = tokens[at] === '[' && tokens[at + 2] === ']';
    const step = tokens[at] === '.' ? tokens[at + 1] : isIndex ? integerLiteral(tokens[at + 1]) : undefined;
    if (step === undefined) return undefined;
    path.push(step);
  }
  return { kind: 'member', path };
}

function* typeMeaning(name: string, tokens: Tokens, scope: Scope): Inquiry<MacroMeaning> {
  const isType = tokens.some((token) => isTypeSpecifier(token, scope));
  if (!isType || tokens.some((token) => token === ';' || token === '{' || isDeclarationKeyword(token)))
    return SYNTAX;
  const slot = nameSlot(tokens);
  const probe =
    slot === tokens.length
      ? typeProbe(name, '')
      : typeProbe(tokens.slice(0, slot).join(' '), tokens.slice(slot).join(' '));
  const { value: type } = yield* ask(probe);
  return type && type.kind !== 'unsupported' ? { kind: 'type', type } : SYNTAX;
}

function* initializerMeaning(
  inner: Tokens,
  type: Type | undefined,
  context: MacroContext,
): Inquiry<MacroMeaning> {
  const value = type?.kind === 'unsupported' ? undefined : yield* initializerValue(inner, type, context);
  if (value) return { kind: 'constant', value };
  return failed(
    "it is an initialiser with an item that is not a plain constant, or that matches no field; state its record's type in the recipe",
  );
}

function unknownName(name: string, scope: Scope): MacroMeaning {
  const keyword = ['struct', 'union', 'enum'].find((it) => scope.tag(it, name));
  return failed(
    keyword
      ? `it is another tag for ${keyword} ${name}; use that`
      : `it stands for ${name}, which the headers do not declare`,
  );
}

function* expressionMeaning(text: string, tokens: Tokens, context: MacroContext): Inquiry<MacroMeaning> {
  const { scope } = context;
  const expression = { text, tokens, hidden: [] };
  const mayRun = tokens.some((token) => token === '{' || (isIdentifier(token) && !startsType(token, scope)));
  const [constant, code, address] =
    mayRun && namesAnything(tokens, scope)
      ? yield* together([
          constantOf(expression, scope),
          ask(expressionProbe(`(${text})`)),
          ask(expressionProbe(`&(${text})`)),
        ])
      : [yield* constantOf(expression, scope)];

  const pointee = address?.value && scope.target(address.value.type);
  // A compound literal has an address, but only while the code that names it runs.
  const isTemporary = tokens.includes('{');
  const isVariable =
    pointee &&
    !isTemporary &&
    scope.resolve(pointee).kind !== 'function' &&
    (address?.value?.names.length || !constant.value);
  if (constant.value && !isVariable) return { kind: 'constant', value: constant.value };

  const body = parseBody(tokens, scope);
  const compiled = isVariable ? address?.value : code?.value;
  if (!compiled) {
    if (constant.type) return { kind: 'expression', type: constant.type, uses: [], fixed: true };
    if (!body || (body.root.kind === 'cast' && body.root.type.kind === 'void')) return SYNTAX;
    if (!body.isExpression || tokens.at(-1) === ';') return failed('it is a statement, and has no value');
    if (body.root.kind === 'name' && !scope.get(body.root.name)) return unknownName(body.root.name, scope);
    return notCompiled(code ?? constant);
  }
  const uses = compiled.names;
  const undeclared = callsUndeclared(compiled, scope);
  if (undeclared || isVariable) return undeclared ?? { kind: 'variable', type: pointee as Type, uses };
  const type = valueType(compiled, body, scope);
  if (constant.type || !body || !isTemporary)
    return { kind: 'expression', type, uses, ...(constant.type && { fixed: true }) };
  const usage = new Usage(body.root, [], scope, true);
  const lifetime = yield* lifetimeOf({ tokens, body, usage, parameters: [], result: type }, context);
  if (lifetime.problem !== undefined) return failed(lifetime.problem);
  return { kind: 'expression', type, uses, ...(lifetime.rewriting && { rewriting: lifetime.rewriting }) };
}

/** `stated` is the type that the recipe gives the macro. */
export function* objectMeaning(
  name: string,
  stated: Type | undefined,
  context: MacroContext,
): Inquiry<MacroMeaning> {
  const { scope } = context;
  const expansion = context.expand([name]);
  const { tokens, dependsOn } = expansion;
  const unfit = unfitForCompiler(expansion);
  if (unfit) return unfit;
  if (dependsOn) return failed(`it depends on ${dependsOn}, so its value is not fixed`);
  if (isDeclarationKeyword(tokens[0])) return SYNTAX;
  if (startsType(tokens[0], scope)) return yield* typeMeaning(name, tokens, scope);

  const bare = withoutParentheses(tokens[0] === '__extension__' ? tokens.slice(1) : tokens);
  const plain = aliasOf(bare, context) ?? memberPath(tokens, scope);
  if (plain) return plain;

  const braces = splitBraces(bare);
  if (braces) {
    const type = braces.typeName ? readTypeName(braces.typeName, scope) : stated;
    const meaning = yield* initializerMeaning(braces.inner, type, context);
    // A compound literal is an expression too, which can be computed at run time.
    const literal = !braces.typeName && stated && scope.record(stated) && scope.spell(stated);
    const hasAddresses = tokens.some((token) => /function|variable/.test(scope.get(token)?.kind ?? ''));
    if (meaning.kind !== 'constant' && literal && hasAddresses)
      return yield* expressionMeaning(
        `(${literal})${name}`,
        tokenize(`(${literal})`).concat(tokens),
        context,
      );
    if (meaning.kind === 'constant' || !braces.typeName) return meaning;
  } else if (splitAtCommas(tokens).length > 1) {
    // `1, 2, 840` is written to go between braces.
    const meaning = yield* initializerMeaning(tokens, stated, context);
    return meaning.kind === 'constant' || parseBody(tokens, scope) ? meaning : SYNTAX;
  }
  const cast = stated && !braces && scope.spell(stated);
  if (!cast) return yield* expressionMeaning(name, tokens, context);
  return yield* expressionMeaning(
    `(${cast})(${name})`,
    tokenize(`(${cast})`).concat('(', tokens, ')'),
    context,
  );
}
