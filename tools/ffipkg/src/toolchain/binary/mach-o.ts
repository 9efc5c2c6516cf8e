// Apple's objects and dynamic libraries, and the text files that stand in for the system's.
import { type BinaryFile, type LoaderFacts, type ObjectSymbol, type Reader, stringAt } from './format.js';

const PROCESSORS: Readonly<Record<string, number>> = { x64: 0x01000007, arm64: 0x0100000c };
const MAGIC = 0xfeedfacf;
const UNIVERSAL_MAGIC = 0xcafebabe;
export const HEADER_SIZE = 32;
const SLICE_SIZE = 20;
const SYMBOL_SIZE = 16;
const MH_OBJECT = 1;
const N_EXT = 1;
const N_TYPE = 0xe;
const N_PEXT = 0x10;
const N_SECT = 0xe;
const N_WEAK_REF = 0x40;
const N_WEAK_DEF = 0x80;
const N_STAB = 0xe0;
const NO_SECTION = 0xff;

export const Command = {
  symbols: 2,
  load: 0xc,
  id: 0xd,
  segment: 0x19,
  signature: 0x1d,
  lazy: 0x20,
  oldestMacos: 0x24,
  buildVersion: 0x32,
  weak: 0x80000018,
  rpath: 0x8000001c,
  reexport: 0x8000001f,
  upward: 0x80000023,
} as const;

export const DEPENDENCIES: readonly number[] = [
  Command.load,
  Command.weak,
  Command.reexport,
  Command.lazy,
  Command.upward,
];

/** Of a command that names a library or a folder. */
export function pathOf(command: Buffer): string {
  return stringAt(command, command.readUInt32LE(8));
}

/** This processor's part of a universal file, or else the whole file. */
export function sliceFor(read: Reader, arch: string): Reader {
  const header = read(0, 8);
  if (header.length < 8 || header.readUInt32BE(0) !== UNIVERSAL_MAGIC) return read;
  const slices = read(8, header.readUInt32BE(4) * SLICE_SIZE);
  for (let at = 0; at < slices.length; at += SLICE_SIZE) {
    if (slices.readUInt32BE(at) !== PROCESSORS[arch]) continue;
    const [start, size] = [slices.readUInt32BE(at + 8), slices.readUInt32BE(at + 12)];
    return (offset, length) => read(start + offset, Math.min(length, size - offset));
  }
  return read;
}

/** Undefined unless the file is Mach-O for this processor. */
export function openMachO(read: Reader, arch: string): MachO | undefined {
  const header = read(0, HEADER_SIZE);
  const isMachO = header.length === HEADER_SIZE && header.readUInt32LE(0) === MAGIC;
  return isMachO && header.readUInt32LE(4) === PROCESSORS[arch] ? new MachO(read, header) : undefined;
}

export class MachO implements BinaryFile {
  readonly relocatable: boolean;
  readonly commands: Buffer[] = [];
  readonly #read: Reader;

  constructor(read: Reader, header: Buffer) {
    this.relocatable = header.readUInt32LE(12) === MH_OBJECT;
    this.#read = read;
    let rest = read(HEADER_SIZE, header.readUInt32LE(20));
    for (let left = header.readUInt32LE(16); left > 0; left--) {
      const size = rest.readUInt32LE(4);
      if (size === 0) throw new RangeError('a load command has no size');
      this.commands.push(rest.subarray(0, size));
      rest = rest.subarray(size);
    }
  }

  symbols(): ObjectSymbol[] {
    const [command] = this.#ofType(Command.symbols);
    if (!command) return [];
    const [tableAt, count] = [command.readUInt32LE(8), command.readUInt32LE(12)];
    const table = this.#read(tableAt, count * SYMBOL_SIZE);
    const strings = this.#read(command.readUInt32LE(16), command.readUInt32LE(20));
    return Array.from({ length: count }, (_, index): ObjectSymbol => {
      const at = index * SYMBOL_SIZE;
      const type = table.readUInt8(at + 4);
      // A variable that was defined without a value has a size and no section.
      const isDefined = (type & N_TYPE) !== 0 || table.readUInt32LE(at + 8) !== 0;
      const description = table.readUInt8(at + 6);
      const weak = (description & (isDefined ? N_WEAK_DEF : N_WEAK_REF)) !== 0;
      const isUnique = !weak && (type & N_TYPE) === N_SECT;
      return {
        name: stringAt(strings, table.readUInt32LE(at)).replace(/^_/, ''),
        section: isDefined ? table.readUInt8(at + 5) || NO_SECTION : 0,
        local: (type & (N_STAB | N_EXT)) !== N_EXT,
        weak,
        yieldsBy: isUnique ? [tableAt + at + 6, [description | N_WEAK_DEF]] : undefined,
        hiddenBy: type & N_PEXT ? [tableAt + at + 4, N_PEXT] : undefined,
      };
    });
  }

  definitions(): string[] {
    return this.symbols().flatMap(({ name, section, local }) => (section !== 0 && !local ? name : []));
  }

  /** None, since all of an object's functions share one section, which tells nothing of who needs what. */
  references(): [] {
    return [];
  }

  loading(): LoaderFacts {
    const paths = (...types: number[]) => this.#ofType(...types).map(pathOf);
    const oldest = [
      ...this.#ofType(Command.buildVersion).map((command) => command.readUInt32LE(12)),
      ...this.#ofType(Command.oldestMacos).map((command) => command.readUInt32LE(8)),
    ];
    return {
      soname: paths(Command.id)[0],
      needed: paths(...DEPENDENCIES),
      optional: paths(Command.weak, Command.lazy),
      searchDirs: paths(Command.rpath),
      versionsNeeded: oldest.map((version) => `MACOS_${version >>> 16}.${(version >> 8) & 0xff}`),
    };
  }

  #ofType(...types: number[]): Buffer[] {
    return this.commands.filter((command) => types.includes(command.readUInt32LE(0)));
  }
}

/** A `.tbd` file, in YAML or JSON. The libraries that follow the first are those which it re-exports. */
export function readTextStub(text: string): { soname: string; symbols: string[] } | undefined {
  if (!/^--- !tapi-tbd|"tapi_tbd_version"/.test(text)) return undefined;
  const soname = /(?:install-name:\s*|"install_names"[^\]]*?"name":\s*)['"]?([^'"\n]+)/.exec(text)?.[1];
  const lists = text.matchAll(/(?:symbols:|"(?:global|weak|thread_local)":)\s*\[([^\]]*)\]/g);
  const symbols = [...lists].flatMap(([, list = '']) => list.match(/(?<=(?:^|[\s,'"])_)[^\s,'"]+/g) ?? []);
  return soname === undefined ? undefined : { soname, symbols };
}
