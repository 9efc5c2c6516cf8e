import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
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

/** `default` serves `require` as well as `import`, since every supported Node can require an ES module. */
const exportOf = (file: string): JsonObject => ({
  types: `./dist/${file}.d.ts`,
  default: `./dist/${file}.js`,
});

/** Adds the entry for `/api`, or takes ours away. A rebuild does this too, since the recipe decides. */
export function withApiEntry(manifest: JsonObject, hasApi: boolean): JsonObject {
  const toggled = (object: unknown, key: string, ours: unknown): unknown => {
    if (!isJsonObject(object)) return object;
    const { [key]: present, ...others } = object;
    if (hasApi) return { ...object, [key]: present ?? ours };
    return isDeepStrictEqual(present, ours) ? others : object;
  };
  const { exports, typesVersions } = manifest;
  const hasSubpaths = isJsonObject(exports) && '.' in exports;
  return {
    ...manifest,
    ...(hasSubpaths && { exports: toggled(exports, './api', exportOf('api')) }),
    ...(isJsonObject(typesVersions) &&
      '*' in typesVersions && {
        typesVersions: { ...typesVersions, '*': toggled(typesVersions['*'], 'api', ['./dist/api.d.ts']) },
      }),
  };
}

/** Adds what a generated package needs to a manifest. Whatever the user has set stays as it is. */
export function completeManifest(manifest: JsonObject, description: string): JsonObject {
  const exports = Object.entries(ENTRIES).map(([entry, file]) => [entry, exportOf(file)]);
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
