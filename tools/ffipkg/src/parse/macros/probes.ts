// The questions that we put to the compiler about macros.
import type { Value } from '../../model/declarations.js';
import { hidingMacros } from '../../model/spell.js';
import type { Type } from '../../model/types.js';
import { namesUsedIn } from '../c/uses.js';
import { numberIn, stringIn } from '../c/values.js';
import type { Cursor } from '../libclang/abi.js';
import { TypeKind } from '../libclang/kinds.js';
import type { Probe, Readers } from './inquiry.js';

/** Has a value exactly if the macro is not defined at the end of the headers. */
export const undefinedProbe = (name: string): Probe<true> => ({
  before: `#ifndef ${name}\nint`,
  after: ';\n#endif',
  read: () => true,
});

export interface Folded {
  /** A number of up to 64 bits, or a string. */
  readonly value?: Value;
  /** Present where there is no value. */
  readonly type?: Type;
}

function readFolded(variable: Cursor, { unit, types }: Readers): Folded {
  const { clang } = unit;
  const canonical = clang.canonicalType(clang.type(variable));
  let value: Value | undefined;
  if (canonical.kind === TypeKind.Pointer) value = stringIn(unit, clang.initializer(variable));
  else if (Number(clang.sizeOf(canonical)) <= 8 || !types.scalar(canonical)?.endsWith('int128'))
    value = numberIn(unit, variable);
  return value ? { value } : { type: types.read(clang.type(clang.initializer(variable))) };
}

/**
 * Compiles only if the expression is a constant. `hidden` names the macros that must not apply to it, as it is
 * expanded already.
 */
export function constantProbe(expression: string, hidden: readonly string[]): Probe<Folded> {
  const [hide, restore] = hidingMacros(hidden);
  return { before: `${hide}__auto_type`, after: `= (${expression});${restore}`, read: readFolded };
}

interface TypedNumber {
  readonly value: number | bigint;
  readonly type: Type;
}

function readNumber(variable: Cursor, readers: Readers): TypedNumber | undefined {
  const { clang } = readers.unit;
  const { value } = readFolded(variable, readers);
  if (value?.kind !== 'integer' && value?.kind !== 'float' && value?.kind !== 'boolean') return undefined;
  const type = readers.types.read(clang.canonicalType(clang.type(variable)));
  return { value: value.kind === 'boolean' ? Number(value.value) : value.value, type };
}

/** The same for a number whose type matters. The `const` keeps it apart from the probe of the same expression. */
export function numberProbe(expression: string, hidden: readonly string[]): Probe<TypedNumber | undefined> {
  const { before, after } = constantProbe(expression, hidden);
  return { before: `${before} const`, after, read: readNumber };
}

function readTypedef(typedef: Cursor, { unit, types }: Readers): Type {
  return types.declared(typedef, unit.clang.underlyingType(typedef));
}

/** The type that `before` and `after` give to a name between them. */
export const typeProbe = (before: string, after: string): Probe<Type> => ({
  before: `typedef ${before}`,
  after: `${after};`,
  read: readTypedef,
});

export interface Code {
  /** The type of the first statement, where that is an expression. */
  readonly type: Type;
  /** The functions and variables that it names. */
  readonly names: readonly string[];
}

function readCode(definition: Cursor, { unit: { clang }, types }: Readers): Code {
  const body = clang.children(definition).at(-1) as Cursor;
  const [statement] = clang.children(body);
  const type = statement && clang.type(statement);
  return { type: type?.kind ? types.read(type) : { kind: 'void' }, names: namesUsedIn(clang, body) };
}

/** Compiles `statement` in a function with these parameters. */
export const statementProbe = (statement: string, parameters = ''): Probe<Code> => ({
  before: 'void',
  after: `(${parameters || 'void'}) { ${statement}; }`,
  strict: true,
  read: readCode,
});

/** The comma gives the expression the type that it has as a value: unqualified, and with arrays as pointers. */
export const expressionProbe = (expression: string, parameters = ''): Probe<Code> =>
  statementProbe(`(void)0, ${expression}`, parameters);
