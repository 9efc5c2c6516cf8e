// Windows's objects and DLLs. A DLL is an object behind a DOS header, with tables for the loader.
import { unique } from '../../support/lists.js';
import { type BinaryFile, type LoaderFacts, type ObjectSymbol, type Reader, stringAt } from './format.js';

interface Section {
  readonly name: string;
  readonly headerAt: number;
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
const EXTERNAL = 2;
const COMDAT = 0x1000;
const PE32_PLUS = 0x20b;
const COMMON_SECTION = 0xfff0;
const DIRECTORIES = { exports: 0, imports: 1, signature: 4, boundImports: 11, delayedImports: 13 };
const IMPORT_RECORDS = { imports: { size: 20, nameAt: 12 }, delayedImports: { size: 32, nameAt: 4 } };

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
  readonly sections: Section[] = [];
  /** The place of a DLL's header for the loader. */
  readonly imageHeaderAt: number;
  readonly #read: Reader;
  readonly #arch: string;
  readonly #header: Buffer;
  readonly #imageHeader: Buffer;
  readonly #loaded = new Map<Section, Buffer>();

  constructor(read: Reader, headerAt: number, arch: string) {
    this.relocatable = headerAt === 0;
    this.#read = read;
    this.#arch = arch;
    this.#header = read(headerAt, HEADER_SIZE);
    this.imageHeaderAt = headerAt + HEADER_SIZE;
    this.#imageHeader = read(this.imageHeaderAt, this.#header.readUInt16LE(16));
    const tableSize = this.#header.readUInt16LE(2) * SECTION_SIZE;
    const tableAt = this.imageHeaderAt + this.#imageHeader.length;
    const table = read(tableAt, tableSize);
    for (let at = 0; at < tableSize; at += SECTION_SIZE) {
      this.sections.push({
        name: stringAt(table.subarray(at, at + 8), 0),
        headerAt: tableAt + at,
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
    const section = this.sections.find((it) => it.name === name && it.size > 0);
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
      const section = this.sections[table.readUInt16LE(at + 12) - 1];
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
    for (const [index, { relocationsAt, relocations }] of this.sections.entries()) {
      const table = this.#read(relocationsAt, relocations * RELOCATION_SIZE);
      for (let at = 0; at < table.length; at += RELOCATION_SIZE) {
        yield { section: index + 1, symbol: table.readUInt32LE(at + 4) };
      }
    }
  }

  loading(): LoaderFacts {
    const exports = this.#directory('exports');
    const imported = this.importedDlls();
    const forwardsTo = this.#forwardedDlls();
    const eager = imported.filter(({ isDelayed }) => !isDelayed).map(({ name }) => name);
    const needed = unique([...imported.map(({ name }) => name), ...forwardsTo]);
    return {
      soname: exports && stringAt(this.#at(exports.readUInt32LE(12)), 0),
      needed,
      optional: needed.filter((name) => !eager.includes(name)),
      forwardsTo,
      searchDirs: [],
    };
  }

  /** `pointerAt` is the place in the file of the name's address. */
  importedDlls(): { name: string; isDelayed: boolean; pointerAt: number }[] {
    return (['imports', 'delayedImports'] as const).flatMap((kind) => {
      const { size, nameAt } = IMPORT_RECORDS[kind];
      const address = this.#extentOf(kind).address;
      const found = [];
      for (let at = address + nameAt; address !== 0 && this.#at(at).readUInt32LE(0) !== 0; at += size) {
        const section = this.#sectionAt(at);
        const name = stringAt(this.#at(this.#at(at).readUInt32LE(0)), 0);
        found.push({ name, isDelayed: kind !== 'imports', pointerAt: section.offset + at - section.address });
      }
      return found;
    });
  }

  /** An export whose address lies within the table of exports is text, as in `other.name`. */
  #forwardedDlls(): string[] {
    const exports = this.#directory('exports');
    const count = exports?.readUInt32LE(20) ?? 0;
    if (!exports || count === 0) return [];
    const { address, size } = this.#extentOf('exports');
    const table = this.#at(exports.readUInt32LE(28));
    const names = Array.from({ length: count }, (_, index) => table.readUInt32LE(index * 4))
      .filter((it) => it >= address && it < address + size)
      .map((it) => stringAt(this.#at(it), 0).replace(/(\.dll)?\.[^.]*$/i, '.dll'));
    return unique(names);
  }

  /** The place in the file of a table's address and size. */
  directoryAt(name: keyof typeof DIRECTORIES): number {
    const tableAt = this.#imageHeader.readUInt16LE(0) === PE32_PLUS ? 112 : 96;
    return this.imageHeaderAt + tableAt + DIRECTORIES[name] * 8;
  }

  #extentOf(name: keyof typeof DIRECTORIES): { address: number; size: number } {
    const at = this.directoryAt(name) - this.imageHeaderAt;
    if (at >= this.#imageHeader.length) return { address: 0, size: 0 };
    return { address: this.#imageHeader.readUInt32LE(at), size: this.#imageHeader.readUInt32LE(at + 4) };
  }

  #directory(name: keyof typeof DIRECTORIES): Buffer | undefined {
    const { address } = this.#extentOf(name);
    return address === 0 ? undefined : this.#at(address);
  }

  #sectionAt(address: number): Section {
    const section = this.sections.find((it) => address >= it.address && address < it.address + it.size);
    if (!section) throw new RangeError('an address lies in no section');
    return section;
  }

  /** What lies from an address of the loaded DLL to the end of its section. */
  #at(address: number): Buffer {
    const section = this.#sectionAt(address);
    return this.#contents(section).subarray(address - section.address);
  }

  #contents(section: Section): Buffer {
    const contents = this.#loaded.get(section) ?? this.#read(section.offset, section.size);
    this.#loaded.set(section, contents);
    return contents;
  }
}
