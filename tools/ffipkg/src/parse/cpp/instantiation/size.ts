// Tells the large class templates, those that inherit hundreds of methods, before any is instantiated. In a library
// of expression templates nearly every such method returns another of them.
import type { Cursor } from '../../libclang/abi.js';
import { CursorKind, TypeKind } from '../../libclang/kinds.js';
import { type Cursors, isClassTemplate, isStandardName, isValid } from '../cursors.js';
import { isMethod } from '../functions.js';

/** The methods that make a template a giant. One giant is only a big class, but several are the bases of the rest. */
const GIANT = 100;
const FEWEST_GIANTS = 2;

/** What is known lasts from one reading to the next. */
export interface KnownSizes {
  hasLarge?: boolean;
  functions?: ReadonlyMap<string, number>;
  readonly isLarge: Map<string, boolean>;
}

export class TemplateSizes {
  /** Whether the headers have any large template. */
  readonly hasLarge: boolean;
  readonly #cursors: Cursors;
  readonly #isLarge: Map<string, boolean>;
  readonly #functions: ReadonlyMap<string, number>;

  constructor(cursors: Cursors, topLevel: readonly Cursor[], known: KnownSizes) {
    this.#cursors = cursors;
    this.#isLarge = known.isLarge;
    const templates = known.functions ? [] : this.#templatesIn(topLevel);
    known.hasLarge ??=
      templates.filter((each) => this.#isGiant(each) && this.#basesOf(each).length > 0).length >=
      FEWEST_GIANTS;
    known.functions ??= this.#countFunctions(templates);
    this.hasLarge = known.hasLarge;
    this.#functions = known.functions;
  }

  /** The constructors and methods of a template, or of the partial specialisation of it that has the most. */
  functionsOf(template: string): number {
    return this.#functions.get(template) ?? 0;
  }

  isLarge(template: Cursor): boolean {
    if (!this.hasLarge) return false;
    const name = this.#cursors.qualifiedName(template);
    if (!this.#isLarge.has(name)) {
      // A template may derive from another instantiation of itself.
      this.#isLarge.set(name, false);
      this.#isLarge.set(
        name,
        this.#basesOf(template).some((base) => this.#mayBeGiant(base)),
      );
    }
    return this.#isLarge.get(name) === true;
  }

  #members(template: Cursor): Cursor[] {
    const { clang } = this.#cursors;
    const definition = clang.definition(template);
    return isValid(definition) ? clang.children(definition) : [];
  }

  #basesOf(template: Cursor): Cursor[] {
    return this.#members(template).filter(({ kind }) => kind === CursorKind.Base);
  }

  #isGiant(template: Cursor): boolean {
    return (
      this.#members(template).filter((it) => isMethod(it) || it.kind === CursorKind.FunctionTemplate).length >
      GIANT
    );
  }

  /** It may be where a trait chooses it, as in `typename base_of<T>::type`, or where a specialisation defines it. */
  #mayBeGiant(base: Cursor): boolean {
    const { clang } = this.#cursors;
    const type = clang.canonicalType(clang.type(base));
    const template = clang.typeDeclaration(type);
    if (!isClassTemplate(template))
      return type.kind !== TypeKind.Record && clang.typeSpelling(type).includes('::');
    if (isStandardName(this.#cursors.qualifiedName(template))) return false;
    return !isValid(clang.definition(template)) || this.#isGiant(template) || this.isLarge(template);
  }

  #countFunctions(templates: readonly Cursor[]): Map<string, number> {
    const counts = new Map<string, number>();
    for (const template of templates) {
      const name = this.#cursors.qualifiedName(template);
      const own = this.#members(template).filter((it) => isMethod(it) || it.kind === CursorKind.Constructor);
      counts.set(name, Math.max(own.length, counts.get(name) ?? 0));
    }
    return counts;
  }

  #templatesIn(declarations: readonly Cursor[]): Cursor[] {
    const { clang } = this.#cursors;
    return declarations.flatMap((each) => {
      if (isClassTemplate(each)) return clang.definition(each).a === each.a ? each : [];
      const isEntered = each.kind === CursorKind.Namespace && !isStandardName(clang.name(each));
      return isEntered ? this.#templatesIn(clang.children(each)) : [];
    });
  }
}
