// How `/api` names what the root declares, exported or not.
import type { Item, Plan } from '../../passes/plan.js';
import { groupBy } from '../../support/lists.js';
import { hiddenExport, moduleExports, namingOf } from '../exports.js';
import { JsRules } from '../js-rules.js';
import { property } from '../text.js';
import { TsTypes } from '../ts-types.js';
import type { Declaration, Typings } from '../typings.js';

/** The namespace through which index.d.ts shows all its declarations. It has no value. */
const ALL_TYPES = '$types';

export const ROOT_TYPES_IMPORT = `import type { ${ALL_TYPES} as $c } from "./index.js";`;

export class RootTypes extends TsTypes {
  override local(item: Item): string {
    return `$c.${super.local(item)}`;
  }
}

export class Root {
  /** What index.js must export for the sake of `/api` alone. */
  readonly hidden = new Set<Item>();
  readonly types: TsTypes;
  readonly rules: JsRules;
  readonly #plan: Plan;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.types = new RootTypes(plan);
    this.rules = new JsRules(plan, (item) => this.value(item));
  }

  /** The expression for an item in api.js. */
  value(item: Item): string {
    const naming = namingOf(this.#plan, item);
    const [exported] = moduleExports(naming);
    if (exported === undefined) this.hidden.add(item);
    return property('$root', exported ?? hiddenExport(naming));
  }
}

export const declarationsByLocal = ({ sections }: Typings): ReadonlyMap<string, readonly Declaration[]> =>
  groupBy([...sections.values()].flat(), ({ local }) => local);

/** Declares under `local` what the root has `declared` as `original`. */
export function redeclared(declared: readonly Declaration[], local: string, original: string): Declaration[] {
  return declared.map((each): Declaration => {
    const { kind, doc } = each;
    if (kind === 'interface' || kind === 'alias') return { kind: 'alias', local, doc, type: original };
    if (kind === 'constant' && each.literal !== undefined) return { ...each, local };
    return { kind: 'constant', local, doc, type: `typeof ${original}` };
  });
}

/** The root's declarations, with the namespace that api.d.ts imports. */
export function withAllTypes(index: Typings): Typings {
  const exports = [...declarationsByLocal(index).keys()].map((local) => ({ name: local, local }));
  return {
    ...index,
    opening: [...index.opening, `export type { ${ALL_TYPES} };`],
    sections: new Map(index.sections).set('For api.d.ts', [{ kind: 'namespace', local: ALL_TYPES, exports }]),
  };
}
