// What the gateway of every release expects of the runtime. Its other half is in the generator's `native/` folder.

/** A symbol that starts with this is the gateway's, and never the library's. */
export const GATEWAY_PREFIX = 'ffipkg_';

/**
 * The gateway's functions for a signature that passes something by value. `call` takes an array of addresses: the
 * function, the place for its result, and each argument. `thunk` takes a function of such an array, and gives a C
 * function of that signature which forwards to it.
 */
export const bridgeSymbol = (role: 'call' | 'thunk', number: number): string => `ffipkg_${role}_${number}`;

/** A C++ unit has a number if it was generated for the library, and a name if every gateway has it. */
export const unitSymbol = (unit: number | string): string => `ffipkg_cpp_${unit}`;

/** A C++ value travels in an argument slot: a scalar, or two words such as an address and a length. */
export const SLOT_SIZE = 16;

/** The slots of one call, by their distance from the first. */
export const Slots = {
  /**
   * The function to run, and then what the call left to be freed. Or the handle of the JavaScript to run, and then 0 or
   * the address of the thread's innermost scope, where the caller's scope goes if JavaScript leaves by a longjmp.
   */
  target: 0,
  /** The number of arguments, or which method of the handle. Then a flag. */
  detail: 16,
  result: 32,
  self: 48,
  arguments: 64,
} as const;

/** The bits of what a call into C++ returns. */
export const Status = { cppException: 1, jsException: 2, temporaries: 4, released: 8 } as const;
export const THREW: number = Status.cppException | Status.jsException;

/** In the `self` slot of a constructor with the trait `repliesLater`: leave out the reply, or do nothing else. */
export const Replying = { later: 1, only: 2 } as const;

/** What C++ is told of a call into JavaScript. A callback that throws gives zero. */
export const Answer = { failed: 0, returned: 1, unwind: 2 } as const;

/** In place of a method's number: an exception has left an `extern "C"` function. */
export const ESCAPED = -1;

/** Workers share a gateway with the main thread, so the number of a handle starts with the id of its thread. */
export const HANDLES_PER_THREAD: number = 2 ** 36;

/** How many of each the gateway passes for `...`. In memory the doubles come first. */
export const Extras = { doubles: 8, words: 16 } as const;
