// Sets up what a user of an earlier release has.
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratch } from '../support/harness.js';

export function copyOfRelease(name) {
  const folder = scratch({ 'package.json': { type: 'module' } });
  cpSync(join(import.meta.dirname, name), folder, { recursive: true });
  return folder;
}

/** Puts today's core where the folder's modules will find it. */
export function linkCore(folder) {
  mkdirSync(join(folder, 'node_modules/@ffipkg'), { recursive: true });
  for (const name of ['runtime', 'storable', 'static-array', 'rangemin']) {
    symlinkSync(join(ROOT, 'packages', name), join(folder, 'node_modules/@ffipkg', name));
  }
}
