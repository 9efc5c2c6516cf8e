// An object that was compiled with -flto holds no machine code yet, and its symbols are out of sight.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Target } from '../../recipe/targets.js';
import { FfipkgError } from '../../support/error.js';
import { intermediateCodeOf, type StaticCode, withMembers } from '../binary/binary.js';
import { withTemporaryFolder } from '../files.js';
import type { Compiler } from '../tools/compiler.js';
import { run } from '../tools/run.js';
import { cached } from './cache.js';
import { excerpt } from './compile.js';

const FINISHING_FLAGS = {
  gcc: ['-r', '-nostdlib', '-flto', '-flinker-output=nolto-rel'],
  clang: ['-c', '-O2', '-x', 'ir'],
};

/** Compiles each such object the rest of the way, so that it can be read and linked like any other. */
export function asMachineCode(code: StaticCode, target: Target, cc: () => Compiler): StaticCode {
  const families = code.members.map((member) => intermediateCodeOf(member, target));
  if (!families.some(Boolean)) return code;
  const compiler = cc();
  const finish = (member: Buffer, family: Compiler['family'], work: string): Buffer => {
    const [input, output] = [join(work, 'input.o'), join(work, 'output.o')];
    writeFileSync(input, member);
    const flags = [...FINISHING_FLAGS[family], '-fPIC', input, '-o', output];
    const outcome = family === compiler.family ? run(compiler.command, flags) : undefined;
    if (outcome?.ok) return readFileSync(output);
    throw new FfipkgError(
      'bad-library',
      `${code.path} was compiled by ${family} with -flto, and ${compiler.family} ${compiler.version} cannot read it` +
        (outcome ? `:\n${excerpt(outcome.stderr)}` : '.'),
      `Name the ${family} that compiled it with --with-cc, or compile it again without -flto.`,
    );
  };
  const members = cached([compiler.identity, 'lto', ...code.members], () => ({
    value: withTemporaryFolder((work) =>
      code.members.map((member, index) => {
        const family = families[index];
        return family ? finish(member, family, work) : member;
      }),
    ),
    read: [],
  }));
  return withMembers(code, members, target);
}
