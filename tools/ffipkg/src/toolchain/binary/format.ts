// What ELF, PE and Mach-O have in common, as far as binding and linking go.
import { isAscii } from 'node:buffer';

/** Gives that stretch of a file, which is shorter than asked if the file ends first. */
export type Reader = (offset: number, length: number) => Buffer;

export interface ObjectSymbol {
  /** As the linker's messages spell it. */
  readonly name: string;
  /** The index of its section; 0 if it is only referred to. */
  readonly section: number;
  readonly local: boolean;
  /** A weak reference may stay undefined, and a weak definition may be one of several. */
  readonly weak?: boolean;
  /** For a symbol that no linker would export: the place of the byte that says so, and those bits of it. */
  readonly hiddenBy?: readonly [at: number, mask: number];
  /** ELF: the place of the byte that holds its visibility. */
  readonly visibilityAt?: number;
  /** For a definition that must be the only one: the bytes, and their place, that make it give way to another. */
  readonly yieldsBy?: readonly [at: number, bytes: readonly number[]];
  /** ELF: the loader gives the whole process one definition of this name. */
  readonly isGnuUnique?: boolean;
}

/** The version of a symbol that a linker takes from an ELF library. */
export interface SymbolVersion {
  readonly name: string;
  /** The first version that is the very same function or variable. It may be `name` itself. */
  readonly oldestAlias: string;
}

/** What a shared library tells the loader. */
export interface LoaderFacts {
  readonly soname?: string | undefined;
  /** The libraries that it uses, as it names them. */
  readonly needed: readonly string[];
  /** Those among them without which it loads: weak ones, and those that it loads at their first use. */
  readonly optional?: readonly string[];
  /** Those among them whose names cannot be changed: a DLL passes some of their exports off as its own. */
  readonly forwardsTo?: readonly string[];
  /** Where it asks the loader to look for what it needs. */
  readonly searchDirs: readonly string[];
  /** The versions without which it does not load, as in `GLIBC_2.29` or `MACOS_13.0`. */
  readonly versionsNeeded?: readonly string[];
}

/** Where a shared library and its dependencies lie in a package. */
export interface Relocation {
  /** Its own name in `lib/`. Absent for the gateway, which lies beside that folder. */
  readonly name?: string;
  /** From each dependency that lies in `lib/`, as the library names it now, to its name there. */
  readonly needed: ReadonlyMap<string, string>;
}

/** An object or a shared library. It reads only what is asked for, and throws a RangeError if that is cut short. */
export interface BinaryFile {
  /** An object, as opposed to a shared library. */
  readonly relocatable: boolean;
  /** An object's symbols, by their index. */
  symbols(): ObjectSymbol[];
  /** What it offers to others, by the names that C uses. */
  definitions(): string[];
  /** Each reference in an object: the index of the section that makes it, and that of its symbol. */
  references(): Iterable<{ section: number; symbol: number }>;
  loading(): LoaderFacts;
  /** ELF: the versions of a shared library's definitions, for those that have one. */
  versions?(): Map<string, SymbolVersion>;
  /** ELF: the versions that a shared library defines, by their index. */
  versionNames?(): Map<number, string>;
  /** ELF: the symbols that a shared library needs, and does not tie to a version of another library. */
  imports?(): string[];
}

export function roundUp(size: number, alignment: number): number {
  return Math.ceil(size / alignment) * alignment;
}

export function readerOf(bytes: Buffer): Reader {
  return (offset, length) => bytes.subarray(offset, offset + length);
}

/** `stringAt` for thousands of names, which are much quicker to decode all at once. */
export function stringTable(strings: Buffer): (at: number) => string {
  if (!isAscii(strings)) return (at) => stringAt(strings, at);
  const text = `${strings.toString('latin1')}\0`;
  return (at) => text.slice(at, text.indexOf('\0', at));
}

export function stringAt(strings: Buffer, at: number): string {
  const end = strings.indexOf(0, at);
  return strings.toString('utf8', at, end < 0 ? undefined : end);
}
