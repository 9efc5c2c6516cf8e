// What Linux's loader knows of a library that it has loaded. It is read from memory, since that is the copy in
// use, and since the program may have no permission to read the file.
import { NATIVE_ADDRESS, nativeFunction } from '../backend/functions.js';
import { addressIn, openHandle } from '../backend/libraries.js';
import { numberAt, textAt } from '../backend/memory.js';
import { POINTER_SIZE } from '../base/platform.js';

const RTLD_LAZY = 1;
const RTLD_NOLOAD = 4;
const DT_STRTAB = 5;
const DT_SONAME = 14;
const DT_VERDEF = 0x6ffffffc;
const VER_FLG_BASE = 1;

/** In glibc and in musl, a handle is the address of a `struct link_map`, which starts with these words. */
const LinkMap = { base: 0, name: 1, dynamic: 2, next: 3, previous: 4 } as const;

function loaderFunction(name: string, ...parameters: string[]): (...args: unknown[]) => number {
  let call: ((...args: unknown[]) => unknown) | undefined;
  return (...args) => {
    call ??= nativeFunction(addressIn(openHandle(null), name) as number, {
      result: NATIVE_ADDRESS,
      parameters,
    });
    return Number(call(...args));
  };
}

const dlopen = loaderFunction('dlopen', 'str', 'int32');
const dlvsym = loaderFunction('dlvsym', NATIVE_ADDRESS, 'str', 'str');

const wordAt = (address: number, index = 0): number => numberAt(address + index * POINTER_SIZE, 'uintptr_t');

/** The libraries that were loaded before this one, in that order. */
export function filesBefore(file: string): string[] {
  const files: string[] = [];
  const last = dlopen(file, RTLD_LAZY | RTLD_NOLOAD);
  for (let at = last && wordAt(last, LinkMap.previous); at !== 0; at = wordAt(at, LinkMap.previous))
    files.unshift(textAt(wordAt(at, LinkMap.name)));
  return files;
}

export class LoadedObject {
  static readonly #known = new Map<string, LoadedObject>();
  readonly soname: string | undefined;
  /** The symbol versions that it defines, the oldest first. */
  readonly versions: string[] = [];
  readonly base: number;
  /** Its dynamic table, by tag. */
  readonly entries = new Map<number, number>();
  readonly #handle: number;

  /** Undefined if nothing is loaded under that name. */
  static named(file: string): LoadedObject | undefined {
    const known = LoadedObject.#known;
    const handle = known.has(file) ? 0 : dlopen(file, RTLD_LAZY | RTLD_NOLOAD);
    if (handle !== 0) known.set(file, new LoadedObject(handle));
    return known.get(file);
  }

  private constructor(handle: number) {
    this.#handle = handle;
    this.base = wordAt(handle, LinkMap.base);
    for (let at = wordAt(handle, LinkMap.dynamic); wordAt(at) !== 0; at += 2 * POINTER_SIZE)
      this.entries.set(wordAt(at), wordAt(at, 1));
    const [strings = 0, definitions] = [this.table(DT_STRTAB), this.table(DT_VERDEF)];
    const soname = this.entries.get(DT_SONAME);
    this.soname = soname === undefined ? undefined : textAt(strings + soname);
    for (let at = definitions; at !== undefined; ) {
      const [nameAt, next] = [numberAt(at + 12, 'uint32'), numberAt(at + 16, 'uint32')];
      const isVersion = !(numberAt(at + 2, 'uint16') & VER_FLG_BASE);
      if (isVersion) this.versions.push(textAt(strings + numberAt(at + nameAt, 'uint32')));
      at = next === 0 ? undefined : at + next;
    }
  }

  /** The address that an entry gives. Loaders differ in which ones they turn from offsets into addresses. */
  table(tag: number): number | undefined {
    const value = this.entries.get(tag);
    return value !== undefined && value < this.base ? this.base + value : value;
  }

  /** The address of that very version of a symbol, here or in a dependency. Only with glibc. */
  addressOf(symbol: string, version: string): number | undefined {
    return dlvsym(this.#handle, symbol, version) || undefined;
  }
}
