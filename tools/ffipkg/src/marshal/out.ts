// A parameter through which C++ writes a value that is converted, as `std::string &`: an array of one element.
import type { Rules } from '../model/contract.js';
import { type Context, isParameter, type Kind, type Marshaller, orNull, refuse } from './marshaller.js';
import { codecOf, readable } from './spelling.js';

function isCopyable({ operand, parts = [] }: Marshaller, context: Context): boolean {
  if (operand?.kind !== 'object') return parts.every((part) => isCopyable(part, context));
  return (
    operand.by === 'pointer' || (operand.by === 'value' && !!context.classes.get(operand.class)?.isCopyable)
  );
}

export const out: Kind = (type, direction, context) => {
  if (type.kind !== 'pointer' && type.kind !== 'reference') return undefined;
  const { target } = type;
  const isPointer = type.kind === 'pointer';
  if (target.const || !isParameter(direction)) return undefined;
  if (isPointer && target.kind !== 'standard' && target.kind !== 'class') return undefined;
  const element = context.of(target, { position: direction.position, isNested: true });
  if (target.kind === 'standard' && target.template === 'function') refuse(type);
  const isNonnull = (rules: Rules): boolean => !isPointer || rules.nonnull === true;
  return {
    codec: codecOf(isPointer ? 'out' : 'out_reference', element),
    header: 'out.hpp',
    parts: [element],
    operand: { kind: 'pointer' },
    replies: true,
    shows: isCopyable(element, context),
    descriptor: (js, rules) => js.call('out', readable(type), element, !isNonnull(rules)),
    value: (ts, rules) => orNull(`[${ts.value(element)}]`, isNonnull(rules)),
    input: (ts, rules) => orNull(`(${ts.input(element)} | null | undefined)[]`, isNonnull(rules)),
  };
};
