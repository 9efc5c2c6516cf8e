import { dirname } from 'node:path';
import type { Language } from '../../recipe/standard.js';
import { HOST, type Target, targetsOf } from '../../recipe/targets.js';
import type { Tools } from '../../support/api.js';
import { type ErrorCode, FfipkgError } from '../../support/error.js';
import { existingFolders, findIn, foldersFromEnvironment, realPath } from '../files.js';
import { type Binutil, binutilOf } from './binutils.js';
import { type Compiler, inspectCompiler } from './compiler.js';
import { appleSdk, buildsFor, crossDirs, findCrossCompiler, noCrossCompiler } from './cross.js';
import { loaderDirs, usualIncludeDirs, usualLibraryDirs } from './host.js';
import { installCommand, type Requirement } from './install.js';
import { findLibclang, type Libclang, requireResourceDir } from './libclang.js';
import { PkgConfig } from './pkg-config.js';
import { type Command, findCommand, run } from './run.js';

/** Where the system keeps headers and libraries. */
export interface SystemDirs {
  readonly include: readonly string[];
  /** Where the linker looks. */
  readonly link: readonly string[];
  /** Where the loader looks at run time. A library from anywhere else has to be shipped. */
  readonly load: readonly string[];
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
}

interface Program {
  readonly title: string;
  readonly option: string;
  readonly variable: string;
  readonly names: readonly string[];
  readonly requirement: Requirement;
  readonly code: ErrorCode;
  readonly alternative: string;
}

const PROGRAMS = {
  cc: {
    title: 'C compiler',
    option: '--with-cc',
    variable: 'CC',
    names: ['cc', 'gcc', 'clang'],
    requirement: 'cc',
    code: 'compiler-not-found',
    alternative: 'pass --no-gateway to skip what has to be compiled',
  },
  cxx: {
    title: 'C++ compiler',
    option: '--with-cxx',
    variable: 'CXX',
    names: ['c++', 'g++', 'clang++'],
    requirement: 'c++',
    code: 'compiler-not-found',
    alternative: 'build the C++ code yourself and pass its library with -l',
  },
  pkgConfig: {
    title: 'pkg-config',
    option: '--with-pkg-config',
    variable: 'PKG_CONFIG',
    names: ['pkg-config', 'pkgconf'],
    requirement: 'pkg-config',
    code: 'pkg-config-not-found',
    alternative: 'pass the flags yourself with -I and -l',
  },
} satisfies Record<string, Program>;

type ProgramName = keyof typeof PROGRAMS;

function choiceOf(override: string | undefined, option: string, variable: string) {
  const value = override ?? (process.env[variable] || undefined);
  return value === undefined ? undefined : { value, source: override === undefined ? variable : option };
}

export function chooseLibclang(overrides: Tools): Libclang {
  return findLibclang(choiceOf(overrides.libclang, '--with-libclang', 'LIBCLANG_PATH'));
}

/** A program that was named is never replaced by another. */
function optionalProgram(name: ProgramName, overrides: Tools): Command | undefined {
  const { title, option, variable, names, requirement, code } = PROGRAMS[name];
  const choice = choiceOf(overrides[name], option, variable);
  if (!choice) return names.map(findCommand).find(Boolean);
  const command = findCommand(choice.value);
  if (command) return command;
  throw new FfipkgError(
    code,
    `There is no ${title} at ${choice.value}, which ${choice.source} names.`,
    `Correct ${choice.source}, or leave it out. To install one: ${installCommand(requirement)}`,
  );
}

export function requiredProgram(name: ProgramName, overrides: Tools): Command {
  const command = optionalProgram(name, overrides);
  if (command) return command;
  const { title, option, variable, requirement, code, alternative } = PROGRAMS[name];
  throw new FfipkgError(
    code,
    `No ${title} was found.`,
    `Install one: ${installCommand(requirement)}\nOr name it with ${option} or ${variable}, or ${alternative}.`,
  );
}

function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

type TargetTools = Pick<Toolchain, 'cc' | 'cxx' | 'systemDirs'>;

