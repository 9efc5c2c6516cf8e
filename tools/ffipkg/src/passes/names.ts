// Gives everything its exported names and its identifier. It runs last, since only what is bound has a claim.
import type { Type } from '../model/types.js';
import { append } from '../support/lists.js';
import { callablesOf } from './cpp/plan.js';
import { isIdentifier, parameterNames, Scope } from './identifiers.js';
import { kindOf, skip } from './items.js';
import type { Draft, EnumItem, Item, Naming, OrdinaryItem, RecordItem } from './plan.js';

/** A bound macro wins over what it hides. What it hides is reported, and stays for whatever refers to it. */
function applyMacros(draft: Draft): Draft {
  const macros = new Map(draft.items.filter((item) => item.isMacro).map((item) => [item.name, item]));
  const hidden = draft.items.filter(
    (item) => !item.isMacro && macros.has(item.name) && !draft.unexported.has(item),
  );
  const reports = hidden
    // `#define RED RED`, and a macro that only spares a call, stand for what they hide.
    .filter((item) => item.kind !== macros.get(item.name)?.kind)
    .map((item) =>
      skip(item, kindOf(item), 'hidden-by-macro', 'a macro of the same name takes its place, as in C'),
    );
  // A function that is exported under its own name is no loss, whatever became of a macro of that name.
  const bound = new Set(draft.items.map(({ name }) => name));
  const skipped = draft.skipped.filter(({ name, kind }) => kind !== 'macro' || !bound.has(name));
  return {
    ...draft,
    unexported: new Set([...draft.unexported, ...hidden]),
    skipped: [...skipped, ...reports],
  };
}

function ordinaryNames({ catalog, items }: Draft): Set<string> {
  const names = new Set([
    ...catalog.symbols.keys(),
    ...catalog.typedefs.keys(),
    ...items.map(({ name }) => name),
  ]);
  for (const tag of catalog.tags.values())
    if (tag.kind === 'enum') for (const { name } of tag.members) names.add(name);
  return names;
}

/** The C names that each item is exported under, its favourite first. */
function cNames(draft: Draft): Map<Item, string[]> {
  const { catalog, items, tags, unexported } = draft;
  const names = new Map<Item, string[]>([...tags.values()].map((tag) => [tag, []]));
  for (const item of items) {
    const id = item.kind === 'typedef' ? catalog.tagBehind(item) : undefined;
    const owner = id === undefined ? item : (tags.get(id) as RecordItem | EnumItem);
    if (!unexported.has(item)) append(names, owner, item.name);
    else if (!names.has(owner)) names.set(owner, []);
  }
  // Every ordinary name counts, bound or not, so that selecting more never renames a tag.
  const taken = ordinaryNames(draft);
  const macros = new Set(items.filter((item) => item.isMacro).map((item) => item.name));
  for (const tag of tags.values()) {
    const { declaration } = tag;
    const own = names.get(tag) as string[];
    let name = declaration.name;
    const typedef = catalog.typedefs.get(name);
    const isNamesake =
      typedef !== undefined && catalog.tagBehind(typedef) === declaration.id && !macros.has(name);
    if (name !== '' && !own.includes(name) && !unexported.has(tag)) {
      if (taken.has(name) && !isNamesake)
        name = `${declaration.kind === 'enum' ? 'enum' : declaration.keyword}_${name}`;
      while (taken.has(name) && !isNamesake) name += '_';
      taken.add(name);
      own.push(name);
    }
    own.sort((one, other) => Number(one.startsWith('_')) - Number(other.startsWith('_')));
  }
  return names;
}

/**
 * From C names to exported ones. A name that would clash, or start with a digit, keeps its prefix. The `secondary`
 * ones take what is left, and get an underscore where their own name is gone.
 */
