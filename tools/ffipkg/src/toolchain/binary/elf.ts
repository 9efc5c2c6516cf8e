import { append } from '../../support/lists.js';
import { ElfDynamic, Tag } from './elf-dynamic.js';
import {
  type BinaryFile,
  type LoaderFacts,
  type ObjectSymbol,
  type Reader,
  type SymbolVersion,
  stringAt,
  stringTable,
} from './format.js';

interface Section {
  readonly type: number;
  readonly offset: number;
  readonly size: number;
  readonly link: number;
  readonly info: number;
  readonly entrySize: number;
}

interface ElfSymbol extends ObjectSymbol {
  readonly value: number;
  /** The index of its version, with `OLD_VERSION` set unless that is the default. */
  readonly version: number;
}

const ET_REL = 1;
const SHT_SYMTAB = 2;
const SHT_RELA = 4;
const SHT_REL = 9;
const SHT_DYNSYM = 11;
const SHT_GNU_VERDEF = 0x6ffffffd;
const SHT_GNU_VERSYM = 0x6fffffff;
/** Above it come weak symbols, and the unique ones of C++, which may be defined many times too. */
const STB_GLOBAL = 1;
const STB_WEAK = 2;
const SHN_COMMON = 0xfff2;
const STB_GNU_UNIQUE = 10;
/** The indexes below this stand for no version. */
const FIRST_VERSION = 2;
const OLD_VERSION = 0x8000;
const VISIBILITY = 3;

/** Each processor's number, and the size of its addresses. */
const MACHINES: Readonly<Record<string, readonly [machine: number, word: number]>> = {
  x64: [62, 8],
  ia32: [3, 4],
  arm64: [183, 8],
  arm: [40, 4],
  ppc64: [21, 8],
  riscv64: [243, 8],
  loong64: [258, 8],
};

/** Undefined unless the file is little-endian ELF for this processor. */
export function openElf(read: Reader, arch: string): BinaryFile | undefined {
  const header = read(0, 64);
  const [machine, word = 8] = MACHINES[arch] ?? [];
  const isElf = header.length === 64 && header.toString('latin1', 0, 4) === '\x7fELF';
  const fits = isElf && header[4] === word / 4 && header[5] === 1 && header.readUInt16LE(18) === machine;
  return fits ? new Elf(read, header, word) : undefined;
}

class Elf implements BinaryFile {
  readonly relocatable: boolean;
  readonly #read: Reader;
  readonly #word: number;
  readonly #sections: Section[] = [];
  #symbols: ElfSymbol[] | undefined;

