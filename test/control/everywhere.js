// Uses a thread and a watcher on the main thread and in a worker, and ends by itself. Any host can run it.
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { fail_with, last_code, open_pair, put, take } from 'control';
import { dispose, readable, thread, watch, writable } from 'control/core';

const ends = [0, 0];
open_pair(ends);
const own = thread();
await own.run(fail_with, 5);
await writable(ends[1]);
setTimeout(() => put(ends[1], 3), 10);
await readable(ends[0]);
let calls = 0;
await new Promise((resolve) => {
  const watcher = watch(ends[0], 'r', () => {
    take(ends[0], 1);
    if (++calls === 3) resolve(dispose(watcher));
  });
});
const seen = `${await own.run(last_code)} ${last_code()} ${calls}`;
watch(ends[0], 'r', () => console.log('nothing is left to read')).unref();

if (isMainThread)
  new Worker(new URL(import.meta.url)).on('message', (text) => console.log(`${seen}, ${text}`));
else parentPort.postMessage(seen);
