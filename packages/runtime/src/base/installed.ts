// A bundler moves JavaScript away from the native files that it needs, which stay in `node_modules`.
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** pnpm keeps what an app depends on only indirectly in the second of these. */
const MODULE_FOLDERS = ['node_modules', 'node_modules/.pnpm/node_modules'];

/** From the name of each generated package that this copy of the runtime serves to the URL of its module. */
export const servedPackages: Map<string, string | undefined> = new Map();

/** Whether a path exists and the program may read it. Under Node's permission model, asking about another throws. */
export function isVisible(path: string | URL): boolean {
  try {
    return existsSync(path);
  } catch {
    return false;
  }
}

/** Yarn's Plug'n'Play has no `node_modules`, and answers only for what the owner of `folder` depends on. */
function resolvedByYarn(folder: string, name: string): string | undefined {
  try {
    return dirname(createRequire(join(folder, 'index.js')).resolve(`${name}/package.json`));
  } catch {
    return undefined;
  }
}

function inModuleFolders(folder: string, name: string): string | undefined {
  const found = MODULE_FOLDERS.map((modules) => join(folder, modules, name)).find((path) => isVisible(path));
  if (found) return realpathSync(found);
  return dirname(folder) === folder ? undefined : inModuleFolders(dirname(folder), name);
}

/** The real folder of the package that is installed nearest to a folder. */
export function installedNear(folder: string, name: string): string | undefined {
  return (process.versions.pnp && resolvedByYarn(folder, name)) || inModuleFolders(folder, name);
}

/** The file that this code runs from. A frame of `eval`, as in webpack's development mode, has none. */
function runningFile(): string | undefined {
  const { prepareStackTrace, stackTraceLimit } = Error;
  if (!Reflect.set(Error, 'prepareStackTrace', (_: Error, sites: NodeJS.CallSite[]) => sites))
    return undefined;
  Error.stackTraceLimit = 10;
  const sites = new Error().stack as unknown as NodeJS.CallSite[];
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return sites
    .map((site) => site.getFileName() ?? '')
    .map((name) => (name.startsWith('file:') ? fileURLToPath(name) : name))
    .find((name) => isAbsolute(name));
}

declare const __webpack_require__: unknown;
const WEBPACK_BUNDLE = typeof __webpack_require__ === 'function' ? /* @__PURE__ */ runningFile() : undefined;

/**
 * The file of a module that needs the package `name`. A CommonJS bundle may have left its `import.meta.url` empty.
 * webpack writes in where the module lay at build time, which serves only if nothing is installed near the bundle.
 */
export function moduleFile(url: string | undefined, name: string): string {
  if (!url) return __filename;
  if (WEBPACK_BUNDLE && (installedNear(dirname(WEBPACK_BUNDLE), name) || !isVisible(new URL(url))))
    return WEBPACK_BUNDLE;
  return fileURLToPath(url);
}
