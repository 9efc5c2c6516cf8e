import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isFile, isFolder } from '../toolchain/files.js';

/** The files in a folder and below, as sorted paths from it with forward slashes. Linked folders are not entered. */
export function filesUnder(folder: string): string[] {
  if (!isFolder(folder)) return [];
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return filesUnder(path).map((inner) => `${entry.name}/${inner}`);
      return entry.isFile() || isFile(path) ? entry.name : [];
    })
    .sort();
}
