// The passes for what only C++ has, in their order:
//   binder       a unit of the gateway for each function, with a marshaller for each of its types
//   classes      the members of each class that is selected or reached
//   templates    the trials of function templates, and the report of those with no instantiation
//   subclass     what JavaScript can override
//   owners       the smart pointer that an object from `new` starts in
//   protected    what only a subclass has
// and, once the gateway has been compiled:
//   failures     takes out what the compiler refused
//   names        the namespaces, and what everything is called

import { marshalling } from '../../marshal/index.js';
import { isObject } from '../../marshal/marshaller.js';
import { readable } from '../../marshal/spelling.js';
import type { Catalog } from '../../model/catalog.js';
import {
  type CppClass,
  type CppFunction,
  type CppModel,
  type CppTyped,
  RECIPE_LOCATION,
  type RecordRange,
} from '../../model/cpp/declarations.js';
import { isOperator, lastName, scopeOf } from '../../model/cpp/names.js';
import type { Declared } from '../../model/declarations.js';
import type { Recipe } from '../../recipe/recipe.js';
import { append } from '../../support/lists.js';
import type { Linkage } from '../../toolchain/linkage.js';
import { NO_GATEWAY_CURE, skip } from '../items.js';
import type { Skip } from '../plan.js';
import type { Reach } from '../reach.js';
import type { Selection } from '../select.js';
import { addOverload, Binder } from './binder.js';
import { bindClass, bindSteps, type ClassContext } from './classes.js';
import { withOwners } from './owners.js';
import type { BoundClass, BoundVariable, Callable, CppDraft } from './plan.js';
import { addProtected } from './protected.js';
import { recipeTypes } from './recipe-types.js';
import { bindFreeTrials, reportTemplates, trialsByClass } from './templates.js';

export interface CppPassInput {
  readonly cpp: CppModel;
  readonly catalog: Catalog;
  readonly recipe: Recipe;
  readonly linkage: Linkage;
  readonly selection: Selection;
  readonly reach: Reach;
}

export interface CppOutcome {
  readonly draft: CppDraft;
  readonly skipped: readonly Skip[];
}

/** A library built with `-fno-rtti` has tables of virtual methods, and no type information beside them. */
function hasTypeInfo({ symbols }: Linkage): boolean {
  const tables = [...symbols].filter((symbol) => symbol.startsWith('_ZTV'));
  const without = tables.filter((table) => !symbols.has(`_ZTI${table.slice('_ZTV'.length)}`));
  return without.length * 2 <= tables.length;
}

function operatorsByClass(functions: readonly CppFunction[]): Map<string, CppFunction[]> {
  const operators = new Map<string, CppFunction[]>();
  for (const each of functions.filter(({ name }) => isOperator(name))) {
    const first = each.parameters[0]?.type;
    const operand = first?.kind === 'reference' ? first.target : first;
    if (operand?.kind === 'class') append(operators, operand.spelling, each);
  }
  return operators;
}

/** Binds these classes, and then whatever classes the accepted signatures lead to. */
function bindClasses(
  context: ClassContext,
  selected: ReadonlySet<string>,
  roots: readonly string[],
): Map<string, BoundClass> {
  const { binder, classes } = context;
  const bound = new Map<string, BoundClass>();
  const withProtected = new Set<string>();
  const add = (name: string): void => {
    if (bound.has(name)) return;
    const declaration = classes.get(name) as CppClass;
    for (const base of declaration.bases) add(base.name);
    const own = bindClass(context, declaration, selected.has(name));
    addProtected(context, bound.set(name, own), own, withProtected);
  };
  for (const name of [...selected, ...roots]) add(name);
  // The set grows while it is walked.
  for (const name of binder.reachedClasses) add(name);
  return bound;
}

type IsSelected = (declared: Declared) => boolean;

function bindVariables(binder: Binder, variables: readonly CppTyped[]): BoundVariable[] {
  return variables.flatMap((variable) => {
    const { name, type } = variable;
    const [get, set] =
      binder.attempt(variable, 'variable', () => binder.accessors(variable, type, name)) ?? [];
    return get ? { ...variable, get, set: isObject(binder.marshalling, type) ? undefined : set } : [];
  });
}

/** Those of the functions that an annotation may mean by its `free` or its `message`. */
function bindBorrowed(binder: Binder, recipe: Recipe, functions: readonly CppFunction[]): Callable[] {
  const names = [recipe, ...(recipe.rules ?? [])]
    .flatMap(({ functions }) => Object.values(functions))
    .flatMap(({ parameters = {}, result, throws }) =>
      [
        throws ? throws.message : undefined,
        ...[result, ...Object.values(parameters)].map((each) => each?.free),
      ].flatMap((name) => name ?? []),
    );
  const wanted = new Set(names.map(lastName));
  binder.isReporting = false;
  const bound = functions
    .filter(({ name }) => wanted.size > 0 && wanted.has(lastName(name)))
    .flatMap((each) => binder.function(each, each.name, { kind: 'function' }) ?? []);
  binder.isReporting = true;
  return bound;
}

