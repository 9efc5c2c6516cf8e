// Waits for file descriptors on a thread of the helper's. That thread says only that one may be ready. Which ones are
// is asked here, on the event loop, so that no listener hears of a state that another has ended.
import type { Addon } from './addon.js';

/** `poll`'s flags, which are the same on every system that has it. */
export const Events = { readable: 0x1, writable: 0x4, failed: 0x8, hungUp: 0x10, invalid: 0x20 } as const;

/** What a descriptor is watched for. */
export type Interest = readonly [fd: number, events: number];

/** An array of `struct pollfd`. */
function pollList(interests: readonly Interest[]): Int32Array {
  const list = new Int32Array(2 * interests.length);
  for (const [index, [fd, events]] of interests.entries()) {
    list[2 * index] = fd;
    list[2 * index + 1] = events;
  }
  return list;
}

export class Poller {
  readonly #addon: Addon;
  readonly #handle: number;
  #interests: readonly Interest[] = [];
  #list = pollList([]);

  /** `onWake` is called once for each `start`: when a descriptor is ready, or else after `milliseconds`. */
  constructor(addon: Addon, milliseconds: number, onWake: () => void) {
    this.#addon = addon;
    this.#handle = addon.openPoller(onWake, milliseconds);
  }

  /** Without `interests`, it waits for the same as before. */
  start(interests?: readonly Interest[]): void {
    if (interests) [this.#interests, this.#list] = [interests, pollList(interests)];
    this.#addon.startPoller(this.#handle, this.#list);
  }

  /** Returns when the thread has stopped waiting. Until then, a descriptor that is closed stays open underneath. */
  stop(): void {
    this.#addon.stopPoller(this.#handle);
  }

  /** Those of the last `start` of which there is something to report. */
  readyDescriptors(): number[] {
    const list = this.#list;
    if (this.#addon.pollNow(list) === 0) return [];
    return this.#interests.filter((_, index) => (list[2 * index + 1] as number) >>> 16).map(([fd]) => fd);
  }

  /** The events that hold now. */
  eventsOf(interest: Interest): number {
    const list = pollList([interest]);
    this.#addon.pollNow(list);
    return (list[1] as number) >>> 16;
  }
}
