// A library's flags are written for the compiler, which is mostly gcc, while clang reads the headers.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { isFile } from '../files.js';
import type { Compiler } from '../tools/compiler.js';
import { run } from '../tools/run.js';
import type { Toolchain } from '../tools/toolchain.js';

/** The options in which the two differ. None has its value in the next word. */
const MAY_BE_UNKNOWN = /^-([fmgO]|-param=|-?specs=|W[ap],)/;
const HANDS_ON_NEXT = /^-(X|mllvm$)/;

/**
 * The parser's flags without those that only the compiler knows, and with what stands in for gcc's `omp.h`.
 * A flag that neither knows stays, so that the parser reports it.
 */
export function adaptedToParser(
  flags: readonly string[],
  toolchain: Toolchain,
  isCompiling: boolean,
  parserAccepts: (flags: readonly string[]) => boolean,
): { flags: string[]; warnings: string[] } {
  const isDoubtful = (flag: string, index: number) =>
    MAY_BE_UNKNOWN.test(flag) && !HANDS_ON_NEXT.test(flags[index - 1] ?? '') && !HANDS_ON_NEXT.test(flag);
  const without = (unwanted: readonly string[]) =>
    flags.filter((flag, index) => !isDoubtful(flag, index) || !unwanted.includes(flag));
  const doubtful = flags.filter(isDoubtful);
  const compiler = isCompiling && doubtful.length > 0 ? toolchain.optionalCc() : undefined;
  const compilerAccepts = (flag: string) =>
    !compiler || run(compiler.command, [flag, '-fsyntax-only', '-xc', '-']).ok;

  const unknown: string[] = [];
  if (doubtful.length > 0 && !parserAccepts(flags) && parserAccepts(without(doubtful))) {
    // One at a time, since a flag may need one before it.
    for (const [index, flag] of doubtful.entries()) {
      const later = doubtful.slice(index + 1).filter((it) => !doubtful.slice(0, index + 1).includes(it));
      if (!unknown.includes(flag) && !parserAccepts(without([...unknown, ...later]))) unknown.push(flag);
    }
  }
  const dropped = unknown.filter(compilerAccepts);
  return {
    flags: [...without(dropped), ...(compiler && flags.includes('-fopenmp') ? openMpHeader(compiler) : [])],
    warnings:
      dropped.length > 0
        ? [`The headers are read without ${dropped.join(' ')}, which libclang does not know.`]
        : [],
  };
}

/** Comes last on the include path, so that it serves only where libclang has no `omp.h`. */
function openMpHeader({ command }: Compiler): string[] {
  const own = run(command, ['-print-file-name=include/omp.h']).stdout.toString().trim();
  const tool = dirname(createRequire(import.meta.url).resolve('ffipkg/package.json'));
  return isFile(own) ? [`-DFFIPKG_GCC_OMP_H="${own}"`, '-idirafter', join(tool, 'native/openmp')] : [];
}
