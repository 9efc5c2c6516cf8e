const MACHINES: Readonly<Record<string, number>> = { x64: 62, arm64: 183 };

const PT_LOAD = 1;
const PT_DYNAMIC = 2;
const PT_GNU_STACK = 0x6474e551;
const DT_NEEDED = 1;
const DT_HASH = 4;
const DT_STRTAB = 5;
const DT_SYMTAB = 6;
const DT_STRSZ = 10;
const DT_SYMENT = 11;
const DT_SONAME = 14;
const DT_RPATH = 15;
const DT_FLAGS_1 = 0x6ffffffb;
const DF_1_NODELETE = 8;
const READ_WRITE = 6;

// The file, in order: header, three segment headers, an empty hash table, the null symbol, the dynamic
// section, the strings.
const HEADER_SIZE = 64;
const SEGMENT_SIZE = 56;
const SYMBOL_SIZE = 24;
const ENTRY_SIZE = 16;
const HASH_AT = HEADER_SIZE + 3 * SEGMENT_SIZE;
const SYMBOLS_AT = HASH_AT + 16;
const DYNAMIC_AT = SYMBOLS_AT + SYMBOL_SIZE;

/** The loader finds a stub that it has loaded by this name. No file can have it, so it finds nothing else. */
export const stubName = (needed: readonly string[], folders: readonly string[]): string =>
  `/dev/null/ffipkg/${JSON.stringify([needed, folders])}`;

/**
 * An ELF shared object that holds no code and only depends on `needed`, in that order, which are also
 * looked for in `folders`. Undefined on a processor for which none can be written.
 */
export function stubObject(needed: readonly string[], folders: readonly string[]): Buffer | undefined {
  const machine = MACHINES[process.arch];
  if (machine === undefined) return undefined;

  let strings = '\0';
  const intern = (text: string): number => {
    const offset = Buffer.byteLength(strings);
    strings += `${text}\0`;
    return offset;
  };
  const entries = needed.map((name): [number, number] => [DT_NEEDED, intern(name)]);
  entries.push([DT_SONAME, intern(stubName(needed, folders))]);
  // Unlike DT_RUNPATH, DT_RPATH also serves the dependencies of dependencies.
  if (folders.length > 0) entries.push([DT_RPATH, intern(folders.join(':'))]);
  const stringsSize = Buffer.byteLength(strings);
  entries.push(
    [DT_HASH, HASH_AT],
    [DT_SYMTAB, SYMBOLS_AT],
    [DT_SYMENT, SYMBOL_SIZE],
    [DT_STRSZ, stringsSize],
    // A worker that ends closes its handles, while other threads may still hold pointers.
    [DT_FLAGS_1, DF_1_NODELETE],
  );
  const dynamicSize = (entries.length + 2) * ENTRY_SIZE;
  entries.push([DT_STRTAB, DYNAMIC_AT + dynamicSize], [0, 0]);

  const file = Buffer.alloc(DYNAMIC_AT + dynamicSize + stringsSize);
  writeHeader(file, machine);
  writeSegment(file, 0, PT_LOAD, 0, file.length, 0x10000);
  writeSegment(file, 1, PT_DYNAMIC, DYNAMIC_AT, dynamicSize, 8);
  // Without this one the loader makes the stack executable.
  writeSegment(file, 2, PT_GNU_STACK, 0, 0, 16);
  file.writeUInt32LE(1, HASH_AT); // buckets
  file.writeUInt32LE(1, HASH_AT + 4); // chains
  entries.forEach(([tag, value], index) => {
    file.writeUInt32LE(tag, DYNAMIC_AT + index * ENTRY_SIZE);
    file.writeUInt32LE(value, DYNAMIC_AT + index * ENTRY_SIZE + 8);
  });
  file.write(strings, DYNAMIC_AT + dynamicSize);
  return file;
}

function writeHeader(file: Buffer, machine: number): void {
  file.write('\x7fELF\x02\x01\x01', 'latin1'); // 64 bits, little-endian, version 1
  file.writeUInt16LE(3, 16); // e_type: a shared object
  file.writeUInt16LE(machine, 18);
  file.writeUInt32LE(1, 20); // e_version
  file.writeUInt32LE(HEADER_SIZE, 32); // e_phoff
  file.writeUInt16LE(HEADER_SIZE, 52); // e_ehsize
  file.writeUInt16LE(SEGMENT_SIZE, 54); // e_phentsize
  file.writeUInt16LE(3, 56); // e_phnum
}

function writeSegment(
  file: Buffer,
  index: number,
  type: number,
  at: number,
  size: number,
  align: number,
): void {
  const start = HEADER_SIZE + index * SEGMENT_SIZE;
  file.writeUInt32LE(type, start);
  file.writeUInt32LE(READ_WRITE, start + 4);
  // Offset, virtual and physical address; size in the file and in memory; alignment.
  [at, at, at, size, size, align].forEach((value, field) => {
    file.writeUInt32LE(value, start + 8 + field * 8);
  });
}
