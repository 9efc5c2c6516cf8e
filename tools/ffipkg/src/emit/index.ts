// The emit stage: a plan goes in, and the text of `dist/` comes out.
import type { Plan } from '../passes/plan.js';
import type { Target } from '../recipe/targets.js';
import type { Gateway, Linkage } from '../toolchain/linkage.js';
import { asyncTypings, emitAsyncJs } from './async.js';
import { emitCore } from './core.js';
import { indexTypings } from './dts.js';
import type { Emitted } from './emitted.js';
import { emitInventory, INVENTORY_FILE } from './inventory.js';
import { emitJs } from './js.js';
import { absentItems, reportOf, type Unconfirmed } from './report.js';
import { sampleOf } from './sample.js';
import { quote } from './text.js';

export { type Emitted, finishBindings } from './emitted.js';
export { emitGateway } from './gateway.js';
export { joinPlatforms } from './platforms/index.js';

interface EmitInput {
  /** The package's npm name. */
  readonly name: string;
  /** All that the package is built for, such as `linux-x64`. */
  readonly platforms: readonly string[];
  /** The one that the plan is for. */
  readonly target: Target;
  readonly plan: Plan;
  readonly linkage: Linkage;
  readonly gateway: Gateway | undefined;
  readonly unconfirmed: readonly Unconfirmed[];
  /** The helper's file, as an entry of a `LoadPlan`, if the package has one. */
  readonly helper?: string | undefined;
  includeName(path: string): string;
  /** Whether a header is one of the compiler's own. */
  isBuiltin(path: string): boolean;
}

/** The runtime's types read this, to know how wide a `long` or a `wchar_t` is. */
function declarePlatforms(platforms: readonly string[]): string {
  const members = platforms.map((platform) => `${quote(platform)}: true`);
  return `declare global { interface FfipkgPlatforms { ${members.join('; ')} } }`;
}

export function emitPackage({
  name,
  platforms,
  target,
  plan,
  linkage,
  gateway,
  unconfirmed,
  helper,
  includeName,
  isBuiltin,
}: EmitInput): Emitted {
  const index = indexTypings(plan);
  const core = emitCore();
  const files = new Map<string, string | Uint8Array>([
    ['index.js', emitJs(plan, { name, platforms, ...linkage.load, gateway: gateway?.library, helper })],
    ['async.js', emitAsyncJs(plan)],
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
    },
    report: reportOf(plan, linkage, target, unconfirmed, includeName),
    hasLifecycle: Boolean(plan.init || plan.shutdown),
    platforms,
    systemLibraries: linkage.load.libraries.filter((library) => !library.startsWith('./')),
    skipped: plan.skipped.length,
    leftOutHeaders: plan.leftOut.map(({ path }) => includeName(path)),
    sample: sampleOf(plan, new Set(absentItems(plan, linkage).map((item) => item.name))),
    warnings: plan.warnings,
  };
}
