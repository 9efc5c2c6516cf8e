// Finds the files that a package ships: its gateway, and a vendor's libraries.
import { dirname, join } from 'node:path';
import { isVisible, moduleFile } from '../base/installed.js';
import { packageFolder, platformPackageOf, RECIPE_FILE } from '../base/platform-package.js';
import { platformAmong } from '../base/this-platform.js';

interface Owner {
  readonly name: string;
  readonly url: string | undefined;
  readonly platforms: readonly string[];
}

/** An older package for several platforms has a module for each, in a folder within `dist`. */
function isInPackage(folder: string): boolean {
  return ['..', '../..'].some((up) => isVisible(join(folder, up, RECIPE_FILE)));
}

/** Electron reads within an `.asar` archive, but the system's loader needs the copy that was left unpacked. */
function outsideArchive(file: string): string {
  const unpacked = file.replace(/\.asar(?=[\\/])/, '.asar.unpacked');
  return unpacked !== file && isVisible(unpacked) ? unpacked : file;
}

function findShipped(entry: string, { name, url, platforms }: Owner): string {
  const folder = dirname(moduleFile(url, name));
  const platform = platformAmong(platforms) ?? '';
  const beside = join(folder, entry);
  const own = isInPackage(folder) && [beside, join(folder, platform, entry)].find(isVisible);
  if (own) return own;
  // The package was split, or the module was bundled. A file beside a bundle counts last, since every package's
  // gateway has one name.
  const installed = packageFolder(name, folder);
  if (installed === undefined) return beside;
  const dist = join(platformPackageOf(installed) ?? installed, 'dist');
  return join(isVisible(join(dist, platform)) ? join(dist, platform) : dist, entry);
}

/** An entry that starts with `./` is a file that the package ships. Any other is for the system's loader. */
export function locateEntry(entry: string, owner: Owner): string {
  return entry.startsWith('./') ? outsideArchive(findShipped(entry, owner)) : entry;
}
