// The forms of question, each with what the parser expects its answer to be.
import type { Catalog } from '../model/catalog.js';
import type { Value } from '../model/declarations.js';
import type { Type } from '../model/types.js';
import type { Question } from './ask.js';

/** A constant expression, the parser's value for it, and what it is in words. */
export type Claim = readonly [expression: string, expected: number, what: string];

export const words = (expressions: readonly string[]): Question => ({
  type: `ffipkg_word[${expressions.length}]`,
  size: 8 * expressions.length,
  value: `{ ${expressions.join(', ')} }`,
});

export const wordAt = (answer: Buffer, index: number): number => Number(answer.readBigUInt64LE(8 * index));

/** An expression of a type, for `sizeof` and `typeof`. */
export const anyOf = (spelling: string): string => `(*(__typeof__(${spelling}) *)0)`;

/** `spell` gives nothing for a function type that the compiler cannot be asked to compare. */
export function claimsOfType(
  catalog: Catalog,
  spell: (type: Type) => string | undefined,
  expression: string,
  type: Type,
  what: string,
): Claim[] {
  const resolved = catalog.resolve(type);
  const isUndefinedEnum = resolved.kind === 'enum' && catalog.enum(resolved.id).members.length === 0;
  const size = isUndefinedEnum ? undefined : catalog.sizeOf(resolved);
  const claims: Claim[] = size ? [[`sizeof(${expression})`, size, `the size of ${what}`]] : [];
  const claim = (test: string, expected: number): number =>
    claims.push([test, expected, `the type of ${what}`]);
  const within = (inner: string, its: Type): number =>
    claims.push(...claimsOfType(catalog, spell, inner, its, what));
  // The comma drops `_Atomic`.
  const cast = `(__typeof__((void)0, ${expression}))`;
  if (resolved.kind === 'scalar') {
    const { name } = resolved;
    const isFloat = /float|double/.test(name);
    claim(`(int)(${cast}0.5 * 2)`, name === 'bool' ? 2 : Number(isFloat));
    // Plain char mostly holds text, to which its sign makes no difference.
    if (name !== 'char') claim(`${cast}-1 < 0`, Number(!/^(u|bool)/.test(name)));
  } else if (resolved.kind === 'array') within(`${expression}[0]`, resolved.element);
  else if (resolved.kind === 'pointer') {
    // A record or an enum is asked about by itself, and may be opaque.
    const { kind } = catalog.resolve(resolved.target);
    if (kind === 'scalar' || kind === 'pointer' || kind === 'function')
      within(`(*${expression})`, resolved.target);
  } else if (resolved.kind === 'function') {
    const spelling = spell(resolved);
    if (spelling)
      claim(`__builtin_types_compatible_p(__typeof__(${expression}), __typeof__(${spelling}))`, 1);
  }
  return claims;
}

/**
 * For a field of C's. gcc can store one in the other byte order, which libclang does not know of. It then refuses to take
 * the field's address.
 */
export function claimsOfByteOrder(catalog: Catalog, field: string, type: Type, what: string): Claim[] {
  const resolved = catalog.resolve(type);
  if (resolved.kind === 'array') return claimsOfByteOrder(catalog, `${field}[0]`, resolved.element, what);
  const isNumber = resolved.kind === 'scalar' || resolved.kind === 'enum';
  return isNumber && catalog.sizeOf(resolved) !== 1 ? [[`sizeof(&${field}) > 0`, 1, what]] : [];
}

/** For a bitfield of C's, whose sign `-funsigned-bitfields` changes for gcc alone. */
export function claimsOfSign(catalog: Catalog, field: string, type: Type, what: string): Claim[] {
  const resolved = catalog.resolve(type);
  if (resolved.kind !== 'scalar' || resolved.name === 'char') return [];
  return [[`(__typeof__((void)0, ${field}))-1 < 0`, Number(!/^(u|bool)/.test(resolved.name)), what]];
}

/** What the compiler has for a constant: its value, or that it is of another sort, or nothing that is known early. */
type Reading = Value | 'other' | undefined;

const REAL_CLASS = 8;

/** Nothing for the kinds of value that are not asked about: initialisers, and addresses. */
export function questionOfValue(
  name: string,
  ours: Value,
): [Question, (answer: Buffer) => Reading] | undefined {
  const isKnown = (expression: string): string => `ffipkg_known(${expression})`;
  if (ours.kind === 'integer' || ours.kind === 'boolean') {
    const isReal = `__builtin_classify_type(${name}) == ${REAL_CLASS}`;
    const sort = `!${isKnown(name)} ? 0 : ${isReal} ? 3 : 1 + ((double)(${name}) < 0)`;
    const read = (answer: Buffer): Reading => {
      const value = wordAt(answer, 0) === 2 ? answer.readBigInt64LE(8) : answer.readBigUInt64LE(8);
      if (wordAt(answer, 0) === 0) return undefined;
      if (wordAt(answer, 0) === 3) return 'other';
      if (ours.kind === 'boolean') return value > 1n ? 'other' : { kind: 'boolean', value: value === 1n };
      // Only the low half of a wider number is seen.
      const isWide = ours.value >= 2n ** 64n || ours.value < -(2n ** 63n);
      if (isWide) return BigInt.asUintN(64, ours.value - value) === 0n ? ours : 'other';
      return { kind: 'integer', value };
    };
    return [words([sort, `${isKnown(name)} && !(${isReal}) ? (ffipkg_word)(${name}) : 0`]), read];
  }
  if (ours.kind === 'float') {
    const value = `{ ${isKnown(name)} ? 1 : 0, ${isKnown(name)} ? (double)(${name}) : 0 }`;
    const read = (answer: Buffer): Reading =>
      answer.readDoubleLE(0) === 0 ? undefined : { kind: 'float', value: answer.readDoubleLE(8) };
    return [{ type: 'double[2]', size: 16, value }, read];
  }
  if (ours.kind !== 'string' && ours.kind !== 'bytes') return undefined;
  const bytes = ours.kind === 'string' ? Buffer.from(ours.value) : ours.value;
  const literal = Array.from(bytes, (byte) => `\\${byte.toString(8)}`).join('');
  const order = `__builtin_strcmp(sizeof(*(${name})) > 1 ? "" : (const char *)(${name}), "${literal}")`;
  const read = (answer: Buffer): Reading => ([undefined, ours, 'other'] as const)[wordAt(answer, 0)];
  return [words([`sizeof(*(${name})) > 1 ? 1 : !${isKnown(order)} ? 0 : ${order} == 0 ? 1 : 2`]), read];
}
