// Each platform's bindings as they were before they were joined. `ffipkg merge` joins them again, with others.
import type { Bindings } from '../bindings.js';

/** The folder of `dist/` that only `merge` reads. */
export const MERGE_FOLDER = 'merge';
export const PARTS_FILE = `${MERGE_FOLDER}/parts.json`;
/** Each platform has these modules, the last only with `/api`, and several platforms share one of each. */
export const MODULES = ['index.js', 'async.js', 'api.js'] as const;

/** The same for every platform. */
export const isCommon = (path: string): boolean => path.startsWith('core.');

/** Where a platform's file is within the `dist/` of a package for `count` platforms. */
export const placeOf = (path: string, platform: string, count: number): string =>
  count === 1 || isCommon(path) ? path : `${platform}/${path}`;

/** The rest of a part is plain data, which is stored as it is. */
type Part = Pick<Bindings, 'files' | 'warnings'>;

function encode(_key: string, value: unknown): unknown {
  if (value instanceof Map) return { $map: [...value] };
  return value instanceof Set ? { $set: [...value] } : value;
}

function decode(_key: string, value: { $map?: [unknown, unknown][]; $set?: unknown[] } | null): unknown {
  if (value?.$map) return new Map(value.$map);
  return value?.$set ? new Set(value.$set) : value;
}

/** A file is only named, since `dist/` has it. Warnings were for the machine that built it, and name its paths. */
export function printParts(parts: ReadonlyMap<string, Part>): Uint8Array {
  const stored = [...parts].map(([platform, { files, warnings: _, ...rest }]) => [
    platform,
    { ...rest, files: [...files.keys()] },
  ]);
  return Buffer.from(JSON.stringify(Object.fromEntries(stored), encode));
}

/** `read` gives a file by its path in `dist/`. */
export function parseParts<Whole extends Part>(
  text: string,
  read: (path: string) => string | Uint8Array,
): Map<string, Whole> {
  const stored = Object.entries<Whole & { files: string[] }>(JSON.parse(text, decode));
  return new Map(
    stored.map(([platform, part]) => {
      const files = part.files.map((path) => [path, read(placeOf(path, platform, stored.length))] as const);
      return [platform, { ...part, files: new Map(files), warnings: [] }];
    }),
  );
}
