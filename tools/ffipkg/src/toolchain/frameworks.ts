// A framework of macOS is a folder that holds a library and its headers. `<Name/file.h>` is `Name.framework/Headers/file.h`.
import { basename, join } from 'node:path';
import { findIn } from './files.js';

const HEADER = /^(.*?\.framework)[\\/](?:Versions[\\/][^\\/]+[\\/])?Headers[\\/](.+)$/;

export function findFrameworkHeader(folders: readonly string[], name: string): string | undefined {
  const [framework, ...rest] = name.split('/');
  return rest.length > 0 ? findIn(folders, join(`${framework}.framework/Headers`, ...rest)) : undefined;
}

/** The folder of the framework that a header belongs to, and the name by which it is included. */
export function frameworkOf(header: string): { folder: string; includeName: string } | undefined {
  const [, folder, rest] = HEADER.exec(header) ?? [];
  if (folder === undefined || rest === undefined) return undefined;
  return { folder, includeName: `${basename(folder, '.framework')}/${rest.replaceAll('\\', '/')}` };
}

/** The files that may be a framework's library, or the text that stands in for it. */
export function frameworkLibraries(folder: string): string[] {
  const library = join(folder, basename(folder, '.framework'));
  return [`${library}.tbd`, library];
}
