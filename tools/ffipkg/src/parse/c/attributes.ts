import type { Signature } from '../../model/types.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import { Nullability } from '../libclang/kinds.js';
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
    if (name && depth === 0) {
      attributes.set(name, [...(attributes.get(name) ?? []), numbers ? numbers.split(',').map(Number) : []]);
    }
    if (piece === '(') depth++;
    else if (piece === ')') depth--;
    else if (piece.startsWith('__attribute__')) depth += 2;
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
