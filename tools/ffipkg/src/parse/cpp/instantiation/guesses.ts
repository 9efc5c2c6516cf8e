// A guess is code that may well not compile, such as a template with `std::string` for its type. The parser judges
// all guesses apart from the other probes, which a failed instantiation would spoil, and before the gateway's
// compiler meets them, which would take much longer to say no.
import { FfipkgError } from '../../../support/error.js';
import type { Unit } from '../../libclang/unit.js';
import { PROBE_FILE } from '../../source/files.js';
import { includesFor } from './calls.js';

/** The compiler blames only the first user of an instantiation that fails, so the rest need another round. */
const MOST_ROUNDS = 40;

interface Guess {
  /** Guesses that may fail for one cause have one family. */
  readonly family: string;
  readonly text: string;
  readonly onPass: (() => void) | undefined;
  passes?: boolean;
}

/** Compiles the headers and then this text, and lends the unit. */
export type Compile = <T>(text: string, look: (unit: Unit) => T) => T;

export class Guesses {
  readonly warnings: string[] = [];
  readonly #guesses = new Map<string, Guess>();

  /** Gives the verdict, which is false until `judge` has run. */
  offer(key: string, family: string, write: (identifier: string) => string, onPass?: () => void): boolean {
    if (!this.#guesses.has(key))
      this.#guesses.set(key, { family, text: write(`ffipkg_cpp_guess_${this.#guesses.size}`), onPass });
    return this.#guesses.get(key)?.passes === true;
  }

  /** Returns whether any that had no verdict has passed. */
  judge(compile: Compile): boolean {
    const all = [...this.#guesses.values()].filter(({ passes }) => passes === undefined);
    let open = all;
    let problem = `they still failed after ${MOST_ROUNDS} rounds, which is the limit`;
    try {
      for (let round = 0; round < MOST_ROUNDS && open.length > 0; round++) open = judgeOnce(open, compile);
    } catch (error) {
      if (!(error instanceof FfipkgError) || error.code !== 'libclang') throw error;
      problem = 'libclang crashed on one';
    }
    for (const guess of open) guess.passes = false;
    if (open.length > 0)
      this.warnings.push(
        `${open.length} trials of templates were given up, as ${problem}. Name those that you need in the recipe's "instantiate".`,
      );
    for (const guess of all) if (guess.passes) guess.onPass?.();
    return all.some(({ passes }) => passes);
  }
}

/** Gives those that are still in doubt. */
function judgeOnce(guesses: readonly Guess[], compile: Compile): Guess[] {
  const text = guesses.map((guess) => guess.text).join('\n');
  const includes = includesFor(text);
  const byLine = [
    ...includes.split('\n').map(() => undefined),
    ...guesses.flatMap((guess) => guess.text.split('\n').map(() => guess)),
  ];
  const inDoubt = new Set<string>();
  compile(includes + text, (unit) => {
    for (const { line, isDirect } of unit.blamedLines(PROBE_FILE)) {
      const guess = byLine[line];
      if (!guess) continue;
      guess.passes = false;
      if (!isDirect) inDoubt.add(guess.family);
    }
  });
  for (const guess of guesses) if (!inDoubt.has(guess.family)) guess.passes ??= true;
  return guesses.filter(({ passes }) => passes === undefined);
}