export function exportedNames(
  all: readonly string[],
  prefixes: readonly string[],
  warnings: string[],
  secondary: ReadonlySet<string>,
): Map<string, string> {
  const [first, last] = [
    all.filter((name) => !secondary.has(name)),
    all.filter((name) => secondary.has(name)),
  ];
  const taken = new Set(first);
  const renamed = new Map<string, string>();
  const longestFirst = prefixes.toSorted((one, other) => other.length - one.length);
  const kept: string[] = [];
  const given = new Set<string>();
  for (const name of new Set([...first, ...last])) {
    if (name === last[0]) for (const each of last) taken.add(each);
    const prefix = longestFirst.find((each) => name.startsWith(each) && name !== each) ?? '';
    let exported = name.slice(prefix.length);
    if (
      prefix &&
      (taken.has(exported) || !isIdentifier(exported.replace(/(?:::|<|(?<=^operator)\W).*/, '')))
    ) {
      kept.push(name);
      exported = name;
    }
    // A module that exports `then` is taken for a promise by `import()`.
    if (exported === 'then' || given.has(exported))
      while (exported === 'then' || taken.has(exported)) exported += '_';
    taken.add(exported);
    given.add(exported);
    renamed.set(name, exported);
  }
  if (kept.length > 0) {
    warnings.push(
      `These keep their prefix, as the rest is taken or no name: ${kept.slice(0, 8).join(', ')}${kept.length > 8 ? ', …' : ''}`,
    );
  }
  for (const prefix of prefixes) {
    if (!all.some((name) => name.startsWith(prefix)))
      warnings.push(`--strip-prefix '${prefix}' matches nothing.`);
  }
  return renamed;
}

/** A record may have a name from a primary typedef and another from a secondary one. */
export function secondaryNames(
  { items, secondary }: Draft,
  claims: ReadonlyMap<Item, readonly string[]>,
): Set<string> {
  const primary = new Set(items.filter((item) => !secondary?.has(item)).map(({ name }) => name));
  const names = [...(secondary ?? [])].flatMap(
    (item) => claims.get(item) ?? ('name' in item ? item.name : []),
  );
  return new Set(names.filter((name) => !primary.has(name)));
}

function fallbackName(item: Item): string {
  if (item.kind === 'record') return item.tag;
  return item.kind === 'enum' ? item.declaration.name || 'enum' : (item as OrdinaryItem).name;
}

/** In `f(struct board *board)`, TypeScript would take `typeof board` for the parameter. */
function allParameterNames({ items, tags, cpp }: Draft): Set<string> {
  const virtuals = [...(cpp?.classes.values() ?? [])].flatMap(({ subclass }) => subclass?.virtuals ?? []);
  const ofCpp = [...(cpp ? callablesOf(cpp) : []), ...virtuals.map(({ method }) => method)];
  const names = new Set(ofCpp.flatMap(({ parameters }) => parameterNames(parameters, true)));
  const types = new Set<Type>();
  for (const item of items) if ('type' in item) types.add(item.type);
  for (const tag of tags.values())
    if (tag.kind === 'record') for (const { type } of tag.fields) types.add(type);
  for (const type of types) {
    if (type.kind === 'pointer') types.add(type.target);
    else if (type.kind === 'array') types.add(type.element);
    else if (type.kind === 'function') {
      types.add(type.result);
      for (const parameter of type.parameters) types.add(parameter.type);
      for (const name of parameterNames(type.parameters, true)) names.add(name);
    }
  }
  return names;
}

export function giveNames(input: Draft, prefixes: readonly string[]): Draft & { names: Map<Item, Naming> } {
  const draft = applyMacros(input);
  const warnings = [...draft.warnings];
  const claims = cNames(draft);
  const renamed = exportedNames(
    [...claims.values()].flat(),
    prefixes,
    warnings,
    secondaryNames(draft, claims),
  );
  const scope = new Scope();
  const parameters = allParameterNames(draft);
  const names = new Map<Item, Naming>();
  const name = (own: readonly string[], item: Item): void => {
    const exports = own.map((each) => renamed.get(each) as string);
    const display = own[0] ?? fallbackName(item);
    const wish = exports[0] ?? display;
    const isType = item.kind === 'record' || item.kind === 'enum' || item.kind === 'typedef';
    names.set(item, { local: scope.claim(wish, isType && parameters.has(wish)), display, exports });
  };
  // What is exported has the first claim to an identifier.
  for (const [item, own] of claims) if (own.length > 0) name(own, item);
  for (const [item, own] of claims) if (own.length === 0) name(own, item);
  return { ...draft, warnings, names };
}
