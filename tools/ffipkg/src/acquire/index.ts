// Builds a recipe's project for each target. Later stages see only a recipe that names headers and libraries.
import { recipeFor } from '../recipe/platforms.js';
import type { Recipe } from '../recipe/recipe.js';
import { FfipkgError } from '../support/error.js';
import { groupBy, unique } from '../support/lists.js';
import { memoised } from '../support/memoised.js';
import type { Progress } from '../support/progress.js';
import type { Toolchain } from '../toolchain/index.js';
import { ProjectBuild } from './build.js';
import type { Tools } from './compilers.js';
import { chooseHeaders } from './headers.js';
import type { Installed } from './installed.js';
import { useLibraries } from './libraries.js';
import { licenseOf } from './licenses.js';
import { openProject, type Project } from './project.js';
import { Turns } from './turns.js';

export { checkBuildTools } from './systems/programs.js';

export interface Acquired<T extends Tools = Toolchain> {
  readonly toolchain: T;
  readonly recipe: Recipe;
  /** The project's own. */
  readonly version?: string | undefined;
  readonly warnings: readonly string[];
  /** Changes whenever the project is built again. Absent if there is no project. */
  readonly identity?: string;
}

function acquired<T extends Tools>(
  recipe: Recipe,
  project: Project,
  installed: Installed,
  toolchain: T,
): Acquired<T> {
  const warnings = [...installed.warnings];
  const headers = chooseHeaders(recipe.headers, installed, project);
  const projectLicense = licenseOf(project, installed);
  if (projectLicense.texts.length === 0)
    warnings.push(
      `The project has no licence file, so none goes with its code. Add LICENSE to ${project.folder}.`,
    );
  return {
    toolchain,
    recipe: { ...recipe, headers, projectLicense, ...useLibraries(recipe, installed, toolchain, warnings) },
    version: installed.version,
    identity: installed.identity,
    warnings,
  };
}

/** One error for all the targets that failed. Only the first of several logs is quoted. */
function failureOf(failures: ReadonlyMap<string, FfipkgError>, built: readonly string[]): FfipkgError {
  const groups = [...groupBy(failures, ([, { problem }]) => problem).values()];
  const problems = groups.map((group, index) => {
    const lines = group[0][1].problem.split('\n');
    const shown = index === 0 ? lines : lines.filter((line) => !line.startsWith('  '));
    return `For ${group.map(([platform]) => platform).join(', ')}: ${shown.join('\n')}`;
  });
  const errors = [...failures.values()];
  const kept = built.length > 0 ? [`The builds for ${built.join(', ')} are kept for the next run.`] : [];
  const cures = [...unique(errors.map(({ cure }) => cure)), ...kept];
  return new FfipkgError(errors[0]?.code ?? 'project-failed', problems.join('\n'), cures.join('\n'));
}

/** Gives a result for each toolchain. Every build runs to its end, even if another fails. */
export async function acquire<T extends Tools>(
  recipe: Recipe,
  toolchains: readonly T[],
  { onStage, onDetail, onTargets }: Progress,
): Promise<Acquired<T>[]> {
  const { project: path } = recipe;
  if (path === undefined)
    return toolchains.map((toolchain) => ({
      toolchain,
      recipe: recipeFor(recipe, toolchain.target),
      warnings: [],
    }));
  onStage?.('Building the project', 'building');
  // Most targets have the same options.
  const projectWith = memoised((options: string) => {
    const project = openProject(path, JSON.parse(options));
    onDetail?.(`project: ${project.folder} (${project.system.title})`);
    return project;
  });
  const turns = new Turns();
  const states = new Map(toolchains.map(({ target }) => [target.platform, 'waiting']));
  const failures = new Map<string, FfipkgError>();

  const buildFor = async (toolchain: T): Promise<Acquired<T> | undefined> => {
    const { platform } = toolchain.target;
    const own = recipeFor(recipe, toolchain.target);
    const project = projectWith(JSON.stringify(own.projectOptions));
    const onState = (state: string): void => {
      if (states.get(platform) !== state) onTargets?.(states.set(platform, state));
    };
    try {
      const installed = await new ProjectBuild({
        ...{ project, recipe: own, toolchain, onState },
        inTurn: (work) => turns.run(work),
        onCommand: (line) => onDetail?.(`${platform}: ${line}`),
      }).run();
      return acquired(own, project, installed, toolchain);
    } catch (error) {
      onState('failed');
      if (!(error instanceof FfipkgError)) throw error;
      failures.set(platform, error);
      return undefined;
    }
  };
  const results = (await Promise.allSettled(toolchains.map(buildFor))).flatMap((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value ?? [];
  });
  const [first] = failures.values();
  if (!first) return results;
  const built = [...states.keys()].filter((platform) => !failures.has(platform));
  throw recipe.targets.length === 0 ? first : failureOf(failures, built);
}
