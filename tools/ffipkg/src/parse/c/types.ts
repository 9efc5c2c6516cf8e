import type { FunctionType, Layout, Parameter, ScalarName, Type } from '../../model/types.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import { CursorKind, TypeKind } from '../libclang/kinds.js';
import type { Libclang } from '../libclang/library.js';
import type { Unit } from '../libclang/unit.js';
import { attributesOf, isNonnull } from './attributes.js';

/** By CXTypeKind. */
const SCALARS: Readonly<Record<number, ScalarName>> = {
  3: 'bool',
  4: 'char',
  5: 'uchar',
  8: 'ushort',
  9: 'uint',
  10: 'ulong',
  11: 'ulonglong',
  12: 'uint128',
  13: 'char',
  14: 'schar',
  16: 'short',
  17: 'int',
  18: 'long',
  19: 'longlong',
  20: 'int128',
  21: 'float',
  22: 'double',
  23: 'longdouble',
  30: 'float128',
  31: 'float16',
  32: 'float16',
};

/** By CXCallingConv. 1 is the platform's default. */
const CONVENTIONS: Readonly<Record<number, FunctionType['convention']>> = {
  2: 'stdcall',
  3: 'fastcall',
  4: 'thiscall',
};

/** What the names in a type stand for. */
export interface TypeNames {
  /** The type at the end of the chain of typedefs. Undefined for a typedef that is not among the declarations. */
  typedef(name: string): Type | undefined;
  /** The record or enum type that the cursor declares; undefined if it is not among the declarations. */
  tag(declaration: Cursor): Type | undefined;
  /** Where a typedef is not known by its plain name. */
  readonly typedefName?: ((type: ClangType) => string) | undefined;
}

function qualified(type: Type, isConst: unknown, isVolatile: unknown): Type {
  if (!isConst && !isVolatile) return type;
  return { ...type, ...(isConst ? { const: true } : {}), ...(isVolatile ? { volatile: true } : {}) };
}

/** Looks through typedefs, and keeps the qualifiers met on the way. */
export function resolve(type: Type, names: Pick<TypeNames, 'typedef'>): Type {
  const meaning = type.kind === 'typedef' && names.typedef(type.name);
  return meaning ? qualified(meaning, type.const, type.volatile) : type;
}

/** Whether a function's parameter list is written out in the type, and so may hold names. */
function listsParameters(type: Type): boolean {
  if (type.kind === 'pointer') return listsParameters(type.target);
  if (type.kind === 'array') return listsParameters(type.element);
  return type.kind === 'function';
}

const NO_RETURN = /\) __attribute__\(\(noreturn\)\)[^,)]*$/;

const isFunction = ({ kind }: ClangType) =>
  kind === TypeKind.FunctionProto || kind === TypeKind.FunctionNoProto;

/** Turns the types of one unit into the model's. */
export class TypeReader {
  readonly #unit: Unit;
  readonly #clang: Libclang;
  readonly #names: TypeNames;
  readonly #types = new Map<number, Type>();
  readonly #parameters = new Map<number, Parameter>();

  constructor(unit: Unit, names: TypeNames) {
    this.#unit = unit;
    this.#clang = unit.clang;
    this.#names = names;
  }

  read(type: ClangType): Type {
    let known = this.#types.get(type.a);
    if (!known) {
      known = this.#convert(type);
      this.#types.set(type.a, known);
    }
    return known;
  }

  /** Reads the type that `declaration` writes, with the names that it gives to parameters. */
  declared(declaration: Cursor, type = this.#clang.type(declaration)): Type {
    const plain = this.read(type);
    return listsParameters(plain) ? this.named(type, this.#clang.children(declaration)) : plain;
  }

  /** The same as `declared`, for a caller that has the declaration's children already. */
  named(type: ClangType, children: readonly Cursor[]): Type {
    return this.#convert(
      type,
      children.filter((child) => child.kind === CursorKind.Parameter),
    );
  }

