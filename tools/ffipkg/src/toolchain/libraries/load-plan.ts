import { basename, dirname, isAbsolute, join } from 'node:path';
import { unique } from '../../support/lists.js';
import type { SharedLibrary } from '../binary/binary.js';
import { foldersFromEnvironment, realPath } from '../files.js';
import type { LoadPlan } from '../linkage.js';
import { isRuntime } from './conventions.js';
import { type LibraryFinder, loadName } from './finder.js';

/** The folder of `dist/` that holds shipped libraries. */
export const SHIPPED_FOLDER = 'lib';

export interface Loading {
  readonly plan: LoadPlan;
  readonly shipped: ReadonlyMap<string, string>;
  /** All that the libraries need, directly or not. */
  readonly dependencies: readonly SharedLibrary[];
  readonly warnings: readonly string[];
}

/** Apple's loader knows an installed library by its whole path. */
function systemName(library: SharedLibrary): string {
  const { soname = '' } = library;
  return isAbsolute(soname) && !soname.includes('.so') ? soname : loadName(library);
}

/** Follows the libraries' dependencies, and decides which files the package has to bring along. */
export function planLoading(
  libraries: readonly SharedLibrary[],
  finder: LibraryFinder,
  isOwn: (library: SharedLibrary) => boolean,
): Loading {
  const shipped = new Map<string, string>();
  const warnings: string[] = [];
  const dependencyEntries: string[] = [];
  const ship = (name: string, library: SharedLibrary): string => {
    shipped.set(`${SHIPPED_FOLDER}/${name}`, realPath(library.path));
    return `./${SHIPPED_FOLDER}/${name}`;
  };
  const entries = libraries.map((it) => (finder.isInstalled(it) ? systemName(it) : ship(loadName(it), it)));

  const reached = new Map(
    libraries.map((it) => [loadName(it), { library: it, private: !finder.isInstalled(it) }]),
  );
  for (const user of reached.values()) {
    for (const needed of user.library.needed) {
      const name = basename(needed);
      if (reached.has(name)) continue;
      const library = findDependency(needed, user.library, user.private, finder);
      // Those of Windows and macOS themselves are no files that a toolchain has.
      if (!library && (finder.target.os === 'win32' || /^\/(usr\/lib\/.*\.dylib$|System\/)/.test(needed)))
        continue;
      if (!library) {
        warnings.push(
          `${loadName(user.library)} needs ${name}, which was not found; give its folder with -L to ship it.`,
        );
        continue;
      }
      const installed = finder.isInstalled(library);
      reached.set(name, { library, private: user.private && !installed });
      // What an installed library keeps in a folder of its own, it finds by itself.
      if (installed && !isRuntime(name)) dependencyEntries.push(name);
      if (!installed && user.private) dependencyEntries.push(ship(name, library));
      if (!installed && user.private && isAbsolute(needed)) {
        warnings.push(
          `${loadName(user.library)} needs ${name} by its absolute path, and loads only where that exists.`,
        );
      }
    }
  }
  const allocators = [...entries, ...dependencyEntries].filter((entry) => {
    const library = reached.get(basename(entry))?.library;
    return library && finder.target.os === 'linux' && replacesMalloc(library) && !isOwn(library);
  });
  return {
    plan: {
      libraries: unique(entries),
      dependencies: dependencyEntries,
      ...(allocators.length > 0 && { allocators }),
    },
    shipped,
    dependencies: [...reached.values()].map(({ library }) => library).filter((it) => !libraries.includes(it)),
    warnings,
  };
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
  const nearby = [
    dirname(user.path),
    dirname(realPath(user.path)),
    ...finder.ownDirs,
    ...foldersFromEnvironment('LD_LIBRARY_PATH'),
  ];
  // Node has loaded the system's runtime, so a vendor's copy of it could never be used.
  const preferred = isRuntime(needed) ? [] : [...user.searchDirs, ...(isPrivate ? nearby : [])];
  const paths = [...preferred, ...finder.system.load, ...finder.system.link].map((it) =>
    join(it, basename(needed)),
  );
  for (const path of isAbsolute(needed) ? [needed, ...paths] : paths) {
    const [found] = finder.atPath(path) ?? [];
    if (found?.kind === 'shared') return found;
  }
  return undefined;
}
