// Windows gives a DLL's imports to whichever DLL of that name was loaded first, from whatever folder.
import { readFileSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';
import { koffiLibrary } from '../backend/libraries.js';
import type { Located } from './locate.js';

const LONGEST_PATH = 32_768;

let loadedAs: ((name: string) => string | undefined) | undefined;

function askWindows(): (name: string) => string | undefined {
  const kernel = koffiLibrary('kernel32.dll');
  const handleOf = kernel.func('__stdcall', 'GetModuleHandleW', 'uintptr_t', ['str16']);
  const pathOf = kernel.func('__stdcall', 'GetModuleFileNameW', 'uint32', ['uintptr_t', 'void *', 'uint32']);
  return (name) => {
    const handle = handleOf(name);
    if (!handle) return undefined;
    const path = Buffer.alloc(2 * LONGEST_PATH);
    return path.toString('utf16le', 0, 2 * pathOf(handle, path, LONGEST_PATH));
  };
}

/**
 * Replaces each DLL by the copy of it that is loaded already, so that all its users share one. Warns if that is
 * another DLL. One that nothing imports from is called by its own path, and so is safe.
 */
export function withLoadedDlls(
  located: Located,
  hasGateway: boolean,
  warn: (message: string) => void,
): Located {
  const isImported = (file: string) =>
    hasGateway || located.libraries.length > 1 || located.dependencies.includes(file);
  const replace = (file: string): string => {
    if (!isAbsolute(file)) return file;
    loadedAs ??= askWindows();
    const loaded = loadedAs(basename(file));
    if (loaded === undefined || loaded.toLowerCase() === file.toLowerCase()) return file;
    if (!isImported(file)) return file;
    if (readFileSync(loaded).equals(readFileSync(file))) return loaded;
    warn(
      `another ${basename(file)} is loaded already, from ${loaded}, and Windows uses it in place of ${file}. ` +
        'Generate either package with --bundle, which gives its DLLs names of their own',
    );
    return file;
  };
  return { libraries: located.libraries.map(replace), dependencies: located.dependencies.map(replace) };
}
