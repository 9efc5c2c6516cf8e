// One order for the statements of several platforms' modules, in which no value is read before it is made.
import { append } from '../../support/lists.js';
import { memoised } from '../../support/memoised.js';
import { type Statement, wordsReadAtOnce } from './statements.js';

export interface Order {
  /** The identifiers, by heading. */
  readonly sections: ReadonlyMap<string, readonly string[]>;
  /** Those that the platforms need in opposite orders, and those that need them. */
  readonly cyclic: ReadonlySet<string>;
}

/** Each item once. One that the earlier lists lack follows its neighbour in its own. */
function interleave(lists: readonly (readonly string[])[]): string[] {
  const next = new Map<string | undefined, string | undefined>();
  for (const list of lists) {
    list.forEach((item, index) => {
      if (!next.has(item)) next.set(item, next.get(list[index - 1])).set(list[index - 1], item);
    });
  }
  const items: string[] = [];
  for (let item = next.get(undefined); item !== undefined; item = next.get(item)) items.push(item);
  return items;
}

/** From each identifier to those that some platform reads in order to make it. */
function needsOf(modules: readonly (readonly Statement[])[]): Map<string, string[]> {
  const wordsIn = memoised(wordsReadAtOnce);
  const needs = new Map<string, string[]>();
  for (const statements of modules) {
    const earlier = new Set<string>();
    for (const { local, value, mark } of statements) {
      for (const word of mark === undefined ? wordsIn(value) : []) {
        if (earlier.has(word)) append(needs, local, word);
      }
      earlier.add(local);
    }
  }
  return needs;
}

export function orderStatements(modules: readonly (readonly Statement[])[]): Order {
  const titles = interleave(modules.map((statements) => ['', ...statements.map(({ section }) => section)]));
  // What is a constant on one platform and a variable on another goes with the variables.
  const ranks = new Map<string, number>();
  for (const { local, section } of modules.flat())
    ranks.set(local, Math.max(ranks.get(local) ?? 0, titles.indexOf(section)));
  const rankOf = (local: string): number => ranks.get(local) as number;
  const locals = interleave(modules.map((statements) => statements.map(({ local }) => local)));

  const needs = needsOf(modules);
  const sections = new Map<string, string[]>();
  const unplaced = new Set(locals.sort((one, other) => rankOf(one) - rankOf(other)));
  const waitingFor = new Map<string, string[]>();
  for (const first of locals) {
    const ready = [first];
    for (const local of ready) {
      const lacking = needs.get(local)?.find((need) => unplaced.has(need));
      if (lacking !== undefined) {
        append(waitingFor, lacking, local);
        continue;
      }
      append(sections, titles[rankOf(first)] as string, local);
      unplaced.delete(local);
      for (const waiting of waitingFor.get(local) ?? []) ready.push(waiting);
    }
  }
  return { sections, cyclic: unplaced };
}
