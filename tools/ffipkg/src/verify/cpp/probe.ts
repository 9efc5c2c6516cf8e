// Collects questions about C++ headers, and has one program answer them all. C's probe cannot: it is written
// with `_Generic` and the like, which C++ lacks.
import { nativeSource } from '../../emit/native.js';
import { FfipkgError } from '../../support/error.js';
import { run } from '../../toolchain/tools/run.js';
import type { ProbeCompiler } from '../probe/compiler.js';

/** What the program printed for a question, or why the compiler rejected it. */
export type CppAnswer = { readonly printed: string } | { readonly error: string };

export class CppProbe {
  readonly #compiler: ProbeCompiler;
  readonly #pending: { symbol: string; code: string; resolve: (answer: CppAnswer) => void }[] = [];

  constructor(compiler: ProbeCompiler) {
    this.#compiler = compiler;
  }

  number(expression: string): Promise<CppAnswer> {
    return this.#ask(`ffipkg::number((long double)(${expression}))`);
  }

  /** The code units of a string, and then the size of one. */
  text(expression: string): Promise<CppAnswer> {
    return this.#ask(`ffipkg::text(${expression})`);
  }

  /** What a field holds once it has been given a value, and the bytes of its object that are then not zero. */
  written(type: string, field: string): Promise<CppAnswer> {
    const member = `ffipkg_object.${field}`;
    const write = `${member} = ffipkg::sample<decltype(${member})>(); return (long double)${member};`;
    return this.#ask(`ffipkg::written<${type}>([](${type} &ffipkg_object) { ${write} })`);
  }

  answerAll(): void {
    const prelude = nativeSource('verify', ['probe.hpp']);
    const questions = this.#pending.map(({ code }) => code).join('\n');
    // The library comes first wherever it can, since its names may be those of a standard header that it never includes.
    const head = this.#compiler.isolate(prelude, questions)?.head ?? prelude + this.#compiler.umbrella;
    let remaining = this.#pending;
    for (;;) {
      const main = `\nint main() {\n${remaining.map(({ symbol }) => `  ${symbol}();\n`).join('')}  std::fflush(stdout);\n}\n`;
      const errors = this.#compiler.compile(head, remaining, main);
      if (errors.size === 0) break;
      for (const { symbol, resolve } of remaining)
        if (errors.has(symbol)) resolve({ error: errors.get(symbol) as string });
      remaining = remaining.filter(({ symbol }) => !errors.has(symbol));
    }
    const { stdout, stderr } = run([this.#compiler.link('')], []);
    const lines = stdout.toString().split(/\r?\n/);
    if (lines.length <= remaining.length) {
      const problem = `The program that verifies the package failed: ${stderr.trim() || 'it stopped early'}`;
      throw new FfipkgError('probe-failed', problem, 'The compiler must build programs for this machine.');
    }
    for (const [index, { resolve }] of remaining.entries()) resolve({ printed: lines[index] as string });
  }

  #ask(statement: string): Promise<CppAnswer> {
    const symbol = `ffipkg_${this.#pending.length}`;
    return new Promise((resolve) => {
      this.#pending.push({ symbol, code: `static void ${symbol}() { ${statement}; }`, resolve });
    });
  }
}
