// Decides which headers are the library's own. Nothing on disk says so, but its symbols do.
import { basename, dirname, extname, join, sep } from 'node:path';
import { RECIPE_LOCATION } from '../model/cpp/declarations.js';
import type { Header, Model } from '../model/declarations.js';
import type { Linkage } from '../toolchain/linkage.js';

export interface HeaderFacts {
  originOf(path: string): 'compiler' | 'libc' | 'other';
  readonly systemIncludeDirs: readonly string[];
}

/** By the functions declared: the library defines one, only a dependency does, or nothing that we know does. */
type Evidence = 'own' | 'dependency' | 'unresolved';

const STRENGTH: readonly Evidence[] = ['unresolved', 'dependency', 'own'];

function addEvidence(found: Map<string, Evidence>, key: string, evidence: Evidence): void {
  const known = found.get(key);
  if (!known || STRENGTH.indexOf(evidence) > STRENGTH.indexOf(known)) found.set(key, evidence);
}

const isWithin = (path: string, folder: string): boolean => path.startsWith(folder + sep);

export function ownHeaders(model: Model, facts: HeaderFacts, linkage: Linkage): ReadonlySet<string> {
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

  /** A header of nothing but includes and types belongs with the functions around it. */
  const evidenceAround = ({ path, includes }: Header): Evidence | undefined => {
    const around = new Map<string, Evidence>();
    for (const included of includes) {
      const evidence = facts.originOf(included) === 'other' ? byHeader.get(included) : undefined;
      if (evidence) addEvidence(around, path, evidence);
    }
    return byFolder.get(dirname(path)) ?? around.get(path);
  };

  const isOwn = (header: Header): boolean => {
    const origin = facts.originOf(header.path);
    if (origin !== 'other') return origin === 'libc' && systemIsOwn;
    const evidence =
      byHeader.get(header.path) ?? (isAtHome(header.path) ? 'own' : evidenceAround(header)) ?? 'own';
    return evidence === 'own' || (evidence === 'unresolved' && isAtHome(header.path));
  };

  // What only another library includes is that library's too.
  const own = new Set([RECIPE_LOCATION, ...named.map(({ path }) => path)]);
  const visited = new Set(named);
  for (const header of visited) {
    for (const path of header.includes) {
      const included = headers.get(path);
      if (!included) continue;
      if (isOwn(included)) own.add(path);
      // The compiler's `stdint.h` and its like only lead on to the C library's.
      if (own.has(path) || (systemIsOwn && facts.originOf(path) === 'compiler')) visited.add(included);
    }
  }
  return own;
}
