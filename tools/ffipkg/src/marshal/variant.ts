// `std::variant`: a union, of which the runtime chooses an alternative as it chooses an overload.
import { unique } from '../support/lists.js';
import type { Kind } from './marshaller.js';
import { codecOf } from './spelling.js';
import { standard } from './standard.js';

export const variant: Kind = standard(['variant'], ({ type, name, partAt }) => {
  const parts = type.args.map((_, position) => partAt(position));
  const stated = parts.some(({ canBeStated }) => canBeStated) ? ['$cpp.Stated'] : [];
  return {
    codec: codecOf('variant', type.spelling, ...parts),
    header: 'variant.hpp',
    parts,
    isOptional: parts.some(({ isOptional }) => isOptional),
    descriptor: (js) => js.call('variant', name, ...parts),
    value: (ts) => unique(parts.map((part) => ts.value(part))).join(' | '),
    input: (ts) => unique([...parts.map((part) => ts.input(part)), ...stated]).join(' | '),
  };
});

export const monostate: Kind = standard(['monostate'], ({ type }) => ({
  codec: codecOf('monostate', type.spelling),
  header: 'variant.hpp',
  isOptional: true,
  descriptor: (js) => js.constant('monostate'),
  value: () => 'undefined',
}));
