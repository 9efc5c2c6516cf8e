// Runs GLib's main loop inside Node's: GLib says what it is waiting for, and Node does the waiting.
import * as g from 'gtk';
import { alloc, arrayAt, c, dispose, type Watcher, watch } from 'gtk/core';

function modeFor(events: number): 'r' | 'w' | 'rw' {
  if (!(events & g.G_IO_OUT)) return 'r';
  return events & g.G_IO_IN ? 'rw' : 'w';
}

/** It keeps the process running until it is disposed. */
export class MainLoop implements Disposable {
  readonly #context = g.g_main_context_default();
  readonly #priority = alloc(c.int);
  #capacity = 1;
  #descriptors = alloc(g.GPollFD, this.#capacity);
  #count = 0;
  #watchers: Watcher[] = [];
  #timer: NodeJS.Timeout | undefined;
  #isDisposed = false;

  constructor() {
    if (!g.g_main_context_acquire(this.#context)) throw new Error("another thread is running GLib's loop");
    this.#wait();
  }

  /** Call this when a timer or a promise has changed a widget. GLib assumes that its thread sleeps while it waits. */
  wake(): void {
    g.g_main_context_wakeup(this.#context);
  }

  [Symbol.dispose](): void {
    if (this.#isDisposed) return;
    this.#isDisposed = true;
    this.#stopWaiting();
    g.g_main_context_release(this.#context);
  }

  #wait(): void {
    g.g_main_context_prepare(this.#context, this.#priority);
    const timeout = alloc(c.int);
    for (;;) {
      const priority = this.#priority.value;
      this.#count = g.g_main_context_query(
        this.#context,
        priority,
        timeout,
        this.#descriptors,
        this.#capacity,
      );
      if (this.#count <= this.#capacity) break;
      this.#capacity = this.#count;
      this.#descriptors = alloc(g.GPollFD, this.#capacity);
    }
    const descriptors = arrayAt(this.#descriptors, this.#count);
    this.#watchers = Array.from(descriptors, ({ fd, events }) =>
      watch(fd, modeFor(events), () => this.#dispatch()),
    );
    if (timeout.value >= 0) this.#timer = setTimeout(() => this.#dispatch(), timeout.value);
  }

  #stopWaiting(): void {
    for (const watcher of this.#watchers) dispose(watcher);
    clearTimeout(this.#timer);
  }

  #dispatch(): void {
    this.#stopWaiting();
    try {
      // This does not wait. It notes in each descriptor what has happened to it.
      g.g_poll(this.#descriptors, this.#count, 0);
      if (g.g_main_context_check(this.#context, this.#priority.value, this.#descriptors, this.#count))
        g.g_main_context_dispatch(this.#context);
    } finally {
      if (!this.#isDisposed) this.#wait();
    }
  }
}
