// In a workspace that releases with changesets, a new package arrives ready for its first release.
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Recipe } from '../recipe/recipe.js';
import type { PackageResult } from '../support/api.js';
import { readText } from '../support/json.js';
import { headerNames } from './readme.js';
import { findWorkspace, isMember } from './workspace.js';
import { NO_VERSION } from './writer.js';

const FRONT_MATTER = /^\s*---(.*?)\n\s*---/s;

/** Whether a changeset that awaits release names the package, as after it was deleted and generated again. */
function isPending(folder: string, name: string): boolean {
  return readdirSync(folder)
    .filter((file) => file.endsWith('.md'))
    .flatMap((file) => FRONT_MATTER.exec(readText(join(folder, file)) ?? '')?.[1]?.split('\n') ?? [])
    .some((line) => line.split(':')[0]?.replace(/["'\s]/g, '') === name);
}

export async function hasPendingChangeset(folder: string, name: string): Promise<boolean> {
  const workspace = await findWorkspace(folder);
  const changesets = workspace && join(workspace.root, '.changeset');
  return changesets !== undefined && existsSync(changesets) && isPending(changesets, name);
}

function renderChangeset({ name, version }: PackageResult, recipe: Recipe): string {
  // A version that came from the library goes on saying which major and minor version that is.
  const bump = version === NO_VERSION ? 'minor' : 'patch';
  return `---\n"${name}": ${bump}\n---\n\nFirst release: typed bindings for ${headerNames(recipe).join(', ')}.\n`;
}

/** The package is whole by now, so a changeset that cannot be written is only a warning in the result. */
export async function addFirstChangeset(result: PackageResult, recipe: Recipe): Promise<PackageResult> {
  const workspace = await findWorkspace(result.directory);
  if (!workspace) return result;
  const folder = join(workspace.root, '.changeset');
  if (!existsSync(folder) || !(await isMember(workspace, result.directory))) return result;
  try {
    const file = join(folder, `add-${result.name.replace('@', '').replace('/', '+')}.md`);
    if (!isPending(folder, result.name)) writeFileSync(file, renderChangeset(result, recipe), { flag: 'wx' });
    return result;
  } catch (error) {
    const warning = `The package has no first changeset (${(error as Error).message}); add one with: pnpm changeset`;
    return { ...result, warnings: [...result.warnings, warning] };
  }
}
