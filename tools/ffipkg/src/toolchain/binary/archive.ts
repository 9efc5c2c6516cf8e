import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

const MAGIC_SIZE = 8;
const MEMBER_HEADER_SIZE = 60;

export function isArchive(start: Buffer): boolean {
  return /^!<(arch|thin)>\n/.test(start.toString('latin1', 0, MAGIC_SIZE));
}

/** A thin archive only names its members, which stay files of their own. */
export function isThinArchive(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, MAGIC_SIZE) === '!<thin>\n';
}

/** The members of a static library. Unless it is thin, they share their memory with `bytes`. */
export function archiveMembers(bytes: Buffer, path: string): Buffer[] {
  const thin = isThinArchive(bytes);
  const members: Buffer[] = [];
  let longNames = bytes.subarray(0, 0);
  for (let at = MAGIC_SIZE; at + MEMBER_HEADER_SIZE <= bytes.length; at += at % 2) {
    const name = bytes.toString('utf8', at, at + 16).trimEnd();
    const size = Number(bytes.toString('latin1', at + 48, at + 58));
    if (!(size >= 0)) throw new RangeError('a member has no size');
    at += MEMBER_HEADER_SIZE;
    const isTable = name === '/' || name === '//' || name === '/SYM64/';
    if (thin && !isTable) {
      const start = Number.parseInt(name.slice(1), 10);
      const file = longNames.toString('utf8', start, longNames.indexOf('/\n', start));
      members.push(readFileSync(resolve(dirname(path), file)));
      continue;
    }
    if (name === '//') longNames = bytes.subarray(at, at + size);
    // BSD's archives put a long name in front of the member, and their index is a member like any other.
    const nameSize = name.startsWith('#1/') ? Number(name.slice(3)) : 0;
    if (!isTable) members.push(bytes.subarray(at + nameSize, at + size));
    at += size;
  }
  return members;
}

function memberHeader(name: string, size: number): Buffer {
  const fields = [name.padEnd(16), '0'.padEnd(12), '0'.padEnd(6), '0'.padEnd(6), '644'.padEnd(8)];
  return Buffer.from(`${fields.join('')}${String(size).padEnd(10)}\`\n`);
}

/** A static library of these objects, with the index in which a linker finds what each defines. */
export function writeArchive(
  members: readonly Buffer[],
  definitionsOf: (member: Buffer) => string[],
): Buffer {
  const entry = (name: string, bytes: Buffer) =>
    Buffer.concat([memberHeader(name, bytes.length), bytes, Buffer.alloc(bytes.length % 2, '\n')]);
  const entries = members.map((member, index) => entry(`${index}.o/`, member));
  const definitions = members.map(definitionsOf);
  const names = definitions.flat();
  // The index is a count, the offset of each name's member, and the names.
  const numbers = Buffer.alloc(4 * (names.length + 1));
  const strings = Buffer.from(names.map((name) => `${name}\0`).join(''));
  const index = () => entry('/', Buffer.concat([numbers, strings]));
  let at = numbers.writeUInt32BE(names.length);
  let offset = MAGIC_SIZE + index().length;
  entries.forEach(({ length }, member) => {
    for (const _ of definitions[member] ?? []) at = numbers.writeUInt32BE(offset, at);
    offset += length;
  });
  return Buffer.concat([Buffer.from('!<arch>\n'), index(), ...entries]);
}
