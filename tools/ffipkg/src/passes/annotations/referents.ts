// Resolves the names that a recipe's annotations refer to, as C++ would from where the function stands.
import type { Callee } from '../../model/contract.js';
import { lastName, namesInScope } from '../../model/cpp/names.js';
import type { EnumDeclaration, FunctionDeclaration } from '../../model/declarations.js';
import { noMatch } from '../../support/error.js';
import { nameMatcher } from '../../support/glob.js';
import { groupBy, unique } from '../../support/lists.js';
import type { CppDraft } from '../cpp/plan.js';
import { byName, functionItem, isSkip, type Surroundings } from '../items.js';
import type { FunctionItem, OrdinaryItem } from '../plan.js';
import { compileExpression, type Expression } from './expressions.js';
import { type Subject, subjectOfC, subjectOfCpp } from './subjects.js';

/** Each but the last two throws where there is no such thing. */
export interface Referents {
  /** All the overloads of that name. */
  functions(name: string, from: Subject): readonly Subject[];
  members(nameOrGlob: string, from: Subject): readonly bigint[];
  constant(name: string, from: Subject): bigint;
  valueKind(constant: string): 'integer' | 'pointer';
  expression(expression: Expression): Callee;
  /** Of a name in the global scope. */
  kindOf(name: string): 'function' | 'variable' | undefined;
  /** Whether an object of one class converts to another. */
  isA(derived: string, base: string): boolean;
}

/** Libraries document results as freed by C's `free`, whether or not their header includes its declaration. */
const C_FREE: FunctionDeclaration = {
  kind: 'function',
  name: 'free',
  symbol: 'free',
  place: { file: '', line: 0 },
  type: {
    kind: 'function',
    result: { kind: 'void' },
    parameters: [{ name: 'pointer', type: { kind: 'pointer', target: { kind: 'void' } } }],
    variadic: false,
  },
};

/** `borrowed` collects C's functions that are needed although they were not selected. */
export function referentsIn(
  around: Surroundings,
  items: readonly OrdinaryItem[],
  subjects: readonly Subject[],
  cpp: CppDraft | undefined,
  borrowed: FunctionItem[],
): (owner: string, key: string) => Referents {
  const { catalog } = around;
  const unexported = cpp?.borrowed.map((callable) => subjectOfCpp(callable, false)) ?? [];
  const callees = [...subjects, ...unexported].filter(({ callee }) => callee !== undefined);
  // A macro hides the function of its name.
  const functions = groupBy(callees, ({ name }) => name);
  for (const macro of callees) if (macro.kind === 'macro') functions.set(macro.name, [macro]);
  const enums = [...catalog.tags.values()].filter((tag) => tag.kind === 'enum');
  const namesOf = (tag: EnumDeclaration): string[] =>
    [tag, ...catalog.typedefsOf(tag.id)].map(({ name }) => name).filter(Boolean);
  const integers = new Map(enums.flatMap(({ members }) => members.map(({ name, value }) => [name, value])));
  const [constants, variables] = [byName(items, 'constant'), byName(items, 'variable')];
  for (const { name, value } of constants.values())
    if (value.kind === 'integer') integers.set(name, value.value);
  const enumerators = new Map<string, bigint>(
    (cpp ? enums : []).flatMap((tag) =>
      namesOf(tag).flatMap((scope) =>
        tag.members.map(({ name, value }) => [`${scope}::${name}`, value] as const),
      ),
    ),
  );

  const borrow = (name: string): Subject[] | undefined => {
    const declaration = catalog.symbols.get(name) ?? (name === C_FREE.name ? C_FREE : undefined);
    const outcome = declaration?.kind === 'function' ? functionItem(around, declaration) : undefined;
    if (!outcome || isSkip(outcome) || outcome.kind !== 'function') return undefined;
    functions.set(name, [subjectOfC(outcome)]);
    borrowed.push(outcome);
    return functions.get(name);
  };
  const valuesOf = (pattern: string): bigint[] => {
    const tag = enums.find((each) => namesOf(each).includes(pattern));
    if (tag) return tag.members.map(({ value }) => value);
    const matches = nameMatcher(pattern);
    const [plain = [], qualified = []] = [integers, enumerators].map((all) =>
      [...all].filter(([name]) => matches(name)),
    );
    return (plain.length > 0 ? plain : qualified).map(([, value]) => value);
  };

  return (owner, key) => ({
    functions(name, { scope }) {
      // Every scope counts, since a method named `free` is no reason to lose C's.
      const found = namesInScope(name, scope).flatMap((each) => functions.get(each) ?? borrow(each) ?? []);
      // Under a glob, each class may have a function of that name, and some may lack it.
      const isElsewhere = () => scope !== '' && [...functions.keys()].some((each) => lastName(each) === name);
      if (found.length === 0 && !isElsewhere())
        throw noMatch(key, name, 'bound function', functions.keys(), owner);
      return found;
    },
    members(pattern, { scope }) {
      for (const each of namesInScope(pattern, scope)) {
        const values = valuesOf(each);
        if (values.length > 0) return unique(values);
      }
      throw noMatch(key, pattern, 'enum and no integer constant', enums.flatMap(namesOf), owner);
    },
    constant(name, { scope, result, kind }) {
      // Two C++ enums may each have a member of that name, and the result's is the one that is meant.
      const type = kind === 'cpp' && result.kind === 'c' ? catalog.resolve(result.type) : undefined;
      const own =
        type?.kind === 'enum' ? catalog.enum(type.id).members.find((each) => each.name === name) : undefined;
      const values = namesInScope(name, scope).map((each) => integers.get(each) ?? enumerators.get(each));
      const value = own?.value ?? values.find((each) => each !== undefined);
      if (value === undefined)
        throw noMatch(key, name, 'integer constant', [...integers.keys(), ...enumerators.keys()], owner);
      return value;
    },
    valueKind(name) {
      const kind = constants.get(name)?.value.kind;
      if (kind === 'address' || kind === 'string') return 'pointer';
      if (kind === 'integer' || kind === 'boolean') return 'integer';
      throw noMatch(key, name, 'bound constant', constants.keys(), owner);
    },
    expression: (expression) => compileExpression(around, borrowed, `${owner} ${key}`, expression),
    kindOf(name) {
      if (functions.has(name)) return 'function';
      return variables.has(name) ? 'variable' : catalog.symbols.get(name)?.kind;
    },
    isA: (derived, base) =>
      derived === base || cpp?.classes.get(derived)?.ancestors.some(({ name }) => name === base) === true,
  });
}
