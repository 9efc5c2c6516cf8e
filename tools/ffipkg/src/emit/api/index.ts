// Writes api.js and its types, from what each language presents.
import type { Facts, Item, Plan } from '../../passes/plan.js';
import { groupBy } from '../../support/lists.js';
import type { ApiSummary } from '../bindings.js';
import { BANNER, sections } from '../text.js';
import type { Typings } from '../typings.js';
import { presentC } from './c.js';
import { presentCpp } from './cpp.js';
import { ROOT_TYPES_IMPORT, Root } from './root.js';

export { withAllTypes } from './root.js';

export interface EmittedApi {
  readonly js: string;
  readonly typings: Typings;
  readonly summary: ApiSummary;
  /** What api.js takes from index.js although that has no export for it. */
  readonly hidden: ReadonlySet<Item>;
}

/** `index` has the root's declarations. */
export function emitApi(plan: Plan, facts: Facts, index: Typings): EmittedApi {
  const root = new Root(plan);
  const { imports, statements, typings, ...summary } = plan.cpp
    ? presentCpp(plan, plan.cpp, facts, root, index)
    : presentC(plan, facts, root, index);
  const opening = [
    'import * as $ from "@ffipkg/runtime/bindings";',
    ...imports,
    'import * as $root from "./index.js";',
  ];
  return {
    js: `${BANNER}${opening.join('\n')}\n${sections(statements)}`,
    typings: { ...typings, opening: [...typings.opening, ROOT_TYPES_IMPORT] },
    summary,
    hidden: root.hidden,
  };
}

/** Of several platforms. The first that has a name speaks for all. */
export function joinSummaries(all: readonly ApiSummary[]): ApiSummary {
  const firsts = <T extends { readonly name: string }>(items: readonly T[]): T[] =>
    [...groupBy(items, ({ name }) => name).values()].map(([first]) => first);
  return {
    // One that has the function comes before one that says why it has not.
    entries: firsts(
      all
        .flatMap(({ entries }) => entries)
        .sort((one, other) => Number(one.api === null) - Number(other.api === null)),
    ),
    classes: firsts(all.flatMap(({ classes }) => classes)),
    firstUse: all.find(({ firstUse }) => firstUse)?.firstUse,
  };
}
