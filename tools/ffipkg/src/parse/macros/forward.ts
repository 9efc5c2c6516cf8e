// A macro that hands its `...` to a variadic function, as logging macros do, is that function with some arguments
// filled in. A wrapper could not stand for it, since C cannot pass `...` on.
import type { MacroMeaning, Value } from '../../model/declarations.js';
import { constantOf } from './constant.js';
import type { MacroContext } from './context.js';
import { type Inquiry, together } from './inquiry.js';
import type { Body } from './syntax.js';

/** `count` is the number of the macro's parameters, of which the last is its `...`. */
export function* forwardMeaning(
  { root, tokensOf }: Body,
  count: number,
  { scope, table }: MacroContext,
): Inquiry<MacroMeaning | undefined> {
  if (root.kind !== 'call' || root.callee.kind !== 'name') return undefined;
  const target = scope.get(root.callee.name);
  if (target?.kind !== 'function' || !target.type.variadic) return undefined;
  const passed = root.given.flatMap((node) => (node.kind === 'parameter' ? node.index : []));
  const isInOrder = passed.length === count && passed.every((index, position) => index === position);
  if (!isInOrder || root.given.at(-1)?.kind !== 'parameter') return undefined;

  const constants = root.given.flatMap((node, position) => {
    const type = target.type.parameters[position]?.type;
    if (node.kind === 'parameter') return [];
    return { position, cast: type && scope.spell(type), tokens: tokensOf(node) ?? ['@'] };
  });
  if (constants.some(({ cast, tokens }) => !cast || tokens.some((token) => token[0] === '@')))
    return undefined;
  const folded = yield* together(
    constants.map(({ cast, tokens: written }) => {
      const tokens = ['(', cast as string, ')', '(', ...written, ')'];
      return constantOf(
        { text: tokens.join(' '), tokens, hidden: written.filter((it) => table.has(it)) },
        scope,
      );
    }),
  );
  if (!folded.every(({ value }) => value)) return undefined;
  const supplied = constants.map(({ position }, index) => ({
    position,
    value: folded[index]?.value as Value,
  }));
  return { kind: 'forward', target: target.name, supplied };
}
