// Without the helper, two things can go wrong as a process ends, and both are headed off in its last `exit` listener.
//
// When a program ends by itself, Node takes koffi apart, and a callback that C makes after that, from a
// thread that still runs or from `atexit`, kills the process. `process.exit()` leaves koffi standing, and
// such a callback then does nothing. So a program that has given C a callback ends that way.
//
// `process.exit()` and an uncaught exception wait for Node's thread pool, and so for ever where an
// asynchronous call blocks or needs a callback. So that wait gets a deadline.

import { shared } from '../abi/shared.js';
import { koffiFunction } from '../backend/koffi-functions.js';
import { POINTER_SIZE } from '../base/platform.js';
import { systemLibrary } from '../loading/library.js';
import { readAddress, writeAddress } from '../memory/address.js';
import { runningCalls } from './frame.js';

const CLOCK_MONOTONIC = 1;
const SIGEV_THREAD = 2;

const state = shared('exit', () => ({ isWatching: false, hasCallbacks: false, isFailing: false }));

/** Has Linux call a function of the C library on a new thread, since no JavaScript will run by then. */
function callAfter(seconds: number, name: string, argument: number): void {
  const library = systemLibrary();
  const [fn, create, start] = [name, 'timer_create', 'timer_settime'].map((symbol) =>
    library.functionAddress(symbol),
  );
  if (!fn || !create || !start) return;
  // A `struct sigevent`, a `timer_t` and a `struct itimerspec`.
  const [event, timer, time] = [64, POINTER_SIZE, 4 * POINTER_SIZE].map(
    (size) => new DataView(new ArrayBuffer(size)),
  ) as [DataView, DataView, DataView];
  event.setInt32(0, argument, true);
  event.setInt32(POINTER_SIZE + 4, SIGEV_THREAD, true);
  writeAddress(event, POINTER_SIZE + 8, fn);
  time.setInt32(2 * POINTER_SIZE, seconds, true);
  const call = (address: number, parameters: string[], ...args: unknown[]): unknown =>
    koffiFunction(address, { result: 'int32', parameters })(...args);
  if (call(create, ['int32', 'void *', 'void *'], CLOCK_MONOTONIC, event.buffer, timer.buffer) !== 0) return;
  call(start, ['void *', 'int32', 'void *', 'void *'], readAddress(timer, 0), 0, time.buffer, null);
}

function limitWait(code: number): void {
  if (runningCalls.size === 0 || process.platform !== 'linux') return;
  const status = Number(process.exitCode ?? code);
  callAfter(1, 'exit', status);
  // What `exit` runs may itself wait for the call.
  callAfter(2, '_exit', status);
}

/** Node prints an uncaught exception only after the exit listeners, and then leaves koffi standing too. */
function noteFailure(): void {
  state.isFailing =
    process.listenerCount('uncaughtException') === 0 && !process.hasUncaughtExceptionCaptureCallback();
  process.off('exit', endSafely).on('exit', endSafely);
}

function endSafely(code: number): void {
  const isEmittedByHand = (process as { _exiting?: boolean })._exiting === false;
  if (isEmittedByHand || (!state.hasCallbacks && runningCalls.size === 0)) return;
  // Exiting here would skip the listeners that come after this one.
  const listeners = process.rawListeners('exit');
  for (const listener of listeners.slice(listeners.indexOf(endSafely) + 1)) listener.call(process, code);
  limitWait(code);
  if (!state.isFailing) process.exit();
}

export function watchExit(reason: 'callback' | 'asynchronous call'): void {
  state.hasCallbacks ||= reason === 'callback';
  if (state.isWatching) return;
  state.isWatching = true;
  // A worker is taken apart however it ends.
  if (!process.getBuiltinModule('node:worker_threads').isMainThread) return;
  process.on('exit', endSafely).on('uncaughtExceptionMonitor', noteFailure);
}
