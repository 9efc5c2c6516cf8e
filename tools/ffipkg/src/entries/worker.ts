// The process that the supervisor starts.
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { mustFinish, type Reply, type Request, tasks } from '../driver/tasks.js';
import { FfipkgError } from '../support/error.js';
import type { Progress } from '../support/progress.js';

function reply(message: Reply): void {
  process.send?.(message);
}

function failure(thrown: unknown): Reply {
  if (thrown instanceof FfipkgError) {
    const { code, problem, cure } = thrown;
    return { kind: 'refusal', code, problem, cure };
  }
  const error: NodeJS.ErrnoException = thrown instanceof Error ? thrown : new Error(String(thrown));
  const { message, stack, code, syscall, path } = error;
  return { kind: 'error', error: { message, stack, code, syscall, path } };
}

process.on('message', async ({ task, input, verbose }: Request) => {
  const progress: Progress = {
    onStage: (text, stageKind) => reply({ kind: 'stage', text, stageKind }),
    onTargets: (states) => reply({ kind: 'targets', states }),
    onDetail: verbose ? (text) => reply({ kind: 'detail', text }) : undefined,
  };
  try {
    reply({ kind: 'result', value: await tasks[task](input as never, progress) });
  } catch (thrown) {
    reply(failure(thrown));
  }
});

const [parent, megabytes] = process.argv.slice(2).map(Number);
new Worker(createRequire(import.meta.url).resolve('#watchdog'), {
  workerData: { parent, megabytes, mustFinish },
}).unref();
