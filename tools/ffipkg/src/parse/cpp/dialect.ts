import type { TypedefDeclaration } from '../../model/declarations.js';
import type { ScalarName } from '../../model/types.js';
import type { Dialect } from '../c/describe.js';
import { CursorKind, TypeKind } from '../libclang/kinds.js';
import type { Cursors } from './cursors.js';
import type { TypeTraits } from './traits.js';

/** By CXTypeKind: the types that C++ has built in, and C has as typedefs. */
const CHARACTERS: Readonly<Record<number, string>> = { 6: 'char16_t', 7: 'char32_t', 15: 'wchar_t' };
/** The standard library's own names for C's typedefs. */
const OF_C = /^(?:u?int\w*|s?size|ptrdiff)_t$/;

/** How the reader of C's declarations is to take those of C++ that are like them. */
export function cppDialect(cursors: Cursors, traits: TypeTraits): Dialect {
  const { clang } = cursors;
  return {
    nameOf: (cursor) => cursors.qualifiedName(cursor),
    tagOf(cursor) {
      if (cursor.kind !== CursorKind.Enum && !traits.isPlain(cursor)) return undefined;
      return cursors.isUnnamed(cursor) ? '' : cursors.qualifiedName(cursor);
    },
    instanceKey(cursor) {
      const isInstance = cursor.kind === CursorKind.Enum && cursors.patternOf(clang.semanticParent(cursor));
      // Negative, as no position in a file is.
      return isInstance ? -clang.canonical(cursor).a : undefined;
    },
    typedefName(type) {
      // libclang has no kind for this one.
      if (type.kind === TypeKind.Unexposed && /^(?:const )?char8_t$/.test(clang.typeSpelling(type)))
        return 'char8_t';
      const name = CHARACTERS[type.kind] ?? clang.typedefName(type);
      if (name === '' || name === '__builtin_va_list' || type.kind in CHARACTERS) return name;
      const declaration = clang.typeDeclaration(type);
      const isTypedef = declaration.kind === CursorKind.Typedef || declaration.kind === CursorKind.TypeAlias;
      const qualified = isTypedef ? cursors.qualifiedName(declaration) : `std::${name}`;
      return qualified === `std::${name}` && OF_C.test(name) ? name : qualified;
    },
    isScoped: (cursor) => clang.isScopedEnum(cursor) !== 0 || cursors.qualifiedName(cursor, '') !== '',
  };
}

export function characterTypedefs(wideCharacter: ScalarName, hasChar8: boolean): TypedefDeclaration[] {
  const typedef = (name: string, scalar: ScalarName): TypedefDeclaration => ({
    kind: 'typedef',
    name,
    place: { file: '', line: 0 },
    type: { kind: 'scalar', name: scalar },
  });
  return [
    typedef('wchar_t', wideCharacter),
    typedef('char16_t', 'ushort'),
    typedef('char32_t', 'uint'),
    ...(hasChar8 ? [typedef('char8_t', 'uchar')] : []),
  ];
}
