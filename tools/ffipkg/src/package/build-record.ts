// What a package's `dist/` says of how it was built, which `merge` and `pack` go by.
import { join } from 'node:path';
import { MERGE_FOLDER, MODULES, PARTS_FILE } from '../emit/platforms/parts.js';
import type { StoredRecipe } from '../recipe/schema.js';
import { FfipkgError } from '../support/error.js';
import { formatJson, peekJson } from '../support/json.js';
import { toolVersion } from './installation.js';
import type { Transaction } from './transaction.js';

const RECORD_FILE = `${MERGE_FOLDER}/build.json`;

export interface BuildRecord {
  /** The version of ffipkg. */
  readonly generator: string;
  readonly platforms: readonly string[];
  /** As it was then: ffipkg.json may have been edited since. */
  readonly recipe: StoredRecipe;
}

/** The files of `dist/` that only `merge` needs. Several platforms' own modules were united into those at its top. */
export function unpublished(platforms: readonly string[]): string[] {
  const modules = platforms.flatMap((platform) => MODULES.map((file) => `${platform}/${file}`));
  return [RECORD_FILE, PARTS_FILE, ...(platforms.length > 1 ? modules : [])];
}

export function recordBuild(
  transaction: Transaction,
  recipe: StoredRecipe,
  platforms: readonly string[],
): void {
  const record: BuildRecord = { generator: toolVersion(), platforms, recipe };
  transaction.write(`dist/${RECORD_FILE}`, formatJson(record));
  // A pattern with `!` in the manifest's `files` would make Yarn 1 pack the whole folder.
  const ignored = unpublished(platforms).map((path) => `/${path}\n`);
  transaction.write('dist/.npmignore', ignored.join(''));
}

export function readBuildRecord(folder: string): BuildRecord {
  const record = peekJson(join(folder, 'dist', RECORD_FILE));
  if (Array.isArray(record.platforms)) return record as unknown as BuildRecord;
  throw new FfipkgError(
    'package-unusable',
    `${folder} has no dist/${RECORD_FILE}: it is not built, or an older ffipkg built it, or it came from a tarball.`,
    'Build it with ffipkg build, and copy the whole of dist/ if you take it to another machine.',
  );
}
