// Finds the instantiations of function templates: those that the recipe names, and those that need no naming.
import { lastName, splitOutsideBrackets, writtenArguments } from '../../model/cpp/names.js';
import type { ClangType, Cursor } from '../libclang/abi.js';
import { CursorKind } from '../libclang/kinds.js';
import { type Cursors, isValid } from './cursors.js';

const TEMPLATE_PARAMETERS: ReadonlySet<number> = new Set([
  CursorKind.TypeParameter,
  CursorKind.ValueParameter,
  CursorKind.TemplateParameter,
]);

/** Takes `name(types)` apart. Nothing where the text ends in no such list. */
export function asCall(text: string): { readonly callee: string; readonly types: string[] } | undefined {
  if (!text.endsWith(')')) return undefined;
  let open = text.length - 1;
  for (let depth = 1; depth > 0 && open > 0; ) {
    const character = text[--open];
    if (character === ')') depth++;
    else if (character === '(') depth--;
  }
  const callee = text.slice(0, open).trim();
  if (callee === '' || /\boperator$/.test(callee)) return undefined;
  return { callee, types: splitOutsideBrackets(text.slice(open + 1, -1), ',').filter(Boolean) };
}

export const parametersOf = ({ clang }: Cursors, template: Cursor): Cursor[] =>
  clang.children(template).filter(({ kind }) => TEMPLATE_PARAMETERS.has(kind));

/** For each of a template's parameters, whether it has a default. */
export const defaultsOf = (cursors: Cursors, template: Cursor): boolean[] =>
  parametersOf(cursors, template).map((parameter) => cursors.clang.print(parameter, 0).includes(' = '));

/** Whether a call need say nothing, as each of the template's parameters has a default. */
export const hasAllDefaults = (cursors: Cursors, template: Cursor): boolean =>
  cursors.clang.templateKind(template) !== CursorKind.Constructor &&
  defaultsOf(cursors, template).every(Boolean);

export function primaryTemplate({ clang }: Cursors, instance: Cursor): Cursor {
  const template = clang.specializedTemplate(instance);
  return template.kind === CursorKind.PartialSpecialization ? clang.specializedTemplate(template) : template;
}

/** Before version 16, libclang gives a class's value arguments only as it prints them: `4`, `4UL`, `true`. */
export function integerArgument(spelling: string, position: number): bigint | undefined {
  const literal = writtenArguments(spelling)[position]?.trim() ?? '';
  if (literal === 'true' || literal === 'false') return BigInt(literal === 'true');
  const digits = literal.replace(/[UL]+$/, '');
  return /^-?\d+$/.test(digits) ? BigInt(digits) : undefined;
}

/** The types of the parameters of a class template's friend, as they are in one instantiation. */
export function friendParameters(cursors: Cursors, friend: Cursor, instance: ClangType): string[] {
  const { clang } = cursors;
  const type = clang.canonicalType(clang.type(friend));
  const own = cursors.qualifiedName(clang.typeDeclaration(instance));
  const args = cursors.templateArguments(instance).map((argument) => clang.typeSpelling(argument));
  return Array.from({ length: clang.parameterCount(type) }, (_, index) => {
    const parameter = clang.parameterType(type, index);
    const inner = cursors.innermost(parameter);
    const bare = clang.typeSpelling(inner).replace(/^const /, '');
    const declaration = clang.typeDeclaration(inner);
    // Only from version 22 on is the name of a template qualified here.
    const isBare = isValid(declaration) && bare.startsWith(`${clang.name(declaration)}<`);
    const qualified = isBare ? cursors.qualifiedName(declaration, bare) : bare;
    const isOwn = [own, lastName(own)].some((name) => qualified.startsWith(`${name}<`));
    return clang
      .typeSpelling(parameter)
      .replace(bare, () => (isOwn ? cursors.spell(instance) : qualified))
      .replace(/type-parameter-0-(\d+)/g, (all, position) => args[position] ?? all);
  });
}
