// What each operating system calls its libraries, and which of them every program has.
import { basename } from 'node:path';
import type { Target } from '../../recipe/targets.js';

export interface Conventions {
  /** Of a shared library. */
  readonly extension: string;
  /** The files that `-l<name>` may stand for, shared ones first. */
  readonly shared: (name: string) => string[];
  readonly archives: (name: string) => string[];
  /** Matches the file of a library, and captures the name that `-l` takes. */
  readonly libraryFile: RegExp;
  /** Matches a part of the C or C++ runtime, which Node has loaded already. */
  readonly runtime: RegExp;
  /** What the system's own headers declare lies in these. */
  readonly systemLibraries: readonly string[];
  /** Or in these, which every gateway is linked with. */
  readonly compilerArchives: readonly string[];
}

const ELF: Conventions = {
  extension: '.so',
  shared: (name) => [`lib${name}.so`],
  archives: (name) => [`lib${name}.a`],
  libraryFile: /^lib(.+)\.(?:so(?:\.\d+)*|a)$/,
  runtime: /^(lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.so|ld(-linux|64|-musl)|libc\.musl)/,
  systemLibraries: ['c', 'm'],
  compilerArchives: [],
};

const APPLE: Conventions = {
  extension: '.dylib',
  shared: (name) => [`lib${name}.tbd`, `lib${name}.dylib`],
  archives: (name) => [`lib${name}.a`],
  libraryFile: /^lib(.+)\.(?:tbd|dylib|a)$/,
  runtime: /^lib(System|c\+\+)\./,
  systemLibraries: ['System'],
  compilerArchives: [],
};

const WINDOWS: Conventions = {
  extension: '.dll',
  shared: (name) => [`lib${name}.dll.a`, `${name}.dll.a`, `lib${name}.dll`, `${name}.dll`],
  // Either may also be an import library.
  archives: (name) => [`lib${name}.a`, `${name}.lib`, `lib${name}.lib`],
  libraryFile: /^(?:lib)?(.+?)\.(?:dll\.a|dll|a|lib)$/i,
  runtime: /^(msvcrt|ucrtbase|kernel32|api-ms-win-.*)\.dll$/i,
  // The C library, and what `windows.h` declares.
  systemLibraries:
    `msvcrt kernel32 user32 gdi32 advapi32 shell32 ole32 oleaut32 ws2_32 comdlg32 winspool winmm
    version crypt32 bcrypt ncrypt rpcrt4 imm32 mpr winscard urlmon`.split(/\s+/),
  compilerArchives: ['mingwex', 'moldname', 'uuid'],
};

export function conventionsOf({ os }: Target): Conventions {
  return os === 'win32' ? WINDOWS : os === 'darwin' ? APPLE : ELF;
}

export function isRuntime(file: string): boolean {
  return [ELF, APPLE, WINDOWS].some(({ runtime }) => runtime.test(basename(file)));
}
