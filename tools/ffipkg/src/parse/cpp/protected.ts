// The members of a class that only its subclasses have.
import type { CppClass, CppField } from '../../model/cpp/declarations.js';
import { isOperator } from '../../model/cpp/names.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import { CursorKind } from '../libclang/kinds.js';
import { readFunction } from './functions.js';
import { type ClassReaders, readFields } from './members.js';

export const NOTHING_PROTECTED: CppClass['protected'] = { methods: [], fields: [] };

/** A static variable or an enumerator is read through an object, as C++ allows, so it is one more field. */
export function readProtected(
  all: ClassReaders,
  type: ClangType,
  members: readonly Cursor[],
): CppClass['protected'] {
  const readers = { ...all, types: all.passiveTypes };
  const { cursors, types, describe } = readers;
  const { clang } = cursors;
  const ofKind = (kind: number): Cursor[] =>
    members.filter((member) => member.kind === kind && cursors.accessOf(member) === 'protected');
  const asField = (member: Cursor, of: ClangType, isConst = false): CppField => ({
    ...describe(member, clang.name(member)),
    type: { ...types.read(of), ...(isConst && { const: true }) },
    bitOffset: 0,
    isOfABase: true,
  });
  const enumerators = ofKind(CursorKind.Enum)
    .filter((each) => !clang.isScopedEnum(each))
    .flatMap((each) =>
      clang
        .children(each)
        .filter(({ kind }) => kind === CursorKind.Enumerator)
        .map((member) => asField(member, clang.enumInteger(each), true)),
    );
  return {
    methods: ofKind(CursorKind.Method)
      .filter((method) => !clang.isPure(method) && !isOperator(clang.name(method)))
      .map((method) => readFunction(readers, method, clang.name(method))),
    fields: [
      ...readFields(readers, type, 0, 'protected'),
      ...ofKind(CursorKind.Variable).map((variable) => asField(variable, clang.type(variable))),
      ...enumerators,
    ],
  };
}
