// The build tools on this machine.
import type { Check } from '../../support/api.js';
import { FfipkgError } from '../../support/error.js';
import { installCommand } from '../../toolchain/tools/install.js';
import { type Command, findCommand, run } from '../../toolchain/tools/run.js';

const PROGRAMS = {
  cmake: { title: 'CMake', names: ['cmake', 'cmake3'] },
  meson: { title: 'Meson', names: ['meson'] },
  ninja: { title: 'Ninja', names: ['ninja', 'ninja-build', 'samu'] },
  make: { title: 'make', names: ['gmake', 'make', 'mingw32-make'] },
  autoreconf: { title: 'autoreconf', names: ['autoreconf'] },
} as const;

type Program = keyof typeof PROGRAMS;

export function optionalProgram(program: Program): Command | undefined {
  return PROGRAMS[program].names.map((name) => findCommand(name)).find(Boolean);
}

export function requiredProgram(program: Program): Command {
  const command = optionalProgram(program);
  if (command) return command;
  throw new FfipkgError(
    'build-tool-not-found',
    `The project is built with ${PROGRAMS[program].title}, which is not on the PATH.`,
    `Install it: ${installCommand(program)}`,
  );
}

/** For `doctor`. */
export function checkBuildTools(): Check[] {
  return (Object.keys(PROGRAMS) as Program[]).map((program) => {
    const about = { name: PROGRAMS[program].title, required: false };
    const command = optionalProgram(program);
    const answer = command && run(command, ['--version']);
    if (command && answer?.ok)
      return { ...about, found: command.join(' '), version: /\d+(\.\d+)+/.exec(`${answer.stdout}`)?.[0] };
    const problem = answer?.stderr.trim().split('\n').at(-1) ?? 'Only some projects (--project) need it.';
    return { ...about, problem, install: installCommand(program) };
  });
}