  scalar(type: ClangType): ScalarName | undefined {
    return SCALARS[this.#clang.canonicalType(type).kind];
  }

  layout(type: ClangType): Layout {
    return { size: Number(this.#clang.sizeOf(type)), alignment: Number(this.#clang.alignOf(type)) };
  }

  /** `written` holds the parameters not yet used, in libclang's order: those within a result come first. */
  #convert(type: ClangType, written?: Cursor[]): Type {
    if (isFunction(type)) return this.#function(type, written);
    return qualified(
      this.#unqualified(type, written),
      this.#clang.isConst(type),
      this.#clang.isVolatile(type),
    );
  }

  #inner(type: ClangType, written?: Cursor[]): Type {
    return written?.length ? this.#convert(type, written) : this.read(type);
  }

  #unqualified(type: ClangType, written?: Cursor[]): Type {
    const clang = this.#clang;
    const scalar = SCALARS[type.kind];
    if (scalar) return { kind: 'scalar', name: scalar };
    switch (type.kind) {
      case TypeKind.Void:
        return { kind: 'void' };
      // In the type of a function pointer, C++'s reference travels as a pointer does.
      case TypeKind.LValueReference:
      case TypeKind.Pointer:
        return this.#pointer(type, written);
      case TypeKind.Elaborated:
        return this.read(clang.namedType(type));
      case TypeKind.Typedef:
        return this.#typedef(type);
      case TypeKind.Record:
      case TypeKind.Enum:
        return this.#names.tag(clang.typeDeclaration(type)) ?? this.#unsupported(type);
      case TypeKind.ConstantArray:
      case TypeKind.IncompleteArray:
      case TypeKind.VariableArray: {
        const length = type.kind === TypeKind.ConstantArray ? Number(clang.elementCount(type)) : null;
        return { kind: 'array', element: this.#inner(clang.element(type), written), length };
      }
      case TypeKind.Vector:
      case TypeKind.ExtVector: {
        const length = Number(clang.elementCount(type));
        return { kind: 'vector', element: this.read(clang.element(type)), length, layout: this.layout(type) };
      }
      case TypeKind.Complex: {
        const element = this.scalar(clang.element(type));
        return element ? { kind: 'complex', element } : this.#unsupported(type);
      }
      case TypeKind.Atomic:
        return {
          kind: 'atomic',
          value: this.#inner(clang.valueType(type), written),
          layout: this.layout(type),
        };
      default:
        return this.#sugared(type, written);
    }
  }

  #pointer(type: ClangType, written?: Cursor[]): Type {
    const pointee = this.#clang.pointee(type);
    const target = this.#inner(pointee, written);
    if (target.kind !== 'unsupported' || this.#clang.canonicalType(pointee).kind !== TypeKind.Record) {
      return { kind: 'pointer', target };
    }
    // A pointer to a record that no header declares is as good as any other pointer.
    return { kind: 'pointer', target: qualified({ kind: 'void' }, target.const, target.volatile) };
  }

  #typedefName(type: ClangType): string {
    return (this.#names.typedefName ?? this.#clang.typedefName)(type);
  }

  #typedef(type: ClangType): Type {
    const name = this.#typedefName(type);
    if (name === '__builtin_va_list') return { kind: 'vaList', layout: this.layout(type) };
    if (this.#names.typedef(name)) return { kind: 'typedef', name };
    const canonical = this.#clang.canonicalType(type);
    return canonical.a === type.a ? this.#unsupported(type) : this.read(canonical);
  }

  /** Attributes, `typeof` and whatever else libclang does not take apart. */
  #sugared(type: ClangType, written?: Cursor[]): Type {
    const clang = this.#clang;
    const canonical = clang.canonicalType(type);
    if (this.#typedefName(type)) {
      return qualified(this.#typedef(type), clang.isConst(canonical), clang.isVolatile(canonical));
    }
    if (isFunction(canonical)) return this.#function(type, written);
    const modified = clang.modifiedType(type);
    if (modified.kind !== TypeKind.Invalid) return this.#inner(modified, written);
    return canonical.a === type.a ? this.#unsupported(type) : this.#inner(canonical, written);
  }

  #unsupported(type: ClangType): Type {
    return { kind: 'unsupported', spelling: this.#clang.typeSpelling(type) };
  }

  #function(type: ClangType, written?: Cursor[]): FunctionType {
    const clang = this.#clang;
    const resultType = clang.resultType(type);
    let result = this.read(resultType);
    if (listsParameters(result)) result = this.#inner(resultType, written);
    const count = clang.parameterCount(type);
    const cursors = written && written.length >= count ? written.splice(0, count) : undefined;
    const parameters: Parameter[] = [];
    for (let index = 0; index < count; index++) {
      parameters.push(this.#parameter(clang.parameterType(type, index), cursors?.[index]));
    }
    const variadic = clang.isVariadic(type) !== 0;
    const unprototyped = variadic && clang.canonicalType(type).kind === TypeKind.FunctionNoProto;
    const convention = clang.convention(type);
    // libclang shows this attribute only in the type's spelling.
    const neverReturns =
      result.kind === 'void' && NO_RETURN.test(clang.typeSpelling(clang.canonicalType(type)));
    return {
      kind: 'function',
      result,
      parameters,
      variadic: variadic && !unprototyped,
      ...(unprototyped && { unprototyped }),
      ...(neverReturns && { neverReturns }),
      ...(isNonnull(this.#unit, resultType) && { resultNonnull: true }),
      ...(convention !== 1 && { convention: CONVENTIONS[convention] ?? 'other' }),
    };
  }

  #parameter(type: ClangType, cursor: Cursor | undefined): Parameter {
    let parameter = this.#parameters.get(type.a);
    if (!parameter) {
      parameter = {
        name: '',
        ...this.#adjust(this.read(type)),
        ...(isNonnull(this.#unit, type) && { nonnull: true }),
      };
      this.#parameters.set(type.a, parameter);
    }
    if (!cursor) return parameter;
    if (listsParameters(parameter.type))
      parameter = { ...parameter, ...this.#adjust(this.declared(cursor, type)) };
    if (attributesOf(this.#unit, cursor).has('nonnull')) parameter = { ...parameter, nonnull: true };
    return { ...parameter, name: this.#clang.name(cursor) };
  }

  #adjust(type: Type): Pick<Parameter, 'type' | 'minLength' | 'isArray'> {
    const resolved = resolve(type, this.#names);
    if (resolved.kind === 'function') return { type: { kind: 'pointer', target: type } };
    if (resolved.kind !== 'array') return { type };
    const target = qualified(resolved.element, resolved.const, resolved.volatile);
    return {
      type: { kind: 'pointer', target },
      ...(resolved.length ? { minLength: resolved.length } : { isArray: true }),
    };
  }
}