  constructor(read: Reader, header: Buffer, word: number) {
    this.relocatable = header.readUInt16LE(16) === ET_REL;
    this.#read = read;
    this.#word = word;
    const sectionSize = 16 + 6 * word;
    const sizeAt = 8 + 3 * word;
    const tableAt = this.#wordAt(header, 24 + 2 * word);
    // A count that does not fit the header is kept in the first section's size.
    const count =
      header.readUInt16LE(36 + 3 * word) || (tableAt && this.#wordAt(read(tableAt, sectionSize), sizeAt));
    const table = read(tableAt, count * sectionSize);
    for (let at = 0; at < count * sectionSize; at += sectionSize) {
      this.#sections.push({
        type: table.readUInt32LE(at + 4),
        offset: this.#wordAt(table, at + sizeAt - word),
        size: this.#wordAt(table, at + sizeAt),
        link: table.readUInt32LE(at + sizeAt + word),
        info: table.readUInt32LE(at + sizeAt + word + 4),
        entrySize: this.#wordAt(table, at + sectionSize - word),
      });
    }
  }

  /** A shared library gives its dynamic ones. */
  symbols(): ElfSymbol[] {
    this.#symbols ??= this.#readSymbols();
    return this.#symbols;
  }

  #readSymbols(): ElfSymbol[] {
    const section = this.#find(this.relocatable ? SHT_SYMTAB : SHT_DYNSYM);
    if (!section) return [];
    const table = this.#contents(section);
    const strings = this.#contents(this.#sections[section.link]);
    const nameAt = stringTable(strings);
    const versions = this.#contents(this.#find(SHT_GNU_VERSYM));
    const [size, infoAt] = this.#word === 8 ? [24, 4] : [16, 12];
    const symbols: ElfSymbol[] = [];
    for (let at = 0; at < section.size; at += size) {
      const visibility = table.readUInt8(at + infoAt + 1) & VISIBILITY;
      const isHidden = visibility === 1 || visibility === 2;
      const binding = table.readUInt8(at + infoAt) >> 4;
      const visibilityAt = section.offset + at + infoAt + 1;
      const index = table.readUInt16LE(at + infoAt + 2);
      const isUnique = this.relocatable && binding === STB_GLOBAL && index !== 0 && index !== SHN_COMMON;
      symbols.push({
        name: nameAt(table.readUInt32LE(at)),
        local: binding === 0,
        weak: binding > STB_GLOBAL,
        isGnuUnique: binding === STB_GNU_UNIQUE,
        value: table.readUInt32LE(at + this.#word),
        version: versions.length > 0 ? versions.readUInt16LE(symbols.length * 2) : 0,
        section: index,
        hiddenBy: isHidden ? [visibilityAt, VISIBILITY] : undefined,
        visibilityAt,
        yieldsBy: isUnique
          ? [visibilityAt - 1, [(STB_WEAK << 4) | (table.readUInt8(at + infoAt) & 0xf)]]
          : undefined,
      });
    }
    return symbols;
  }

  /** A linker never takes a version that is kept only for old programs. */
  definitions(): string[] {
    return this.#defined()
      .filter(({ version }) => !(version & OLD_VERSION))
      .map(({ name }) => name);
  }

  versions(): Map<string, SymbolVersion> {
    const names = this.versionNames();
    const versioned = this.#defined().filter(({ version }) => names.has(version & ~OLD_VERSION));
    const old = new Map<string, ElfSymbol[]>();
    for (const symbol of versioned) if (symbol.version & OLD_VERSION) append(old, symbol.name, symbol);
    const versions = new Map<string, SymbolVersion>();
    for (const { name, value, version } of versioned) {
      if (version & OLD_VERSION) continue;
      const aliases = old.get(name)?.filter((it) => it.value === value) ?? [];
      const oldest = Math.min(version, ...aliases.map((it) => it.version & ~OLD_VERSION));
      versions.set(name, { name: names.get(version) as string, oldestAlias: names.get(oldest) as string });
    }
    return versions;
  }

  imports(): string[] {
    return this.symbols()
      .filter((it) => it.section === 0 && !it.local && !it.weak && it.version < FIRST_VERSION)
      .map(({ name }) => name);
  }

  #defined(): ElfSymbol[] {
    return this.symbols().filter(({ section, local }) => section !== 0 && !local);
  }

  versionNames(): Map<number, string> {
    const names = new Map<number, string>();
    const section = this.#find(SHT_GNU_VERDEF);
    if (!section) return names;
    const table = this.#contents(section);
    const strings = this.#contents(this.#sections[section.link]);
    for (let at = 0, next = -1; next !== 0; at += next) {
      const index = table.readUInt16LE(at + 4);
      const nameAt = table.readUInt32LE(at + table.readUInt32LE(at + 12));
      if (index >= FIRST_VERSION) names.set(index, stringAt(strings, nameAt));
      next = table.readUInt32LE(at + 16);
    }
    return names;
  }

  *references(): Iterable<{ section: number; symbol: number }> {
    for (const section of this.#sections.filter(({ type }) => type === SHT_RELA || type === SHT_REL)) {
      const table = this.#contents(section);
      for (let at = 0; at < section.size; at += section.entrySize) {
        const symbol = this.#word === 8 ? table.readUInt32LE(at + 12) : table.readUInt32LE(at + 4) >>> 8;
        yield { section: section.info, symbol };
      }
    }
  }

  loading(): LoaderFacts {
    const dynamic = new ElfDynamic(this.#read);
    const optional = dynamic.texts(Tag.auxiliary);
    return {
      soname: dynamic.texts(Tag.soname)[0],
      needed: [...dynamic.texts(Tag.needed), ...dynamic.texts(Tag.filter), ...optional],
      optional,
      searchDirs: [Tag.runpath, Tag.rpath]
        .flatMap((tag) => dynamic.texts(tag))
        .flatMap((it) => it.split(':')),
      versionsNeeded: dynamic.versionNeeds().flatMap(({ versions }) => versions),
    };
  }

  #find(wanted: number): Section | undefined {
    return this.#sections.find(({ type }) => type === wanted);
  }

  #contents(section: Section | undefined): Buffer {
    return section ? this.#read(section.offset, section.size) : Buffer.alloc(0);
  }

  #wordAt(bytes: Buffer, at: number): number {
    return this.#word === 8 ? Number(bytes.readBigUInt64LE(at)) : bytes.readUInt32LE(at);
  }
}
