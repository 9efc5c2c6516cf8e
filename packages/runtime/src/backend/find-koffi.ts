import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { installedNear, moduleFile, servedPackages } from '../base/installed.js';

/** We rely on more of koffi than it documents, so only patch releases will do. The manifests say the same. */
const [SERIES, FIRST_PATCH] = ['3.3.', 6];
const RANGE = `~${SERIES}${FIRST_PATCH}`;

const isSupported = (version: string): boolean =>
  version.startsWith(SERIES) && Number(version.slice(SERIES.length)) >= FIRST_PATCH;

/** The files from which koffi may resolve. All but the first are for a runtime that was bundled. */
function* origins(file: string): Iterable<string> {
  yield file;
  const near = (name: string, folder = dirname(file)): string[] => {
    const found = installedNear(folder, name);
    return found ? [found] : [];
  };
  const packages = [...servedPackages].flatMap((name) => near(name));
  const runtimes = [...packages, dirname(file)].flatMap((folder) => near('@ffipkg/runtime', folder));
  for (const folder of [...packages, ...runtimes, ...near('koffi')]) yield join(folder, 'package.json');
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
  const file = moduleFile(import.meta.url);
  const others = new Set<string>();
  for (const origin of origins(file)) {
    const require = createRequire(origin);
    if (!canResolve(require)) continue;
    // The app may have another koffi for a use of its own.
    const version = String(require('koffi').version);
    if (isSupported(version)) return require;
    others.add(version);
  }
  const problem =
    others.size > 0
      ? `but ${file} finds only ${[...others].join(' and ')}. Install the package again`
      : `which is not installed for ${file}. No bundle can hold it: keep the app's node_modules beside or above that file`;
  const message = `C is called through koffi ${RANGE}, ${problem}, or run there: npm install koffi@${RANGE}`;
  throw Object.assign(new Error(message), { code: 'MODULE_NOT_FOUND' });
}
