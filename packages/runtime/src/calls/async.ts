import { shared } from '../abi/shared.js';
import { errnoOfCompletedCall, type NativeFunction } from '../backend/functions.js';
import { MOST_RUNNING_CALLS } from '../backend/limits.js';
import { afterCall, settle } from '../base/after-call.js';
import { savedErrno } from '../errno/errno.js';
import { adoptLastError } from '../errno/last-error.js';
import { watchExit } from './exit.js';
import { type Frame, runningCalls } from './frame.js';
import { type Callee, Invocation } from './invocation.js';
import { checkResult } from './results.js';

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

/** Calls C on another thread. The arguments are converted at once, and stay alive until the promise settles. */
export async function callOffThread(callee: Callee, args: readonly unknown[]): Promise<unknown> {
  const invocation = new Invocation(callee, args, true);
  const { frame } = invocation;
  let value: unknown;
  let errno: number | undefined;
  try {
    invocation.prepare();
    if (!invocation.native.async)
      throw new Error(`${callee.name}(): on this platform a variadic call cannot be asynchronous`);
    let raw: unknown;
    [raw, errno] = await runOffThread(invocation.native, invocation.raw, frame);
    savedErrno[0] = errno;
    value = invocation.finish(raw);
  } finally {
    frame.end();
    if (errno !== undefined && afterCall.due) settle();
    if (errno !== undefined) savedErrno[0] = errno;
  }
  if (frame.failure) throw frame.failure.error;
  return checkResult(callee.name, callee.signature, value, args);
}
