import { basename, dirname, isAbsolute, join } from 'node:path';
import { helper } from '../backend/helper/load.js';
import {
  addressIn,
  type LibraryHandle,
  type LoadFlags,
  loaderMessage,
  openHandle,
} from '../backend/libraries.js';
import { isVisible } from '../base/installed.js';
import { type Located, stem } from './locate.js';
import { cLibraryFiles, hasGlibc, isSharedWithNode } from './platform.js';
import { preloadedFiles, refuseLateSanitizer } from './preloaded.js';
import { rebind } from './rebind.js';
import { loadStub } from './stub-loader.js';
import { withSystemCopies } from './system-copies.js';
import { type VersionRequest, versionedAddress } from './versions.js';

export type SymbolKind = 'function' | 'variable';

/** Libraries that were loaded together. */
export interface Scope {
  /** The address of what these libraries themselves mean by that name. A variable's live copy may be Node's. */
  addressOf(symbol: string, kind: SymbolKind, version?: VersionRequest): number | undefined;
}

export interface ScopeOptions extends Omit<LoadFlags, 'deep'> {
  /** Libraries whose `malloc` must not be used, since the C library itself goes on using the process's. */
  readonly allocators?: readonly string[] | undefined;
}

/** In a list of dependencies, glibc takes the empty name for the executable. */
const EXECUTABLE = '';

/**
 * Loads libraries, each an absolute path or a name for the system's loader.
 *
 * Node exports its own zlib, OpenSSL and libuv, which win over a plainly loaded library's. Loading deep
 * cures that, but then libc wins over Node, which holds the live `environ` and `std::cout`. So on glibc
 * an empty object is loaded deep, whose dependencies spell out the order that is right for both: what
 * was preloaded, the libraries, what they need, the helper, the executable, the C library.
 */
export function openScope(wanted: Located, options: ScopeOptions = {}): Scope {
  refuseLateSanitizer([...wanted.libraries, ...wanted.dependencies]);
  const isPrivate = !wanted.libraries.every(isSharedWithNode);
  const deep = isPrivate && hasGlibc();
  const located = deep ? withSystemCopies(wanted) : wanted;
  const files = located.libraries;
  const stub = deep ? openStub(located, privateFolders(wanted), options) : undefined;
  const flags = { ...options, deep };
  if (!stub) preloadPrivate([...located.dependencies, ...files.toReversed()], flags);
  const handles = files.map((file) => openHandle(file, flags));
  const isRebound = isPrivate && process.platform === 'linux' && !deep;
  const rebound = isRebound
    ? rebind([...files, ...located.dependencies].filter((it) => !isSharedWithNode(it)))
    : undefined;

  const byName = (symbol: string, kind: SymbolKind): number | undefined => {
    // The stub also reaches all that Node exports, so the libraries say whether a symbol exists at all.
    const owner = handles.find((handle) => addressIn(handle, symbol) !== undefined);
    if (!owner || stub) return owner && addressIn(stub ?? owner, symbol);
    // The process has the last word on the C library's functions too: `malloc` may have been replaced.
    const isProcessFirst =
      process.platform === 'linux' && (kind === 'variable' || files.every(isSharedWithNode));
    const ofProcess = isProcessFirst && !rebound?.(symbol) ? addressIn(openHandle(null), symbol) : undefined;
    return ofProcess ?? addressIn(owner, symbol);
  };
  return {
    addressOf(symbol, kind, version) {
      const address = byName(symbol, kind);
      // musl knows no versions, and gives a linked program the newest too.
      return version && hasGlibc() ? versionedAddress(files, symbol, version, address) : address;
    },
  };
}

function privateFolders({ libraries, dependencies }: Located): string[] {
  return [...new Set([...libraries, ...dependencies].filter(isAbsolute).map(dirname))];
}

function openStub(
  { libraries: files, dependencies }: Located,
  folders: readonly string[],
  options: ScopeOptions,
): LibraryHandle | undefined {
  const own = [...files, ...dependencies].filter((file) => !isSharedWithNode(file));
  const allocators = own.filter((file) => options.allocators?.some((it) => stem(it) === stem(file)));
  const needed = new Set([
    ...preloadedFiles().filter((file) => !isSharedWithNode(file)),
    ...own.filter((file) => !allocators.includes(file)),
    // It has its own `longjmp` and `dlopen`.
    ...[helper()?.addon.name ?? []].flat(),
    EXECUTABLE,
    ...cLibraryFiles(),
    // An allocator has its own `operator new` too.
    ...(allocators.length > 0 ? ['libstdc++.so.6', ...allocators] : []),
  ]);
  const added = new Set<string>();

  for (;;) {
    try {
      return loadStub([...needed, ...added], folders, options);
    } catch (error) {
      const culprit = loaderMessage(error).split(': ')[0] ?? EXECUTABLE;
      if (culprit === EXECUTABLE) return undefined;
      if (files.includes(culprit) || added.has(culprit)) throw error;
      // This machine's build of the library may do without something that the recorded one needed.
      if (needed.delete(culprit)) continue;
      // A library with a search path of its own ignores the stub's, but finds what the stub has named.
      if (culprit !== basename(culprit) || !folders.some((it) => isVisible(join(it, culprit)))) throw error;
      added.add(culprit);
    }
  }
}

/** The loader does not look beside a library for its dependencies, but it does reuse loaded ones. */
function preloadPrivate(files: readonly string[], flags: LoadFlags): void {
  let waiting = files.filter(isAbsolute);
  for (let before = Infinity; waiting.length < before; ) {
    before = waiting.length;
    waiting = waiting.filter((file) => {
      try {
        openHandle(file, flags);
        return false;
      } catch {
        // It may need one that comes later. If it never loads, the library that needs it says so.
        return true;
      }
    });
  }
}
