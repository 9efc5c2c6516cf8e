// Which of a package's builds this process needs. Node names the system and the processor, but not the C library.
import { closeSync, openSync, readSync } from 'node:fs';

const SYSTEM = `${process.platform}-${process.arch}`;
const WITH_MUSL = `${SYSTEM}-musl`;
const PT_INTERP = 3;

/** The loader that a little-endian ELF program asks for. It takes a few system calls, and loads nothing. */
function interpreterOf(program: string): string | undefined {
  const file = openSync(program, 'r');
  const read = (offset: number, length: number): DataView => {
    const view = new DataView(new ArrayBuffer(length));
    readSync(file, view, 0, length, offset);
    return view;
  };
  try {
    const header = read(0, 64);
    const word = header.getUint8(4) === 2 ? 8 : 4;
    const [size, count] = [header.getUint16(30 + 3 * word, true), header.getUint16(32 + 3 * word, true)];
    const table = read(header.getUint32(24 + word, true), size * count);
    for (let at = 0; at < size * count; at += size) {
      if (table.getUint32(at, true) !== PT_INTERP) continue;
      const path = read(table.getUint32(at + word, true), table.getUint32(at + 4 * word, true));
      return Buffer.from(path.buffer).toString();
    }
    return undefined;
  } finally {
    closeSync(file);
  }
}

function detectMusl(): boolean {
  try {
    const interpreter = interpreterOf(process.execPath);
    if (interpreter !== undefined) return interpreter.includes('ld-musl-');
  } catch {
    // The permission model may forbid reading it.
  }
  // This is a hundred times as slow.
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  return !header.glibcVersionRuntime;
}

let musl: boolean | undefined;

/** Such as `linux-x64` or `linux-x64-musl`. */
export function thisPlatform(): string {
  musl ??= process.platform === 'linux' && detectMusl();
  return musl ? WITH_MUSL : SYSTEM;
}

/**
 * The C library is looked at only if a build for musl is on offer. Without one, musl tries the other, since a
 * package of the first release has the same name for both, and one that ships no library may well work.
 */
export function platformAmong(platforms: readonly string[]): string | undefined {
  if (platforms.includes(WITH_MUSL) && thisPlatform() === WITH_MUSL) return WITH_MUSL;
  return platforms.includes(SYSTEM) ? SYSTEM : undefined;
}
