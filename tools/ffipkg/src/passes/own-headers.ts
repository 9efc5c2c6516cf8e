// Decides which headers are the library's own. Nothing on disk says so, but its symbols do.
import { basename, dirname, extname, join, sep } from 'node:path';
import { RECIPE_LOCATION } from '../model/cpp/declarations.js';
import type { Header, Model } from '../model/declarations.js';
import type { Linkage } from '../toolchain/linkage.js';
import type { LeftOutHeader } from './plan.js';

export interface HeaderFacts {
  originOf(path: string): 'compiler' | 'libc' | 'other';
  readonly systemIncludeDirs: readonly string[];
}

/** By the functions declared: the library defines one, only a dependency does, or nothing that we know does. */
type Evidence = 'own' | 'dependency' | 'unresolved';

const STRENGTH: readonly Evidence[] = ['unresolved', 'dependency', 'own'];

/** Why a header is left out. One with no evidence of its own has lost by that of its neighbours. */
const REASONS = {
  dependency: 'only a library that this one depends on defines its functions',
  unresolved: 'no library of the package defines its functions',
  none: "it declares no functions, and goes with another library's headers",
} as const;

function addEvidence(found: Map<string, Evidence>, key: string, evidence: Evidence): void {
  const known = found.get(key);
  if (!known || STRENGTH.indexOf(evidence) > STRENGTH.indexOf(known)) found.set(key, evidence);
}

const isWithin = (path: string, folder: string): boolean => path.startsWith(folder + sep);

export interface OwnHeaders {
  readonly all: ReadonlySet<string>;
  /** Those of them that the named headers reach only through a header that is not the library's. */
  readonly indirect: ReadonlySet<string>;
  /** The others, but for the compiler's and the C library's. */
  readonly leftOut: readonly LeftOutHeader[];
}

export function ownHeaders(model: Model, facts: HeaderFacts, linkage: Linkage): OwnHeaders {
  const headers = new Map(model.headers.map((header) => [header.path, header]));
  const named = model.headers.filter((header) => header.named);
  const systemIsOwn = named.some(({ path }) => facts.originOf(path) !== 'other');
  const isShared = (folder: string): boolean => facts.systemIncludeDirs.includes(folder);

  const byHeader = new Map<string, Evidence>();
  const byFolder = new Map<string, Evidence>();
  const functions = model.declarations.flatMap((each) =>
    each.kind === 'function' && !each.body ? each : [],
  );
  for (const { symbol, place } of [...functions, ...(model.cpp?.symbols ?? [])]) {
    const evidence = linkage.symbols.has(symbol)
      ? 'own'
      : linkage.dependencySymbols.has(symbol)
        ? 'dependency'
        : 'unresolved';
    addEvidence(byHeader, place.file, evidence);
  }
  for (const [path, evidence] of byHeader)
    if (!isShared(dirname(path))) addEvidence(byFolder, dirname(path), evidence);

  // `uv.h` in a shared folder has `uv/` for a home, and `SDL2/SDL.h` has `SDL2/`.
  const homes = named.map(({ path }) =>
    isShared(dirname(path)) ? join(dirname(path), basename(path, extname(path))) : dirname(path),
  );
  const isAtHome = (path: string): boolean => homes.some((home) => isWithin(path, home));

  /** The strongest evidence among the headers that a header includes. */
  const evidenceWithin = ({ path, includes }: Header): Evidence | undefined => {
    const found = new Map<string, Evidence>();
    for (const included of includes) {
      const evidence = facts.originOf(included) === 'other' ? byHeader.get(included) : undefined;
      if (evidence) addEvidence(found, path, evidence);
    }
    return found.get(path);
  };

  /** A header of nothing but includes, types and macros belongs with the functions around it. */
  const isOwnIfIncluded = (header: Header): boolean => {
    const { path } = header;
    const origin = facts.originOf(path);
    if (origin !== 'other') return origin === 'libc' && systemIsOwn;
    const evidence =
      byHeader.get(path) ??
      (isAtHome(path) ? 'own' : (byFolder.get(dirname(path)) ?? evidenceWithin(header) ?? 'own'));
    return evidence === 'own' || (evidence === 'unresolved' && isAtHome(path));
  };

  /** The library's own symbols count whoever includes the header. */
  const isOwnAnywhere = (header: Header): boolean => {
    const { path } = header;
    if (facts.originOf(path) !== 'other') return false;
    const evidence = byHeader.get(path);
    return evidence
      ? evidence === 'own'
      : [byFolder.get(dirname(path)), evidenceWithin(header)].includes('own');
  };

  const all = new Set([RECIPE_LOCATION]);
  const visited = new Set<Header>();
  const addWithIncludes = (roots: readonly Header[]): void => {
    for (const root of roots) {
      all.add(root.path);
      visited.add(root);
    }
    for (const header of visited) {
      for (const included of header.includes.flatMap((path) => headers.get(path) ?? [])) {
        const { path } = included;
        if (isOwnIfIncluded(included)) all.add(path);
        // The compiler's `stdint.h` and its like only lead on to the C library's.
        if (all.has(path) || (systemIsOwn && facts.originOf(path) === 'compiler')) visited.add(included);
      }
    }
  };
  addWithIncludes(named);
  const direct = new Set(all);
  addWithIncludes(model.headers.filter((header) => !all.has(header.path) && isOwnAnywhere(header)));

  const leftOut = model.headers
    .filter(({ path }) => !all.has(path) && facts.originOf(path) === 'other')
    .map(({ path }) => ({ path, why: REASONS[(byHeader.get(path) ?? 'none') as keyof typeof REASONS] }));
  return { all, indirect: new Set([...all].filter((path) => !direct.has(path))), leftOut };
}
