// A run's work folder is also its lock. A file in it names the owner, so that a dead run's can be taken over.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { threadId } from 'node:worker_threads';
import { FfipkgError } from './error.js';

export const WORK_FOLDER = '.ffipkg-work';

const OWNER = 'owner-';
const POLL_MILLISECONDS = 50;
const WAIT_MINUTES = 15;

let runs = 0;

/** When a process started, where the system says; `dead` for one that only waits to be reaped. */
function startTime(pid: number): string {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'latin1')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? 'dead' : (fields[19] ?? '0');
  } catch {
    return '0';
  }
}

/** Tells this run from every other, even one that a later process of the same id makes. */
export function newRunId(): string {
  return `${process.pid}-${startTime(process.pid)}-${threadId}-${runs++}`;
}

function isRunning(runId: string): boolean {
  const [pid, started] = runId.split('-');
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
  return startTime(Number(pid)) === started;
}

export function removeTree(path: string): void {
  rmSync(path, { recursive: true, force: true });
}

/** A folder in `parent` that only this run uses. */
export function privateFolder(parent: string, runId: string): string {
  return join(parent, `${WORK_FOLDER}-${runId}`);
}

/** Removes the private folders that dead runs have left in `parent`. */
export function sweep(parent: string): void {
  for (const entry of readdirSync(parent)) {
    const runId = entry.startsWith(`${WORK_FOLDER}-`) && entry.slice(WORK_FOLDER.length + 1);
    if (runId && /^\d+(-\d+){3}$/.test(runId) && !isRunning(runId)) removeTree(join(parent, entry));
  }
}

/** Renames, unless the target is a folder that is not empty or the source is gone: another run was first. */
export function renameIfFirst(from: string, to: string): boolean {
  try {
    renameSync(from, to);
    return true;
  } catch (error) {
    const taken = process.platform === 'win32' ? 'EPERM' : 'ENOTEMPTY';
    if ([taken, 'EEXIST', 'ENOENT'].includes((error as NodeJS.ErrnoException).code ?? '')) return false;
    throw error;
  }
}

function ownerOf(work: string): string | undefined {
  try {
    return readdirSync(work)
      .find((entry) => entry.startsWith(OWNER))
      ?.slice(OWNER.length);
  } catch {
    return undefined;
  }
}

/** Waits for the work folder within `folder`. It may hold what a dead run left. */
export async function lock(
  folder: string,
  runId: string,
  onWait: () => void,
  minutes = WAIT_MINUTES,
): Promise<string> {
  const work = join(folder, WORK_FOLDER);
  const claim = privateFolder(folder, runId);
  try {
    mkdirSync(claim);
    writeFileSync(join(claim, OWNER + runId), '');
    for (let polls = 0; polls * POLL_MILLISECONDS < minutes * 60_000; polls++) {
      if (renameIfFirst(claim, work)) return work;
      const owner = ownerOf(work);
      const isFree = owner !== undefined && !isRunning(owner);
      if (isFree && renameIfFirst(join(work, OWNER + owner), join(work, OWNER + runId))) return work;
      if (polls === 0) onWait();
      await sleep(POLL_MILLISECONDS);
    }
  } finally {
    removeTree(claim);
  }
  throw new FfipkgError(
    'folder-locked',
    `Another ffipkg run has held ${folder} for ${minutes} minutes.`,
    `Let it finish. If there is none, delete ${work}.`,
  );
}

/** Empties a work folder of all but its owner's name. */
export function clearWork(work: string): void {
  for (const entry of readdirSync(work)) if (!entry.startsWith(OWNER)) removeTree(join(work, entry));
}

/** Leaves the work folder as it is, for the next run to take over even while this process lives. */
export function abandon(work: string, runId: string): void {
  renameSync(join(work, OWNER + runId), join(work, `${OWNER}${process.pid}-abandoned`));
}
