// The emit stage: a plan goes in, and the text of `dist/` comes out.
import type { Plan } from '../passes/plan.js';
import type { Target } from '../recipe/targets.js';
import { unique } from '../support/lists.js';
import type { Gateway, Shipment } from '../toolchain/linkage.js';
import { emitApi, withAllTypes } from './api/index.js';
import { asyncTypings, emitAsyncJs } from './async.js';
import { declarePlatforms, emitCore } from './core.js';
import { indexTypings } from './dts.js';
import type { Emitted } from './emitted.js';
import { emitInventory, INVENTORY_FILE } from './inventory.js';
import { emitJs } from './js.js';
import { absentItems, reportOf, type Unconfirmed } from './report.js';
import { sampleOf } from './sample.js';

export { type Emitted, finishBindings } from './emitted.js';
export { emitGateway } from './gateway.js';
export { joinPlatforms } from './platforms/index.js';

interface EmitInput {
  /** The package's npm name. */
  readonly name: string;
  /** What the plan is for. */
  readonly target: Target;
  readonly plan: Plan;
  readonly shipment: Shipment;
  readonly gateway: Gateway | undefined;
  readonly unconfirmed: readonly Unconfirmed[];
  /** The helper's file, as an entry of a `LoadPlan`, if the package has one. */
  readonly helper?: string | undefined;
  includeName(path: string): string;
  /** Whether a header is one of the compiler's own. */
  isBuiltin(path: string): boolean;
}

export function emitPackage({
  name,
  target,
  plan,
  shipment,
  gateway,
  unconfirmed,
  helper,
  includeName,
  isBuiltin,
}: EmitInput): Emitted {
  const platforms = [target.platform];
  const { linkage } = shipment;
  const ofRoot = indexTypings(plan);
  const api = plan.facts && emitApi(plan, plan.facts, ofRoot);
  const index = api ? withAllTypes(ofRoot) : ofRoot;
  const core = emitCore();
  const files = new Map<string, string | Uint8Array>([
    [
      'index.js',
      emitJs(plan, { name, platforms, ...linkage.load, gateway: gateway?.library, helper }, api?.hidden),
    ],
    ['async.js', emitAsyncJs(plan)],
    ...(api ? [['api.js', api.js] as const] : []),
    ['core.js', core.js],
    ['core.d.ts', `${core.dts}${declarePlatforms(platforms)}\n`],
    [INVENTORY_FILE, emitInventory(plan, isBuiltin)],
    ...(gateway?.files ?? []),
  ]);
  return {
    files,
    typings: {
      index: { ...index, opening: [...index.opening, declarePlatforms(platforms)] },
      async: asyncTypings(plan),
      ...(api && { api: api.typings }),
    },
    ...(api && { api: api.summary }),
    report: reportOf(plan, shipment, target, unconfirmed, includeName),
    platforms,
    systemLibraries: unique([
      ...linkage.load.libraries.filter((library) => !library.startsWith('./')),
      ...linkage.leftToSystem,
    ]),
    skipped: plan.skipped.length,
    leftOutHeaders: plan.leftOut.map(({ path }) => includeName(path)),
    sample: sampleOf(plan, new Set(absentItems(plan, linkage).map((item) => item.name))),
    warnings: plan.warnings,
  };
}
