// Each target is built from its own copy of the project. Many builds write into their source folder, which would
// change the user's files, and hand one target's `config.h` to another.
import { chmodSync, copyFileSync, mkdirSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { isInside } from '../recipe/paths.js';
import { isFolder, namesIn } from '../toolchain/files.js';
import { NOT_SOURCE, type Snapshot } from './snapshot.js';

/** Stands for each folder above the project, and for each character of its own name that `make` cannot take. */
const LEVEL = '_';

export class SourceCopy {
  /** The copy of the project's folder. */
  readonly folder: string;
  /** From the project's folder and each one above it to its counterpart, the innermost first. */
  readonly #levels: readonly (readonly [real: string, copy: string])[];
  readonly #project: string;

  constructor(project: string, root: string) {
    const folders = [project];
    for (let folder = project; dirname(folder) !== folder; folder = dirname(folder))
      folders.push(dirname(folder));
    const names = folders.map((folder, up) =>
      up > 0 ? LEVEL : basename(folder).replace(/[^\w.+-]/g, LEVEL),
    );
    this.#levels = folders.map((real, up) => [real, join(root, ...names.slice(up, -1).reverse())]);
    this.#project = project;
    this.folder = this.#levels[0]?.[1] ?? root;
  }

  /** Makes the copy. Around it go links to what is around the project, so that `../lib/a.c` is still found. */
  create(files: Snapshot): void {
    mkdirSync(this.folder, { recursive: true });
    for (const [index, [real, copy]] of this.#levels.slice(1).entries()) {
      const [inner = '', innerCopy = ''] = this.#levels[index] ?? [];
      for (const name of namesIn(real).filter((it) => it !== basename(innerCopy) && !NOT_SOURCE.test(it))) {
        link(name === basename(inner) ? innerCopy : join(real, name), join(copy, name));
      }
    }
    const now = Date.now();
    for (const [path, file] of files) {
      const to = join(this.folder, path);
      if (path.endsWith('/')) mkdirSync(to);
      else if (file.link === undefined) this.#copy(path, Math.min(file.modified, now));
    }
    for (const [path, { link: target }] of files) {
      if (target === undefined) continue;
      const isOwn = isInside(this.#project, target);
      link(isOwn ? join(this.folder, relative(this.#project, target)) : target, join(this.folder, path));
    }
  }

  /** Copies these files again. They then count as new, whatever their own dates are. */
  update(paths: readonly string[]): void {
    for (const path of paths) this.#copy(path, Date.now());
  }

  #copy(path: string, modified: number): void {
    const to = join(this.folder, path);
    rmSync(to, { force: true });
    copyFileSync(join(this.#project, path), to);
    chmodSync(to, statSync(to).mode | 0o200);
    utimesSync(to, modified / 1000, modified / 1000);
  }

  /** A tool's messages, with the user's own paths in place of the copy's. `from` is where the tool ran. */
  translate(text: string, from: string): string {
    const spellings = this.#levels.flatMap(([real, copy]) =>
      [copy, relative(from, copy)].map((it) => [it + sep, join(real, sep)] as const),
    );
    return spellings.reduce((all, [copy, real]) => all.replaceAll(copy, () => real), text);
  }
}

function link(target: string, path: string): void {
  try {
    symlinkSync(target, path, isFolder(target) ? 'junction' : 'file');
  } catch (error) {
    // Windows lets few users link to a file. A build that wants that file says that it is missing.
    if (process.platform !== 'win32') throw error;
  }
}
