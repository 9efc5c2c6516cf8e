// The library's ranges whose `begin` and `end` are free functions.
import type { Elements, RecordRange } from '../../model/cpp/declarations.js';
import { lastName, scopeOf } from '../../model/cpp/names.js';
import type { Cursor } from '../libclang/abi.js';
import { CursorKind } from '../libclang/kinds.js';
import type { Found } from './found.js';
import { type Readers, typeOfExpression } from './readers.js';

/** Finds the types that a free `begin` is for, and asks what it gives. */
export class FreeRanges {
  readonly #readers: Readers;
  readonly #found: Found;
  /** The namespaces that have a template named `begin`, which may be for any of their classes. */
  readonly #scopes = new Set<string>();
  readonly #asked = new Set<string>();

  constructor(readers: Readers, found: Found) {
    this.#readers = readers;
    this.#found = found;
  }

  noteTemplate(cursor: Cursor): void {
    const { cursors } = this.#readers;
    const isFree =
      cursor.kind === CursorKind.FunctionTemplate &&
      cursors.clang.templateKind(cursor) === CursorKind.Function;
    if (isFree && cursors.clang.name(cursor) === 'begin')
      this.#scopes.add(scopeOf(cursors.qualifiedName(cursor)));
  }

  /** Returns whether it found any, since their elements may be classes that are still to be read. */
  read(): boolean {
    const { classes, functions } = this.#found;
    const before = this.#asked.size;
    const named = new Set<string>();
    for (const { name, place, parameters } of functions.values()) {
      const given = parameters.length === 1 && lastName(name) === 'begin' ? parameters[0]?.type : undefined;
      const type = given?.kind === 'reference' ? given.target : given;
      if (type?.kind === 'class') named.add(type.spelling);
      else if (type?.kind === 'c' && !this.#asked.has(type.spelling)) this.#addRecord({ name, place, type });
    }
    for (const [name, declaration] of classes) {
      const { elements } = declaration;
      const isCandidate = named.has(name) || (this.#scopes.size > 0 && this.#scopes.has(scopeOf(name)));
      if (isCandidate && !elements.mutable && !elements.const && !this.#asked.has(name))
        classes.set(name, { ...declaration, elements: this.#elementsOf(name) });
    }
    return this.#asked.size > before;
  }

  #addRecord(range: Omit<RecordRange, 'elements'>): void {
    this.#found.recordRanges.push({ ...range, elements: this.#elementsOf(range.type.spelling) });
  }

  #elementsOf(spelling: string): Elements {
    this.#asked.add(spelling);
    const [mutable, constant] = ['', 'const '].map((qualifier) => {
      const range = `*(${qualifier}${spelling} *)0`;
      return typeOfExpression(this.#readers, `(void)end(${range}), *begin(${range})`);
    });
    return { mutable, const: constant };
  }
}
