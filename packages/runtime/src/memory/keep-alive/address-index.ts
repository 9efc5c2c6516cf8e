// Finds a region by an address in it, in constant time, among any number of regions of any size.
import type { Region } from '../region.js';

/** A region is filed under the first of these spans that is longer than it, so it lies in at most two of them. */
const SPANS = [2 ** 8, 2 ** 14, 2 ** 20, 2 ** 26, 2 ** 32, 2 ** 53];

interface Owned {
  readonly ownership?: {
    readonly memory: Region;
    readonly offset: number;
    readonly target: { readonly size: number };
  };
}

/** The first address and the size. Those of an owned object are known even when it has been disposed. */
function extentOf(region: Region & Owned): readonly [number, number] {
  const { ownership, address } = region;
  if (address !== undefined) return [address, 0];
  const { origin } = (ownership?.memory ?? region).view;
  return ownership && region.kind === 'open'
    ? [origin + ownership.offset, ownership.target.size]
    : [origin + region.start, region.end - region.start];
}

const keyOf = (address: number, level: number): number =>
  Math.floor(address / (SPANS[level] as number)) * SPANS.length + level;

export class AddressIndex {
  readonly #buckets = new Map<number, Region[]>();
  /** A bit for each span that is in use. */
  #levels = 0;

  add(region: Region): void {
    const [first, size] = extentOf(region);
    const level = SPANS.findIndex((span) => size < span);
    const [low, high] = [keyOf(first, level), keyOf(first + size, level)];
    this.#levels |= 1 << level;
    this.#file(low, region);
    if (high !== low) this.#file(high, region);
  }

  /** Calls `visit` with every region that has the address, and some that do not, until it returns true. */
  search(address: number, visit: (region: Region) => boolean): void {
    for (let level = 0; level < SPANS.length; level++) {
      if (this.#levels & (1 << level) && this.#buckets.get(keyOf(address, level))?.some(visit)) return;
    }
  }

  #file(key: number, region: Region): void {
    const bucket = this.#buckets.get(key);
    if (bucket) bucket.push(region);
    else this.#buckets.set(key, [region]);
  }
}
