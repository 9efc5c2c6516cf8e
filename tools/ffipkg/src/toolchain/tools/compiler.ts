import { delimiter, join } from 'node:path';
import type { Language } from '../../recipe/standard.js';
import { FfipkgError } from '../../support/error.js';
import { existingFolders, findIn, fingerprint } from '../files.js';
import { installCommand } from './install.js';
import { type Command, findCommand, run } from './run.js';
import { recogniseZig, type Zig } from './zig.js';

export type StandardLibrary = 'libstdc++' | 'libc++';

export interface Compiler {
  readonly command: Command;
  readonly language: Language;
  readonly family: 'gcc' | 'clang';
  readonly version: string;
  /** The triple that it builds for. */
  readonly machine: string;
  /** Changes when the compiler does. */
  readonly identity: string;
  /** Where it finds system headers, without its own builtin ones. */
  readonly includeDirs: readonly string[];
  readonly libraryDirs: readonly string[];
  /** Where it finds macOS's frameworks. */
  readonly frameworkDirs: readonly string[];
  /** The object-like macros that it defines by itself, when it is given no flag. */
  readonly predefined: ReadonlyMap<string, string>;
  /** That of C++. Undefined for a C compiler, and for one that has none. */
  readonly standardLibrary: StandardLibrary | undefined;
  readonly zig: Zig | undefined;
}

const BUILTIN_HEADERS = /[\\/](gcc(-cross)?[\\/][^\\/]+|clang)[\\/][\d.]+[^\\/]*[\\/]include(-fixed)?$/;

function standardLibraryIn(folders: readonly string[]): StandardLibrary | undefined {
  if (findIn(folders, '__config')) return 'libc++';
  return findIn(folders, 'bits/stl_vector.h') ? 'libstdc++' : undefined;
}

/** Learns all that is needed from one run of the preprocessor. */
export function inspectCompiler(command: Command, language: Language): Compiler {
  const { ok, stdout, stderr } = run(command, ['-x', language, '-E', '-dM', '-v', '-']);
  const searchList = /#include <\.\.\.> search starts here:\n(.*)End of search list/s.exec(stderr)?.[1];
  if (!ok || searchList === undefined) {
    const reason = stderr.trim().split('\n').at(-1) || 'it does not answer as gcc and clang do';
    throw new FfipkgError(
      'compiler-failed',
      `${command.join(' ')} does not work as a ${language.toUpperCase()} compiler: ${reason}`,
      `Name gcc or clang instead. To install one: ${installCommand(language === 'c' ? 'cc' : 'c++')}`,
    );
  }
  const [banner = '', family, version = 'unknown'] = /(gcc|clang) version (\S+).*/.exec(stderr) ?? [];
  const folders = existingFolders(searchList.split('\n').flatMap((line) => line.trim() || []));
  const zig = recogniseZig(stderr, folders);
  const programs = command.map((word) => findCommand(word)?.[0]).map((path) => path && fingerprint(path));
  const definitions = [...stdout.toString().matchAll(/^#define (\w+) (.*)/gm)];
  return {
    command,
    language,
    family: family === 'clang' ? 'clang' : 'gcc',
    version,
    machine: /^Target: (\S+)/m.exec(stderr)?.[1] ?? '',
    identity: JSON.stringify([command, programs, banner, folders]),
    includeDirs: folders.filter(
      (folder) => !BUILTIN_HEADERS.test(folder) && !(zig && folder === join(zig.home, 'include')),
    ),
    libraryDirs: existingFolders(/^LIBRARY_PATH=(.+)/m.exec(stderr)?.[1]?.split(delimiter) ?? []),
    frameworkDirs: existingFolders(searchList.match(/\S.*(?= \(framework directory\)$)/gm) ?? []),
    predefined: new Map(definitions.map(([, name = '', value = '']) => [name, value])),
    standardLibrary: standardLibraryIn(folders),
    zig,
  };
}
