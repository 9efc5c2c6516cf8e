import { dirname, join, resolve } from 'node:path';
import { relativePath } from '../recipe/paths.js';
import { FfipkgError } from '../support/error.js';
import { type JsonObject, objectAt, peekJson, readText } from '../support/json.js';

interface Workspace {
  readonly root: string;
  /** The globs of its packages' folders. One that starts with `!` takes folders away. */
  readonly globs: readonly string[];
  /** By name, the ranges that `catalog:` stands for. */
  readonly catalogs: JsonObject;
}

/** The pnpm workspace around a folder. The libraries that read it are loaded only where there is one. */
export async function findWorkspace(folder: string): Promise<Workspace | undefined> {
  const path = join(folder, 'pnpm-workspace.yaml');
  const text = readText(path);
  if (text === undefined) return dirname(folder) === folder ? undefined : findWorkspace(dirname(folder));
  const { parse } = await import('yaml');
  let settings: JsonObject;
  try {
    settings = objectAt(parse(text));
  } catch (error) {
    const [reason] = (error as Error).message.split('\n');
    throw new FfipkgError('workspace-invalid', `${path} is not valid YAML: ${reason}`, 'Fix the file.');
  }
  const { packages: globs, catalog, catalogs } = settings;
  // Without packages, the file only holds the settings of a single project.
  if (!Array.isArray(globs)) return undefined;
  return {
    root: folder,
    catalogs: { default: catalog, ...objectAt(catalogs) },
    globs: globs.map((glob) =>
      String(glob)
        .replace(/^(!?)\.\//, '$1')
        .replace(/\/+$/, ''),
    ),
  };
}

function splitGlobs({ globs }: Workspace): { include: string[]; ignore: string[] } {
  return {
    include: globs.filter((glob) => !glob.startsWith('!')),
    ignore: globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)),
  };
}

export async function isMember(workspace: Workspace, folder: string): Promise<boolean> {
  const { default: picomatch } = await import('picomatch');
  const { include, ignore } = splitGlobs(workspace);
  return picomatch(include, { ignore })(relativePath(workspace.root, folder).replace(/^\.\//, ''));
}

/** From the name of each package of the workspace to its folder. */
export async function listMembers(workspace: Workspace): Promise<Map<unknown, string>> {
  const { globSync } = await import('tinyglobby');
  const { include, ignore } = splitGlobs(workspace);
  const manifests = globSync(
    include.map((glob) => `${glob}/package.json`),
    { cwd: workspace.root, ignore: [...ignore, '**/node_modules/**'], expandDirectories: false },
  ).map((path) => resolve(workspace.root, path));
  return new Map(manifests.map((path) => [peekJson(path).name, dirname(path)]));
}
