// Changes the names in an ELF library. Longer names do not fit where the old ones lie, so the tables that hold them
// go into a new segment at the end of the file, together with the list of segments, which is then one longer.
import { ElfDynamic, type Entry, PT_DYNAMIC, PT_LOAD, type Segment, Tag } from './elf-dynamic.js';
import { type Relocation, readerOf, roundUp, stringAt } from './format.js';

const PT_PHDR = 6;
const READ_WRITE = 6;
const SHT_STRTAB = 3;
const SHT_DYNAMIC = 6;
const X86 = [3, 62];
const NAMES_A_LIBRARY: readonly number[] = [Tag.needed, Tag.auxiliary, Tag.filter];
const REPLACED: readonly number[] = [Tag.soname, Tag.rpath, Tag.runpath];

interface Place {
  readonly offset: number;
  readonly address: number;
  readonly size: number;
}

export function relocateElf(original: Buffer, relocation: Relocation): Buffer {
  const file = Buffer.from(original);
  const dynamic = new ElfDynamic(readerOf(file));
  const { word } = dynamic;
  const { entries, strings } = renamed(file, dynamic, relocation);

  // In a page that it shares with another segment, the loader may look for the list in that one.
  const alignment = X86.includes(file.readUInt16LE(18)) ? 0x1000 : 0x10000;
  const loads = dynamic.segments.filter(({ type }) => type === PT_LOAD);
  const offset = roundUp(file.length, alignment);
  const address = roundUp(Math.max(offset, ...loads.map((it) => it.address + it.memorySize)), alignment);
  const placeAt = (at: number, size: number): Place => ({ offset: offset + at, address: address + at, size });
  const segmentSize = word === 8 ? 56 : 32;
  const list = placeAt(0, (dynamic.segments.length + 1) * segmentSize);
  const table = placeAt(list.size, (entries.length + 1) * 2 * word);
  const text = placeAt(list.size + table.size, strings.length);
  const whole = placeAt(0, list.size + table.size + text.size);

  const result = Buffer.concat([file], offset + whole.size);
  const put = (at: number, ...values: (number | bigint)[]): void => {
    for (const [index, value] of values.entries()) {
      if (word === 8) result.writeBigUInt64LE(BigInt(value), at + index * word);
      else result.writeUInt32LE(Number(value), at + index * word);
    }
  };

  const moved = new Map([
    [PT_PHDR, list],
    [PT_DYNAMIC, table],
  ]);
  const segments = dynamic.segments.map((it) => ({ ...it, ...extentOf(moved.get(it.type)) }));
  // Loaded segments are listed by their addresses. The loader writes to the dynamic table.
  const added = { type: PT_LOAD, flags: READ_WRITE, alignment, ...extentOf(whole) } as Segment;
  segments.splice(segments.findLastIndex(({ type }) => type === PT_LOAD) + 1, 0, added);
  for (const [index, it] of segments.entries()) {
    const at = list.offset + index * segmentSize;
    result.writeUInt32LE(it.type, at);
    result.writeUInt32LE(it.flags, at + (word === 8 ? 4 : 24));
    put(at + word, it.offset, it.address, it.address, it.fileSize, it.memorySize);
    put(at + segmentSize - word, it.alignment);
  }
  put(24 + word, list.offset);
  result.writeUInt16LE(segments.length, 32 + 3 * word);

  const changed = new Map<number, number>([
    [Tag.strings, text.address],
    [Tag.stringsSize, text.size],
  ]);
  put(table.offset, ...entries.flatMap(([tag, value]) => [tag, changed.get(tag) ?? value]));
  strings.copy(result, text.offset);

  // Only tools read the sections, and they should see what the loader sees.
  const [oldStrings] = dynamic.values(Tag.strings);
  const sectionsAt = Number(dynamic.wordAt(file, 24 + 2 * word));
  for (let index = 0; index < file.readUInt16LE(36 + 3 * word); index++) {
    const at = sectionsAt + index * (16 + 6 * word);
    const type = file.readUInt32LE(at + 4);
    const isStrings = type === SHT_STRTAB && Number(dynamic.wordAt(file, at + 8 + word)) === oldStrings;
    const place = type === SHT_DYNAMIC ? table : isStrings ? text : undefined;
    if (place) put(at + 8 + word, place.address, place.offset, place.size);
  }
  return result;
}

function extentOf(place: Place | undefined): Partial<Segment> | undefined {
  return (
    place && { offset: place.offset, address: place.address, fileSize: place.size, memorySize: place.size }
  );
}

/** The new tables. Every old string keeps its place, and `file` is changed where it refers to a new one. */
function renamed(
  file: Buffer,
  dynamic: ElfDynamic,
  { name, needed }: Relocation,
): { entries: Entry[]; strings: Buffer } {
  const old = dynamic.strings;
  const added = new Map<string, number>();
  let end = old.length;
  const intern = (text: string): number => {
    if (!added.has(text)) {
      added.set(text, end);
      end += Buffer.byteLength(text) + 1;
    }
    return added.get(text) as number;
  };

  // The loader aborts unless these names are the same as those of the libraries that it has loaded.
  for (const { file: library, fileAt } of dynamic.versionNeeds())
    file.writeUInt32LE(intern(needed.get(library) ?? library), fileAt);
  const libraries = dynamic.entries.flatMap(([tag, value]): Entry[] => {
    if (!NAMES_A_LIBRARY.includes(tag)) return [];
    const library = stringAt(old, Number(value));
    return [[tag, BigInt(intern(needed.get(library) ?? library))]];
  });
  const soname = name ?? dynamic.texts(Tag.soname)[0];
  const entries: Entry[] = [
    ...libraries,
    ...(soname === undefined ? [] : [[Tag.soname, BigInt(intern(soname))] as const]),
    [Tag.runpath, BigInt(intern(name === undefined ? '$ORIGIN/lib' : '$ORIGIN'))],
    ...dynamic.entries.filter(([tag]) => !NAMES_A_LIBRARY.includes(tag) && !REPLACED.includes(tag)),
  ];

  // The builder's folders are wiped. What follows the last slash may be some symbol's name too.
  const paths = [...NAMES_A_LIBRARY, ...REPLACED].flatMap((tag) => dynamic.values(tag));
  for (const at of paths) old.fill(0, at, at + old.subarray(at, old.indexOf(0, at)).lastIndexOf('/') + 1);
  const more = Buffer.from([...added.keys()].map((text) => `${text}\0`).join(''));
  return { entries, strings: Buffer.concat([old, more]) };
}
