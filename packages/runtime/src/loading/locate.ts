import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, delimiter, dirname, join, resolve } from 'node:path';

/** The files to load, each an absolute path or a name for the system's loader. */
export interface Located {
  readonly libraries: readonly string[];
  readonly dependencies: readonly string[];
}

/** `@scope/c-zlib` gives `FFIPKG_SCOPE_C_ZLIB_PATH`. */
export function overrideVariable(packageName: string): string {
  const name = packageName.replace(/^@/, '').replace(/[^a-z0-9]/gi, '_');
  return `FFIPKG_${name.toUpperCase()}_PATH`;
}

/**
 * Replaces libraries by those that `override` gives, a list of files and folders. A file stands for the
 * library of its name, else for the first one that is left. Throws if the list is of no use, since
 * loading another library than the one asked for would go unnoticed.
 */
export function applyOverride(recorded: Located, override: string): Located {
  const paths = override.split(delimiter).filter(Boolean);
  const missing = paths.find((path) => !existsSync(path));
  if (missing !== undefined) throw new Error(`${missing} does not exist`);
  const given = paths.map((path) => resolve(path));
  const files = given.filter((path) => !statSync(path).isDirectory());
  const folders = given.map((path) => (files.includes(path) ? dirname(path) : path));

  const wanted = [...recorded.libraries, ...recorded.dependencies];
  const unmatched = files.filter((file) => !wanted.some((entry) => stem(entry) === stem(file)));
  const named = (entry: string) => files.find((file) => stem(file) === stem(entry));
  const libraries = recorded.libraries.map(
    (entry) => named(entry) ?? unmatched.shift() ?? findLibrary(entry, folders),
  );
  const dependencies = recorded.dependencies.map((entry) => named(entry) ?? findExact(entry, folders));
  if (files.length === 0 && [...libraries, ...dependencies].every((file) => file === undefined)) {
    const names = recorded.libraries.map((entry) => withoutTag(entry));
    throw new Error(`there is no ${names.join(' or ') || 'library to replace'} in ${folders.join(' or ')}`);
  }
  return {
    libraries: [...recorded.libraries.map((entry, index) => libraries[index] ?? entry), ...unmatched],
    dependencies: recorded.dependencies.map((entry, index) => dependencies[index] ?? entry),
  };
}

function findExact(entry: string, folders: readonly string[]): string | undefined {
  return folders
    .flatMap((folder) => [basename(entry), withoutTag(entry)].map((name) => join(folder, name)))
    .find((file) => existsSync(file));
}

/** A build folder often has only `libz.so` or `libz.so.1.3` for `libz.so.1`. */
function findLibrary(entry: string, folders: readonly string[]): string | undefined {
  const name = withoutTag(entry);
  const fits = (file: string) => file.startsWith(`${name}.`) || file === `${stem(name)}.so`;
  return (
    findExact(entry, folders) ??
    folders.flatMap((folder) =>
      readdirSync(folder)
        .filter(fits)
        .map((file) => join(folder, file)),
    )[0]
  );
}

/** A file's name without the tag that `--bundle` gave it: `libz-0a1b2c3d.so.1` was `libz.so.1`. */
export function withoutTag(file: string): string {
  return basename(file).replace(/-[0-9a-f]{8}(?=\.so|\.dll$)/i, '');
}

export function stem(file: string): string {
  return withoutTag(file).replace(/(\.so(\.\d+)*|(\.\d+)*\.dylib|\.dll)$/i, '');
}
