// `std::pair` and `std::tuple`: an array with a type for each position.
import type { Kind, Marshaller } from './marshaller.js';
import { codecOf } from './spelling.js';
import { standard } from './standard.js';

export const tupleOf = (name: string, spelling: string, parts: readonly Marshaller[]): Marshaller => ({
  codec: codecOf('tuple', spelling, ...parts),
  header: 'tuple.hpp',
  parts,
  descriptor: (js) => js.call('tuple', name, ...parts),
  value: (ts) => `[${parts.map((part) => ts.value(part)).join(', ')}]`,
  input: (ts) => `readonly [${parts.map((part) => ts.input(part)).join(', ')}]`,
});

export const tuple: Kind = standard(['pair', 'tuple'], ({ type, name, partAt }) => {
  const parts = type.args.map((_, position) => partAt(position));
  return parts.length > 0 ? tupleOf(name, type.spelling, parts) : undefined;
});
