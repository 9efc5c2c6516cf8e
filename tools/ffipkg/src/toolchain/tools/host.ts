// Where this machine keeps headers, libraries and compilers, beyond what its compiler says.
import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { HOST } from '../../recipe/targets.js';
import { nameMatcher } from '../../support/glob.js';
import { existingFolders, foldersFromEnvironment, isFile, namesIn } from '../files.js';
import { appleSdk } from './apple.js';
import type { Compiler } from './compiler.js';

const within = (prefixes: readonly string[], folder: string) =>
  prefixes.map((prefix) => join(prefix, folder));

/** Those of Homebrew and MacPorts, which Apple's compiler does not look in. */
export function macPrefixes(): string[] {
  if (HOST.os !== 'darwin') return [];
  return [
    process.env.HOMEBREW_PREFIX || (HOST.arch === 'arm64' ? '/opt/homebrew' : '/usr/local'),
    '/opt/local',
  ];
}

/** Where conda and MSYS2 install for this processor. Neither puts its programs on the PATH for everyone. */
export function windowsPrefixes(): string[] {
  if (HOST.os !== 'win32') return [];
  const msys = join(`${process.env.SystemDrive || 'C:'}/`, 'msys64');
  return [
    ...foldersFromEnvironment('CONDA_PREFIX').flatMap((it) => [
      join(it, 'Library/mingw-w64'),
      join(it, 'Library'),
    ]),
    ...(HOST.arch === 'arm64' ? ['clangarm64'] : ['ucrt64', 'mingw64', 'clang64']).map((it) =>
      join(msys, it),
    ),
  ];
}

/** Where a compiler would look for headers, for when there is none to ask. */
export function usualIncludeDirs(): string[] {
  const sdk = HOST.os === 'darwin' ? appleSdk() : undefined;
  return existingFolders([
    ...foldersFromEnvironment('CPATH'),
    ...foldersFromEnvironment('C_INCLUDE_PATH'),
    ...(sdk ? [join(sdk, 'usr/include')] : []),
    ...within(macPrefixes(), 'include'),
    ...(HOST.os === 'linux' ? ['/usr/local/include', `/usr/include/${HOST.triple}`, '/usr/include'] : []),
  ]);
}

/** Where both the linker and the loader of Linux look without being told. */
function linuxLibraryDirs(): string[] {
  const { triple } = HOST;
  return [`/usr/lib/${triple}`, `/lib/${triple}`, '/usr/lib64', '/lib64', '/usr/lib', '/lib'];
}

/** Where the linker looks, beyond the folders that the compiler lists. */
export function linkerDirs(compiler: Compiler | undefined): string[] {
  // clang lists none, and on Windows its libraries lie beside its headers.
  if (HOST.os === 'win32') return within(compiler?.includeDirs ?? [], '../lib');
  if (HOST.os === 'linux') return [...linuxLibraryDirs(), '/usr/local/lib64', '/usr/local/lib'];
  const sdk = appleSdk();
  return [...(sdk ? [join(sdk, 'usr/lib')] : []), ...within(macPrefixes(), 'lib'), '/usr/local/lib'];
}

/** Where the system's loader finds a library by its name alone, whatever the environment says. */
export function loaderDirs(compiler?: Compiler): string[] {
  if (HOST.os === 'win32') {
    const beside = compiler ? [dirname(compiler.command[0])] : [];
    return existingFolders([...beside, ...foldersFromEnvironment('PATH')]);
  }
  if (HOST.os === 'darwin') {
    // Homebrew links some libraries into no common folder. Each is loaded by its own path.
    const kegs = within(macPrefixes(), 'opt').flatMap((opt) => namesIn(opt).map((name) => join(opt, name)));
    return existingFolders(within([...macPrefixes(), ...kegs, '/usr/local'], 'lib'));
  }
  if (HOST.libc !== 'musl')
    return existingFolders([...configuredDirs('/etc/ld.so.conf'), ...linuxLibraryDirs()]);
  const file = `/etc/ld-musl-${HOST.triple.split('-')[0]}.path`;
  const listed = isFile(file) ? readFileSync(file, 'utf8').match(/[^:\n]+/g) : undefined;
  return existingFolders(listed ?? ['/lib', '/usr/local/lib', '/usr/lib']);
}

function configuredDirs(file: string): string[] {
  if (!isFile(file)) return [];
  return readFileSync(file, 'utf8')
    .split('\n')
    .map((line) => line.replace(/#.*/, '').trim())
    .flatMap((line) => {
      const included = /^include\s+(.+)/.exec(line)?.[1];
      if (!included) return line.startsWith('/') ? [line] : [];
      const folder = resolve(dirname(file), dirname(included));
      const pattern = basename(included);
      // Every distribution has this pattern, and it is not worth loading the glob library for.
      const matches =
        pattern === '*.conf' ? (name: string) => /^[^.].*\.conf$/.test(name) : nameMatcher(pattern);
      return namesIn(folder).flatMap((name) => (matches(name) ? configuredDirs(join(folder, name)) : []));
    });
}

/** This machine's libraries, for when its compiler is not going to be used. */
export function hostLibraryDirs(): { include: string[]; link: string[]; load: string[] } {
  const load = loaderDirs();
  return { include: [], link: load, load };
}
