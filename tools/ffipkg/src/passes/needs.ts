// Follows what the headers define themselves down to the symbols that a library must supply.
import type { Catalog } from '../model/catalog.js';
import type { FunctionDeclaration, VariableDeclaration } from '../model/declarations.js';
import type { Item, Needs } from './plan.js';

/** A longer list is shared and not copied, or a chain of inline functions would take quadratic space. */
const LONGEST_COPIED = 64;

type Supplied = FunctionDeclaration | VariableDeclaration;

/** The same and all that they share, each once. What is in `seen` is passed over, and the rest joins it. */
export function unseenParts(needs: Needs, seen: Set<Needs>): Needs[] {
  const parts = seen.has(needs) ? [] : [needs];
  seen.add(needs);
  for (const { shared } of parts) {
    for (const part of shared) {
      if (!seen.has(part)) parts.push(part);
      seen.add(part);
    }
  }
  return parts;
}

/** The libraries' symbols that the wrappers of these items refer to. */
export function symbolsUsedBy(items: readonly Item[]): string[] {
  const seen = new Set<Needs>();
  return items
    .flatMap((item) =>
      'source' in item && item.source.kind === 'wrapper' ? unseenParts(item.source.needs, seen) : [],
    )
    .flatMap(({ symbols }) => symbols.map(({ symbol }) => symbol));
}

export class NeedFinder {
  readonly #catalog: Catalog;
  readonly #mayBeLacking: (declaration: Supplied) => boolean;
  /** By the name of a definition. */
  readonly #settled = new Map<string, Needs>();

  constructor(catalog: Catalog, mayBeLacking: (declaration: Supplied) => boolean) {
    this.#catalog = catalog;
    this.#mayBeLacking = mayBeLacking;
  }

  /** What code that names `names` needs. */
  of(names: readonly string[]): Needs {
    for (const name of this.#calleesFirst(names)) this.#settled.set(name, this.#collect([name]));
    return this.#collect(names);
  }

  /** The unsettled definitions that `names` reach. There is no recursion, as a chain may be deeper than the stack. */
  #calleesFirst(names: readonly string[]): string[] {
    const order: string[] = [];
    const entered = new Set<string>();
    const stack = names.map((name) => ({ name, isDone: false }));
    for (let top = stack.pop(); top; top = stack.pop()) {
      const { name, isDone } = top;
      const uses = this.#catalog.symbols.get(name)?.uses;
      if (isDone) order.push(name);
      if (!uses || entered.has(name) || this.#settled.has(name)) continue;
      entered.add(name);
      stack.push({ name, isDone: true });
      for (const used of uses) stack.push({ name: used, isDone: false });
    }
    return order;
  }

  #collect(names: readonly string[]): Needs {
    const symbols = new Set<Needs['symbols'][number]>();
    const shared = new Set<Needs>();
    const reached = new Set(names);
    for (const name of reached) {
      const known = this.#settled.get(name);
      const declaration = this.#catalog.symbols.get(name);
      if (known && known.symbols.length + known.shared.length > LONGEST_COPIED) shared.add(known);
      else if (known) {
        for (const symbol of known.symbols) symbols.add(symbol);
        for (const part of known.shared) shared.add(part);
      } else if (declaration?.uses) for (const used of declaration.uses) reached.add(used);
      else if (declaration && this.#mayBeLacking(declaration)) symbols.add(declaration);
    }
    return {
      symbols: [...symbols].sort((one, other) => (one.name < other.name ? -1 : 1)),
      shared: [...shared],
    };
  }
}
