// `std::bitset`: a bigint.
import type { Kind } from './marshaller.js';
import { codecOf } from './spelling.js';
import { standard } from './standard.js';

export const bitset: Kind = standard(['bitset'], ({ type, name, integerAt }) => {
  const width = Number(integerAt(0));
  return {
    codec: codecOf('bitset', type.spelling),
    header: 'bitset.hpp',
    descriptor: (js) => js.call('bitset', name, width),
    value: () => 'bigint',
    input: () => 'bigint | number',
  };
});
