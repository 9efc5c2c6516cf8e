// An ELF library may have several functions of one name, each under a version. A linked program gets the one that it
// was built against. Asking the loader by name alone gives the newest, or even one that was left for ancient programs.
import { addressIn, fileContaining, openHandle } from '../backend/libraries.js';
import { LoadedObject } from './loaded-object.js';

/** From a version to the names that have it, between spaces, or `*` for all others. */
export type VersionTable = Readonly<Record<string, string>>;

/** The library had the symbol with no version. */
const NONE = '';
/** The library did not have the symbol. */
const UNKNOWN = '?';

/** Gives the version that a package was built against, or undefined if any will do. */
export function versionLookup(table: VersionTable): (symbol: string) => string | undefined {
  const entries = Object.entries(table);
  const usual = entries.find(([, names]) => names === '*')?.[0] ?? NONE;
  const listed = new Map(
    entries.flatMap(([version, names]) => names.split(' ').map((name) => [name, version])),
  );
  return (symbol) => {
    const version = listed.get(symbol) ?? usual;
    return version === UNKNOWN ? undefined : version;
  };
}

/** Is told that a file has a symbol only under other versions than the one wanted. Unless it throws, the newest serves. */
export type OnOtherVersions = (file: string, versions: readonly string[]) => void;

export interface VersionRequest {
  readonly version: string;
  readonly onOtherVersions: OnOtherVersions;
}

/**
 * The address that glibc would give a program which was linked against that version of a symbol in these files.
 * `byName` is what the name alone gives, where a preloaded library or the executable may have stepped in.
 */
export function versionedAddress(
  files: readonly string[],
  symbol: string,
  { version, onOtherVersions }: VersionRequest,
  byName: number | undefined,
): number | undefined {
  const ownIn = (file: string) => addressIn(openHandle(file), symbol);
  for (const file of files) {
    const object = LoadedObject.named(file);
    // A program that was linked before the library had versions gets the first one.
    const wanted = version === NONE ? object?.versions[0] : version;
    const exact = wanted === undefined ? undefined : object?.addressOf(symbol, wanted);
    if (exact !== undefined) {
      const own = ownIn(file);
      return own === undefined || own === byName ? exact : byName;
    }
    if (version === NONE && ownIn(file) !== undefined) return byName;
  }
  // A build of the library without versions serves any.
  const own = files.map(ownIn).find(Boolean);
  const file = own && fileContaining(own);
  const object = file ? LoadedObject.named(file) : undefined;
  const others = object?.versions.filter((other) => object.addressOf(symbol, other) !== undefined) ?? [];
  if (file && others.length > 0) onOtherVersions(file, others);
  return byName;
}
