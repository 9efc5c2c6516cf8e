import type KoffiModule from 'koffi';
import { shared } from '../abi/shared.js';
import { findKoffi } from './find-koffi.js';
import { MOST_ASYNC_CALLS } from './limits.js';

export type Koffi = typeof KoffiModule;

/** What C libraries expect of a thread. koffi's own default is 2 MiB, and 128 KiB off the main thread. */
const STACK_SIZE = 8 * 1024 * 1024;

/** Returns whether it could: the settings are fixed once the program has loaded a library through koffi. */
function enlargeStacks(instance: Koffi): boolean {
  const { sync_stack_size = 0, async_stack_size = 0 } = instance.config();
  const size = Math.max(STACK_SIZE, sync_stack_size, async_stack_size);
  try {
    instance.config({ sync_stack_size: size, async_stack_size: size, max_async_calls: MOST_ASYNC_CALLS });
    return true;
  } catch {
    return async_stack_size >= sync_stack_size;
  }
}

interface Loaded {
  readonly main: Koffi;
  /** Nothing until it is known. */
  offThread: Koffi | undefined;
  readonly addonPath: () => string | undefined;
}

function load(): Loaded {
  const require = findKoffi();
  const main = require('koffi') as Koffi;
  const addonPath = (): string | undefined =>
    Object.keys(require.cache).find(
      (path) => path.endsWith('.node') && require.cache[path]?.exports.config === main.config,
    );
  const offThread = enlargeStacks(main) ? main : undefined;
  // koffi makes its stacks when it first loads a library, and crashes on a call before that.
  main.load(null);
  return { main, offThread, addonPath };
}

let loaded: Loaded | undefined;

function instances(): Loaded {
  // One for all copies of the runtime: koffi calls C on a stack of its own, and a callback that another
  // koffi had registered would run JavaScript on that stack.
  loaded ??= shared('koffi3', load);
  return loaded;
}

/** koffi, loaded on first use: importing a package for its types and constants loads no native code. */
export function koffi(): Koffi {
  return instances().main;
}

/** The koffi for asynchronous calls. Where the first one's stacks are fixed too small, its addon is opened again. */
export function koffiForOtherThreads(): Koffi {
  const all = instances();
  if (all.offThread) return all.offThread;
  try {
    const addon = { exports: {} as Koffi };
    process.dlopen(addon, all.addonPath() as string);
    if (enlargeStacks(addon.exports)) all.offThread = addon.exports;
  } catch {
    // The warning below says what to do.
  }
  if (!all.offThread) {
    process.emitWarning(
      'asynchronous calls into C have a small stack, because koffi loaded a library before this package did; ' +
        `call koffi.config({ async_stack_size: ${STACK_SIZE} }) before that`,
    );
  }
  all.offThread ??= all.main;
  return all.offThread;
}
