// What follows from a class's members. libclang has no question for these, and asking the compiler would cost
// a run of it. A wrong guess here costs a wrapper that does not compile, or keeps something alive for longer.
import type { ClassTraits } from '../../model/cpp/declarations.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import { CursorKind, TypeKind } from '../libclang/kinds.js';
import { type Cursors, isClass, isLinkageBlock, isStandardName, isValid } from './cursors.js';

const SCALAR: ClassTraits = { isCopyable: true, holdsPointers: false, hasDestructor: false, isTrivial: true };
const POINTER: ClassTraits = { ...SCALAR, holdsPointers: true };
const REFERENCE: ClassTraits = { ...POINTER, holdsReferences: true };

const STANDARD_UNCOPYABLE =
  /unique_|auto_ptr|mutex|atomic|thread|^future|promise|stream|buf$|condition_var|once_flag|_task/;
const STANDARD_SHARING = /^(?:shared_ptr|weak_ptr|function|any|shared_future)$/;
const STANDARD_VIEW = /view$|^span$|iterator$|^reference_wrapper$|^initializer_list$/;

/** What a plain struct may have among its members. */
const PLAIN_MEMBERS: ReadonlySet<number> = new Set([
  CursorKind.Field,
  CursorKind.Struct,
  CursorKind.Union,
  CursorKind.Enum,
  CursorKind.AccessSpecifier,
]);

function combine(parts: readonly ClassTraits[]): ClassTraits {
  return {
    isCopyable: parts.every(({ isCopyable }) => isCopyable),
    holdsPointers: parts.some(({ holdsPointers }) => holdsPointers),
    holdsReferences: parts.some(({ holdsReferences }) => holdsReferences),
    hasDestructor: parts.some(({ hasDestructor }) => hasDestructor),
    isTrivial: parts.every(({ isTrivial }) => isTrivial),
  };
}

/** A class with a copy constructor of its own can be copied, whatever its bases are. */
export const withBases = (own: ClassTraits, bases: readonly ClassTraits[]): ClassTraits => ({
  ...combine([own, ...bases]),
  isCopyable: own.isCopyable,
});

export class TypeTraits {
  readonly #cursors: Cursors;
  /** Structs that are classes for the way in which they are used, as bases or in smart pointers. */
  readonly #promoted: ReadonlySet<string>;
  readonly #traits = new Map<number, ClassTraits>();
  readonly #plain = new Map<number, boolean>();

  constructor(cursors: Cursors, promoted: ReadonlySet<string>) {
    this.#cursors = cursors;
    this.#promoted = promoted;
  }

  of(written: ClangType): ClassTraits {
    const { clang } = this.#cursors;
    const type = clang.canonicalType(written);
    if (type.kind === TypeKind.Pointer) return POINTER;
    if (type.kind === TypeKind.LValueReference) return REFERENCE;
    if (type.kind === TypeKind.RValueReference) return { ...REFERENCE, isCopyable: false };
    if (type.kind === TypeKind.ConstantArray) return this.of(clang.element(type));
    if (type.kind !== TypeKind.Record) return SCALAR;
    const declaration = clang.typeDeclaration(type);
    let found = this.#traits.get(declaration.a);
    if (!found) {
      // A class may hold a container of itself.
      this.#traits.set(declaration.a, SCALAR);
      const isStandard = isStandardName(this.#cursors.spell(type));
      found = isStandard ? this.#ofStandard(type, clang.name(declaration)) : this.#ofClass(type, declaration);
      this.#traits.set(declaration.a, found);
    }
    return found;
  }

  /** Whether C could have declared it, so that it is bound as C's records are. */
  isPlain(declaration: Cursor): boolean {
    const key = this.#cursors.clang.canonical(declaration).a;
    let isPlain = this.#plain.get(key);
    if (isPlain === undefined) {
      // A struct that points to itself is as plain as the rest of it.
      this.#plain.set(key, true);
      isPlain = this.#judge(declaration);
      this.#plain.set(key, isPlain);
    }
    return isPlain;
  }

  #judge(declaration: Cursor): boolean {
    const cursors = this.#cursors;
    const { clang } = cursors;
    const name = cursors.spell(clang.type(declaration));
    if (isStandardName(name) || this.#promoted.has(name) || cursors.patternOf(declaration)) return false;
    if (!cursors.isReachable(declaration) && !cursors.isUnnamed(declaration)) return false;
    const definition = clang.definition(declaration);
    if (!isValid(definition)) return true;
    const isInC = this.#isInLinkageBlock(definition);
    return clang.children(definition).every((member) => {
      if (member.kind >= CursorKind.UnexposedAttribute) return true;
      if (!PLAIN_MEMBERS.has(member.kind)) return false;
      if (member.kind === CursorKind.Field) return this.#isPlainField(member);
      if (member.kind === CursorKind.AccessSpecifier) return true;
      if (cursors.accessOf(member) !== 'public') return false;
      // A name within it needs a class to stand on.
      return isClass(member) ? (isInC || cursors.isUnnamed(member)) && this.isPlain(member) : isInC;
    });
  }

  #isPlainField(field: Cursor): boolean {
    const { clang } = this.#cursors;
    if (this.#cursors.accessOf(field) !== 'public' || this.hasInitializer(field)) return false;
    let type = clang.canonicalType(clang.type(field));
    while (type.kind === TypeKind.Pointer || clang.element(type).kind !== TypeKind.Invalid) {
      type = type.kind === TypeKind.Pointer ? clang.pointee(type) : clang.element(type);
    }
    if (type.kind !== TypeKind.Record) return !isReference(type) && type.kind !== TypeKind.MemberPointer;
    return this.isPlain(clang.typeDeclaration(type));
  }

  hasInitializer(field: Cursor): boolean {
    const { clang } = this.#cursors;
    const last = clang.children(field).at(-1);
    if (!last || last.kind < CursorKind.UnexposedExpression || last.kind >= CursorKind.Block) return false;
    // The expression may also be a length or a width.
    const policy = clang.printingPolicy(field);
    const printed = clang.print(field, policy);
    clang.disposePrintingPolicy(policy);
    return /[={]/.test(printed);
  }

  #isInLinkageBlock(cursor: Cursor): boolean {
    const parent = this.#cursors.clang.semanticParent(cursor);
    if (isClass(parent)) return this.#isInLinkageBlock(parent);
    return isLinkageBlock(parent);
  }

  #ofStandard(type: ClangType, template: string): ClassTraits {
    if (STANDARD_VIEW.test(template)) return POINTER;
    if (STANDARD_SHARING.test(template)) return { ...POINTER, hasDestructor: true, isTrivial: false };
    const held = this.#cursors.templateArguments(type);
    const parts = combine(held.map((argument) => this.of(argument)));
    return {
      isCopyable:
        parts.isCopyable &&
        !STANDARD_UNCOPYABLE.test(template) &&
        !held.some((it) => this.#isOnlyDeclared(it)),
      holdsPointers: parts.holdsPointers || /^(?:unique|auto)_ptr$/.test(template),
      hasDestructor: true,
      isTrivial: false,
    };
  }

  /** A container of such a class can be a member, but only the library's own code can copy it. */
  #isOnlyDeclared(type: ClangType): boolean {
    const { clang } = this.#cursors;
    const declaration = clang.typeDeclaration(clang.canonicalType(type));
    return (
      isClass(declaration) && !this.#cursors.patternOf(declaration) && !isValid(clang.definition(declaration))
    );
  }