/** With `isShared`, the run also builds for other targets, and a compiler that was named may be meant for those. */
function hostTools(overrides: Tools, isShared: boolean): TargetTools {
  const compiler = (name: 'cc' | 'cxx', language: Language): Compiler => {
    const chosen = inspectCompiler(requiredProgram(name, overrides), language);
    const usual = isShared && !buildsFor(chosen, HOST) && PROGRAMS[name].names.map(findCommand).find(Boolean);
    return usual ? inspectCompiler(usual, language) : chosen;
  };
  const cc = once(() => compiler('cc', 'c'));
  const load = once(loaderDirs);
  return {
    cc,
    cxx: once(() => compiler('cxx', 'c++')),
    systemDirs(compiling) {
      const usual = usualIncludeDirs();
      const ask = (compiling || !findIn(usual, 'stdio.h')) && optionalProgram('cc', overrides);
      const compiler = ask ? cc() : undefined;
      const sdk = HOST.os === 'darwin' ? appleSdk() : undefined;
      const link = [
        ...foldersFromEnvironment('LIBRARY_PATH'),
        ...(compiler?.libraryDirs ?? []),
        ...(sdk ? [`${sdk}/usr/lib`] : usualLibraryDirs()),
      ];
      return {
        include: compiler?.includeDirs ?? usual,
        link: existingFolders([...link, '/usr/local/lib64', '/usr/local/lib'].map(realPath)),
        load: load(),
      };
    },
  };
}

function crossTools(overrides: Tools, target: Target): TargetTools {
  const general = (name: 'cc' | 'cxx') =>
    (overrides[name] ?? process.env[PROGRAMS[name].variable]) ? optionalProgram(name, overrides) : undefined;
  const optionalCc = once(() => findCrossCompiler(target, 'c', general('cc')));
  const required = (compiler: Compiler | undefined, language: Language): Compiler => {
    if (compiler) return compiler;
    throw noCrossCompiler(target, language);
  };
  return {
    cc: () => required(optionalCc(), 'c'),
    cxx: once(() => required(findCrossCompiler(target, 'c++', general('cxx')), 'c++')),
    systemDirs: once(() => {
      const compiler = optionalCc();
      const usual = crossDirs(target);
      // A compiler without its C library's headers would fall back on this machine's.
      const isEquipped = compiler && (usual.include.length > 0 || hasOwnHeaders(compiler));
      const link = existingFolders([...(compiler?.libraryDirs ?? []), ...usual.library].map(realPath));
      return { include: isEquipped ? compiler.includeDirs : usual.include, link, load: link };
    }),
  };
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
  const programs = findPrograms(overrides, target, targetsOf(targets).length > 1);
  return { ...programs, libclang: libclang.path, resourceDir: requireResourceDir(libclang) };
}

/** For work that parses nothing. The C compiler's builtin headers take the place of libclang's. */
export function findCompilingToolchain(overrides: Tools = {}, isShared = false): Omit<Toolchain, 'libclang'> {
  const programs = findPrograms(overrides, HOST, isShared);
  const builtinDir = run(programs.cc().command, ['-print-file-name=include']).stdout.toString().trim();
  return { ...programs, resourceDir: dirname(builtinDir) };
}

function findPrograms(
  overrides: Tools,
  target: Target,
  isShared: boolean,
): Omit<Toolchain, 'libclang' | 'resourceDir'> {
  // A wrong option is reported even if this run has no use for the program; a wrong variable only if it has.
  for (const name of Object.keys(PROGRAMS) as ProgramName[]) {
    if (overrides[name] !== undefined) requiredProgram(name, overrides);
  }
  const pkgConfig = once(() => new PkgConfig(requiredProgram('pkgConfig', overrides), !target.isHost));
  const tools = target.isHost ? hostTools(overrides, isShared) : crossTools(overrides, target);
  return {
    target,
    pkgConfig,
    binutil: (name) => binutilOf(tools.cc(), name, target),
    optionalCc: once(() => {
      try {
        return tools.cc();
      } catch (error) {
        if (error instanceof FfipkgError) return undefined;
        throw error;
      }
    }),
    optionalPkgConfig: () => optionalProgram('pkgConfig', overrides) && pkgConfig(),
    ...tools,
  };
}
