// Some builds of Node, such as conda's, bring zlib, OpenSSL or SQLite as files in a `lib` folder of their own. Asked
// for one by name, the loader gives Node's, of another version than the package's headers. A path gets past that.
import { delimiter, dirname, isAbsolute, join, resolve } from 'node:path';
import { nativeFunction } from '../backend/functions.js';
import { addressIn, fileContaining, openHandle } from '../backend/libraries.js';
import type { Located } from './locate.js';
import { isSharedWithNode } from './platform.js';

const SYSTEM_FOLDERS = ['/lib', '/usr/lib', '/usr/local/lib'];

let access: ((path: string, mode: number) => unknown) | undefined;

/** The question is what the loader would find, and Node's permissions, which bind `fs`, do not bind the loader. */
function loaderSees(file: string): boolean {
  access ??= nativeFunction(addressIn(openHandle(null), 'access') as number, {
    result: 'int32',
    parameters: ['str', 'int32'],
  });
  return access(file, 0) === 0;
}

/** Where the system keeps its libraries, which differs between distributions. */
function cLibraryFolder(): string {
  return dirname(fileContaining(addressIn(openHandle(null), 'gnu_get_libc_version') as number));
}

/** On glibc: replaces each name that Node's own folder would answer to by the path of the system's file. */
export function withSystemCopies(located: Located): Located {
  const nodeFolder = join(process.execPath, '../../lib');
  const isShadowed = (entry: string): boolean =>
    !isAbsolute(entry) && !isSharedWithNode(entry) && loaderSees(join(nodeFolder, entry));
  if (SYSTEM_FOLDERS.includes(nodeFolder)) return located;
  if (![...located.libraries, ...located.dependencies].some(isShadowed)) return located;

  const searched = (process.env.LD_LIBRARY_PATH ?? '').split(delimiter).filter(Boolean);
  const folders = [...searched.map((folder) => resolve(folder)), cLibraryFolder()];
  const replace = (entry: string): string =>
    (isShadowed(entry) && folders.map((folder) => join(folder, entry)).find(loaderSees)) || entry;
  const libraries = located.libraries.map(replace);
  // A library that only Node's folder has was built against the other files there.
  if (libraries.some(isShadowed)) return located;
  return { libraries, dependencies: located.dependencies.map(replace) };
}
