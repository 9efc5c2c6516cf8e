// Keeps a macro's result from pointing into the wrapper's stack. Where it might, the expansion is rewritten so that
// the body's own objects lie in storage that the caller supplies, and which lives as long as the result.
import type { Rewriting } from '../../model/declarations.js';
import type { Type } from '../../model/types.js';
import { unique } from '../../support/lists.js';
import { type MacroContext, sourceText } from './context.js';
import { Escapes, holdsPointer, type Local } from './escapes.js';
import { ask, type Inquiry, together } from './inquiry.js';
import { expressionProbe } from './probes.js';
import type { Scope } from './scope.js';
import type { Body } from './syntax.js';
import { closerOf } from './tokens.js';
import { startsType } from './type-names.js';
import type { Usage } from './usage.js';

type Tokens = readonly string[];

/** A compound literal or a local variable. `from` and `to` enclose the literal, or the variable's declaration. */
interface OwnObject {
  readonly from: number;
  readonly to: number;
  /** What `sizeof` takes for it. */
  readonly sized: Tokens;
  readonly name?: string;
}

export interface Expanded {
  /** With C's names for the arguments. */
  readonly tokens: Tokens;
  readonly body: Body;
  readonly usage: Usage;
  /** The declarations of the wrapper's parameters. */
  readonly parameters: readonly string[];
  readonly result: Type;
}

export type Lifetime =
  | { readonly rewriting?: Rewriting; readonly isText?: boolean; readonly problem?: undefined }
  | { readonly problem: string };

function literalsIn(tokens: Tokens, scope: Scope): OwnObject[] {
  return tokens.flatMap((token, from) => {
    if (token !== '(' || !startsType(tokens[from + 1], scope) || tokens[from - 1] === 'for') return [];
    const braces = closerOf(tokens, from) + 1;
    if (tokens[braces] !== '{') return [];
    const to = closerOf(tokens, braces) + 1;
    // The items may name local variables, which a probe would lack, but only they tell the length of `T[]`.
    const isUnsized = tokens.slice(from, braces).join('').includes('[]');
    return { from, to, sized: isUnsized ? tokens.slice(from, to) : tokens.slice(from + 1, braces - 1) };
  });
}

function declarationOf({ head, name }: Local, tokens: Tokens): OwnObject | undefined {
  const from = tokens.findIndex((_, at) => head.every((token, index) => tokens[at + index] === token));
  let to = from;
  for (; to < tokens.length && tokens[to] !== ';'; to++)
    if ('([{'.includes(tokens[to] as string)) to = closerOf(tokens, to);
  return from < 0 ? undefined : { from, to: to + 1, sized: head.toSpliced(head.lastIndexOf(name), 1), name };
}

/** `moved` gives the address of an object's copy in the storage. */
function rewrite(
  tokens: Tokens,
  objects: readonly OwnObject[],
  moved: (object: OwnObject, text: Tokens) => Tokens,
): Tokens {
  // What stands in the place of each token. An inner literal is rewritten before the one around it.
  const parts = tokens.map((token): Tokens => [token]);
  for (const object of objects) {
    const { to, name } = object;
    if (!name) continue;
    const pointer = `ffipkg_${name}`;
    parts[to - 1] = [
      ...(parts[to - 1] as Tokens),
      '__auto_type',
      pointer,
      '=',
      ...moved(object, [name]),
      ';',
    ];
    for (let at = to, depth = 0; at < tokens.length && depth >= 0; at++) {
      depth += Number(tokens[at] === '{') - Number(tokens[at] === '}');
      if (tokens[at] === name && !/^(?:\.|->)$/.test(tokens[at - 1] as string)) parts[at] = [`(*${pointer})`];
    }
  }
  for (const object of objects.filter(({ name }) => !name).reverse()) {
    const { from, to } = object;
    const literal = parts.slice(from, to).flat();
    parts.fill([], from, to)[from] = ['(', '*', ...moved(object, literal), ')'];
  }
  return parts.flat();
}

/** What it takes for the result to stay valid once the wrapper has returned. The storage is one more parameter. */
export function* lifetimeOf(
  { tokens, body, usage, parameters, result }: Expanded,
  { scope, table }: MacroContext,
): Inquiry<Lifetime> {
  if (!tokens.includes('{')) return {};
  const { ofResult, isStored } = new Escapes(body.root, usage, scope);
  if (isStored)
    return { problem: "it stores an address of its caller's stack, which would end with the call" };
  if (ofResult.length === 0 || !holdsPointer(result, scope)) return {};

  const problem = "its result may point into its caller's stack, which would end with the call";
  const locals = unique(ofResult.flatMap(({ local }) => local ?? [])).map((it) => declarationOf(it, tokens));
  if (!locals.every((local) => local !== undefined)) return { problem };
  const objects = [...locals, ...literalsIn(tokens, scope)];
  // The lengths of an array type are a way to read numbers that depend on the parameters' types.
  const layouts = yield* together(
    objects.map(({ sized }) => {
      const text = sourceText(sized);
      return ask(
        expressionProbe(`(char (*)[sizeof(${text})][__alignof__(${text})])0`, parameters.join(', ')),
      );
    }),
  );
  const places = new Map<OwnObject, string>();
  const storage = { size: 0, alignment: 1 };
  for (const [index, { value }] of layouts.entries()) {
    const rows = value && scope.target(value.type);
    if (rows?.kind !== 'array' || rows.element.kind !== 'array' || rows.length === null) return { problem };
    const alignment = rows.element.length ?? 1;
    const offset = Math.ceil(storage.size / alignment) * alignment;
    places.set(objects[index] as OwnObject, `(char *)ffipkg_${parameters.length} + ${offset}`);
    // The spare byte ends a text that fills its array.
    storage.size = offset + rows.length + 1;
    storage.alignment = Math.max(storage.alignment, alignment);
  }
  const code = rewrite(tokens, objects, (object, text) => {
    const it = sourceText(text);
    return [`(__typeof__(${it}) *)__builtin_memcpy(${places.get(object)}, &${it}, sizeof ${it})`];
  });
  // An expanded name that is still a macro's must not be expanded again. `assert` was left for the compiler.
  const hidden = unique(tokens.filter((token) => token !== 'assert' && table.has(token)));
  const target = scope.resolve(result).kind === 'pointer' && scope.target(result);
  const isText = !!target && scope.scalar(target) === 'char' && ofResult.some((address) => address.isText);
  return { rewriting: { code: sourceText(code), hidden, storage }, isText };
}
