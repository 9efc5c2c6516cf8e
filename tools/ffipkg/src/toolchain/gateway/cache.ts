import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { namesIn } from '../files.js';

/** The result of compiling, and the files that the compiler read for it. */
export interface Built<T> {
  readonly value: T;
  readonly read: readonly string[];
}

interface Entry<T> extends Built<T> {
  readonly contents: string;
}

/** Raise it when the same key would now give another result. */
const FORMAT = '2';
export const LIFETIME_MS = 14 * 24 * 60 * 60 * 1000;
const ENTRY_NAME = /^[0-9a-f]{64}/;

/** Loaded on first use, which a run without a gateway never comes to. */
const crypto = () => process.getBuiltinModule('node:crypto');

export function cacheFolder(): string {
  return (
    process.env.FFIPKG_CACHE_DIR || join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ffipkg')
  );
}

export function digest(parts: readonly (string | Uint8Array)[]): string {
  const hash = crypto().createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex');
}

function contentsOf(files: readonly string[]): string {
  return digest(files.map((file) => readFileSync(file)));
}

type Key = readonly (string | Uint8Array)[];

const nameOf = (key: Key): string => digest([FORMAT, ...key]);

/** What was stored under the key, if it is whole and no file that was read for it has changed since. */
export function lookUp<T>(key: Key): Built<T> | undefined {
  try {
    const name = nameOf(key);
    const file = readFileSync(join(cacheFolder(), name));
    const body = file.subarray(name.length);
    if (file.toString('latin1', 0, name.length) !== digest([name, body])) return undefined;
    const entry: Entry<T> = deserialize(body);
    return entry.contents === contentsOf(entry.read) ? entry : undefined;
  } catch {
    // No entry, or a header that has gone.
    return undefined;
  }
}

export function remember<T>(key: Key, { value, read }: Built<T>): T {
  try {
    store(nameOf(key), { value, read, contents: contentsOf(read) });
  } catch {
    // A cache that cannot be written costs only time.
  }
  return value;
}

/** Builds, unless the result is in the cache. */
export function cached<T>(key: Key, build: () => Built<T>): T {
  const found = lookUp<T>(key);
  return found ? found.value : remember(key, build());
}

/** A file starts with a digest of its name and its body, since damage within a library's bytes breaks no format. */
function store(name: string, entry: Entry<unknown>): void {
  const folder = cacheFolder();
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const draft = join(folder, `${name}.${crypto().randomUUID()}`);
  const body = serialize(entry);
  writeFileSync(draft, Buffer.concat([Buffer.from(digest([name, body])), body]));
  renameSync(draft, join(folder, name));
  for (const other of namesIn(folder).filter((it) => ENTRY_NAME.test(it))) {
    const path = join(folder, other);
    if (Date.now() - statSync(path).mtimeMs > LIFETIME_MS) rmSync(path, { force: true });
  }
}
