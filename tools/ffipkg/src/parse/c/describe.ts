import type { Declared, SourceLocation } from '../../model/declarations.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import type { Unit } from '../libclang/unit.js';
import type { SourceFiles } from '../source/files.js';

export type Writable<T> = { -readonly [K in keyof T]: T[K] };

/** Where the declarations that C++ shares with C differ from C's. */
export interface Dialect {
  nameOf(cursor: Cursor): string;
  /** The name of a record or an enum: empty if it has none, and undefined for a record that C could not have. */
  tagOf(cursor: Cursor): string | undefined;
  /** What tells an enum from those that the same lines of a template make, where there can be such. */
  instanceKey(cursor: Cursor): number | undefined;
  typedefName(type: ClangType): string;
  /** Whether an enum's members are no names of the global scope. */
  isScoped(cursor: Cursor): boolean;
}

/** Reads what declarations of all kinds have: place, comment and deprecation. */
export class Describer {
  readonly #unit: Unit;
  readonly #files: SourceFiles;
  readonly #umbrella: string | undefined;

  /** `umbrella` is the file to name for what the umbrella header itself declares. */
  constructor(unit: Unit, files: SourceFiles, umbrella?: string) {
    this.#umbrella = umbrella;
    this.#unit = unit;
    this.#files = files;
  }

  /** Undefined for what the compiler declares by itself. */
  describe(cursor: Cursor, name: string): Declared | undefined {
    const unit = this.#unit;
    const place = this.placeOf(cursor);
    if (!place) return undefined;
    const declared: Writable<Declared> = { name, place };
    const comment = this.comment(cursor);
    if (comment) declared.comment = comment;
    const deprecated = unit.clang.hasAttributes(cursor) ? unit.deprecation(cursor) : undefined;
    if (deprecated !== undefined) declared.deprecated = deprecated;
    return declared;
  }

  placeOf(cursor: Cursor): SourceLocation | undefined {
    const { file, line } = this.#unit.position(this.#unit.clang.location(cursor));
    const path = this.#files.get(file)?.path ?? (file ? this.#umbrella : undefined);
    return path === undefined ? undefined : { file: path, line };
  }

  /** Whether a function is written as `name()`. */
  hasEmptyBrackets(cursor: Cursor, name: string): boolean {
    const { file, offset } = this.#unit.position(this.#unit.clang.location(cursor));
    const declarator = /([\w$]+)\s*\(\s*\)/y;
    declarator.lastIndex = offset;
    return declarator.exec(this.#files.get(file)?.bytes ?? '')?.[1] === name;
  }

  comment(cursor: Cursor): string | undefined {
    const [start, end] = this.#unit.span(cursor);
    if (start.file !== end.file) return undefined;
    return this.#files.get(start.file)?.comments.describing(start.offset, end.offset);
  }
}
