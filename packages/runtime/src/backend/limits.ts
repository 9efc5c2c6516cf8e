// Where koffi stops. Beyond each of these it refuses, aborts or gives wrong values, so callers check first.
//
// It also checks no number or pointer that it is given, and passes only scalars up to `double` and pointers
// as C would. So every argument is checked before it gets here, and all other values go through the gateway.

/** Of one function. */
export const MOST_PARAMETERS = 64;

/** How many strings and typed arrays of one call the helper can take as they are. */
export const MOST_VALUES = 8;

/** In koffi's own form of a variadic call, values are wrong from the 32nd extra argument on. */
export const MOST_EXTRA_ARGUMENTS = 31;

/** The most that it can be configured to take. A thread that waits in a callback counts, and one too many crashes. */
export const MOST_ASYNC_CALLS = 4096;

/** Unless we could configure it, it takes 256 at once, and callbacks from other threads draw on the same pool. */
export const MOST_RUNNING_CALLS = 96;

/** In bytes. Node 20 refuses a larger buffer, and koffi then aborts the process. */
export const LARGEST_VIEW: number = 2 ** 32;

/** koffi has 8,192 callbacks for the whole process, and says so only in the words of its error. */
export const isOutOfCallbacks = (error: unknown): boolean => /too many/i.test(String(error));
