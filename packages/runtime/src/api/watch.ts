import type { AsyncResource } from 'node:async_hooks';
import type { Addon } from '../backend/helper/addon.js';
import { requireHelper } from '../backend/helper/load.js';
import { Events, type Interest, Poller } from '../backend/helper/poller.js';
import { at, mismatch } from '../base/errors.js';
import { errnoError, type SystemError } from '../errno/system-error.js';
import { disposeValue, keepUntilDisposed } from '../lifetimes/kept.js';
import { isPlainObject } from '../types/locate.js';

/** What a listener is told. At the end of a file, or after a failure, a descriptor is ready: C's next call says why. */
export interface Readiness {
  readonly readable: boolean;
  readonly writable: boolean;
  /** `EBADF`, if the descriptor was closed while it was watched. The watcher has then ended. */
  readonly error?: SystemError;
}

/** It lasts until it is disposed. */
export interface Watcher extends Disposable {
  /** Has it keep the process running, as it does at first. */
  ref(): this;
  /** Lets the process end although it is still watching. */
  unref(): this;
  hasRef(): boolean;
}

export interface WaitOptions {
  /** Ends the wait, and rejects the promise with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

type Listener = (readiness: Readiness) => void;

const MODES = new Map([
  ['r', Events.readable],
  ['w', Events.writable],
  ['rw', Events.readable | Events.writable],
]);
const EBADF = 9;
const LARGEST_DESCRIPTOR = 2 ** 31 - 1;
/** No system reports that a descriptor has been closed, so all are looked at this often. */
const CHECK_MILLISECONDS = 1000;

/** The watchers of this thread. */
class Watchers {
  readonly #byDescriptor = new Map<number, Set<DescriptorWatcher>>();
  readonly poller: Poller;
  #hasChanged = false;
  #willStart = false;
  #checkedAt = performance.now();

