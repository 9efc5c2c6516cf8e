// A thread of the worker process, which still runs while the main thread is stuck inside libclang.
import { writeSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { workerData } from 'node:worker_threads';

const POLL_MILLISECONDS = 25;

const { parent, megabytes, mustFinish } = workerData as {
  parent: number;
  megabytes: number;
  mustFinish: Int32Array;
};

// Tunes V8 for the whole process, whose run is short and keeps most of what it allocates: inlining costs more
// than it gives back, and so does growing the young heap in steps. It is done here, once both threads have
// started, because a changed flag voids the cached code that Node starts them from.
setFlagsFromString('--no-turbo-inlining --semi-space-growth-factor=16');
// Node 20 also optimises too early for such a run. Later versions lack the flag.
if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=200000');

function endWorker(): void {
  process.kill(process.platform === 'win32' ? process.pid : -process.pid, 'SIGKILL');
}

function parentLives(): boolean {
  // Windows never changes the parent's id, but ends a child with its parent by itself.
  return process.ppid === parent;
}

setInterval(() => {
  if (Atomics.load(mustFinish, 0) === 1) return;
  if (!parentLives()) endWorker();
  if (process.memoryUsage.rss() > megabytes * 2 ** 20) {
    writeSync(1, 'ffipkg: memory limit\n');
    endWorker();
  }
}, POLL_MILLISECONDS);
