// From a recipe to the contents of `dist/`, one stage after the other.
import { type Acquired, acquire } from '../acquire/index.js';
import type { Bindings } from '../emit/bindings.js';
import { type Emitted, emitPackage, finishBindings, joinPlatforms } from '../emit/index.js';
import { finishPlan } from '../passes/index.js';
import { hasEntry, recipesOfTargets } from '../recipe/platforms.js';
import type { Recipe } from '../recipe/recipe.js';
import { withRules } from '../recipe/rule-files.js';
import { type Target, targetsOf } from '../recipe/targets.js';
import { FfipkgError, type OnUnmatched } from '../support/error.js';
import { unique } from '../support/lists.js';
import type { Progress } from '../support/progress.js';
import {
  buildHelper,
  findToolchain,
  HELPER_FILE,
  type Helper,
  shipBinaries,
  type Toolchain,
  withAdvice,
} from '../toolchain/index.js';
import { type Job, type Options, readAndBuild, type TargetOptions } from './reading.js';
import { reusing } from './reuse.js';
import { settled } from './settling.js';

export async function bind(given: Recipe, options: Options): Promise<Bindings> {
  const recipe = withRules(given);
  const targets = targetsOf(recipe.targets);
  const toolchains = targets.map((target) => findToolchain(options.tools, target, recipe.targets));
  const acquired = await acquire(recipe, toolchains, options);
  const finish = (emitted: Emitted): Bindings =>
    finishBindings({
      ...emitted,
      warnings: [...unique(acquired.flatMap((it) => it.warnings)), ...emitted.warnings],
    });
  if (recipe.targets.length === 0)
    return finish(await bindAcquired(acquired[0] as Acquired, { ...options, target: targets[0] }));

  const parts = new Map<string, Emitted>();
  const unmatchedIn = new Map<string, Set<Target>>();
  for (const each of acquired) {
    const { toolchain } = each;
    const { target } = toolchain;
    const onStage: Progress['onStage'] = (stage, kind) =>
      options.onStage?.(`${stage} for ${target.platform}`, kind);
    // An entry of the recipe is a mistake only if it matches nothing on any target that has it.
    const onUnmatched: OnUnmatched = (error, entry) => {
      const lacking = (unmatchedIn.get(error.problem) ?? new Set()).add(target);
      unmatchedIn.set(error.problem, lacking);
      const having = recipesOfTargets(recipe).filter((it) => entry !== undefined && hasEntry(it, entry));
      if (lacking.size === (having.length || targets.length)) throw error;
    };
    try {
      parts.set(target.platform, await bindAcquired(each, { ...options, target, onStage, onUnmatched }));
    } catch (error) {
      throw error instanceof FfipkgError && error.code !== 'recipe' ? withAdvice(error, toolchain) : error;
    }
  }
  return finish(joinPlatforms(recipe.name, parts));
}

async function bindAcquired(acquired: Acquired, options: TargetOptions): Promise<Emitted> {
  const { recipe, toolchain, version } = acquired;
  const emitted = await reusing(acquired, options, (watched) => bindFor(recipe, toolchain, watched));
  return { ...emitted, version: version ?? emitted.version };
}

function bindFor(given: Recipe, first: Toolchain, options: TargetOptions): Promise<Emitted> {
  const helper = given.gateway ? buildHelper(first) : undefined;
  const bound = settled(given, first, options, async (job, warnings) => {
    const emitted = await bindSettled(job, helper);
    return { ...emitted, warnings: [...warnings(), ...emitted.warnings] };
  });
  // A run that fails must not leave the compiler at work.
  return bound.finally(() => helper);
}

async function bindSettled(job: Job, building: Promise<Helper> | undefined): Promise<Emitted> {
  const { recipe, toolchain, inputs, onStage, onDetail, target } = job;
  onDetail?.(`libclang: ${toolchain.libclang}`);
  onDetail?.(`headers: ${inputs.headers.join(' ')}`);
  onDetail?.(`flags: ${inputs.parserFlags.join(' ')}`);
  const [{ draft, linkage }, verdict, gateway] = await readAndBuild(job);
  onDetail?.(
    `libraries: ${linkage.load.libraries.join(' ') || 'none'}${linkage.inferred.libraries.length > 0 ? ' (inferred)' : ''}`,
  );

  const helper = await building;
  onStage?.('Writing the bindings');
  const shipment = shipBinaries(recipe, linkage, gateway, helper);
  const plan = finishPlan(draft, recipe, gateway);
  const bindings = emitPackage({
    name: recipe.name,
    target,
    plan,
    shipment,
    gateway,
    helper: helper?.library && `./${HELPER_FILE}`,
    unconfirmed: verdict.unconfirmed,
    includeName: (path) => inputs.includeName(path),
    isBuiltin: (path) => inputs.originOf(path) === 'compiler',
  });
  return {
    ...bindings,
    files: new Map([
      ...bindings.files,
      ...shipment.files,
      ...(helper?.library ? [[HELPER_FILE, helper.library] as const] : []),
    ]),
    version: linkage.version,
    warnings: [
      ...linkage.warnings,
      ...verdict.warnings,
      ...bindings.warnings,
      ...(helper?.warnings ?? []),
      ...shipment.warnings,
    ],
  };
}
