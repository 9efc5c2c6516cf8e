import { unique } from '../../support/lists.js';
import type { Linkable, SharedLibrary, StaticCode } from '../binary/binary.js';
import { gatewayLibrary, type LinkInputs } from '../gateway/link.js';
import type { Linkage } from '../linkage.js';
import { cLibraryCandidates } from './candidates.js';
import { isRuntime } from './conventions.js';
import { type LibraryFinder, loadName } from './finder.js';
import { defines, type Inference, someOf, type Wanted } from './infer.js';
import { planLoading } from './load-plan.js';
import { versionsOf } from './versions.js';

export interface ResolvedLinkage extends Linkage {
  /** What was chosen because the recipe did not say: names of files, and of pkg-config modules. */
  readonly inferred: { readonly libraries: readonly string[]; readonly modules: readonly string[] };
  /** That of the first pkg-config module, be it named or inferred. */
  readonly version?: string;
  readonly warnings: readonly string[];
  readonly link: LinkInputs;
  /** The system's libraries that the runtime does not look in by itself. */
  readonly onRequest: readonly SharedLibrary[];
  /** Every shared library, in the order in which a symbol is looked up. */
  readonly searched: readonly SharedLibrary[];
  readonly finder: LibraryFinder;
  /** Whether a file defines any of what the headers declare. */
  isBound(file: Linkable): boolean;
}

interface BoundSymbols {
  /** Those that the package looks up itself. */
  readonly called: readonly string[];
  /** Those that its gateway refers to. */
  readonly used: readonly string[];
  /** From a symbol to the version that the headers ask for. */
  readonly pinned?: ReadonlyMap<string, string> | undefined;
}

/** Adds to the load plan what depends on the symbols that were bound: their versions, and the system's libraries. */
export function completeLoadPlan(
  linkage: ResolvedLinkage,
  { called, used, pinned }: BoundSymbols,
): ResolvedLinkage {
  const foreign = called.filter((symbol) => !linkage.symbols.has(symbol));
  const owners = new Set(foreign.map((it) => linkage.onRequest.find((library) => library.symbols.has(it))));
  const names = linkage.onRequest.filter((library) => owners.has(library)).map(loadName);
  const { whole, definedInHeaders } = linkage.link;
  const isLinkedIn = (symbol: string) => definedInHeaders.has(symbol) || defines(whole, symbol);
  const versions = versionsOf([...called, ...used], linkage.searched, isLinkedIn, pinned);
  const libraries = unique([...linkage.load.libraries, ...names]);
  return { ...linkage, load: { ...linkage.load, libraries, versions } };
}

export function arrangeLinkage(
  files: readonly Linkable[],
  { finder, wanted }: Inference,
  inHeaders: ReadonlySet<string>,
  { flags, implied }: { flags: readonly string[]; implied: readonly SharedLibrary[] },
): Omit<ResolvedLinkage, 'inferred' | 'version'> {
  const { target } = finder;
  const cLibrary = cLibraryFiles(finder);
  const systemOnes = cLibrary.filter((file) => file.kind === 'shared');
  const onRequest = target.os === 'win32' ? systemOnes : [];
  const shared = files.filter((file) => file.kind === 'shared');
  const code = files.filter((file) => file.kind !== 'shared');
  const isPrimary = (file: Linkable) => wanted.primary.some((it) => file.symbols.has(it));
  // The headers may be an allocator's, and not merely include `stdlib.h`.
  const isBound = (file: SharedLibrary) =>
    shared.every((it) => it === file || isRuntime(loadName(it))) ||
    wanted.primary.some((it) => file.symbols.has(it) && !defines(cLibrary, it));
  const loading = planLoading(shared, finder, (file) => shared.includes(file) && isBound(file));
  const searched = [...shared, ...loading.dependencies, ...systemOnes];

  const whole = code.filter((file) => isOwnCode(file, wanted));
  // The C library comes with nearly every module's flags, which does not make its functions the library's.
  const own = shared.filter((file) => !isRuntime(loadName(file)) || isPrimary(file));
  const symbols = new Set([...inHeaders, ...symbolsOf([...whole, ...own])]);
  const others = symbolsOf(
    [...shared, ...loading.dependencies, ...cLibrary].filter((it) => !own.some((file) => file === it)),
  );
  const dependencySymbols = new Set(others.filter((symbol) => !symbols.has(symbol)));
  const linkOnly = [
    ...[...shared, ...onRequest].flatMap((library) => [...(library.linkOnly ?? [])]),
    ...symbolsOf(finder.conventions.compilerArchives.flatMap((name) => finder.byName(name) ?? [])),
  ];
  const embedded = code.length > 0 || inHeaders.size > 0;
  const isDefined = (it: string) => symbols.has(it) || dependencySymbols.has(it) || defines(code, it);
  // What a library that was not found, or not read, defines is unknown.
  const isAllRead =
    loading.warnings.length === 0 && systemOnes.length > 0 && !searched.some((it) => it.absent);
  const undefinedSymbols = isAllRead ? unique(searched).flatMap((it) => undefinedIn(it, isDefined)) : [];
  return {
    load: {
      ...loading.plan,
      libraries: [...(embedded ? [`./${gatewayLibrary(target)}`] : []), ...loading.plan.libraries],
      ...(undefinedSymbols.length > 0 && { lazy: true }),
    },
    shipped: loading.shipped,
    leftToSystem: loading.leftToSystem,
    finder,
    isBound: isPrimary,
    symbols,
    dependencySymbols,
    linkOnly: new Set(linkOnly.filter((symbol) => !symbols.has(symbol) && !dependencySymbols.has(symbol))),
    embedded,
    onRequest,
    searched,
    warnings: [...loading.warnings, ...undefinedSymbols],
    link: {
      target,
      whole,
      onDemand: code.filter((file) => !whole.includes(file)),
      libraries: shared,
      dependencies: [...loading.dependencies, ...onRequest, ...implied].filter(
        (file) => !isRuntime(loadName(file)),
      ),
      exported: new Set([...wanted.all, ...inHeaders]),
      definedInHeaders: inHeaders,
      shipsLibraries: loading.shipped.size > 0,
      flags,
    },
  };
}

function undefinedIn(library: SharedLibrary, isDefined: (symbol: string) => boolean): string[] {
  const missing = library.imports?.filter((symbol) => !isDefined(symbol)) ?? [];
  if (missing.length === 0) return [];
  return [
    `${loadName(library)} uses ${someOf(missing)}, which no library defines. As in C, a call that reaches ` +
      'one ends the process. To prevent that, add the library (-l) or the source that defines it.',
  ];
}

export function cLibraryFiles(finder: LibraryFinder): Linkable[] {
  return cLibraryCandidates(finder).flatMap(({ files }) => files);
}

export function symbolsOf(files: readonly Linkable[]): string[] {
  return files.flatMap(({ symbols }) => [...symbols]);
}

/** An archive that has none of the declared symbols is there only to serve the others. */
export function isOwnCode({ kind, symbols, whole }: StaticCode, wanted: Wanted): boolean {
  return kind === 'object' || whole === true || wanted.all.some((it) => symbols.has(it));
}
