// FFIPKG_DEBUG=1 trades speed for a report of what went wrong when C crashes.
import { warn } from '../../base/after-call.js';
import type { Addon } from './addon.js';
import { requireHelper } from './load.js';

const MOST_FRAMES = 30;

function isAskedFor(): boolean {
  try {
    return process.env.FFIPKG_DEBUG === '1';
  } catch {
    // Deno may not be allowed to read it.
    return false;
  }
}

export const DEBUG: boolean = isAskedFor();

const warnings = new Set<string>();

export function warnOnce(message: string): void {
  if (!warnings.has(message)) warn(message);
  warnings.add(message);
}

let started: Addon | undefined;

/** The helper, watching for crashes. Where it cannot, the program runs as it would without the variable. */
export function debugAddon(): Addon | undefined {
  if (started) return started;
  try {
    if (process.platform === 'win32') throw new Error('FFIPKG_DEBUG is not available on Windows');
    const { addon } = requireHelper('FFIPKG_DEBUG');
    addon.explainCrashes();
    started = addon;
  } catch (error) {
    warnOnce((error as Error).message);
  }
  return started;
}

/** The JavaScript stack, a line for each frame, without the runtime's own frames. */
export function callerStack(): string {
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', 2 * MOST_FRAMES);
  const frames = String(new Error().stack).split('\n').slice(1);
  Reflect.set(Error, 'stackTraceLimit', limit);
  const folder = /([^( ]*[/\\])[^/\\]*$/.exec(frames[0] ?? '')?.[1];
  const others = frames.filter((frame) => !folder || !frame.includes(folder));
  // In a bundle, the program is in that folder too.
  const hasProgram = others.some((frame) => /[/\\]/.test(frame) && !/[( ](node|ext):/.test(frame));
  return `${(hasProgram ? others : frames).slice(0, MOST_FRAMES).join('\n')}\n`;
}
