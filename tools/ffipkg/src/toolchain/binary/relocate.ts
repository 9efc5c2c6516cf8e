// Changes a shared library so that it finds its dependencies within a package, whatever its format.
import type { Target } from '../../recipe/targets.js';
import { openCoff } from './coff.js';
import { relocateDll } from './coff-relocate.js';
import { openElf } from './elf.js';
import { relocateElf } from './elf-relocate.js';
import { type Relocation, readerOf } from './format.js';
import { openMachO, sliceFor } from './mach-o.js';
import { relocateMachO } from './mach-o-relocate.js';

/** What the standard library's templates define must stay one with libstdc++'s own. */
const OF_THE_STANDARD_LIBRARY = /^_Z(GV)?Z?N?K?(S[tabsiod]|9__gnu_cxx)/;
const STB_WEAK = 2;

/** Undefined if the file has no room for the new names, which only Mach-O can lack. */
export function relocate(bytes: Buffer, relocation: Relocation, { os, arch }: Target): Buffer | undefined {
  if (os === 'linux') return relocateElf(bytes, relocation);
  if (os === 'win32') {
    const dll = openCoff(readerOf(bytes), arch);
    return dll && relocateDll(bytes, dll, relocation);
  }
  const slice = sliceFor(readerOf(bytes), arch)(0, Number.POSITIVE_INFINITY);
  const library = openMachO(readerOf(slice), arch);
  return library && relocateMachO(slice, library, relocation, arch === 'arm64');
}

/**
 * g++ marks the static variables of inline functions and templates as unique, and glibc then gives the whole process
 * one of each name, however the libraries were loaded. This makes them ordinary, so that each package has its own.
 * Those that are `definedElsewhere` in the package become references to that definition.
 */
export function withoutUniqueSymbols(
  bytes: Buffer,
  { arch }: Target,
  definedElsewhere: (name: string) => boolean = () => false,
): Buffer {
  const copy = Buffer.from(bytes);
  const word = bytes.readUInt8(4) * 4;
  for (const { name, isGnuUnique, visibilityAt = 0 } of openElf(readerOf(bytes), arch)?.symbols() ?? []) {
    if (!isGnuUnique || OF_THE_STANDARD_LIBRARY.test(name)) continue;
    // The binding comes before the visibility, and the section after it.
    copy.writeUInt8((STB_WEAK << 4) | (copy.readUInt8(visibilityAt - 1) & 0xf), visibilityAt - 1);
    if (!definedElsewhere(name)) continue;
    const valueAt = word === 8 ? visibilityAt + 3 : visibilityAt - 9;
    copy.fill(0, valueAt, valueAt + word).writeUInt16LE(0, visibilityAt + 1);
  }
  return copy;
}
