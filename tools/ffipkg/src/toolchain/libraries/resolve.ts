import type { Recipe } from '../../recipe/recipe.js';
import { HOST, targetsOf } from '../../recipe/targets.js';
import { FfipkgError, LooksLikeCpp } from '../../support/error.js';
import { isCppSource } from '../../support/file-kinds.js';
import { unique } from '../../support/lists.js';
import { memoised } from '../../support/memoised.js';
import type { Linkable, SharedLibrary } from '../binary/binary.js';
import { existingFolders } from '../files.js';
import { isEmbeddable } from '../gateway/embeddable.js';
import { holdsCpp } from '../gateway/holds-cpp.js';
import { missingFromCode } from '../gateway/link.js';
import { asMachineCode } from '../gateway/lto.js';
import { compileSources } from '../gateway/sources.js';
import type { Inputs } from '../headers/inputs.js';
import { hostLibraryDirs } from '../tools/host.js';
import { linkOptions } from '../tools/pkg-config.js';
import type { Toolchain } from '../tools/toolchain.js';
import { arrangeLinkage, cLibraryFiles, isOwnCode, type ResolvedLinkage, symbolsOf } from './arrange.js';
import { settleAsNeeded } from './as-needed.js';
import type { Candidate } from './candidates.js';
import { isRuntime } from './conventions.js';
import { LibraryFinder, loadName } from './finder.js';
import { linkedFrameworks } from './framework-libraries.js';
import { defines, type Inference, inferIfAny, inferLibraries, someOf, type Wanted } from './infer.js';
import { impliedLibraries, type LinkLine, readLinkLine } from './link-line.js';
import { checkStandardLibrary, sharedLibcxx } from './standard-library.js';
import { Trust } from './trust.js';
import { completeArchives, nameOf } from './unresolved.js';

const LINKER_DEFINED = /^(_GLOBAL_OFFSET_TABLE_|__dso_handle)$/;

/** The symbols of the extern functions and variables in the headers. */
export interface DeclaredSymbols {
  /** Those that the named headers themselves declare. */
  readonly named: readonly string[];
  /** Those of all headers reached, except the C library's. */
  readonly reached: readonly string[];
  /** Those that the headers also define, as a single-header library does. */
  readonly defined?: readonly string[];
  /** The headers define nearly all that they declare, so they are of use without a library. */
  readonly isMostlyInline?: boolean;
}

