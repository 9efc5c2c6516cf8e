// The programs that a project's build compiles with. Each is a script that holds the target's flags: build systems
// want a program to be one word, quote flags each in its own way, and let a project overwrite them.
import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Recipe } from '../recipe/recipe.js';
import { type Language, splitStandards } from '../recipe/standard.js';
import type { Target } from '../recipe/targets.js';
import { FfipkgError } from '../support/error.js';
import type { Compiler, Toolchain } from '../toolchain/index.js';
import { findCommand } from '../toolchain/tools/run.js';

export type Tools = Omit<Toolchain, 'libclang'>;

/** By the variable that names each to `make`. */
export type Programs<T> = { readonly CC: T } & Readonly<
  Partial<Record<'CXX' | 'AR' | 'RANLIB' | 'WINDRES', T>>
>;

/** The words before the caller's arguments, those after, and the shell's `case` items for questions about the compiler. */
type Script = readonly [before: readonly string[], after?: readonly string[], answers?: readonly string[]];

const quote = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

/** Meson asks a compiler what it is, and before its version 1.6 it understands none of Zig's answers. */
function answersFor(zig: string, language: Language, { os }: Target): string[] {
  const ofLinker =
    os === 'darwin'
      ? [
          "-Wl,--version*) echo '(use -v to see invocation)' >&2; exit 1",
          "-Wl,-v*) echo 'PROJECT:ld64-711' >&2; exit",
          // Zig refuses this, so every check for a function would fail.
          '*-no_weak_imports*) for word do shift; [ "$word" = -Wl,-no_weak_imports ] || set -- "$@" "$word"; done',
        ]
      : [`-Wl,--version* | -Wl,-v*) exec ${quote(zig)} ld.lld --version`];
  return [`'-E -dM -') set -- -x ${language} "$@"`, ...ofLinker];
}

export interface Compilers {
  readonly scripts: Programs<Script>;
  /** Changes when any of them would compile differently. */
  readonly identity: string;
  /** Why there is no C++ compiler. Only a project with C++ in it minds. */
  readonly withoutCxx?: FfipkgError | undefined;
}

/** What the user may set for a build, and what ffipkg passes on as it is. */
export const BUILD_VARIABLES =
  /^((C|CXX|CPP|LD|AS|OBJC|OBJCXX)FLAGS|LIBS|(C|C_INCLUDE_|CPLUS_INCLUDE_|LIBRARY_|ACLOCAL_)PATH|PKG_CONFIG.*|CMAKE_(?!BUILD_PARALLEL).*|CONFIG_SITE|SDKROOT|MACOSX_DEPLOYMENT_TARGET|SOURCE_DATE_EPOCH)$/;
/** A `make` above ffipkg sets these, and they would steer the project's own. */
const INHERITED = /^(MAKEFLAGS|MFLAGS|MAKELEVEL|GIT_(DIR|WORK_TREE|INDEX_FILE))$/;

export function chooseCompilers(recipe: Recipe, toolchain: Tools): Compilers {
  const { rest, standards } = splitStandards(recipe.flags);
  const compiling = ({ command, language, zig }: Compiler): Script => [
    [
      ...[...command, '-O2'],
      // Or Zig would spend minutes on a static musl, for the programs by which a project makes its checks.
      ...(zig && toolchain.target.libc === 'musl' ? ['-dynamic'] : []),
      // The library must see the same headers as the bindings do.
      ...recipe.defines.map((definition) => `-D${definition}`),
      ...recipe.undefines.map((name) => `-U${name}`),
      ...rest.filter((flag) => !/^-(l|L|Wl,)./.test(flag)),
    ],
    [
      ...recipe.includeDirs.map((folder) => `-I${folder}`),
      ...(standards[language] ? [`-std=${standards[language]}`] : []),
      ...(toolchain.target.os === 'win32' ? [] : ['-fPIC']),
    ],
    zig && answersFor(zig.program, language, toolchain.target),
  ];
  const cc = toolchain.cc();
  let cxx: Compiler | undefined;
  let withoutCxx: FfipkgError | undefined;
  try {
    cxx = toolchain.cxx();
  } catch (error) {
    if (!(error instanceof FfipkgError)) throw error;
    withoutCxx = error;
  }
  const binutils = (['ar', 'ranlib', 'windres'] as const).flatMap((name) => {
    const command = (name !== 'windres' || toolchain.target.os === 'win32') && toolchain.binutil(name);
    return command ? [[name.toUpperCase(), [command]]] : [];
  });
  const scripts = { CC: compiling(cc), ...(cxx && { CXX: compiling(cxx) }), ...Object.fromEntries(binutils) };
  return { scripts, identity: JSON.stringify([scripts, cc.identity, cxx?.identity]), withoutCxx };
}

export function scriptText([before, after = [], answers]: Script, host: string = process.platform): string {
  if (host === 'win32') {
    const forCmd = (word: string): string =>
      `"${word.replace(/(\\*)("|$)/g, '$1$1$2$2').replaceAll('%', '%%')}"`;
    return `@${[...before.map(forCmd), '%*', ...after.map(forCmd)].join(' ')}\r\n`;
  }
  const cases = answers ? `case "$*" in\n${answers.map((each) => `  ${each} ;;\n`).join('')}esac\n` : '';
  return `#!/bin/sh\n${cases}exec ${[...before.map(quote), '"$@"', ...after.map(quote)].join(' ')}\n`;
}

/** Writes the scripts into `bin`, and gives their names. The `hidden` folders, outermost first, stay out of what they compile. */
export function writeScripts(
  { scripts }: Compilers,
  bin: string,
  hidden: readonly string[],
): Programs<string> {
  mkdirSync(bin, { recursive: true });
  const hiding = hidden.flatMap((folder) => (folder.includes('=') ? [] : `-ffile-prefix-map=${folder}=.`));
  const names = Object.entries(scripts).map(([variable, [before, after, answers]]) => {
    const name = `ffipkg-${variable.toLowerCase()}${process.platform === 'win32' ? '.cmd' : ''}`;
    writeFileSync(join(bin, name), scriptText([before, after && [...after, ...hiding], answers]), {
      mode: 0o755,
    });
    return [variable, name];
  });
  return Object.fromEntries(names);
}

export function buildEnvironment(
  toolchain: Tools,
  programs: Programs<string>,
  { bin, work, stage }: Readonly<Record<'bin' | 'work' | 'stage', string>>,
): NodeJS.ProcessEnv {
  const { target } = toolchain;
  const kept = Object.entries(process.env).filter(([name]) => !INHERITED.test(name) && !/^path$/i.test(name));
  const pkgConfig = toolchain.optionalPkgConfig()?.command;
  // This machine's modules would hand its own libraries to a build for another.
  const modules = () => toolchain.systemDirs(true).link.map((folder) => join(folder, 'pkgconfig'));
  return {
    ...(!target.isHost && { PKG_CONFIG_LIBDIR: [...modules(), bin].join(delimiter) }),
    ...Object.fromEntries(kept),
    // Without this, a build would find this machine's C++ compiler for any target.
    CXX: findCommand('false')?.[0] ?? 'false',
    ...programs,
    ...(pkgConfig?.length === 1 && { PKG_CONFIG: pkgConfig[0] }),
    PATH: [bin, process.env.PATH].join(delimiter),
    DESTDIR: stage,
    // A repository that happens to hold the cache is not the project's.
    GIT_CEILING_DIRECTORIES: work,
    // What the tools print is read.
    LC_ALL: undefined,
    LANGUAGE: 'C',
    LC_MESSAGES: 'C',
  };
}
