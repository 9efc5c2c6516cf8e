// Chooses among a project's libraries, and adds what those need.
import { basename, dirname, isAbsolute } from 'node:path';
import { isInside } from '../recipe/paths.js';
import type { Recipe } from '../recipe/recipe.js';
import { unique } from '../support/lists.js';
import { isFile } from '../toolchain/files.js';
import { LibraryFinder } from '../toolchain/libraries/finder.js';
import { readLinkLine } from '../toolchain/libraries/link-line.js';
import type { Tools } from './compilers.js';
import { type Installed, libraryName } from './installed.js';

/** The compiler links these by itself. */
const IMPLIED = /^(c|m|pthread|stdc\+\+|c\+\+(abi)?|supc\+\+|gcc(_s|_eh)?|mingw.*|moldname|msvcrt)$/;

interface Library {
  readonly path: string;
  readonly isShared: boolean;
  readonly symbols: ReadonlySet<string>;
}

type Keys = Pick<Recipe, 'libraries' | 'libraryDirs' | 'includeDirs' | 'defines' | 'flags'>;

/** Whether the two are builds of the same code. */
function areVariants(a: Library, b: Library, nameOf: (path: string) => string | undefined): boolean {
  if (nameOf(a.path) === nameOf(b.path)) return true;
  const common = [...a.symbols].filter((symbol) => b.symbols.has(symbol)).length;
  return (
    common > 0.9 * Math.max(a.symbols.size, b.symbols.size) ||
    (a.isShared !== b.isShared && common > 0.9 * (a.isShared ? a : b).symbols.size)
  );
}

/** One build of each library: the one that the recipe names, else a static one, unless some exist only as shared. */
function choose(recipe: Recipe, installed: Installed, finder: LibraryFinder, warnings: string[]): string[] {
  const nameOf = (path: string) => libraryName(path, finder.target);
  if (installed.libraries.length < 2) return [...installed.libraries];
  const all = installed.libraries.map((path): Library => {
    const files = finder.atPath(path) ?? [];
    const symbols = files.flatMap((file) => [...file.symbols]);
    return { path, isShared: files.some(({ kind }) => kind === 'shared'), symbols: new Set(symbols) };
  });
  const hasStaticTwin = (one: Library) => all.some((it) => !it.isShared && areVariants(one, it, nameOf));
  // A shared library may need another, whose static build would then be a second copy.
  const wantsShared = installed.isShared || !all.every((it) => !it.isShared || hasStaticTwin(it));
  const isNamed = ({ path }: Library): boolean => recipe.libraries.includes(nameOf(path) ?? path);
  const rank = (it: Library): number => (isNamed(it) ? 0 : 2) + (it.isShared === wantsShared ? 0 : 1);
  const chosen: Library[] = [];
  for (const library of all.toSorted((a, b) => rank(a) - rank(b) || a.path.length - b.path.length)) {
    const rival = chosen.find((it) => areVariants(it, library, nameOf));
    if (!rival) chosen.push(library);
    else if (rank(rival) === rank(library) && nameOf(rival.path) !== nameOf(library.path)) {
      warnings.push(
        `The project's ${basename(rival.path)} and ${basename(library.path)} define the same names, and the first is used. ` +
          `For the second, add -l ${nameOf(library.path)}.`,
      );
    }
  }
  return chosen.map(({ path }) => path);
}

/** The recipe's keys, with what it takes to use the project's libraries. */
export function useLibraries(
  recipe: Recipe,
  installed: Installed,
  toolchain: Tools,
  warnings: string[],
): Keys {
  const { target } = toolchain;
  const finderIn = (folders: readonly string[]) =>
    new LibraryFinder(target, toolchain.systemDirs(true), folders);
  const chosen = choose(recipe, installed, finderIn([]), warnings);
  const ownNames = installed.libraries.map((path) => libraryName(path, target));
  const isInstalled = (name: string) =>
    ownNames.includes(isAbsolute(name) ? libraryName(name, target) : name);
  // A project may offer its library as headers alone too, under definitions that would not suit the built one.
  const usages = installed.usages.filter(({ library }) =>
    chosen.length === 0 ? library === undefined : chosen.some((path) => basename(path) === library),
  );
  const lines = usages.map(({ link }) => readLinkLine(link, target));
  const work = dirname(installed.stage);
  const folders = unique(lines.flatMap((line) => line.folders)).filter((folder) => !isInside(work, folder));
  const libraryDirs = [...unique(chosen.map(dirname)), ...recipe.libraryDirs, ...folders];
  const finder = finderIn(libraryDirs);
  const needed = unique(lines.flatMap(({ libraries }) => libraries.map(({ name }) => name))).filter(
    (name) => !isInstalled(name) && !IMPLIED.test(name),
  );
  // A compiler may have a system library for which there is no file to find.
  const unseen = needed.filter((name) => !isFile(name) && !finder.find(name));
  const macro = (definition: string): string | undefined => /^\w+/.exec(definition)?.[0];
  const stated = [...recipe.defines, ...recipe.undefines].map(macro);
  return {
    libraries: [
      ...chosen,
      ...recipe.libraries.filter((name) => isAbsolute(name) || !isInstalled(name)),
      ...needed.filter((name) => !unseen.includes(name)),
    ],
    libraryDirs,
    includeDirs: unique([
      ...installed.includeDirs,
      ...recipe.includeDirs,
      ...usages.flatMap((it) => it.includeDirs),
    ]),
    defines: unique([
      ...usages.flatMap((it) => it.defines).filter((it) => !stated.includes(macro(it))),
      ...recipe.defines,
    ]),
    flags: [
      ...unique(lines.map(({ flags }) => JSON.stringify(flags))).flatMap((text): string[] =>
        JSON.parse(text),
      ),
      ...unseen.map((name) => `-l${name}`),
      ...recipe.flags,
    ],
  };
}
