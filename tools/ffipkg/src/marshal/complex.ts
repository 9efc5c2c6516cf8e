// `std::complex`: `{ re, im }`, as C's complex numbers are.
import type { Kind } from './marshaller.js';
import { codecOf } from './spelling.js';
import { standard } from './standard.js';

export const complex: Kind = standard(['complex'], ({ type, name, typeAt, partAt }) => {
  if (typeAt(0).kind !== 'c') return undefined;
  const part = partAt(0);
  return {
    codec: codecOf('complex_number', type.spelling),
    header: 'complex.hpp',
    parts: [part],
    descriptor: (js) => js.call('complex', name, part),
    value: (ts) => `{ re: ${ts.value(part)}; im: ${ts.value(part)} }`,
    input: (ts) => `{ readonly re: ${ts.input(part)}; readonly im: ${ts.input(part)} } | number`,
  };
});
