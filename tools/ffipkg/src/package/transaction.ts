import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative } from 'node:path';
import {
  abandon,
  clearWork,
  lock,
  newRunId,
  privateFolder,
  removeTree,
  renameIfFirst,
  sweep,
} from '../support/lock.js';
import { declareSwap, finishSwap, isSwapPending } from './swap.js';

/**
 * Changes to a package's folder that happen together or not at all. They are staged in a work folder on the
 * same disk. A new package then arrives by one rename; an existing one has its changed entries swapped.
 */
export class Transaction {
  readonly folder: string;
  readonly #runId: string;
  readonly #work: string;
  /** The entries to swap. `dist` counts as one. */
  readonly #paths = new Set<string>();
  readonly #madeFolders = new Set<string>();
  /** The outermost folder that was made to hold a new package. */
  #madeParent: string | undefined;
  #closed = false;

  private constructor(folder: string, runId: string, work: string) {
    this.folder = folder;
    this.#runId = runId;
    this.#work = work;
    process.on('exit', this.close);
  }

  static async open(folder: string, onWait: () => void): Promise<Transaction> {
    const runId = newRunId();
    const isNew = !existsSync(folder);
    const work = isNew ? privateFolder(dirname(folder), runId) : await lock(folder, runId, onWait);
    const transaction = new Transaction(folder, runId, work);
    try {
      if (isNew) transaction.#madeParent = mkdirSync(dirname(folder), { recursive: true });
      else {
        finishSwap(work);
        clearWork(work);
      }
      sweep(dirname(work));
    } catch (error) {
      transaction.close();
      throw error;
    }
    return transaction;
  }

  get #isUpdate(): boolean {
    return dirname(this.#work) === this.folder;
  }

  /** Stages a file. It keeps the permissions of the one that it replaces, unless `mode` is given. */
  write(path: string, content: string | Uint8Array, mode?: number): void {
    const staged = this.#stage(path);
    writeFileSync(staged, content, { mode });
    const replaced = this.#paths.has(path) && statSync(join(this.folder, path), { throwIfNoEntry: false });
    if (replaced && mode === undefined) chmodSync(staged, replaced.mode);
  }

  /** Stages a copy of a file, or of a folder without the entries that `skip` names by their paths in it. */
  copy(path: string, source: string, skip: (inner: string) => boolean = () => false): void {
    const copyTree = (inner: string, to: string): void => {
      mkdirSync(to, { recursive: true });
      for (const entry of readdirSync(join(source, inner), { withFileTypes: true })) {
        const next = inner ? `${inner}/${entry.name}` : entry.name;
        if (skip(next)) continue;
        if (entry.isDirectory()) copyTree(next, join(to, entry.name));
        else copyFileSync(join(source, next), join(to, entry.name));
      }
    };
    if (statSync(source).isDirectory()) copyTree('', this.#stage(path));
    else copyFileSync(source, this.#stage(path));
  }

  /** Stages a link. It is relative if the two ends move together, which is when both lie within `root`. */
  link(path: string, target: string, root: string): void {
    const together = !relative(root, target).startsWith('..') && process.platform !== 'win32';
    symlinkSync(
      together ? relative(dirname(join(this.folder, path)), target) : target,
      this.#stage(path),
      'junction',
    );
  }

  /** Gives false, with nothing changed, if the package was new and another run has made it meanwhile. */
  async commit(swap: (work: string) => Promise<void>): Promise<boolean> {
    if (!this.#isUpdate) return renameIfFirst(join(this.#work, 'new'), this.folder);
    declareSwap(this.#work, [...this.#paths]);
    await swap(this.#work);
    return true;
  }

  /** Discards whatever was not committed, and lets the next run in. */
  readonly close = (): void => {
    if (this.#closed) return;
    this.#closed = true;
    process.off('exit', this.close);
    if (isSwapPending(this.#work)) {
      abandon(this.#work, this.#runId);
      return;
    }
    const discarded = privateFolder(dirname(this.#work), this.#runId);
    if (this.#isUpdate) renameSync(this.#work, discarded);
    removeTree(discarded);
    if (this.#madeParent !== undefined) removeEmptyFolders(dirname(this.folder), this.#madeParent);
  };

  #stage(path: string): string {
    if (this.#closed) throw new Error('The transaction is closed.');
    this.#paths.add(path.startsWith('dist/') ? 'dist' : path);
    const staged = join(this.#work, 'new', path);
    if (!this.#madeFolders.has(dirname(staged))) mkdirSync(dirname(staged), { recursive: true });
    this.#madeFolders.add(dirname(staged));
    return staged;
  }
}

function removeEmptyFolders(innermost: string, outermost: string): void {
  try {
    for (let folder = innermost; folder.startsWith(outermost); folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // This one holds something, so it stays.
  }
}
