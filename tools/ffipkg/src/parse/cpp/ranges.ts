// Ranges that have no `begin` and `end` of their own to read: the library's with free ones, and the standard's views.
import type { CppFunction, CppType, Elements, RecordRange } from '../../model/cpp/declarations.js';
import { lastName, scopeOf } from '../../model/cpp/names.js';
import type { Cursor } from '../libclang/abi.js';
import { CursorKind } from '../libclang/kinds.js';
import { isClass } from './cursors.js';
import type { Found } from './found.js';
import type { Readers } from './functions.js';

const STANDARD_RANGE = /^(?:(?!basic_string)\w+_view|subrange|generator|forward_list)$/;

function typeOf({ probes, types }: Readers, expression: string): CppType | undefined {
  const type = probes.type(`decltype(${expression})`);
  return type && types.read(type);
}

/** A view's type may have a lambda in it, and so no name. The compiler is asked about a call instead. */
export function withElement(
  readers: Readers,
  cursor: Cursor,
  parameters: CppFunction['parameters'],
  result: CppType,
): CppType {
  if (result.kind !== 'standard' || !STANDARD_RANGE.test(result.template)) return result;
  const { cursors } = readers;
  const { clang } = cursors;
  const parent = clang.semanticParent(cursor);
  const callee = isClass(parent)
    ? `std::declval<${clang.isConstMethod(cursor) ? 'const ' : ''}${cursors.spell(clang.type(parent))} &>().${clang.name(cursor)}`
    : cursors.qualifiedName(cursor);
  const args = parameters.map(({ type }) => `std::declval<${type.spelling}>()`);
  const element = typeOf(readers, `*std::begin(std::declval<decltype(${callee}(${args.join(', ')})) &>())`);
  return element ? { ...result, element } : result;
}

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
      return typeOf(this.#readers, `(void)end(${range}), *begin(${range})`);
    });
    return { mutable, const: constant };
  }
}
