// Finds the recipe's headers among those that a project has installed.
import { readFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { isInside } from '../recipe/paths.js';
import { FfipkgError } from '../support/error.js';
import { unique } from '../support/lists.js';
import { misspelt } from '../support/nearest.js';
import { findIn, isFile, nameWithin, realPath } from '../toolchain/files.js';
import { namesUnder } from '../toolchain/headers/include-path.js';
import { type Installed, isHeader } from './installed.js';
import type { Project } from './project.js';

const MOST_LISTED = 8;

const endsIn = (path: string, name: string): boolean => path.replaceAll(sep, '/').endsWith(`/${name}`);

function nameOf(path: string, { includeDirs, stage }: Installed): string {
  return namesUnder(includeDirs, path).at(-1) ?? nameWithin(stage, path) ?? path;
}

/** Those that no other one includes, which are the ones that a program is meant to. */
function outermost({ headers }: Installed): string[] {
  const all = headers.filter(isHeader);
  const included = new Set(
    all.flatMap((path) =>
      [...readFileSync(path, 'utf8').matchAll(/^\s*#\s*include\s*[<"]([^>"\n]+)/gm)]
        .flatMap(([, name = '']) => {
          const beside = join(dirname(path), name);
          return all.includes(beside) ? beside : all.filter((it) => endsIn(it, name));
        })
        .filter((it) => it !== path),
    ),
  );
  const roots = all.filter((path) => !included.has(path));
  return roots.length > 0 ? roots : all;
}

function installedAs(name: string, installed: Installed): string | undefined {
  const direct = findIn(installed.includeDirs, name);
  const candidates = direct ? [direct] : installed.headers.filter((path) => endsIn(path, name));
  if (unique(candidates.map(realPath)).length < 2) return candidates[0];
  throw new FfipkgError(
    'header-not-found',
    `The project installs several headers named ${name}.`,
    `Name one of them: ${candidates.map((path) => nameOf(path, installed)).join(', or ')}`,
  );
}

/** The installed copy lies among the generated headers, and a header that was read twice would clash with itself. */
function copyOf(path: string, installed: Installed): string | undefined {
  const namesakes = installed.headers.filter((it) => basename(it) === basename(path));
  const same = isFile(path) && namesakes.find((it) => readFileSync(it).equals(readFileSync(path)));
  return same || undefined;
}

function notInstalled(names: readonly string[], installed: Installed): FfipkgError {
  const known = installed.headers.map((path) => nameOf(path, installed));
  const guess = names[0] && misspelt(names[0], known);
  const rest = known.length > MOST_LISTED ? ` and ${known.length - MOST_LISTED} more` : '';
  return new FfipkgError(
    'header-not-found',
    `The project installs no header${names.length > 0 ? ` named ${names.join(' or ')}` : ''}.`,
    `${guess ? `Did you mean ${guess}? ` : ''}${known.length > 0 ? `It installs ${known.slice(0, MOST_LISTED).join(', ')}${rest}. ` : ''}` +
      "To bind a header that it does not install, give that header's path.",
  );
}

/** The headers to bind, by path where they are the project's. */
export function chooseHeaders(named: readonly string[], installed: Installed, project: Project): string[] {
  const headers = named.map((header) => {
    if (!isAbsolute(header)) return installedAs(header, installed) ?? header;
    // A generated header is named by the place where it would be, or by that of a stand-in for it.
    const isOwn = isInside(project.folder, realPath(header));
    return copyOf(header, installed) ?? ((isOwn && installedAs(basename(header), installed)) || header);
  });
  if (named.length === 0) headers.push(...outermost(installed));
  // The system may well have a header of that name, from another version of the library.
  if (!headers.some((header) => isAbsolute(header))) throw notInstalled(named, installed);
  return headers;
}