  #ofClass(type: ClangType, declaration: Cursor): ClassTraits {
    const cursors = this.#cursors;
    const { clang } = cursors;
    const definition = clang.definition(declaration);
    if (!isValid(definition)) return SCALAR;
    const { members } = cursors.writtenMembers(definition);
    const bases = members.filter(({ kind }) => kind === CursorKind.Base);
    const parts = combine([...bases, ...clang.fields(type)].map((part) => this.of(clang.type(part))));
    const constructors = members.filter(({ kind }) => kind === CursorKind.Constructor);
    const copies = constructors.filter((each) => clang.isCopyConstructor(each));
    // One that takes no const object takes from its source, as `auto_ptr`'s does.
    const copy = copies.find((each) =>
      clang.isConst(clang.canonicalType(clang.pointee(clang.parameterType(clang.type(each), 0)))),
    );
    const isCopyable = copy
      ? cursors.accessOf(copy) !== 'private' &&
        !cursors.isDeleted(copy) &&
        (!clang.isDefaulted(copy) || parts.isCopyable)
      : copies.length === 0 && parts.isCopyable && !members.some((member) => this.#moves(member));
    const isWritten = (member: Cursor | undefined): boolean =>
      member !== undefined && !clang.isDefaulted(member);
    const isVirtual = (member: Cursor): boolean =>
      (member.kind === CursorKind.Base ? clang.isVirtualBase(member) : clang.isVirtual(member)) !== 0;
    const pointsToItsKind = (field: Cursor): boolean =>
      clang.typeDeclaration(clang.pointee(clang.canonicalType(clang.type(field)))).a === definition.a;
    const hasUnknownPart =
      cursors.patternOf(definition) !== undefined &&
      clang.fields(type).some((field) => this.#mayReferThroughBase(clang.type(field)));
    const destructor = members.find(({ kind }) => kind === CursorKind.Destructor);
    return {
      isCopyable,
      holdsPointers: parts.holdsPointers || hasUnknownPart,
      holdsReferences: parts.holdsReferences || hasUnknownPart || clang.fields(type).some(pointsToItsKind),
      hasDestructor: parts.hasDestructor || isWritten(destructor),
      isTrivial:
        parts.isTrivial &&
        isCopyable &&
        !isWritten(destructor) &&
        !isWritten(copy) &&
        !members.some(isVirtual),
    };
  }

  /**
   * An expression holds its operands' expressions by value, and those may have their references in a base that only
   * the compiler knows.
   */
  #mayReferThroughBase(written: ClangType): boolean {
    const cursors = this.#cursors;
    const { clang } = cursors;
    const type = clang.canonicalType(written);
    const definition = clang.definition(clang.typeDeclaration(type));
    if (type.kind !== TypeKind.Record || !isValid(definition) || isStandardName(cursors.spell(type)))
      return false;
    const hasClassArgument = cursors
      .templateArguments(type)
      .some((it) => cursors.innermost(it).kind === TypeKind.Record);
    return (
      hasClassArgument &&
      cursors
        .writtenMembers(definition)
        .members.some(
          (it) => it.kind === CursorKind.Base && clang.canonicalType(clang.type(it)).kind !== TypeKind.Record,
        )
    );
  }

  #moves(member: Cursor): boolean {
    const { clang } = this.#cursors;
    if (member.kind === CursorKind.Constructor) return clang.isMoveConstructor(member) !== 0;
    if (member.kind !== CursorKind.Method || clang.name(member) !== 'operator=') return false;
    const parameter = clang.parameterType(clang.type(member), 0);
    const source = clang.typeDeclaration(clang.canonicalType(clang.pointee(parameter)));
    return parameter.kind === TypeKind.RValueReference && source.a === clang.semanticParent(member).a;
  }
}

export const isReference = ({ kind }: ClangType): boolean =>
  kind === TypeKind.LValueReference || kind === TypeKind.RValueReference;
