// The licence texts that go into `dist/licenses/`.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { ProjectLicense } from '../../recipe/recipe.js';
import type { ShippedFile } from '../linkage.js';
import { findLicenses } from './license-sources.js';

const FOLDER = 'licenses';

/** A library whose code is in the package. */
interface Contained extends Pick<ShippedFile, 'name' | 'file' | 'isBound'> {
  /** Where it lies on this machine. */
  readonly path: string;
}

export function collectLicenses(
  libraries: readonly Contained[],
  warns: boolean,
  project?: ProjectLicense,
): { files: Map<string, Buffer>; shipped: ShippedFile[]; warnings: string[] } {
  const found = findLicenses(
    libraries.map(({ path }) => path),
    project,
  );
  const files = new Map<string, Buffer>();
  /** From each text on this machine to its path in the package. */
  const copies = new Map<string, string>();
  const copy = (text: string, owner: string): string => {
    const folder = /\/common-licenses\//.test(text) ? 'common-licenses' : owner;
    let file = copies.get(text) ?? `${FOLDER}/${folder}/${basename(text)}`;
    while (!copies.has(text) && files.has(file)) file = file.replace(/[^/]*$/, '_$&');
    if (!copies.has(text)) files.set(file, readFileSync(text));
    copies.set(text, file);
    return file;
  };
  const shipped = libraries.map(({ name, file, path, isBound }): ShippedFile => {
    const { owner = '', texts = [], license = null, otherLicenses = [] } = found.get(path) ?? {};
    return { name, file, isBound, license, otherLicenses, texts: texts.map((text) => copy(text, owner)) };
  });
  // A project's code is in the package even where none of it is a library.
  if (project) for (const text of project.texts) copy(text, basename(project.root));
  const lacking = shipped.filter(({ texts }) => texts.length === 0).map(({ name }) => name);
  const warning =
    `No licence text was found for ${lacking.join(', ')}, which the package ships. Most licences require one: ` +
    `put it beside the library, as LICENSE or as ${lacking[0]}.LICENSE.`;
  return { files, shipped, warnings: warns && lacking.length > 0 ? [warning] : [] };
}
