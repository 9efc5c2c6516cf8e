// C lets a pointer to a record stand for a pointer to its first member, which is how it writes inheritance.
import type { Plan, RecordItem } from '../passes/plan.js';
import type { Representations } from './representations.js';

/** For each record, the tags of the records that begin with it, at any depth. */
export function recordsBeginningWith(
  plan: Plan,
  representations: Representations,
): Map<RecordItem, Set<string>> {
  const outers = new Map<RecordItem, Set<string>>();
  const visit = (record: RecordItem, tag: string): void => {
    for (const field of record.fields) {
      const form = field.bitOffset === 0 && !field.isAlias ? representations.of(field.type) : undefined;
      if (form?.kind !== 'record') continue;
      outers.set(form.item, (outers.get(form.item) ?? new Set()).add(tag));
      visit(form.item, tag);
    }
  };
  for (const item of plan.tags.values()) if (item.kind === 'record') visit(item, item.tag);
  return outers;
}
