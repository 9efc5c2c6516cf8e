// The standard's views and generators, which have no `begin` and `end` to read.
import type { CppFunction, CppType } from '../../model/cpp/declarations.js';
import type { Cursor } from '../libclang/abi.js';
import { isClass } from './cursors.js';
import { type Readers, typeOfExpression } from './readers.js';

const STANDARD_RANGE = /^(?:(?!basic_string)\w+_view|subrange|generator|forward_list)$/;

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
  const element = typeOfExpression(
    readers,
    `*std::begin(std::declval<decltype(${callee}(${args.join(', ')})) &>())`,
  );
  return element ? { ...result, element } : result;
}
