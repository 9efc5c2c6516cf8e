// What a project's folder holds, by content.
import { existsSync, lstatSync, readdirSync, readFileSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { RECIPE_FILE } from '../recipe/file.js';
import { isInside } from '../recipe/paths.js';
import { realPath } from '../toolchain/files.js';
import { cacheFolder, digest, lookUp, remember } from '../toolchain/gateway/cache.js';

export interface SourceFile {
  /** Of its bytes and of whether it is executable, or of where it links to. */
  readonly digest: string;
  readonly modified: number;
  /** For a link that stays one: its real target. */
  readonly link?: string;
}

/** By path from the project's folder, with forward slashes. A folder's path ends in one. */
export type Snapshot = ReadonlyMap<string, SourceFile>;

/** No build reads these: they belong to version control, to npm's tools, or to another build. */
export const NOT_SOURCE =
  /^(\.(git|hg|svn|jj|turbo|DS_Store|ffipkg.*)|node_modules|CMakeFiles|CMakeCache\.txt|autom4te\.cache)$/;
/** What ffipkg itself writes, where the project's folder is also the package's. */
const PACKAGE_FILES = ['dist', RECIPE_FILE, 'package.json', 'turbo.json'];
/** Each marks a folder as a generated package, or as somebody's build folder. */
const OUTPUT_MARKS = [RECIPE_FILE, 'CMakeCache.txt', 'meson-private'];
const DESCRIPTIONS = ['CMakeLists.txt', 'meson.build'];
/** A file this new could change again without its times showing it. */
const SETTLING_MS = 2000;

function isOutput(folder: string): boolean {
  const has = (name: string): boolean => existsSync(join(folder, name));
  return OUTPUT_MARKS.some(has) && !DESCRIPTIONS.some(has);
}

/** Reads only the files that have been touched since the last time. */
export function takeSnapshot(root: string): Snapshot {
  const key = ['project digests', root];
  const known = lookUp<Map<string, string>>(key)?.value ?? new Map<string, string>();
  const digests = new Map<string, string>();
  const digestOf = (path: string, { size, mtimeMs, ctimeMs, ino, mode }: Stats): string => {
    const state = [path, size, mtimeMs, ctimeMs, ino].join(' ');
    const value = known.get(state) ?? digest([readFileSync(path), String(mode & 0o100)]);
    if (Date.now() - ctimeMs > SETTLING_MS) digests.set(state, value);
    return value;
  };

  const cache = realPath(cacheFolder());
  const files = new Map<string, SourceFile>();
  const visit = (folder: string, prefix: string, trail: readonly string[]): void => {
    const isPackage = existsSync(join(folder, RECIPE_FILE));
    for (const name of readdirSync(folder).sort()) {
      const path = join(folder, name);
      if (NOT_SOURCE.test(name) || (isPackage && PACKAGE_FILES.includes(name)) || !existsSync(path)) continue;
      const isLink = lstatSync(path).isSymbolicLink();
      const real = isLink ? realPath(path) : path;
      const stats = statSync(real);
      // What a link leads to outside the project counts as a part of it, unless that would never end.
      if (isLink && (isInside(root, real) || trail.some((above) => isInside(real, above)))) {
        files.set(prefix + name, { digest: digest([real]), modified: 0, link: real });
      } else if (stats.isFile()) {
        files.set(prefix + name, { digest: digestOf(real, stats), modified: stats.mtimeMs });
      } else if (stats.isDirectory() && real !== cache && !isOutput(real)) {
        files.set(`${prefix}${name}/`, { digest: '', modified: 0 });
        visit(real, `${prefix}${name}/`, [...trail, real]);
      }
    }
  };
  visit(root, '', [root]);
  if ([...digests.keys()].some((state) => !known.has(state))) remember(key, { value: digests, read: [] });
  return files;
}
