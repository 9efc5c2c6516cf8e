import type { Catalog } from '../model/catalog.js';
import type { CppType } from '../model/cpp/declarations.js';
import { isFloating, type Type } from '../model/types.js';
import type { Marshaller } from './marshaller.js';

export function typedArrayOf(catalog: Catalog, type: Type): string | undefined {
  const resolved = catalog.resolve(type);
  if (resolved.kind !== 'scalar' && resolved.kind !== 'enum') return undefined;
  const name = resolved.kind === 'enum' ? catalog.enum(resolved.id).integer : resolved.name;
  const bits = 8 * catalog.platform.sizes[name];
  if (isFloating(name)) return name === 'float' || name === 'double' ? `Float${bits}Array` : undefined;
  if (name === 'bool' || bits > 64) return undefined;
  return `${bits === 64 ? 'Big' : ''}${name[0] === 'u' || name === 'char' ? 'Uint' : 'Int'}${bits}Array`;
}

/** A container of `element`, which in `/api` comes out as a typed array if those are numbers. */
export function typedInApi(catalog: Catalog, element: CppType, plain: Marshaller): Marshaller {
  const isNumber = element.kind === 'c' && catalog.resolve(element.type).kind === 'scalar';
  const name = isNumber ? typedArrayOf(catalog, element.type) : undefined;
  if (!name) return plain;
  return {
    ...plain,
    descriptor(js, rules) {
      const codec = plain.descriptor(js, rules);
      return js.isApi ? js.call('typedArray', codec, name) : codec;
    },
    value: (ts, rules) => (ts.isApi ? name : plain.value(ts, rules)),
    input: (ts, rules) => `${plain.input?.(ts, rules)}${ts.isApi ? ` | ${name}` : ''}`,
  };
}
