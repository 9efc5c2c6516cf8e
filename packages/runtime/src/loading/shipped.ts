// Finds the files that a package ships: its gateway, and a vendor's libraries.
import { dirname, join } from 'node:path';
import { installedNear, isVisible, moduleFile } from '../base/installed.js';

const RECIPE_FILE = 'ffipkg.json';

interface Owner {
  readonly name: string;
  readonly url: string | undefined;
}

/** A package for several platforms has a folder for each within `dist`. */
function isInPackage(folder: string): boolean {
  return ['..', '../..'].some((up) => isVisible(join(folder, up, RECIPE_FILE)));
}

/** Electron reads within an `.asar` archive, but the system's loader needs the copy that was left unpacked. */
function outsideArchive(file: string): string {
  const unpacked = file.replace(/\.asar(?=[\\/])/, '.asar.unpacked');
  return unpacked !== file && isVisible(unpacked) ? unpacked : file;
}

function findShipped(entry: string, { name, url }: Owner): string {
  const folder = dirname(moduleFile(url));
  const beside = join(folder, entry);
  if (isInPackage(folder) && isVisible(beside)) return beside;
  // The module was bundled. A file beside the bundle counts last, since every package's gateway has one name.
  const installed = installedNear(folder, name);
  if (installed === undefined) return beside;
  const forPlatform = join(installed, 'dist', `${process.platform}-${process.arch}`);
  return join(isVisible(forPlatform) ? forPlatform : join(installed, 'dist'), entry);
}

/** An entry that starts with `./` is a file that the package ships. Any other is for the system's loader. */
export function locateEntry(entry: string, owner: Owner): string {
  return entry.startsWith('./') ? outsideArchive(findShipped(entry, owner)) : entry;
}
