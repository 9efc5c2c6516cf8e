import type { Signature } from '../../model/types.js';
import { append } from '../../support/lists.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import { CursorKind, Nullability } from '../libclang/kinds.js';
import type { Unit } from '../libclang/unit.js';

/** From an attribute's name to the numbers among its arguments, once for each time that it is given. */
export type Attributes = ReadonlyMap<string, readonly (readonly number[])[]>;

const NONE: Attributes = new Map();
const PIECE =
  /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(?:__attribute__\(\(|\[\[gnu::)(\w+)(?:\(([\d, ]*)\))?|[()]/g;

/** libclang exposes few attributes, but it prints all of them in one form, whatever macros hid them. */
export function attributesOf(unit: Unit, cursor: Cursor): Attributes {
  if (!unit.clang.hasAttributes(cursor)) return NONE;
  const attributes = new Map<string, number[][]>();
  let depth = 0;
  for (const [piece, name, numbers] of unit.print(cursor).matchAll(PIECE)) {
    // Within parentheses, an attribute belongs to a parameter.
    if (name && depth === 0) append(attributes, name, numbers ? numbers.split(',').map(Number) : []);
    if (piece === '(') depth++;
    else if (piece === ')') depth--;
    else if (piece.startsWith('__attribute__')) depth += 2;
  }
  return attributes;
}

const WRITTEN = /^(?:gnu::)?_*(nonnull|returns_nonnull)_*(?:\(([\d,]+)\)|(?![\w(]))/;

/**
 * Newer versions do not print what stands in front of a function template, so this reads its tokens.
 * It passes over an attribute whose numbers are a macro's arguments.
 */
export function writtenNonnull(unit: Unit, cursor: Cursor): Attributes {
  const attributes = new Map<string, number[][]>();
  for (const child of unit.clang
    .children(cursor)
    .filter(({ kind }) => kind === CursorKind.UnexposedAttribute)) {
    const [, name, numbers] = WRITTEN.exec(unit.tokens(child).join('')) ?? [];
    if (name) append(attributes, name, numbers?.split(',').map(Number) ?? []);
  }
  return attributes;
}

export const isNonnull = ({ clang }: Unit, type: ClangType): boolean =>
  clang.nullability(type) === Nullability.NonNull;

/** `first` is the number by which the attribute counts the first parameter: 2 where `this` comes before it. */
export function withNonnull<S extends Signature<unknown>>(
  signature: S,
  attributes: Attributes,
  isPointer: (position: number) => boolean,
  first = 1,
): S {
  const result = attributes.has('returns_nonnull') ? { ...signature, resultNonnull: true } : signature;
  const lists = attributes.get('nonnull');
  if (!lists) return result;
  const parameters = signature.parameters.map((parameter, index) => {
    const listed = lists.some((positions) => positions.length === 0 || positions.includes(index + first));
    return listed && isPointer(index) ? { ...parameter, nonnull: true } : parameter;
  });
  return { ...result, parameters };
}

/** Adds what another declaration of the same function says besides. */
export function withAttributesOf<S extends Signature<unknown>>(signature: S, other: Signature<unknown>): S {
  const parameters = signature.parameters.map((parameter, index) => {
    const { nonnull, minLength } = other.parameters[index] ?? {};
    return { ...(nonnull && { nonnull }), ...(minLength && { minLength }), ...parameter };
  });
  return { ...signature, parameters, ...(other.resultNonnull && { resultNonnull: true }) };
}
