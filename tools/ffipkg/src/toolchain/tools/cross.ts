// Where a platform other than this machine's has its compiler, headers and libraries.
import { join } from 'node:path';
import type { Language } from '../../recipe/standard.js';
import { parseTarget, type Target } from '../../recipe/targets.js';
import { FfipkgError } from '../../support/error.js';
import { unique } from '../../support/lists.js';
import { existingFolders, findIn } from '../files.js';
import { type Compiler, inspectCompiler } from './compiler.js';
import { crossInstallCommand } from './install.js';
import { type Command, findCommand, run } from './run.js';

const NAMES = { c: ['gcc', 'cc', 'clang'], 'c++': ['g++', 'c++', 'clang++'] };

/** Names one target's compiler, such as `CC_aarch64_linux_gnu`. */
function variableFor({ triple }: Target, language: Language): string {
  return `${language === 'c' ? 'CC' : 'CXX'}_${triple.replaceAll('-', '_')}`;
}

export function buildsFor({ machine }: Compiler, target: Target): boolean {
  return parseTarget(machine)?.platform === target.platform;
}

/** One clang builds for every target, once it is told which. */
function aimedAt(target: Target, command: Command, language: Language): Compiler | undefined {
  const compiler = inspectCompiler(command, language);
  if (buildsFor(compiler, target)) return compiler;
  if (compiler.family !== 'clang') return undefined;
  return inspectCompiler([...command, `--target=${target.triple}`], language);
}

/** `general` is the compiler that the user named for all targets, which is used if it can build for this one. */
export function findCrossCompiler(
  target: Target,
  language: Language,
  general: Command | undefined,
): Compiler | undefined {
  const variable = variableFor(target, language);
  const named = process.env[variable];
  if (named) {
    const command = findCommand(named);
    const compiler = command && aimedAt(target, command, language);
    if (compiler) return compiler;
    throw new FfipkgError(
      'compiler-not-found',
      `${named}, which ${variable} names, is not a compiler for ${target.triple}.`,
      `Correct ${variable}, or leave it out.`,
    );
  }
  const prefixed = unique([target.triple, target.spelling]).flatMap((prefix) =>
    NAMES[language].map((name) => findCommand(`${prefix}-${name}`)),
  );
  const fromXcode = process.platform === 'darwin' && target.os === 'darwin';
  const own = fromXcode ? findCommand(language === 'c' ? 'clang' : 'clang++') : undefined;
  for (const command of [general, ...prefixed, own]) {
    const compiler = command && aimedAt(target, command, language);
    if (compiler) return compiler;
  }
  return undefined;
}

export function noCrossCompiler(target: Target, language: Language): FfipkgError {
  const install = crossInstallCommand(target, language);
  return new FfipkgError(
    'compiler-not-found',
    `No ${language.toUpperCase()} cross compiler for ${target.triple} was found, and the gateway needs one: ` +
      `there is no ${target.triple}-${NAMES[language][0]} on the PATH.`,
    `${install ? `Install one: ${install}` : 'Install one, or generate the package on that platform.'}\n` +
      `Or name it with ${variableFor(target, language)}, or pass --no-gateway to skip what has to be compiled.`,
  );
}

/** macOS keeps the system's headers and libraries in an SDK, and none under `/usr`. */
export function appleSdk(): string | undefined {
  if (process.env.SDKROOT) return process.env.SDKROOT;
  const xcrun = findCommand('xcrun');
  const answer = xcrun && run(xcrun, ['--sdk', 'macosx', '--show-sdk-path']);
  return answer?.ok ? answer.stdout.toString().trim() : undefined;
}

/** The folders that distributions give a target, for when there is no compiler to ask. */
export function crossDirs({ os, triple }: Target): { include: string[]; library: string[] } {
  if (os === 'darwin') {
    const sdk = appleSdk();
    const within = (folder: string) => existingFolders(sdk ? [join(sdk, 'usr', folder)] : []);
    return { include: within('include'), library: within('lib') };
  }
  const multiarch = triple.replace('i686', 'i386');
  const roots = ['', '/sys-root/mingw', '/sys-root/usr'].map((inner) => `/usr/${triple}${inner}`);
  const own = existingFolders([...roots.map((root) => `${root}/include`), `/usr/include/${multiarch}`]);
  // Linux's processors share `/usr/include`, which is of use only beside the headers that tell them apart.
  const shared = findIn(own, 'bits/wordsize.h') ? ['/usr/include'] : [];
  // One set of mingw-w64's headers serves every processor.
  const mingw = os === 'win32' && own.length === 0 ? ['/usr/share/mingw-w64/include'] : [];
  return {
    include: existingFolders([...own, ...shared, ...mingw]),
    library: existingFolders([...roots.map((root) => `${root}/lib`), `/usr/lib/${multiarch}`]),
  };
}

function headersAdvice(target: Target): string {
  if (target.os === 'darwin') return 'Set SDKROOT to the folder of a macOS SDK.';
  const install = crossInstallCommand(target, 'headers');
  return `Install the C library's headers for ${target.triple}${install ? `: ${install}` : '.'}`;
}

/** The failure with the target's name, and the right cure if that target's headers are not on this machine. */
export function withAdvice(cause: FfipkgError, target: Target): FfipkgError {
  const { code, problem, cure } = cause;
  const lacksHeaders =
    code === 'header-not-found' && !target.isHost && crossDirs(target).include.length === 0;
  const advice = lacksHeaders ? headersAdvice(target) : cure;
  return new FfipkgError(code, `For ${target.platform}: ${problem}`, advice, { cause });
}
