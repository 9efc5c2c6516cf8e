// Zig is clang with the headers and libraries of every target, behind a driver that has habits of its own.
import { dirname, join } from 'node:path';
import type { Language } from '../../recipe/standard.js';
import type { Target } from '../../recipe/targets.js';
import { isFile } from '../files.js';
import { splitWords, valuesOf } from '../flags.js';
import type { Command } from './run.js';

/** What is known of a compiler that is Zig, even behind a wrapper. */
export interface Zig {
  readonly program: string;
  /** Zig's `lib`, which has the headers and sources of each C library. */
  readonly home: string;
  /** The macros that its driver defines, by which its headers know what to declare. */
  readonly defines: readonly string[];
}

/** The oldest systems that Node runs on. */
const GLIBC = '2.28';
const MACOS = '11.0';

const PROCESSORS: Readonly<Record<string, string>> = { i686: 'x86' };

/** Zig builds its runtime libraries again for each other set of these, which takes minutes. */
export const ZIG_FLAGS = [
  // No debug information, which is also quicker to build.
  '-s',
  // Unlike gcc and clang, it defines NDEBUG and forbids `__DATE__` when it optimises, and sanitises when it does not.
  ...['-UNDEBUG', '-Wno-date-time', '-fno-sanitize=undefined'],
];

export function zigTarget({ os, libc, triple }: Target): string {
  const [name = '', , environment] = triple.split('-');
  const processor = PROCESSORS[name] ?? name;
  if (os === 'win32') return `${processor}-windows-gnu`;
  if (os === 'darwin') return `${processor}-macos.${MACOS}`;
  // glibc came to this processor only with that version.
  const version = name === 'loongarch64' ? '2.36' : GLIBC;
  return `${processor}-${os}-${environment}${libc === 'glibc' ? `.${version}` : ''}`;
}

export function zigCommand(zig: Command, language: Language, target: Target): Command {
  return [...zig, language === 'c' ? 'cc' : 'c++', '-target', zigTarget(target), ...ZIG_FLAGS];
}

/** From what a compiler says when it is verbose, and its include folders. */
export function recogniseZig(messages: string, folders: readonly string[]): Zig | undefined {
  const home = folders.map(dirname).find((folder) => isFile(join(folder, 'zig.h')));
  const [program, ...args] = splitWords(/^ .* -cc1 .*/m.exec(messages)?.[0] ?? '');
  if (home === undefined || program === undefined) return undefined;
  return { program, home, defines: valuesOf('-D', args).filter((it) => /^_(?!_GCC)/.test(it)) };
}
