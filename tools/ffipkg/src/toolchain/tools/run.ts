import { execFile, spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { foldersFromEnvironment, isFile } from '../files.js';
import { splitWords } from '../flags.js';

/** A program's path, then the arguments that it always gets. */
export type Command = readonly [string, ...string[]];

export interface Outcome {
  readonly ok: boolean;
  readonly stdout: Buffer;
  readonly stderr: string;
}

/** Messages are in English, since they are parsed. */
const options = () => ({ env: { ...process.env, LC_ALL: 'C' }, maxBuffer: Number.POSITIVE_INFINITY });

/** Runs a program to its end. */
export function run([program, ...fixed]: Command, args: readonly string[]): Outcome {
  const result = spawnSync(program, [...fixed, ...args], { ...options(), input: '' });
  const ok = result.status === 0;
  const silence =
    result.error?.message ?? `${program} ended with ${result.signal ?? `status ${result.status}`}`;
  return {
    ok,
    stdout: result.stdout ?? Buffer.alloc(0),
    stderr: result.stderr?.toString() || (ok ? '' : silence),
  };
}

/** Starts a program at once, so that it runs even while this thread is busy. */
export function runAside([program, ...fixed]: Command, args: readonly string[]): Promise<Outcome> {
  return new Promise((resolve) => {
    execFile(program, [...fixed, ...args], { ...options(), encoding: 'buffer' }, (error, stdout, stderr) =>
      resolve({ ok: !error, stdout, stderr: stderr.toString() || (error?.message ?? '') }),
    ).stdin?.end();
  });
}

/** Finds `gcc`, `/my tools/cc` or `ccache gcc -m64`. */
export function findCommand(text: string): Command | undefined {
  const whole = findProgram(text);
  if (whole) return [whole];
  const [first, ...rest] = splitWords(text);
  const program = first && findProgram(first);
  return program ? [program, ...rest] : undefined;
}

function findProgram(name: string): string | undefined {
  const places =
    name === basename(name) ? foldersFromEnvironment('PATH').map((it) => join(it, name)) : [name];
  const found = places.find(isExecutable);
  return found && resolve(found);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return isFile(path);
  } catch {
    return false;
  }
}
