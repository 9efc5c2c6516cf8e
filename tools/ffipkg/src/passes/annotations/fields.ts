// Some libraries keep an object's methods in its record, as function pointers that take the record first.
import type { Catalog } from '../../model/catalog.js';
import { nameMatcher } from '../../support/glob.js';
import type { FunctionItem } from '../plan.js';

/** Those that a key such as `DB.put` names, as functions for rules to apply to. Only `/api` has them. */
export function fieldFunctions(catalog: Catalog, keys: readonly string[]): FunctionItem[] {
  const matchers = keys.filter((key) => key.includes('.')).map((key) => nameMatcher(key));
  if (matchers.length === 0) return [];
  return [...catalog.tags.values()].flatMap((record) => {
    if (record.kind !== 'record') return [];
    const owner = catalog.typedefsOf(record.id)[0] ?? record;
    return record.fields.flatMap(({ name: field, type: pointer, comment }): FunctionItem[] => {
      const [name, aliasOf] = [`${owner.name}.${field}`, `${record.name}.${field}`];
      const type = catalog.pointee(pointer);
      if (type?.kind !== 'function') return [];
      const first = type.parameters[0] && catalog.pointee(type.parameters[0].type);
      if (first?.kind !== 'record' || first.id !== record.id) return [];
      if (!matchers.some((matches) => matches(name) || matches(aliasOf))) return [];
      const source = { kind: 'symbol', symbol: field } as const;
      return [{ kind: 'function', name, aliasOf, place: record.place, comment, type, source, field }];
    });
  });
}
