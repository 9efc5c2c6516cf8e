// An archive does not say what it needs. A program takes only the members that it uses, but the gateway takes them
// all, so that each needs its symbols defined, or has to be left out.
import { basename, dirname } from 'node:path';
import { unique } from '../../support/lists.js';
import {
  definitionsIn,
  type Linkable,
  referencesIn,
  type StaticCode,
  withMembers,
} from '../binary/binary.js';
import { linkOptions } from '../tools/pkg-config.js';
import { type Candidate, guess, namedCandidates, nearbyCandidates, scannedCandidates } from './candidates.js';
import { loadName } from './finder.js';
import { Cover, defines, type Inference, someOf } from './infer.js';

interface Member {
  readonly code: StaticCode;
  readonly bytes: Buffer;
  readonly definitions: readonly string[];
  readonly references: readonly string[];
}

export interface Completed {
  readonly files: readonly Linkable[];
  /** Those among them that were inferred for the archives' sake. */
  readonly added: readonly Linkable[];
  readonly warnings: readonly string[];
}

/** Adds the libraries that the archives need, and then leaves out the members that still do not link. */
export function completeArchives(
  given: readonly Linkable[],
  search: Inference,
  missingFrom: (files: readonly Linkable[], references: readonly string[]) => ReadonlySet<string>,
): Completed {
  const added: Linkable[] = [];
  const warnings: string[] = [];
  let files = given;
  while (files.some(({ kind }) => kind === 'archive')) {
    const members = membersOf(files, search);
    const missing = missingFrom(files, unique(members.flatMap(({ references }) => references)));
    if (missing.size === 0) break;
    const wanted = new Set(search.wanted.all);
    const isFixed = ({ code }: Member) => code.kind === 'object' || code.whole === true;
    const roots = members.filter((it) => isFixed(it) || it.definitions.some((name) => wanted.has(name)));
    const needed = unique(usedBy(roots, members).flatMap(({ references }) => references)).filter((name) =>
      missing.has(name),
    );
    const providers = providersOf(needed, files, search).filter(
      (file) => !files.some(({ path }) => path === file.path),
    );
    if (providers.length > 0) {
      added.push(...providers);
      files = [...files, ...providers];
      warnings.push(
        `The static code needs ${someOf(needed.filter((name) => defines(providers, name)))}, so it is linked with ` +
          `${providers.map(nameOf).join(', ')}. To choose for yourself, name the libraries with -l.`,
      );
      continue;
    }
    const broken = brokenBy(missing, members);
    // The link fails then, and its error names what is missing.
    if (broken.size === 0 || [...broken].some(isFixed) || roots.every((it) => broken.has(it))) break;
    files = files.map((file) => {
      const kept = members.filter((it) => it.code === file && !broken.has(it)).map(({ bytes }) => bytes);
      const isChanged = file.kind === 'archive' && kept.length < file.members.length;
      return isChanged ? withMembers(file, kept, search.finder.target) : file;
    });
    const lost = [...broken].flatMap(({ definitions }) => definitions).filter((name) => wanted.has(name));
    if (lost.length > 0) {
      warnings.push(
        `${someOf(lost)} cannot be linked, since no library defines ${someOf(needed)}. ` +
          'Name the one that does with -l.',
      );
    }
  }
  return { files, added, warnings };
}

export function nameOf(file: Linkable): string {
  return file.kind === 'shared' ? loadName(file) : basename(file.path);
}

function membersOf(files: readonly Linkable[], { finder: { target } }: Inference): Member[] {
  return files.flatMap((code) =>
    code.kind === 'shared'
      ? []
      : code.members.map((bytes) => ({
          code,
          bytes,
          definitions: definitionsIn(bytes, target),
          references: referencesIn(bytes, target),
        })),
  );
}

/** The roots, and the members that a linker would take for their sake. */
function usedBy(roots: readonly Member[], members: readonly Member[]): Member[] {
  const owners = new Map(
    members.toReversed().flatMap((it) => it.definitions.map((name) => [name, it] as const)),
  );
  const used = new Set(roots);
  for (const { references } of used) {
    for (const owner of references.flatMap((name) => owners.get(name) ?? [])) used.add(owner);
  }
  return [...used];
}

/** The members that refer to a missing symbol, or to one that only such members define. */
function brokenBy(missing: ReadonlySet<string>, members: readonly Member[]): Set<Member> {
  const broken = new Set<Member>();
  for (let gone = missing; gone.size > 0; ) {
    const hit = members.filter((it) => !broken.has(it) && it.references.some((name) => gone.has(name)));
    for (const member of hit) broken.add(member);
    const left = new Set(members.flatMap((it) => (broken.has(it) ? [] : it.definitions)));
    gone = new Set(hit.flatMap(({ definitions }) => definitions).filter((name) => !left.has(name)));
  }
  return broken;
}

/** From the best evidence to the weakest. Only the first that helps is taken, since it may bring the rest. */
function providersOf(symbols: readonly string[], files: readonly Linkable[], search: Inference): Linkable[] {
  if (symbols.length === 0) return [];
  const { finder, toolchain } = search;
  const archives = files.filter(({ kind }) => kind === 'archive').map(({ path }) => path);
  const stemOf = (path: string) => finder.conventions.libraryFile.exec(basename(path))?.[1];
  const names = archives.flatMap((path) => stemOf(path) ?? []);
  const folders = unique([...archives.map(dirname), ...finder.ownDirs]);

  /** What the archive's shared twin depends on. */
  const ofTwins = (): Candidate[] =>
    archives
      .flatMap((path) => guess(() => finder.atPath(path.replace(/\.a$/, finder.conventions.extension))))
      .flatMap((twin) => twin.files.flatMap((file) => (file.kind === 'shared' ? file.needed : [])))
      .flatMap((needed) =>
        guess(() => finder.byName(stemOf(needed) ?? needed) ?? finder.byName(`:${needed}`)),
      );
  const sources = [
    () => namedCandidates(names, finder, toolchain.optionalPkgConfig(), linkOptions(true)),
    ofTwins,
    () =>
      nearbyCandidates(
        folders.filter((it) => !finder.system.link.includes(it)),
        names,
        finder,
      ),
    () => unambiguous(scannedCandidates(symbols, finder), symbols),
  ];
  // The archive's own shared twin has its symbols too, and must not be loaded beside it.
  const isOther = (file: Linkable) => !search.wanted.primary.some((it) => file.symbols.has(it));
  for (const candidates of sources) {
    const cover = new Cover({ primary: symbols, all: symbols }, false);
    cover.takeFrom(candidates().map((it) => ({ files: it.files.filter(isOther) })));
    const found = cover.chosen
      .flatMap((it) => it.files)
      .filter((file) => symbols.some((it) => file.symbols.has(it)));
    if (found.length > 0)
      return unique(found).map((it) => (it.kind === 'shared' ? { ...it, asNeeded: false } : it));
  }
  return [];
}

/** One name in common with a library of the system's counts only if no other has that name too. */
function unambiguous(candidates: readonly Candidate[], symbols: readonly string[]): Candidate[] {
  return candidates.filter((candidate) => {
    const [first = '', second] = symbols.filter((it) => defines(candidate.files, it));
    const owners = candidates.flatMap(({ files }) => files).filter((file) => file.symbols.has(first));
    return second !== undefined || unique(owners.map(nameOf)).length === 1;
  });
}
