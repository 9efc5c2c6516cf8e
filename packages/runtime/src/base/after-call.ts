// What a callback leaves for the call that encloses it. An exception cannot pass through C's frames,
// and nothing may be destroyed while C is using it, so both wait here until C returns.
import { shared } from '../abi/shared.js';

export interface Failure {
  readonly error: unknown;
}

interface AfterCall {
  /** Whether there is anything below. It is all that a call checks. */
  due: boolean;
  failure: Failure | undefined;
  /** Each returns whether it is done. */
  readonly postponed: Set<() => boolean>;
}

export const afterCall: AfterCall = shared('afterCall', () => ({
  due: false,
  failure: undefined,
  postponed: new Set(),
}));

export function setFailure(failure: Failure | undefined): void {
  afterCall.failure = failure;
  afterCall.due = failure !== undefined || afterCall.postponed.size > 0;
}

export function postpone(work: () => boolean): void {
  afterCall.postponed.add(work);
  afterCall.due = true;
}

/** Does the work that can now be done, and throws what a callback threw. */
export function settle(): void {
  const { failure, postponed } = afterCall;
  const waiting = [...postponed];
  postponed.clear();
  setFailure(undefined);
  const unfinished = waiting.filter((work) => !work());
  for (const work of unfinished) postpone(work);
  if (failure) throw failure.error;
}

/** For an error that has no caller to go to. */
export function warn(error: unknown): void {
  process.emitWarning(error instanceof Error ? error : String(error));
}
