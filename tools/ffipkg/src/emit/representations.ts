// Sorts C types by how the runtime represents them. The JavaScript and the TypeScript are both written
// from these, so the two cannot disagree about a type.

import { callingOf, isRepresentable } from '../model/calling.js';
import type { Catalog } from '../model/catalog.js';
import { type FunctionType, isFloating, type ScalarName, type Type } from '../model/types.js';
import type { EnumItem, Plan, RecordItem, TypedefItem } from '../passes/plan.js';
import { memoised } from '../support/memoised.js';

/** A name in the runtime's `c`. */
export type Primitive = ScalarName | 'size_t' | 'wchar_t';

export type Representation =
  | { readonly kind: 'void' | 'vaList' }
  | { readonly kind: 'unknown'; readonly spelling: string }
  | { readonly kind: 'primitive'; readonly name: Primitive; readonly isBoolean: boolean }
  | { readonly kind: 'complex'; readonly part: ScalarName }
  | { readonly kind: 'enum'; readonly item: EnumItem; readonly isBoolean: boolean }
  | { readonly kind: 'record'; readonly item: RecordItem }
  | { readonly kind: 'pointer'; readonly target: Type; readonly isConst: boolean }
  | {
      readonly kind: 'array';
      readonly element: Type;
      readonly dimensions: readonly number[];
      readonly alignment?: number;
    }
  | { readonly kind: 'flexible'; readonly element: Type }
  | { readonly kind: 'function'; readonly type: FunctionType };

const FIXED_64_BITS = /^_*u?_?int(_least|_fast)?64_t$/;

/** Such as `gboolean`, `BOOL`, `cairo_bool_t` and `VkBool32`: integers that a library uses for truth values. */
const BOOLEAN = /([bB]ool(ean)?|BOOL(EAN)?)\d*(_[te])?$/;

function primitiveOf(catalog: Catalog, type: Type, name: ScalarName): Primitive {
  if (type.kind !== 'typedef') return name;
  if (catalog.isWideCharacter(type)) return 'wchar_t';
  if (
    catalog.platform.sizes[name] === catalog.platform.pointerSize &&
    name[0] === 'u' &&
    catalog.isNamed(type, /^size_t$/)
  )
    return 'size_t';
  // `int64_t` is a `long` on most systems, but its values are expected to fill it.
  if (catalog.platform.sizes[name] === 8 && catalog.isNamed(type, FIXED_64_BITS))
    return name[0] === 'u' ? 'ulonglong' : 'longlong';
  return name;
}

export class Representations {
  readonly #plan: Plan;
  readonly #typedefs: ReadonlyMap<string, TypedefItem>;

  constructor(plan: Plan) {
    this.#plan = plan;
    const typedefs = plan.items.filter(
      (item): item is TypedefItem => item.kind === 'typedef' && !item.isMacro,
    );
    this.#typedefs = new Map(typedefs.map((item) => [item.name, item]));
  }

  /** The typedef that can stand for a type in generated code. */
  readonly typedefOf = memoised((type: Type): TypedefItem | undefined => {
    const item = type.kind === 'typedef' ? this.#typedefs.get(type.name) : undefined;
    if (!item || this.#plan.catalog.tagBehind(item) !== undefined) return undefined;
    return item.alignment === undefined ? item : this.typedefOf(item.type);
  });

  /** What a typedef stands for, given that its own name can matter, as that of `size_t` does. */
  definitionOf(item: TypedefItem): Type {
    if (item.isMacro) return item.type;
    const named = this.of({ kind: 'typedef', name: item.name });
    const unnamed = this.of(item.type);
    const differs =
      named.kind === 'primitive' &&
      unnamed.kind === 'primitive' &&
      (named.name !== unnamed.name || named.isBoolean !== unnamed.isBoolean);
    return differs ? { kind: 'typedef', name: item.name } : item.type;
  }

  /** Headers use the same few types over and over, and the parser gives one object for each. */
  readonly of = memoised((type: Type): Representation => this.#classify(type));

  #classify(type: Type): Representation {
    const { catalog, tags } = this.#plan;
    const resolved = catalog.resolve(type);
    const unknown = (): Representation => ({ kind: 'unknown', spelling: catalog.spell(type) ?? 'unknown' });
    if (!isRepresentable(catalog, resolved)) return unknown();
    const isBoolean = (integer: ScalarName): boolean =>
      integer !== 'bool' && !isFloating(integer) && catalog.isNamed(type, BOOLEAN);
    switch (resolved.kind) {
      case 'void':
      case 'vaList':
        return { kind: resolved.kind };
      case 'scalar':
        return {
          kind: 'primitive',
          name: primitiveOf(catalog, type, resolved.name),
          isBoolean: isBoolean(resolved.name),
        };
      case 'complex':
        return { kind: 'complex', part: resolved.element };
      case 'enum':
        return { kind: 'enum', item: tags.get(resolved.id) as EnumItem, isBoolean: isBoolean('int') };
      case 'record':
        return { kind: 'record', item: tags.get(resolved.id) as RecordItem };
      case 'pointer': {
        const target = catalog.resolve(resolved.target);
        const isOpenArray = target.kind === 'array' && !target.length;
        return {
          kind: 'pointer',
          target: isOpenArray ? target.element : resolved.target,
          isConst: target.const === true,
        };
      }
      case 'vector':
        return {
          kind: 'array',
          element: resolved.element,
          dimensions: [resolved.length],
          alignment: resolved.layout.alignment,
        };
      case 'array': {
        if (!resolved.length) return { kind: 'flexible', element: resolved.element };
        const inner = this.of(resolved.element);
        if (inner.kind === 'flexible') return inner;
        const isNested = inner.kind === 'array' && inner.alignment === undefined;
        return isNested
          ? { ...inner, dimensions: [resolved.length, ...inner.dimensions] }
          : { kind: 'array', element: resolved.element, dimensions: [resolved.length] };
      }
      case 'function':
        return callingOf(catalog, resolved).kind === 'impossible'
          ? unknown()
          : { kind: 'function', type: resolved };
      default:
        return unknown();
    }
  }
}
