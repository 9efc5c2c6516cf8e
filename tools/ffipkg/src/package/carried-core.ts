// The copy of the core packages that a package carries. It is reached by relative paths, because Yarn neither packs
// a `node_modules` within `dist/` nor imports from one.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, posix, sep } from 'node:path';
import { CORE_PACKAGES } from '../recipe/names.js';
import { coreFolder, TOOL_FOLDER } from './installation.js';
import type { Transaction } from './transaction.js';

/** The core's JavaScript, bundled for a quick start: see rolldown.config.ts. */
const BUNDLES = 'dist/carried-core';

/** A header's text is in a comment or a string, so it never starts a line as a statement does. */
const OPENING = /^((?:import|export) [^"'\n]*|\} from )(["'])/.source;
const BY_NAME = new RegExp(`${OPENING}(@ffipkg/[\\w-]+)(?:/([\\w-]+))?\\2`, 'gm');
const BY_PATH = new RegExp(`${OPENING}[./]+(@ffipkg/[\\w-]+)/dist/([\\w-]+)\\.js\\2`, 'gm');

export const isModule = (path: string): boolean => /\.(js|d\.ts)$/.test(path);

/** Points a module's imports of the core at the carried copy. `path` is the module's, within `dist/`. */
export function importingCarriedCore(path: string, text: string): string {
  const dist = posix.relative(`/${posix.dirname(path)}`, '/') || '.';
  return text.replace(
    BY_NAME,
    (_, opening, quote, name, entry = 'index') =>
      `${opening}${quote}${dist}/${name}/dist/${entry}.js${quote}`,
  );
}

/** Undoes `importingCarriedCore`. */
export function importingCoreByName(text: string): string {
  return text.replace(
    BY_PATH,
    (_, opening, quote, name, entry) =>
      `${opening}${quote}${name}${entry === 'index' ? '' : `/${entry}`}${quote}`,
  );
}

export function carryCore(transaction: Transaction): void {
  for (const name of CORE_PACKAGES) {
    const source = coreFolder(name);
    transaction.copy(`dist/${name}/LICENSE`, join(source, 'LICENSE'));
    transaction.copy(`dist/${name}/dist`, join(TOOL_FOLDER, BUNDLES, basename(name), 'dist'));
    for (const file of readdirSync(join(source, 'dist'), { recursive: true, encoding: 'utf8' })) {
      if (!file.endsWith('.d.ts')) continue;
      const path = `${name}/dist/${file.replaceAll(sep, '/')}`;
      const text = readFileSync(join(source, 'dist', file), 'utf8');
      transaction.write(`dist/${path}`, importingCarriedCore(path, text));
    }
  }
}
