// C++ code links only with code that was compiled for the same standard library.
import { basename, join } from 'node:path';
import type { Recipe } from '../../recipe/recipe.js';
import { FfipkgError } from '../../support/error.js';
import { type Linkable, referencesIn, type SharedLibrary } from '../binary/binary.js';
import { nameOf } from '../tools/choice.js';
import type { StandardLibrary } from '../tools/compiler.js';
import { crossInstallCommand, installCommand } from '../tools/install.js';
import { run } from '../tools/run.js';
import type { Toolchain } from '../tools/toolchain.js';
import type { LibraryFinder } from './finder.js';
import type { Wanted } from './infer.js';

const OF_LIBCXX = /^_Z.*St3__1/;
/** libc++ has all its templates in `std::__1`, and none of the rest. */
const OF_LIBSTDCXX =
  /^_Z(.*(__cxx11|__gnu_cxx|St(?!16initializer_list)\d+[a-z_]+I)|St\d+(__throw_(?!bad_a)|_Rb_tree|_Hash_bytes|cout|cerr)|NK?S([so]|t(8ios_base|8__detail|6locale|6thread|6chrono|15__exception_ptr)))/;

/** The work has to start again with other compilers. */
class NeedsOtherCompiler extends Error {
  readonly toolchain: Toolchain;

  constructor(reason: string, toolchain: Toolchain) {
    super(reason);
    this.toolchain = toolchain;
  }
}

export function standardLibraryIn(symbols: readonly string[]): StandardLibrary | undefined {
  if (symbols.some((symbol) => OF_LIBCXX.test(symbol))) return 'libc++';
  return symbols.some((symbol) => OF_LIBSTDCXX.test(symbol)) ? 'libstdc++' : undefined;
}

/** A shared library that is called only through C functions keeps its standard library to itself. */
function standardLibraryOf(
  file: Linkable,
  wanted: Wanted,
  toolchain: Toolchain,
): StandardLibrary | undefined {
  const { target } = toolchain;
  if (file.kind !== 'shared') {
    // Only Zig's link cannot take another standard library beside its own.
    const isZig = toolchain.optionalCc()?.zig !== undefined;
    const references = isZig ? file.members.flatMap((member) => referencesIn(member, target)) : [];
    return standardLibraryIn([...file.symbols, ...references]);
  }
  if (!wanted.all.some((symbol) => symbol.startsWith('_Z') && file.symbols.has(symbol))) return undefined;
  const { needed, symbols } = file.counterpart ?? file;
  if (needed.some((name) => basename(name).startsWith('libstdc++'))) return 'libstdc++';
  if (needed.some((name) => basename(name).startsWith('libc++'))) return 'libc++';
  return standardLibraryIn([...symbols]);
}

function cureFor(library: StandardLibrary, { target }: Toolchain, namedBy: string | undefined): string {
  const fromSource = 'build the library from its source, with --project';
  if (library === 'libc++')
    return `Name the clang++ that built it, as in --with-cxx "clang++ -stdlib=libc++", or ${fromSource}.`;
  if (namedBy) return `Name g++ with ${namedBy}, or ${fromSource}.`;
  const install = target.isHost ? installCommand('c++') : crossInstallCommand(target, 'c++');
  return install
    ? `Install g++: ${install}\nOr ${fromSource}.`
    : `Install a g++ for ${target.triple}, or ${fromSource}.`;
}

/**
 * Throws `NeedsOtherCompiler` if a prebuilt library has another standard library than the compiler, and one is at
 * hand that has it. Gives warnings where there is none, and the link may work all the same.
 */
