// A package may be built for a platform whose copy of the library is not on this machine.
import { basename, isAbsolute } from 'node:path';
import { HOST } from '../../recipe/targets.js';
import { FfipkgError } from '../../support/error.js';
import { absentLibrary, type Linkable, type SharedLibrary } from '../binary/binary.js';
import { isFile } from '../files.js';
import { conventionsOf, isRuntime } from './conventions.js';
import { type LibraryFinder, loadName } from './finder.js';
import { defines, type Inference, inferLibraries, type Wanted } from './infer.js';

/** Stands in for libraries that the target lacks here, by what this machine's own builds of them tell. */
export class Trust {
  readonly warnings: string[] = [];
  readonly #finder: LibraryFinder;
  readonly #host: LibraryFinder;
  readonly #wanted: Wanted;

  constructor(finder: LibraryFinder, host: LibraryFinder, wanted: Wanted) {
    this.#finder = finder;
    this.#host = host;
    this.#wanted = wanted;
  }

  /**
   * What stands for a library that was named and not found, given what was found. With `isShared`, the
   * recipe also serves other targets, and the library may be meant for those.
   */
  named(library: string, found: readonly Linkable[], isShared: boolean): SharedLibrary[] | undefined {
    const { target } = this.#finder;
    const isServed = this.#wanted.primary.some((symbol) => defines(found, symbol));
    const isSpare = isShared && (isServed || this.#wanted.primary.length === 0);
    if (isAbsolute(library) && isFile(library) && isSpare) return [];
    const counterparts = target.isHost ? [] : sharedOnes(this.#host.find(library) ?? []);
    if (counterparts.length > 0) return this.#like(counterparts);
    if (isAbsolute(library)) return undefined;
    if (isSpare) {
      this.warnings.push(`The library ${library} was not found, and is left out.`);
      return [];
    }
    return target.isHost ? undefined : [this.#trusted(this.#fileFor(library), this.#wanted.all)];
  }

  /** What this machine would use, where the headers lead to none of the target's libraries. */
  inferred(packageName: string, search: Inference): SharedLibrary[] {
    try {
      const candidates = inferLibraries(packageName, { ...search, finder: this.#host });
      return this.#like(sharedOnes(candidates.flatMap(({ files }) => files)));
    } catch (error) {
      if (error instanceof FfipkgError) return [];
      throw error;
    }
  }

  #like(counterparts: readonly SharedLibrary[]): SharedLibrary[] {
    return counterparts
      .filter(({ path }) => !isRuntime(path))
      .map((library) => {
        const name = loadName(library);
        const stem = conventionsOf(HOST).libraryFile.exec(basename(name))?.[1] ?? name;
        // The target's build is taken to have what the headers declare only there.
        const declared = this.#wanted.primary.some((it) => library.symbols.has(it))
          ? this.#wanted.primary
          : [];
        const file = this.#finder.target.os === HOST.os ? name : this.#fileFor(stem);
        const trusted = this.#trusted(file, [...library.symbols, ...declared]);
        // A library's versions are its authors', and the same on every processor.
        return this.#finder.target.os === HOST.os
          ? { ...trusted, versions: library.versions, counterpart: library }
          : trusted;
      });
  }

  #fileFor(library: string): string {
    const { target } = this.#finder;
    if (library.startsWith(':')) return library.slice(1);
    return `${target.os === 'win32' ? '' : 'lib'}${library}${conventionsOf(target).extension}`;
  }

  #trusted(file: string, symbols: readonly string[]): SharedLibrary {
    this.warnings.push(
      `${file} for ${this.#finder.target.triple} is not on this machine, so its name and symbols are taken ` +
        'on trust. To have them checked, give its folder with -L.',
    );
    return absentLibrary('trusted', file, file, symbols);
  }
}

function sharedOnes(files: readonly Linkable[]): SharedLibrary[] {
  return files.filter((file) => file.kind === 'shared');
}
