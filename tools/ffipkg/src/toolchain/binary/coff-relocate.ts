// Changes the names of the DLLs that a DLL imports from. The new names go at the end of its last section.
import type { Coff } from './coff.js';
import { type Relocation, roundUp } from './format.js';

const DISCARDABLE = 0x02000000;
const READABLE = 0x40000000;
/** Places within the header for the loader, and within a section's. */
const Image = { sectionAlignment: 32, fileAlignment: 36, size: 56, checksum: 64 } as const;
const SectionField = { memorySize: 8, size: 16, offset: 20, flags: 36 } as const;

export function relocateDll(original: Buffer, dll: Coff, { needed }: Relocation): Buffer {
  const imports = dll.importedDlls().filter(({ name }) => (needed.get(name) ?? name) !== name);
  if (imports.length === 0) return original;
  const { imageHeaderAt, sections } = dll;
  const image = (field: number) => original.readUInt32LE(imageHeaderAt + field);
  const last = sections.reduce((one, other) => (other.address > one.address ? other : one));

  // A signature no longer holds. It lies at the end, and is the one table that is found by its place in the file.
  const signatureAt = original.readUInt32LE(dll.directoryAt('signature'));
  const file = Buffer.from(original.subarray(0, signatureAt || undefined));
  for (const table of ['signature', 'boundImports'] as const)
    file.fill(0, dll.directoryAt(table), dll.directoryAt(table) + 8);
  file.writeUInt32LE(0, imageHeaderAt + Image.checksum);

  const namesAt = Math.max(last.size, original.readUInt32LE(last.headerAt + SectionField.memorySize));
  let names = '';
  for (const { name, pointerAt } of imports) {
    file.writeUInt32LE(last.address + namesAt + Buffer.byteLength(names), pointerAt);
    names += `${needed.get(name)}\0`;
  }
  const memorySize = namesAt + Buffer.byteLength(names);
  const size = roundUp(memorySize, image(Image.fileAlignment));
  // Where a symbol table or other data follows the section, the section moves behind that.
  const isAtEnd = last.size > 0 && last.offset + last.size === file.length;
  const offset = isAtEnd ? last.offset : roundUp(file.length, image(Image.fileAlignment));
  const result = Buffer.concat([file], offset + size);
  file.copy(result, offset, last.offset, last.offset + last.size);
  result.write(names, offset + namesAt);

  const flags = ((file.readUInt32LE(last.headerAt + SectionField.flags) & ~DISCARDABLE) | READABLE) >>> 0;
  for (const [field, value] of Object.entries({ memorySize, size, offset, flags }))
    result.writeUInt32LE(value, last.headerAt + SectionField[field as keyof typeof SectionField]);
  const imageSize = roundUp(last.address + memorySize, image(Image.sectionAlignment));
  result.writeUInt32LE(imageSize, imageHeaderAt + Image.size);
  return result;
}