export function resolveLinkage(
  recipe: Recipe,
  inputs: Inputs,
  toolchain: Toolchain,
  declared: DeclaredSymbols,
): ResolvedLinkage {
  const defined = new Set(declared.defined);
  const wanted = wantedSymbols(declared, defined);
  const { finder, trust, given } = findGiven(recipe, inputs, toolchain, wanted);
  const search = {
    inputs,
    toolchain,
    finder,
    wanted,
    optional: defined.size > 0 || declared.isMostlyInline === true,
  };
  const isCpp = recipe.language === 'c++' || recipe.sources.some(isCppSource);
  const check = (files: readonly Linkable[]): string[] =>
    recipe.gateway ? checkStandardLibrary(files, wanted, toolchain, isCpp ? 'c++' : 'c') : [];
  const mismatches = check(given);
  const inferred = findRest(recipe, given, search, trust);
  // Headers that need no library of their own may be a wrapper around another's.
  if (declared.isMostlyInline && recipe.library && !namesLibraries(recipe)) {
    const known = [...given, ...inferred.flatMap(({ files }) => files)];
    const named = new Set(declared.named);
    const primary = wanted.all.filter((symbol) => !named.has(symbol) && !defines(known, symbol));
    inferred.push(...inferIfAny(recipe.name, { ...search, wanted: { ...wanted, primary } }));
  }
  const inferredModules = inferred.flatMap(({ module }) => module ?? []);
  const line = linkLineOf([...modulesOf(recipe, inputs), ...inferredModules], recipe, toolchain);
  // A compiler that gets these for compiling and linking at once, as in most manuals, links their runtimes too.
  const runtimeFlags = inputs.compilerFlags.filter((flag) => /^-f(openmp|openacc|sanitize)(=|$)/.test(flag));
  const asked = [...line.flags, ...runtimeFlags];
  const isClang = () => recipe.gateway && toolchain.optionalCc()?.family === 'clang';
  const implied = impliedLibraries([...asked, ...recipe.flags], finder, isClang);
  const flags = [...asked.filter((flag) => !/^-fopen(mp|acc)/.test(flag)), ...recipe.flags];
  const guessed = inferred.flatMap(({ files }) => files);
  mismatches.push(...check(guessed));
  const inHeaders = recipe.gateway ? defined : new Set<string>();
  const chosen = [
    ...usableOf(settleAsNeeded([...given, ...guessed, ...implied], search), wanted, recipe),
    ...(isCpp && recipe.gateway ? sharedLibcxx(toolchain, finder, flags) : []),
  ];
  const arrange = (files: readonly Linkable[]) =>
    arrangeLinkage(files, search, inHeaders, { flags, implied });

  const completed = completeArchives(chosen, search, (files, references) => {
    const { link, searched } = arrange(files);
    const isDefined = (symbol: string) => defines(files, symbol) || defines(searched, symbol);
    if (references.every((symbol) => LINKER_DEFINED.test(symbol) || isDefined(symbol))) return new Set();
    const missing = missingFromCode(holdsCpp(recipe, link) ? toolchain.cxx() : toolchain.cc(), link);
    return new Set([...missing].filter((symbol) => !inHeaders.has(symbol)));
  });
  const linkage = arrange(completed.files);
  const isTaken = ({ path }: Linkable) => completed.files.some((file) => file.path === path);
  const hasArchives = completed.files.some(({ kind }) => kind === 'archive');
  const global = recipe.global || (line.exportsSymbols && hasArchives);
  return {
    ...linkage,
    load: { ...linkage.load, ...(global && { global }) },
    inferred: {
      libraries: unique([...guessed.filter(isTaken), ...completed.added].map(nameOf)),
      modules: unique([...inputs.inferredModules, ...inferredModules]),
    },
    version: inputs.version ?? (inferredModules[0] && toolchain.pkgConfig().version(inferredModules[0])),
    warnings: [
      ...mismatches,
      ...trust.warnings,
      ...completed.warnings,
      ...linkage.warnings,
      ...(recipe.static ? stillShared(linkage.link.libraries) : []),
    ],
  };
}

function modulesOf(recipe: Recipe, inputs: Inputs): string[] {
  return [...recipe.pkgConfig, ...(recipe.libraries.length > 0 ? [] : inputs.inferredModules)];
}

function linkLineOf(modules: readonly string[], recipe: Recipe, toolchain: Toolchain): LinkLine {
  const flags = modules.length > 0 ? toolchain.pkgConfig().ask(linkOptions(recipe.static), modules) : [];
  return readLinkLine(flags, toolchain.target);
}

/** What the recipe names: its sources, compiled, then its objects, libraries and pkg-config modules. */
function findGiven(
  recipe: Recipe,
  inputs: Inputs,
  toolchain: Toolchain,
  wanted: Wanted,
): { finder: LibraryFinder; trust: Trust; given: Linkable[] } {
  if (!recipe.gateway) refuseEmbedding([...recipe.sources, ...recipe.objects]);
  const line = linkLineOf(modulesOf(recipe, inputs), recipe, toolchain);
  const ownDirs = existingFolders([...recipe.libraryDirs, ...line.folders]);
  const { target } = toolchain;
  const prefers = memoised(
    (archive: string) => target.os !== 'linux' || !recipe.gateway || isEmbeddable(archive, toolchain.cc()),
  );
  const finder = new LibraryFinder(target, toolchain.systemDirs(recipe.gateway), ownDirs, {
    prefers: recipe.static ? prefers : undefined,
    bundles: recipe.bundle,
    excepted: recipe.bundleExcept,
    prepare: (code) => (recipe.gateway ? asMachineCode(code, target, () => toolchain.cc()) : code),
  });
  const host = target.isHost ? finder : new LibraryFinder(HOST, hostLibraryDirs(), ownDirs);
  const trust = new Trust(finder, host, wanted);
  const named = [...[...recipe.objects, ...recipe.libraries].map((name) => ({ name })), ...line.libraries];
  const isShared = targetsOf(recipe.targets).length > 1;
  const lacking = target.isHost && !isShared ? [] : named.filter(({ name }) => !finder.find(name));
  const binaries = named.flatMap((library) =>
    lacking.includes(library) ? [] : finder.requireNamed(library),
  );
  const found = [
    ...compileSources(recipe, inputs, toolchain),
    ...binaries,
    ...linkedFrameworks(recipe, inputs, line, finder),
  ];
  const trusted = lacking.flatMap(({ name }) => trust.named(name, found, isShared) ?? finder.require(name));
  return { finder, trust, given: [...found, ...trusted] };
}

