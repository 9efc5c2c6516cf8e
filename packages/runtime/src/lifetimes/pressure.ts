// The collector sees an owned object as a few dozen bytes, however much of C's memory lies behind it, so a server
// could fill the machine with dropped objects before a collection was due. Nothing tells us an object's size, and
// it may grow. So while there are objects that the collector may have to destroy, we watch the whole process's
// resident memory, and ask for a collection whenever that has grown by half.
import { NATIVE_ADDRESS, nativeFunction } from '../backend/functions.js';
import { systemLibrary } from '../loading/library.js';

/** In bytes. Less than this is not worth a collection. */
const LEAST_GROWTH = 2 ** 25;
/** Twice the growth in buffers at which V8 begins a collection. */
const BALLAST = 2 ** 27;
/** In milliseconds. Reading the resident size takes a system call or three. */
const SHORTEST_PAUSE = 2;
const LONGEST_PAUSE = 100;
/** An object's parent is collected only after the object has been destroyed, so each level takes a collection. */
const MOST_ROUNDS = 8;

let trim: (() => unknown) | undefined;

/** glibc keeps freed memory for itself, where it would count as in use, and each limit would be above the last. */
function returnFreedMemory(): void {
  if (!trim) {
    const address = process.platform === 'linux' ? systemLibrary().functionAddress('malloc_trim') : undefined;
    const native = address
      ? nativeFunction(address, { result: 'int32', parameters: [NATIVE_ADDRESS] })
      : undefined;
    trim = () => native?.(0);
  }
  trim();
}

function residentBytes(): number {
  try {
    return process.memoryUsage.rss();
  } catch {
    // The process has run out of file descriptors, or is not allowed to know.
    return Number.NaN;
  }
}

/**
 * Makes the collector believe that memory is short. The pages of this buffer are never touched, so it takes none.
 * Unlike `gc()`, this needs no flag, and lets the collector work in steps while the program runs.
 */
function requestCollection(): void {
  // Bun answers a large buffer by collecting young objects only, but it can be asked.
  const bun = (globalThis as { Bun?: { gc(isSynchronous: boolean): unknown } }).Bun;
  try {
    if (bun) bun.gc(true);
    else new ArrayBuffer(BALLAST);
  } catch {
    // V8 has collected all that it could before it gave up.
  }
}

export class MemoryPressure {
  /** How many objects are registered with the collector. */
  registered = 0;
  /** How many it has destroyed since we last asked. */
  collected = 0;
  readonly #afterCollection: (work: () => void) => void;
  /** The least resident memory since the last collection that we asked for. */
  #floor = Number.POSITIVE_INFINITY;
  #lastResident = 0;
  #lastCheck = Number.NEGATIVE_INFINITY;
  #pause = SHORTEST_PAUSE;
  #hasTimer = false;
  /** Which collection in a row we are waiting for, or 0 for none. */
  #round = 0;

  constructor(afterCollection: (work: () => void) => void) {
    this.#afterCollection = afterCollection;
  }

  /** For when objects have been registered. */
  watch(): void {
    if (this.registered === 0) return;
    if (Math.abs(Date.now() - this.#lastCheck) >= SHORTEST_PAUSE) this.#check();
    if (this.#hasTimer) return;
    this.#hasTimer = true;
    // Not the global one, which a test may have replaced.
    process.getBuiltinModule('node:timers').setTimeout(this.#onTimer, this.#pause).unref();
  }

  readonly #onTimer = (): void => {
    this.#hasTimer = false;
    this.watch();
  };

  get #allowance(): number {
    return Math.max(LEAST_GROWTH, this.#floor / 2);
  }

  #check(): void {
    const resident = residentBytes();
    this.#pause = resident > this.#lastResident ? SHORTEST_PAUSE : Math.min(2 * this.#pause, LONGEST_PAUSE);
    this.#lastResident = resident;
    this.#lastCheck = Date.now();
    if (resident < this.#floor) this.#floor = resident;
    if (this.#round > 0) requestCollection();
    else if (resident > this.#floor + this.#allowance) this.#beginRound();
  }

  #beginRound(): void {
    this.#round++;
    this.collected = 0;
    // The microtask waits for the destructors that the same collection has made due.
    this.#afterCollection(() => queueMicrotask(() => this.#endRound()));
    requestCollection();
  }

  #endRound(): void {
    if (this.collected > 0) returnFreedMemory();
    const resident = residentBytes();
    const hasHelped = resident < this.#floor + this.#allowance / 2;
    if (!hasHelped && this.collected > 0 && this.#round < MOST_ROUNDS) {
      this.#beginRound();
      return;
    }
    this.#round = 0;
    if (resident > 0) this.#floor = resident;
  }
}
