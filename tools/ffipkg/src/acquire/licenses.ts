// A package holds the project's code, so the project's licence has to go along.
import { basename, dirname, join } from 'node:path';
import { isInside } from '../recipe/paths.js';
import { isFile, isFolder, namesIn } from '../toolchain/files.js';
import { filesUnder } from './files.js';
import type { Installed } from './installed.js';
import type { Project } from './project.js';

const LICENSE = /^(.*[-_.])?(licen[cs]es?|unlicense|copying\d?|copyright|notice|patents)([-_.].*)?$/i;
const CODE = /\.(c|cc|cpp|h|hpp|py|sh|pl|js|cmake|in|am|m4)$/;

function licensesIn(folder: string): string[] {
  return namesIn(folder)
    .filter((name) => LICENSE.test(name) && !CODE.test(name))
    .flatMap((name) => {
      const path = join(folder, name);
      return isFolder(path) ? filesUnder(path).map((it) => `${name}/${it}`) : isFile(path) ? name : [];
    });
}

/** From a path within `dist/licenses/` to the file. */
export function findLicenses({ folder }: Project, { outsideSources }: Installed): Map<string, string> {
  let root = folder;
  // A build file in `build/cmake` compiles `../../lib`, and the licence is beside that.
  const reachesOut = (): boolean => outsideSources.some((path) => !isInside(root, path));
  while (licensesIn(root).length === 0 && reachesOut() && dirname(root) !== root) root = dirname(root);
  return new Map(licensesIn(root).map((name) => [`${basename(root)}/${name}`, join(root, name)]));
}
