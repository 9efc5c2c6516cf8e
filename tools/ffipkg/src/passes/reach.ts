import type { Catalog } from '../model/catalog.js';
import type { Value } from '../model/declarations.js';
import type { FunctionType, TagId, Type } from '../model/types.js';
import type { OrdinaryItem } from './plan.js';

/** Collects the types that declarations lead to. Each is labelled by the first way that led there. */
export class Reach {
  readonly tags = new Map<TagId, string>();
  readonly typedefs = new Set<string>();
  /** The function types that values can have, as opposed to those of the functions themselves. */
  readonly pointedFunctions = new Map<FunctionType, { readonly label: string; readonly owner: Owner }>();
  readonly #catalog: Catalog;
  /** The parser gives one object for each type, and most are met over and over. */
  readonly #seen = new Set<Type>();
  // A work list, since a chain of records may be longer than the stack is deep.
  readonly #pending: (readonly [Type, string, Owner])[] = [];

  constructor(catalog: Catalog) {
    this.#catalog = catalog;
  }

  addItem(item: OrdinaryItem): void {
    if (item.kind === 'function') this.#addParts(item.type, item.name, item);
    else if (item.kind === 'constant') this.#addValue(item.value, item);
    else if (item.kind !== 'formula') this.#pending.push([item.type, item.name, item]);
    this.#drain();
  }

  addType(type: Type, label: string, owner: Owner): void {
    this.#pending.push([type, label, owner]);
    this.#drain();
  }

  #addValue(value: Value, item: OrdinaryItem): void {
    if (value.kind === 'address') this.#pending.push([value.type, item.name, item]);
    else if (value.kind === 'list') for (const each of value.items) this.#addValue(each, item);
    else if (value.kind === 'fields') {
      if (value.type) this.#pending.push([value.type, item.name, item]);
      for (const [, each] of value.fields) this.#addValue(each, item);
    }
  }

  #addParts({ result, parameters }: FunctionType, label: string, owner: Owner): void {
    if (!this.#seen.has(result)) this.#pending.push([result, `${label}.result`, owner]);
    parameters.forEach(({ name, type }, index) => {
      if (!this.#seen.has(type)) this.#pending.push([type, `${label}.${name || index + 1}`, owner]);
    });
  }

  #drain(): void {
    for (const [type, label, owner] of this.#pending) this.#visit(type, label, owner);
    this.#pending.length = 0;
  }

  #visit(type: Type, label: string, owner: Owner): void {
    const pending = this.#pending;
    if (this.#seen.has(type)) return;
    this.#seen.add(type);
    switch (type.kind) {
      case 'pointer':
        pending.push([type.target, label, owner]);
        break;
      case 'array':
      case 'vector':
        pending.push([type.element, label, owner]);
        break;
      case 'atomic':
        pending.push([type.value, label, owner]);
        break;
      case 'function':
        this.pointedFunctions.set(type, { label, owner });
        this.#addParts(type, label, owner);
        break;
      case 'typedef': {
        if (this.typedefs.has(type.name)) break;
        this.typedefs.add(type.name);
        const typedef = this.#catalog.typedef(type.name);
        pending.push([typedef.type, type.name, typedef]);
        break;
      }
      case 'enum':
      case 'record':
        this.#visitTag(type.id, label);
        break;
    }
  }

  #visitTag(id: TagId, way: string): void {
    if (this.tags.has(id)) return;
    const declaration = this.#catalog.tags.get(id);
    const label = declaration?.name || this.#catalog.typedefsOf(id)[0]?.name || way;
    this.tags.set(id, label);
    if (declaration?.kind === 'record') this.#addFields(id, label, declaration);
  }

  #addFields(id: TagId, label: string, owner: Owner): void {
    for (const { name, type } of this.#catalog.record(id).fields) {
      const member = name ? undefined : this.#catalog.resolve(type);
      // An anonymous member lends its fields to the record, and is no type of the package's.
      if (member?.kind === 'record') this.#addFields(member.id, label, owner);
      else this.#pending.push([type, `${label}.${name}`, owner]);
    }
  }
}

/** The declaration in which a type stands. */
type Owner = Pick<OrdinaryItem, 'place'>;
