// The rest of the toolchain knows binary files only through this module and relocate.ts, whatever their format.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { dirname } from 'node:path';
import { HOST, type Target } from '../../recipe/targets.js';
import { FfipkgError } from '../../support/error.js';
import { append } from '../../support/lists.js';
import { realPath } from '../files.js';
import { archiveMembers, isArchive, isThinArchive, writeArchive } from './archive.js';
import { openCoff } from './coff.js';
import { openElf } from './elf.js';
import {
  type BinaryFile,
  type LoaderFacts,
  type ObjectSymbol,
  type Reader,
  readerOf,
  type SymbolVersion,
} from './format.js';
import { readImports } from './import-library.js';
import { openMachO, readTextStub, sliceFor } from './mach-o.js';

export interface SharedLibrary extends LoaderFacts {
  readonly kind: 'shared';
  readonly path: string;
  readonly symbols: ReadonlySet<string>;
  /** Of those symbols that have one. Absent where that is unknown, or the format has no versions. */
  readonly versions?: ReadonlyMap<string, SymbolVersion>;
  /** The symbols that it expects some other library to define. Only ELF leaves open which. */
  readonly imports?: readonly string[];
  /** It was offered, and counts only if something needs it. */
  readonly asNeeded?: boolean;
  /** What the linker finds in it and the loader would not, so that only the gateway can reach it. */
  readonly linkOnly?: ReadonlySet<string>;
  /** `described`: the file only says what the target system has. `trusted`: there is no file. */
  readonly absent?: 'described' | 'trusted';
  /** For one that is trusted: this machine's build for the same operating system. */
  readonly counterpart?: SharedLibrary;
}

/** Code to link into the gateway. */
export interface StaticCode {
  readonly kind: 'object' | 'archive';
  /** Where it came from: for a compiled source, that source. */
  readonly path: string;
  readonly bytes: Buffer;
  /** The objects in it. */
  readonly members: readonly Buffer[];
  readonly symbols: ReadonlySet<string>;
  /** All of it is to be linked in, whether or not anything refers to it. */
  readonly whole?: boolean;
}

/** Text that stands in for a library, and names other files or `-l` options. */
export interface LinkerScript {
  readonly kind: 'script';
  readonly inputs: readonly { readonly name: string; readonly asNeeded: boolean }[];
}

/** A file that describes libraries, and holds none. */
interface Descriptions {
  readonly kind: 'descriptions';
  readonly libraries: readonly SharedLibrary[];
}

export type Linkable = SharedLibrary | StaticCode;

const LARGEST_SCRIPT = 16_384;

function open(read: Reader, { os, arch }: Target): BinaryFile | undefined {
  if (os === 'win32') return openCoff(read, arch);
  return os === 'darwin' ? openMachO(read, arch) : openElf(read, arch);
}

/** Undefined for a file that is none of these, or is for another platform. */
export function readBinary(
  path: string,
  target: Target = HOST,
): Linkable | LinkerScript | Descriptions | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const read = sliceFor(fileReader(descriptor), target.arch);
    const whole = () => read(0, Number.POSITIVE_INFINITY);
    const start = read(0, LARGEST_SCRIPT);
    if (isArchive(start)) return archiveAt(path, whole(), target);
    if (path.endsWith('.tbd')) return target.os === 'darwin' ? textStub(path, whole().toString()) : undefined;
    if (isBitcode(start)) return objectCode(path, whole(), target);
    const file = open(read, target);
    if (!file) return linkerScript(start.toString());
    if (file.relocatable) return objectCode(path, whole(), target);
    const library = sharedLibrary(path, file);
    return needsOtherLibc(library, target) ? undefined : library;
  } catch (cause) {
    const reason = cause instanceof RangeError ? 'it is damaged or cut short' : (cause as Error).message;
    throw new FfipkgError('bad-library', `${path} cannot be read: ${reason}.`, 'Build or install it again.', {
      cause,
    });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function needsOtherLibc({ needed }: SharedLibrary, { libc }: Target): boolean {
  const other = libc === 'musl' ? /^libc\.so\.6$/ : /^libc\.(so$|musl-)/;
  return libc !== undefined && needed.some((name) => other.test(name));
}

function fileReader(descriptor: number): Reader {
  const { size } = fstatSync(descriptor);
  return (offset, length) => {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - offset)));
    return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, offset));
  };
}

