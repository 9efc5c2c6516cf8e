import type { CppFunction } from '../../model/cpp/declarations.js';
import type { Declared } from '../../model/declarations.js';
import type { Cursor } from '../libclang/abi.js';
import { CursorKind, NEVER_THROWS } from '../libclang/kinds.js';
import type { Unit } from '../libclang/unit.js';
import { type Cursors, isValid } from './cursors.js';
import type { CppTypeReader } from './types.js';

export interface Readers {
  readonly unit: Unit;
  readonly cursors: Cursors;
  readonly types: CppTypeReader;
  describe(cursor: Cursor, name: string): Declared;
}

export const isMethod = ({ kind }: Cursor): boolean =>
  kind === CursorKind.Method || kind === CursorKind.Conversion;

/** libclang names a conversion after its canonical type: `operator basic_string`. */
export function memberName({ cursors: { clang } }: Readers, cursor: Cursor): string {
  if (cursor.kind !== CursorKind.Conversion) return clang.name(cursor);
  return `operator ${clang.typeSpelling(clang.resultType(clang.type(cursor)))}`;
}

function virtualOf({ cursors: { clang } }: Readers, cursor: Cursor): CppFunction['virtual'] {
  if (!isMethod(cursor) || !clang.isVirtual(cursor)) return undefined;
  if (clang.isPure(cursor)) return 'pure';
  return clang.children(cursor).some(({ kind }) => kind === CursorKind.Final) ? 'final' : 'plain';
}

export function readFunction(readers: Readers, cursor: Cursor, name: string): CppFunction {
  const { unit, cursors, types } = readers;
  const { clang } = cursors;
  const type = clang.type(cursor);
  const canonical = clang.canonicalType(type);
  const pattern = cursors.patternOf(cursor);
  // A default argument is instantiated only when it is used, so it is the template that has it.
  const written = clang.children(pattern ?? cursor).filter(({ kind }) => kind === CursorKind.Parameter);
  const count = clang.parameterCount(canonical);
  const parameters = Array.from({ length: count }, (_, index) => {
    const own = clang.argument(cursor, index);
    const original = pattern && written.length === count ? (written[index] as Cursor) : own;
    return {
      // The parameters of a pack all have its name.
      name:
        index > 0 && clang.name(clang.argument(cursor, index - 1)) === clang.name(own) ? '' : clang.name(own),
      type: types.parameter(clang.type(own), clang.parameterType(canonical, index)),
      hasDefault: isValid(clang.initializer(original)),
    };
  });
  const result = types.read(clang.resultType(type));
  const hasBody =
    pattern !== undefined || isValid(clang.definition(cursor)) || clang.isDefaulted(cursor) !== 0;
  const virtual = virtualOf(readers, cursor);
  const isConstructor = cursor.kind === CursorKind.Constructor;
  const copiesOrMoves = isConstructor && (clang.isCopyConstructor(cursor) || clang.isMoveConstructor(cursor));
  return {
    ...readers.describe(cursor, name),
    isConversion: cursor.kind === CursorKind.Conversion,
    prototype: unit
      .print(cursor)
      .replace(/ ?__attribute__\(\(.*?\)\)+/g, '')
      .trim(),
    result,
    parameters,
    variadic: clang.isVariadic(canonical) !== 0,
    ...(!hasBody && virtual !== 'pure' && { symbol: clang.mangling(cursor) }),
    access: cursors.accessOf(cursor),
    isStatic: isMethod(cursor) && clang.isStatic(cursor) !== 0,
    isConst: isMethod(cursor) && clang.isConstMethod(cursor) !== 0,
    qualifier: ([undefined, '&', '&&'] as const)[clang.referenceQualifier(canonical)],
    virtual,
    isNoexcept: NEVER_THROWS.has(clang.exceptionSpecification(cursor)),
    converts: isConstructor && !copiesOrMoves && clang.isConverting(cursor) !== 0,
  };
}
