// A value that may be missing: `std::optional`, and a pointer to a value that is converted.
import { entersCpp, type Kind, orNull } from './marshaller.js';
import { codecOf, readable } from './spelling.js';
import { standard } from './standard.js';

export const optional: Kind = standard(['optional'], ({ type, name, partAt }) => {
  const element = partAt(0);
  return {
    codec: codecOf('optional', type.spelling, element),
    header: 'optional.hpp',
    parts: [element],
    isOptional: true,
    descriptor: (js) => js.call('optional', name, element),
    value: (ts) => `${ts.value(element)} | undefined`,
    input: (ts) => `${ts.input(element)} | undefined`,
  };
});

export const nullable: Kind = (type, direction, context) => {
  if (type.kind !== 'pointer') return undefined;
  const { target } = type;
  if (target.kind !== 'standard' && target.kind !== 'class') return undefined;
  if (!target.const && entersCpp(direction)) return undefined;
  const element = context.of(target, { ...direction, isLent: true, isNested: true });
  return {
    codec: codecOf('nullable', type.spelling, element),
    header: 'optional.hpp',
    parts: [element],
    operand: { kind: 'pointer' },
    descriptor: (js, rules) => js.call('nullable', readable(type), element, js.rules(rules)),
    value: (ts, rules) => orNull(ts.value(element), rules.nonnull),
    input: (ts, rules) => orNull(ts.input(element), rules.nonnull),
  };
};
