// musl cannot load deep, so a library gets Node's zlib, OpenSSL and libuv in place of its own. This mends that after the
// load, by writing the right addresses over Node's. Only a library's constructors run before it.
import { NATIVE_ADDRESS } from '../backend/functions.js';
import { addressIn, fileContaining, openHandle } from '../backend/libraries.js';
import { bufferAt, numberAt, textAt } from '../backend/memory.js';
import { LoadedObject } from './loaded-object.js';
import { system } from './platform.js';

const DT_STRTAB = 5;
const DT_SYMTAB = 6;
/** The tags of each table of relocations, and of its size. */
const TABLES = [
  [7, 8],
  [23, 2],
] as const;
/** The relocations that hold a symbol's address: a pointer, a variable's slot, and a function's. */
const KINDS: Readonly<Record<string, readonly number[]>> = { x64: [1, 6, 7], arm64: [257, 1025, 1026] };
const RECORD_SIZE = 24;
const READ_WRITE = 3;
const AT_PAGESZ = 6;

/** What the C and C++ runtime defines is Node's live copy, and what was preloaded is meant for the whole process. */
function belongsToProcess(symbol: string, address: number): boolean {
  const runtime = LoadedObject.named('libstdc++.so.6') ? 'libstdc++.so.6' : 'libc.so.6';
  const preloaded = (process.env.LD_PRELOAD ?? '').split(/[: ]/).filter(Boolean);
  return (
    addressIn(openHandle(runtime), symbol) !== undefined ||
    preloaded.some((it) => fileContaining(address).endsWith(it))
  );
}

/** Makes the loaded ones among `files` use each other's symbols. Gives what a name then means to them, if not the process's. */
export function rebind(files: readonly string[]): (symbol: string) => number | undefined {
  const loaded = files.filter((file) => LoadedObject.named(file));
  const known = new Map<string, { from: number; to: number } | undefined>();
  const changeOf = (symbol: string) => {
    if (known.has(symbol)) return known.get(symbol);
    const from = addressIn(openHandle(null), symbol);
    const isOpen = from !== undefined && !belongsToProcess(symbol, from);
    const to = isOpen ? loaded.map((file) => addressIn(openHandle(file), symbol)).find(Boolean) : undefined;
    known.set(symbol, isOpen && to !== undefined && to !== from ? { from, to } : undefined);
    return known.get(symbol);
  };

  const pageSize = system('getauxval', NATIVE_ADDRESS, AT_PAGESZ);
  const unsealed = new Set<number>();
  for (const object of loaded.flatMap((file) => LoadedObject.named(file) ?? [])) {
    const [strings = 0, symbols = 0] = [object.table(DT_STRTAB), object.table(DT_SYMTAB)];
    for (const [tag, sizeTag] of TABLES) {
      const [start, size] = [object.table(tag), object.entries.get(sizeTag)];
      if (!start || !size) continue;
      const table = new DataView(bufferAt(start, size));
      for (let at = 0; at < size; at += RECORD_SIZE) {
        if (!KINDS[process.arch]?.includes(table.getUint32(at + 8, true))) continue;
        const nameAt = numberAt(symbols + table.getUint32(at + 12, true) * RECORD_SIZE, 'uint32');
        const change = changeOf(textAt(strings + nameAt));
        const slot = object.base + Number(table.getBigUint64(at, true));
        const addend = Number(table.getBigInt64(at + 16, true));
        if (!change || numberAt(slot, 'uintptr_t') !== change.from + addend) continue;
        // The loader may have made the page read-only. Others hold variables, so it stays writable.
        const page = slot - (slot % pageSize);
        if (!unsealed.has(page)) system('mprotect', 'int32', page, pageSize, READ_WRITE);
        unsealed.add(page);
        new DataView(bufferAt(slot, 8)).setBigUint64(0, BigInt(change.to + addend), true);
      }
    }
  }
  return (symbol) => changeOf(symbol)?.to;
}
