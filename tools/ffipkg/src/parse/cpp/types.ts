import type { CppType, TemplateArgument } from '../../model/cpp/declarations.js';
import { isSpellable } from '../../model/cpp/names.js';
import type { TypeReader } from '../c/types.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import { isAvoided } from '../libclang/crashes.js';
import { CursorKind, TypeKind } from '../libclang/kinds.js';
import { type Cursors, isStandardName } from './cursors.js';
import type { RecipeTypes } from './recipe-types.js';
import { defaultsOf, integerArgument, primaryTemplate } from './templates.js';
import { isReference, type TypeTraits } from './traits.js';

/** What reading a type may ask of whoever collects the classes. */
export interface ClassCollector {
  /** Returns whether the class is among the model's. */
  want(name: string, declaration: Cursor): boolean;
  /** Why an instantiation is not, and what would bind it. */
  cureFor(name: string): string | undefined;
  /** Has a plain struct be a class from the next reading on. */
  promote(name: string): void;
  readonly named: RecipeTypes;
}

export class CppTypeReader {
  readonly #cursors: Cursors;
  readonly #traits: TypeTraits;
  readonly #cTypes: TypeReader;
  readonly #classes: ClassCollector;
  /** By standard template: which of its parameters have defaults. */
  readonly #defaults = new Map<string, boolean[]>();

  constructor(cursors: Cursors, traits: TypeTraits, cTypes: TypeReader, classes: ClassCollector) {
    this.#cursors = cursors;
    this.#traits = traits;
    this.#cTypes = cTypes;
    this.#classes = classes;
  }

  read(written: ClangType): CppType {
    const { clang } = this.#cursors;
    const type = clang.canonicalType(written);
    const common = { spelling: this.#spell(type), const: clang.isConst(type) !== 0 };
    if (/^(?:struct )?__va_list_tag ?(?:\*|\[1\])$|^std::__va_list$/.test(common.spelling)) {
      return { ...common, kind: 'vaList', spelling: '__builtin_va_list' };
    }
    if (type.kind === TypeKind.NullPointer)
      return { ...common, kind: 'nullptr', spelling: 'decltype(nullptr)' };
    if (type.kind === TypeKind.Pointer || isReference(type)) {
      // The type as it is written has the typedefs, such as `size_t`.
      const target = this.#target(clang.pointee(written.kind === type.kind ? written : type));
      if (type.kind === TypeKind.Pointer && target.kind === 'c') return this.#asC(written, common);
      const kind =
        type.kind === TypeKind.Pointer
          ? 'pointer'
          : type.kind === TypeKind.LValueReference
            ? 'reference'
            : 'rvalue';
      return { ...common, kind, target };
    }
    if (type.kind === TypeKind.Record || type.kind === TypeKind.Enum) {
      const read =
        type.kind === TypeKind.Record ? this.#record(written, type, common) : this.#asC(written, common);
      const isOpaque = read.kind !== 'class' && this.#classes.named.isConverted(this.#cursors.spell(type));
      return isOpaque
        ? { ...common, spelling: this.#cursors.spell(type), kind: 'standard', template: '', args: [] }
        : read;
    }
    const element =
      clang.element(type).kind === TypeKind.Invalid ? undefined : this.read(clang.element(type));
    if (!element || element.kind === 'c') return this.#asC(written, common);
    return { ...common, kind: 'array', element, length: Math.max(0, Number(clang.elementCount(type))) };
  }

  /** The type of a parameter, where an array or a function has become a pointer. */
  parameter(written: ClangType, adjusted: ClangType): CppType {
    const isAdjusted = this.#cursors.clang.canonicalType(written).kind !== adjusted.kind;
    return this.read(isAdjusted ? adjusted : written);
  }

  /** A struct of C's may share its name with a function, as `stat` does, and then needs its keyword. */
  #spell(type: ClangType): string {
    const cursors = this.#cursors;
    const spelling = cursors.spell(type);
    const inner = cursors.innermost(type);
    if (inner.kind !== TypeKind.Record || /::|<|__va_list|\)/.test(spelling)) return spelling;
    const declaration = cursors.clang.typeDeclaration(inner);
    if (cursors.isUnnamed(declaration) || !this.#traits.isPlain(declaration)) return spelling;
    const keyword = declaration.kind === CursorKind.Union ? 'union' : 'struct';
    return spelling.replace(/^(?:const |volatile )*/, `$&${keyword} `);
  }

  /** C's function pointers take a reference as a pointer, and a pointer to a class as `void *`. */
  #target(written: ClangType): CppType {
    const { clang } = this.#cursors;
    const type = clang.canonicalType(written);
    if (type.kind !== TypeKind.FunctionProto) return this.read(written);
    const parts = [clang.resultType(type), ...this.#parametersOf(type)];
    const isC = parts.every((part) => {
      const read = this.read(part);
      return read.kind === 'reference'
        ? /^(?:c|class)$/.test(read.target.kind)
        : read.kind === 'c' || read.kind === 'pointer';
    });
    const spelling = this.#cursors.spell(type);
    return isC ? this.#asC(written, { spelling, const: false }) : { kind: 'unsupported', spelling };
  }

  #asC(written: ClangType, common: { spelling: string; const: boolean }): CppType {
    const type = this.#cTypes.read(written);
    return type.kind === 'unsupported' ? { ...common, kind: 'unsupported' } : { ...common, kind: 'c', type };
  }

