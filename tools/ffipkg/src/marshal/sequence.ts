// The containers. Each is copied, element by element, to an array, a `Set` or a `Map`.
import type { Kind, Marshaller } from './marshaller.js';
import { codecOf } from './spelling.js';
import { type Match, standard } from './standard.js';
import { tupleOf } from './tuple.js';
import { typedInApi } from './typed-array.js';

const SETS = ['set', 'unordered_set'];

function arrayOf({ type, name }: Match, codec: string, element: Marshaller, length?: number): Marshaller {
  return {
    codec: codecOf(codec, type.spelling, element),
    header: 'sequence.hpp',
    parts: [element],
    isContainer: true,
    descriptor: (js) => js.call('sequence', name, element, 'array', length),
    value: (ts) => `(${ts.value(element)})[]`,
    input: (ts) => `readonly (${ts.input(element)})[]`,
  };
}

/** An array of its elements passes for it too. `args` are those of its TypeScript type. */
function keyedOf(
  match: Match,
  collection: 'set' | 'map',
  element: Marshaller,
  args: Marshaller[],
): Marshaller {
  const array = arrayOf(match, 'sequence', element);
  const generic = collection === 'set' ? 'SetOf' : 'MapOf';
  return {
    ...array,
    descriptor: (js) => js.call('sequence', match.name, element, collection),
    value: (ts) => `$cpp.${generic}<${args.map((each) => ts.value(each)).join(', ')}>`,
    input: (ts) =>
      `$cpp.Readonly${generic}<${args.map((each) => ts.input(each)).join(', ')}> | ${ts.input(array)}`,
  };
}

export const container: Kind = standard(
  ['vector', 'list', 'deque', 'multiset', 'unordered_multiset', ...SETS],
  (match) => {
    const element = match.partAt(0);
    return SETS.includes(match.type.template)
      ? keyedOf(match, 'set', element, [element])
      : arrayOf(match, 'sequence', element);
  },
);

export const map: Kind = standard(['map', 'unordered_map', 'multimap', 'unordered_multimap'], (match) => {
  const parts = [match.partAt(0), match.partAt(1)];
  const entry = tupleOf('an entry', `ffipkg::entry<${match.type.spelling}>`, parts);
  return match.type.template.endsWith('multimap')
    ? arrayOf(match, 'sequence', entry)
    : keyedOf(match, 'map', entry, parts);
});

export const array: Kind = standard(['array'], (match) =>
  typedInApi(
    match.context.catalog,
    match.typeAt(0),
    arrayOf(match, 'array', match.partAt(0), Number(match.integerAt(1))),
  ),
);

export const initializerList: Kind = standard(['initializer_list'], (match) =>
  match.direction.position === 'callback result'
    ? undefined
    : { ...arrayOf(match, 'list', match.partAt(0)), isTransient: true },
);

/** A `vector` of numbers is copied in one piece. That of `bool` holds bits. */
export const packed: Kind = standard(['vector'], ({ type, name, context, typeAt, partAt }) => {
  const first = typeAt(0);
  const resolved = first.kind === 'c' ? context.catalog.resolve(first.type) : undefined;
  if (resolved?.kind !== 'enum' && (resolved?.kind !== 'scalar' || resolved.name === 'bool'))
    return undefined;
  const element = partAt(0);
  return typedInApi(context.catalog, first, {
    codec: codecOf('packed', type.spelling),
    header: 'sequence.hpp',
    parts: [element],
    isContainer: true,
    descriptor: (js) => js.call('packed', name, element),
    value: (ts) => `(${ts.value(element)})[]`,
    input: (ts) => `readonly (${ts.input(element)})[] | (ArrayBufferView & ArrayLike<number | bigint>)`,
  });
});
