// Collects questions about the headers, and has one C program answer them all.
import { spawnSync } from 'node:child_process';
import { FfipkgError } from '../../support/error.js';
import { unique } from '../../support/lists.js';
import { ARRAY, driver, type Family, prelude, SCALAR_TYPES } from './c-source.js';
import type { ProbeCompiler } from './compiler.js';

/** In its C, `@` stands for an identifier that is the question's own. */
export interface Question {
  /** Declarations that the columns need. */
  readonly setup?: string;
  /** Calls of the prelude's macros. */
  readonly columns: readonly string[];
  /** C text whose names are meant as they stand, even where a header defines them as macros. */
  readonly literal?: string;
}

/** With an `error`, the compiler rejected the question, which then has no columns and a row of -1. */
export interface Answer {
  readonly error?: string;
  readonly row: number;
  /** For each column, its parts in hexadecimal. */
  readonly columns: readonly string[][];
}

/** One of C's own types, or a bitfield, as the compiler has it. */
export interface Scalar {
  readonly kind: number;
  readonly name: string;
  readonly family: Family;
  readonly bits: number;
  readonly signed: boolean;
}

interface Pending {
  readonly symbol: string;
  readonly code: string;
  readonly resolve: (answer: Answer) => void;
}

export const numberColumn = (expression: string): string => `ffipkg_number(${expression})`;
export const numbersIn = (parts: readonly string[] = []): number[] =>
  parts.map((part) => Number.parseInt(part, 16));
/** The values of columns made by `numberColumn`. */
export const numbersOf = ({ columns }: Answer): number[] =>
  numbersIn(columns.map(([first]) => first as string));
export const namesIn = (text: string): string[] => text.match(/[\p{ID_Start}_$][\p{ID_Continue}$]*/gu) ?? [];

export class Probe {
  readonly macros: ReadonlySet<string>;
  readonly #compiler: ProbeCompiler;
  readonly #pending: Pending[] = [];
  readonly #asked = new Map<string, Promise<Answer>>();
  #scalars: readonly Scalar[] = [];
  #program = '';

  constructor(compiler: ProbeCompiler) {
    this.#compiler = compiler;
    this.macros = compiler.macros();
  }

  /** The answer comes with `answerAll`, so a check asks all its questions before it awaits any. */
  ask({ setup = '', columns, literal = '' }: Question): Promise<Answer> {
    if (this.#program !== '') throw new Error('The probe has run, so this question would never be answered.');
    const hidden = unique(namesIn(literal)).filter((name) => this.macros.has(name));
    const text = [
      ...hidden.map((name) => `#pragma push_macro("${name}")\n#undef ${name}`),
      `${setup} static const ffipkg_column @_row[] = { ${[...columns, '{ 0 }'].join(', ')} };`,
      ...hidden.map((name) => `#pragma pop_macro("${name}")`),
    ].join('\n');
    const symbol = `ffipkg_${this.#pending.length}`;
    const answer =
      this.#asked.get(text) ??
      new Promise<Answer>((resolve) => {
        this.#pending.push({ symbol, code: text.replaceAll('@', symbol), resolve });
      });
    this.#asked.set(text, answer);
    return answer;
  }

  /** `declarations` come before the headers. */
  answerAll(declarations: string): void {
    const head = `${prelude()}${declarations}\n${this.#compiler.umbrella}`;
    let remaining = this.#pending;
    for (;;) {
      const rows = remaining.map(({ symbol }) => `${symbol}_row,\n`).join('');
      const table = `\nconst ffipkg_column *const ffipkg_rows[] = {\n${rows}0 };\n`;
      const errors = this.#compiler.compile(head, remaining, table);
      if (errors.size === 0) break;
      for (const { symbol, resolve } of remaining) {
        if (errors.has(symbol)) resolve({ error: errors.get(symbol), row: -1, columns: [] });
      }
      remaining = remaining.filter(({ symbol }) => !errors.has(symbol));
    }
    this.#program = this.#compiler.link(driver());
    const [types = [], ...rows] = this.run('').map((line) => line.split(' ').map((it) => it.split(':')));
    this.#scalars = SCALAR_TYPES.map(({ name, family }, kind) => {
      const [size = 0, signed] = numbersIn(types[kind]);
      return { kind, name, family, bits: size * 8, signed: signed === 1 };
    });
    for (const [row, { resolve }] of remaining.entries())
      resolve({ row, columns: rows[row]?.slice(0, -1) ?? [] });
  }

  /** The scalar type behind a result of `ffipkg_kind`, if it is one. */
  scalar(kind: number): Scalar | undefined {
    return this.#scalars[kind];
  }

  describeKind(kind: number): string {
    const scalar = this.scalar(kind);
    if (scalar?.name === 'char') return `char (${scalar.signed ? 'signed' : 'unsigned'})`;
    if (scalar) return scalar.family === 'pointer' ? 'a pointer' : scalar.name;
    return kind === ARRAY ? 'an array' : 'a record or a vector';
  }

  /** Runs the built program, and gives the lines that it prints. */
  run(input: string): string[] {
    const { status, signal, stdout, stderr, error } = spawnSync(this.#program, {
      input,
      encoding: 'latin1',
      maxBuffer: Number.POSITIVE_INFINITY,
    });
    if (status === 0) return stdout.split(/\r?\n/);
    throw new FfipkgError(
      'probe-failed',
      `The program that verifies the package failed: ${stderr?.trim() || signal || error?.message || `status ${status}`}`,
      'The compiler must build programs for this machine, and TMPDIR must name a folder where they may run.',
    );
  }
}
