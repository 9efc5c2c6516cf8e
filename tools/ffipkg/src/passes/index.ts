// The passes, in their order:
//   callbacks    what the recipe says of callbacks that throw
//   disputed     which records compilers lay out differently
//   own-headers  which headers are the library's
//   select       which declarations the user asked for
//   items        how each of them is bound, or why it is not
//   needs        which of the library's symbols each wrapper reaches
//   cpp          what only C++ has, in passes of its own
//   annotations  what the recipe and the rule files add, to C's functions and C++'s alike
//   reach        the types that all of these need
//   records      the fields of each record
//   bridges      the gateway's code for what koffi cannot call
//   precedence   who keeps a name that two want
// and, once the gateway has been compiled, in `finish`:
//   names        what everything is called
import type { Catalog } from '../model/catalog.js';
import type { Declaration, Declared, MacroDeclaration, Model } from '../model/declarations.js';
import type { TagId, Type } from '../model/types.js';
import type { Annotations } from '../recipe/annotations.js';
import type { Recipe } from '../recipe/recipe.js';
import { type OnUnmatched, rethrow } from '../support/error.js';
import type { Linkage } from '../toolchain/linkage.js';
import { fieldFunctions } from './annotations/fields.js';
import { annotate } from './annotations/index.js';
import { referentsIn } from './annotations/referents.js';
import { subjectOfC, subjectOfCpp } from './annotations/subjects.js';
import { planBridges } from './bridges.js';
import { withCallbackRules } from './callbacks.js';
import { draftCpp } from './cpp/index.js';
import { type CppDraft, callablesOf } from './cpp/plan.js';
import { withoutDisputedLayouts } from './disputed.js';
import {
  declared,
  functionItem,
  isSkip,
  macroItem,
  type Outcome,
  type Surroundings,
  typedefItem,
  variableItem,
} from './items.js';
import { NeedFinder } from './needs.js';
import { type HeaderFacts, ownHeaders } from './own-headers.js';
import type { ConstantItem, Draft, FunctionItem, Item, OrdinaryItem, Skip } from './plan.js';
import { withPrecedence } from './precedence.js';
import { Reach } from './reach.js';
import { memberMacrosOf, strayMemberMacros, tagItems } from './records.js';
import { Selection } from './select.js';

export { finishPlan } from './finish.js';

interface PassInput {
  readonly model: Model;
  readonly recipe: Recipe;
  readonly facts: HeaderFacts;
  readonly linkage: Linkage;
  /** The records that the compiler lays out in another way, each with what differs. */
  readonly disputed?: ReadonlyMap<TagId, string>;
  readonly onUnmatched?: OnUnmatched;
  /** Evaluating macros costs a parse, so only those that are wanted are read. */
  readMacros(wanted: (name: string, file: string) => boolean): readonly MacroDeclaration[];
}

function enumerator(member: Declared & { readonly value: bigint }): ConstantItem {
  return { kind: 'constant', ...declared(member), value: { kind: 'integer', value: member.value } };
}

function outcomesOf(
  around: Surroundings,
  selection: Selection,
  reach: Reach,
  declaration: Declaration,
): Outcome[] {
  const isSelected = selection.has(declaration);
  if (declaration.kind === 'function') return isSelected ? [functionItem(around, declaration)] : [];
  if (declaration.kind === 'variable') return isSelected ? [variableItem(around, declaration)] : [];
  if (declaration.kind === 'macro') return [];
  const { name } = declaration;
  if (isSelected && name !== '') {
    const type = (
      declaration.kind === 'typedef'
        ? { kind: 'typedef', name }
        : { kind: declaration.kind, id: declaration.id }
    ) as Type;
    reach.addType(type, name, declaration);
  }
  return declaration.kind === 'enum' && !declaration.isScoped
    ? declaration.members.filter((member) => selection.has(member)).map(enumerator)
    : [];
}

function readMacros(
  input: PassInput,
  catalog: Catalog,
  selection: Selection,
  reach: Reach,
): Map<string, MacroDeclaration> {
  // A record's member macros stand in the header that defines it, which may not be the library's.
  const recordFiles = new Set([...reach.tags.keys()].map((id) => catalog.tags.get(id)?.place.file));
  const first = input.readMacros((name, file) => selection.includes(name, file) || recordFiles.has(file));
  const macros = new Map(first.map((macro) => [macro.name, macro]));
  const aliases = first
    .filter((macro) => selection.has(macro))
    .map(({ meaning }) => (meaning.kind === 'alias' ? meaning.target : ''));
  const missing = new Set(
    aliases.filter((target) => target !== '' && !macros.has(target) && !catalog.symbols.has(target)),
  );
  if (missing.size > 0)
    for (const macro of input.readMacros((name) => missing.has(name))) macros.set(macro.name, macro);
  return macros;
}

/** The typedefs and enumerators that come along with the reached types. Typedefs keep the headers' order. */
function reachedItems(catalog: Catalog, reach: Reach, items: readonly OrdinaryItem[]): OrdinaryItem[] {
  const present = new Set(items.filter((item) => !item.isMacro).map(({ name }) => name));
  const typedefs = [...catalog.typedefs.values()]
    .filter(({ name }) => reach.typedefs.has(name))
    .map(typedefItem);
  const members = [...catalog.tags.values()].flatMap((tag) =>
    tag.kind === 'enum' && !tag.isScoped && reach.tags.has(tag.id) ? tag.members : [],
  );
  return [...typedefs, ...members.filter(({ name }) => !present.has(name)).map(enumerator)];
}

