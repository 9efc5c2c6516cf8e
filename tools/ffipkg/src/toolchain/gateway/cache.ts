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
const LIFETIME_MS = 14 * 24 * 60 * 60 * 1000;
const ENTRY_NAME = /^[0-9a-f]{64}/;

/** Loaded on first use, which a run without a gateway never comes to. */
const crypto = () => process.getBuiltinModule('node:crypto');

function cacheFolder(): string {
  return (
    process.env.FFIPKG_CACHE_DIR || join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ffipkg')
  );
}

function digest(parts: readonly (string | Uint8Array)[]): string {
  const hash = crypto().createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex');
}

function contentsOf(files: readonly string[]): string {
  return digest(files.map((file) => readFileSync(file)));
}

/** Builds, unless that was done before under the same key and no file that it read has changed since. */
export function cached<T>(key: readonly (string | Uint8Array)[], build: () => Built<T>): T {
  const name = digest([FORMAT, ...key]);
  try {
    const entry: Entry<T> = deserialize(readFileSync(join(cacheFolder(), name)));
    if (entry.contents === contentsOf(entry.read)) return entry.value;
  } catch {
    // No entry, a damaged one, or a header that has gone.
  }
  const built = build();
  try {
    store(name, { ...built, contents: contentsOf(built.read) });
  } catch {
    // A cache that cannot be written costs only time.
  }
  return built.value;
}

function store(name: string, entry: Entry<unknown>): void {
  const folder = cacheFolder();
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const draft = join(folder, `${name}.${crypto().randomUUID()}`);
  writeFileSync(draft, serialize(entry));
  renameSync(draft, join(folder, name));
  for (const other of namesIn(folder).filter((it) => ENTRY_NAME.test(it))) {
    const path = join(folder, other);
    if (Date.now() - statSync(path).mtimeMs > LIFETIME_MS) rmSync(path, { force: true });
  }
}