function sharedLibrary(path: string, file: BinaryFile): SharedLibrary {
  const facts = file.loading();
  const ownFolder = /\$ORIGIN|\$\{ORIGIN\}|@loader_path/g;
  return {
    kind: 'shared',
    path,
    ...facts,
    searchDirs: facts.searchDirs.map((folder) => folder.replace(ownFolder, () => dirname(realPath(path)))),
    symbols: new Set(file.definitions()),
    versions: file.versions?.(),
    imports: file.imports?.(),
  };
}

/** What a shared library that has just been built, or changed, tells the loader. */
export function loaderFactsOf(bytes: Buffer, target: Target): LoaderFacts | undefined {
  return open(sliceFor(readerOf(bytes), target.arch), target)?.loading();
}

/** The symbol versions of an ELF library, such as `GLIBC_2.28`. */
export function versionsDefinedBy(bytes: Buffer, target: Target): string[] {
  return [...(open(readerOf(bytes), target)?.versionNames?.().values() ?? [])];
}

/** A library of the target system, of which this machine has no copy. */
export function absentLibrary(
  absent: SharedLibrary['absent'],
  path: string,
  soname: string,
  symbols: Iterable<string>,
): SharedLibrary {
  return { kind: 'shared', absent, path, soname, needed: [], searchDirs: [], symbols: new Set(symbols) };
}

function textStub(path: string, text: string): SharedLibrary | undefined {
  const stub = readTextStub(text);
  return stub && absentLibrary('described', path, stub.soname, stub.symbols);
}

export function objectCode(path: string, bytes: Buffer, target: Target): StaticCode {
  return staticCode('object', path, bytes, [bytes], target);
}

function archiveAt(path: string, bytes: Buffer, target: Target): StaticCode | Descriptions | undefined {
  const all = archiveMembers(bytes, path);
  const imports = target.os === 'win32' ? readImports(all, target.arch) : undefined;
  if (imports) {
    const libraries = [...imports.dlls].map(([dll, symbols]) => ({
      ...absentLibrary('described', path, dll, symbols),
      linkOnly: imports.linkOnly,
    }));
    return { kind: 'descriptions', libraries };
  }
  const members = all.filter((member) => isBitcode(member) || open(readerOf(member), target));
  if (members.length === 0 && all.length > 0) return undefined;
  return staticCode('archive', path, bytes, members, target);
}

function staticCode(
  kind: StaticCode['kind'],
  path: string,
  bytes: Buffer,
  members: Buffer[],
  target: Target,
): StaticCode {
  const symbols = new Set(members.flatMap((member) => definitionsIn(member, target)));
  return { kind, path, bytes, members, symbols };
}

export function definitionsIn(object: Buffer, target: Target): string[] {
  return open(readerOf(object), target)?.definitions() ?? [];
}

function strongSymbols(object: Buffer, target: Target): ObjectSymbol[] {
  return (open(readerOf(object), target)?.symbols() ?? []).filter(({ local, weak }) => !local && !weak);
}

/** The symbols without which an object does not link. */
export function referencesIn(object: Buffer, target: Target): string[] {
  return strongSymbols(object, target).flatMap(({ name, section }) => (section === 0 ? name : []));
}

/** The symbols that no other object may define too. */
export function strongDefinitionsIn(object: Buffer, target: Target): string[] {
  return strongSymbols(object, target).flatMap(({ name, section }) => (section === 0 ? [] : name));
}

/** The same code, with these objects in place of its own. */
export function withMembers(code: StaticCode, members: readonly Buffer[], target: Target): StaticCode {
  const [first = code.bytes] = members;
  if (code.kind === 'object') return { ...code, ...objectCode(code.path, first, target) };
  const bytes = writeArchive(members, (member) => definitionsIn(member, target));
  return { ...code, ...staticCode('archive', code.path, bytes, archiveMembers(bytes, code.path), target) };
}

function isBitcode(bytes: Buffer): boolean {
  // The second is the wrapper that Apple's targets put around it.
  return ['4243c0de', 'dec0170b'].includes(bytes.toString('hex', 0, 4));
}

