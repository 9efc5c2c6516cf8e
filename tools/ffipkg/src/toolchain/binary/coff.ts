// Windows's objects and DLLs. A DLL is an object behind a DOS header, with tables for the loader.
import { type BinaryFile, type ObjectSymbol, type Reader, stringAt } from './format.js';

interface Section {
  readonly name: string;
  readonly address: number;
  readonly offset: number;
  readonly size: number;
  readonly relocationsAt: number;
  readonly relocations: number;
  /** The linker keeps one of those that have the same symbol. */
  readonly isComdat: boolean;
}

export const COFF_MACHINES: Readonly<Record<string, number>> = { x64: 0x8664, ia32: 0x14c, arm64: 0xaa64 };

const HEADER_SIZE = 20;
const SECTION_SIZE = 40;
const SYMBOL_SIZE = 18;
const RELOCATION_SIZE = 10;
const IMPORT_SIZE = 20;
const EXTERNAL = 2;
const COMDAT = 0x1000;
const PE32_PLUS = 0x20b;
const COMMON_SECTION = 0xfff0;
const DIRECTORIES = { exports: 0, imports: 1 };

/** Without the size of the arguments that `stdcall` appends, and the mark of `fastcall`. */
export function withoutStackSize(symbol: string): string {
  return symbol.replace(/^[_@]?(\w+)@\d+$/, '$1');
}

/** The C name behind an object's symbol. Only 32-bit Windows decorates them. */
export function undecorated(symbol: string, arch: string): string {
  return arch === 'ia32' ? symbol.replace(/^[_@]|@\d+$/g, '') : symbol;
}

/** Undefined unless the file is an object or a DLL for this processor. */
export function openCoff(read: Reader, arch: string): Coff | undefined {
  const start = read(0, 64);
  const isImage = start.length === 64 && start.toString('latin1', 0, 2) === 'MZ';
  const headerAt = isImage ? start.readUInt32LE(60) + 'PE\0\0'.length : 0;
  const header = read(headerAt, HEADER_SIZE);
  const fits = header.length === HEADER_SIZE && header.readUInt16LE(0) === COFF_MACHINES[arch];
  return fits ? new Coff(read, headerAt, arch) : undefined;
}

export class Coff implements BinaryFile {
  readonly relocatable: boolean;
  readonly #read: Reader;
  readonly #arch: string;
  readonly #header: Buffer;
  readonly #imageHeader: Buffer;
  readonly #sections: Section[] = [];
  readonly #loaded = new Map<Section, Buffer>();

  constructor(read: Reader, headerAt: number, arch: string) {
    this.relocatable = headerAt === 0;
    this.#read = read;
    this.#arch = arch;
    this.#header = read(headerAt, HEADER_SIZE);
    this.#imageHeader = read(headerAt + HEADER_SIZE, this.#header.readUInt16LE(16));
    const tableSize = this.#header.readUInt16LE(2) * SECTION_SIZE;
    const table = read(headerAt + HEADER_SIZE + this.#imageHeader.length, tableSize);
    for (let at = 0; at < tableSize; at += SECTION_SIZE) {
      this.#sections.push({
        name: stringAt(table.subarray(at, at + 8), 0),
        address: table.readUInt32LE(at + 12),
        size: table.readUInt32LE(at + 16),
        offset: table.readUInt32LE(at + 20),
        relocationsAt: table.readUInt32LE(at + 24),
        relocations: table.readUInt16LE(at + 32),
        isComdat: (table.readUInt32LE(at + 36) & COMDAT) !== 0,
      });
    }
  }

  /** The contents of the section with this name, of at most eight characters. */
  section(name: string): Buffer | undefined {
    const section = this.#sections.find((it) => it.name === name && it.size > 0);
    return section && this.#contents(section);
  }

  symbols(): ObjectSymbol[] {
    const tableAt = this.#header.readUInt32LE(8);
    const tableSize = this.#header.readUInt32LE(12) * SYMBOL_SIZE;
    if (tableSize === 0) return [];
    const table = this.#read(tableAt, tableSize);
    const strings = this.#read(tableAt + tableSize, this.#read(tableAt + tableSize, 4).readUInt32LE(0));
    const symbols: ObjectSymbol[] = [];
    for (let at = 0; at < tableSize; at = symbols.length * SYMBOL_SIZE) {
      const isShort = table.readUInt32LE(at) !== 0;
      const name = isShort
        ? stringAt(table.subarray(at, at + 8), 0)
        : stringAt(strings, table.readUInt32LE(at + 4));
      const section = this.#sections[table.readUInt16LE(at + 12) - 1];
      symbols.push({
        name: this.#arch === 'ia32' ? name.replace(/^_/, '') : name,
        // A variable that was defined without a value has a size and no section.
        section: table.readUInt16LE(at + 12) || (table.readUInt32LE(at + 8) && COMMON_SECTION),
        local: table.readUInt8(at + 16) !== EXTERNAL,
        // With no value and no section, it is a reference.
        yieldsBy: section && !section.isComdat ? [tableAt + at + 8, [0, 0, 0, 0, 0, 0]] : undefined,
      });
      // Auxiliary records take up indices too.
      for (let left = table.readUInt8(at + 17); left > 0; left--)
        symbols.push({ name: '', section: 0, local: true });
    }
    return symbols;
  }

  definitions(): string[] {
    if (this.relocatable) {
      const defined = this.symbols().filter(({ section, local }) => section !== 0 && !local);
      return defined.map(({ name }) => name.replace(/^@|@\d+$/g, ''));
    }
    const exports = this.#directory('exports');
    const count = exports?.readUInt32LE(24) ?? 0;
    if (!exports || count === 0) return [];
    const names = this.#at(exports.readUInt32LE(32));
    return Array.from({ length: count }, (_, index) =>
      withoutStackSize(stringAt(this.#at(names.readUInt32LE(index * 4)), 0)),
    );
  }

  *references(): Iterable<{ section: number; symbol: number }> {
    for (const [index, { relocationsAt, relocations }] of this.#sections.entries()) {
      const table = this.#read(relocationsAt, relocations * RELOCATION_SIZE);
      for (let at = 0; at < table.length; at += RELOCATION_SIZE) {
        yield { section: index + 1, symbol: table.readUInt32LE(at + 4) };
      }
    }
  }

  loading(): ReturnType<BinaryFile['loading']> {
    const exports = this.#directory('exports');
    const imports = this.#directory('imports');
    const needed: string[] = [];
    for (let at = 0; imports?.readUInt32LE(at + 12); at += IMPORT_SIZE) {
      needed.push(stringAt(this.#at(imports.readUInt32LE(at + 12)), 0));
    }
    return { soname: exports && stringAt(this.#at(exports.readUInt32LE(12)), 0), needed, searchDirs: [] };
  }

  #directory(name: keyof typeof DIRECTORIES): Buffer | undefined {
    const tableAt = this.#imageHeader.readUInt16LE(0) === PE32_PLUS ? 112 : 96;
    const address = this.#imageHeader.readUInt32LE(tableAt + DIRECTORIES[name] * 8);
    return address === 0 ? undefined : this.#at(address);
  }

  /** What lies from an address of the loaded DLL to the end of its section. */
  #at(address: number): Buffer {
    const section = this.#sections.find((it) => address >= it.address && address < it.address + it.size);
    if (!section) throw new RangeError('an address lies in no section');
    return this.#contents(section).subarray(address - section.address);
  }

  #contents(section: Section): Buffer {
    const contents = this.#loaded.get(section) ?? this.#read(section.offset, section.size);
    this.#loaded.set(section, contents);
    return contents;
  }
}
