// Questions about C++ cursors that every reader here asks.
import type { Access } from '../../model/cpp/declarations.js';
import { lastName, writtenArguments } from '../../model/cpp/names.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import { Availability, CursorKind, TypeKind } from '../libclang/kinds.js';
import type { Libclang } from '../libclang/library.js';
import type { Unit } from '../libclang/unit.js';

const STANDARD_NAMESPACE = /^(?:std|__gnu_cxx|__gnu_debug|__cxxabiv1|__pstl)(?:::|$)/;

export const isStandardName = (name: string): boolean => STANDARD_NAMESPACE.test(name);

export const isClass = ({ kind }: Cursor): boolean =>
  kind === CursorKind.Class || kind === CursorKind.Struct || kind === CursorKind.Union;

export const isClassTemplate = ({ kind }: Cursor): boolean =>
  kind === CursorKind.ClassTemplate || kind === CursorKind.PartialSpecialization;

export const isValid = ({ kind }: Cursor): boolean =>
  kind < CursorKind.FirstInvalid || kind > CursorKind.LastInvalid;

/** So are `extern "C"` blocks to older versions, but those have no name. */
export const isVariableTemplate = (clang: Libclang, cursor: Cursor): boolean =>
  cursor.kind === CursorKind.Unexposed && /^\w+$/.test(clang.name(cursor));

export const isLinkageBlock = ({ kind }: Cursor): boolean =>
  kind === CursorKind.LinkageSpecification || kind === CursorKind.Unexposed;

export class Cursors {
  readonly clang: Libclang;
  readonly unit: Unit;

  constructor(unit: Unit) {
    this.clang = unit.clang;
    this.unit = unit;
  }

  /** The name by which a function or variable is looked up. */
  symbolOf(cursor: Cursor): string {
    return this.unit.undecorated(this.clang.mangling(cursor));
  }

  /** Without its own qualifiers. */
  spell(type: ClangType): string {
    const canonical = this.clang.canonicalType(type);
    const text = this.#withQualifiedArguments(canonical).replaceAll('(anonymous namespace)::', '');
    if (!this.clang.isConst(canonical) && !this.clang.isVolatile(canonical)) return text;
    if (canonical.kind !== TypeKind.Pointer) return text.replace(/^(?:const |volatile )+/, '');
    return text.replace(/\*(?:const| ?volatile)+$/, '*').replace(/\(\*const\)/, '(*)');
  }

  /** What is behind all of a canonical type's pointers and references. */
  innermost(type: ClangType): ClangType {
    const pointee = this.clang.pointee(type);
    return pointee.kind === TypeKind.Invalid ? type : this.innermost(pointee);
  }

  /** Newer versions print an explicit specialisation as it was written, which is no name outside its namespace. */
  #withQualifiedArguments(canonical: ClangType): string {
    const { clang } = this;
    const text = clang.typeSpelling(canonical);
    if (!text.includes('<') || isStandardName(text.replace(/^const /, ''))) return text;
    const inner = this.innermost(canonical);
    const args = inner.kind === TypeKind.Record ? this.templateArguments(inner) : [];
    if (args.every(({ kind }) => kind === TypeKind.Invalid)) return text;
    const last = lastName(clang.typeSpelling(inner));
    const written = writtenArguments(last);
    // Arguments that have their defaults are not printed. One that is a value has no type here.
    const list = args
      .slice(0, written.length)
      .map((argument, index) =>
        argument.kind === TypeKind.Invalid
          ? written[index]?.trim()
          : this.#withQualifiedArguments(clang.canonicalType(argument)),
      );
    return last.endsWith('<>')
      ? text
      : text.replace(last, () => `${last.slice(0, last.indexOf('<'))}<${list.join(', ')}>`);
  }

  /** As a program would write it, so without inline and unnamed namespaces. */
  qualifiedName(cursor: Cursor, name = this.clang.name(cursor)): string {
    const parent = this.clang.semanticParent(cursor);
    if (isClass(parent)) return `${this.spell(this.clang.type(parent))}::${name}`;
    if (parent.kind === CursorKind.Namespace) {
      const scope = this.clang.isInlineNamespace(parent) ? '' : this.clang.name(parent);
      return this.qualifiedName(parent, scope ? `${scope}::${name}` : name);
    }
    return isLinkageBlock(parent) ? this.qualifiedName(parent, name) : name;
  }

  /** A class or an enum with no name of its own stands where its keyword does. */
  isUnnamed(tag: Cursor): boolean {
    return this.clang.location(tag).position === this.clang.extent(tag).position;
  }

  accessOf(cursor: Cursor): Access {
    return (['public', 'public', 'protected', 'private'] as const)[this.clang.access(cursor)] ?? 'public';
  }

  /** Whether code outside its classes may name it. */
  isReachable(cursor: Cursor): boolean {
    const parent = this.clang.semanticParent(cursor);
    if (!isClass(parent)) return !isClassTemplate(parent) && parent.kind !== CursorKind.Function;
    return this.accessOf(cursor) === 'public' && this.isReachable(parent);
  }

  isDeleted(cursor: Cursor): boolean {
    return this.clang.availability(cursor) === Availability.NotAvailable;
  }

  /** What an instantiated class or function was made from. */
  patternOf(cursor: Cursor): Cursor | undefined {
    const pattern = this.clang.specializedTemplate(cursor);
    if (!isValid(pattern)) return undefined;
    const definition = isClass(cursor) ? this.clang.definition(pattern) : pattern;
    return isValid(definition) ? definition : pattern;
  }

  /** libclang shows no members of a class that the compiler instantiated, so these are then its template's. */
  writtenMembers(definition: Cursor): { readonly members: Cursor[]; readonly isInstantiated: boolean } {
    const own = this.clang.children(definition);
    const pattern = this.patternOf(definition);
    const isWritten = own.some(({ kind }) => kind < CursorKind.FirstReference || kind === CursorKind.Base);
    return !pattern || isWritten || this.#isExplicitSpecialization(definition, pattern)
      ? { members: own, isInstantiated: false }
      : { members: this.clang.children(pattern), isInstantiated: true };
  }

  /** An instantiation stands where its template does, unless a line such as `template class Box<int>;` asks for it. */
  #isExplicitSpecialization(definition: Cursor, pattern: Cursor): boolean {
    const [own, other] = [definition, pattern].map((each) => this.clang.location(each).position);
    return own !== other && this.unit.tokens(definition).slice(0, 3).join('') === 'template<>';
  }

  /** What a using-declaration brings. */
  usedBy(using: Cursor): Cursor[] {
    const all = this.clang.referenced(using);
    return Array.from({ length: this.clang.overloadCount(all) }, (_, index) =>
      this.clang.overload(all, index),
    );
  }

  /** The namespace that an alias stands for, through any other aliases. */
  aliasedBy(alias: Cursor): Cursor {
    const named = this.clang.referenced(this.clang.children(alias).at(-1) as Cursor);
    return named.kind === CursorKind.NamespaceAlias ? this.aliasedBy(named) : named;
  }

  templateArguments(type: ClangType): ClangType[] {
    const count = Math.max(0, this.clang.templateArgumentCount(type));
    return Array.from({ length: count }, (_, index) => this.clang.templateArgument(type, index));
  }
}
