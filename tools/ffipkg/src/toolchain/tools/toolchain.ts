import { dirname, join } from 'node:path';
import type { Language } from '../../recipe/standard.js';
import { HOST, type Target } from '../../recipe/targets.js';
import type { Tools } from '../../support/api.js';
import { FfipkgError } from '../../support/error.js';
import { memoised } from '../../support/memoised.js';
import { existingFolders, findIn, foldersFromEnvironment, realPath } from '../files.js';
import { systemFrameworkDirs } from './apple.js';
import { type Binutil, binutilOf } from './binutils.js';
import { type Choice, chooseCompiler, noCompiler, type Setting } from './choice.js';
import type { Compiler, StandardLibrary } from './compiler.js';
import { crossDirs } from './cross.js';
import { linkerDirs, loaderDirs, usualIncludeDirs } from './host.js';
import { requireResourceDir } from './libclang.js';
import { PkgConfig } from './pkg-config.js';
import { checkPrograms, chooseLibclang, optionalProgram, requiredProgram } from './programs.js';
import { type Command, run } from './run.js';
import { type SuppliedLibraries, suppliedByZig } from './zig-libraries.js';

/** Where the system keeps headers and libraries. */
export interface SystemDirs {
  readonly include: readonly string[];
  /** Where the linker looks. */
  readonly link: readonly string[];
  /** Where the loader looks at run time. A library from anywhere else has to be shipped. */
  readonly load: readonly string[];
  readonly frameworks?: readonly string[];
  /** The libraries that the compiler has in no folder. */
  readonly supplied?: SuppliedLibraries;
}

/** Each program is looked for when it is first needed; a method throws if its program is missing. */
export interface Toolchain {
  readonly target: Target;
  readonly libclang: string;
  /** The folder whose `include` holds libclang's builtin headers. */
  readonly resourceDir: string;
  cc(): Compiler;
  cxx(): Compiler;
  /** Undefined if there is none, or none that works. For work that can do without. */
  optionalCc(): Compiler | undefined;
  /** The one that goes with `cc`. Undefined if there is none. */
  binutil(name: Binutil): Command | undefined;
  pkgConfig(): PkgConfig;
  /** Undefined if it is not installed, and nobody named one. */
  optionalPkgConfig(): PkgConfig | undefined;
  /** The C compiler's, if there is one and it is going to be used. */
  systemDirs(compiling: boolean): SystemDirs;
  /** The option or variable that names the compiler of this language, if one does. */
  namedBy(language: Language): string | undefined;
  /** The same, with a C++ compiler that has this standard library. Undefined if there is none. */
  withStandardLibrary(library: StandardLibrary): Toolchain | undefined;
  /** About the compilers that have been chosen so far. */
  warnings(): string[];
}

function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

function hostDirs(compiler: Compiler | undefined): SystemDirs {
  const link = [
    ...foldersFromEnvironment('LIBRARY_PATH'),
    ...(compiler?.libraryDirs ?? []),
    ...linkerDirs(compiler),
  ];
  return {
    include: compiler?.includeDirs ?? usualIncludeDirs(),
    link: existingFolders(link.map(realPath)),
    load: loaderDirs(compiler),
  };
}

function foreignDirs(compiler: Compiler | undefined, target: Target): SystemDirs {
  const usual = crossDirs(target);
  // A compiler without its C library's headers would fall back on this machine's.
  const isEquipped = compiler && (usual.include.length > 0 || hasOwnHeaders(compiler));
  const link = existingFolders([...(compiler?.libraryDirs ?? []), ...usual.library].map(realPath));
  return { include: isEquipped ? compiler.includeDirs : usual.include, link, load: link };
}

function hasOwnHeaders({ includeDirs }: Compiler): boolean {
  const usual = usualIncludeDirs();
  return includeDirs.some((folder) => !usual.includes(folder));
}

/** `targets` are those of the recipe, which the same overrides serve. */
export function findToolchain(
  overrides: Tools = {},
  target: Target = HOST,
  targets: readonly string[] = [],
): Toolchain {
  const libclang = chooseLibclang(overrides);
  checkPrograms(overrides);
  const parser = { libclang: libclang.path, resourceDir: requireResourceDir(libclang) };
  return toolchainOf({ overrides, target, targets }, parser);
}

/** For work that parses nothing. The C compiler's builtin headers take the place of libclang's. */
export function findCompilingToolchain(
  overrides: Tools = {},
  targets: readonly string[] = [],
): Omit<Toolchain, 'libclang'> {
  checkPrograms(overrides);
  const toolchain = toolchainOf({ overrides, target: HOST, targets }, { libclang: '', resourceDir: '' });
  const { command, zig } = toolchain.cc();
  const builtinDir = zig
    ? join(zig.home, 'include')
    : run(command, ['-print-file-name=include']).stdout.toString().trim();
  return { ...toolchain, resourceDir: dirname(builtinDir) };
}

function toolchainOf(setting: Setting, parser: Pick<Toolchain, 'libclang' | 'resourceDir'>): Toolchain {
  const { overrides, target } = setting;
  const warnings: string[] = [];
  const choose = memoised((language: Language): Choice | undefined => {
    const choice = chooseCompiler(setting, language);
    if (choice?.warning) warnings.push(choice.warning);
    return choice;
  });
  const required = (language: Language): Compiler => {
    const choice = choose(language);
    if (choice) return choice.compiler;
    throw noCompiler(target, language);
  };
  const optionalCc = once(() => {
    try {
      return choose('c')?.compiler;
    } catch (error) {
      if (error instanceof FfipkgError) return undefined;
      throw error;
    }
  });
  const pkgConfig = once(() => new PkgConfig(requiredProgram('pkgConfig', overrides), !target.isHost));
  return {
    ...parser,
    target,
    cc: () => required('c'),
    cxx: () => required('c++'),
    optionalCc,
    binutil: (name) => binutilOf(required('c'), name, target),
    pkgConfig,
    optionalPkgConfig: () => optionalProgram('pkgConfig', overrides) && pkgConfig(),
    systemDirs: memoised((compiling) => {
      const isAsked =
        compiling || !target.isHost || !findIn(usualIncludeDirs(), 'stdio.h') || optionalCc()?.zig;
      const compiler = isAsked ? choose('c')?.compiler : undefined;
      const dirs = target.isHost ? hostDirs(compiler) : foreignDirs(compiler, target);
      return {
        ...dirs,
        frameworks: systemFrameworkDirs(target, compiler),
        supplied: compiler?.zig && suppliedByZig(compiler, compiler.zig, target),
      };
    }),
    namedBy: (language) => choose(language)?.namedBy,
    withStandardLibrary(standardLibrary) {
      // Two libraries that ask for different ones would otherwise take turns for ever.
      if (setting.standardLibrary) return undefined;
      const other = { ...setting, standardLibrary };
      const compiler = chooseCompiler(other, 'c++')?.compiler;
      return compiler?.standardLibrary === standardLibrary && !compiler.zig
        ? toolchainOf(other, parser)
        : undefined;
    },
    warnings: () => [...warnings],
  };
}
