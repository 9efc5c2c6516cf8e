import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Header } from '../../model/declarations.js';
import type { Cursor } from '../libclang/abi.js';
import type { Unit } from '../libclang/unit.js';
import { Comments } from './comments.js';

/** The file that includes the named headers. It exists only in memory. */
export const UMBRELLA_FILE = resolve('/ffipkg-umbrella.c');
/** Holds our questions to the compiler, after the headers. It exists only in memory. */
export const PROBE_FILE = resolve('/ffipkg-probes.h');

export class SourceFile {
  readonly path: string;
  #bytes: string | undefined;
  #comments: Comments | undefined;

  constructor(path: string) {
    this.path = path;
  }

  /** One character to a byte. To a compiler, a carriage return by itself ends a line too. */
  get bytes(): string {
    this.#bytes ??= readFileSync(this.path, 'latin1').replace(/\r(?!\n)/g, '\n');
    return this.#bytes;
  }

  get comments(): Comments {
    this.#comments ??= new Comments(this.bytes);
    return this.#comments;
  }
}

function normalise(name: string): string {
  const path = resolve(name);
  // After a symbolic link, `..` leads elsewhere than the text suggests.
  if (!name.includes('..')) return path;
  const real = realpathSync.native(name);
  return existsSync(path) && realpathSync.native(path) === real ? path : real;
}

/** The headers that a unit has read. */
export class SourceFiles {
  readonly #unit: Unit;
  readonly #byHandle = new Map<number, SourceFile | undefined>([[0, undefined]]);
  readonly #byPath = new Map<string, SourceFile>();

  constructor(unit: Unit) {
    this.#unit = unit;
  }

  /** Undefined for what is in no header. */
  get(handle: number): SourceFile | undefined {
    const known = this.#byHandle.get(handle);
    if (known || this.#byHandle.has(handle)) return known;
    const path = normalise(this.#unit.clang.fileName(handle));
    let file: SourceFile | undefined;
    if (path !== UMBRELLA_FILE && path !== PROBE_FILE) {
      file = this.#byPath.get(path) ?? new SourceFile(path);
      this.#byPath.set(path, file);
    }
    this.#byHandle.set(handle, file);
    return file;
  }

  /** Complete once `headers` has been called. */
  all(): SourceFile[] {
    return [...this.#byPath.values()];
  }

  /** Who includes whom, from the unit's `#include` directives. */
  headers(directives: readonly Cursor[]): Header[] {
    const { clang } = this.#unit;
    const includes = new Map<SourceFile, Set<string>>();
    const named = new Set<SourceFile>();
    for (const directive of directives) {
      const included = this.get(clang.includedFile(directive));
      if (!included) continue;
      if (!includes.has(included)) includes.set(included, new Set());
      const { file } = this.#unit.position(clang.location(directive));
      const includer = this.get(file);
      if (includer) includes.get(includer)?.add(included.path);
      else if (file) named.add(included);
    }
    return [...includes].map(([file, paths]) => ({
      path: file.path,
      includes: [...paths],
      named: named.has(file),
    }));
  }
}
