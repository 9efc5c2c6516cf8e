import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { RecipeOptions } from '../support/api.js';
import { isLibrary } from '../support/file-kinds.js';

const SYSTEM_FOLDER =
  /^\/(usr(\/local)?\/(include|lib\w*|share|opt|Cellar|\w+-\w+-[\w-]+)|lib(32|64)?|opt\/[^/]+|nix\/store|Library|System|Applications)(?=\/|$)/;
/** Compiler flags that take a path, joined or as the next argument. */
const PATH_FLAG = /^(-I|-L|-F|-isystem|-iquote|-idirafter|-isysroot|-include|-imacros|--sysroot=?)(.*)$/;

export function isInside(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps.split(sep)[0] !== '..' && !isAbsolute(steps);
}

/** Resolves symbolic links, also in the path of a folder that is yet to be made. */
export function realFolder(path: string): string {
  if (existsSync(path) || dirname(path) === path) return realpathSync(path);
  return join(realFolder(dirname(path)), basename(path));
}

/** With forward slashes, and a leading dot that tells it from a name. */
export function relativePath(from: string, path: string): string {
  const steps = relative(from, path).split(sep).join('/');
  if (isAbsolute(steps) || steps === '..' || steps.startsWith('../')) return steps;
  return steps === '' ? '.' : `./${steps}`;
}

/** An absolute path as the recipe in `folder` holds it. */
export function storedPath(folder: string, path: string): string {
  const system = SYSTEM_FOLDER.exec(path)?.[0];
  return system !== undefined && !isInside(system, folder) ? path : relativePath(folder, path);
}

/**
 * Finds every path in a recipe's keys, resolves it from `base`, and replaces it by what `convert` makes of
 * it. Names of headers and libraries, which are found by a search, stay as they are.
 */
export function mapPaths<Keys extends RecipeOptions>(
  keys: Keys,
  base: string,
  convert: (absolute: string) => string,
): Keys {
  const path = (text: string): string => convert(resolve(base, text));
  const isFile = (text: string): boolean =>
    existsSync(resolve(base, text)) && !statSync(resolve(base, text)).isDirectory();
  const header = (text: string): string =>
    isAbsolute(text) || /^\.\.?([\\/]|$)/.test(text) || isFile(text) ? path(text) : text;
  const library = (text: string): string =>
    /[\\/]/.test(text) || (isLibrary(text) && isFile(text)) ? path(text) : text;
  // Any other name is that of a file in an npm package.
  const ruleFile = (text: string): string => (/^[^\\/]*\.json$/.test(text) ? path(text) : header(text));
  const operand = (flag: string, text: string): string =>
    flag === '-include' || flag === '-imacros' ? header(text) : path(text);
  const flag = (text: string, index: number, all: readonly string[]): string => {
    const [, previous, joined] = PATH_FLAG.exec(all[index - 1] ?? '') ?? [];
    if (previous !== undefined && joined === '') return operand(previous, text);
    const [, name, value] = PATH_FLAG.exec(text) ?? [];
    // `-include-pch` and `-I-` are other flags, and `-I=dir` starts from the sysroot.
    return name !== undefined && value && !/^[-=]/.test(value) ? name + operand(name, value) : text;
  };

  const mappers = {
    headers: header,
    sources: path,
    use: path,
    includeDirs: path,
    libraryDirs: path,
    libraries: library,
    frameworkDirs: path,
    objects: path,
    flags: flag,
    api: ruleFile,
  };
  const mapped = Object.entries(mappers).flatMap(([key, mapper]) => {
    const values = keys[key as keyof typeof mappers];
    return typeof values !== 'object' ? [] : [[key, values.map(mapper)]];
  });
  return { ...keys, ...Object.fromEntries(mapped), ...(keys.project && { project: path(keys.project) }) };
}

/** Every path in a recipe's keys, in its real folder. */
export function pathsIn(keys: RecipeOptions, base: string): string[] {
  const paths: string[] = [];
  mapPaths(keys, base, (path) => {
    paths.push(join(realFolder(dirname(path)), basename(path)));
    return path;
  });
  return paths;
}

/** A project may be named by its build file. */
export function projectFolder(project: string): string {
  return existsSync(project) && !statSync(project).isDirectory() ? dirname(project) : project;
}

/** A compiler ignores such a folder in silence, though it is nearly always a mistake. */
export function missingFolders({ includeDirs = [], libraryDirs = [] }: RecipeOptions): string[] {
  return Object.entries({ '-I': includeDirs, '-L': libraryDirs }).flatMap(([flag, folders]) =>
    folders.filter((it) => !existsSync(it)).map((it) => `The folder ${it} (${flag}) does not exist.`),
  );
}

/** The headers that go with sources named alone: `foo.h` for `foo.c`. */
export function headersBeside(sources: readonly string[], base: string): string[] {
  return sources.flatMap((source) => {
    const candidates = ['.h', '.hpp', '.hh', '.hxx'].map((ending) =>
      resolve(base, source.replace(/\.\w+$/, ending)),
    );
    return candidates.find((path) => existsSync(path)) ?? [];
  });
}
