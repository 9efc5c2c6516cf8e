// Which compiler serves a target.
import type { Language } from '../../recipe/standard.js';
import { ALL_TARGETS, parseTarget, type Target, targetsOf } from '../../recipe/targets.js';
import type { Tools } from '../../support/api.js';
import { FfipkgError } from '../../support/error.js';
import { unique } from '../../support/lists.js';
import { findIn } from '../files.js';
import { type Compiler, inspectCompiler, type StandardLibrary } from './compiler.js';
import { crossInstallCommand, installCommand, ZIG_ADVICE } from './install.js';
import { missingProgram, namedProgram, usualProgram, usualPrograms } from './programs.js';
import { type Command, findCommand } from './run.js';
import { ZIG_FLAGS, zigCommand, zigTarget } from './zig.js';

export interface Setting {
  readonly overrides: Tools;
  readonly target: Target;
  /** Those of the recipe, which the same overrides serve. */
  readonly targets: readonly string[];
  /** That of a prebuilt C++ library, which the compiler must have too. */
  readonly standardLibrary?: StandardLibrary;
}

export interface Choice {
  readonly compiler: Compiler;
  /** The option or variable that names it as the compiler of its language. */
  readonly namedBy?: string;
  /** Says that the compiler which the user named does not serve. */
  readonly warning?: string;
}

const PROGRAM_OF = { c: 'cc', 'c++': 'cxx' } as const;
const NAMES = { c: ['gcc', 'cc', 'clang'], 'c++': ['g++', 'c++', 'clang++'] };

/** Names one target's compiler, such as `CC_aarch64_linux_gnu`. */
function variableFor({ triple }: Target, language: Language): string {
  return `${PROGRAM_OF[language].toUpperCase()}_${triple.replaceAll('-', '_')}`;
}

/** LLVM's own installer for Windows gives such a clang. ffipkg links as mingw-w64 does. */
const isForMsvc = ({ machine }: Compiler): boolean => /-msvc/.test(machine);

function buildsFor({ machine, includeDirs }: Compiler, target: Target): boolean {
  const own = parseTarget(machine);
  // musl-gcc is the system's gcc with other headers, and goes by its triple.
  const libc = own?.os === 'linux' && findIn(includeDirs, 'bits/alltypes.h') ? 'musl' : own?.libc;
  return own?.os === target.os && own.arch === target.arch && libc === target.libc;
}

/** One clang builds for every target, once it is told which. Untold, Zig builds for this very processor. */
function aimedAt(target: Target, compiler: Compiler): Compiler | undefined {
  const { command, language, zig, family, includeDirs } = compiler;
  const fits = buildsFor(compiler, target);
  if (zig) {
    const isAimed = fits && includeDirs.every((folder) => folder.startsWith(zig.home));
    return inspectCompiler(
      [...command, ...(isAimed ? [] : ['-target', zigTarget(target)]), ...ZIG_FLAGS],
      language,
    );
  }
  if (fits) return compiler;
  return family === 'clang'
    ? inspectCompiler([...command, `--target=${target.triple}`], language)
    : undefined;
}

function namedForTarget(target: Target, language: Language): Choice | undefined {
  const variable = variableFor(target, language);
  const named = process.env[variable];
  if (!named) return undefined;
  const command = findCommand(named);
  const compiler = command && aimedAt(target, inspectCompiler(command, language));
  if (compiler) return { compiler, namedBy: variable };
  throw new FfipkgError(
    'compiler-not-found',
    `${named}, which ${variable} names, is not a compiler for ${target.triple}.`,
    `Correct ${variable}, or leave it out.`,
  );
}