const namesLibraries = ({ libraries, pkgConfig }: Recipe): boolean => libraries.length + pkgConfig.length > 0;

/** What else it takes to define the declared symbols. Only the C library is added to libraries that were named. */
function findRest(recipe: Recipe, given: readonly Linkable[], search: Inference, trust: Trust): Candidate[] {
  const { inputs, finder, wanted } = search;
  const missing = wanted.primary.filter((symbol) => !defines(given, symbol));
  if (missing.length === 0 || !recipe.library) return [];
  if (!namesLibraries(recipe)) {
    const optional = search.optional || missing.length < wanted.primary.length;
    const rest = { ...search, wanted: { ...wanted, primary: missing }, optional };
    try {
      return inferLibraries(recipe.name, rest);
    } catch (error) {
      const files = finder.target.isHost ? [] : trust.inferred(recipe.name, rest);
      if (files.length === 0) throw error;
      return [{ files }];
    }
  }
  const fromLibc = inputs.headers.some((header) => inputs.originOf(header) === 'libc');
  const files = fromLibc
    ? cLibraryFiles(finder).filter((file) => missing.some((it) => file.symbols.has(it)))
    : [];
  if (!search.optional) confirm([...given, ...files], wanted);
  return [{ files }];
}

function stillShared(libraries: readonly SharedLibrary[]): string[] {
  const names = unique(libraries.map(loadName)).filter((name) => !isRuntime(name));
  const why = 'there is no static library, or it was compiled without -fPIC';
  return names.length > 0 ? [`Despite --static, the package needs ${names.join(', ')}: ${why}.`] : [];
}

function wantedSymbols({ named, reached }: DeclaredSymbols, defined: ReadonlySet<string>): Wanted {
  const undefinedOf = (symbols: readonly string[]) =>
    unique(symbols).filter((symbol) => !defined.has(symbol));
  const primary = undefinedOf(named.length > 0 ? named : reached);
  return { primary, all: undefinedOf([...named, ...reached]) };
}

/** Some of the libraries may be there only for the others' sake, so they are judged together. */
function confirm(files: readonly Linkable[], wanted: Wanted): void {
  if (wanted.all.some((symbol) => defines(files, symbol))) return;
  const paths = files.map(({ path }) => path).join(', ') || 'the pkg-config modules, which name no library';
  const mangled = symbolsOf(files).some(
    (it) => it.startsWith('_Z') && wanted.primary.some((name) => it.startsWith(`_Z${name.length}${name}`)),
  );
  throw new (mangled ? LooksLikeCpp : FfipkgError)(
    'library-not-found',
    `Nothing that the headers declare (${someOf(wanted.primary)}) is defined by ${paths}.`,
    mangled
      ? 'It was compiled as C++: declare its functions extern "C", and build it again.'
      : 'Name the right library with -l, or name none to have it inferred. A library of your own must export its functions. If each plugin defines them, add --no-library.',
  );
}

/** Without a gateway, a small archive that comes with a shared library costs only its own functions. */
function usableOf(files: readonly Linkable[], wanted: Wanted, recipe: Recipe): readonly Linkable[] {
  const shared = files.filter((file) => file.kind === 'shared');
  const code = files.filter((file) => file.kind !== 'shared');
  // Where --static found only a shared library, the archives of what that depends on are of no use.
  const isAllShared =
    recipe.static &&
    wanted.primary.some((it) => defines(shared, it)) &&
    recipe.objects.length === 0 &&
    !code.some((file) => isOwnCode(file, wanted));
  if (recipe.gateway) return isAllShared ? shared : files;
  if (!wanted.primary.some((symbol) => defines(shared, symbol)))
    refuseEmbedding(code.map(({ path }) => path));
  return shared;
}

function refuseEmbedding(paths: readonly string[]): void {
  if (paths.length === 0) return;
  throw new FfipkgError(
    'gateway-required',
    `${someOf(paths)} would have to be linked into the gateway, which --no-gateway turns off.`,
    'Leave that out, and "gateway" in the recipe; or use a shared library instead of sources, objects and archives.',
  );
}
