// How a function of each type is called: by koffi directly, or through a bridge in the gateway.
import type { Catalog } from './catalog.js';
import { type FunctionType, isFloating, type ScalarName, type Type } from './types.js';

/** koffi refuses these, or puts a stand-in for them in the wrong register. */
const INDIRECT_SCALARS: ReadonlySet<ScalarName> = new Set([
  'int128',
  'uint128',
  'float16',
  'longdouble',
  'float128',
]);
const MOST_DIRECT_PARAMETERS = 64;

export type Calling =
  | { readonly kind: 'direct' }
  /** Functions with the same key can share a bridge. */
  | { readonly kind: 'bridged'; readonly key: string; readonly why: string }
  | { readonly kind: 'impossible'; readonly why: string };

const DIRECT: Calling = { kind: 'direct' };

function isDirect(catalog: Catalog, type: Type): boolean {
  const resolved = catalog.resolve(type);
  if (resolved.kind === 'scalar') return !INDIRECT_SCALARS.has(resolved.name);
  if (resolved.kind === 'enum') return !INDIRECT_SCALARS.has(catalog.enum(resolved.id).integer);
  return resolved.kind === 'void' || resolved.kind === 'pointer' || resolved.kind === 'vaList';
}

/** Whether JavaScript has a value for this type, as opposed to only pointers to it. */
export function isRepresentable(catalog: Catalog, type: Type): boolean {
  const resolved = catalog.resolve(type);
  switch (resolved.kind) {
    case 'array':
    case 'vector':
      return isRepresentable(catalog, resolved.element) && catalog.sizeOf(resolved.element) !== undefined;
    case 'complex':
      return isFloating(resolved.element);
    default:
      return resolved.kind !== 'unsupported' && resolved.kind !== 'atomic';
  }
}

/** A type that travels as this one does, and that many functions share. */
export function spellForBridge(catalog: Catalog, type: Type): string | undefined {
  const resolved = catalog.resolve(type);
  if (resolved.kind === 'pointer' || resolved.kind === 'vaList') return 'void *';
  if (resolved.kind === 'enum')
    return catalog.spell({ kind: 'scalar', name: catalog.enum(resolved.id).integer });
  const {
    const: _const,
    volatile: _volatile,
    ...plain
  } = resolved.kind === 'scalar' || resolved.kind === 'void' ? resolved : type;
  return catalog.spell(plain);
}

export function callingOf(catalog: Catalog, type: FunctionType): Calling {
  if (type.convention === 'other')
    return { kind: 'impossible', why: 'its calling convention is not supported' };
  const { result, parameters } = type;
  const allDirect = isDirect(catalog, result) && parameters.every((each) => isDirect(catalog, each.type));
  if (allDirect && parameters.length <= MOST_DIRECT_PARAMETERS) return DIRECT;

  const types = [result, ...parameters.map((parameter) => parameter.type)];
  const indirect = types.filter((each) => !isDirect(catalog, each));
  for (const each of indirect) {
    const name = catalog.spell(each);
    const resolved = catalog.resolve(each);
    if (!isRepresentable(catalog, each)) {
      const spelling = name ?? (resolved.kind === 'unsupported' ? resolved.spelling : 'one of its types');
      return { kind: 'impossible', why: `JavaScript has no value for ${spelling}` };
    }
    if (name === undefined)
      return { kind: 'impossible', why: 'it passes a record that has no name by value' };
    if (catalog.sizeOf(each) === undefined) {
      return { kind: 'impossible', why: `it passes ${name} by value, which is opaque` };
    }
  }
  const why = indirect[0]
    ? `it passes ${catalog.spell(indirect[0])} by value`
    : `it has over ${MOST_DIRECT_PARAMETERS} parameters`;
  if (type.variadic) return { kind: 'impossible', why: `it is variadic, and ${why}` };
  return {
    kind: 'bridged',
    key: [type.convention, ...types.map((each) => spellForBridge(catalog, each))].join(),
    why,
  };
}