/** The compiler whose intermediate code an object holds in place of machine code, as after `-flto`. */
export function intermediateCodeOf(object: Buffer, target: Target): 'gcc' | 'clang' | undefined {
  if (isBitcode(object)) return 'clang';
  return definitionsIn(object, target).includes('__gnu_lto_slim') ? 'gcc' : undefined;
}

function linkerScript(text: string): LinkerScript | undefined {
  const inputs: LinkerScript['inputs'][number][] = [];
  /** The commands whose parentheses are open. */
  const open: string[] = [];
  const tokens = text.replace(/\/\*.*?\*\//gs, ' ').matchAll(/(\w*)\s*\(|\)|"([^"]+)"|[^\s,()]+/g);
  for (const [token, command, quoted] of tokens) {
    if (command !== undefined) open.push(command);
    else if (token === ')') open.pop();
    else if (open[0] === 'INPUT' || open[0] === 'GROUP')
      inputs.push({ name: quoted ?? token, asNeeded: open.includes('AS_NEEDED') });
  }
  return inputs.length > 0 && !text.includes('\0') ? { kind: 'script', inputs } : undefined;
}

/**
 * A copy of the code in which these symbols are not hidden, since no linker exports a hidden one and
 * static libraries are often built so. Undefined for a thin archive, which cannot be copied.
 */
export function withExported(
  code: StaticCode,
  names: ReadonlySet<string>,
  target: Target,
): Buffer | undefined {
  if (isThinArchive(code.bytes)) return undefined;
  const copy = Buffer.from(code.bytes);
  for (const member of code.members) {
    for (const { name, hiddenBy, local } of open(readerOf(member), target)?.symbols() ?? []) {
      if (!hiddenBy || local || !names.has(name)) continue;
      const at = member.byteOffset - code.bytes.byteOffset + hiddenBy[0];
      copy.writeUInt8(copy.readUInt8(at) & ~hiddenBy[1], at);
    }
  }
  return copy;
}

/** A copy of the code in which the chosen definitions give way to others of the same name. */
export function withYielding(
  code: StaticCode,
  isChosen: (name: string) => boolean,
  target: Target,
): StaticCode {
  const members = code.members.map((member) => {
    const copy = Buffer.from(member);
    for (const { name, local, yieldsBy } of open(readerOf(member), target)?.symbols() ?? []) {
      if (yieldsBy && !local && isChosen(name)) copy.set(yieldsBy[1], yieldsBy[0]);
    }
    return copy;
  });
  return withMembers(code, members, target);
}

/** A copy of an ELF object in which the chosen definitions are hidden, so that a linker may drop them. */
export function withHidden(
  object: Buffer,
  isChosen: (symbol: ObjectSymbol) => boolean,
  target: Target,
): Buffer {
  const STV_HIDDEN = 2;
  const copy = Buffer.from(object);
  for (const symbol of open(readerOf(object), target)?.symbols() ?? []) {
    const { section, local, hiddenBy, visibilityAt } = symbol;
    if (section === 0 || local || hiddenBy || visibilityAt === undefined || !isChosen(symbol)) continue;
    copy.writeUInt8((copy.readUInt8(visibilityAt) & ~3) | STV_HIDDEN, visibilityAt);
  }
  return copy;
}

/**
 * From each symbol that an object defines to the one among `missing` that it needs, directly or not.
 * The object must have a section for each function and variable.
 */
export function dependentsOf(
  object: Buffer,
  missing: ReadonlySet<string>,
  target: Target,
): Map<string, string> {
  const file = open(readerOf(object), target);
  const symbols = file?.symbols() ?? [];
  const users = new Map<number, number[]>();
  const needs = new Map<number, string>();
  for (const { section, symbol } of file?.references() ?? []) {
    const used = symbols[symbol];
    if (!used) continue;
    if (used.section === 0 && missing.has(used.name)) needs.set(section, used.name.replace(/^__?imp_/, ''));
    append(users, used.section, section);
  }
  // A Map's iterator also visits what is added on the way.
  for (const [section, name] of needs) {
    for (const user of users.get(section) ?? []) if (!needs.has(user)) needs.set(user, name);
  }
  return new Map(
    symbols.flatMap(({ name, section, local }) => {
      const needed = needs.get(section);
      return needed && !local ? [[name, needed] as const] : [];
    }),
  );
}
