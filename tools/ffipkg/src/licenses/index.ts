// `ffipkg licenses`: finds the packages, and how each holds its library.
import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { findWorkspace, listMembers } from '../package/workspace.js';
import { RECIPE_FILE, requireRecipe, resolveRecipe } from '../recipe/file.js';
import { normalizeLicense, parseLicense } from '../recipe/license.js';
import { realFolder } from '../recipe/paths.js';
import { recipesOfTargets } from '../recipe/platforms.js';
import type { Recipe } from '../recipe/recipe.js';
import type { LicensesOptions, LicensesResult, LicenseVerdict } from '../support/api.js';
import { wrongUsage } from '../support/error.js';
import { type JsonObject, peekJson } from '../support/json.js';
import { unique } from '../support/lists.js';
import { judgeContents } from './contents.js';

const NOTICE =
  'This is a guide, not legal advice. It judges each package alone, by the licence in its recipe and those of the libraries that it ships.';

/** The current package, or else those of the workspace, or else those that were generated here. */
async function defaultFolders(cwd: string): Promise<string[]> {
  const isGenerated = (folder: string): boolean => existsSync(join(folder, RECIPE_FILE));
  if (isGenerated(cwd)) return [cwd];
  const workspace = await findWorkspace(cwd);
  if (workspace) return [...(await listMembers(workspace)).values()].filter(isGenerated).sort();
  const inside = readdirSync(cwd).map((entry) => join(cwd, entry));
  return inside.some(isGenerated) ? inside.filter(isGenerated).sort() : [cwd];
}

/** A build knows. Before one, whatever in the recipe may put the library inside is taken to do so. */
function linkingOf(recipe: Recipe, { linking }: JsonObject): LicenseVerdict['linking'] {
  if (linking === 'static' || linking === 'dynamic') return linking;
  return recipesOfTargets(recipe).some(mayEmbed) ? 'static' : 'dynamic';
}

function mayEmbed(recipe: Recipe): boolean {
  const files = [...recipe.sources, ...recipe.objects, ...recipe.libraryDirs];
  const hasPath = recipe.libraries.some((library) => /[\\/]/.test(library));
  const isInside = recipe.static || recipe.bundle || recipe.project !== undefined;
  return isInside || files.length > 0 || hasPath;
}

export async function judgePackages(options: LicensesOptions): Promise<LicensesResult> {
  const { directories = [] } = options;
  if (typeof options.for !== 'string')
    throw wrongUsage(
      "The work's licence is missing.",
      'Give an SPDX id, proprietary or private, as in: --for MIT',
    );
  const work = normalizeLicense(options.for, wrongUsage, ['proprietary', 'private']);
  const cwd = resolve(options.cwd ?? '.');
  const folders =
    directories.length > 0 ? directories.map((it) => resolve(cwd, it)) : await defaultFolders(cwd);
  const packages = unique(folders.map(realFolder)).map((directory): LicenseVerdict => {
    const recipe = resolveRecipe(requireRecipe(directory), directory);
    const { name, license = null } = recipe;
    const report = peekJson(join(directory, 'dist', 'report.json'));
    const linking = linkingOf(recipe, report);
    return {
      name,
      directory,
      license,
      linking,
      ...judgeContents(parseLicense(work), recipe, report, linking),
    };
  });
  return { for: work, packages, notice: NOTICE };
}
