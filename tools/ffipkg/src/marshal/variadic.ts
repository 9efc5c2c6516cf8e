// `va_list`, and the `...` of a variadic function.
import type { CppFunction } from '../model/cpp/declarations.js';
import { isFloating } from '../model/types.js';
import { type Context, isParameter, type Kind, type Marshaller, UnsupportedType } from './marshaller.js';
import { readable } from './spelling.js';

const VA_LIST: Marshaller = {
  codec: 'ffipkg::arguments',
  header: 'variadic.hpp',
  descriptor: (js) => js.constant('vaList'),
  value: () => '$.VaList',
  input: () => '$.VaList | readonly $.VarArg[]',
};

export const vaList: Kind = (type, direction) =>
  type.kind === 'vaList' && isParameter(direction) ? VA_LIST : undefined;

const EXTRAS: Marshaller = {
  codec: '',
  header: 'variadic.hpp',
  isRest: true,
  get: (slot) => `ffipkg_extras(${slot})`,
  descriptor: (js) => js.constant('extras'),
  value: () => '$.VarArg[]',
};

const NEVER_FLOATING: readonly string[] = ['basic_string', 'basic_string_view', 'initializer_list'];

/** The `...` of a function. The gateway counts on every register for a `double` being free. */
export function extras({ catalog }: Context, { parameters }: CppFunction): Marshaller {
  const obstacle = parameters.find(({ type }) => {
    if (type.kind === 'standard') return !NEVER_FLOATING.includes(type.template);
    if (type.kind !== 'c') return type.kind === 'class';
    const resolved = catalog.resolve(type.type);
    return resolved.kind === 'scalar'
      ? isFloating(resolved.name)
      : !['enum', 'pointer'].includes(resolved.kind);
  });
  if (!obstacle) return EXTRAS;
  throw new UnsupportedType(
    `variadic arguments cannot be passed after a parameter of the type ${readable(obstacle.type)}`,
    'call it from the recipe\'s "code", with the arguments that you need',
  );
}