  #record(written: ClangType, type: ClangType, common: { spelling: string; const: boolean }): CppType {
    const { clang } = this.#cursors;
    const declaration = clang.typeDeclaration(type);
    if (isAvoided(this.#cursors.unit, declaration)) return { ...common, kind: 'unsupported' };
    const smartPointer = this.#classes.named.smartPointerOf(declaration);
    if (smartPointer !== undefined) {
      const args = this.#cursors
        .templateArguments(type)
        .slice(0, 1)
        .map((object) => this.#pointee(object));
      return { ...common, kind: 'standard', template: smartPointer, args, isSmartPointer: true };
    }
    if (isStandardName(common.spelling)) return this.#standard(type, declaration, common);
    if (this.#traits.isPlain(declaration)) return this.#asC(written, common);
    const isKnown = isSpellable(common.spelling) && this.#classes.want(common.spelling, declaration);
    if (isKnown) return { ...common, kind: 'class' };
    return { ...common, kind: 'unsupported', cure: this.#classes.cureFor(common.spelling) };
  }

  #standard(type: ClangType, declaration: Cursor, common: { spelling: string; const: boolean }): CppType {
    const cursors = this.#cursors;
    const { clang } = cursors;
    const template = clang.name(declaration);
    const given = cursors.templateArguments(type);
    const args = given.map((argument, position): TemplateArgument => {
      if (argument.kind === TypeKind.Invalid)
        return { kind: 'value', integer: integerArgument(common.spelling, position) };
      // An allocator or a comparison of the library's is no reason to instantiate and bind it. A deleter is.
      const isPolicy = position > 0 && template !== 'unique_ptr' && this.#hasDefault(declaration, position);
      if (isPolicy && argument.kind === TypeKind.Record && !isStandardName(clang.typeSpelling(argument)))
        return { kind: 'unsupported', spelling: clang.typeSpelling(argument) };
      if (position === 0 && /^(?:unique|shared|weak)_ptr$/.test(template)) return this.#pointee(argument);
      if (argument.kind !== TypeKind.FunctionProto) return this.read(argument);
      return {
        kind: 'function',
        spelling: clang.typeSpelling(argument),
        result: this.read(clang.resultType(argument)),
        parameters: this.#parametersOf(argument).map((parameter) => this.read(parameter)),
      };
    });
    return { ...common, kind: 'standard', template, args };
  }

  /** What a smart pointer holds must be a class. */
  #pointee(type: ClangType): CppType {
    const read = this.read(type);
    if (read.kind === 'c' && type.kind === TypeKind.Record) this.#classes.promote(read.spelling);
    return read;
  }

  #hasDefault(instance: Cursor, position: number): boolean {
    const name = this.#cursors.qualifiedName(instance);
    if (!this.#defaults.has(name))
      this.#defaults.set(name, defaultsOf(this.#cursors, primaryTemplate(this.#cursors, instance)));
    return this.#defaults.get(name)?.[position] === true;
  }

  #parametersOf(type: ClangType): ClangType[] {
    const { clang } = this.#cursors;
    return Array.from({ length: clang.parameterCount(type) }, (_, index) => clang.parameterType(type, index));
  }
}
