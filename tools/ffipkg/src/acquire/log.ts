// Runs the steps of one build, and keeps all that they print in one file.
import { spawn, spawnSync } from 'node:child_process';
import { closeSync, fstatSync, openSync, readFileSync, readSync, writeSync } from 'node:fs';
import type { Command } from '../toolchain/tools/run.js';

export type Step = 'preparing' | 'configuring' | 'compiling' | 'installing';

const POLL_MILLISECONDS = 200;
const POLLED_BYTES = 4096;
const LINES_SHOWN = 25;
const WIDEST_LINE = 300;
/** Ninja's `[3/40]`, and the `[ 7%]` of CMake's makefiles. */
const FRACTION = /^\[ *(\d+\/\d+|\d+%)\]/gm;
const ERROR = /\berror\b[: ]|^CMake Error|\*\*\*|undefined reference/i;

export class StepFailed extends Error {
  readonly step: Step;
  /** The program ended by itself, and so left no file half written. */
  readonly isOrderly: boolean;

  constructor(step: Step, message: string, isOrderly: boolean) {
    super(message);
    this.step = step;
    this.isOrderly = isOrderly;
  }
}

export interface LogOptions {
  /** Where the programs run, unless a step says otherwise. */
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  readonly onStep: (step: Step, fraction?: string) => void;
  readonly onCommand: (line: string) => void;
}

export class BuildLog {
  readonly path: string;
  readonly #file: number;
  readonly #options: LogOptions;
  #stepStart = 0;

  constructor(path: string, options: LogOptions) {
    this.path = path;
    this.#file = openSync(path, 'a+');
    this.#options = options;
  }

  async run(step: Step, command: Command, args: readonly string[], cwd = this.#options.cwd): Promise<void> {
    const { env, onStep } = this.#options;
    const [program, ...fixed] = command;
    this.#announce([...command, ...args]);
    onStep(step);
    const poll = setInterval(() => onStep(step, this.#fraction()), POLL_MILLISECONDS);
    // Writing straight to the file, a server that a compiler starts cannot keep the step from ending.
    const child = spawn(program, [...fixed, ...args], {
      cwd,
      env,
      stdio: ['ignore', this.#file, this.#file],
    });
    const end = await new Promise<number | string>((resolve) => {
      child.on('error', (error) => resolve(error.message));
      child.on('exit', (status, signal) => resolve(status ?? `${signal}`));
    });
    clearInterval(poll);
    if (end === 0) return;
    const isOrderly = typeof end === 'number';
    throw new StepFailed(step, `${program} ended with ${isOrderly ? `status ${end}` : end}`, isOrderly);
  }

  /** What a program prints, or nothing if it fails. */
  ask(command: Command, args: readonly string[], variables: NodeJS.ProcessEnv = {}): string | undefined {
    const { cwd, env } = this.#options;
    const [program, ...fixed] = command;
    this.#announce([...command, ...args]);
    const { status, stdout } = spawnSync(program, [...fixed, ...args], {
      cwd,
      env: { ...env, ...variables },
      stdio: ['ignore', 'pipe', this.#file],
      maxBuffer: Number.POSITIVE_INFINITY,
    });
    return status === 0 ? stdout.toString() : undefined;
  }

  /** All that the last program printed. */
  output(): string {
    return readFileSync(this.path).toString('utf8', this.#stepStart);
  }

  /** The end of that. Other jobs go on printing after one has failed, so an earlier first error is put in front. */
  ending(): string {
    const lines = this.output()
      .split(/\r?\n/)
      .filter((line) => line.trim() !== '');
    const start = Math.max(0, lines.length - LINES_SHOWN);
    const first = lines.findIndex((line) => ERROR.test(line));
    const earlier = first >= 0 && first < start ? [lines[first] ?? '', '...'] : [];
    return [...earlier, ...lines.slice(start)].join('\n');
  }

  close(): void {
    closeSync(this.#file);
  }

  #announce(words: readonly string[]): void {
    const line = words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : JSON.stringify(word))).join(' ');
    writeSync(this.#file, `$ ${line}\n`);
    this.#stepStart = fstatSync(this.#file).size;
    this.#options.onCommand(line);
  }

  #fraction(): string | undefined {
    const bytes = Buffer.alloc(POLLED_BYTES);
    const start = Math.max(this.#stepStart, fstatSync(this.#file).size - POLLED_BYTES);
    const text = bytes.toString('latin1', 0, readSync(this.#file, bytes, 0, POLLED_BYTES, start));
    return [...text.matchAll(FRACTION)].at(-1)?.[1];
  }
}

/** Indented, and without the far ends of long command lines. */
export function quoteLog(text: string): string {
  const cut = (line: string): string =>
    line.length > WIDEST_LINE ? `${line.slice(0, WIDEST_LINE)}...` : line;
  return text
    .split('\n')
    .map((line) => `  ${ERROR.test(line) ? line : cut(line)}`)
    .join('\n');
}
