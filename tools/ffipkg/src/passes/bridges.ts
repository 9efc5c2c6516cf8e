import { callingOf } from '../model/calling.js';
import type { Catalog } from '../model/catalog.js';
import type { FunctionType } from '../model/types.js';
import { kindOf, NO_GATEWAY_CURE, skip } from './items.js';
import type { Bridge, Draft, OrdinaryItem, Skip } from './plan.js';
import type { Reach } from './reach.js';

/** One bridge for each signature that needs one. Function pointers that cannot have one are reported. */
export function planBridges(
  catalog: Catalog,
  items: readonly OrdinaryItem[],
  reach: Reach,
  hasGateway: boolean,
  skipped: Skip[],
): Map<string, Bridge> {
  const bridges = new Map<string, Bridge>();
  const add = (key: string, type: FunctionType, hasThunks: boolean): void => {
    bridges.set(key, { number: bridges.get(key)?.number ?? bridges.size + 1, type, hasThunks });
  };
  for (const item of items) {
    const calling = item.kind === 'function' && callingOf(catalog, item.type);
    if (calling && calling.kind === 'bridged') add(calling.key, item.type, false);
  }
  for (const [type, { label, owner }] of reach.pointedFunctions) {
    const calling = callingOf(catalog, type);
    if (calling.kind === 'direct') continue;
    const where = { name: label, place: owner.place };
    if (calling.kind === 'impossible')
      skipped.push(skip(where, 'function pointer', 'unsupported-type', calling.why));
    else if (hasGateway) add(calling.key, type, true);
    else skipped.push(skip(where, 'function pointer', 'needs-gateway', `${calling.why}; ${NO_GATEWAY_CURE}`));
  }
  return bridges;
}

export const bridgeSymbol = ({ number }: Bridge, role: 'call' | 'thunk'): string =>
  `ffipkg_${role}_${number}`;

export function bridgeFor({ catalog, bridges }: Draft, type: FunctionType): Bridge | undefined {
  const calling = callingOf(catalog, type);
  return calling.kind === 'bridged' ? bridges.get(calling.key) : undefined;
}

/** Takes out what the gateway's compiler refused. `failures` is by symbol. */
export function dropUncompiled(draft: Draft, failures: ReadonlyMap<string, string>): Draft {
  if (failures.size === 0) return draft;
  const skipped = [...draft.skipped];
  const items = draft.items.filter((item) => {
    const bridge = item.kind === 'function' ? bridgeFor(draft, item.type) : undefined;
    const wrapper = 'source' in item && item.source.kind === 'wrapper' ? item.source.wrapper : undefined;
    const failure =
      (wrapper && failures.get(wrapper.symbol)) ?? (bridge && failures.get(bridgeSymbol(bridge, 'call')));
    if (failure !== undefined) skipped.push(skip(item, kindOf(item), 'does-not-compile', failure));
    return failure === undefined;
  });
  return { ...draft, items, skipped };
}
