/**
 * Starts a stopwatch, and gives the function that reads it in milliseconds. It leaves out the time that other
 * programs had the processor, by reading CPU time where that is less than wall time. Work that waits or uses
 * several threads must ask for `wall`.
 */
export function stopwatch(options: { wall?: boolean } = {}): () => number {
  const cpu = process.cpuUsage();
  const start = performance.now();
  return () => {
    const elapsed = performance.now() - start;
    const { user, system } = process.cpuUsage(cpu);
    return options.wall ? elapsed : Math.min(elapsed, (user + system) / 1000);
  };
}
