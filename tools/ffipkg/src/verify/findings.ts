import type { Entry } from '../emit/inventory.js';
import type { Mismatch, Unchecked, VerifyResult } from '../support/api.js';
import { unique } from '../support/lists.js';
import type { ProbeCompiler } from './probe/compiler.js';
import { compareViews } from './probe/emulation.js';
import type { Probe } from './probe/probe.js';
import type { Subject } from './subject.js';

/** What every check works with. */
export interface Context {
  readonly subject: Subject;
  readonly probe: Probe;
  readonly findings: Findings;
}

export type Difference = Omit<Mismatch, 'name' | 'field'>;

export const undeclared = (reason: string): Difference => ({
  check: 'declaration',
  c: `none (${reason})`,
  package: 'one',
});
export const UNEXPORTED: Difference = { check: 'declaration', c: 'one', package: 'none' };
export const NO_MACRO: Difference = undeclared('no such macro');

export const differs = (check: Mismatch['check'], c: unknown, ours: unknown): Difference | undefined =>
  c === ours ? undefined : { check, c: String(c), package: String(ours) };

export class Findings {
  readonly checked = { records: 0, fields: 0, values: 0, types: 0, constants: 0, symbols: 0 };
  readonly absent: string[] = [];
  /** By their text, since an enumerator is met both as a constant and in its enum. */
  readonly #failures = new Map<string, Mismatch>();
  readonly #unchecked = new Map<string, Unchecked>();
  readonly #doubts = new Map<Mismatch, Entry>();

  fail(name: string, difference: Difference | undefined, field?: string): void {
    this.#add(name, difference, field);
  }

  /** A failure, unless it turns out that the headers tell the two compilers different things. */
  doubt(entry: Entry, difference: Difference | undefined, field?: string): void {
    const failure = this.#add(entry.name, difference, field);
    if (failure) this.#doubts.set(failure, entry);
  }

  skip(name: string, reason: string): void {
    this.#unchecked.set(name + reason, { name, reason });
  }

  conclude(
    compiler: ProbeCompiler,
    { report }: Subject,
  ): Pick<VerifyResult, 'ok' | 'checked' | 'failures' | 'absent' | 'unchecked'> {
    const names = unique([...this.#doubts.values()].map(({ name }) => cName(name)));
    const views = names.length > 0 ? compareViews(compiler, names) : undefined;
    const unconfirmed = new Set(report.unconfirmed.map(({ name }) => name));
    const failures = [...this.#failures.values()].filter((failure) => {
      const entry = this.#doubts.get(failure);
      const excuse =
        (entry && excuseFor(failure, entry, views?.get(cName(entry.name)))) ??
        (failure.check === 'declaration' &&
          unconfirmed.has(failure.name) &&
          'the compiler rejected it when the package was generated, too');
      if (excuse) this.skip([failure.name, failure.field].filter(Boolean).join('.'), excuse);
      return !excuse;
    });
    const { checked, absent } = this;
    return { ok: failures.length === 0, checked, failures, absent, unchecked: [...this.#unchecked.values()] };
  }

  #add(name: string, difference: Difference | undefined, field?: string): Mismatch | undefined {
    const failure = difference && { name, ...(field !== undefined && { field }), ...difference };
    if (failure) this.#failures.set(JSON.stringify(failure), failure);
    return failure;
  }
}

/** A record with no name of its own is called after the way to it, as in `outer.inner`. */
const cName = (name: string): string => name.split('.')[0] as string;

function excuseFor(
  failure: Mismatch,
  entry: Entry,
  view: 'hidden' | 'different' | undefined,
): string | undefined {
  if (entry.builtin) return "each compiler's own headers declare it in their own way";
  if (view === 'hidden') return 'the headers show it to clang, and not to this compiler';
  // Only a value may depend on the compiler. Another type means other calls and layouts than the library's.
  if (view === 'different' && failure.check === 'value')
    return `it depends on the compiler or the compilation: C has ${failure.c}, the package ${failure.package}`;
  return undefined;
}
