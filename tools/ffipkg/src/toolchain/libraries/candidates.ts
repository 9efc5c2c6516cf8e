import { basename, dirname, join, resolve } from 'node:path';
import { FfipkgError } from '../../support/error.js';
import { unique } from '../../support/lists.js';
import { type Linkable, readBinary } from '../binary/binary.js';
import { existingFolders, namesIn, nameWithin, realPath } from '../files.js';
import type { Inputs } from '../headers/inputs.js';
import { resembling } from '../names.js';
import { linkOptions, type PkgConfig } from '../tools/pkg-config.js';
import type { LibraryFinder } from './finder.js';
import { readLinkLine } from './link-line.js';

/** A guess at what lies behind the headers. */
export interface Candidate {
  readonly files: readonly Linkable[];
  /** The pkg-config module that named them. */
  readonly module?: string;
}

/** What the library may be called, going by the headers' names and folders and the package's name. */
export function likelyNames(packageName: string, inputs: Inputs): string[] {
  const fromHeaders = inputs.headers.flatMap((header) => {
    const stem = basename(header).replace(/\.[^.]*$/, '');
    const folders = inputs.systemIncludeDirs.includes(dirname(header)) ? [] : [basename(dirname(header))];
    return [stem, ...folders, stem.replace(/(?<=.)[-_]?lib$/i, ''), stem.replace(/(?<=.)[-_].*/, '')];
  });
  return unique([...fromHeaders, basename(packageName).replace(/^c-/, '')]).filter(
    (name) => name !== 'include',
  );
}

/** The names that `-l` could take for the libraries in these folders. */
function libraryNamesIn(folders: readonly string[], { conventions }: LibraryFinder): string[] {
  return unique(folders.flatMap(namesIn).flatMap((file) => conventions.libraryFile.exec(file)?.[1] ?? []));
}

/** A guess may be a broken library that has nothing to do with these headers. */
export function guess(find: () => readonly Linkable[] | undefined, module?: string): Candidate[] {
  try {
    const files = find();
    return files ? [{ files, module }] : [];
  } catch (error) {
    if (error instanceof FfipkgError) return [];
    throw error;
  }
}

/** The `-L` folders, and those where the library of a header that is not the system's tends to lie. */
export function nearbyFolders(inputs: Inputs, finder: LibraryFinder): string[] {
  const around = ['.', 'lib', 'build', '../lib', '../lib64', '../build', '../../lib', '../../lib64'];
  const own = inputs.headers.filter((header) => !isSystemHeader(header, inputs));
  const folders = own.flatMap((header) => around.map((step) => resolve(dirname(header), step)));
  const system = finder.system.load.map(realPath);
  return existingFolders([...finder.ownDirs, ...folders]).filter((it) => !system.includes(realPath(it)));
}

export function isSystemHeader(header: string, inputs: Inputs): boolean {
  return inputs.systemIncludeDirs.some((folder) => nameWithin(folder, header) !== undefined);
}

export function nearbyCandidates(
  folders: readonly string[],
  names: readonly string[],
  finder: LibraryFinder,
): Candidate[] {
  const available = libraryNamesIn(folders, finder);
  const unprefixed = folders.flatMap((folder) =>
    names.map((name) => join(folder, name + finder.conventions.extension)),
  );
  return [
    ...unique([...resembling(available, names), ...available]).flatMap((name) =>
      guess(() => finder.within(folders, name)),
    ),
    ...unprefixed.flatMap((path) => guess(() => finder.atPath(path))),
  ];
}

export function namedCandidates(
  names: readonly string[],
  finder: LibraryFinder,
  pkgConfig: PkgConfig | undefined,
  options: readonly string[] = linkOptions(finder.preferStatic),
): Candidate[] {
  const modules = resembling(pkgConfig?.modules().keys() ?? [], names);
  const libraries = resembling(libraryNamesIn(finder.system.link, finder), names);
  return [
    ...modules.flatMap((module) => {
      const line = readLinkLine(pkgConfig?.tryAsk(options, module) ?? [], finder.target);
      return guess(() => line.libraries.flatMap((it) => finder.requireNamed(it, line.folders)), module);
    }),
    ...libraries.flatMap((name) => guess(() => finder.byName(name))),
  ];
}

export function cLibraryCandidates(finder: LibraryFinder): Candidate[] {
  return finder.conventions.systemLibraries.flatMap((name) => guess(() => finder.byName(name)));
}

/** Every shared library that can be linked and has one of these symbols. Reads them all, but keeps only those. */
export function scannedCandidates(symbols: readonly string[], finder: LibraryFinder): Candidate[] {
  const files = finder.system.link.flatMap((folder) =>
    namesIn(folder)
      .filter((file) => /\.(so|tbd|dylib|dll\.a)$/.test(file))
      .map((file) => ({ file: join(folder, file), name: finder.conventions.libraryFile.exec(file)?.[1] })),
  );
  const seen = new Set<string>();
  return files.flatMap(({ file, name }) =>
    guess(() => {
      const path = realPath(file);
      // A sanitizer's runtime defines what it intercepts, but is nobody's library.
      if (name === undefined || seen.has(path) || /^(a|t|l|ub|hwa)san$/.test(name)) return undefined;
      seen.add(path);
      const binary = readBinary(path, finder.target);
      const fits = binary && (!('symbols' in binary) || symbols.some((it) => binary.symbols.has(it)));
      return fits ? finder.byName(name) : undefined;
    }),
  );
}
