// `std::expected`: its value, or an `Error` whose `cause` is its error. A result throws that, and elsewhere it is a value.
import type { Kind } from './marshaller.js';
import { VOID } from './scalar.js';
import { codecOf, readable } from './spelling.js';
import { standard } from './standard.js';

export const expected: Kind = standard(['expected'], ({ type, name, direction, typeAt, partAt }) => {
  const [value, error] = [partAt(0), partAt(1)];
  const throws = direction.position === 'result' && !direction.isNested;
  const errorName = readable(typeAt(1));
  return {
    codec: codecOf('expected', type.spelling, value, error),
    header: 'expected.hpp',
    parts: [value, error],
    descriptor: (js) =>
      js.call('expected', name, value === VOID ? js.constant('monostate') : value, error, errorName, throws),
    value: (ts) =>
      `${ts.value(value)}${throws ? '' : ` | (globalThis.Error & { cause: ${ts.value(error)} })`}`,
    input: (ts) => `${ts.input(value)} | globalThis.Error`,
  };
});
