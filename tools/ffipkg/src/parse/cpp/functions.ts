import type { CppFunction, CppType } from '../../model/cpp/declarations.js';
import type { Signature } from '../../model/types.js';
import { attributesOf, isNonnull, withAttributesOf, withNonnull, writtenNonnull } from '../c/attributes.js';
import type { Cursor } from '../libclang/abi.js';
import { guarded } from '../libclang/crashes.js';
import { CursorKind, NEVER_THROWS, TypeKind } from '../libclang/kinds.js';
import { isValid } from './cursors.js';
import { isDefaulted } from './equality.js';
import type { Readers } from './readers.js';
import { conversionNames } from './spellings.js';
import { withElement } from './views.js';

export const isMethod = ({ kind }: Cursor): boolean =>
  kind === CursorKind.Method || kind === CursorKind.Conversion;

/** libclang names a conversion after its canonical type: `operator basic_string`. */
export function memberNames({ unit, cursors }: Readers, cursor: Cursor): string[] {
  return cursor.kind === CursorKind.Conversion
    ? conversionNames(unit, cursors, cursor)
    : [cursors.clang.name(cursor)];
}

/** A method under each of its names. A virtual one has a single entry in its class's table, which the first stands for. */
export function readMethod(readers: Readers, cursor: Cursor): CppFunction[] {
  return guarded(readers.unit, cursor, () => underEachName(readers, cursor)) ?? [];
}

function underEachName(readers: Readers, cursor: Cursor): CppFunction[] {
  const [name = '', ...otherNames] = memberNames(readers, cursor);
  const method = readFunction(readers, cursor, name);
  if (otherNames.length === 0) return [method];
  const { virtual, symbol, ...plain } = method;
  return [
    virtual ? { ...method, otherNames } : method,
    ...otherNames.map((other) => ({ ...(virtual ? plain : method), name: other })),
  ];
}

function virtualOf({ cursors: { clang } }: Readers, cursor: Cursor): CppFunction['virtual'] {
  if (!isMethod(cursor) || !clang.isVirtual(cursor)) return undefined;
  if (clang.isPure(cursor)) return 'pure';
  return clang.children(cursor).some(({ kind }) => kind === CursorKind.Final) ? 'final' : 'plain';
}

/** What one declaration of a function says of its parameters and its result. */
function readSignature(readers: Readers, cursor: Cursor): Signature<CppType> {
  const { unit, cursors, types } = readers;
  const { clang } = cursors;
  const canonical = clang.canonicalType(clang.type(cursor));
  const pattern = cursors.patternOf(cursor);
  // A default argument is instantiated only when it is used, so it is the template that has it. Within a class
  // template, that is itself an instantiation.
  const source = pattern ? (cursors.patternOf(pattern) ?? pattern) : cursor;
  const written = clang.children(source).filter(({ kind }) => kind === CursorKind.Parameter);
  const count = clang.parameterCount(canonical);
  const parameters = Array.from({ length: count }, (_, index) => {
    const own = clang.argument(cursor, index);
    const original = pattern && written.length === count ? (written[index] as Cursor) : own;
    const writtenType = clang.type(own);
    const type = types.parameter(writtenType, clang.parameterType(canonical, index));
    const unadjusted = clang.canonicalType(writtenType);
    const isArray = unadjusted.kind === TypeKind.ConstantArray && type.kind !== 'vaList';
    const initializer = clang.initializer(original);
    const hasDefault = isValid(initializer);
    const value = hasDefault && type.kind === 'c' ? unit.evaluate(initializer) : undefined;
    return {
      // The parameters of a pack all have its name.
      name:
        index > 0 && clang.name(clang.argument(cursor, index - 1)) === clang.name(own) ? '' : clang.name(own),
      type,
      hasDefault,
      defaultValue: typeof value === 'bigint' ? value : undefined,
      ...(isArray && { minLength: Number(clang.elementCount(unadjusted)) }),
      ...((isNonnull(unit, writtenType) || attributesOf(unit, own).has('nonnull')) && {
        nonnull: true as const,
      }),
    };
  });
  const result = clang.resultType(clang.type(cursor));
  const hasThis = cursor.kind === CursorKind.Constructor || (isMethod(cursor) && !clang.isStatic(cursor));
  return withNonnull(
    {
      parameters,
      result: withElement(readers, cursor, parameters, types.read(result)),
      ...(isNonnull(unit, result) && { resultNonnull: true as const }),
    },
    new Map([
      ...(pattern && clang.hasAttributes(cursor) ? writtenNonnull(unit, cursor) : []),
      ...attributesOf(unit, cursor),
    ]),
    (index) => clang.parameterType(canonical, index).kind === TypeKind.Pointer,
    hasThis ? 2 : 1,
  );
}

export function readFunction(readers: Readers, cursor: Cursor, name: string): CppFunction {
  const { unit, cursors } = readers;
  const { clang } = cursors;
  const canonical = clang.canonicalType(clang.type(cursor));
  const definition = clang.definition(cursor);
  const isDefinedElsewhere = isValid(definition) && definition.a !== cursor.a;
  const signature = readSignature(readers, cursor);
  const prototype = unit
    .print(cursor)
    .replace(/ ?__attribute__\(\(.*?\)\)+/g, '')
    .trim();
  // libclang answers only for a member, and a friend may be defaulted too.
  const hasBody =
    cursors.patternOf(cursor) !== undefined ||
    isValid(definition) ||
    clang.isDefaulted(cursor) !== 0 ||
    isDefaulted(prototype);
  const virtual = virtualOf(readers, cursor);
  const isConstructor = cursor.kind === CursorKind.Constructor;
  const copiesOrMoves = isConstructor && (clang.isCopyConstructor(cursor) || clang.isMoveConstructor(cursor));
  return {
    ...readers.describe(cursor, name),
    isConversion: cursor.kind === CursorKind.Conversion,
    prototype,
    ...(isDefinedElsewhere ? withAttributesOf(signature, readSignature(readers, definition)) : signature),
    variadic: clang.isVariadic(canonical) !== 0,
    ...(!hasBody && virtual !== 'pure' && { symbol: cursors.symbolOf(cursor) }),
    ...(cursors.patternOf(cursor) && { instance: cursor.a }),
    access: cursors.accessOf(cursor),
    isStatic: isMethod(cursor) && clang.isStatic(cursor) !== 0,
    isConst: isMethod(cursor) && clang.isConstMethod(cursor) !== 0,
    qualifier: ([undefined, '&', '&&'] as const)[clang.referenceQualifier(canonical)],
    virtual,
    isNoexcept: NEVER_THROWS.has(clang.exceptionSpecification(cursor)),
    converts: isConstructor && !copiesOrMoves && clang.isConverting(cursor) !== 0,
  };
}
