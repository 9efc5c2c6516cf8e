interface Link<T extends Chunk> {
  readonly item: T;
  readonly rest: ChunkList<T>;
}

/** What a chunk becomes, and whether the list ends with that. */
export type Convert<From, T> = (chunk: From) => readonly [converted: T, isLast?: boolean];

/** How the rest of a list is computed. */
type Recipe<T extends Chunk> =
  | { readonly source: Iterator<T> }
  | { readonly input: ChunkList<Chunk>; readonly convert: Convert<never, T> }
  | { readonly first: ChunkList<T>; readonly second: ChunkList<T> };

type Outcome<T extends Chunk> = { readonly link: Link<T> | undefined } | { readonly error: unknown };

interface Chunk {
  readonly length: number;
}

const END = { link: undefined };

/**
 * A list of chunks, none of them empty, that computes each once, when it is first needed. Each link points
 * only forwards, so what a reader has passed can be collected unless someone holds an earlier link.
 */
export class ChunkList<T extends Chunk> {
  private constructor(private state: Recipe<T> | Outcome<T>) {}

  static from<T extends Chunk>(chunks: Iterable<T>): ChunkList<T> {
    return new ChunkList({ source: chunks[Symbol.iterator]() });
  }

  map<U extends Chunk>(convert: Convert<T, U>): ChunkList<U> {
    return new ChunkList({ input: this, convert });
  }

  concat(second: ChunkList<T>): ChunkList<T> {
    return new ChunkList({ first: this, second });
  }

  /** Lists that wait for others are kept here and not on the call stack, so a chain can have any length. */
  force(): Link<T> | undefined {
    const waiting: ChunkList<Chunk>[] = [this];
    for (let list = waiting.pop(); list; list = waiting.pop()) {
      if (list.isKnown) continue;
      waiting.push(list);
      try {
        const needed = list.advance();
        if (needed) waiting.push(needed);
      } catch (error) {
        // Remembered, since a generator that threw would afterwards seem merely to have ended.
        list.state = { error };
      }
    }
    return this.link;
  }

  private get isKnown(): boolean {
    return 'link' in this.state || 'error' in this.state;
  }

  private get link(): Link<T> | undefined {
    const outcome = this.state as Outcome<T>;
    if ('error' in outcome) throw outcome.error;
    return outcome.link;
  }

  /** Takes one step towards the first link, or gives a list that has to be computed before that. */
  private advance(): ChunkList<Chunk> | undefined {
    const recipe = this.state as Recipe<T>;
    if ('source' in recipe) {
      const next = recipe.source.next();
      this.state = next.done ? END : startingWith(next.value, recipe);
    } else if ('input' in recipe) {
      const { input, convert } = recipe;
      if (!input.isKnown) return input;
      const { link } = input;
      const [item, isLast] = link ? convert(link.item as never) : [];
      this.state = link && item ? startingWith(item, isLast ? END : { input: link.rest, convert }) : END;
    } else {
      const { first, second } = recipe;
      const inner = first.state;
      // Regrouped to the right, or each chunk would pass through every concatenation that followed it.
      if ('first' in inner) this.state = { first: inner.first, second: inner.second.concat(second) };
      else if (!first.isKnown) return first;
      else if (first.link) this.state = startingWith(first.link.item, { first: first.link.rest, second });
      else if (!second.isKnown) return second;
      else this.state = second.state;
    }
    return undefined;

    function startingWith(item: T, rest: Recipe<T> | Outcome<T>): Recipe<T> | Outcome<T> {
      return item.length > 0 ? { link: { item, rest: new ChunkList(rest) } } : rest;
    }
  }
}

/** No generator, since one would hold on to its argument, and with it the whole list. */
export function walk<T extends Chunk>(list: ChunkList<T>): IterableIterator<T> {
  let cursor = list;
  return {
    next() {
      const link = cursor.force();
      if (!link) return { done: true, value: undefined };
      cursor = link.rest;
      return { done: false, value: link.item };
    },
    [Symbol.iterator]() {
      return this;
    },
  };
}
