import { isAbsolute } from 'node:path';
import { loaderMessage } from '../backend/libraries.js';
import { isVisible } from '../base/installed.js';
import { thisPlatform } from '../base/this-platform.js';
import { type Requirements, whatIsTooOld } from './floor.js';
import { overrideVariable } from './locate.js';
import { searchPathVariable } from './platform.js';

interface Owner {
  readonly name: string;
  readonly platforms: readonly string[];
  readonly requires?: Requirements;
}

/** Says why a package's libraries did not load, what was tried, and what to do. */
export function loadError(
  { name, platforms, requires }: Owner,
  files: readonly string[],
  override: string | undefined,
  cause: unknown,
): Error {
  const { code, resource } = cause as { code?: string; resource?: string };
  if (code === 'ERR_DLOPEN_DISABLED' || code === 'ERR_ACCESS_DENIED') {
    const message =
      code === 'ERR_ACCESS_DENIED'
        ? `${name} must read ${resource} to load its library. Allow that with --allow-fs-read.`
        : `${name} calls C through an addon, which this process may not load. Start Node with --allow-addons, and without --no-addons.`;
    return Object.assign(new Error(message, { cause }), { code });
  }
  const tooOld = override ? undefined : whatIsTooOld(loaderMessage(cause), requires);
  if (tooOld) {
    const message =
      `${name} needs ${tooOld}: ${loaderMessage(cause)}\n` +
      'Use a newer system, or generate the package again for older ones, as with Zig (--with-zig).';
    return Object.assign(new Error(message, { cause }), { code: 'ERR_DLOPEN_FAILED' });
  }
  const variable = overrideVariable(name);
  const searchPath = process.env[searchPathVariable()];
  const searched = `${searchPath ? `${searchPathVariable()} (${searchPath}) and ` : ''}the system's library folders`;
  const lines = [
    `${name} cannot load its library: ${loaderMessage(cause)}`,
    'Looked for:',
    `  ${variable}, which is ${override || 'not set'}`,
    ...files.map((file) => (isAbsolute(file) ? `  ${file}` : `  ${file}, in ${searched}`)),
    ...(!override && files.some((file) => isAbsolute(file) && !isVisible(file))
      ? [`If the app is bundled, keep node_modules/${name} beside or above the bundle.`]
      : []),
    ...(platforms.includes(thisPlatform())
      ? []
      : [
          `This system has musl. If the package was built for glibc, generate it with --target ${thisPlatform()}.`,
        ]),
    ...(loaderMessage(cause).includes('static TLS')
      ? [
          `That library loads only as a program starts: set LD_PRELOAD to ${loaderMessage(cause).split(': ')[0]}.`,
        ]
      : []),
    override
      ? `Set ${variable} to the library's file or folder, with its dependencies beside it, or unset it.`
      : `Install what is missing, or set ${variable} to the library's file or folder.`,
  ];
  return Object.assign(new Error(lines.join('\n'), { cause }), { code: 'ERR_DLOPEN_FAILED' });
}
