// Gives shipped libraries their names in the package, and makes them and the gateway find each other there.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Target } from '../../recipe/targets.js';
import { FfipkgError } from '../../support/error.js';
import { loaderFactsOf, type SharedLibrary } from '../binary/binary.js';
import { relocate, withoutUniqueSymbols } from '../binary/relocate.js';
import { dependencyKey } from '../libraries/load-plan.js';

/** `libz.so.1` gives `libz-0a1b2c3d.so.1`. The runtime's `withoutTag` undoes this. */
function tagged(name: string, tag: string): string {
  return name.replace(/(\.so(\.\w+)*|(\.\d+)*\.dylib|\.dll)?$/i, `-${tag}$&`);
}

export class Relocator {
  readonly warnings: string[] = [];
  readonly #libraries: ReadonlyMap<string, SharedLibrary>;
  readonly #target: Target;
  readonly #bytes: ReadonlyMap<string, Buffer>;
  /** From each library's `dependencyKey` to its name. */
  readonly #names: ReadonlyMap<string, string>;
  readonly #tag: string | undefined;

  /**
   * Linux and Windows load one library of a name into a process. So where a package `owns` its libraries, their names
   * get a tag that stands for that package and these very files.
   */
  constructor(libraries: ReadonlyMap<string, SharedLibrary>, target: Target, owner: string | undefined) {
    this.#libraries = libraries;
    this.#target = target;
    this.#bytes = new Map([...libraries].map(([name, { path }]) => [name, readFileSync(path)]));
    this.#names = new Map([...libraries.keys()].map((name) => [dependencyKey(name, target), name]));
    if (owner === undefined) return;
    const hash = process.getBuiltinModule('node:crypto').createHash('sha256').update(owner);
    for (const bytes of this.#bytes.values()) hash.update(bytes);
    this.#tag = hash.digest('hex').slice(0, 8);
  }

  /** Of the library's file in the package. */
  nameOf(name: string): string {
    const keyOf = (it: string) => dependencyKey(it, this.#target);
    const isFixed = [...this.#libraries.values()].some((it) =>
      it.forwardsTo?.map(keyOf).includes(keyOf(name)),
    );
    // macOS tells libraries apart by their paths.
    return this.#tag === undefined || isFixed || this.#target.os === 'darwin'
      ? name
      : tagged(name, this.#tag);
  }

  library(name: string): Buffer {
    const bytes = this.#bytes.get(name) as Buffer;
    const ownName = this.#tag === undefined ? name : tagged(name, this.#tag);
    return this.#relocated(this.#isolates ? withoutUniqueSymbols(bytes, this.#target) : bytes, name, ownName);
  }

  gateway(bytes: Buffer, name: string): Buffer {
    if (this.#libraries.size === 0) return bytes;
    const isShipped = (symbol: string) => [...this.#libraries.values()].some((it) => it.symbols.has(symbol));
    return this.#relocated(
      this.#isolates ? withoutUniqueSymbols(bytes, this.#target, isShipped) : bytes,
      name,
    );
  }

  get #isolates(): boolean {
    return this.#tag !== undefined && this.#target.libc === 'glibc';
  }

  #relocated(bytes: Buffer, title: string, name?: string): Buffer {
    const target = this.#target;
    const needed = new Map(
      (loaderFactsOf(bytes, target)?.needed ?? []).flatMap((it) => {
        const shipped = this.#names.get(dependencyKey(it, target));
        return shipped === undefined ? [] : [[it, this.nameOf(shipped)] as const];
      }),
    );
    if (this.#tag === undefined && this.#worksAsItIs([...needed.keys()])) return bytes;
    const changed = relocate(bytes, { name, needed }, target);
    if (changed) return changed;
    const problem = `${title} has no room for the paths of its dependencies within the package.`;
    const cure = 'Link it again with -Wl,-headerpad_max_install_names.';
    if (this.#tag !== undefined) throw new FfipkgError('bad-library', problem, cure);
    this.warnings.push(`${problem} It loads only where its present ones exist. ${cure}`);
    return bytes;
  }

  /** Without `--bundle`, a vendor's file is changed only if it would not find these. The runtime loads them first. */
  #worksAsItIs(needed: readonly string[]): boolean {
    const { os } = this.#target;
    return os === 'win32' || (os === 'linux' && needed.every((it) => it === basename(it)));
  }
}
