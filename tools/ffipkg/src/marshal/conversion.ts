// A type that the recipe's `classes` turns into text, a number or a boolean.
import type { ClassConversion } from '../recipe/recipe.js';
import type { Kind } from './marshaller.js';
import { scalarOf } from './scalar.js';
import { textOf } from './text.js';

export const CONVERSION_HEADERS: readonly string[] = ['scalar.hpp', 'text.hpp'];

export const conversion: Kind = (type, _, { conversions }) => {
  const as =
    type.kind === 'class' || type.kind === 'standard' ? conversions.get(type.spelling)?.as : undefined;
  if (as === undefined) return undefined;
  const codec = `ffipkg_conversion_${[...conversions.keys()].indexOf(type.spelling)}`;
  if (as === 'string' || as === 'bytes') return textOf(type.spelling, as === 'bytes' ? 'bytes' : 1, codec);
  return scalarOf({ kind: 'scalar', name: as === 'number' ? 'double' : 'bool' }, codec);
};

/** Defines the codec. The text lasts for the call, since the object that is made of it may only point to it. */
export function conversionCodec(
  [name, { as, toJs, fromJs }]: readonly [string, ClassConversion],
  number: number,
): string {
  const isText = as === 'string' || as === 'bytes';
  const between = isText ? 'std::string' : as === 'number' ? 'double' : 'bool';
  const codec = `ffipkg::${isText ? 'text' : 'scalar'}<${between}>`;
  const given = `${codec}::get(ffipkg_slot)`;
  return `struct ffipkg_conversion_${number} : ffipkg::codec {
  using type = ${name};
  static type get(ffipkg::slot &ffipkg_slot) {
    const ${between} &value = ${isText ? `ffipkg::hold<std::string>(${given})` : given};
    return ${fromJs};
  }
  static void put(ffipkg::slot &ffipkg_slot, const type &value) { ${codec}::put(ffipkg_slot, ${between}(${toJs})); }
};`;
}
