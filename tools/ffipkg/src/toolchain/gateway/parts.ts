// Compiles a large gateway on several processors. Several source files would each parse the headers again, and each
// have a copy of their static variables. So the source is parsed once, into gcc's intermediate code, and gcc's
// link-time optimiser makes the machine code in parallel parts, and joins them into one ordinary object.
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Target } from '../../recipe/targets.js';
import { intermediateCodeOf } from '../binary/binary.js';
import type { Compiler } from '../tools/compiler.js';
import { runAside } from '../tools/run.js';
import { type Compiled, compileAside } from './compile.js';

/** Each takes about 100 MB. */
const MOST_JOBS = 4;

/** An assembler's directive that chooses a symbol's version. It would hold for one part only. */
const SYMVER = /"\s*\.symver\b/;

/** Give `partsFor` only with gcc and a target whose objects are ELF. Without it, the source is compiled whole. */
export async function compileGateway(
  compiler: Compiler,
  flags: readonly string[],
  source: string,
  work: string,
  partsFor: Target | undefined,
): Promise<Compiled> {
  if (partsFor) {
    const parsed = await compileAside(compiler, [...flags, '-flto', '-fno-fat-lto-objects'], source, work);
    // A gcc that was built without the optimiser says so, and compiles the usual way below.
    if (!parsed.ok && !/\bLTO\b|-flto/.test(parsed.messages)) return parsed;
    if (parsed.ok && ![source, ...parsed.read].some((file) => SYMVER.test(readFileSync(file, 'latin1')))) {
      const [input, output] = [join(work, 'parsed.o'), join(work, 'parts.o')];
      writeFileSync(input, parsed.value);
      const { ok } = await runAside(compiler.command, [
        ...flags.filter((flag) => flag !== '-fno-lto'),
        `-flto=${Math.min(availableParallelism(), MOST_JOBS)}`,
        ...[
          '-r',
          '-nostdlib',
          '-flinker-output=nolto-rel',
          `-ffile-prefix-map=${work}=.`,
          '-o',
          output,
          input,
        ],
      ]);
      const value = ok ? readFileSync(output) : undefined;
      // A linker that lacks gcc's plugin passes the intermediate code on, and says nothing.
      if (value && !intermediateCodeOf(value, partsFor)) return { ...parsed, value };
    }
  }
  // Where the optimiser failed, this says which line is at fault.
  return compileAside(compiler, flags, source, work);
}
