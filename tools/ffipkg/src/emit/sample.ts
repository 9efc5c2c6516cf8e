import { isText } from '../model/contract.js';
import type { Member } from '../passes/cpp/plan.js';
import type { FunctionItem, Item, Plan } from '../passes/plan.js';
import type { Bindings } from './bindings.js';
import { itemsOfKind, namingOf } from './exports.js';

const sizeOf = ({ kind, members }: Member): number => (kind === 'namespace' ? members.size : 0);

/** Picks what the README and the closing message show. Only a function that asks for a version is safe to call. */
export function sampleOf(plan: Plan, absent: ReadonlySet<string>): Bindings['sample'] {
  const nameOf = (item: Item): string | undefined => {
    const { local, exports } = namingOf(plan, item);
    return exports.includes(local) ? local : undefined;
  };
  const functions = itemsOfKind(plan, 'function').filter((item) => nameOf(item) && !absent.has(item.name));
  const asksVersion = ({ name, type }: FunctionItem): boolean =>
    /^(?!_).*version/i.test(name) &&
    type.parameters.length === 0 &&
    plan.catalog.resolve(type.result).kind !== 'void';
  const versions = functions.filter(asksVersion);
  const callable = versions.find(({ type }) => isText(plan.catalog, type.result)) ?? versions[0];
  if (callable) return { name: nameOf(callable) as string, call: `${nameOf(callable)}()` };
  // The library's own namespace has the most, though `std` or that of a dependency may come first.
  const [ofCpp] = [...(plan.cpp?.exports ?? [])]
    .filter(([name]) => /^[a-z]\w*$/i.test(name))
    .sort(([, one], [, other]) => sizeOf(other) - sizeOf(one));
  if (ofCpp) return { name: ofCpp[0] };
  const shown = [...functions, ...itemsOfKind(plan, 'constant'), ...itemsOfKind(plan, 'record')].map(nameOf);
  const name = shown.find((each) => each && !each.startsWith('_'));
  return name === undefined ? undefined : { name };
}
