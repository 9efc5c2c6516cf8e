// What the worker process does for the supervisor, and the messages between the two.
import { acquire, checkBuildTools } from '../acquire/index.js';
import { finishSwap } from '../package/swap.js';
import { type CrashWatch, watchingForCrashes } from '../parse/libclang/crashes.js';
import type { Recipe } from '../recipe/recipe.js';
import { targetsOf } from '../recipe/targets.js';
import type { Check, Tools } from '../support/api.js';
import type { ErrorCode } from '../support/error.js';
import type { Progress, StageKind } from '../support/progress.js';
import { diagnose, findToolchain, resolveInputs } from '../toolchain/index.js';
import type { Verification } from '../verify/index.js';
import { bind } from './pipeline.js';

interface Input {
  readonly recipe: Recipe;
  readonly tools: Tools;
}

/** While it holds 1, the watchdog lets this process outlive its parent. */
export const mustFinish = new Int32Array(new SharedArrayBuffer(4));

export const tasks = {
  bind: ({ recipe, tools, crashes }: Input & { readonly crashes?: CrashWatch }, progress: Progress) =>
    watchingForCrashes(crashes, () => bind(recipe, { tools, ...progress })),
  suggest: async (
    { recipe, tools, crashes }: Input & { readonly crashes?: CrashWatch },
    progress: Progress,
  ) => {
    const { suggest } = await import('./suggesting.js');
    return watchingForCrashes(crashes, () => suggest(recipe, { tools, ...progress }));
  },
  umbrella: async ({ recipe, tools }: Input, progress: Progress): Promise<string> => {
    const toolchain = findToolchain(tools, targetsOf(recipe.targets)[0], recipe.targets);
    const [acquired] = await acquire(recipe, [toolchain], progress);
    return resolveInputs(acquired?.recipe ?? recipe, toolchain).umbrella;
  },
  diagnose: (tools: Tools): readonly Check[] => [...diagnose(tools), ...checkBuildTools()],
  // Done here because a library may crash as it loads, and because a module is imported only once.
  verify: async (input: Verification, progress: Progress) =>
    (await import('../verify/index.js')).verifyBindings(input, progress),
  // Done here because no signal to the command reaches this process, so none can fall between two renames.
  swap: (work: string): void => {
    Atomics.store(mustFinish, 0, 1);
    try {
      finishSwap(work);
    } finally {
      Atomics.store(mustFinish, 0, 0);
    }
  },
};

export type Tasks = typeof tasks;

export interface Request {
  readonly task: keyof Tasks;
  readonly input: unknown;
  readonly verbose: boolean;
}

export type Reply =
  | { readonly kind: 'stage'; readonly text: string; readonly stageKind: StageKind | undefined }
  | { readonly kind: 'detail'; readonly text: string }
  | { readonly kind: 'targets'; readonly states: ReadonlyMap<string, string> }
  | { readonly kind: 'result'; readonly value: unknown }
  | { readonly kind: 'refusal'; readonly code: ErrorCode; readonly problem: string; readonly cure: string }
  | { readonly kind: 'error'; readonly error: Partial<NodeJS.ErrnoException> };
