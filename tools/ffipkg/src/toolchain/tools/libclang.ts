import { basename, dirname, join, resolve } from 'node:path';
import { HOST } from '../../recipe/targets.js';
import { FfipkgError } from '../../support/error.js';
import { unique } from '../../support/lists.js';
import { foldersFromEnvironment, isFile, isFolder, namesIn, realPath } from '../files.js';
import { xcodePrefixes } from './apple.js';
import { macPrefixes, windowsPrefixes } from './host.js';
import { installCommand } from './install.js';

export interface Libclang {
  readonly path: string;
  readonly version?: string;
  /** The folder whose `include` holds `stddef.h` and the other builtin headers. */
  readonly resourceDir?: string;
}

const LIBRARY_NAME = /^libclang([-.][\d.]*\d)?\.(so(\.\d+\w*)*|dylib|dll)$/;

/** The newest libclang, preferring one that has its builtin headers; within `choice`, if that is given. */
export function findLibclang(choice?: { readonly value: string; readonly source: string }): Libclang {
  const paths = choice ? librariesAt(resolve(choice.value)) : usualFolders().flatMap(librariesIn);
  const found = unique(paths.map(realPath))
    .map(describe)
    .sort((a, b) => newestFirst(a.version ?? '', b.version ?? ''));
  const best = found.find(({ resourceDir }) => resourceDir) ?? found[0];
  if (best) return best;
  const install = installCommand('libclang');
  throw choice
    ? new FfipkgError(
        'libclang-not-found',
        `There is no libclang at ${choice.value}, which ${choice.source} names.`,
        `Give libclang's file or folder, or leave ${choice.source} out. To install it: ${install}`,
      )
    : new FfipkgError(
        'libclang-not-found',
        'libclang, which reads the headers, was not found.',
        `Install it: ${install}\nIf it is in an unusual place, name that with --with-libclang or LIBCLANG_PATH.`,
      );
}

export function requireResourceDir({ path, version, resourceDir }: Libclang): string {
  if (resourceDir) return resourceDir;
  throw new FfipkgError(
    'libclang-headers-not-found',
    `${path} lacks its builtin headers, such as stddef.h.`,
    `Install them: ${builtinHeadersCommand(version)}`,
  );
}

export function builtinHeadersCommand(version: string | undefined): string {
  const command = installCommand('builtin headers');
  // Debian has several versions side by side, each with its headers in a package of their own.
  return version ? command.replace('libclang-dev', `libclang-common-${major(version)}-dev`) : command;
}

function librariesAt(path: string): string[] {
  return isFile(path) ? [path] : [path, join(path, 'lib'), join(path, 'bin')].flatMap(librariesIn);
}

function librariesIn(folder: string): string[] {
  return namesIn(folder)
    .filter((name) => LIBRARY_NAME.test(name))
    .map((name) => join(folder, name))
    .filter(isFile);
}

/** A DLL lies with the programs. */
function windowsFolders(): string[] {
  const subfolders = (folder: string) => namesIn(folder).map((name) => join(folder, name));
  const programs = foldersFromEnvironment('ProgramFiles');
  const studios = programs
    .flatMap((it) => subfolders(join(it, 'Microsoft Visual Studio')))
    .flatMap(subfolders);
  const prefixes = [
    ...programs.map((it) => join(it, 'LLVM')),
    ...windowsPrefixes(),
    ...foldersFromEnvironment('USERPROFILE').map((it) => join(it, 'scoop/apps/llvm/current')),
    ...studios.map((it) => join(it, 'VC/Tools/Llvm', HOST.arch)),
  ];
  return unique([...foldersFromEnvironment('PATH'), ...prefixes.map((it) => join(it, 'bin'))]);
}

function usualFolders(): string[] {
  if (HOST.os === 'win32') return windowsFolders();
  const kegs = macPrefixes().flatMap((it) => [join(it, 'opt'), join(it, 'libexec')]);
  const llvmPrefixes = ['/usr/lib', '/usr/lib64', '/usr/local', '/opt', ...kegs]
    .flatMap((parent) => namesIn(parent).map((name) => join(parent, name)))
    .filter((path) => basename(path).startsWith('llvm'));
  const prefixes = [
    ...foldersFromEnvironment('CONDA_PREFIX'),
    ...llvmPrefixes,
    ...foldersFromEnvironment('PATH').map(dirname),
    '/usr/local',
    '/usr',
    '/home/linuxbrew/.linuxbrew/opt/llvm',
    ...(HOST.os === 'darwin' ? xcodePrefixes() : []),
    '/Library/Developer/CommandLineTools/usr',
    '/Applications/Xcode.app/Contents/Developer/Toolchains/XcodeDefault.xctoolchain/usr',
  ];
  return unique([
    ...prefixes.flatMap((prefix) => [join(prefix, 'lib'), join(prefix, 'lib64')]),
    `/usr/lib/${HOST.triple}`,
    ...foldersFromEnvironment('LD_LIBRARY_PATH'),
  ]);
}

function describe(path: string): Libclang {
  const name = basename(path);
  // A bare `.so.13`, or a DLL's `-13`, is the version of the interface, which has stood still since release 13.
  const version = (/^libclang-(?!13\.dll)(\d+)/.exec(name) ?? /\.so\.(\d+\.[\d.]*\d)/.exec(name))?.[1];
  const folder = dirname(path);
  // Distributions keep the headers apart from the library; a name without a version cannot be matched there.
  const parents = [folder, join(folder, '../lib'), ...(version ? ['/usr/lib', '/usr/lib64'] : [])];
  const resourceDir = [...parents, ...(version ? [`/usr/lib/llvm-${major(version)}/lib`] : [])]
    .map((parent) => join(parent, 'clang'))
    .filter(isFolder)
    .flatMap((parent) =>
      namesIn(parent)
        .filter((release) => !version || major(release) === major(version))
        .sort(newestFirst)
        .map((release) => join(parent, release)),
    )
    .find((candidate) => isFile(join(candidate, 'include/stddef.h')));
  return { path, version: resourceDir ? basename(resourceDir) : version, resourceDir };
}

function major(version: string): number {
  return Number.parseInt(version, 10) || 0;
}

function newestFirst(a: string, b: string): number {
  return major(b) - major(a);
}