export function checkStandardLibrary(
  files: readonly Linkable[],
  wanted: Wanted,
  toolchain: Toolchain,
  language: 'c' | 'c++',
): string[] {
  const compiler = language === 'c++' ? toolchain.cxx() : toolchain.optionalCc();
  if (!compiler || (language === 'c' && !compiler.zig)) return [];
  const own = compiler.zig ? 'libc++' : compiler.standardLibrary;
  return files.flatMap((file) => {
    const library = standardLibraryOf(file, wanted, toolchain);
    // Zig links its own copy of libc++ into each shared library, so two of them do not share one.
    if (!library || !own || (library === own && (!compiler.zig || file.kind !== 'shared'))) return [];
    const reason = `${basename(file.path)} was built with ${library}, and ${nameOf(compiler)} has ${library === own ? 'only a copy of its own' : own}`;
    const namedBy = toolchain.namedBy(language);
    const other = namedBy ? undefined : toolchain.withStandardLibrary(library);
    if (other) throw new NeedsOtherCompiler(`${reason}, so ${nameOf(other.cxx())} wraps it.`, other);
    const cure = cureFor(library, toolchain, namedBy);
    if (compiler.zig && library !== own) throw new FfipkgError('compiler-not-found', `${reason}.`, cure);
    const risk =
      library === own
        ? 'an exception may lose its message'
        : 'what takes or gives a standard type is missing or unsafe';
    return [`${reason}, so ${risk}. ${cure}`];
  });
}

/** libc++ is written for the clang of its own release, and the two before it. */
function oldLibclang(cause: FfipkgError, toolchain: Toolchain): FfipkgError | undefined {
  const { zig, version } = toolchain.cxx();
  const [has, needs] = [
    Number.parseInt(basename(toolchain.resourceDir), 10),
    Number.parseInt(version, 10) - 2,
  ];
  if (!zig || has >= needs || !cause.problem.includes(join(zig.home, 'libcxx'))) return undefined;
  return new FfipkgError(
    'libclang',
    `libclang ${has} cannot read the C++ headers of this Zig, which need libclang ${needs} or later.`,
    `Install a newer one (${installCommand('libclang').replace('libclang-dev', `libclang-${needs + 1}-dev`)}), or name it with --with-libclang.`,
    { cause },
  );
}

/** Runs `work` again with other compilers if a prebuilt library asks for that. It then gets a warning to pass on. */
export async function withItsCompiler<T>(
  { language }: Recipe,
  toolchain: Toolchain,
  work: (toolchain: Toolchain, warnings: readonly string[]) => Promise<T>,
): Promise<T> {
  try {
    return await work(toolchain, []);
  } catch (error) {
    if (error instanceof NeedsOtherCompiler) return work(error.toolchain, [error.message]);
    if (!(error instanceof FfipkgError) || language !== 'c++') throw error;
    if (error.code === 'syntax') throw oldLibclang(error, toolchain) ?? error;
    // Where every function takes a standard type, no name under libc++ leads to the library.
    const isLost = error.code === 'library-not-found';
    const other =
      isLost &&
      toolchain.cxx().zig &&
      !toolchain.namedBy('c++') &&
      toolchain.withStandardLibrary('libstdc++');
    if (!other) throw error;
    const note = `No library has the headers' functions for Zig's libc++, and one has them for libstdc++, so ${nameOf(other.cxx())} wraps it.`;
    return work(other, [note]);
  }
}

/**
 * Node has libstdc++, and exports some of it. libc++ has many of the same names, so the package must load it as it
 * does the library: ahead of Node.
 */
export function sharedLibcxx(
  toolchain: Toolchain,
  finder: LibraryFinder,
  flags: readonly string[],
): SharedLibrary[] {
  const { standardLibrary, zig, command } = toolchain.cxx();
  const isStatic = zig !== undefined || [...command, ...flags].includes('-static-libstdc++');
  if (standardLibrary !== 'libc++' || isStatic || toolchain.target.os !== 'linux') return [];
  const fileOf = (name: string): string =>
    run(command, [`-print-file-name=${name}`])
      .stdout.toString()
      .trim();
  return (finder.atPath(fileOf('libc++.so.1')) ?? []).filter((file) => file.kind === 'shared');
}
