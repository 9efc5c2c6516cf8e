// Writes inventory.json: what C calls each thing in the package, so that `ffipkg verify` can ask the
// compiler about it. It holds names and spellings only. Every number under test comes from the module.
import type { Catalog } from '../model/catalog.js';
import type { Declared } from '../model/declarations.js';
import type { TagId, Type } from '../model/types.js';
import type {
  EnumItem,
  FormulaItem,
  FunctionItem,
  Item,
  Plan,
  RecordItem,
  VariableItem,
} from '../passes/plan.js';
import { type CppInventory, cppInventory, exportPaths } from './cpp/inventory.js';
import { itemsOfKind } from './exports.js';
import { jsonLists } from './text.js';

export const INVENTORY_FILE = 'inventory.json';

export interface Entry {
  /** The C name. */
  readonly name: string;
  /** The exported name, where that differs; `null` where there is none. */
  readonly as?: string | null;
  readonly macro?: true;
  /** Declared in one of libclang's own headers, of which each compiler has a different version. */
  readonly builtin?: true;
  /** The type as the header spelled it, where the module does not tell all of it. */
  readonly type?: string;
}

export interface FieldEntry extends Pick<Entry, 'name' | 'macro' | 'type'> {
  readonly bitfield?: true;
}

/** Its name is its identity at run time. It has no `type` where C has no way to refer to it. */
export interface RecordEntry extends Entry {
  /** Absent for an opaque record. */
  readonly fields?: readonly FieldEntry[];
}

export interface EnumEntry extends Entry {
  /** Declared, and never defined. */
  readonly opaque?: true;
}

export interface TypedefEntry extends Entry {
  /** It has an alignment of its own. */
  readonly aligned?: true;
}

export interface SymbolEntry extends Entry {
  /** A macro that runs code each time it is read. */
  readonly computed?: true;
}

export interface Inventory extends Partial<CppInventory> {
  readonly records: readonly RecordEntry[];
  readonly enums: readonly EnumEntry[];
  readonly typedefs: readonly TypedefEntry[];
  readonly constants: readonly Entry[];
  readonly symbols: readonly SymbolEntry[];
}

const flag = (value: boolean | undefined): true | undefined => value || undefined;

/** A record or an enum that has no name is spelled as the type of something that leads to it. */
export function spellTags({ catalog, tags }: Pick<Plan, 'catalog' | 'tags'>): Map<TagId, string> {
  const spellings = new Map<TagId, string>();
  const follow = (type: Type, expression: string): void => {
    if (type.kind === 'pointer') follow(type.target, `(*${expression})`);
    else if (type.kind === 'array') follow(type.element, `${expression}[0]`);
    else if (type.kind === 'atomic') follow(type.value, `((void)0, ${expression})`);
    else if ((type.kind === 'record' || type.kind === 'enum') && !spellings.has(type.id))
      spellings.set(type.id, `__typeof__(${expression})`);
  };
  for (const [id, { kind }] of tags) {
    const spelling = catalog.spell({ kind, id });
    if (spelling) spellings.set(id, spelling);
  }
  if (spellings.size === tags.size) return spellings;
  for (const { name, type } of catalog.typedefs.values()) follow(type, `(*(${name} *)0)`);
  for (const { name, type } of catalog.symbols.values()) follow(type, name);
  // The loop also visits the records that it adds.
  for (const [id, spelling] of spellings) {
    const item = tags.get(id);
    for (const { name, type, isAlias } of item?.kind === 'record' ? item.fields : []) {
      if (!isAlias) follow(type, `((${spelling} *)0)->${name}`);
    }
  }
  return spellings;
}

/** Nothing where the compiler might take the spelling for another type than the header's. */
export function exactSpelling(catalog: Catalog, type: Type): string | undefined {
  const spelling = catalog.spell(type);
  return catalog.platform.mergesFloatNames && /\b(?:_*float(?:128)?|double)\b/.test(spelling ?? '')
    ? undefined
    : spelling;
}

/** The spelling of a type in which a function's parameters are written out. */
function signatureIn(catalog: Catalog, type: Type): string | undefined {
  let inner = type;
  while (inner.kind === 'pointer' || inner.kind === 'array')
    inner = inner.kind === 'pointer' ? inner.target : inner.element;
  return inner.kind === 'function' ? exactSpelling(catalog, type) : undefined;
}

export function emitInventory(plan: Plan, isBuiltin: (path: string) => boolean): string {
  const { catalog, tags, items, unexported } = plan;
  const spellings = spellTags(plan);
  const paths = plan.cpp && exportPaths(plan.cpp);
  // A literal that starts with a spread and then adds keys is many times slower, so `more` comes last.
  const entry = <More>(
    item: Item,
    { name, place, isMacro }: Declared & { isMacro?: boolean },
    more: More,
  ): Entry & More => {
    const naming = plan.names.get(item);
    const exported = (naming && paths?.get(naming.local)) ?? naming?.exports[0] ?? null;
    return {
      name,
      as: exported === name ? undefined : exported,
      macro: flag(isMacro),
      builtin: flag(isBuiltin(place.file)),
      ...more,
    };
  };
  const tagEntry = (item: RecordItem | EnumItem, name: string): Entry =>
    entry(item, { ...item.declaration, name }, { type: spellings.get(item.declaration.id) });
  const recordEntry = (item: RecordItem): RecordEntry => ({
    ...tagEntry(item, item.tag),
    fields:
      item.declaration.layout &&
      item.fields.map(({ name, type, bitWidth, isAlias }) => ({
        name,
        macro: flag(isAlias),
        bitfield: flag(bitWidth !== undefined),
        type: signatureIn(catalog, type),
      })),
  });
  const symbolEntry = (item: FunctionItem | FormulaItem | VariableItem): SymbolEntry => {
    const declaration = item.isMacro ? undefined : catalog.symbols.get(item.name);
    return entry(item, item, {
      type: declaration && exactSpelling(catalog, declaration.type),
      computed: flag(item.kind === 'variable' && item.moves),
    });
  };

  const inventory = {
    records: itemsOfKind(plan, 'record').map(recordEntry),
    enums: itemsOfKind(plan, 'enum').map((item) => ({
      ...tagEntry(item, plan.names.get(item)?.display ?? ''),
      opaque: flag(item.declaration.members.length === 0),
    })),
    typedefs: [] as TypedefEntry[],
    constants: [] as Entry[],
    symbols: [] as SymbolEntry[],
  } satisfies Inventory;
  for (const item of items) {
    if (unexported.has(item)) continue;
    if (item.kind === 'typedef') {
      const id = catalog.tagBehind(item);
      inventory.typedefs.push(
        entry((id !== undefined && tags.get(id)) || item, item, {
          type: signatureIn(catalog, item.type),
          aligned: flag(item.alignment !== undefined),
        }),
      );
    } else if (item.kind === 'constant') {
      const type = item.value.kind === 'fields' ? item.value.type : undefined;
      inventory.constants.push(entry(item, item, { type: type && catalog.spell(type) }));
    } else inventory.symbols.push(symbolEntry(item));
  }
  inventory.enums = inventory.enums.filter(({ as }) => as !== null);
  return `{\n${jsonLists({ ...inventory, ...(plan.cpp && cppInventory(plan.cpp)) })}\n}\n`;
}
