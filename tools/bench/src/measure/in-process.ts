import { stopwatch } from './clock.js';
import type { Contender } from './compare.js';

const ROUND_MS = 25;
const CHECKED_ITERATIONS = 1000;
const WARM_UP_CALLS = 20;

/**
 * Nanoseconds per iteration of a short operation. Each contender brings its own loop, so that its call
 * sites stay monomorphic, and returns a checksum, so that the work cannot be optimised away.
 */
export function loop(run: (iterations: number) => unknown): Contender {
  let iterations = CHECKED_ITERATIONS;
  let checked: { result: unknown } | undefined;
  const milliseconds = (): number => {
    const elapsed = stopwatch();
    run(iterations);
    return elapsed();
  };
  return () => {
    if (!checked) {
      // Contenders are timed over different counts, so their checksums are compared at a common one.
      checked = { result: run(CHECKED_ITERATIONS) };
      for (let call = 0; call < WARM_UP_CALLS; call++) run(CHECKED_ITERATIONS);
    }
    let elapsed = milliseconds();
    while (elapsed < ROUND_MS && iterations < 2 ** 29) {
      iterations *= 2;
      elapsed = milliseconds();
    }
    return { value: (elapsed * 1e6) / iterations, unit: 'ns', result: checked.result };
  };
}

/** Work that is long enough to time in one call: in milliseconds, or in nanoseconds for each of `per` items. */
export function once(run: () => unknown, options: { per?: number; wall?: boolean } = {}): Contender {
  return async () => {
    globalThis.gc?.();
    const read = stopwatch(options);
    const result = await run();
    const elapsed = read();
    return options.per
      ? { value: (elapsed * 1e6) / options.per, unit: 'ns', result }
      : { value: elapsed, unit: 'ms', result };
  };
}

/** Bytes of heap and buffers in use after a full collection. Subtract two readings to weigh a value. */
export function liveBytes(): number {
  // Buffers are released in the background; the second collection waits for the first one's.
  globalThis.gc?.();
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
