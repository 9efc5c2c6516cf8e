import { existsSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { addressIn, type LibraryHandle, loaderMessage, openHandle } from '../backend/libraries.js';
import type { Located } from './locate.js';
import { cLibraryFiles, hasGlibc, isSharedWithNode } from './platform.js';
import { stubObject } from './stub.js';
import { loadStub } from './stub-loader.js';
import { withSystemCopies } from './system-copies.js';

/** Libraries that were loaded together. */
export interface Scope {
  /** The handle that gives the function which these libraries themselves call by that name. */
  functionHandle(symbol: string): LibraryHandle | undefined;
  /** The same for a variable, of which the executable may hold the live copy. */
  variableHandle(symbol: string): LibraryHandle | undefined;
}

/** In a list of dependencies, glibc takes the empty name for the executable. */
const EXECUTABLE = '';

/**
 * Loads libraries, each an absolute path or a name for the system's loader.
 *
 * Node exports its own zlib, OpenSSL and libuv, which win over a plainly loaded library's. Loading deep
 * cures that, but then libc wins over Node, which holds the live `environ` and `std::cout`. So on glibc
 * an empty object is loaded deep, whose dependencies spell out the order that is right for both: the
 * libraries, what they need, the executable, the C library.
 */
export function openScope(wanted: Located): Scope {
  const isolated = hasGlibc() && !wanted.libraries.every(isSharedWithNode);
  const { libraries: files, dependencies } = isolated ? withSystemCopies(wanted) : wanted;
  const stub = isolated ? openStub(files, dependencies, privateFolders(wanted)) : undefined;
  if (!stub) preloadPrivate([...dependencies, ...files.toReversed()], isolated);
  const handles = files.map((file) => openHandle(file, isolated));
  // The stub also reaches all that Node exports, so the libraries say whether a symbol exists at all.
  const owner = (symbol: string) => handles.find((handle) => addressIn(handle, symbol) !== undefined);

  if (stub) {
    const handleOf = (symbol: string) => owner(symbol) && stub;
    return { functionHandle: handleOf, variableHandle: handleOf };
  }
  const processFirst = (symbol: string) => {
    const handle = owner(symbol);
    if (!handle || process.platform !== 'linux') return handle;
    return addressIn(openHandle(null), symbol) === undefined ? handle : openHandle(null);
  };
  // The process has the last word on the C library's functions: `malloc` may have been replaced.
  return {
    functionHandle: files.every(isSharedWithNode) ? processFirst : owner,
    variableHandle: processFirst,
  };
}

function privateFolders({ libraries, dependencies }: Located): string[] {
  return [...new Set([...libraries, ...dependencies].filter(isAbsolute).map(dirname))];
}

function openStub(
  files: readonly string[],
  dependencies: readonly string[],
  folders: readonly string[],
): LibraryHandle | undefined {
  const preloaded = (process.env.LD_PRELOAD ?? '').split(/[: ]/).filter(Boolean);
  const ordered = [...preloaded, ...files, ...dependencies].filter((file) => !isSharedWithNode(file));
  const needed = new Set([...ordered, EXECUTABLE, ...cLibraryFiles()]);
  const added = new Set<string>();

  for (;;) {
    const bytes = stubObject([...needed, ...added], folders);
    try {
      return bytes && loadStub(bytes);
    } catch (error) {
      const culprit = loaderMessage(error).split(': ')[0] ?? EXECUTABLE;
      if (culprit === EXECUTABLE) return undefined;
      if (files.includes(culprit) || added.has(culprit)) throw error;
      // This machine's build of the library may do without something that the recorded one needed.
      if (needed.delete(culprit)) continue;
      // A library with a search path of its own ignores the stub's, but finds what the stub has named.
      if (culprit !== basename(culprit) || !folders.some((it) => existsSync(join(it, culprit)))) throw error;
      added.add(culprit);
    }
  }
}

/** The loader does not look beside a library for its dependencies, but it does reuse loaded ones. */
function preloadPrivate(files: readonly string[], deep: boolean): void {
  let waiting = files.filter(isAbsolute);
  for (let before = Infinity; waiting.length < before; ) {
    before = waiting.length;
    waiting = waiting.filter((file) => {
      try {
        openHandle(file, deep);
        return false;
      } catch {
        // It may need one that comes later. If it never loads, the library that needs it says so.
        return true;
      }
    });
  }
}
