// Habits from cc and other tools that the parser would take for something else, or refuse in unhelpful words.
import { basename, dirname } from 'node:path';
import type { Option } from 'commander';
import { wrongUsage } from '../support/error.js';
import { isLibrary } from '../support/file-kinds.js';

/** The parser would read `-pthread` as `-p thread`, and `-std=c11` as `-s -td=c11`. */
const COMPILER_FLAG =
  /^-(pthread$|pedantic|pipe$|ansi$|std(lib)?=|i(nclude|macros|system|quote|dirafter|sysroot)|[fmW].|O.?$|g\d?$|-sysroot)/;

/** From the flag that would undo a switch to the recipe's key. */
const UNDOING = new Map([
  ['--gateway', 'gateway'],
  ['--library', 'library'],
  ['--no-static', 'static'],
  ['--no-bundle', 'bundle'],
  ['--no-global', 'global'],
  ['--no-all', 'all'],
]);

const takingValues = (options: readonly Option[]) =>
  options.filter(({ required }) => required).flatMap(({ short, long }) => [short, long]);

/** Compilers spell `--framework` with one dash, which the parser would take for several options. */
export function withLongOptions(args: readonly string[], options: readonly Option[]): string[] {
  const withValue = takingValues(options);
  const isOption = (index: number) => index === 0 || !withValue.includes(args[index - 1]);
  return args.map((arg, index) => (arg === '-framework' && isOption(index) ? `-${arg}` : arg));
}

export function refuseForeignFlags(args: readonly string[], options: readonly Option[]): void {
  const withValue = takingValues(options);
  for (let index = 0; index < args.length && args[index] !== '--'; index++) {
    const arg = args[index] as string;
    if (withValue.includes(arg)) index++;
    if (COMPILER_FLAG.test(arg)) {
      throw wrongUsage(
        `${arg} is a flag of the compiler, not of ffipkg.`,
        `Put -c before each such argument, as in: -c ${arg}. For all that pkg-config gives, use --pkg-config <name>.`,
      );
    }
    if (arg === '-static') throw wrongUsage('There is no option -static.', 'Write --static.');
    if (UNDOING.has(arg))
      throw wrongUsage(
        `There is no option ${arg}.`,
        `Remove "${UNDOING.get(arg)}" from the package's ffipkg.json.`,
      );
  }
}

/** Refuses an argument that would be read as a header, and plainly is none. */
export function refuseNonHeader(file: string): void {
  const refuse = (cure: string) => wrongUsage(`${file} is not a header or a source.`, cure);
  if (basename(file) === 'ffipkg.json') throw refuse(`To build from it, run: ffipkg build ${dirname(file)}`);
  if (/\.(o|obj)$/.test(file)) throw refuse(`Name its header, and link it in with -a ${file}.`);
  if (isLibrary(file)) throw refuse(`Name the library's header, and the library with -l ${file}.`);
}
