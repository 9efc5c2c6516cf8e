import { FfipkgError } from '../../support/error.js';
import { unique } from '../../support/lists.js';
import type { Linkable } from '../binary/binary.js';
import type { Inputs } from '../headers/inputs.js';
import { developmentPackageAdvice } from '../tools/install.js';
import type { Toolchain } from '../tools/toolchain.js';
import {
  type Candidate,
  cLibraryCandidates,
  isSystemHeader,
  likelyNames,
  namedCandidates,
  nearbyCandidates,
  nearbyFolders,
  scannedCandidates,
} from './candidates.js';
import { asNeeded, type LibraryFinder } from './finder.js';

/** Symbols that need a library. */
export interface Wanted {
  /** Those that decide whether a library is the right one. */
  readonly primary: readonly string[];
  /** Those and the rest that the headers reach. */
  readonly all: readonly string[];
}

export interface Inference {
  readonly inputs: Inputs;
  readonly toolchain: Toolchain;
  readonly finder: LibraryFinder;
  readonly wanted: Wanted;
  /** The package has code of its own for some of the symbols, so it can do without a library. */
  readonly optional: boolean;
}

export function defines(files: readonly Linkable[], symbol: string): boolean {
  return files.some(({ symbols }) => symbols.has(symbol));
}

/** Up to three of them, for a message. */
export function someOf(symbols: readonly string[]): string {
  return symbols.slice(0, 3).join(', ') + (symbols.length > 3 ? ` and ${symbols.length - 3} more` : '');
}

/** Takes the candidate that defines the most of what is still missing, again and again. */
export class Cover {
  readonly chosen: Candidate[] = [];
  missing: readonly string[];
  readonly #wanted: Wanted;
  readonly #keepUnused: boolean;

  constructor(wanted: Wanted, keepUnused: boolean) {
    this.missing = wanted.primary;
    this.#wanted = wanted;
    this.#keepUnused = keepUnused;
  }

  get found(): number {
    return this.#wanted.primary.length - this.missing.length;
  }

  /** Headers often declare a few functions that a build of their library leaves out. */
  get hasMost(): boolean {
    return this.found > this.missing.length;
  }

  takeFrom(candidates: readonly Candidate[], atLeast = 1): void {
    const count = (symbols: readonly string[], { files }: Candidate) =>
      symbols.filter((it) => defines(files, it)).length;
    for (;;) {
      const [best] = candidates
        .map((candidate) => ({ candidate, gain: count(this.missing, candidate) }))
        .filter(({ gain }) => gain >= atLeast)
        .map((scored) => ({ ...scored, reach: count(this.#wanted.all, scored.candidate) }))
        .sort((a, b) => b.gain - a.gain || b.reach - a.reach);
      if (!best) return;
      const { files, module } = best.candidate;
      const isWanted = (file: Linkable) =>
        this.#keepUnused || this.#wanted.all.some((it) => file.symbols.has(it));
      // A library may count on being linked with another that its module names.
      const used = files.flatMap((file) =>
        isWanted(file) ? file : file.kind === 'shared' ? asNeeded(file) : [],
      );
      this.chosen.push({ files: used, module });
      this.missing = this.missing.filter((symbol) => !defines(files, symbol));
    }
  }
}

/** Guesses the libraries behind the headers, from the likeliest place to the least, and confirms by symbols. */
export function inferLibraries(
  packageName: string,
  { inputs, toolchain, finder, wanted, optional }: Inference,
): Candidate[] {
  // An archive does not record what it needs, so its module's other libraries have to stay.
  const cover = new Cover(wanted, finder.preferStatic);
  const ownHeaders = inputs.headers.filter((header) => inputs.originOf(header) === 'other');
  const onlySystemHeaders = ownHeaders.every((header) => isSystemHeader(header, inputs));
  const names = likelyNames(packageName, inputs);
  const folders = nearbyFolders(inputs, finder);

  cover.takeFrom(nearbyCandidates(folders, names, finder));
  if (ownHeaders.length < inputs.headers.length) cover.takeFrom(cLibraryCandidates(finder));
  if (cover.missing.length > 0 && (onlySystemHeaders || !optional)) {
    cover.takeFrom(namedCandidates(names, finder, toolchain.optionalPkgConfig()));
  }
  // Each of several headers may have a library of its own.
  if (optional || cover.missing.length === 0 || (cover.hasMost && ownHeaders.length < 2)) return cover.chosen;

  const confirmed = cover.found > 0;
  if (!confirmed) cover.takeFrom(cLibraryCandidates(finder));
  if (cover.missing.length === 0) return cover.chosen;
  const scanned = scannedCandidates(cover.missing, finder);
  // One name in common between a header of the user's and some library proves nothing.
  cover.takeFrom(scanned, onlySystemHeaders && !confirmed ? 1 : 2);
  if (confirmed || cover.hasMost) return cover.chosen;

  const hint = scanned
    .flatMap(({ files }) => files)
    .find((file) => cover.missing.some((it) => file.symbols.has(it)));
  throw new FfipkgError(
    'library-not-found',
    `No library was found that defines ${someOf(cover.missing)}, which the headers declare. Tried: ` +
      `pkg-config modules and libraries named like ${names.join(', ')}; the C library; ` +
      `every library in ${unique([...folders, ...finder.system.link]).join(', ')}.`,
    `${onlySystemHeaders ? `${developmentPackageAdvice(`lib${names[0]}.so`)}, or name` : 'Name'} the library ` +
      'with -l (and its folder with -L) or --pkg-config, or give its C sources after the header. ' +
      'If each plugin defines these, add --no-library.' +
      (hint ? ` ${hint.path} has some of those names: if it is the one, pass -l ${hint.path}.` : ''),
  );
}

/** Searches as thoroughly as for a library that is needed, but finding none is no error. */
export function inferIfAny(packageName: string, search: Inference): Candidate[] {
  if (search.wanted.primary.length === 0) return [];
  try {
    return inferLibraries(packageName, { ...search, optional: false });
  } catch (error) {
    if (error instanceof FfipkgError && error.code === 'library-not-found') return [];
    throw error;
  }
}
