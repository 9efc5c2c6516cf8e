// A function template of one type is tried with the types that JavaScript's values have.
import { isOperator, writtenArguments } from '../../../model/cpp/names.js';
import type { ClangType, Cursor } from '../../libclang/abi.js';
import { CursorKind } from '../../libclang/kinds.js';
import { type Cursors, isClass, isClassTemplate, isStandardName, isValid } from '../cursors.js';
import type { Probes } from '../probes.js';
import { defaultsOf, parametersOf } from '../templates.js';
import type { Budget } from './budget.js';
import { type CallShape, callText, keyOfCall } from './calls.js';
import { isFinal, namespaceAround, scopeText } from './scope.js';

const TYPES = ['bool', 'int', 'double', 'std::string'];
/** How libclang spells the first parameter of a template in a canonical type. */
const OWN_TYPE = 'type-parameter-0-0';

export interface Trial {
  readonly cursor: Cursor;
  readonly type: string;
  /** Whether the arguments of a call tell the type. */
  readonly isDeduced: boolean;
}

/** Whether its first parameter is one type, and any others have defaults. */
export function isOfOneType(cursors: Cursors, template: Cursor): boolean {
  const { clang } = cursors;
  const [first] = parametersOf(cursors, template);
  return (
    template.kind === CursorKind.FunctionTemplate &&
    clang.templateKind(template) !== CursorKind.Conversion &&
    first?.kind === CursorKind.TypeParameter &&
    !clang.print(first, 0).includes('...') &&
    defaultsOf(cursors, template).slice(1).every(Boolean)
  );
}

/** Whether a parameter such as `Point<T>` would be of a class that is not bound, so that nothing could be passed. */
function lacksClass(cursors: Cursors, budget: Budget, parameter: ClangType, type: string): boolean {
  const { clang } = cursors;
  const inner = cursors.innermost(parameter);
  const declaration = clang.typeDeclaration(inner);
  if (!isClassTemplate(declaration)) return false;
  const template = cursors.qualifiedName(declaration);
  if (isStandardName(template)) return false;
  const position = writtenArguments(clang.typeSpelling(inner)).findIndex((it) => it.trim() === OWN_TYPE);
  const wanted = type === 'std::string' ? /^std::(?:\w+::)?(?:basic_)?string\b/ : new RegExp(`^${type}$`);
  return ![...budget.instancesOf(template)].some(
    (name) => position < 0 || wanted.test(writtenArguments(name)[position]?.trim() ?? ''),
  );
}

/** Gives the call, and whatever must be declared before it. */
function callOf(
  cursors: Cursors,
  template: Cursor,
  parameters: readonly Cursor[],
  type: string,
): (identifier: string) => [declarations: string, call: CallShape] {
  const { clang } = cursors;
  const parent = clang.semanticParent(template);
  const owner = isClass(parent) ? cursors.spell(clang.type(parent)) : undefined;
  const isConstructor = clang.templateKind(template) === CursorKind.Constructor;
  const isMethod = owner !== undefined && !isConstructor && !clang.isStatic(template);
  const name = isMethod ? clang.name(template) : `::${cursors.qualifiedName(template)}`;
  const callee = isConstructor ? `::${owner}` : withArguments(name, [type]);
  const object = isMethod ? `${clang.isConstMethod(template) ? 'const ' : ''}${owner} &` : undefined;

  const plain = parameters.map((parameter) => {
    const canonical = clang.canonicalType(clang.type(parameter));
    const spelling = cursors.spell(canonical).replaceAll(OWN_TYPE, type);
    const isSimple =
      !/<.*type-parameter-|::/.test(cursors.spell(canonical)) && !/type-parameter-/.test(spelling);
    return isSimple || !/type-parameter-/.test(cursors.spell(canonical)) ? spelling : undefined;
  });
  if (plain.every((each) => each !== undefined)) return () => ['', { callee, object, types: plain }];

  const [first, ...others] = parametersOf(cursors, template);
  const aliases = [
    `using ${clang.name(first as Cursor) || 'ffipkg_unnamed'} = ${type};`,
    ...others
      .filter((each) => each.kind === CursorKind.TypeParameter && clang.name(each) !== '')
      .map((each) => `${clang.print(each, 0).replace(/^\w+/, 'using')};`),
    ...parameters.map(
      (each, at) => `using ffipkg_${at} = ${plain[at] ?? clang.typeSpelling(clang.type(each))};`,
    ),
  ];
  const namespace = namespaceAround(cursors, template);
  const base = owner && !isFinal(cursors, parent) ? owner : undefined;
  return (identifier) => {
    const scope = ['', ...namespace, `${identifier}_scope`].join('::');
    const types = parameters.map((_, at) => `${scope}::ffipkg_${at}`);
    return [scopeText(namespace, `${identifier}_scope`, base, aliases), { callee, object, types }];
  };
}

/** The space keeps `operator<` from running into the bracket. */
export const withArguments = (name: string, args: readonly string[]): string =>
  `${name}${isOperator(name) ? ' ' : ''}<${args.join(', ')}>`;

/** The instantiations that compile, as far as the compiler has been asked yet. */
export function trialsOf(cursors: Cursors, probes: Probes, budget: Budget, template: Cursor): Trial[] {
  const { clang } = cursors;
  const parameters = clang
    .children(template)
    .filter((each) => each.kind === CursorKind.Parameter && !isValid(clang.initializer(each)));
  const canonical = parameters.map((parameter) => clang.canonicalType(clang.type(parameter)));
  const isDeduced = canonical.some((each) => clang.typeSpelling(each).includes(OWN_TYPE));
  const isNameless =
    isOperator(clang.name(template)) || clang.templateKind(template) === CursorKind.Constructor;
  if (isNameless && !isDeduced) return [];
  return TYPES.flatMap((type) => {
    if (canonical.some((parameter) => lacksClass(cursors, budget, parameter, type))) return [];
    const write = callOf(cursors, template, parameters, type);
    const [declarations, call] = write('');
    const cursor = probes.guessedCall(
      `${declarations}${keyOfCall(call)}`,
      type,
      (identifier, isEvaluated) => {
        const [before, shape] = write(identifier);
        return `${before}${callText(identifier, shape, isEvaluated)}`;
      },
    );
    // A function that is no template may have been the better match.
    return cursor && cursors.patternOf(cursor)?.kind === CursorKind.FunctionTemplate
      ? { cursor, type, isDeduced }
      : [];
  });
}
