// Layouts come from libclang, and most libraries from gcc. The two differ on a few rare members, which are known
// here even where there is no compiler to ask.
import { Catalog } from '../model/catalog.js';
import type { Declaration, Field, Model } from '../model/declarations.js';
import type { TagId } from '../model/types.js';
import { append } from '../support/lists.js';

/**
 * Gives a model in which such records are opaque, its catalog, and for each such record the reason.
 * `found` has those that the compiler was seen to differ on.
 */
export function withoutDisputedLayouts(
  model: Model,
  found: ReadonlyMap<TagId, string> = new Map(),
): [Model, Catalog, ReadonlyMap<TagId, string>] {
  const catalog = new Catalog(model);
  const disputes = new Map(found);
  const holders = new Map<TagId, TagId[]>();
  const inspect = (id: TagId, { name, type, bitWidth }: Field): void => {
    let held = catalog.resolve(type);
    while (held.kind === 'array') held = catalog.resolve(held.element);
    if (held.kind === 'record') append(holders, held.id, id);
    // Only an _Atomic that clang pads is left by `resolve`.
    else if (held.kind === 'atomic') disputes.set(id, `the size of the _Atomic field ${name}`);
    else if (bitWidth !== undefined && catalog.isRealigned(type))
      disputes.set(id, `the place of the bitfield ${name}, whose type has an alignment of its own`);
  };
  for (const tag of catalog.tags.values())
    if (tag.kind === 'record') for (const field of tag.fields) inspect(tag.id, field);
  for (const [id, why] of disputes) for (const holder of holders.get(id) ?? []) disputes.set(holder, why);
  if (disputes.size === 0) return [model, catalog, disputes];

  const declarations = model.declarations.map((declaration): Declaration => {
    if (declaration.kind !== 'record' || !disputes.has(declaration.id)) return declaration;
    const { layout: _layout, ...opaque } = declaration;
    return { ...opaque, fields: [] };
  });
  const agreed = { ...model, declarations };
  return [agreed, new Catalog(agreed), disputes];
}
