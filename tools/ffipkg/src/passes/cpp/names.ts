// Sorts everything into its namespace or class, and gives it an identifier.
import type { CppSynonym } from '../../model/cpp/declarations.js';
import { isWithin, lastName, scopeOf, splitName } from '../../model/cpp/names.js';
import { unique } from '../../support/lists.js';
import { Scope } from '../identifiers.js';
import { exportedNames } from '../names.js';
import type { Item, Naming, Skip } from '../plan.js';
import { skipOf } from './binder.js';
import { memberKey } from './classes.js';
import { type CppDraft, type CppPlan, isOfC, type Member } from './plan.js';

export interface CppNames {
  readonly cpp: CppPlan;
  /** Those of C's items, with the prefixes stripped. */
  readonly names: Map<Item, Naming>;
}

const memberOf = (kind: Member['kind'], local: string): Member => ({ kind, local, members: new Map() });

type Entry = [name: string, member: Member];

/** A namespace's members are each entered again, so an alias of a namespace around it makes no cycle. */
function synonymEntries(
  synonyms: readonly CppSynonym[],
  entries: readonly Entry[],
  skipped: Skip[],
): Map<string, Member> {
  const known = new Map(entries);
  const added = new Map<string, Member>();
  for (const synonym of synonyms) {
    const { name, target } = synonym;
    const found = [...entries, ...added].filter(([each]) => isWithin(each, target));
    for (const [each, member] of found) {
      const other = name + each.slice(target.length);
      // What is nested in a class comes with the class.
      if (!known.has(other) && (each === target || known.get(scopeOf(each))?.kind !== 'class'))
        added.set(other, member);
    }
    if (found.length === 0 && !known.has(name)) {
      const problem = `it stands for ${target}, which is not bound`;
      skipped.push(
        skipOf(synonym, 'alias', 'not-a-value', problem, 'bind that, or wrap it in the recipe\'s "code"'),
      );
    }
  }
  return added;
}

/** `cNames` has C's items under their qualified names. */
export function nameCpp(
  draft: CppDraft,
  cNames: ReadonlyMap<Item, Naming>,
  prefixes: readonly string[],
  secondary: ReadonlySet<string>,
  { skipped, warnings }: { readonly skipped: Skip[]; readonly warnings: string[] },
): CppNames {
  const scope = new Scope();
  const cLocals = new Set([...cNames.values()].map(({ local }) => local));
  const claim = (wish: string): string => {
    const local = scope.claim(wish);
    return cLocals.has(local) ? claim(wish) : local;
  };

  const entries: Entry[] = [];
  const locals = new Map<string, string>() as Map<`${'class' | 'function' | 'variable'} ${string}`, string>;
  const declare = (kind: 'class' | 'function' | 'variable', name: string): Member => {
    // Only a class's identifier shows in an editor. The others must not hide a type from a parameter's name.
    const member = memberOf(kind, claim(kind === 'class' ? lastName(name) : `${lastName(name)}$`));
    locals.set(`${kind} ${name}`, member.local);
    entries.push([name, member]);
    return member;
  };
  for (const name of draft.functions.keys()) declare('function', name);
  for (const { name } of draft.variables) declare('variable', name);
  const classes = new Map([...draft.classes.keys()].map((name) => [name, declare('class', name)]));
  for (const [alias, name] of draft.aliases)
    if (alias !== name) entries.push([alias, classes.get(name) as Member]);
  const ofC = [...cNames].flatMap(([item, { local, exports }]) => {
    const isType = item.kind === 'record' || item.kind === 'enum' || item.kind === 'typedef';
    return exports.map((name): Entry => [name, memberOf(isType ? 'c type' : 'c value', local)]);
  });

  const synonyms = synonymEntries(draft.synonyms, [...ofC, ...entries], skipped);
  const all = [...ofC, ...entries, ...synonyms];
  const isInClass = (name: string): boolean => classes.has(scopeOf(name));
  const onlyTried = [...draft.functions].flatMap(([name, all]) => (all[0]?.isFallback ? name : []));
  const renamed = exportedNames(
    unique(all.map(([name]) => name)).filter((name) => !isInClass(name)),
    prefixes,
    warnings,
    new Set([...secondary, ...onlyTried]),
  );
  const exports = new Map<string, Member>();
  const takenByC = new Set<string>();
  const namespaceAt = (path: readonly string[]): Map<string, Member> =>
    path.reduce((members, step) => {
      // What is nested in a plain struct stands beside it, as in C.
      if (members === exports && takenByC.has(step)) return members;
      if (!members.has(step)) members.set(step, memberOf('namespace', claim(`${step}$`)));
      const found = members.get(step) as Member;
      return found.kind === 'namespace' ? found.members : members;
    }, exports);
  const depthOf = ([name]: Entry): number => splitName(name).length;
  for (const [name, member] of all.sort((one, other) => depthOf(one) - depthOf(other))) {
    const path = splitName(renamed.get(name) ?? name);
    let key = memberKey(path.pop() as string);
    const members = classes.get(scopeOf(name))?.members ?? namespaceAt(path);
    if (isOfC(member) && !synonyms.has(name) && !(renamed.get(name) ?? name).includes('::'))
      takenByC.add(key);
    else if (members.get(key) !== member) {
      const isTaken = (): boolean => members.has(key) || (members === exports && takenByC.has(key));
      if (isTaken() && member.kind === 'class') key = `struct_${key}`;
      while (isTaken()) key += '_';
      members.set(key, member);
    }
  }

  const names = new Map(
    [...cNames].map(([item, naming]) => [
      item,
      { ...naming, exports: naming.exports.map((name) => renamed.get(name) ?? name) },
    ]),
  );
  const nested = new Map([...classes].map(([name, { members }]) => [name, members]));
  return { cpp: { ...draft, locals, exports, nested }, names };
}
