import { basename, dirname, isAbsolute, join } from 'node:path';
import type { Target } from '../../recipe/targets.js';
import { FfipkgError } from '../../support/error.js';
import { unique } from '../../support/lists.js';
import type { SharedLibrary } from '../binary/binary.js';
import { foldersFromEnvironment, realPath } from '../files.js';
import type { LoadPlan } from '../linkage.js';
import { isOnBareSystem } from './bare-system.js';
import { isRuntime } from './conventions.js';
import { type LibraryFinder, loadName } from './finder.js';

/** The folder of `dist/` that holds shipped libraries. */
export const SHIPPED_FOLDER = 'lib';

export interface Loading {
  readonly plan: LoadPlan;
  /** By their names in that folder. */
  readonly shipped: ReadonlyMap<string, SharedLibrary>;
  /** What the shipped ones need of the user's system, beyond what a bare one has. */
  readonly leftToSystem: readonly string[];
  /** All that the libraries need, directly or not. */
  readonly dependencies: readonly SharedLibrary[];
  readonly warnings: readonly string[];
}

/** The same for all the ways in which libraries name one dependency. */
export function dependencyKey(needed: string, { os }: Target): string {
  return os === 'win32' ? basename(needed).toLowerCase() : basename(needed);
}

/** Apple's loader knows an installed library by its whole path. */
function systemName(library: SharedLibrary): string {
  const { soname = '' } = library;
  return isAbsolute(soname) && !soname.includes('.so') ? soname : loadName(library);
}

/**
 * Follows the libraries' dependencies, and decides which files the package has to bring along. The `gateway` is
 * given once it is built, since the compiler may have linked it with libraries of its own.
 */
export function planLoading(
  libraries: readonly SharedLibrary[],
  finder: LibraryFinder,
  isOwn: (library: SharedLibrary) => boolean,
  gateway?: SharedLibrary,
): Loading {
  const { target } = finder;
  for (const library of libraries) refuseAbsent(library, finder);
  const roots = libraries.map((library) => ({ name: loadName(library), library }));
  const reached = new Map(roots.map((root) => [dependencyKey(root.name, target), root]));
  const warnings: string[] = [];
  const leftToSystem = new Set<string>();

  // What an installed library keeps in a folder of its own, it finds by itself.
  const inPackage = new Set([
    ...libraries.filter((it) => !finder.isInstalled(it)),
    ...(gateway ? [gateway] : []),
  ]);
  // A Set's iterator also visits what is added on the way.
  const users = new Set([...libraries, ...inPackage]);
  for (const user of users) {
    for (const needed of user.needed) {
      const key = dependencyKey(needed, target);
      const isPrivate = inPackage.has(user);
      const library = reached.get(key)?.library ?? findDependency(needed, user, isPrivate, finder);
      const isShipped = isPrivate && library !== undefined && !finder.isInstalled(library);
      const isOptional = user.optional?.includes(needed) === true;
      if (isPrivate && !isShipped && !isOptional && !isOnBareSystem(needed, target)) leftToSystem.add(needed);
      if (!library) {
        warnings.push(...missing(needed, user, finder, { isPrivate, isOptional }));
        continue;
      }
      if (!reached.has(key))
        reached.set(key, { name: target.os === 'win32' ? loadName(library) : key, library });
      if (isShipped && !inPackage.has(library)) {
        inPackage.add(library);
        // If an installed library led to it first, its own needs are gone through again.
        users.delete(library);
      }
      users.add(library);
    }
  }

  const shippedEntry = (name: string) => `./${SHIPPED_FOLDER}/${name}`;
  const further = [...reached.values()].filter((it) => !roots.includes(it));
  const entries = roots.map(({ name, library }) =>
    inPackage.has(library) ? shippedEntry(name) : systemName(library),
  );
  const dependencies = further.flatMap(({ name, library }) => {
    if (inPackage.has(library)) return shippedEntry(name);
    return finder.isInstalled(library) && !isRuntime(name) ? name : [];
  });
  const allocators = [...entries, ...dependencies].filter((entry) => {
    const library = reached.get(basename(entry))?.library;
    return library && target.os === 'linux' && replacesMalloc(library) && !isOwn(library);
  });
  const shipped = [...reached.values()].filter(({ library }) => inPackage.has(library));
  return {
    plan: { libraries: unique(entries), dependencies, ...(allocators.length > 0 && { allocators }) },
    shipped: new Map(shipped.map(({ name, library }) => [name, library])),
    leftToSystem: [...leftToSystem],
    dependencies: further.map(({ library }) => library).filter((it) => !libraries.includes(it)),
    warnings: unique(warnings),
  };
}

