// Changes the names in a Mach-O library. They lie in its load commands, which may grow until they meet its code.
import { type Relocation, roundUp } from './format.js';
import { Command, DEPENDENCIES, HEADER_SIZE, type MachO, pathOf } from './mach-o.js';
import { adHocSignature, signatureSize } from './mach-o-signature.js';

const SEGMENT_SIZE = 72;
const SECTION_SIZE = 80;
const SIGNATURE_COMMAND_SIZE = 16;
const LARGEST_PAGE = 0x4000;
const SegmentField = { name: 8, memorySize: 32, offset: 40, size: 48, sections: 64 } as const;

const typeOf = (command: Buffer): number => command.readUInt32LE(0);
const sizeOf = (commands: readonly Buffer[]): number => commands.reduce((sum, it) => sum + it.length, 0);
const numberIn = (segment: Buffer, field: number): number => Number(segment.readBigUInt64LE(field));

/** `original` has one processor's code only. Undefined if the linker left no room for the new names. */
export function relocateMachO(
  original: Buffer,
  library: MachO,
  { name, needed }: Relocation,
  mustBeSigned: boolean,
): Buffer | undefined {
  const signature = library.commands.find((it) => typeOf(it) === Command.signature);
  const isSigned = mustBeSigned || signature !== undefined;
  const folder = name === undefined ? '@loader_path/lib' : '@loader_path';
  const commandsFor = (id: string | undefined): Buffer[] => [
    ...library.commands.flatMap((command) => {
      const type = typeOf(command);
      if (type === Command.signature) return [];
      const shipped = DEPENDENCIES.includes(type) ? needed.get(pathOf(command)) : undefined;
      if (shipped !== undefined) return withPath(command, `${folder}/${shipped}`);
      if (type === Command.id && id !== undefined) return withPath(command, `@rpath/${id}`);
      return type === Command.rpath && !isUsed(pathOf(command)) ? [] : Buffer.from(command);
    }),
    ...(isSigned ? [Buffer.alloc(SIGNATURE_COMMAND_SIZE)] : []),
  ];
  // What is left to the user's system may still be looked for along the run paths.
  const searches = library.loading().needed.some((it) => it.startsWith('@rpath/') && !needed.has(it));
  const isUsed = (path: string) => searches || /^\/(usr\/lib|System)\//.test(path);

  const room = codeStart(library.commands, original.length) - HEADER_SIZE;
  // Nothing goes by the library's own name, so that may be cut short.
  const commands = [name, name?.slice(-1)].map(commandsFor).find((it) => sizeOf(it) <= room);
  if (!commands) return undefined;

  const end = signature?.readUInt32LE(8) ?? (isSigned ? roundUp(original.length, 16) : original.length);
  const identifier = name ?? 'gateway';
  if (isSigned) describeSignature(commands, end, signatureSize(end, identifier));
  const result = Buffer.concat([original], end);
  result.fill(0, HEADER_SIZE, HEADER_SIZE + sizeOf(library.commands));
  Buffer.concat(commands).copy(result, HEADER_SIZE);
  result.writeUInt32LE(commands.length, 16);
  result.writeUInt32LE(sizeOf(commands), 20);
  if (!isSigned) return result;
  const code = segmentNamed(commands, '__TEXT');
  const extent = { offset: numberIn(code, SegmentField.offset), size: numberIn(code, SegmentField.size) };
  return Buffer.concat([result, adHocSignature(result, identifier, extent)]);
}

function withPath(command: Buffer, path: string): Buffer {
  const at = command.readUInt32LE(8);
  const size = roundUp(at + Buffer.byteLength(path) + 1, 8);
  const result = Buffer.concat([command.subarray(0, at), Buffer.from(path)], size);
  result.writeUInt32LE(size, 4);
  return result;
}

/** The place of the first byte that a section or a later segment has in the file. */
function codeStart(commands: readonly Buffer[], fileSize: number): number {
  const offsets = commands
    .filter((it) => typeOf(it) === Command.segment)
    .flatMap((segment) => [
      numberIn(segment, SegmentField.offset),
      ...Array.from({ length: segment.readUInt32LE(SegmentField.sections) }, (_, index) =>
        segment.readUInt32LE(SEGMENT_SIZE + index * SECTION_SIZE + 48),
      ),
    ]);
  return Math.min(fileSize, ...offsets.filter((offset) => offset > 0));
}

function segmentNamed(commands: readonly Buffer[], name: string): Buffer {
  const isNamed = (it: Buffer) =>
    it.toString('latin1', SegmentField.name, SegmentField.name + 16).startsWith(`${name}\0`);
  const segment = commands.find((it) => typeOf(it) === Command.segment && isNamed(it));
  if (!segment) throw new RangeError(`there is no ${name}`);
  return segment;
}

/** Fills in the last command, and makes the last segment end with the signature. */
function describeSignature(commands: readonly Buffer[], at: number, size: number): void {
  for (const [index, value] of [Command.signature, SIGNATURE_COMMAND_SIZE, at, size].entries())
    commands.at(-1)?.writeUInt32LE(value, index * 4);
  const segment = segmentNamed(commands, '__LINKEDIT');
  const length = at + size - numberIn(segment, SegmentField.offset);
  segment.writeBigUInt64LE(BigInt(length), SegmentField.size);
  segment.writeBigUInt64LE(BigInt(roundUp(length, LARGEST_PAGE)), SegmentField.memorySize);
}