  constructor(addon: Addon) {
    this.poller = new Poller(addon, CHECK_MILLISECONDS, () => this.#report());
  }

  add(watcher: DescriptorWatcher): void {
    this.#byDescriptor.set(watcher.fd, (this.#byDescriptor.get(watcher.fd) ?? new Set()).add(watcher));
    this.#hasChanged = true;
    this.#startSoon();
  }

  delete(watcher: DescriptorWatcher): void {
    const ofDescriptor = this.#byDescriptor.get(watcher.fd);
    ofDescriptor?.delete(watcher);
    if (ofDescriptor?.size === 0) this.#byDescriptor.delete(watcher.fd);
    this.#hasChanged = true;
    this.poller.stop();
    this.#startSoon();
  }

  /** Once in a turn of the event loop, so that a descriptor which is always ready starves nothing. */
  #startSoon(): void {
    if (this.#willStart) return;
    this.#willStart = true;
    process.getBuiltinModule('node:timers').setImmediate(() => {
      this.#willStart = false;
      if (this.#byDescriptor.size === 0) return;
      this.poller.start(this.#hasChanged ? this.#interests() : undefined);
      this.#hasChanged = false;
    });
  }

  #interests(): Interest[] {
    return Array.from(this.#byDescriptor, ([fd, watchers]) => {
      let events = 0;
      for (const watcher of watchers) events |= watcher.events;
      return [fd, events];
    });
  }

  #report(): void {
    this.#startSoon();
    const checksAll = performance.now() - this.#checkedAt >= CHECK_MILLISECONDS;
    if (checksAll) this.#checkedAt = performance.now();
    const descriptors = checksAll ? [...this.#byDescriptor.keys()] : this.poller.readyDescriptors();
    for (const watcher of descriptors.flatMap((fd) => [...(this.#byDescriptor.get(fd) ?? [])])) {
      try {
        watcher.report();
      } catch (error) {
        // As from any listener, it is an uncaught exception. If the program survives that, the others have been told.
        process.nextTick(() => {
          throw error;
        });
      }
    }
  }
}

let watchers: Watchers | undefined;

class DescriptorWatcher {
  readonly fd: number;
  readonly events: number;
  readonly #addon: Addon;
  readonly #all: Watchers;
  readonly #caller: string;
  readonly #listener: Listener;
  readonly #context: AsyncResource;
  /** Tells the file from another that gets its number later. */
  readonly #file: number;
  #hasRef = false;
  #hasEnded = false;

  constructor(caller: string, fd: number, events: number, listener: Listener) {
    if (typeof fd !== 'number') throw at(caller, mismatch('a file descriptor', fd));
    if (!Number.isInteger(fd)) throw new RangeError(`${caller}: ${fd} is no file descriptor`);
    if (process.platform === 'win32') {
      const error = new Error(`${caller} is not available on Windows; call the library's own wait in /async`);
      throw Object.assign(error, { code: 'ERR_FEATURE_UNAVAILABLE_ON_PLATFORM' });
    }
    this.fd = fd;
    this.events = events;
    this.#addon = requireHelper(caller).addon;
    this.#caller = caller;
    this.#listener = listener;
    this.#file = fd >= 0 && fd <= LARGEST_DESCRIPTOR ? this.#addon.identifyFile(fd) : -1;
    if (this.#file < 0) throw this.#badDescriptor('is not open');
    this.#context = new (process.getBuiltinModule('node:async_hooks').AsyncResource)('ffipkg.watch');
    watchers ??= new Watchers(this.#addon);
    this.#all = watchers;
    this.#all.add(this);
    this.ref();
    keepUntilDisposed(this, () => {
      this.unref();
      this.#hasEnded = true;
      this.#all.delete(this);
    });
  }

  ref(): this {
    return this.#setRef(!this.#hasEnded);
  }

  unref(): this {
    return this.#setRef(false);
  }

  hasRef(): boolean {
    return this.#hasRef;
  }

  /** Calls the listener if there is something to tell it. */
  report(): void {
    if (this.#hasEnded) return;
    const isSameFile = this.#addon.identifyFile(this.fd) === this.#file;
    const events = isSameFile ? this.#all.poller.eventsOf([this.fd, this.events]) : Events.invalid;
    if (events === 0) return;
    if (events & Events.invalid) {
      disposeValue(this);
      const error = this.#badDescriptor(isSameFile ? 'cannot be polled' : 'was closed while it was watched');
      this.#tell({ readable: false, writable: false, error });
      return;
    }
    const ready = events & (Events.failed | Events.hungUp) ? this.events : events;
    this.#tell({ readable: (ready & Events.readable) !== 0, writable: (ready & Events.writable) !== 0 });
  }

  #tell(readiness: Readiness): void {
    this.#context.runInAsyncScope(this.#listener, undefined, readiness);
  }

  #setRef(hasRef: boolean): this {
    if (hasRef !== this.#hasRef) this.#addon.holdEventLoop(Number(hasRef));
    this.#hasRef = hasRef;
    return this;
  }

  #badDescriptor(why: string): SystemError {
    const error = errnoError(EBADF, this.#caller);
    error.message += `: descriptor ${this.fd} ${why}`;
    return error;
  }
}

/** Calls `listener` in each turn of the event loop in which the descriptor is ready to be read, or written, or either. */
export function watch(fd: number, mode: 'r' | 'w' | 'rw', listener: (readiness: Readiness) => void): Watcher {
  const events = MODES.get(mode);
  if (!events) throw at('watch()', mismatch("'r', 'w' or 'rw'", mode));
  if (typeof listener !== 'function') throw at('watch()', mismatch('a function', listener));
  return new DescriptorWatcher('watch()', fd, events, listener) as unknown as Watcher;
}

/** A bare signal, or a time limit, must not be ignored: the wait might never end. */
function areWaitOptions(options: unknown): boolean {
  return 'signal' in Object(options) || (isPlainObject(options) && Object.keys(options).length === 0);
}

function once(caller: string, fd: number, events: number, options: WaitOptions | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    if (options !== undefined && !areWaitOptions(options))
      throw at(caller, mismatch('options of the form { signal }', options));
    const signal = options?.signal;
    if (signal !== undefined && typeof signal?.throwIfAborted !== 'function')
      throw at(caller, mismatch('an AbortSignal', signal));
    signal?.throwIfAborted();
    const watcher = new DescriptorWatcher(caller, fd, events, ({ error }) => {
      signal?.removeEventListener('abort', abort);
      disposeValue(watcher);
      if (error) reject(error);
      else resolve();
    });
    function abort(): void {
      disposeValue(watcher);
      reject(signal?.reason);
    }
    signal?.addEventListener('abort', abort, { once: true });
  });
}

/** Waits until the descriptor can be read without blocking. */
export function readable(fd: number, options?: WaitOptions): Promise<void> {
  return once('readable()', fd, Events.readable, options);
}

/** Waits until the descriptor can be written without blocking. */
export function writable(fd: number, options?: WaitOptions): Promise<void> {
  return once('writable()', fd, Events.writable, options);
}
