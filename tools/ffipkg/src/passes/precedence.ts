// Settles who keeps a name that two want. What a user plainly asked for is primary. Secondary are the declarations
// of a header that only another library's header includes, and the macros whose types we only deduce.
import type { Catalog } from '../model/catalog.js';
import type { Type } from '../model/types.js';
import { kindOf, skip } from './items.js';
import type { Draft, Item, OrdinaryItem } from './plan.js';
import { Reach } from './reach.js';
import type { Selection } from './select.js';

const nameOf = (item: Item): string => ('declaration' in item ? item.declaration.name : item.name);

/** The types that the `selected` items and the selected types lead to. */
function reachOf(catalog: Catalog, selected: readonly OrdinaryItem[], selection: Selection): Reach {
  const reach = new Reach(catalog);
  for (const item of selected) reach.addItem(item);
  for (const declaration of [...catalog.typedefs.values(), ...catalog.tags.values()]) {
    const { kind, name, place } = declaration;
    const type = (kind === 'typedef' ? { kind, name } : { kind, id: declaration.id }) as Type;
    if (name !== '' && !selection.isIndirect(place.file) && selection.has(declaration))
      reach.addType(type, name, declaration);
  }
  return reach;
}

function secondaryItems(draft: Draft, selected: readonly OrdinaryItem[], selection: Selection): Set<Item> {
  const { catalog, items, tags } = draft;
  const secondary = new Set<Item>(
    selected.filter(({ isImplied, place }) => isImplied || selection.isIndirect(place.file)),
  );
  // C++ reaches types in its own way, and those keep their rank.
  if (draft.cpp || (secondary.size === 0 && !selection.hasIndirect)) return secondary;
  const isSelected = new Set(selected);
  const primary = reachOf(
    catalog,
    selected.filter((item) => !secondary.has(item)),
    selection,
  );
  const enumerators = new Set<string>();
  for (const [id, tag] of tags) {
    if (!primary.tags.has(id)) secondary.add(tag);
    else if (tag.kind === 'enum') for (const { name } of tag.declaration.members) enumerators.add(name);
  }
  for (const item of items) {
    if (item.isMacro) continue;
    if (item.kind === 'constant' && enumerators.has(item.name)) secondary.delete(item);
    else if (!isSelected.has(item) && !(item.kind === 'typedef' && primary.typedefs.has(item.name)))
      secondary.add(item);
  }
  return secondary;
}

/** For a target with no compiler: what is secondary is no reason to insist on one. */
export function withoutSecondaryWrappers(draft: Draft): Draft {
  const isLost = (item: OrdinaryItem): boolean =>
    !!draft.secondary?.has(item) && 'source' in item && item.source.kind === 'wrapper';
  const reports = draft.items
    .filter(isLost)
    .map((item) => skip(item, kindOf(item), 'needs-gateway', 'no compiler for this target was found'));
  return {
    ...draft,
    items: draft.items.filter((item) => !isLost(item)),
    skipped: [...draft.skipped, ...reports],
  };
}

/** Marks the secondary items, and takes out the macros among them that would hide or rename something. */
export function withPrecedence(draft: Draft, selected: readonly OrdinaryItem[], selection: Selection): Draft {
  const secondary = secondaryItems(draft, selected, selection);
  if (secondary.size === 0) return draft;
  const { cpp, items, tags, unexported } = draft;
  const holders = [...items.filter((item) => !item.isMacro), ...tags.values()].filter(
    (item) => !unexported.has(item),
  );
  const ofCpp = cpp
    ? [
        ...cpp.functions.keys(),
        ...cpp.classes.keys(),
        ...cpp.aliases.keys(),
        ...cpp.variables.map(({ name }) => name),
      ]
    : [];
  const taken = new Set([...holders.map(nameOf), ...ofCpp]);
  const takenByPrimary = new Set([...holders.filter((item) => !secondary.has(item)).map(nameOf), ...ofCpp]);
  const losers = new Set(
    items.filter(
      (item) =>
        item.isMacro && secondary.has(item) && (item.isImplied ? taken : takenByPrimary).has(item.name),
    ),
  );
  const reports = [...losers].map((item) =>
    skip(
      item,
      kindOf(item),
      'name-taken',
      'a declaration has its name; state its types in the recipe to prefer it',
    ),
  );
  return {
    ...draft,
    items: items.filter((item) => !losers.has(item)),
    skipped: [...draft.skipped, ...reports],
    secondary,
  };
}
