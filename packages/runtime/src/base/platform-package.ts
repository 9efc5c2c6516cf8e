// `ffipkg pack` moves each platform's native files into a package of their own, which is an optional dependency.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { installedNear, isVisible } from './installed.js';
import { platformAmong, thisPlatform } from './this-platform.js';

interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
}

export const RECIPE_FILE = 'ffipkg.json';

export const OPTIONAL_ADVICE =
  'Install again without --omit=optional, --no-optional or --ignore-optional. ' +
  'If node_modules or the lockfile was made on another platform, delete it first.';

/** Empty if there is none that the program may read. */
function manifestIn(folder: string): Manifest {
  try {
    return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  } catch {
    return {};
  }
}

/** The folder of the package whose module is in `folder`, or else was bundled into a file there. */
export function packageFolder(name: string, folder: string): string | undefined {
  return manifestIn(dirname(folder)).name === name && isVisible(join(folder, '..', RECIPE_FILE))
    ? dirname(folder)
    : installedNear(folder, name);
}

/** The folder of this platform's package, if the package in `folder` was split. Throws if that is not installed. */
export function platformPackageOf(folder: string): string | undefined {
  const { name, version, optionalDependencies = {} } = manifestIn(folder);
  const platforms = Object.keys(optionalDependencies).flatMap((each) =>
    each.startsWith(`${name}-`) ? each.slice(`${name}-`.length) : [],
  );
  const platform = platformAmong(platforms);
  if (platform === undefined) return undefined;
  const wanted = `${name}-${platform}`;
  const found = installedNear(folder, wanted);
  const foundVersion = found && manifestIn(found).version;
  // A gateway of another version would run the wrong functions.
  if (foundVersion === version) return found;

  const state = found ? `of which version ${foundVersion} is installed` : 'which is not installed';
  const message =
    platform === thisPlatform()
      ? `${name} has its native files for ${platform} in the optional dependency ${wanted}@${version}, ${state}. ${OPTIONAL_ADVICE}`
      : `${name} was built for ${platforms.join(', ')}, and this is ${thisPlatform()}. ` +
        `Generate the package with ffipkg --target ${thisPlatform()}, or run it on a system with glibc.`;
  throw Object.assign(new Error(message), { code: 'MODULE_NOT_FOUND' });
}
