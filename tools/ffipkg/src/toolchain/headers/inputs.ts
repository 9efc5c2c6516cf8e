import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import type { Recipe } from '../../recipe/recipe.js';
import { splitStandards } from '../../recipe/standard.js';
import { HOST } from '../../recipe/targets.js';
import { FfipkgError } from '../../support/error.js';
import { unique } from '../../support/lists.js';
import { memoised } from '../../support/memoised.js';
import { existingFolders, findIn, isFile, isFolder, nameWithin, realPath } from '../files.js';
import { frameworkOf } from '../frameworks.js';
import { macPrefixes, usualIncludeDirs } from '../tools/host.js';
import type { Toolchain } from '../tools/toolchain.js';
import { standardFlag, standardOfC, standardOfCpp } from './dialect.js';
import { flagsOfOwnModule, headerNotFound, providersOf, unreachableIncludes } from './discover.js';
import { IncludePath, includeLine, namesUnder } from './include-path.js';
import { isLibcHeader, isPlatformHeader } from './libc.js';

type Tools = Omit<Toolchain, 'libclang'>;

const STANDARD_LIBRARY_FOLDER = /[\\/](c\+\+([\\/]|$)|libcxx(abi)?[\\/]include$)/;

/** Whose header it is. `libc` stands for the C library and the kernel. */
export type Origin = 'compiler' | 'libc' | 'other';

/** The headers, and all that it takes to read them. */
export interface Inputs {
  /** The `#include` lines. Parse them as a file in an empty folder, where they find nothing by accident. */
  readonly umbrella: string;
  /** The absolute paths of the named headers. */
  readonly headers: readonly string[];
  /** All of libclang's flags. */
  readonly parserFlags: string[];
  /** The same for the C compiler, which knows its own system folders. */
  readonly compilerFlags: readonly string[];
  /** What C code gets besides. */
  readonly cFlags: readonly string[];
  /** What C++ code gets besides. */
  readonly cppFlags: readonly string[];
  /** pkg-config modules that the recipe does not name, but without which a header is out of reach. */
  readonly inferredModules: readonly string[];
  /** That of the first pkg-config module. */
  readonly version?: string;
  readonly systemIncludeDirs: readonly string[];
  /** Where frameworks are looked for, the system's last. */
  readonly frameworkDirs: readonly string[];
  originOf(path: string): Origin;
  /** The path as one would include it, which tells nothing of this machine. */
  includeName(path: string): string;
}

export function resolveInputs(recipe: Recipe, toolchain: Tools): Inputs {
  const { target } = toolchain;
  const isCpp = recipe.language === 'c++';
  const targetDirs = isCpp ? toolchain.cxx().includeDirs : toolchain.systemDirs(recipe.gateway).include;
  const compiler = isCpp ? toolchain.cxx() : toolchain.optionalCc();
  const zig = compiler?.zig;
  // Zig knows only its own headers, so it is told of this machine's other libraries. Apple's clang is told of Homebrew's.
  const ofHost = () =>
    zig ? usualIncludeDirs() : existingFolders(macPrefixes().map((it) => join(it, 'include')));
  const borrowedDirs = target.isHost ? ofHost() : borrowedFolders(recipe, targetDirs);
  const isApple = target.os === 'darwin';
  const systemFrameworks = isApple ? (toolchain.systemDirs(recipe.gateway).frameworks ?? []) : [];
  const systemIncludeDirs = [...targetDirs, ...borrowedDirs];
  const standardLibraryDirs = systemIncludeDirs.filter((folder) => STANDARD_LIBRARY_FOLDER.test(folder));
  const builtinDir = join(toolchain.resourceDir, 'include');
  const search = new IncludePath(
    [
      ...recipe.includeDirs.flatMap((folder) => ['-I', folder]),
      ...(isApple ? recipe.frameworkDirs : []).flatMap((folder) => ['-F', folder]),
      ...systemFrameworks.flatMap((folder) => ['-iframework', folder]),
      ...(recipe.pkgConfig.length > 0 ? toolchain.pkgConfig().ask(['--cflags'], recipe.pkgConfig) : []),
      ...recipe.defines.flatMap((definition) => ['-D', definition]),
      ...recipe.undefines.flatMap((name) => ['-U', name]),
      ...recipe.flags,
    ],
    [builtinDir, ...systemIncludeDirs],
  );
  const inferredModules: string[] = [];
  const named = recipe.headers.map((header) => {
    const path = isAbsolute(header)
      ? reachByPath(header, search, toolchain, inferredModules)
      : reachByName(header, search, toolchain, inferredModules);
    return { header, path };
  });
  const lines = named.map(({ header, path }) =>
    isAbsolute(header) ||
    header.includes('>') ||
    !(findIn(search.angled(), header) ?? search.inFramework(header))
      ? search.directiveFor(path)
      : includeLine(header, '<'),
  );

  const headers = named.map(({ path }) => path);
  const [module] = [...recipe.pkgConfig, ...inferredModules];
  const includeDirs = search.quoted();
  const { rest: flags, standards } = splitStandards(
    zig ? withoutFolders(search.flags, borrowedDirs) : search.flags,
  );
  const stated = (name: string | undefined): string[] => (name === undefined ? [] : [standardFlag(name)]);
  const cppFlags = isCpp ? [standardOfCpp(standards['c++'])] : stated(standards['c++']);
  return {
    umbrella: `${[...unique(lines), ...recipe.code].join('\n')}\n`,
    headers,
    parserFlags: [
      // On Windows, libclang would follow Visual C++.
      ...(target.isHost && !zig && target.os !== 'win32'
        ? []
        : [`--target=${zig && target.os === 'darwin' ? compiler?.machine : target.triple}`]),
      ...(zig?.defines.map((definition) => `-D${definition}`) ?? []),
      ...(isCpp ? cppFlags : standardOfC(standards.c, toolchain.optionalCc())),
      ...flags,
      ...standardLibraryDirs.flatMap((folder) => ['-isystem', folder]),
      ...['-resource-dir', toolchain.resourceDir],
      // The parser must see the very system headers that the compiler sees.
      ...(systemIncludeDirs.length > 0 || !target.isHost ? ['-nostdlibinc'] : []),
      ...systemIncludeDirs
        .filter((folder) => !standardLibraryDirs.includes(folder))
        .flatMap((folder) => ['-idirafter', folder]),
    ],
    compilerFlags: [...flags, ...borrowedDirs.flatMap((folder) => ['-idirafter', folder])],
    cFlags: stated(standards.c),
    cppFlags,
    inferredModules,
    version: module === undefined ? undefined : toolchain.pkgConfig().version(module),
    systemIncludeDirs,
    frameworkDirs: search.frameworkDirs(),
    originOf: memoised((path) => {
      if (nameWithin(realPath(builtinDir), realPath(path)) !== undefined) return 'compiler';
      if (namesWithin(standardLibraryDirs, path).length > 0 || basename(path) === 'omp.h') return 'compiler';
      const isSystem = namesWithin(targetDirs, path).some((name) => isPlatformHeader(target, name, path));
      return isSystem ? 'libc' : 'other';
    }),
    includeName: memoised(
      (path) =>
        namesWithin(includeDirs, path)[0] ??
        frameworkOf(path)?.includeName ??
        nameNear(headers, resolve(path)) ??
        basename(path),
    ),
  };
}

