import { existsSync, lstatSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { RECIPE_FILE } from '../recipe/file.js';
import { defaultName } from '../recipe/names.js';
import { isInside } from '../recipe/paths.js';
import { FfipkgError, wrongUsage } from '../support/error.js';
import { peekJson } from '../support/json.js';
import { WORK_FOLDER } from '../support/lock.js';
import { findWorkspace } from './workspace.js';

export const UMBRELLA_FILE = 'ffipkg-umbrella.h';

/** What a folder may hold and still count as empty. */
const HARMLESS = ['.git', '.DS_Store', 'Thumbs.db', UMBRELLA_FILE];

/** The folders that a run writes over, so that no input is safe in them. */
const REPLACED = ['dist', 'node_modules', '.ffipkg'];

const DISK_CURES: Readonly<Record<string, string>> = {
  ENOSPC: 'Free some space on the disk, and run the command again.',
  EDQUOT: 'Free some space within your quota, and run the command again.',
  EFBIG: 'Raise the limit on file size, and run the command again.',
};

/** The folder of a package for which the user named none. */
export async function chooseFolder(cwd: string, given?: string, header?: string): Promise<string> {
  const name = given ?? (header === undefined ? undefined : defaultName(header));
  const nameIn = (folder: string): unknown => peekJson(join(folder, RECIPE_FILE)).name;
  if (name === undefined || nameIn(cwd) === name) return cwd;
  const { headers } = peekJson(join(cwd, RECIPE_FILE));
  if (given === undefined && Array.isArray(headers)) {
    if (headers.some((each) => defaultName(String(each)) === name)) return cwd;
    throw wrongUsage(
      `${cwd} is a package of other headers than ${header}.`,
      'Add -o . to replace its headers, or make another package with -p or -o.',
    );
  }
  const workspace = await findWorkspace(cwd);
  const folder = join(workspace ? join(workspace.root, 'packages') : cwd, basename(name));
  const occupant = nameIn(folder);
  if (typeof occupant === 'string' && occupant !== name) {
    throw occupied(`${folder} holds the package ${occupant}, not ${name}.`);
  }
  return folder;
}

/** Refuses, as the home of a new package, a folder that holds something other than the `inputs` of this run. */
export function checkFolder(folder: string, inputs: readonly string[] = [], project?: string): void {
  if (!existsSync(folder) || existsSync(join(folder, RECIPE_FILE))) return;
  if (!statSync(folder).isDirectory()) throw occupied(`${folder} is a file, not a folder.`);
  const entries = readdirSync(folder);
  // A run is filling the folder, or was stopped while it did.
  if (existsSync(join(folder, WORK_FOLDER, 'new', RECIPE_FILE))) return;
  const [other] = entries
    .filter((entry) => !HARMLESS.includes(entry) && !entry.startsWith(WORK_FOLDER))
    .filter((entry) => REPLACED.includes(entry) || !holdsOnly(join(folder, entry), inputs, project))
    .sort();
  if (other !== undefined) {
    throw occupied(`${folder} is not empty (it holds ${other}) and is not a package that ffipkg made.`);
  }
}

function holdsOnly(path: string, files: readonly string[], project?: string): boolean {
  if (path === project) return true;
  if (!lstatSync(path).isDirectory()) return files.includes(path);
  const leadsToOne = files.some((file) => isInside(path, file));
  return leadsToOne && readdirSync(path).every((entry) => holdsOnly(join(path, entry), files, project));
}

function occupied(problem: string): FfipkgError {
  return new FfipkgError(
    'folder-occupied',
    problem,
    'Name a new or empty folder with -o. Nothing was changed.',
  );
}

/** Turns what the file system refuses into errors that the user can mend. */
export async function withDiskErrors<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (thrown) {
    const { code, syscall, message } = thrown as NodeJS.ErrnoException;
    if (code === undefined || syscall === undefined) throw thrown;
    const cure = DISK_CURES[code] ?? 'Check that path and its permissions, or name another folder with -o.';
    throw new FfipkgError('file-system', `A file could not be read or written: ${message}`, cure, {
      cause: thrown,
    });
  }
}
