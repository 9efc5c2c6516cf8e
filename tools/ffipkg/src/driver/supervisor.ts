// libclang runs in a worker process, because a header can make it crash, hang or take all memory, and
// none of these can be caught in the process that it happens to.
import { type ChildProcess, spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { FfipkgError } from '../support/error.js';
import type { Progress, StageKind } from '../support/progress.js';
import type { Reply, Request, Tasks } from './tasks.js';

/** Compiling a library's sources may rightly take minutes, and building a project hours. */
const SECONDS: Readonly<Record<StageKind, number>> = { reading: 60, compiling: 600, building: Infinity };
const MEGABYTES = 2048;
const KEPT_OUTPUT = 2000;
/** V8's usual four helper threads take the processor from the one that does the work, where there are few. */
const NODE_FLAGS = ['--v8-pool-size=2'];

export interface Runner {
  run<Name extends keyof Tasks>(
    task: Name,
    input: Parameters<Tasks[Name]>[0],
    options?: Progress,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>>;
}

function limit(variable: string, fallback: number): number {
  const value = Number(process.env[variable]);
  return value > 0 ? value : fallback;
}

/** One worker process. */
class Supervised implements Runner {
  readonly #worker: ChildProcess;
  readonly #megabytes = limit('FFIPKG_MAX_MEGABYTES', MEGABYTES);
  /** Settles with the signal, status or error that ended the worker. */
  readonly #ended: Promise<string>;
  #output = '';
  #outOfMemory = false;
  hasCrashed = false;

  constructor(script: string) {
    // Node reads these certificates as it starts, which can take longer than the rest of its start.
    const { NODE_EXTRA_CA_CERTS: _unused, ...env } = process.env;
    const args = [...NODE_FLAGS, script, String(process.pid), String(this.#megabytes)];
    // In a process group of its own, it can be ended together with the compilers that it starts.
    this.#worker = spawn(process.execPath, args, {
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      serialization: 'advanced',
      env,
      detached: process.platform !== 'win32',
    });
    this.#worker.stdout?.on('data', (data: Buffer) => {
      this.#outOfMemory ||= data.includes('ffipkg: memory limit');
    });
    this.#worker.stderr?.on('data', (data: Buffer) => {
      this.#outOfMemory ||= data.includes('out of memory');
      this.#output = (this.#output + data).slice(-KEPT_OUTPUT);
    });
    this.#ended = new Promise((resolve) => {
      this.#worker.on('error', (error) => resolve(error.message));
      // Its compilers would keep the pipes open.
      this.#worker.on('exit', () => this.#kill());
      this.#worker.on('close', (status, signal) => resolve(signal ?? `status ${status}`));
    });
  }

  run<Name extends keyof Tasks>(
    task: Name,
    input: Parameters<Tasks[Name]>[0],
    { onStage, onDetail, onTargets }: Progress = {},
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    let stage: string;
    let timer: NodeJS.Timeout | undefined;
    return new Promise<Awaited<ReturnType<Tasks[Name]>>>((resolve, reject) => {
      const begin = (name: string, kind: StageKind = 'reading'): void => {
        const seconds = limit('FFIPKG_MAX_SECONDS', SECONDS[kind]);
        stage = name;
        clearTimeout(timer);
        timer = setTimeout(() => reject(tooLong(name, seconds)), Math.min(seconds * 1000, 2 ** 31 - 1));
      };
      begin('Finding the tools');
      this.#worker.on('message', (reply: Reply) => {
        try {
          if (reply.kind === 'result') resolve(reply.value as Awaited<ReturnType<Tasks[Name]>>);
          else if (reply.kind === 'refusal') reject(new FfipkgError(reply.code, reply.problem, reply.cure));
          else if (reply.kind === 'error') reject(Object.assign(new Error(), reply.error));
          else if (reply.kind === 'detail') onDetail?.(reply.text);
          else if (reply.kind === 'targets') onTargets?.(reply.states);
          else {
            begin(reply.text, reply.stageKind);
            onStage?.(stage);
          }
        } catch (error) {
          reject(error);
        }
      });
      void this.#ended.then((cause) => reject(this.#died(stage, cause)));
      // A failure to send means that the worker has ended, which is reported above.
      this.#worker.send?.({ task, input, verbose: onDetail !== undefined } satisfies Request, () => {});
    }).finally(() => {
      clearTimeout(timer);
      this.#worker.removeAllListeners('message');
    });
  }

  stop(): void {
    if (this.#worker.exitCode === null && this.#worker.signalCode === null) this.#kill();
    // It stays referenced: a worker that nobody waits for would linger as a zombie in a container.
    this.#worker.removeAllListeners('exit');
    this.#worker.channel?.unref();
    this.#worker.stdout?.destroy();
    this.#worker.stderr?.destroy();
  }

  #kill(): void {
    const { pid } = this.#worker;
    try {
      if (pid !== undefined) process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL');
    } catch {
      // The whole group has ended already.
    }
  }

  #died(stage: string, cause: string): FfipkgError {
    if (this.#outOfMemory) {
      return new FfipkgError(
        'memory-limit',
        `The stage "${stage}" took more than ${this.#megabytes} MB of memory, and was stopped.`,
        `${RUNAWAY} If the headers are just that large, set FFIPKG_MAX_MEGABYTES higher.`,
      );
    }
    this.hasCrashed = true;
    const lastWords = this.#output.split('\n').filter((line) => /\S/.test(line) && !/^\s+at /.test(line));
    return new FfipkgError(
      'crashed',
      [
        `libclang or the process that runs it crashed (${cause}) in the stage "${stage}".`,
        ...lastWords.slice(-5),
      ].join('\n'),
      'Check that the headers compile with clang, and look for very deep nesting in them; or try another libclang with --with-libclang.',
    );
  }
}

/** Starts a worker at once, and another for the task that follows a crash. */
export class Supervisor implements Runner {
  readonly #script: string;
  #worker: Supervised;

  constructor(script: string = createRequire(import.meta.url).resolve('#worker')) {
    this.#script = script;
    this.#worker = new Supervised(script);
  }

  readonly run: Runner['run'] = (task, input, options) => {
    if (this.#worker.hasCrashed) this.#worker = new Supervised(this.#script);
    return this.#worker.run(task, input, options);
  };

  stop(): void {
    this.#worker.stop();
  }
}

const RUNAWAY = 'Look for a macro or an #include that expands without end.';

function tooLong(stage: string, seconds: number): FfipkgError {
  return new FfipkgError(
    'time-limit',
    `The stage "${stage}" took more than ${seconds} seconds, and was stopped.`,
    `${RUNAWAY} If the work is just that long, set FFIPKG_MAX_SECONDS higher.`,
  );
}
