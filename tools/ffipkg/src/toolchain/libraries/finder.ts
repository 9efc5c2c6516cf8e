import { basename, dirname, isAbsolute, join } from 'node:path';
import { isInside } from '../../recipe/paths.js';
import type { Target } from '../../recipe/targets.js';
import { FfipkgError } from '../../support/error.js';
import { nameMatcher } from '../../support/glob.js';
import { memoised } from '../../support/memoised.js';
import {
  type Linkable,
  type LinkerScript,
  readBinary,
  type SharedLibrary,
  type StaticCode,
} from '../binary/binary.js';
import { isFile, namesIn, realPath } from '../files.js';
import { frameworkLibraries } from '../frameworks.js';
import { developmentPackageAdvice } from '../tools/install.js';
import type { SystemDirs } from '../tools/toolchain.js';
import { isOnBareSystem } from './bare-system.js';
import { type Conventions, conventionsOf, isRuntime } from './conventions.js';

/** Parts of the C library that newer versions have merged into `libc`. */
const MERGED_INTO_LIBC = ['pthread', 'dl', 'rt', 'util', 'anl'];
/** musl has these in `libc` too, and only empty archives of their names. */
const ONLY_IN_MUSL = ['m', 'crypt', 'resolv', 'xnet'];

/** The name by which the loader knows a library. */
export function loadName(library: SharedLibrary): string {
  // A DLL goes by its file's name, whatever it was first called.
  const isDll = /\.dll$/i.test(library.path);
  return basename((isDll ? undefined : library.soname) ?? library.path);
}

/** The same, to be taken only if something needs it. A linker takes an archive so anyway. */
export function asNeeded(file: Linkable): Linkable {
  return file.kind === 'shared' ? { ...file, asNeeded: true } : file;
}

export interface NamedLibrary {
  /** As `-l` takes it: a name, `:file`, or a path. */
  readonly name: string;
  /** It stands after `--whole-archive`. */
  readonly whole?: boolean;
  /** It stands after `-Bstatic`. */
  readonly static?: boolean;
}

interface FinderOptions {
  /** Picks the archives that win over a shared library beside them. Without it, none does. */
  readonly prefers?: ((archive: string) => boolean) | undefined;
  /** Is applied to all static code that is found. */
  readonly prepare?: (code: StaticCode) => StaticCode;
  /** All that a bare system lacks is to be shipped. */
  readonly bundles?: boolean;
  /** Globs of the libraries that are never shipped. */
  readonly excepted?: readonly string[];
}

