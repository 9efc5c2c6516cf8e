import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { Contender } from './compare.js';
import { type Command, execute, type ProcessOptions } from './programs.js';

const SAMPLE_MS = 200;

/** The resident megabytes of a process and all its descendants, at this moment. */
function residentMegabytes(root: number): number {
  const lines = execute(['ps', '-A', '-o', 'pid=,ppid=,rss=']).trim().split('\n');
  const processes = lines.map((line) => line.trim().split(/\s+/).map(Number));
  const below = (parent?: number): number =>
    processes.reduce(
      (sum, [pid, ppid, kilobytes = 0]) =>
        sum + (pid === parent ? kilobytes : ppid === parent ? below(pid) : 0),
      0,
    );
  return below(root) / 1024;
}

/**
 * Like `wholeProcess`, for a long program that starts others. Its peak memory is that of all of them together,
 * sampled five times a second, so a page that two of them share counts twice.
 */
export function processTree([program, ...args]: Command, options: ProcessOptions = {}): Contender {
  return async () => {
    options.before?.();
    const start = performance.now();
    const env = { ...process.env, ...options.env };
    const running = promisify(execFile)(program, args, { cwd: options.cwd, env, maxBuffer: 2 ** 30 });
    let peakMegabytes = 0;
    const sampler = setInterval(() => {
      peakMegabytes = Math.max(peakMegabytes, residentMegabytes(running.child.pid as number));
    }, SAMPLE_MS);
    const { stdout } = await running.finally(() => clearInterval(sampler));
    const value = performance.now() - start;
    return { value, unit: 'ms', result: options.result?.(stdout), peakMegabytes };
  };
}
