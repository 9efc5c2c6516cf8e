// The files that a finished build says it has read.
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isFile } from '../../toolchain/files.js';
import { prerequisites } from '../../toolchain/gateway/compile.js';
import type { Command } from '../../toolchain/tools/run.js';
import { filesUnder } from '../files.js';
import type { Build } from './system.js';

export function readByNinja({ log }: Build, ninja: Command): string[] {
  const linesOf = (...args: string[]): string[] => log.ask(ninja, ['-t', ...args])?.split(/\r?\n/) ?? [];
  const headers = linesOf('deps').flatMap((line) => (line.startsWith('    ') ? line.trim() : []));
  // A "source" is a file that the build uses and does not make.
  return [...headers, ...linesOf('targets', 'rule')];
}

/** Compilers write a rule for each object. Its paths start where `make` ran: at the top, or beside `.deps`. */
export function readByMake({ folder }: Build): string[] {
  return filesUnder(folder)
    .filter((path) => /\.(d|Po|Plo)$/.test(path))
    .flatMap((path) => {
      const bases = [resolve(folder, path, '../..'), dirname(join(folder, path)), folder];
      const files = prerequisites(readFileSync(join(folder, path), 'utf8'));
      return files.flatMap((file) => bases.map((base) => resolve(base, file)).find(isFile) ?? []);
    });
}
