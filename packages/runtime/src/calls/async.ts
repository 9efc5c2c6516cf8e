import { shared } from '../abi/shared.js';
import type { NativeFunction } from '../backend/functions.js';
import { contextForCallbacks } from '../backend/helper/callbacks.js';
import { errnoOfCompletedCall } from '../backend/koffi-functions.js';
import { MOST_RUNNING_CALLS } from '../backend/limits.js';
import type { AsyncCall } from '../backend/signature.js';
import { savedErrno } from '../errno/errno.js';
import { adoptLastError } from '../errno/last-error.js';
import { watchExit } from './exit.js';
import { type Frame, runningCalls } from './frame.js';
import type { Turn } from './turns.js';

/** Deno ends several calls before it lets anyone who awaits one go on, who would then read another's errno. */
const COMPLETES_IN_BATCHES = 'deno' in process.versions;

/** The calls that koffi has no room for yet. */
const waiting = shared('waitingCalls', () => new Set<() => void>());

/** Kept between calls, since a new iterator would step over every entry that has been deleted. */
let queue: Iterator<() => void> | undefined;

function startWaiting(): void {
  while (waiting.size > 0 && runningCalls.size < MOST_RUNNING_CALLS) {
    queue ??= waiting.values();
    const start: () => void = queue.next().value;
    waiting.delete(start);
    start();
  }
}

function runOnNodePool(
  native: NativeFunction,
  raw: readonly unknown[],
  frame: Frame,
  done: AsyncCall['done'],
): void {
  watchExit('asynchronous call');
  waiting.add(() => {
    runningCalls.add(frame);
    native.async?.(...raw, (error: unknown, result: unknown) => {
      const errno = errnoOfCompletedCall();
      adoptLastError();
      done(error, result, errno);
    });
  });
  startWaiting();
}

type Outcome = [result: unknown, errno: number, failure: unknown];

/** Runs a native function on another thread, as soon as one is free. Gives its result, and the errno and the message that it left. */
export function runOffThread(
  native: NativeFunction,
  raw: readonly unknown[],
  frame: Frame,
  turn?: Turn,
  failureQuery = 0,
): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    const done: AsyncCall['done'] = (error, result, errno, failure) => {
      runningCalls.delete(frame);
      if (waiting.size > 0) startWaiting();
      if (error) reject(frame.failure ? frame.failure.error : error);
      else if (COMPLETES_IN_BATCHES) setImmediate(resolve, [result, errno, failure]);
      else resolve([result, errno, failure]);
    };
    const { submit } = native;
    if (!submit && turn)
      throw new Error(`${frame.callee}() is not called through the helper, so no thread() can run it`);
    if (!submit) return runOnNodePool(native, raw, frame, done);
    const call = {
      thread: turn?.thread ?? 0,
      failureQuery,
      errno: savedErrno(),
      frame,
      context: contextForCallbacks(),
      done,
    };
    const start = (): void => {
      submit(raw, call);
      runningCalls.add(frame);
    };
    if (turn?.ready) turn.ready.then(start).catch(reject);
    else start();
  });
}