function surroundingsOf({ model, recipe, facts, linkage }: PassInput, catalog: Catalog): Surroundings {
  const needs = new NeedFinder(catalog, ({ place, symbol }) => {
    const isLinkedIn = linkage.embedded && linkage.symbols.has(symbol);
    return facts.originOf(place.file) === 'other' && !isLinkedIn;
  });
  const hasGateway = recipe.gateway;
  return { catalog, facts, linkage, needs, hasGateway, isCpp: hasGateway && model.cpp !== undefined };
}

/** `borrowed` collects the functions that only annotations need. */
function annotationsOf(
  { recipe, onUnmatched = rethrow }: PassInput,
  around: Surroundings,
  items: readonly OrdinaryItem[],
  cpp: CppDraft | undefined,
  borrowed: FunctionItem[],
  warnings: string[],
): Pick<Draft, 'contracts' | 'facts'> {
  // Without the gateway nothing of C++'s is bound, and its annotations are no mistake.
  const bound = ({ types, functions }: Annotations): Annotations => ({
    types,
    functions: Object.fromEntries(
      Object.entries(functions).filter(([name]) => !cpp || recipe.gateway || !name.includes('::')),
    ),
  });
  const own = { ...bound(recipe), owner: "The recipe's", isFormat1: recipe.formatVersion === 1, onUnmatched };
  if (!recipe.api && Object.keys({ ...own.types, ...own.functions }).length === 0)
    return { contracts: new Map() };
  const subjects = [
    ...items.filter((item) => item.kind === 'function').map(subjectOfC),
    ...(cpp ? callablesOf(cpp) : [])
      .filter(({ isProtected }) => !isProtected)
      .map((callable) => subjectOfCpp(callable)),
  ];
  const scope = {
    catalog: around.catalog,
    subjects,
    referentsFor: referentsIn(around, items, subjects, cpp, borrowed),
  };
  const { contracts } = annotate({ ...scope, view: recipe.api ? 'beside' : 'root' }, [own]);
  if (!recipe.api) return { contracts };

  const { rules = [] } = recipe;
  // A published file may have been written for another version of the library, and is not the user's to mend.
  const warn: OnUnmatched = ({ problem, cure }) => warnings.push(`${problem} ${cure}`);
  const files = rules.map((file) => ({
    ...bound(file),
    owner: `${file.path}:`,
    isFormat1: false,
    onRefused: file.onRefused,
    onUnmatched: /[\\/]node_modules[\\/]/.test(file.path) ? warn : onUnmatched,
  }));
  const fields = fieldFunctions(
    around.catalog,
    files.flatMap(({ functions }) => Object.keys(functions)),
  );
  const { types, ...all } = annotate(
    { ...scope, subjects: [...subjects, ...fields.map(subjectOfC)], view: 'api' },
    [...files, { ...own, onUnmatched: () => {} }],
  );
  const prefixes = rules.findLast((file) => file.prefixes)?.prefixes;
  return {
    contracts,
    facts: { ...all, fields, prefixes, handles: types.handles, handleOf: (type) => types.handleOf(type) },
  };
}

export function draftBindings(input: PassInput): Draft {
  const { recipe, facts, linkage, onUnmatched = rethrow } = input;
  const [model, catalog, disputes] = withoutDisputedLayouts(
    withCallbackRules(input.model, recipe, onUnmatched),
    input.disputed,
  );
  const around = surroundingsOf(input, catalog);
  const headers = ownHeaders(model, facts, linkage);
  const selection = new Selection(recipe, headers);
  const reach = new Reach(catalog);
  const selected: OrdinaryItem[] = [];
  const skipped: Skip[] = [];
  const accept = (outcome: Outcome): void => {
    if (isSkip(outcome)) skipped.push(outcome);
    else {
      selected.push(outcome);
      reach.addItem(outcome);
    }
  };

  for (const declaration of model.declarations)
    outcomesOf(around, selection, reach, declaration).forEach(accept);
  const inCpp = model.cpp && draftCpp({ cpp: model.cpp, catalog, recipe, linkage, selection, reach });
  skipped.push(...(inCpp?.skipped ?? []));
  const macros = readMacros(input, catalog, selection, reach);
  const unbound: MacroDeclaration[] = [];
  for (const macro of macros.values()) {
    if (!selection.has(macro)) continue;
    const outcome = macroItem(around, macro, macros);
    if (outcome) accept(outcome);
    else if (macro.meaning.kind !== 'alias') unbound.push(macro);
  }

  const borrowed: FunctionItem[] = [];
  const warnings: string[] = [];
  const annotations = annotationsOf(input, around, selected, inCpp?.draft, borrowed, warnings);
  for (const item of borrowed) reach.addItem(item);

  const items = [...reachedItems(catalog, reach, selected), ...borrowed, ...selected];
  const tags = tagItems(catalog, reach, memberMacrosOf(macros.values()), disputes, skipped);
  for (const stray of strayMemberMacros(unbound, tags)) skipped.push(stray);
  const excluded = [...items, ...tags.values()].filter((item) =>
    selection.excludes('declaration' in item ? item.declaration.name : item.name),
  );
  const draft = {
    catalog,
    items,
    tags,
    ...annotations,
    bridges: planBridges(catalog, items, reach, recipe.gateway, skipped),
    unexported: new Set<Item>([...borrowed, ...excluded]),
    skipped,
    leftOut: recipe.all ? [] : headers.leftOut,
    valueless: unbound.filter(({ meaning }) => meaning.kind !== 'member'),
    cpp: inCpp?.draft,
    warnings: [...selection.check(onUnmatched), ...warnings, ...(model.cpp?.warnings ?? [])],
  };
  return withPrecedence(draft, selected, selection);
}
