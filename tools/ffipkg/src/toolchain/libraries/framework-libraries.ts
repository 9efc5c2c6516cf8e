import { join } from 'node:path';
import type { Recipe } from '../../recipe/recipe.js';
import { FfipkgError } from '../../support/error.js';
import { unique } from '../../support/lists.js';
import type { Linkable } from '../binary/binary.js';
import { valuesOf } from '../flags.js';
import { frameworkOf } from '../frameworks.js';
import type { Inputs } from '../headers/inputs.js';
import type { LibraryFinder } from './finder.js';
import type { LinkLine } from './link-line.js';

/** The frameworks that the named headers lie in, and those that the recipe or pkg-config names. */
export function linkedFrameworks(
  recipe: Recipe,
  inputs: Inputs,
  line: LinkLine,
  finder: LibraryFinder,
): Linkable[] {
  if (finder.target.os !== 'darwin') return [];
  const words = [...line.flags, ...recipe.flags].map((flag) => flag.replace(/^-Wl,/, ''));
  const folders = unique([...valuesOf('-F', words), ...inputs.frameworkDirs]);
  const find = (name: string) => finder.framework(folders.map((folder) => join(folder, `${name}.framework`)));
  const ofHeaders = unique(inputs.headers.flatMap((header) => frameworkOf(header)?.folder ?? []));
  return [
    ...(recipe.library ? ofHeaders : []).flatMap((folder) => finder.framework([folder]) ?? []),
    ...recipe.frameworks.flatMap((name) => find(name) ?? notFound(name, folders)),
    // The linker gets these flags too, and says so if one leads nowhere.
    ...valuesOf('-framework', words).flatMap((name) => find(name) ?? []),
  ];
}

function notFound(name: string, folders: readonly string[]): never {
  throw new FfipkgError(
    'library-not-found',
    `The framework ${name} was not found${folders.length > 0 ? ` in ${folders.join(', ')}` : ''}.`,
    "Give its folder with -F. For one of Apple's, install Xcode's tools, or set SDKROOT to the folder of a macOS SDK.",
  );
}
