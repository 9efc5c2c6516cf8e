// Makes up the lines that the report suggests for the recipe's `instantiate`. Only one that compiles is shown.
import { isOperator, lastName, scopeOf } from '../../../model/cpp/names.js';
import { unique } from '../../../support/lists.js';
import type { Cursor } from '../../libclang/abi.js';
import { CursorKind, TypeKind } from '../../libclang/kinds.js';
import { type Cursors, isClassTemplate, isStandardName, isValid } from '../cursors.js';
import { defaultsOf, parametersOf } from '../templates.js';
import { callText } from './calls.js';
import type { Guesses } from './guesses.js';

const TYPES = ['int', 'double'];

function argumentFor(cursors: Cursors, parameter: Cursor, type: string): string | undefined {
  const { clang } = cursors;
  if (parameter.kind !== CursorKind.ValueParameter)
    return parameter.kind === CursorKind.TypeParameter ? type : undefined;
  const own = clang.canonicalType(clang.type(parameter));
  if (own.kind !== TypeKind.Enum) return own.kind === TypeKind.Bool ? 'true' : '2';
  const first = clang.children(clang.typeDeclaration(own)).find(({ kind }) => kind === CursorKind.Enumerator);
  return first && `${cursors.spell(own)}::${clang.name(first)}`;
}

function withSomeArguments(cursors: Cursors, template: Cursor, name: string): string[] {
  const defaults = defaultsOf(cursors, template);
  const required = parametersOf(cursors, template).filter((_, at) => !defaults[at]);
  const lists = TYPES.map((type) => required.map((parameter) => argumentFor(cursors, parameter, type)));
  return unique(lists.filter((list) => list.every(Boolean)).map((list) => `${name}<${list.join(', ')}>`));
}

/** The recipe can name an alias template only where it stands for a class of the library. */
function standsForClass(cursors: Cursors, alias: Cursor): boolean {
  const { clang } = cursors;
  const inner = clang.children(alias).find(({ kind }) => kind === CursorKind.TypeAlias);
  const target = inner && clang.typeDeclaration(clang.canonicalType(clang.underlyingType(inner)));
  return target !== undefined && isClassTemplate(target) && !isStandardName(cursors.qualifiedName(target));
}

type Candidate = readonly [line: string, write: (identifier: string) => string];

/** The best first. */
function candidatesFor(cursors: Cursors, cursor: Cursor, name: string): Candidate[] {
  const { clang } = cursors;
  const offer = (...candidate: Candidate): Candidate => candidate;
  if (cursor.kind === CursorKind.Function || cursor.kind === CursorKind.Unexposed) return [];
  if (cursor.kind !== CursorKind.FunctionTemplate) {
    if (cursor.kind === CursorKind.AliasTemplate && !standsForClass(cursors, cursor)) return [];
    const isTemplate = cursor.kind === CursorKind.AliasTemplate || isClassTemplate(cursor);
    const lines = isTemplate ? withSomeArguments(cursors, cursor, name) : [name];
    return lines.map((line) => offer(line, (id) => `auto ${id} = sizeof(${line});`));
  }
  const kind = clang.templateKind(cursor);
  if (kind === CursorKind.Conversion) return [];
  const isConstructor = kind === CursorKind.Constructor;
  const named = isConstructor || isOperator(name) ? [] : withSomeArguments(cursors, cursor, name);
  const required = clang
    .children(cursor)
    .filter((each) => each.kind === CursorKind.Parameter && !isValid(clang.initializer(each)));
  const callee = isConstructor ? scopeOf(name) : name;
  const target =
    kind === CursorKind.Method ? { callee: lastName(name), object: `${scopeOf(name)} &` } : { callee };
  return [
    ...named.map((line) => offer(line, (id) => `auto ${id} = &${line};`)),
    ...(required.length === 0 ? [] : TYPES).map((type) => {
      const types = required.map(() => type);
      return offer(`${callee}(${types.join(', ')})`, (id) => callText(id, { ...target, types }, true));
    }),
  ];
}

/** A line for the declaration of this name, once one has been judged to compile. */
export function exampleOf(
  cursors: Cursors,
  guesses: Guesses,
  cursor: Cursor,
  name: string,
): string | undefined {
  const candidates = candidatesFor(cursors, cursor, name);
  return candidates.filter(([line, write]) => guesses.offer(`example ${line}`, 'example', write))[0]?.[0];
}