function cannotBundle(problem: string, name: string): FfipkgError {
  return new FfipkgError(
    'library-not-found',
    `${problem}, so --bundle cannot ship it.`,
    `Give its folder with -L. If every user's system has it, add --bundle-except ${basename(name)}.`,
  );
}

function refuseAbsent(library: SharedLibrary, finder: LibraryFinder): void {
  if (library.absent && finder.mustShip(library.soname ?? library.path))
    throw cannotBundle(
      `${loadName(library)} for ${finder.target.platform} is not on this machine`,
      loadName(library),
    );
}

/** The warning about a dependency that was not found, unless that is as it should be, or an error. */
function missing(
  needed: string,
  user: SharedLibrary,
  finder: LibraryFinder,
  { isPrivate, isOptional }: { isPrivate: boolean; isOptional: boolean },
): string[] {
  const { target } = finder;
  // Those of Windows and macOS themselves are no files that a toolchain has.
  if (finder.isExcepted(needed) || isOnBareSystem(needed, target) || (isOptional && !isPrivate)) return [];
  const problem = `${loadName(user)} ${isOptional ? 'can use' : 'needs'} ${basename(needed)}, which was not found`;
  if (isPrivate && !isOptional && finder.mustShip(needed)) throw cannotBundle(problem, needed);
  return [`${problem}; give its folder with -L to ship it.`];
}

function replacesMalloc(library: SharedLibrary): boolean {
  return !isRuntime(loadName(library)) && library.symbols.has('malloc') && library.symbols.has('free');
}

function findDependency(
  needed: string,
  user: SharedLibrary,
  isPrivate: boolean,
  finder: LibraryFinder,
): SharedLibrary | undefined {
  const { target, system } = finder;
  if (target.os === 'darwin' && isOnBareSystem(needed, target)) return undefined;
  const beside = dirname(realPath(user.path));
  const nearby = [
    dirname(user.path),
    beside,
    ...finder.ownDirs,
    ...foldersFromEnvironment('LD_LIBRARY_PATH'),
  ];
  // Node has loaded the system's runtime, so a vendor's copy of it could never be used.
  const isLoaded = isRuntime(needed) && isOnBareSystem(needed, target);
  const preferred = isLoaded ? [] : [...user.searchDirs, ...(isPrivate ? nearby : [])];
  // A framework's library lies some folders below the run path.
  const names = unique([needed.replace(/^@rpath\//, ''), basename(needed)]).filter(
    (it) => !/^[@$/]/.test(it),
  );
  // Some program on the PATH may have brought its own copy of a DLL that Windows has.
  const isOfWindows = target.os === 'win32' && isOnBareSystem(needed, target);
  const paths = [...preferred, ...(isOfWindows ? [] : [...system.load, ...system.link])].flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  const stated = needed.replace(/^(@loader_path|\$ORIGIN|\$\{ORIGIN\})(?=\/)/, () => beside);
  for (const path of isAbsolute(stated) ? [stated, ...paths] : paths) {
    const [found] = finder.atPath(path) ?? [];
    if (found?.kind === 'shared') return found;
  }
  return undefined;
}
