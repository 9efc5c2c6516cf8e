// Has the compiler say what a type that a class template writes, such as `typename base_of<T>::type`, is in one
// instantiation. A partial specialisation with the same parameters deduces them, and then repeats the type.
import type { ClangType, Cursor } from '../../libclang/abi.js';
import { CursorKind } from '../../libclang/kinds.js';
import { type Cursors, isClass, isClassTemplate } from '../cursors.js';
import { parametersOf } from '../templates.js';
import { inNamespace, namespaceAround } from './scope.js';

/** Gives the declarations that must come first, and a name for each of the types. */
export type Substitution = (identifier: string) => readonly [declarations: string, types: string[]];

const NAMES_A_TYPE: ReadonlySet<number> = new Set([
  ...[CursorKind.Typedef, CursorKind.TypeAlias, CursorKind.Enum],
  ...[CursorKind.Class, CursorKind.Struct, CursorKind.Union],
]);

/** Nothing for a class that lies in another template, whose parameters it would need too. */
export function substitution(
  cursors: Cursors,
  definition: Cursor,
  written: readonly ClangType[],
): Substitution | undefined {
  const { clang } = cursors;
  const pattern = cursors.patternOf(definition) as Cursor;
  const outer = clang.semanticParent(pattern);
  if (!isClassTemplate(pattern) || isClassTemplate(outer) || (isClass(outer) && cursors.patternOf(outer)))
    return undefined;
  const parameters = parametersOf(cursors, pattern).map((parameter, at) => {
    const printed = clang.print(parameter, 0).split(' = ')[0] as string;
    const name = clang.name(parameter) || `ffipkg_unnamed_${at}`;
    const declaration = clang.name(parameter) ? printed : `${printed} ${name}`;
    return { declaration, name, argument: printed.includes('...') ? `${name}...` : name };
  });
  const template = cursors.qualifiedName(definition);
  // Older versions number the parameters, and put the bare name of the template before a typedef of its own.
  const asWritten = (text: string): string =>
    text
      .replace(/type-parameter-0-(\d+)/g, (all, at) => parameters[at]?.name ?? all)
      .replaceAll(`${template}::`, '');
  const args =
    pattern.kind === CursorKind.PartialSpecialization
      ? asWritten(/<.*>$/.exec(clang.displayName(pattern))?.[0] ?? '')
      : `<${parameters.map(({ argument }) => argument).join(', ')}>`;
  const own = `::${template}${args}`;

  const types = written.map((type) => asWritten(clang.typeSpelling(type)));
  const words = new Set(types.flatMap((type) => type.split(/\W+/)));
  const members = clang
    .children(pattern)
    .filter((member) => NAMES_A_TYPE.has(member.kind) && words.has(clang.name(member)))
    .map((member) => `using ${clang.name(member)} = typename ${own}::${clang.name(member)};`);
  // A base is written without `typename`.
  const aliases = types.map(
    (type, at) =>
      `using ffipkg_${at} = ${/^(?!typename|const )[\w:].*::\w+$/.test(type) ? 'typename ' : ''}${type};`,
  );
  const namespace = namespaceAround(cursors, definition);
  const instance = cursors.spell(clang.type(definition));
  return (identifier) => {
    const helper = `${identifier}_of`;
    const head = `template <${parameters.map(({ declaration }) => declaration).join(', ')}>`;
    const text = `template <class> struct ${helper}; ${head} struct ${helper}<${own}> { ${[...members, ...aliases].join(' ')} };`;
    const scope = `${['', ...namespace, helper].join('::')}<${instance}>`;
    return [inNamespace(namespace, text), types.map((_, at) => `${scope}::ffipkg_${at}`)];
  };
}
