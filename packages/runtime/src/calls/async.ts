import { shared } from '../abi/shared.js';
import { errnoOfCompletedCall, type NativeFunction } from '../backend/functions.js';
import { MOST_RUNNING_CALLS } from '../backend/limits.js';
import { adoptLastError } from '../errno/last-error.js';
import { watchExit } from './exit.js';
import { type Frame, runningCalls } from './frame.js';

/** Deno ends several calls before it lets anyone who awaits one go on, who would then read another's errno. */
const COMPLETES_IN_BATCHES = 'deno' in process.versions;

const waiting = shared('waitingCalls', () => new Set<() => void>());

function startNext(): void {
  for (const start of waiting) {
    waiting.delete(start);
    start();
    return;
  }
}

/** Runs a native function on another thread, as soon as one is free. Gives its result, and the errno that it left. */
export function runOffThread(
  native: NativeFunction,
  raw: readonly unknown[],
  frame: Frame,
): Promise<[unknown, number]> {
  watchExit('asynchronous call');
  return new Promise((resolve, reject) => {
    const start = (): void => {
      runningCalls.add(frame);
      native.async(...raw, (error: unknown, result: unknown) => {
        const errno = errnoOfCompletedCall();
        adoptLastError();
        runningCalls.delete(frame);
        startNext();
        if (error) reject(error);
        else if (COMPLETES_IN_BATCHES) setImmediate(resolve, [result, errno]);
        else resolve([result, errno]);
      });
    };
    if (runningCalls.size < MOST_RUNNING_CALLS) start();
    else waiting.add(start);
  });
}