/** This machine's usual compiler, or the cross compilers that it has. */
function* installed({ target, standardLibrary }: Setting, language: Language): Iterable<Compiler> {
  for (const command of target.isHost ? usualPrograms(PROGRAM_OF[language]) : []) {
    const usual = inspectCompiler(command, language);
    if (isForMsvc(usual)) continue;
    // Node may be for another processor than the machine's own compiler, as under Rosetta.
    const compiler = target.os === 'linux' ? usual : aimedAt(target, usual);
    if (!compiler) continue;
    yield compiler;
    break;
  }
  const prefixes = target.isHost ? [] : unique([target.triple, target.spelling]);
  const names = prefixes.flatMap((prefix) => NAMES[language].map((name) => `${prefix}-${name}`));
  if (process.platform === 'darwin' && target.os === 'darwin')
    names.push(language === 'c' ? 'clang' : 'clang++');
  if (target.isHost && standardLibrary && language === 'c++') names.push('g++', 'clang++ -stdlib=libc++');
  for (const command of names.map(findCommand)) {
    const compiler = command && aimedAt(target, inspectCompiler(command, language));
    if (compiler) yield compiler;
  }
}

/** Those that nobody named as the compiler of this language, the best first. */
function* candidates(setting: Setting, language: Language): Iterable<Compiler> {
  const { overrides, target, targets, standardLibrary } = setting;
  const named = namedProgram('zig', overrides)?.command;
  const zig = (command: Command | undefined): Compiler[] =>
    command ? [inspectCompiler(zigCommand(command, language, target), language)] : [];
  const isFirst = !standardLibrary && (named !== undefined || targets.includes(ALL_TARGETS));
  if (isFirst) yield* zig(named ?? usualProgram('zig'));
  yield* installed(setting, language);
  if (!isFirst) yield* zig(named ?? usualProgram('zig'));
}

function firstCandidate(setting: Setting, language: Language): Compiler | undefined {
  const wanted = language === 'c++' ? setting.standardLibrary : undefined;
  for (const compiler of candidates(setting, language)) {
    if (!wanted || (compiler.standardLibrary === wanted && !compiler.zig)) return compiler;
  }
  return undefined;
}

/** Undefined if there is none. Throws if one that was named is missing or broken. */
export function chooseCompiler(setting: Setting, language: Language): Choice | undefined {
  const { overrides, target, targets } = setting;
  const specific = namedForTarget(target, language);
  if (specific) return specific;
  const named = namedProgram(PROGRAM_OF[language], overrides);
  const given = named && inspectCompiler(named.command, language);
  if (given && target.os === 'win32' && isForMsvc(given)) {
    throw new FfipkgError(
      'compiler-failed',
      `${nameOf(given)}, which ${named.source} names, builds for Visual C++, and ffipkg needs a compiler for mingw-w64.`,
      `Leave ${named.source} out, and install one: ${installCommand('cc')}`,
    );
  }
  const isMeant = target.isHost && targetsOf(targets).length === 1 && !given?.zig;
  const aimed = given && (isMeant ? given : aimedAt(target, given));
  if (aimed) return { compiler: aimed, namedBy: named.source };

  const compiler = firstCandidate(setting, language);
  if (!compiler || !named) return compiler && { compiler };
  const warning = `${named.command.join(' ')}, which ${named.source} names, does not build for ${target.platform}, so ${nameOf(compiler)} does.`;
  return { compiler, warning };
}

/** As a message calls it. */
export function nameOf({ zig, command }: Compiler): string {
  return zig ? 'Zig' : command.join(' ');
}

export function noCompiler(target: Target, language: Language): FfipkgError {
  if (target.isHost) return missingProgram(PROGRAM_OF[language]);
  const install = crossInstallCommand(target, language);
  return new FfipkgError(
    'compiler-not-found',
    `No ${language.toUpperCase()} cross compiler for ${target.triple} was found, and the gateway needs one: ` +
      `there is no ${target.triple}-${NAMES[language][0]} and no zig on the PATH.`,
    `${ZIG_ADVICE}${install ? `\nOr install this target's own compiler: ${install}` : ''}\n` +
      `Or name one with ${variableFor(target, language)}, or pass --no-gateway to skip what has to be compiled.`,
  );
}
