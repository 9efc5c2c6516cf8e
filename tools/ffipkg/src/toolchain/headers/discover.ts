import { readFileSync } from 'node:fs';
import { basename, dirname, join, parse, posix } from 'node:path';
import { RECIPE_FILE } from '../../recipe/file.js';
import { FfipkgError } from '../../support/error.js';
import { unique } from '../../support/lists.js';
import { misspelt } from '../../support/nearest.js';
import { findIn, isFile, isFolder, namesIn, realPath } from '../files.js';
import { splitWords, valuesOf } from '../flags.js';
import { resembling } from '../names.js';
import { developmentPackageAdvice, installCommand } from '../tools/install.js';
import type { PkgConfig } from '../tools/pkg-config.js';
import { isLibcHeader } from './libc.js';

/** A pkg-config module whose flags make a header reachable. */
interface Provider {
  readonly module: string;
  readonly cflags: readonly string[];
  readonly path: string;
}

/** For each different file that a module offers under this name, the module most likely to be its own. */
export function providersOf(name: string, pkgConfig: PkgConfig | undefined): Provider[] {
  if (!pkgConfig) return [];
  const providers = new Map<string, Provider>();
  // Add-ons repeat the folder of the library that they extend, under another or a longer name.
  const stem = name.toLowerCase().split(/[./]/)[0] ?? '';
  const unlike = (module: string) => Number(!module.toLowerCase().includes(stem));
  const modules = [...pkgConfig.modules()].sort(([a], [b]) => unlike(a) - unlike(b) || a.length - b.length);
  for (const [module, file] of modules) {
    const own = findIn(ownIncludeDirs(file), name);
    if (!own || providers.has(realPath(own))) continue;
    const cflags = pkgConfig.tryAsk(['--cflags'], module);
    const path = findIn(valuesOf('-I', cflags), name);
    if (path) providers.set(realPath(path), { module, cflags, path });
  }
  return [...providers.values()];
}

/** A quick look at a `.pc` file, to save asking pkg-config about each of hundreds. */
function ownIncludeDirs(file: string): string[] {
  const text = isFile(file) ? readFileSync(file, 'utf8') : '';
  const variables = new Map([['pcfiledir', dirname(file).replace(/[ '"\\]/g, '\\$&')]]);
  const expand = (value: string) =>
    value.replace(/\$\{(\w+)\}/g, (_, key: string) => variables.get(key) ?? '');
  for (const [, key = '', value = ''] of text.matchAll(/^(\w+)\s*=\s*(.*)/gm))
    variables.set(key, expand(value));
  return valuesOf('-I', splitWords(expand(/^Cflags\s*:(.*)/im.exec(text)?.[1] ?? '')));
}

/** What a header includes that neither its own folder nor these have. Conditions are not evaluated. */
export function unreachableIncludes(header: string, folders: readonly string[]): string[] {
  return [...readFileSync(header, 'utf8').matchAll(/^\uFEFF?[ \t]*#[ \t]*include[ \t]*([<"])([^>"\n]+)/gm)]
    .filter(([, open, name = '']) => !findIn(open === '"' ? [dirname(header), ...folders] : folders, name))
    .map(([, , name = '']) => name);
}

/** The flags of the module that is named like a header or its folder, if they reach one of these includes. */
export function flagsOfOwnModule(
  name: string,
  includes: readonly string[],
  pkgConfig: PkgConfig | undefined,
): string[] {
  const names = [...dirname(name).split('/'), parse(name).name];
  for (const module of resembling(pkgConfig?.modules().keys() ?? [], names)) {
    const cflags = pkgConfig?.tryAsk(['--cflags'], module) ?? [];
    if (includes.some((include) => findIn(valuesOf('-I', cflags), include))) return cflags;
  }
  return [];
}

export function headerNotFound(
  name: string,
  folders: readonly string[],
  providers: readonly Provider[],
): FfipkgError {
  return new FfipkgError(
    'header-not-found',
    `The header ${name} was not found: it is not a file here, nor in ${folders.join(', ')}.`,
    cureFor(name, folders, providers),
  );
}

function cureFor(name: string, folders: readonly string[], providers: readonly Provider[]): string {
  if (providers.length > 0) {
    return `Several libraries have it. Choose one: ${providers.map((it) => `--pkg-config ${it.module}`).join(', or ')}.`;
  }
  if (isLibcHeader(name) && !findIn(folders, 'stdio.h')) {
    return `Install the C library's headers: ${installCommand('libc headers')}`;
  }
  const children = folders.flatMap(subfolders);
  const holders = unique([...children, ...children.flatMap(subfolders)]).filter((it) =>
    isFile(join(it, name)),
  );
  if (holders.length > 0) {
    return `It is in a subfolder. Add ${holders
      .slice(0, 4)
      .map((it) => `-I ${it}`)
      .join(', or ')}.`;
  }
  if (isFile(join(name, RECIPE_FILE))) return `It is a package. To rebuild it, run: ffipkg build ${name}`;
  const similar = similarHeader(name, folders);
  const guess = similar ? `Did you mean ${similar}? ` : '';
  if (/^[^./]+$/.test(name))
    return `${guess}It was taken for a header because it is not a command, and each option takes only one value. See ffipkg --help.`;
  return `${guess}${developmentPackageAdvice(basename(name))}, or give the header's path, or its folder with -I.`;
}

/** The header that `yaml`, `libyaml`, `yaml.hh` or `curl/curll.h` may be meant for. */
function similarHeader(name: string, folders: readonly string[]): string | undefined {
  const stem = parse(name).name.replace(/^lib(?=.)/, '');
  const named = [`${stem}.h`, `${stem}/${stem}.h`].find((it) => findIn(folders, it));
  const neighbours = folders.flatMap((folder) => namesIn(join(folder, dirname(name))));
  const near = name.includes('.') ? misspelt(basename(name), neighbours) : undefined;
  return named ?? (near && posix.join(dirname(name), near));
}

function subfolders(folder: string): string[] {
  return namesIn(folder)
    .filter((name) => !name.endsWith('.h'))
    .map((name) => join(folder, name))
    .filter(isFolder);
}
