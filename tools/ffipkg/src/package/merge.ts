// `ffipkg merge`: the bindings of one package, from builds of one recipe for different platforms.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Bindings } from '../emit/bindings.js';
import { type Emitted, finishBindings } from '../emit/emitted.js';
import { joinPlatforms } from '../emit/platforms/index.js';
import { isCommon, PARTS_FILE, parseParts } from '../emit/platforms/parts.js';
import { overrideRecipe, RECIPE_FILE, readRecipe } from '../recipe/file.js';
import { mapPaths, pathsIn, storedPath } from '../recipe/paths.js';
import type { StoredRecipe } from '../recipe/schema.js';
import { targetsOf } from '../recipe/targets.js';
import { FfipkgError, wrongUsage } from '../support/error.js';
import { unique } from '../support/lists.js';
import { type BuildRecord, readBuildRecord } from './build-record.js';
import { importingCoreByName, isModule } from './carried-core.js';
import { checkFolder } from './folder.js';
import { toolVersion } from './installation.js';
import { readManifest } from './manifest.js';
import { publishedFiles } from './published.js';
import { differingKeys } from './same-recipe.js';
import type { Template } from './writer.js';

interface Build extends BuildRecord {
  readonly folder: string;
  readonly parts: ReadonlyMap<string, Emitted>;
}

export interface Merged {
  readonly bindings: Bindings;
  /** The recipe for the folder that is to hold the package. */
  readonly recipeFor: (folder: string) => StoredRecipe;
  /** What a new package takes from the first build: its manifest, its README, and what else it publishes. */
  readonly template: Template;
}

const mismatch = (problem: string, cure: string): Error => new FfipkgError('builds-differ', problem, cure);

function readBuild(folder: string): Build {
  if (!existsSync(folder))
    throw wrongUsage(`There is no folder ${folder}.`, "Name each build's package folder.");
  const record = readBuildRecord(folder);
  if (record.generator !== toolVersion()) {
    throw mismatch(
      `${folder} was built by ffipkg ${record.generator}, and this is ${toolVersion()}.`,
      'Build and merge with one version of ffipkg.',
    );
  }
  const read = (path: string): string | Buffer => {
    const bytes = readFileSync(join(folder, 'dist', path));
    // git and archivers may have changed the line ends on the way here.
    return isModule(path) ? importingCoreByName(bytes.toString().replaceAll('\r\n', '\n')) : bytes;
  };
  try {
    return { ...record, folder, parts: parseParts<Emitted>(read(PARTS_FILE).toString(), read) };
  } catch (error) {
    throw new FfipkgError(
      'package-unusable',
      `The build in ${folder} is damaged: ${(error as Error).message}`,
      'Build it again, and copy the whole of its dist/.',
    );
  }
}

/** That of `--target all`, so that the order of the builds does not change the package. */
function inUsualOrder(platforms: readonly string[]): string[] {
  const usual = targetsOf(['all']).map(({ platform }) => platform);
  return unique([...usual.filter((it) => platforms.includes(it)), ...platforms.toSorted()]);
}

const withoutCommon = (part: Emitted): object => ({
  ...part,
  files: [...part.files].filter(([path]) => !isCommon(path)),
});

function partsOf(builds: readonly Build[]): Map<string, Emitted> {
  const owners = new Map<string, Build>();
  for (const build of builds) {
    for (const [platform, part] of build.parts) {
      const rival = owners.get(platform);
      if (
        rival &&
        !isDeepStrictEqual(withoutCommon(rival.parts.get(platform) as Emitted), withoutCommon(part))
      ) {
        throw mismatch(
          `${rival.folder} and ${build.folder} have different builds for ${platform}.`,
          'Leave one out, or build it for other targets.',
        );
      }
      owners.set(platform, build);
    }
  }
  const platforms = inUsualOrder([...owners.keys()]);
  return new Map(platforms.map((it) => [it, owners.get(it)?.parts.get(it) as Emitted]));
}

function recipeFor(folder: string, first: Build, platforms: readonly string[]): StoredRecipe {
  const targeted = (recipe: StoredRecipe) => overrideRecipe(recipe, { targets: platforms }, folder, folder);
  const present = readRecipe(folder);
  if (present === undefined) {
    checkFolder(folder);
    // The paths of a build that was brought from another machine lead nowhere, so they stay as they were written.
    const isAtHome = pathsIn(first.recipe, first.folder).every((path) => existsSync(path));
    const moved = isAtHome && mapPaths(first.recipe, first.folder, (path) => storedPath(folder, path));
    return targeted(moved || first.recipe);
  }
  const keys = differingKeys({ recipe: present, folder }, first);
  if (keys.length > 0) {
    throw mismatch(
      `${folder} holds a package of another recipe than ${first.folder} was built from: they differ in ${keys.join(', ')}.`,
      'Name another folder with -o, or build again from that recipe. Nothing was changed.',
    );
  }
  // A recipe without targets is one that each machine builds for itself, and must stay so.
  const targets = present.targets ?? [];
  const named = targetsOf(targets).map(({ platform }) => platform);
  const isRight = targets.length === 0 || isDeepStrictEqual(inUsualOrder(named), platforms);
  return isRight ? present : targeted(present);
}

export async function mergeBuilds(folders: readonly string[]): Promise<Merged> {
  const builds = unique(folders).map(readBuild);
  const [first] = builds;
  if (!first)
    throw wrongUsage('No build is named.', 'Name their folders, as in: ffipkg merge linux mac -o all');
  for (const build of builds) {
    const keys = differingKeys(first, build);
    if (keys.length === 0) continue;
    throw mismatch(
      `${first.folder} and ${build.folder} were built from different recipes: they differ in ${keys.join(', ')}.`,
      `Build each from the same ${RECIPE_FILE}. Only "targets" may differ; put what one platform needs under "platforms".`,
    );
  }
  const parts = partsOf(builds);
  const bindings = finishBindings(joinPlatforms(first.recipe.name, parts));
  const libraryVersions = unique([...parts.values()].flatMap(({ version }) => version ?? []));
  const packageVersions = unique(builds.flatMap(({ folder }) => readManifest(folder)?.version ?? []));
  const warnings = Object.entries({ library: libraryVersions, package: packageVersions }).flatMap(
    ([what, versions]) =>
      versions.length > 1
        ? `The builds are of different versions of the ${what}: ${versions.join(', ')}.`
        : [],
  );
  const manifest = readManifest(first.folder);
  const files = manifest ? await publishedFiles(first.folder, manifest) : [];
  return {
    bindings: { ...bindings, warnings: [...bindings.warnings, ...warnings] },
    recipeFor: (folder) => recipeFor(folder, first, [...parts.keys()]),
    template: { folder: first.folder, files: files.filter((file) => !file.startsWith('dist/')) },
  };
}
