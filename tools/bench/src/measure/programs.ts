import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Contender } from './compare.js';

export type Command = readonly [program: string, ...args: string[]];

export interface ProgramOptions {
  cwd?: string;
  /** Added to this process's environment. */
  env?: Record<string, string>;
}

/** The path of a file in `peers/`, which holds the sources that suites compile or run. */
export function peerFile(name: string): string {
  return fileURLToPath(import.meta.resolve(`#peers/${name}`));
}

let scratchFolder: string | undefined;

/** A path in a temporary folder that is removed when the suite ends. */
export function scratch(name: string): string {
  if (!scratchFolder) {
    const folder = mkdtempSync(join(tmpdir(), 'ffipkg-bench-'));
    process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
    scratchFolder = folder;
  }
  return join(scratchFolder, name);
}

/** Runs a program to its end and returns its standard output. Throws if it fails. */
export function execute([program, ...args]: Command, options: ProgramOptions = {}): string {
  const { error, status, signal, stdout, stderr } = spawnSync(program, args, {
    cwd: options.cwd,
    env: { ...process.env, ...options.env },
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (error) throw new Error(`Cannot run ${program} (${error.message}). Install it, or add it to PATH.`);
  if (status !== 0)
    throw new Error(`${[program, ...args].join(' ')} failed (${signal ?? status}):\n${stderr}`);
  return stdout;
}

export interface ProcessOptions extends ProgramOptions {
  /** Runs untimed before each round, for instance to remove the last round's output. */
  before?: () => void;
  /** Gives the result that contenders must agree on. Default: none. */
  result?: (stdout: string) => unknown;
}

/** Wall time in milliseconds and peak memory of a whole process, the latter through GNU time. */
export function wholeProcess(command: Command, options: ProcessOptions = {}): Contender {
  const time = process.platform === 'darwin' ? 'gtime' : 'time';
  return () => {
    options.before?.();
    const peakFile = scratch('peak-kilobytes');
    const start = performance.now();
    const stdout = execute([time, '-f', '%M', '-o', peakFile, ...command], options);
    const value = performance.now() - start;
    const peakMegabytes = Number(readFileSync(peakFile, 'utf8')) / 1024;
    return { value, unit: 'ms', result: options.result?.(stdout), peakMegabytes };
  };
}

/** A program that times itself, and prints `{ "value": 12.5, "unit": "ns", "result": … }`. */
export function selfTimed(command: Command, options: ProgramOptions = {}): Contender {
  return () => {
    const stdout = execute(command, options);
    const { value, unit, result } = JSON.parse(stdout);
    if (typeof value !== 'number' || typeof unit !== 'string') {
      throw new Error(`${command[0]} must print JSON with a value and a unit, but printed: ${stdout}`);
    }
    return { value, unit, result };
  };
}
