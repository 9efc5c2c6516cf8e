import { execFile, spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { foldersFromEnvironment, isFile } from '../files.js';
import { splitWords } from '../flags.js';

/** A program's path, then the arguments that it always gets. */
export type Command = readonly [string, ...string[]];

export interface Outcome {
  readonly ok: boolean;
  readonly stdout: Buffer;
  readonly stderr: string;
}

const isWindows = (): boolean => process.platform === 'win32';

function options(program: string) {
  // Messages are in English, since they are parsed.
  const env: NodeJS.ProcessEnv = { ...process.env, LC_ALL: 'C' };
  // On Windows, the parts of gcc find their DLLs only if its folder is on the PATH, which is often spelt Path.
  const path = isWindows() && (Object.keys(env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH');
  if (path) env[path] = [dirname(program), env[path] ?? []].flat().join(delimiter);
  return { env, maxBuffer: Number.POSITIVE_INFINITY, windowsHide: true };
}

const messagesIn = (output: Buffer | null): string => output?.toString().replaceAll('\r\n', '\n') ?? '';

/** Runs a program to its end. */
export function run([program, ...fixed]: Command, args: readonly string[]): Outcome {
  const result = spawnSync(program, [...fixed, ...args], { ...options(program), input: '' });
  const ok = result.status === 0;
  const silence =
    result.error?.message ?? `${program} ended with ${result.signal ?? `status ${result.status}`}`;
  return {
    ok,
    stdout: result.stdout ?? Buffer.alloc(0),
    stderr: messagesIn(result.stderr) || (ok ? '' : silence),
  };
}

/** Starts a program at once, so that it runs even while this thread is busy. */
export function runAside([program, ...fixed]: Command, args: readonly string[]): Promise<Outcome> {
  return new Promise((resolve) => {
    execFile(
      program,
      [...fixed, ...args],
      { ...options(program), encoding: 'buffer' },
      (error, stdout, stderr) =>
        resolve({ ok: !error, stdout, stderr: messagesIn(stderr) || (error?.message ?? '') }),
    ).stdin?.end();
  });
}

/** Finds `gcc`, `/my tools/cc` or `ccache gcc -m64`. */
export function findCommand(text: string): Command | undefined {
  const whole = findProgram(text);
  if (whole) return [whole];
  const [first, ...rest] = splitWords(isWindows() ? text.replaceAll('\\', '/') : text);
  const program = first && findProgram(first);
  return program ? [program, ...rest] : undefined;
}

function findProgram(name: string): string | undefined {
  const places =
    name === basename(name) ? foldersFromEnvironment('PATH').map((it) => join(it, name)) : [name];
  const found = places.flatMap(withExtensions).find(isExecutable);
  return found && resolve(found);
}

/** Windows knows a program by its extension. Its scripts run only through a shell, so they do not count. */
function withExtensions(path: string): string[] {
  const isProgram = (name: string) => /\.(exe|com)$/i.test(name);
  if (!isWindows() || isProgram(path)) return [path];
  return (process.env.PATHEXT || '.COM;.EXE')
    .split(';')
    .filter(isProgram)
    .map((it) => path + it.toLowerCase());
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return isFile(path);
  } catch {
    return false;
  }
}
