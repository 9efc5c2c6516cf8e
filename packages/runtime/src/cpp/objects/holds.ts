// Keep-alive between C++ objects: what one has been given by pointer, and may have stored.
//
// The holder's region holds the other's, so a listener that refers to its holder is collected with it. The collector
// then finds both at once and reports them in any order, while the holder's destructor may still use what it held.
// `Ties` are what the collector's registry keeps of the matter, to put them in order.
import type { Region } from '../../memory/region.js';

interface Ending {
  destroyUnseen(): void;
}

/** Of one managed object. It leads to no region. */
export class Ties {
  readonly ownership: Ending;
  /** How many times each holds this object. */
  readonly #holders = new Map<Ties, number>();
  readonly #held = new Set<Ties>();
  /** Whether its destruction has waited for a holder's, or may have to. */
  wasHeld = false;

  constructor(ownership: Ending) {
    this.ownership = ownership;
  }

  tie(held: Ties): void {
    held.wasHeld = true;
    held.#holders.set(this, (held.#holders.get(this) ?? 0) + 1);
    this.#held.add(held);
  }

  untie(held: Ties): void {
    const left = (held.#holders.get(this) ?? 0) - 1;
    if (left > 0) held.#holders.set(this, left);
    else this.#cut(held);
  }

  /** For an object that the program destroys itself, which says nothing of its holders. */
  leaveHolders(): Ties[] {
    const holders = [...this.#holders.keys()];
    for (const holder of holders) holder.#cut(this);
    return holders;
  }

  leaveHeld(): void {
    for (const held of this.#held) this.#cut(held);
  }

  /** For an object that has been collected, as all its holders then have. A chain may have any length. */
  destroyHolders(onError: (error: unknown) => void): void {
    const seen = new Set<Ties>([this]);
    const path = [[this as Ties, this.leaveHolders()] as const];
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const holder = step[1].pop();
      if (holder && !seen.has(holder)) {
        seen.add(holder);
        path.push([holder, holder.leaveHolders()]);
      }
      if (holder) continue;
      path.pop();
      try {
        step[0].ownership.destroyUnseen();
      } catch (error) {
        onError(error);
      }
    }
  }

  #cut(held: Ties): void {
    held.#holders.delete(this);
    this.#held.delete(held);
  }
}

export type Held = Region & { readonly life?: { ties?: Ties | undefined } };

/** What has been disposed is forgotten whenever the holds have doubled, and grown by this many. */
const FEWEST_PRUNED = 64;

/** What one object holds. A key stands for one place in it, or for one collection. */
export class Holds {
  readonly #ties: Ties | undefined;
  /** With how many times each was added. */
  readonly #byKey = new Map<string, Map<Held, number>>();
  #added = 0;
  #pruneAt = FEWEST_PRUNED;

  /** With no `ties`, the holder is C++'s own. */
  constructor(ties: Ties | undefined) {
    this.#ties = ties;
  }

  get regions(): Region[] {
    return [...this.#byKey.values()].flatMap((all) => [...all.keys()]);
  }

  add(key: string, held: Held, times = 1): void {
    const all = this.#byKey.get(key) ?? new Map<Held, number>();
    const before = all.get(held) ?? 0;
    this.#byKey.set(key, all.set(held, before + times));
    if (before > 0) return;
    if (held.life?.ties) this.#ties?.tie(held.life.ties);
    if (++this.#added >= this.#pruneAt) this.#prune();
  }

  remove(key: string, held: Held): void {
    const all = this.#byKey.get(key);
    const count = all?.get(held);
    if (count === 1) this.#drop(key, held);
    else if (count) all?.set(held, count - 1);
  }

  replace(key: string, held: Held | undefined): void {
    const all = this.#byKey.get(key);
    if (held && all?.has(held)) return;
    for (const old of all?.keys() ?? []) this.#drop(key, old);
    if (held) this.add(key, held);
  }

  moveTo(other: Holds): void {
    for (const [key, all] of this.#byKey) {
      for (const [held, count] of all) {
        other.add(key, held, count);
        this.#drop(key, held);
      }
    }
  }

  #drop(key: string, held: Held): void {
    const all = this.#byKey.get(key) as Map<Held, number>;
    all.delete(held);
    if (all.size === 0) this.#byKey.delete(key);
    if (held.life?.ties) this.#ties?.untie(held.life.ties);
    this.#added--;
  }

  #prune(): void {
    for (const [key, all] of this.#byKey)
      for (const held of all.keys()) if (held.disposed) this.#drop(key, held);
    this.#pruneAt = 2 * this.#added + FEWEST_PRUNED;
  }
}

/** For all the objects that are C++'s own. Nothing tells us when one of them ends. */
export const heldByCpp: Holds = new Holds(undefined);
