import { mkdtempSync, readdirSync, realpathSync, rmSync, type Stats, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { unique } from '../support/lists.js';

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** The names in a folder, sorted; none if it cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** The path without links, if it exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/** Changes whenever the file is replaced or rewritten. */
export function fingerprint(path: string): string {
  const stats = statOf(path);
  return `${realPath(path)} ${stats?.size} ${stats?.mtimeMs}`;
}

export function findIn(folders: readonly string[], name: string): string | undefined {
  return folders.map((folder) => join(folder, name)).find(isFile);
}

/** `path` relative to `folder`, with forward slashes, if it lies within it. */
export function nameWithin(folder: string, path: string): string | undefined {
  const steps = relative(folder, path);
  const parts = steps.split(sep);
  // No steps lead from one drive to another.
  return parts[0] === '..' || isAbsolute(steps) ? undefined : parts.join('/');
}

/** Those that exist, each once. */
export function existingFolders(folders: readonly string[]): string[] {
  return unique(folders.map((folder) => resolve(folder))).filter(isFolder);
}

/** The folders that a variable such as PATH lists. */
export function foldersFromEnvironment(variable: string): string[] {
  return (process.env[variable] ?? '').split(delimiter).filter(Boolean);
}

export function withTemporaryFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'ffipkg-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function withTemporaryFolderAsync<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'ffipkg-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