/** Finds libraries as the linker does, and reads each once. */
export class LibraryFinder {
  readonly target: Target;
  readonly conventions: Conventions;
  readonly system: SystemDirs;
  /** The `-L` folders. */
  readonly ownDirs: readonly string[];
  readonly #options: FinderOptions;
  readonly #read = new Map<string, Linkable[] | undefined>();
  readonly #lowerCaseNames = memoised(
    (folder: string) => new Map(namesIn(folder).map((name) => [name.toLowerCase(), name])),
  );

  constructor(target: Target, system: SystemDirs, ownDirs: readonly string[], options: FinderOptions = {}) {
    this.target = target;
    this.conventions = conventionsOf(target);
    this.system = system;
    this.ownDirs = ownDirs;
    this.#options = options;
  }

  get preferStatic(): boolean {
    return this.#options.prefers !== undefined;
  }

  /** What a file stands for, linker scripts followed. Undefined if it is missing or cannot be linked here. */
  atPath(given: string): Linkable[] | undefined {
    const path = this.target.os === 'win32' ? this.#inAnyCase(given) : given;
    if (!isFile(path)) return undefined;
    const key = realPath(path);
    if (this.#read.has(key)) return this.#read.get(key);
    // Set first, so that a script that names itself comes to an end.
    this.#read.set(key, undefined);
    const found = this.#linkablesAt(path);
    this.#read.set(key, found);
    return found;
  }

  /** Windows ignores case, so its libraries name each other, and lie on other systems' disks, in any. */
  #inAnyCase(path: string): string {
    if (isFile(path)) return path;
    const name = this.#lowerCaseNames(dirname(path)).get(basename(path).toLowerCase());
    return name === undefined ? path : join(dirname(path), name);
  }

  #linkablesAt(path: string): Linkable[] | undefined {
    const binary = readBinary(path, this.target);
    if (binary?.kind === 'script') {
      // A script says nothing of its platform, but what it names does.
      const found = this.#follow(binary.inputs, dirname(path));
      return found.length > 0 || this.target.isHost ? found : undefined;
    }
    if (!binary || binary.kind === 'shared') return binary && [binary];
    if (binary.kind !== 'descriptions') return [this.#options.prepare?.(binary) ?? binary];
    // A DLL that lies near its import library is not one of Windows's own.
    const folders = [dirname(path), join(dirname(path), '../bin'), ...this.ownDirs];
    return binary.libraries.flatMap(
      (library) => this.#first(folders.map((folder) => join(folder, loadName(library)))) ?? library,
    );
  }

  #follow(inputs: LinkerScript['inputs'], folder: string): Linkable[] {
    const found = inputs.flatMap((input) => {
      const name =
        /^-l(.+)/.exec(input.name)?.[1] ?? (isAbsolute(input.name) ? input.name : `:${input.name}`);
      const files = this.find(name, [folder]) ?? [];
      return input.asNeeded ? files.map(asNeeded) : files;
    });
    if (!found.some(({ path }) => isRuntime(path))) return found;
    // What comes with a runtime library is linked into every program and library anyway.
    return found.filter((file) => file.kind === 'shared' && !file.asNeeded);
  }

  /** What `-l<name>` stands for, looking in `first` before the usual folders. */
  byName(name: string, first: readonly string[] = []): Linkable[] | undefined {
    const supplied = this.system.supplied?.(name);
    if (supplied) return this.within([...first, ...this.ownDirs], name) ?? this.#described(supplied);
    const isElf = this.conventions.extension === '.so';
    if (
      isElf &&
      (name === 'c' ||
        MERGED_INTO_LIBC.includes(name) ||
        (this.target.libc === 'musl' && ONLY_IN_MUSL.includes(name)))
    )
      return this.#cLibraryPart(name);
    return this.within([...first, ...this.ownDirs, ...this.system.link], name);
  }

  /** The compiler's own files only stand for the system's libraries. What it links into each library comes with them. */
  #described(paths: readonly string[]): SharedLibrary[] {
    const files = paths.flatMap((path) => this.atPath(path) ?? []);
    const code = files.flatMap((file) => (file.kind === 'shared' ? [] : [...file.symbols]));
    return files
      .filter((file) => file.kind === 'shared')
      .map((file, index) => ({
        ...file,
        absent: 'described',
        linkOnly: index === 0 ? new Set([...(file.linkOnly ?? []), ...code]) : file.linkOnly,
      }));
  }

  within(folders: readonly string[], name: string): Linkable[] | undefined {
    const [shared, archives] = [this.conventions.shared(name), this.conventions.archives(name)];
    const prefers = shared.some(isRuntime) ? undefined : this.#options.prefers;
    if (name.startsWith(':')) return this.#first(folders.map((folder) => join(folder, name.slice(1))));
    // The bare `.so` is only a link for the linker's sake, and a vendor's folder often lacks it.
    const versions = (folder: string) =>
      this.system.link.includes(folder)
        ? []
        : namesIn(folder).filter((it) => it.startsWith(`lib${name}.so.`));
    for (const folder of folders) {
      const preferred = archives.filter((it) => isFile(join(folder, it)) && prefers?.(join(folder, it)));
      const files = [...preferred, ...shared, ...archives, ...versions(folder).reverse()];
      const found = this.#first(files.map((file) => join(folder, file)));
      if (found) return found;
    }
    return undefined;
  }

  #first(paths: readonly string[]): Linkable[] | undefined {
    for (const path of paths) {
      const found = this.atPath(path);
      if (found) return found;
    }
    return undefined;
  }

  #cLibraryPart(name: string): Linkable[] | undefined {
    const paths = [`lib${name}.so`, 'libc.so', 'libc.so.6'].flatMap((file) =>
      this.system.link.map((folder) => join(folder, file)),
    );
    return this.#first(paths);
  }

  /** The library of the first of these `.framework` folders that has one. */
  framework(folders: readonly string[]): Linkable[] | undefined {
    return this.#first(folders.flatMap(frameworkLibraries));
  }

  /** What `-l` stands for: a name or a path. */
  find(library: string, first: readonly string[] = []): Linkable[] | undefined {
    return isAbsolute(library) ? this.atPath(library) : this.byName(library, first);
  }

  /** The same, but throws if there is no such library. */
  require(library: string, first: readonly string[] = []): Linkable[] {
    const found = this.find(library, first);
    if (found) return found;
    const [file = library] = library.startsWith(':') ? [library.slice(1)] : this.conventions.shared(library);
    const folders = [...first, ...this.ownDirs, ...this.system.link];
    const paths = folders.flatMap((folder) => [join(folder, file), join(folder, `lib${library}.a`)]);
    const unusable = (isAbsolute(library) ? [library] : paths).find(isFile);
    if (unusable) {
      throw new FfipkgError(
        'bad-library',
        `${unusable} is not a library or object for ${this.target.platform}.`,
        'Give a build of it for that platform.',
      );
    }
    if (isAbsolute(library)) {
      throw new FfipkgError(
        'library-not-found',
        `${library} was not found.`,
        'Build it first, or correct its path.',
      );
    }
    const bare = /^lib(.+?)(\.so.*|\.a)?$/.exec(library)?.[1];
    throw new FfipkgError(
      'library-not-found',
      `The library ${library} was not found: there is no ${file} or lib${library}.a in ${folders.join(', ')}.`,
      bare && this.byName(bare)
        ? `Write -l ${bare}.`
        : `${developmentPackageAdvice(file)}, or give its folder with -L, or its path with -l.`,
    );
  }

  /** The same, as the options before it on a linker's command line have it. */
  requireNamed(library: NamedLibrary, first: readonly string[] = []): Linkable[] {
    const isBare =
      library.static && !/^:|\//.test(library.name) && !this.conventions.shared(library.name).some(isRuntime);
    const [archive] = isBare ? this.conventions.archives(library.name) : [];
    const files = (archive && this.find(`:${archive}`, first)) || this.require(library.name, first);
    return files.map((file) => (library.whole && file.kind === 'archive' ? { ...file, whole: true } : file));
  }

  /** Whether the recipe leaves a library to the user's system, whatever that may have. */
  isExcepted(name: string): boolean {
    const fold = (text: string) => (this.target.os === 'win32' ? text.toLowerCase() : text);
    return this.#options.excepted?.some((glob) => nameMatcher(fold(glob))(fold(basename(name)))) === true;
  }

  /** Whether `--bundle` wants a library in the package, even if this machine has it installed. */
  mustShip(name: string): boolean {
    return this.#options.bundles === true && !isOnBareSystem(name, this.target) && !this.isExcepted(name);
  }

  /** Whether the package counts on the user's loader to find this very library by its name. */
  isInstalled(library: SharedLibrary): boolean {
    const name = loadName(library);
    const { os } = this.target;
    const needed = os === 'darwin' ? (library.soname ?? name) : name;
    if (library.absent || this.isExcepted(name)) return true;
    if (this.mustShip(needed)) return false;
    const path = realPath(library.path);
    // Only Windows itself installs a DLL for everyone.
    if (os === 'win32') return isInside(process.env.SystemRoot ?? 'C:\\Windows', path);
    if (isRuntime(name) || isOnBareSystem(needed, this.target)) return true;
    return this.system.load.some((folder) => realPath(join(folder, name)) === path);
  }
}
