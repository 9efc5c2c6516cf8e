// What an ELF library tells the loader. It is read as the loader reads it, by segments, since sections are optional.
import { type Reader, stringAt } from './format.js';

export const PT_LOAD = 1;
export const PT_DYNAMIC = 2;

export const Tag = {
  needed: 1,
  strings: 5,
  stringsSize: 10,
  soname: 14,
  rpath: 15,
  runpath: 29,
  versionNeeds: 0x6ffffffe,
  /** A library whose definitions win over this one's, if it is there. */
  auxiliary: 0x7ffffffd,
  /** The same, but it has to be there. */
  filter: 0x7fffffff,
} as const;

const VER_FLG_WEAK = 2;

export interface Segment {
  readonly type: number;
  readonly flags: number;
  readonly offset: number;
  readonly address: number;
  readonly fileSize: number;
  readonly memorySize: number;
  readonly alignment: number;
}

export type Entry = readonly [tag: number, value: bigint];

/** The versions that a library needs of one other. */
export interface VersionNeed {
  /** The place in the file of the field that names the other. */
  readonly fileAt: number;
  readonly file: string;
  readonly versions: readonly string[];
}

export class ElfDynamic {
  /** The size of an address. */
  readonly word: number;
  readonly segments: Segment[] = [];
  /** Without the one that ends them. */
  readonly entries: Entry[] = [];
  readonly #read: Reader;
  #strings: Buffer | undefined;

  constructor(read: Reader) {
    const header = read(0, 64);
    const word = header.readUInt8(4) * 4;
    this.word = word;
    this.#read = read;
    const [size, count] = [header.readUInt16LE(30 + 3 * word), header.readUInt16LE(32 + 3 * word)];
    const table = read(Number(this.wordAt(header, 24 + word)), size * count);
    for (let at = 0; at < size * count; at += size) {
      const field = (index: number) => Number(this.wordAt(table, at + index * word));
      this.segments.push({
        type: table.readUInt32LE(at),
        flags: table.readUInt32LE(at + (word === 8 ? 4 : 24)),
        offset: field(1),
        address: field(2),
        fileSize: field(4),
        memorySize: field(5),
        alignment: field(word === 8 ? 6 : 7),
      });
    }
    const { offset = 0, fileSize = 0 } = this.segments.find(({ type }) => type === PT_DYNAMIC) ?? {};
    const entries = read(offset, fileSize);
    for (let at = 0; at < fileSize && this.wordAt(entries, at) !== 0n; at += 2 * word)
      this.entries.push([Number(this.wordAt(entries, at)), this.wordAt(entries, at + word)]);
  }

  wordAt(bytes: Buffer, at: number): bigint {
    return this.word === 8 ? bytes.readBigUInt64LE(at) : BigInt(bytes.readUInt32LE(at));
  }

  values(tag: number): number[] {
    return this.entries.flatMap(([it, value]) => (it === tag ? Number(value) : []));
  }

  /** The place in the file of what is loaded at an address. */
  offsetOf(address: number): number {
    const segment = this.segments.find(
      (it) => it.type === PT_LOAD && address >= it.address && address < it.address + it.fileSize,
    );
    if (!segment) throw new RangeError('an address lies in no segment');
    return segment.offset + address - segment.address;
  }

  get strings(): Buffer {
    const [[address = 0], [size = 0]] = [this.values(Tag.strings), this.values(Tag.stringsSize)];
    this.#strings ??= this.#read(this.offsetOf(address), size);
    return this.#strings;
  }

  texts(tag: number): string[] {
    return this.values(tag).map((at) => stringAt(this.strings, at));
  }

  /** Without the versions that the loader may miss. */
  versionNeeds(): VersionNeed[] {
    const [address] = this.values(Tag.versionNeeds);
    if (address === undefined) return [];
    return this.#chain(this.offsetOf(address)).map(([at, need]) => ({
      fileAt: at + 4,
      file: stringAt(this.strings, need.readUInt32LE(4)),
      versions: this.#chain(at + need.readUInt32LE(8))
        .filter(([, version]) => !(version.readUInt16LE(4) & VER_FLG_WEAK))
        .map(([, version]) => stringAt(this.strings, version.readUInt32LE(8))),
    }));
  }

  /** Records of 16 bytes, each of which ends with the distance to the next. */
  #chain(start: number): [at: number, record: Buffer][] {
    const records: [number, Buffer][] = [];
    for (let at = start, next = -1; next !== 0; at += next) {
      const record = this.#read(at, 16);
      records.push([at, record]);
      next = record.readUInt32LE(12);
    }
    return records;
  }
}
