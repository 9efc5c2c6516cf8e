// What `<=>` gives: -1, 0 or 1, and NaN for two values that have no order.
import type { Kind } from './marshaller.js';
import { codecOf } from './spelling.js';
import { standard } from './standard.js';

export const ordering: Kind = standard(
  ['strong_ordering', 'weak_ordering', 'partial_ordering'],
  ({ type, name }) => {
    const isPartial = type.template === 'partial_ordering';
    return {
      codec: codecOf('ordering', type.spelling),
      header: 'ordering.hpp',
      descriptor: (js) => js.call('ordering', name, isPartial),
      value: () => (isPartial ? 'number' : '-1 | 0 | 1'),
      input: () => 'number',
    };
  },
);
