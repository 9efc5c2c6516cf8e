import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import { HOST } from '../../recipe/targets.js';
import { askForModel, readModel } from './cmake-model.js';
import { readByMake, readByNinja } from './dependencies.js';
import { optionalProgram, requiredProgram } from './programs.js';
import { type Build, type BuildSystem, PREFIX, unknownOptions } from './system.js';

const SYSTEM_NAMES: Readonly<Record<string, string>> = { linux: 'Linux', win32: 'Windows', darwin: 'Darwin' };
const HOST_FOLDERS = ['', '/usr', '/usr/local', '/opt/homebrew'].flatMap((prefix) =>
  ['include', 'lib', 'lib64', `include/${HOST.triple}`, `lib/${HOST.triple}`].map((it) => `${prefix}/${it}`),
);

type Variables = Readonly<Record<string, string | undefined>>;

const cmakePath = (path: string): string => path.replaceAll(sep, '/');

function definitions(variables: Variables): string[] {
  return Object.entries(variables).flatMap(([name, value]) => (value ? `-D${name}=${value}` : []));
}

function crossVariables({ target, systemDirs }: Build): Variables {
  const isDarwin = target.os === 'darwin';
  const processor = target.triple.split('-')[0];
  const own = [...systemDirs.include, ...systemDirs.link];
  return {
    CMAKE_SYSTEM_NAME: SYSTEM_NAMES[target.os],
    CMAKE_SYSTEM_PROCESSOR: isDarwin && target.arch === 'arm64' ? 'arm64' : processor,
    // Or `find_library` would answer with this machine's.
    CMAKE_SYSTEM_IGNORE_PATH: HOST_FOLDERS.filter((folder) => !own.includes(folder)).join(';'),
    ...(isDarwin &&
      HOST.os === 'darwin' && { CMAKE_OSX_ARCHITECTURES: target.arch.replace('x64', 'x86_64') }),
    // CMake insists on this tool, which only Xcode has. Nothing needs it if libraries are linked as installed.
    ...(isDarwin &&
      HOST.os !== 'darwin' && {
        CMAKE_INSTALL_NAME_TOOL: 'install_name_tool',
        CMAKE_BUILD_WITH_INSTALL_RPATH: 'ON',
        CMAKE_BUILD_WITH_INSTALL_NAME_DIR: 'ON',
      }),
  };
}

function configuration(build: Build, generator: readonly string[]): string[] {
  const { programs, options } = build;
  const path = (name: string | undefined): string | undefined => name && cmakePath(join(build.bin, name));
  return [
    ...['-S', build.source, '-B', build.folder, '-Wno-dev', ...generator],
    ...definitions({
      CMAKE_BUILD_TYPE: 'Release',
      BUILD_SHARED_LIBS: build.isShared ? 'ON' : 'OFF',
      BUILD_TESTING: 'OFF',
      CMAKE_POSITION_INDEPENDENT_CODE: 'ON',
      CMAKE_INSTALL_LIBDIR: 'lib',
      // CMake 4 refuses a project that was written for less.
      CMAKE_POLICY_VERSION_MINIMUM: '3.5',
      CMAKE_AR: path(programs.AR),
      CMAKE_RANLIB: path(programs.RANLIB),
      CMAKE_RC_COMPILER: path(programs.WINDRES),
      CMAKE_INCLUDE_PATH: build.includeDirs.map(cmakePath).join(';'),
      CMAKE_LIBRARY_PATH: build.libraryDirs.map(cmakePath).join(';'),
      ...(!build.target.isHost && crossVariables(build)),
    }),
    ...options,
    ...definitions({
      CMAKE_INSTALL_PREFIX: PREFIX,
      CMAKE_PROJECT_INCLUDE: cmakePath(createRequire(import.meta.url).resolve('#native/project/usage.cmake')),
    }),
  ];
}

function warnOfUnused({ log, options, warn }: Build): void {
  const listed = /variables were not used by the project:\s+((?:.+\n)+)/.exec(
    log.output().replaceAll('\r', ''),
  );
  const given = options.map((option) => /^(?:-D)?([^:=]+)/.exec(option)?.[1]);
  const names = (listed?.[1]?.trim().split(/\s+/) ?? []).filter((name) => given.includes(name));
  if (names.length > 0) warn(unknownOptions('CMake', names));
}

const builder = () => optionalProgram('ninja') ?? optionalProgram('make') ?? requiredProgram('ninja');

export const cmake: BuildSystem = {
  title: 'CMake',
  files: ['CMakeLists.txt'],
  option: /^-[DUCW]|^--(preset|toolchain)/,
  sharedOption: /^(-D)?BUILD_SHARED_LIBS(:BOOL)?=(ON|1|YES|TRUE|Y)$/i,
  programs: () => [requiredProgram('cmake'), builder()],
  tracksHeaders: () => true,

  async build(build) {
    const { folder, log } = build;
    const program = requiredProgram('cmake');
    const ninja = optionalProgram('ninja');
    const makefiles = process.platform === 'win32' ? 'MinGW Makefiles' : 'Unix Makefiles';
    const generator = ['-G', ninja ? 'Ninja' : makefiles, `-DCMAKE_MAKE_PROGRAM=${cmakePath(builder()[0])}`];
    // It holds the answers to checks, which a changed source may answer differently.
    rmSync(join(folder, 'CMakeCache.txt'), { force: true });
    askForModel(folder);
    await log.run('configuring', program, configuration(build, generator));
    warnOfUnused(build);
    await log.run('compiling', program, ['--build', '.', '--parallel', String(build.jobs)]);
    await log.run('installing', program, ['--install', '.']);
    const model = readModel(folder);
    return { ...model, read: [...model.read, ...(ninja ? readByNinja(build, ninja) : readByMake(build))] };
  },
};
