// A parameter `T p[N]` of values that are converted, as `std::string names[2]`. C++ always gets all of them.
import { type Kind, orNull } from './marshaller.js';
import { codecOf, readable } from './spelling.js';

export const arrayParameter: Kind = (type, { position, length = 1 }, context) => {
  if (length <= 1 || type.kind !== 'pointer') return undefined;
  const { target } = type;
  if (target.kind !== 'standard' && target.kind !== 'class') return undefined;
  const element = context.of(target, { position, isNested: true });
  const isWritten = !target.const;
  return {
    codec: codecOf('array_parameter', element, String(length)),
    header: 'out.hpp',
    parts: [element],
    operand: { kind: 'pointer' },
    replies: isWritten,
    descriptor: (js, { nonnull }) =>
      js.call('arrayParameter', readable(type), element, length, !nonnull, isWritten),
    value: (ts, { nonnull }) => orNull(`(${ts.value(element)})[]`, nonnull),
    input(ts, { nonnull }) {
      const one = ts.input(element);
      return orNull(isWritten ? `(${one} | null | undefined)[]` : `readonly (${one})[] | ${one}`, nonnull);
    },
  };
};
