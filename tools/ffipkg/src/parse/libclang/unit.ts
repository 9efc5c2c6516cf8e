import { FfipkgError } from '../../support/error.js';
import { type Cursor, type Location, STRUCTS, scratch, scratchAddress, scratchWord } from './abi.js';
import { ErrorCode, Evaluation, PrintingProperty, Severity } from './kinds.js';
import { koffi } from './koffi.js';
import type { Libclang } from './library.js';

interface MemoryFile {
  readonly name: string;
  readonly text: string;
}

/** Where something stands in a file; for what a macro made, where the macro was used. */
export interface Position {
  /** libclang's handle, which is 0 for the compiler's own definitions and the command line. */
  readonly file: number;
  readonly line: number;
  /** In bytes. */
  readonly offset: number;
}

export interface CompilerError extends Position {
  readonly message: string;
}

/** One run of the compiler. Its cursors and types are valid until `dispose`. */
export class Unit {
  readonly clang: Libclang;
  readonly #index: number;
  readonly #handle: number;
  #printingPolicy = 0;
  #hasPrefix: boolean | undefined;

  /** Parses the first of `files`, which may include the second. */
  constructor(
    clang: Libclang,
    files: readonly [MemoryFile, MemoryFile],
    flags: readonly string[],
    options: number,
  ) {
    this.clang = clang;
    this.#index = clang.createIndex(0, 0);
    const [main, included] = files.map((file) => ({ ...file, length: Buffer.byteLength(file.text) }));
    const unsaved = { main, included };
    // Crash recovery replaces the process's signal handlers, so it is on only while the compiler runs.
    clang.toggleCrashRecovery(1);
    const status = clang.parse(
      this.#index,
      files[0].name,
      flags,
      flags.length,
      unsaved,
      files.length,
      options,
      scratchAddress,
    );
    clang.toggleCrashRecovery(0);
    this.#handle = scratchWord(0);
    if (status === 0) return;
    clang.disposeIndex(this.#index);
    throw status === ErrorCode.Crashed
      ? new FfipkgError(
          'libclang',
          `libclang crashed while reading the headers (${clang.version()}).`,
          'Try another version of it with --with-libclang.',
        )
      : new FfipkgError(
          'libclang',
          `libclang refused to start with these flags: ${flags.join(' ')}`,
          'Check the target, and the flags given with --cpp.',
        );
  }

  /** The declarations at file scope, and the directives if they were recorded. */
  topLevel(): Cursor[] {
    return this.clang.children(this.clang.unitCursor(this.#handle));
  }

  /** Writes it as a precompiled header, and returns whether that worked. */
  save(path: string): boolean {
    return this.clang.save(this.#handle, path, 0) === 0;
  }

  triple(): string {
    const target = this.clang.targetInfo(this.#handle);
    const triple = this.clang.targetTriple(target);
    this.clang.disposeTargetInfo(target);
    return triple;
  }

  /** Without the underscore that some platforms put before every symbol, and their loaders omit. */
  undecorated(symbol: string): string {
    this.#hasPrefix ??= /apple|^i.86.*windows/.test(this.triple());
    return this.#hasPrefix ? symbol.replace(/^_/, '') : symbol;
  }

  position(location: Location): Position {
    this.clang.expansionLocation(location, scratchAddress, scratchAddress + 8, 0, scratchAddress + 12);
    return { file: scratchWord(0), line: scratch[2] as number, offset: scratch[3] as number };
  }

  /** Where the cursor's text begins and ends. */
  span(cursor: Cursor): readonly [Position, Position] {
    const { a, b, position, end } = this.clang.extent(cursor);
    return [this.position({ a, b, position }), this.position({ a, b, position: end })];
  }

  errors(limit = Number.POSITIVE_INFINITY): CompilerError[] {
    const { clang } = this;
    const errors: CompilerError[] = [];
    const count = clang.diagnosticCount(this.#handle);
    for (let index = 0; index < count && errors.length < limit; index++) {
      const diagnostic = clang.diagnostic(this.#handle, index);
      if (clang.diagnosticSeverity(diagnostic) >= Severity.Error) {
        const message = clang.diagnosticMessage(diagnostic);
        errors.push({ ...this.position(clang.diagnosticLocation(diagnostic)), message });
      }
      clang.disposeDiagnostic(diagnostic);
    }
    return errors;
  }

  /** The lines of one file that have an error, or that led the compiler to instantiate what has one. */
  blamedLines(path: string): { readonly line: number; readonly isDirect: boolean }[] {
    const { clang } = this;
    const linesOf = (diagnostic: number): number[] => {
      const { file, line } = this.position(clang.diagnosticLocation(diagnostic));
      return file && clang.fileName(file) === path ? [line] : [];
    };
    return Array.from({ length: clang.diagnosticCount(this.#handle) }, (_, index) => {
      const diagnostic = clang.diagnostic(this.#handle, index);
      const isError = clang.diagnosticSeverity(diagnostic) >= Severity.Error;
      const [own] = isError ? linesOf(diagnostic) : [];
      const notes = isError && own === undefined ? clang.notes(diagnostic) : 0;
      const leading = Array.from({ length: notes && clang.noteCount(notes) }, (_, at) =>
        linesOf(clang.note(notes, at)),
      );
      clang.disposeDiagnostic(diagnostic);
      return own === undefined
        ? leading.flat().map((line) => ({ line, isDirect: false }))
        : [{ line: own, isDirect: true }];
    }).flat();
  }

  /** Slow: for text that lies in no file. */
  tokens(cursor: Cursor): string[] {
    const { clang } = this;
    clang.tokenize(this.#handle, clang.extent(cursor), scratchAddress, scratchAddress + 8);
    const [address, count] = [scratchWord(0), scratch[2] as number];
    if (count === 0) return [];
    const tokens: unknown[] = koffi.decode(BigInt(address), STRUCTS.token, count);
    const spellings = tokens.map((token) => clang.tokenSpelling(this.#handle, token));
    clang.disposeTokens(this.#handle, address, count);
    return spellings;
  }

  /** The declaration as the compiler understood it, with macros expanded and with no body. */
  print(cursor: Cursor): string {
    if (!this.#printingPolicy) {
      this.#printingPolicy = this.clang.printingPolicy(cursor);
      this.clang.setPrintingProperty(this.#printingPolicy, PrintingProperty.TerseOutput, 1);
    }
    return this.clang.print(cursor, this.#printingPolicy);
  }

  /** The message of the declaration's `deprecated` attribute, if it has one. */
  deprecation(cursor: Cursor): string | undefined {
    scratch.fill(0);
    this.clang.platformAvailability(cursor, scratchAddress + 16, scratchAddress, 0, 0, 0, 0);
    const deprecated = scratch[4];
    const flags = scratch[koffi.sizeof('void *') / 4] as number;
    const message = this.clang.take({ data: scratchWord(0), flags });
    return deprecated ? message : undefined;
  }

  /** Folds an expression or a variable's initialiser. Of an integer, only 64 bits come out. */
  evaluate(cursor: Cursor): bigint | number | undefined {
    const { clang } = this;
    const result = clang.evaluate(cursor);
    if (!result) return undefined;
    const kind = clang.evaluationKind(result);
    let value: bigint | number | undefined;
    if (kind === Evaluation.Float) value = clang.asDouble(result);
    else if (kind === Evaluation.Integer) {
      value = BigInt(clang.isUnsigned(result) ? clang.asUnsigned(result) : clang.asSigned(result));
    }
    clang.disposeEvaluation(result);
    return value;
  }

  dispose(): void {
    if (this.#printingPolicy) this.clang.disposePrintingPolicy(this.#printingPolicy);
    this.clang.disposeUnit(this.#handle);
    this.clang.disposeIndex(this.#index);
  }
}
