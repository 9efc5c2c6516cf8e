import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { installedNear, isVisible, moduleFile, servedPackages } from '../base/installed.js';
import { OPTIONAL_ADVICE, packageFolder, platformPackageOf, RECIPE_FILE } from '../base/platform-package.js';

/** We rely on more of koffi than it documents, so only patch releases will do. The manifests say the same. */
const [SERIES, FIRST_PATCH] = ['3.3.', 6];
const RANGE = `~${SERIES}${FIRST_PATCH}`;

const isSupported = (version: string): boolean =>
  version.startsWith(SERIES) && Number(version.slice(SERIES.length)) >= FIRST_PATCH;

/** From the folder of a runtime that a package carries to that package. */
const TO_CARRIER = '../../../..';

/**
 * The files from which koffi may resolve. All but the first are for a runtime that was bundled. A package that was split
 * lacks koffi where it lacks its platform's package, and `onMissing` hears of that.
 */
function* origins(file: string, onMissing: (error: unknown) => void): Iterable<string> {
  yield file;
  const near = (name: string, folder = dirname(file)) => installedNear(folder, name) ?? [];
  const packages = [...servedPackages].flatMap(
    ([name, url]) => packageFolder(name, dirname(moduleFile(url, name))) ?? [],
  );
  // An app that imports only `/core` has named no package.
  const carrier = join(dirname(file), TO_CARRIER);
  if (isVisible(join(carrier, RECIPE_FILE))) packages.push(carrier);
  for (const folder of packages) {
    try {
      platformPackageOf(folder);
    } catch (error) {
      onMissing(error);
    }
  }
  const runtimes = [...packages, dirname(file)].flatMap((folder) => near('@ffipkg/runtime', folder));
  for (const folder of [...packages, ...runtimes, near('koffi')].flat()) yield join(folder, 'package.json');
}

function versionOfKoffi(require: NodeJS.Require): string {
  try {
    return String(require('koffi').version);
  } catch (cause) {
    if (!(cause as Error).message.includes('Cannot find the native Koffi module')) throw cause;
    const binary = `@koromix/koffi-${process.platform}-${process.arch}`;
    const message = `C is called through koffi, which cannot load its optional dependency ${binary}. ${OPTIONAL_ADVICE}`;
    throw Object.assign(new Error(message, { cause }), { code: 'MODULE_NOT_FOUND' });
  }
}

function canResolve(require: NodeJS.Require): boolean {
  try {
    return Boolean(require.resolve('koffi'));
  } catch {
    return false;
  }
}

/** A `require` that gives the right koffi. No bundler follows it, so none trips over the native addon. */
export function findKoffi(): NodeJS.Require {
  const file = moduleFile(import.meta.url, 'koffi');
  const others = new Set<string>();
  const missing: unknown[] = [];
  for (const origin of origins(file, (error) => missing.push(error))) {
    const require = createRequire(origin);
    if (!canResolve(require)) continue;
    // The app may have another koffi for a use of its own.
    const version = versionOfKoffi(require);
    if (isSupported(version)) return require;
    others.add(version);
  }
  if (missing.length > 0) throw missing[0];
  const problem =
    others.size > 0
      ? `but ${file} finds only ${[...others].join(' and ')}. Install the package again`
      : `which is not installed for ${file}. No bundle can hold it: keep the app's node_modules beside or above that file`;
  const message = `C is called through koffi ${RANGE}, ${problem}, or run there: npm install koffi@${RANGE}`;
  throw Object.assign(new Error(message), { code: 'MODULE_NOT_FOUND' });
}
