import type { LibraryHandle } from 'koffi';
import { koffi } from './koffi.js';

export type { LibraryHandle };

/** koffi unloads a library whose handle is collected, whatever still points into it. */
const opened = new Map<string | null, LibraryHandle>();

/** Opens a library for good; `null` is the process itself. `deep` counts only on a library's first load. */
export function openHandle(file: string | null, deep = false): LibraryHandle {
  let handle = opened.get(file);
  if (!handle) {
    handle = koffi().load(file, { deep });
    opened.set(file, handle);
  }
  return handle;
}

/** A 32-bit DLL may export a `stdcall` function with the size of its arguments after its name. */
function spellingsOf(symbol: string): string[] {
  if (process.platform !== 'win32' || process.arch !== 'ia32') return [symbol];
  const sizes = Array.from({ length: 33 }, (_, words) => words * 4);
  return [symbol, ...sizes.flatMap((size) => [`${symbol}@${size}`, `_${symbol}@${size}`])];
}

/** The address of a symbol of that library or, except on Windows, of one that it depends on. */
export function addressIn(handle: LibraryHandle, symbol: string): number | undefined {
  for (const spelling of spellingsOf(symbol)) {
    try {
      return Number(koffi().address(handle.symbol(spelling)));
    } catch {
      // The library has no such symbol.
    }
  }
  return undefined;
}

/** The system loader's own words, from the error of a failed load. */
export function loaderMessage(error: unknown): string {
  return (error as Error).message.replace(/^Failed to load shared library: /, '');
}

/** The file that the code at an address was loaded from. Not on Windows. */
export function fileContaining(address: number): string {
  const { out, pointer, struct } = koffi();
  const info = struct({ file: 'str', base: 'void *', symbol: 'void *', address: 'void *' });
  const found = { file: '' };
  openHandle(null).func('dladdr', 'int', ['uintptr_t', out(pointer(info))])(address, found);
  return found.file;
}
