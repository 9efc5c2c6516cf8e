import { basename, dirname } from 'node:path';
import { FfipkgError } from '../../support/error.js';
import { existingFolders, findIn, nameWithin, realPath } from '../files.js';
import { valuesOf } from '../flags.js';
import { findFrameworkHeader } from '../frameworks.js';

/** The folders that `#include` searches under some flags, which may grow. */
export class IncludePath {
  readonly flags: string[];
  readonly #system: readonly string[];

  constructor(flags: readonly string[], system: readonly string[]) {
    this.flags = [...flags];
    this.#system = system;
  }

  /** Those for `<name>`, in order. */
  angled(): string[] {
    const given = (option: string) => valuesOf(option, this.flags);
    // Compilers ignore `-I` for a system folder, which keeps its place.
    const own = existingFolders([...given('-I'), ...given('-isystem')]).filter(
      (it) => !this.#system.includes(it),
    );
    return existingFolders([...own, ...this.#system, ...given('-idirafter')]);
  }

  /** Those for `"name"`, in order. */
  quoted(): string[] {
    return existingFolders([...valuesOf('-iquote', this.flags), ...this.angled()]);
  }

  frameworkDirs(): string[] {
    return existingFolders(['-F', '-iframework'].flatMap((option) => valuesOf(option, this.flags)));
  }

  inFramework(name: string): string | undefined {
    return findFrameworkHeader(this.frameworkDirs(), name);
  }

  /** The line that includes this very file and names no absolute path. Adds a folder if it has to. */
  directiveFor(path: string): string {
    const reaches = (folders: string[], name: string) =>
      realPath(findIn(folders, name) ?? '') === realPath(path);
    const known = namesUnder(this.angled(), path).find(
      (it) => !it.includes('>') && reaches(this.angled(), it),
    );
    if (known) return includeLine(known, '<');

    // The folder is for quoted includes only, so that a header of the user's named `time.h` hides nothing.
    for (let name = basename(path), folder = dirname(path); ; folder = dirname(folder)) {
      const quoted = !name.includes('"') && !name.endsWith('\\');
      const earlier = quoted ? valuesOf('-iquote', this.flags) : valuesOf('-I', this.flags);
      if (reaches([...earlier, folder], name) || folder === dirname(folder)) {
        if (!earlier.includes(folder)) this.flags.push(quoted ? '-iquote' : '-I', folder);
        return includeLine(name, quoted ? '"' : '<');
      }
      name = `${basename(folder)}/${name}`;
    }
  }
}

/** The names that a file has within these folders, the shortest first. */
export function namesUnder(folders: readonly string[], path: string): string[] {
  return folders.flatMap((folder) => nameWithin(folder, path) ?? []).sort((a, b) => a.length - b.length);
}

/** C has no escapes in a header's name, so some names cannot be written at all. */
export function includeLine(name: string, open: '<' | '"'): string {
  const close = open === '<' ? '>' : '"';
  if (/[\r\n\0]|\\$/.test(name) || name.includes(close)) {
    throw new FfipkgError(
      'bad-header-name',
      `C cannot include a header named ${JSON.stringify(name)}.`,
      'Rename it, so that it has no line break, no final backslash, and not both " and >.',
    );
  }
  return `#include ${open}${name}${close}`;
}
