// Versions of libclang spell two kinds of name differently. Packages have been generated under each spelling, so
// every version is made to give all of them.
import { lastName, writtenArguments } from '../../model/cpp/names.js';
import { unique } from '../../support/lists.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import { CursorKind, TypeKind } from '../libclang/kinds.js';
import type { Unit } from '../libclang/unit.js';
import type { Cursors } from './cursors.js';
import type { Probes } from './probes.js';
import { parametersOf, primaryTemplate } from './templates.js';

const INTEGRAL_ARGUMENT = 4;

/** Where a name stands whole, and in no scope. */
const whole = (name: string): RegExp =>
  new RegExp(`(?<![\\w:])${name.replace(/[^\w\s:]/g, '\\$&')}(?![\\w:])`, 'g');

/** A conversion's type as it is written, as from version 16 on, and then with its names qualified, as before. */
export function conversionNames(unit: Unit, cursors: Cursors, conversion: Cursor): string[] {
  const { clang } = cursors;
  const printed = clang.typeSpelling(clang.resultType(clang.type(conversion)));
  const source = unit
    .tokens(cursors.patternOf(conversion) ?? conversion)
    .join('')
    .replace(/\(\).*/s, '');
  let [written, qualified] = [printed, printed];
  for (const reference of clang
    .children(conversion)
    .filter(({ kind }) => kind === CursorKind.TypeReference)) {
    const named = clang.referenced(reference);
    const name = clang.name(named);
    if (named.kind === CursorKind.TypeParameter || source.includes(`::${name}`)) continue;
    const full = cursors.qualifiedName(named);
    written = written.replace(whole(full), () => name);
    qualified = qualified.replace(whole(name), () => full);
  }
  return unique([written, qualified, printed]).map((type) => `operator ${type}`);
}

/** As version 14 prints a value. Nothing before version 16, which cannot be asked for it. */
function printValue(
  cursors: Cursors,
  instance: Cursor,
  position: number,
  parameter: Cursor,
): string | undefined {
  const { clang } = cursors;
  if (clang.templateArgumentKind(instance, position) !== INTEGRAL_ARGUMENT) return undefined;
  const value = BigInt(clang.templateArgumentValue(instance, position));
  const type = clang.canonicalType(clang.type(parameter));
  const spelling = clang.typeSpelling(type);
  if (type.kind === TypeKind.Bool) return String(value !== 0n);
  if (spelling === 'char') return `'${String.fromCharCode(Number(value))}'`;
  if (type.kind !== TypeKind.Enum)
    return String(
      spelling.startsWith('unsigned') ? BigInt.asUintN(8 * Number(clang.sizeOf(type)), value) : value,
    );
  const declaration = clang.typeDeclaration(type);
  const member = clang
    .children(declaration)
    .find((it) => it.kind === CursorKind.Enumerator && BigInt(clang.signedEnumerator(it)) === value);
  if (!member) return undefined;
  return clang.isScopedEnum(declaration)
    ? `${spelling}::${clang.name(member)}`
    : cursors.qualifiedName(declaration, clang.name(member));
}

/**
 * The other names of an instantiation that leaves a value to its default: without all that can be left out, as
 * from version 16 on, and with each such value, as before.
 */
export function otherInstanceNames(
  cursors: Cursors,
  probes: Probes,
  name: string,
  instance: Cursor,
): string[] {
  const { clang } = cursors;
  const parameters = parametersOf(cursors, primaryTemplate(cursors, instance));
  const defaults = parameters.map((parameter) => clang.print(parameter, 0).split(' = ')[1]);
  // Every version leaves out a default that only repeats another parameter.
  const last = parameters.findLastIndex(
    ({ kind }, at) =>
      kind === CursorKind.ValueParameter &&
      defaults[at] !== undefined &&
      !parameters.some((it) => clang.name(it) === defaults[at]),
  );
  if (last < 0 || !name.endsWith('>')) return [];
  const template = name.slice(0, name.length - lastName(name).length) + clang.name(instance);
  const written = writtenArguments(name).flatMap((argument) => argument.trim() || []);
  const type = clang.canonicalType(clang.type(instance));
  const withArguments = (list: readonly (string | undefined)[]): string => `${template}<${list.join(', ')}>`;
  const isSame = (other: ClangType | undefined): boolean =>
    other !== undefined && cursors.spell(other) === name;

  const required = defaults.findIndex((text) => text !== undefined);
  const shorter = written.slice(required).map((_, more) => withArguments(written.slice(0, required + more)));
  const shortest = shorter.filter((other) => isSame(probes.type(other))).slice(0, 1);
  const omitted = parameters.slice(written.length, last + 1).map((parameter, index) => {
    const at = written.length + index;
    return parameter.kind === CursorKind.ValueParameter
      ? printValue(cursors, instance, at, parameter)
      : cursors.spell(clang.templateArgument(type, at));
  });
  const isLonger = omitted.length > 0 && omitted.every(Boolean);
  return [...shortest, ...(isLonger ? [withArguments([...written, ...omitted])] : [])];
}