function bindRecordSteps(context: ClassContext, ranges: readonly RecordRange[]): Map<string, Callable[]> {
  return new Map(
    ranges.flatMap(({ type, place, elements }) => {
      const record = context.catalog.resolve(type.type);
      return record.kind === 'record'
        ? [[record.id, bindSteps(context, { name: type.spelling, place, elements })]]
        : [];
    }),
  );
}

function bindAliases(binder: Binder, aliases: readonly CppTyped[]): Map<string, string> {
  const bound = new Map<string, string>();
  for (const alias of aliases) {
    const problem = `JavaScript has no class for ${readable(alias.type)}`;
    const cure = alias.type.kind === 'unsupported' ? alias.type.cure : undefined;
    if (alias.type.kind === 'class') bound.set(alias.name, alias.type.spelling);
    else
      binder.report(alias, 'typedef', 'not-a-value', problem, cure ?? 'use the JavaScript value of the type');
  }
  return bound;
}

const membersOf = ({ name, methods, fields }: CppClass): Declared[] =>
  [...methods, ...fields].map((member) => ({ name: `${name}::${member.name}`, place: member.place }));

/** Only C's declarations are left, since every call into C++ needs the gateway. */
function withoutGateway({ cpp }: CppPassInput, isSelected: IsSelected): CppOutcome {
  const skips = (all: readonly Declared[], kind: Skip['kind']): Skip[] =>
    all.filter(isSelected).map((each) => skip(each, kind, 'needs-gateway', `it is C++; ${NO_GATEWAY_CURE}`));
  const none = new Map<never, never>();
  return {
    draft: {
      classes: none,
      functions: none,
      variables: [],
      borrowed: [],
      recordSteps: none,
      aliases: none,
      synonyms: cpp.synonyms.filter(isSelected),
      conversions: none,
      smartPointers: none,
      hasTypeInfo: true,
    },
    skipped: [
      ...skips([...cpp.classes.values()], 'record'),
      ...skips(cpp.functions, 'function'),
      ...skips(cpp.variables, 'variable'),
    ],
  };
}

export function draftCpp(input: CppPassInput): CppOutcome {
  const { cpp, catalog, recipe, linkage, selection, reach } = input;
  const isSelected: IsSelected = (declared) =>
    declared.place.file === RECIPE_LOCATION || selection.has(declared);
  if (!recipe.gateway) return withoutGateway(input, isSelected);
  const named = recipeTypes(recipe, cpp);
  const binder = new Binder(marshalling({ catalog, classes: cpp.classes, ...named }), linkage);

  const functions = new Map<string, Callable[]>();
  for (const each of cpp.functions.filter(isSelected))
    addOverload(functions, each.name, binder.function(each, each.name, { kind: 'function' }));
  const borrowed = bindBorrowed(
    binder,
    recipe,
    cpp.functions.filter((each) => !isSelected(each)),
  );
  const variables = bindVariables(binder, cpp.variables.filter(isSelected));
  const aliases = bindAliases(binder, cpp.aliases.filter(isSelected));
  bindFreeTrials(binder, cpp.trials, functions, isSelected);

  // A class of which only some members are named has only those.
  const all = [...cpp.classes.values()];
  const whole = new Set(all.filter(isSelected).map(({ name }) => name));
  const selectedMembers = new Set(
    recipe.only.length > 0
      ? [
          ...all.flatMap(membersOf),
          ...cpp.trials.flatMap((it) => (it.owner ? { ...it, name: `${it.owner}::${it.name}` } : [])),
        ]
          .filter(isSelected)
          .map(({ name }) => name)
      : [],
  );
  const partial = new Set([...selectedMembers].map(scopeOf).filter((name) => !whole.has(name)));
  const context: ClassContext = {
    binder,
    catalog,
    classes: cpp.classes,
    operators: operatorsByClass(cpp.functions),
    trials: trialsByClass(cpp.trials),
    hasTypeInfo: hasTypeInfo(linkage),
    wantsMember: (name) =>
      !selection.excludes(name) && (!partial.has(scopeOf(name)) || selectedMembers.has(name)),
  };
  const recordSteps = bindRecordSteps(context, cpp.recordRanges.filter(isSelected));
  const classes = bindClasses(context, new Set([...whole, ...partial]), [...aliases.values()]);
  reportTemplates(binder, cpp, isSelected);
  for (const [type, from] of binder.reachedTypes) reach.addType(type, from.name, from);
  return {
    draft: {
      classes: withOwners(binder, classes),
      functions,
      variables,
      borrowed,
      recordSteps,
      aliases,
      synonyms: cpp.synonyms.filter(isSelected),
      ...named,
      hasTypeInfo: context.hasTypeInfo,
    },
    skipped: binder.skipped,
  };
}
