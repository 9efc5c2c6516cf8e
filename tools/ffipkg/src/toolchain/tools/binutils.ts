// The programs that a build system needs beside the compilers.
import type { Target } from '../../recipe/targets.js';
import type { Compiler } from './compiler.js';
import { type Command, findCommand, run } from './run.js';

export type Binutil = 'ar' | 'ranlib' | 'windres' | 'dlltool';

/** A compiler that has none of its own answers with the bare name, which is right only for this machine. */
export function binutilOf(compiler: Compiler, name: Binutil, target: Target): Command | undefined {
  if (compiler.zig) return name === 'windres' ? undefined : [compiler.zig.program, name];
  const own = run(compiler.command, [`-print-prog-name=${name}`])
    .stdout.toString()
    .trim();
  const names = target.isHost ? [own, name] : [`${target.triple}-${name}`, `llvm-${name}`, own];
  return names.map(findCommand).find(Boolean);
}
