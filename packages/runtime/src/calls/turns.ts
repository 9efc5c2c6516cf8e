// How a call learns that it is to run on a thread of the program's own, whichever copy of the runtime makes it.
import { shared } from '../abi/shared.js';

/** One call's place in the order of a thread's calls. */
export interface Turn {
  /** The helper's handle. */
  readonly thread: number;
  /** Fulfilled once the result of the call before has been read, since this one may overwrite what that points to. */
  readonly ready: Promise<void> | undefined;
  /** Makes one more call within this turn. */
  call(fn: (argument: never) => unknown, argument: unknown): Promise<unknown>;
}

const offered = shared('turn', (): { turn: Turn | undefined } => ({ turn: undefined }));

/** Gives the turn to the asynchronous call that `start` makes. */
export function withTurn<T>(turn: Turn, start: () => T): T {
  offered.turn = turn;
  try {
    return start();
  } finally {
    offered.turn = undefined;
  }
}

export function takeTurn(): Turn | undefined {
  const { turn } = offered;
  offered.turn = undefined;
  return turn;
}
