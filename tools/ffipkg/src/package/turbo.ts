import { dirname } from 'node:path';
import { isInside, pathsIn, projectFolder, relativePath } from '../recipe/paths.js';
import type { Recipe } from '../recipe/recipe.js';
import { type JsonObject, objectAt } from '../support/json.js';
import { unique } from '../support/lists.js';

const INCLUDED_FILES = '**/*.{h,hh,hpp,hxx,h++,ipp,tcc,inc,inl,def,c,cc,cpp}';
const LIBRARY_FILES = '*.{a,so,so.*,dylib,dll,lib}';
const ENVIRONMENT = [
  'CC',
  'CC_*',
  'CXX',
  'CXX_*',
  'ZIG',
  'SDKROOT',
  'LIBCLANG_PATH',
  'PKG_CONFIG',
  'PKG_CONFIG_PATH',
  'PKG_CONFIG_LIBDIR',
  'CPATH',
  'C_INCLUDE_PATH',
  'CPLUS_INCLUDE_PATH',
  'LIBRARY_PATH',
];

/** Globs for the files of the workspace, outside the package, that its build may read. */
export function outsideInputs(recipe: Recipe, folder: string, root: string): string[] {
  const outside = (keys: Partial<Recipe>): string[] =>
    pathsIn(keys, folder).filter((path) => isInside(root, path) && !isInside(folder, path));
  const glob = (path: string): string => relativePath(folder, path).replace(/[*?[\]{}()!]/g, '\\$&');
  const { headers, sources, use, includeDirs, libraryDirs, libraries, objects, flags, api } = recipe;
  const projects = outside({ project: recipe.project && projectFolder(recipe.project) });
  const code = outside({ headers, sources, use });
  // A header may include whatever lies beside it.
  const searched = [...code.map((path) => dirname(path)), ...outside({ includeDirs, flags })];
  return [
    ...new Set([
      ...[...code, ...outside({ libraries, objects, flags, api })].map(glob),
      ...searched.map((path) => `${glob(path)}/${INCLUDED_FILES}`),
      ...outside({ libraryDirs }).map((path) => `${glob(path)}/${LIBRARY_FILES}`),
      ...projects.map((path) => `${glob(path)}/**`),
      // A search from above the package would find its own output, and what is installed.
      ...[...searched, ...projects]
        .filter((path) => isInside(path, folder))
        .flatMap((path) => [`!${glob(path)}/**/dist/**`, `!${glob(path)}/**/node_modules/**`]),
    ]),
  ];
}

/** Adds to a package's turbo.json what makes turbo cache the build, and notice when it is stale. */
export function completeTurbo(config: JsonObject, inputs: readonly string[]): JsonObject {
  const tasks = objectAt(config.tasks);
  const build = objectAt(tasks.build);
  const union = (key: string, values: readonly string[]): JsonObject => ({
    [key]: unique([...(Array.isArray(build[key]) ? build[key] : []), ...values]),
  });
  return {
    extends: ['//'],
    ...config,
    tasks: {
      ...tasks,
      build: {
        ...build,
        ...union('inputs', ['$TURBO_DEFAULT$', ...inputs]),
        ...union('outputs', ['dist/**']),
        ...union('env', ENVIRONMENT),
      },
    },
  };
}
