// How each operating system's linker is told the same things.
import { basename, dirname } from 'node:path';
import type { Target } from '../../recipe/targets.js';
import type { SharedLibrary } from '../binary/binary.js';
import { SHIPPED_FOLDER } from '../libraries/load-plan.js';

interface LinkRequest {
  readonly output: string;
  /** Its driver reads the linker's options itself, and refuses those that it does not know. */
  readonly isZig: boolean;
  readonly objects: readonly string[];
  readonly whole: readonly string[];
  readonly onDemand: readonly string[];
  readonly libraries: readonly SharedLibrary[];
  /** Recorded only if something needs them. */
  readonly dependencies: readonly SharedLibrary[];
  /** Some symbols are defined twice, and the first one wins. */
  readonly repeats: boolean;
  readonly shipsLibraries: boolean;
  readonly flags: readonly string[];
}

const pathsOf = (libraries: readonly SharedLibrary[]): string[] => [
  ...new Set(libraries.map(({ path }) => path)),
];

function gnuCode({ whole, objects, repeats, isZig }: LinkRequest): string[] {
  return [
    '-Wl,--strip-debug',
    // Missing symbols must be named as the objects name them.
    ...(isZig ? [] : ['-Wl,--no-demangle']),
    ...(repeats ? ['-Wl,--allow-multiple-definition'] : []),
    ...['-Wl,--whole-archive', ...whole, '-Wl,--no-whole-archive', ...objects],
  ];
}

/** The linker records a library that has no SONAME by the very text that named it. */
function elfLibrary({ path, soname }: SharedLibrary): string[] {
  return soname ? [path] : [`-L${dirname(path)}`, `-l:${basename(path)}`];
}

function elfFlags(request: LinkRequest): string[] {
  return [
    ...['-pthread', '-Wl,-z,defs', '-Wl,-z,noexecstack'],
    // Its own code must win over Node's, and distributions' archives link into a library only so.
    '-Wl,-Bsymbolic',
    ...(request.shipsLibraries ? [`-Wl,-rpath,$ORIGIN/${SHIPPED_FOLDER}`] : []),
    ...gnuCode(request),
    ...['-Wl,--start-group', ...request.onDemand, '-Wl,--end-group'],
    // A library that only weak references use would otherwise be dropped.
    ...['-Wl,--no-as-needed', ...request.libraries.flatMap(elfLibrary), '-lm'],
    ...['-Wl,--as-needed', ...request.dependencies.flatMap(elfLibrary)],
  ];
}

const MINGW_FLAGS = [
  // Windows has none of the compiler's own DLLs.
  '-static',
  // One `dllexport` in a source would otherwise hide all else. A name is looked up without its `@8`.
  ...['-Wl,--export-all-symbols', '-Wl,--kill-at', '-Wl,--enable-stdcall-fixup'],
  // Both would differ from build to build.
  ...['-Wl,--no-insert-timestamp', '-Wl,--disable-auto-image-base'],
];

function windowsFlags(request: LinkRequest): string[] {
  return [
    ...(request.isZig ? [] : MINGW_FLAGS),
    ...gnuCode(request),
    '-Wl,--start-group',
    ...request.onDemand,
    ...pathsOf([...request.libraries, ...request.dependencies]),
    // The identifiers of COM's classes and interfaces are in no DLL.
    ...['-luuid', '-Wl,--end-group'],
  ];
}

function appleFlags(request: LinkRequest): string[] {
  return [
    ...['-Wl,-S', '-install_name', `@rpath/${basename(request.output)}`],
    // Room to rename what it loads.
    '-Wl,-headerpad_max_install_names',
    ...(request.shipsLibraries ? [`-Wl,-rpath,@loader_path/${SHIPPED_FOLDER}`] : []),
    ...request.whole.flatMap((file) =>
      file.endsWith('.o') ? [file] : ['-Xlinker', '-force_load', '-Xlinker', file],
    ),
    ...request.objects,
    ...request.onDemand,
    ...pathsOf([...request.libraries, ...request.dependencies]),
  ];
}

export function linkFlags({ os }: Target, request: LinkRequest): string[] {
  const flagsFor = os === 'win32' ? windowsFlags : os === 'darwin' ? appleFlags : elfFlags;
  // An object may hold intermediate code beside its machine code, and only the latter has had its symbols exported.
  return ['-shared', '-o', request.output, ...flagsFor(request), ...request.flags, '-fno-lto'];
}

/** What makes a shared library answer to this name. A DLL answers to that of its file. */
export function nameFlags({ os }: Target, name: string): string[] {
  if (os === 'win32') return [];
  return os === 'darwin' ? ['-install_name', name] : ['-Xlinker', '-soname', '-Xlinker', name];
}

/** The symbols that GNU's, LLVM's or Apple's linker says are missing. */
export function missingSymbols({ os }: Target, messages: string): Set<string> {
  const found = messages.matchAll(
    /undefined (?:reference to [`']|(?:hidden )?symbol: )([^'\n]+)|"([^"\n]+)", referenced from/g,
  );
  const names = [...found].map(([, gnu, apple = '']) => gnu ?? apple);
  return new Set(os === 'darwin' ? names.map((name) => name.replace(/^_/, '')) : names);
}
