// Writes api.js and its types, from what each language presents.
import type { Facts, Item, Plan } from '../../passes/plan.js';
import { groupBy, unique } from '../../support/lists.js';
import type { ApiSummary } from '../bindings.js';
import { BANNER, sections } from '../text.js';
import { concatTypings, type Typings } from '../typings.js';
import { presentC } from './c.js';
import type { Presentation } from './presentation.js';
import { ROOT_TYPES_IMPORT, Root } from './root.js';

export { withAllTypes } from './root.js';

export interface EmittedApi {
  readonly js: string;
  readonly typings: Typings;
  readonly summary: ApiSummary;
  /** What api.js takes from index.js although that has no export for it. */
  readonly hidden: ReadonlySet<Item>;
}

const IMPORTS = [
  'import * as $ from "@ffipkg/runtime/bindings";',
  'import * as $api from "@ffipkg/runtime/api";',
  'import * as $root from "./index.js";',
];
const OPENING: Typings = {
  opening: ['import type * as $api from "@ffipkg/runtime/api";', ROOT_TYPES_IMPORT],
  sections: new Map(),
  exports: [],
};

/** `index` has the root's declarations. */
export function emitApi(plan: Plan, facts: Facts, index: Typings): EmittedApi {
  const root = new Root(plan);
  const parts: Presentation[] = plan.cpp ? [] : [presentC(plan, facts, root, index)];
  const imports = unique([...IMPORTS, ...parts.flatMap((part) => part.imports)]);
  return {
    js: `${BANNER}${imports.join('\n')}\n${parts.map(({ statements }) => sections(statements)).join('')}`,
    typings: concatTypings([OPENING, ...parts.map(({ typings }) => typings)]),
    summary: joinSummaries(parts),
    hidden: root.hidden,
  };
}

/** Of several languages or platforms. The first that has a name speaks for all. */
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
