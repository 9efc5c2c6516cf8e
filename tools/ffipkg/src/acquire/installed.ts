// What a project has installed, and how a program would use it.
import { readFileSync } from 'node:fs';
import { basename, delimiter, dirname, join, parse } from 'node:path';
import { isInside } from '../recipe/paths.js';
import type { Target } from '../recipe/targets.js';
import { FfipkgError } from '../support/error.js';
import { isLibrary } from '../support/file-kinds.js';
import { unique } from '../support/lists.js';
import { existingFolders, foldersFromEnvironment, realPath } from '../toolchain/files.js';
import { splitWords, valuesOf } from '../toolchain/flags.js';
import { conventionsOf } from '../toolchain/libraries/conventions.js';
import { installCommand } from '../toolchain/tools/install.js';
import type { Tools } from './compilers.js';
import { filesUnder } from './files.js';
import { type Build, type Outcome, PREFIX, type Usage } from './systems/system.js';

export interface Installed {
  /** Tells this build from every other. */
  readonly identity: string;
  /** Holds all that was installed. */
  readonly stage: string;
  /** The folders under it from which headers are included. */
  readonly includeDirs: readonly string[];
  readonly headers: readonly string[];
  readonly libraries: readonly string[];
  readonly usages: readonly Usage[];
  /** Shared libraries were asked for. */
  readonly isShared: boolean;
  /** The sources that were compiled, and lie outside the project's folder. */
  readonly outsideSources: readonly string[];
  readonly version?: string | undefined;
  readonly warnings: readonly string[];
}

export const isHeader = (path: string): boolean => /\.(h|hh|hpp|hxx|h\+\+)$/i.test(path);

/** The name that `-l` takes for a library's file. */
export function libraryName(path: string, target: Target): string | undefined {
  const name = conventionsOf(target).libraryFile.exec(basename(path))?.[1];
  return target.os === 'darwin' ? name?.replace(/(\.\d+)+$/, '') : name;
}

/** Plugins and the bindings for other languages lie deeper than the libraries do. */
function librariesAmong(files: readonly string[], target: Target): string[] {
  const all = files.filter((path) => isLibrary(path) && libraryName(path, target) !== undefined);
  const usual = all.filter((path) => /^(lib(32|64)?|bin)$/.test(basename(dirname(path))));
  // A DLL is reached through its import library, where it has one.
  const found = usual.length > 0 ? usual : all;
  const linked = found.some((path) => path.endsWith('.dll.a'))
    ? found.filter((it) => !it.endsWith('.dll'))
    : found;
  return unique(linked.map(realPath));
}

/** A module names a library by `-l`, which stands for its static and its shared build. Each gets a usage. */
function askModules(build: Build, files: readonly string[], libraries: readonly string[], toolchain: Tools) {
  const modules = files.filter((path) => path.endsWith('.pc'));
  const command = toolchain.optionalPkgConfig()?.command;
  const variables = {
    PKG_CONFIG_PATH: [...unique(modules.map(dirname)), ...foldersFromEnvironment('PKG_CONFIG_PATH')].join(
      delimiter,
    ),
  };
  const staged = (word: string): string =>
    word.replace(/^(-[IL]|-isystem)?(?:C:)?(\/.*)/, (all, flag = '', path: string) =>
      isInside(PREFIX, path) ? flag + join(build.stage, path) : all,
    );
  return modules.flatMap((path): Usage[] => {
    const ask = (...options: string[]): string[] | undefined => {
      const answer = command && build.log.ask(command, [...options, '--', parse(path).name], variables);
      return answer === undefined ? undefined : splitWords(answer).map(staged);
    };
    const usageOf = (library?: string): Usage[] => {
      const linking = library !== undefined && /(?<!\.dll)\.a$/.test(library) ? ['--static'] : [];
      const [flags, link] = [ask(...linking, '--cflags'), ask(...linking, '--libs')];
      if (flags && link) {
        const includeDirs = [...valuesOf('-I', flags), ...valuesOf('-isystem', flags)];
        return [{ library: library && basename(library), defines: valuesOf('-D', flags), includeDirs, link }];
      }
      const cure = command ? `${build.log.path} says why.` : `To install it: ${installCommand('pkg-config')}`;
      build.warn(
        `pkg-config did not read the project's ${basename(path)}, so its flags are not used. ${cure}`,
      );
      return [];
    };
    const names = valuesOf('-l', ask('--libs') ?? []);
    const builds = names
      .map((name) => libraries.filter((it) => libraryName(it, build.target) === name))
      .find((found) => found.length > 0);
    return builds ? builds.flatMap(usageOf) : usageOf();
  });
}

/** The include folders that an installed CMake package gives its users. */
function exportedFolders(files: readonly string[], prefix: string): string[] {
  return files
    .filter((path) => path.endsWith('.cmake'))
    .flatMap((path) => [...readFileSync(path, 'utf8').matchAll(/INTERFACE_INCLUDE_DIRECTORIES "(.*)"/g)])
    .flatMap(([, list = '']) => list.split(';'))
    .flatMap((folder) => /^\$\{_IMPORT_PREFIX\}(.*)/.exec(folder)?.[1] ?? [])
    .map((folder) => join(prefix, folder));
}

/** `warnings` is where the build's `warn` puts them. */
export function surveyInstalled(
  build: Build,
  outcome: Outcome,
  toolchain: Tools,
  warnings: readonly string[],
): Installed {
  const { stage, target } = build;
  const prefix = join(stage, PREFIX);
  const files = filesUnder(stage).map((path) => join(stage, path));
  const libraries = librariesAmong(files, target);
  const [unused] = libraries.length > 0 ? [] : filesUnder(build.folder).filter(isLibrary);
  if (unused !== undefined) {
    throw new FfipkgError(
      'project-failed',
      `The project builds ${basename(unused)}, but installs no library. The log is ${build.log.path}`,
      'Turn on its option for installing with --project-option, or add rules that install the library and its headers.',
    );
  }
  const usages = [...outcome.usages, ...askModules(build, files, libraries, toolchain)];
  const stated = usages.flatMap(({ includeDirs }) => includeDirs).filter((it) => isInside(stage, it));
  const work = dirname(stage);
  return {
    identity: crypto.randomUUID(),
    stage,
    includeDirs: existingFolders([...stated, ...exportedFolders(files, prefix), join(prefix, 'include')]),
    headers: files.filter((path) => isHeader(path) || isInside(join(prefix, 'include'), path)),
    libraries,
    usages: usages.map((it) => ({
      ...it,
      includeDirs: it.includeDirs.filter((dir) => !isInside(work, dir)),
    })),
    isShared: build.isShared,
    outsideSources: outcome.read.filter(
      (path) => /\.(c|cc|cpp|cxx)$/.test(path) && !/\/Modules\//.test(path),
    ),
    version: outcome.version,
    warnings: unique(warnings),
  };
}
