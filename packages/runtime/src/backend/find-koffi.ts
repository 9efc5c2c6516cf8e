import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { installedNear, moduleFile, servedPackages } from '../base/installed.js';

const MAJOR_VERSION = 3;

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
  for (const origin of origins(file)) {
    const require = createRequire(origin);
    // The app may have another koffi for a use of its own.
    if (canResolve(require) && Number.parseInt(require('koffi').version, 10) === MAJOR_VERSION)
      return require;
  }
  const message =
    `C is called through koffi ${MAJOR_VERSION}, which is not installed for ${file}. No bundle can hold it: ` +
    `keep the app's node_modules beside or above that file, or run there: npm install koffi@${MAJOR_VERSION}`;
  throw Object.assign(new Error(message), { code: 'MODULE_NOT_FOUND' });
}
