import { join } from 'node:path';
import { RECIPE_FILE } from '../recipe/file.js';
import { asSpdx } from '../recipe/license.js';
import { FfipkgError } from '../support/error.js';
import { isJsonObject, type JsonObject, objectAt, parseJsonObject, readText } from '../support/json.js';
import { unique } from '../support/lists.js';

const ENTRIES = { '.': 'index', './async': 'async', './core': 'core' };

export function readManifest(folder: string): JsonObject | undefined {
  const path = join(folder, 'package.json');
  const text = readText(path);
  const fail = (problem: string): Error =>
    new FfipkgError(
      'manifest-invalid',
      `${path} ${problem}.`,
      'Fix the file, or delete it to get a new one.',
    );
  return text === undefined ? undefined : parseJsonObject(text, fail);
}

export function npmLicense(license: string): string {
  return license === 'proprietary' ? 'UNLICENSED' : asSpdx(license);
}

/** Adds what a generated package needs to a manifest. Whatever the user has set stays as it is. */
export function completeManifest(manifest: JsonObject, description: string): JsonObject {
  // `default` serves `require` as well as `import`, since every supported Node can require an ES module.
  const exports = Object.entries(ENTRIES).map(([entry, file]) => [
    entry,
    { types: `./dist/${file}.d.ts`, default: `./dist/${file}.js` },
  ]);
  const defaults: JsonObject = {
    description,
    type: 'module',
    sideEffects: false,
    engines: { node: '>=20.19' },
    main: './dist/index.js',
    types: './dist/index.d.ts',
    exports: { ...Object.fromEntries(exports), './package.json': './package.json' },
    // For TypeScript's `node10` resolution, which does not read `exports`.
    typesVersions: { '*': { async: ['./dist/async.d.ts'], core: ['./dist/core.d.ts'] } },
    files: ['dist', RECIPE_FILE],
    // Yarn would leave the package in a zip file, from which no library can be loaded.
    preferUnplugged: true,
    scripts: { build: 'ffipkg build', test: 'ffipkg verify' },
  };
  const completed = { ...manifest };
  for (const [key, value] of Object.entries(defaults)) {
    const own = manifest[key];
    if (Array.isArray(own) && Array.isArray(value)) completed[key] = unique([...own, ...value]);
    else if (isJsonObject(own)) completed[key] = { ...own, ...objectAt(value), ...own };
    else completed[key] = own ?? value;
  }
  return { ...completed, type: 'module' };
}
