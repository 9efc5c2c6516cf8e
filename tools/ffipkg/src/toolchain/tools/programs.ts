// The programs that the user may name, with an option or a variable.
import { join } from 'node:path';
import type { Tools } from '../../support/api.js';
import { type ErrorCode, FfipkgError } from '../../support/error.js';
import { windowsPrefixes } from './host.js';
import { installCommand, type Requirement } from './install.js';
import { findLibclang, type Libclang } from './libclang.js';
import { type Command, findCommand } from './run.js';

interface Program {
  readonly title: string;
  readonly option: string;
  readonly variable: string;
  readonly names: readonly string[];
  readonly requirement: Requirement;
  readonly code: ErrorCode;
  readonly alternative: string;
}

const PROGRAMS = {
  cc: {
    title: 'C compiler',
    option: '--with-cc',
    variable: 'CC',
    names: ['cc', 'gcc', 'clang'],
    requirement: 'cc',
    code: 'compiler-not-found',
    alternative: 'pass --no-gateway to skip what has to be compiled',
  },
  cxx: {
    title: 'C++ compiler',
    option: '--with-cxx',
    variable: 'CXX',
    names: ['c++', 'g++', 'clang++'],
    requirement: 'c++',
    code: 'compiler-not-found',
    alternative: 'build the C++ code yourself and pass its library with -l',
  },
  pkgConfig: {
    title: 'pkg-config',
    option: '--with-pkg-config',
    variable: 'PKG_CONFIG',
    names: ['pkg-config', 'pkgconf'],
    requirement: 'pkg-config',
    code: 'pkg-config-not-found',
    alternative: 'pass the flags yourself with -I and -l',
  },
  zig: {
    title: 'Zig',
    option: '--with-zig',
    variable: 'ZIG',
    names: ['zig'],
    requirement: 'zig',
    code: 'compiler-not-found',
    alternative: "install each target's own cross compiler",
  },
} satisfies Record<string, Program>;

type ProgramName = keyof typeof PROGRAMS;

function choiceOf(override: string | undefined, option: string, variable: string) {
  const value = override ?? (process.env[variable] || undefined);
  return value === undefined ? undefined : { value, source: override === undefined ? variable : option };
}

export function chooseLibclang(overrides: Tools): Libclang {
  return findLibclang(choiceOf(overrides.libclang, '--with-libclang', 'LIBCLANG_PATH'));
}

/** With the option or variable that names it. Throws if that leads nowhere. */
export function namedProgram(
  name: ProgramName,
  overrides: Tools,
): { command: Command; source: string } | undefined {
  const { title, option, variable, requirement, code } = PROGRAMS[name];
  const choice = choiceOf(overrides[name], option, variable);
  if (!choice) return undefined;
  const command = findCommand(choice.value);
  if (command) return { command, source: choice.source };
  throw new FfipkgError(
    code,
    `There is no ${title} at ${choice.value}, which ${choice.source} names.`,
    `Correct ${choice.source}, or leave it out. To install one: ${installCommand(requirement)}`,
  );
}

/** Those on the PATH, and then those in the folders where Windows's installers leave them. */
export function* usualPrograms(name: ProgramName): Iterable<Command> {
  const { names } = PROGRAMS[name];
  const installed = windowsPrefixes().flatMap((prefix) => names.map((it) => join(prefix, 'bin', it)));
  for (const program of [...names, ...installed]) {
    const command = findCommand(program);
    if (command) yield command;
  }
}

export function usualProgram(name: ProgramName): Command | undefined {
  const [first] = usualPrograms(name);
  return first;
}

export function missingProgram(name: ProgramName): FfipkgError {
  const { title, option, variable, requirement, code, alternative } = PROGRAMS[name];
  return new FfipkgError(
    code,
    `No ${title} was found.`,
    `Install one: ${installCommand(requirement)}\nOr name it with ${option} or ${variable}, or ${alternative}.`,
  );
}

/** A program that was named is never replaced by another. */
export function optionalProgram(name: ProgramName, overrides: Tools): Command | undefined {
  return namedProgram(name, overrides)?.command ?? usualProgram(name);
}

export function requiredProgram(name: ProgramName, overrides: Tools): Command {
  const command = optionalProgram(name, overrides);
  if (command) return command;
  throw missingProgram(name);
}

/** A wrong option is reported even if this run has no use for the program; a wrong variable only if it has. */
export function checkPrograms(overrides: Tools): void {
  for (const name of Object.keys(PROGRAMS) as ProgramName[]) {
    if (overrides[name] !== undefined) namedProgram(name, overrides);
  }
}