/** Other compilers ignore `-I` for a system folder. Zig would take that folder's C library in place of its own. */
function withoutFolders(flags: readonly string[], folders: readonly string[]): string[] {
  const isUnwanted = (index: number): boolean => {
    const [, option, joined] = /^(-I|-isystem)(.*)/.exec(flags[index] ?? '') ?? [];
    return option !== undefined && folders.includes(resolve(joined || (flags[index + 1] ?? '')));
  };
  const isOperand = (index: number): boolean => /^(-I|-isystem)$/.test(flags[index - 1] ?? '');
  return flags.filter((_, index) => !isUnwanted(isOperand(index) ? index - 1 : index));
}

/** A portable library's header is the same everywhere, so this machine's serves a target that has no copy. */
function borrowedFolders({ headers, includeDirs }: Recipe, targetDirs: readonly string[]): string[] {
  const lacking = headers.filter((it) => !isLibcHeader(it) && !findIn([...includeDirs, ...targetDirs], it));
  // Without a C library of its own, the target would read this machine's.
  if (!findIn(targetDirs, 'stdio.h')) return [];
  return usualIncludeDirs().filter(
    (folder) => !folder.endsWith(HOST.triple) && lacking.some((header) => findIn([folder], header)),
  );
}

function reachByName(name: string, search: IncludePath, toolchain: Tools, modules: string[]): string {
  const found = findIn(search.quoted(), name);
  if (found) {
    // It may lie on the usual path and yet need another library's headers, which do not.
    const lacking = unreachableIncludes(found, search.quoted());
    if (lacking.length > 0)
      search.flags.push(...flagsOfOwnModule(name, lacking, toolchain.optionalPkgConfig()));
    return found;
  }
  const framed = search.inFramework(name);
  if (framed) return framed;
  const providers = providersOf(name, toolchain.optionalPkgConfig());
  const [only] = providers;
  if (!only || providers.length > 1) throw headerNotFound(name, search.angled(), providers);
  search.flags.push(...only.cflags);
  modules.push(only.module);
  return resolve(only.path);
}

/** `include/foo/foo.h` tends to include `<foo/bar.h>`, which needs its module's flags or a folder above it. */
function reachByPath(path: string, search: IncludePath, toolchain: Tools, modules: string[]): string {
  if (!isFile(path)) {
    throw new FfipkgError(
      'header-not-found',
      `The header ${path} ${isFolder(path) ? 'is a folder' : 'was not found'}.`,
      'Give the path of a header file, or its name on the include path.',
    );
  }
  const above = [dirname(path), resolve(path, '../..'), resolve(path, '../../..')];
  for (const name of unreachableIncludes(path, search.quoted())) {
    const folder = above.find((it) => isFile(join(it, name)));
    if (!folder || findIn(search.quoted(), name)) continue;
    const provider = providersOf(name, toolchain.optionalPkgConfig()).find(
      (it) => realPath(it.path) === realPath(join(folder, name)),
    );
    search.flags.push(...(provider?.cflags ?? ['-I', folder]));
    if (provider) modules.push(provider.module);
  }
  return path;
}

/** libclang may report a path with or without its links resolved. */
function namesWithin(folders: readonly string[], path: string): string[] {
  const names = namesUnder(folders, resolve(path));
  return names.length > 0 ? names : namesUnder(folders.map(realPath), realPath(path));
}

/** For a file that a named header includes as `../common/types.h`. */
function nameNear(headers: readonly string[], path: string): string | undefined {
  const [name] = namesUnder(
    headers.map((header) => resolve(header, '../..')).filter((it) => it !== dirname(it)),
    path,
  );
  return name && `../${name}`;
}
