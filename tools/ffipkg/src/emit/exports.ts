import type { Item, Naming, Plan } from '../passes/plan.js';
import { memberName } from './text.js';

export const namingOf = (plan: Plan, item: Item): Naming => plan.names.get(item) as Naming;

/** `export ` where the identifier is itself an exported name. */
export const exportKeyword = ({ local, exports }: Naming): string =>
  exports.includes(local) ? 'export ' : '';

/** What the module itself exports: a qualified name is its namespace's to export. */
export const moduleExports = ({ exports }: Naming): string[] =>
  exports.filter((name) => !name.includes('::'));

/** The name under which index.js exports what only api.js is to use. No name of C's starts so. */
export const hiddenExport = ({ local }: Pick<Naming, 'local'>): string => `@@${local}`;

/** The statement that exports the other names, after a line break; nothing if there are none. */
export function otherExports(naming: Naming): string {
  const { local } = naming;
  const others = moduleExports(naming).filter((name) => name !== local);
  return others.length === 0
    ? ''
    : `\nexport { ${others.map((name) => `${local} as ${memberName(name)}`).join(', ')} };`;
}

export function itemsOfKind<Kind extends Item['kind']>(
  plan: Plan,
  kind: Kind,
): Extract<Item, { kind: Kind }>[] {
  return (kind === 'record' || kind === 'enum' ? [...plan.tags.values()] : plan.items).filter(
    (item): item is Extract<Item, { kind: Kind }> => item.kind === kind && plan.names.has(item),
  );
}
