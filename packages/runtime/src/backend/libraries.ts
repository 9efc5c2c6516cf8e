import type { LibraryHandle as KoffiLibrary } from 'koffi';
import type { Addon } from './helper/addon.js';
import { helper } from './helper/load.js';
import { koffi } from './koffi.js';

/** A number is the system's own handle, which the helper gave. */
export type LibraryHandle = KoffiLibrary | number;

/** The helper where it can load libraries, which spares the time that koffi takes to start. */
const loader = (): Addon | undefined => (process.platform === 'win32' ? undefined : helper()?.addon);

export interface LoadFlags {
  /** Its own dependencies win over what the process has already. Counts only on a library's first load. */
  readonly deep?: boolean | undefined;
  /** Each function that it uses is looked up at its first call. Counts only on a library's first load. */
  readonly lazy?: boolean | undefined;
  /** What is loaded later sees its symbols. */
  readonly global?: boolean | undefined;
}

/** koffi unloads a library whose handle is collected, whatever still points into it. */
const opened = new Map<string | null, LibraryHandle>();
const openedGlobally = new Map<string | null, LibraryHandle>();

/** Opens a library for good; `null` is the process itself. */
export function openHandle(file: string | null, flags: LoadFlags = {}): LibraryHandle {
  const known = flags.global ? openedGlobally : opened;
  let handle = known.get(file);
  if (handle === undefined) {
    const { deep = false, lazy = false, global = false } = flags;
    const isSanitized = deep && hasSanitizer();
    if (isSanitized) loadPastSanitizer(file, flags);
    const isDeep = deep && !isSanitized;
    handle =
      loader()?.openLibrary(file, Number(isDeep), Number(lazy), Number(global)) ??
      koffi().load(file, { deep: isDeep, lazy, global });
    known.set(file, handle);
    if (!opened.has(file)) opened.set(file, handle);
  }
  return handle;
}

/** For the few functions of the system that koffi must call itself. */
export function koffiLibrary(file: string | null): KoffiLibrary {
  return koffi().load(file);
}

let sanitized: boolean | undefined;

export function hasSanitizer(): boolean {
  sanitized ??= addressIn(openHandle(null), '__sanitizer_set_report_path') !== undefined;
  return sanitized;
}

/**
 * A sanitizer ends the process at a deep load, lest the library get past its `malloc`. Ours list it first, so they
 * can go to glibc's own `dlopen`.
 */
function loadPastSanitizer(file: string | null, { lazy, global }: LoadFlags): void {
  const [RTLD_LAZY, RTLD_NOW, RTLD_DEEPBIND, RTLD_GLOBAL] = [1, 2, 8, 0x100];
  const libdl = koffiLibrary('libdl.so.2');
  const dlopen = libdl.func('dlopen', 'uintptr_t', ['str', 'int']);
  const dlerror = libdl.func('dlerror', 'str', []);
  const mode = (lazy ? RTLD_LAZY : RTLD_NOW) | RTLD_DEEPBIND | (global ? RTLD_GLOBAL : 0);
  if (!dlopen(file, mode)) throw new Error(dlerror());
}

/** A 32-bit DLL may export a `stdcall` function with the size of its arguments after its name. */
function spellingsOf(symbol: string): string[] {
  if (process.platform !== 'win32' || process.arch !== 'ia32') return [symbol];
  const sizes = Array.from({ length: 33 }, (_, words) => words * 4);
  return [symbol, ...sizes.flatMap((size) => [`${symbol}@${size}`, `_${symbol}@${size}`])];
}

/** The address of a symbol of that library or, except on Windows, of one that it depends on. */
export function addressIn(handle: LibraryHandle, symbol: string): number | undefined {
  if (typeof handle === 'number') return loader()?.symbolIn(handle, symbol) || undefined;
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

let dladdr: ((address: number, info: { file: string }) => number) | undefined;

/** The file that the code at an address was loaded from, or nothing. Not on Windows. */
export function fileContaining(address: number): string {
  const addon = loader();
  if (addon) return addon.fileContaining(address);
  if (!dladdr) {
    const { out, pointer, struct } = koffi();
    const info = struct({ file: 'str', base: 'void *', symbol: 'void *', address: 'void *' });
    dladdr = koffiLibrary(null).func('dladdr', 'int', ['uintptr_t', out(pointer(info))]);
  }
  const found = { file: '' };
  return dladdr(address, found) ? found.file : '';
}
