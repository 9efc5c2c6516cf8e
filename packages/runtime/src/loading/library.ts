import { GATEWAY_PREFIX } from '../abi/gateway.js';
import { requireAbi } from '../abi/version.js';
import { fileOfSubstitute } from '../backend/helper/jumps.js';
import { offerHelper } from '../backend/helper/load.js';
import { addressIn, loaderMessage, openHandle } from '../backend/libraries.js';
import { servedPackages } from '../base/installed.js';
import { withLoadedDlls } from './dll-clash.js';
import { loadError } from './load-error.js';
import { LoadedObject } from './loaded-object.js';
import { applyOverride, type Located, overrideVariable, withoutTag } from './locate.js';
import { cLibraryFiles, hasGlibc, splitCLibraryFiles } from './platform.js';
import { requirePlatform } from './platform-module.js';
import { openScope, type Scope, type SymbolKind } from './scope.js';
import { locateEntry } from './shipped.js';
import { keepStdioBlocking } from './stdio.js';
import { type VersionRequest, type VersionTable, versionLookup } from './versions.js';

export interface LibraryOptions {
  /** The package's npm name. */
  readonly name: string;
  /** The URL of the module to which entries that start with `./` are relative. A bundler may have emptied it. */
  readonly url: string | undefined;
  /** Those that the package was built for, such as `linux-x64`. */
  readonly platforms: readonly string[];
  /** Where symbols are looked up, in order. The gateway is among them if it holds the library's code. */
  readonly libraries: readonly string[];
  /** What those need in turn. One that this machine lacks is left out. */
  readonly dependencies?: readonly string[];
  /** Those of both lists that would replace `malloc`. */
  readonly allocators?: readonly string[];
  /** The symbol versions that the package was built against. Without it, a name gives what the loader likes. */
  readonly versions?: VersionTable;
  /** The libraries are known to use functions that nothing defines. */
  readonly lazy?: boolean;
  /** Plugins that the libraries load see their symbols. */
  readonly global?: boolean;
  /** The versions of the system's parts that the package's binaries need, where Node itself needs less. */
  readonly requires?: Readonly<Record<string, string>>;
  readonly gateway?: string;
  readonly helper?: string;
  /** The `ABI_VERSION` that the package was generated for. */
  readonly abi?: number;
}

/** The native code behind a package. The first look-up loads it, and throws if that fails. */
export interface Library {
  readonly name: string;
  functionAddress(symbol: string): number | undefined;
  /** The address of the copy that the library itself reads and writes. */
  variableAddress(symbol: string): number | undefined;
  /** The files in which symbols are looked up. */
  describe(): string;
}

/** Throws on a platform that the package was not built for. Loads nothing. */
export function library(options: LibraryOptions): Library {
  requireAbi(options.name, options.abi);
  requirePlatform(options.name, options.platforms);
  return new PackageLibrary(options);
}

let cScope: Scope | undefined;
let splitScope: Scope | undefined;

function* cLibraryScopes(): Iterable<Scope> {
  cScope ??= openScope({ libraries: cLibraryFiles(), dependencies: [] });
  yield cScope;
  splitScope ??= openScope({ libraries: splitCLibraryFiles(), dependencies: [] });
  yield splitScope;
}

abstract class ScopedLibrary implements Library {
  abstract readonly name: string;
  abstract describe(): string;
  /** Where to look for a symbol, in order. Each is loaded when its turn comes. */
  protected abstract scopes(symbol: string): Iterable<Scope>;
  protected versionOf?(symbol: string): VersionRequest | undefined;

  functionAddress(symbol: string): number | undefined {
    const file = fileOfSubstitute(symbol);
    return (file && hasGlibc() && addressIn(openHandle(file), symbol)) || this.#find(symbol, 'function');
  }

  variableAddress(symbol: string): number | undefined {
    return this.#find(symbol, 'variable');
  }

  #find(symbol: string, kind: SymbolKind): number | undefined {
    const version = this.versionOf?.(symbol);
    for (const scope of this.scopes(symbol)) {
      const address = scope.addressOf(symbol, kind, version);
      if (address !== undefined) return address;
    }
    return undefined;
  }
}

class SystemLibrary extends ScopedLibrary {
  readonly name = 'the C library';

  describe(): string {
    return cLibraryFiles().join(', ');
  }

  protected scopes(): Iterable<Scope> {
    return cLibraryScopes();
  }
}

/** The C library that Node itself runs on. */
export function systemLibrary(): Library {
  return new SystemLibrary();
}

class PackageLibrary extends ScopedLibrary {
  readonly name: string;
  readonly #options: LibraryOptions;
  /** What was loaded, once that has succeeded. Until then the environment may still change. */
  #located: Located | undefined;
  #libraries: Scope | undefined;
  #gateway: Scope | undefined;
  #versions: ((symbol: string) => string | undefined) | undefined;
  /** Of the libraries that the environment has put in the place of ones with another. */
  readonly #otherSonames = new Set<string | undefined>();

  constructor(options: LibraryOptions) {
    super();
    this.name = options.name;
    this.#options = options;
    servedPackages.set(options.name, options.url);
    const { helper } = options;
    if (helper) offerHelper(() => locateEntry(helper, options));
  }

  describe(): string {
    const { libraries } = this.#located ?? this.#recorded();
    return [...new Set([...libraries, ...this.#gatewayFiles(), ...cLibraryFiles()])].join(', ');
  }

  protected *scopes(symbol: string): Iterable<Scope> {
    const { gateway, libraries } = this.#options;
    const embedded = gateway !== undefined && libraries.includes(gateway);
    if (!embedded && !(gateway && symbol.startsWith(GATEWAY_PREFIX))) {
      this.#libraries ??= this.#open([]);
      yield this.#libraries;
    }
    if (gateway) {
      this.#gateway ??= this.#open(this.#gatewayFiles());
      yield this.#gateway;
    }
    yield* cLibraryScopes();
  }

  protected override versionOf(symbol: string): VersionRequest | undefined {
    const { versions } = this.#options;
    if (!versions || symbol.startsWith(GATEWAY_PREFIX)) return undefined;
    this.#versions ??= versionLookup(versions);
    const version = this.#versions(symbol);
    if (version === undefined) return undefined;
    const onOtherVersions = (file: string, others: readonly string[]): void => {
      // The warning about its SONAME has said that it is another library.
      if (this.#otherSonames.has(LoadedObject.named(file)?.soname)) return;
      const problem = `${this.name} was built for version ${version} of ${symbol}, and ${file} has only ${others.join(', ')}`;
      // Nobody can choose their C library, and its versions of a function rarely differ in more than the handling of errors.
      if (version.startsWith('GLIBC_')) warn(`${problem}, of which the newest is used`);
      else
        throw new Error(
          `${problem}; install a release of the library that has it, or generate the package again`,
        );
    };
    return { version, onOtherVersions };
  }

  #gatewayFiles(): string[] {
    const { gateway } = this.#options;
    return gateway ? [locateEntry(gateway, this.#options)] : [];
  }

  #recorded(): Located {
    const { libraries, dependencies = [], gateway } = this.#options;
    return {
      libraries: libraries
        .filter((entry) => entry !== gateway)
        .map((entry) => locateEntry(entry, this.#options)),
      dependencies: dependencies.map((entry) => locateEntry(entry, this.#options)),
    };
  }

  /** Loads the libraries, with `first` ahead of them, so that it binds to these very files. */
  #open(first: readonly string[]): Scope {
    const override = process.env[overrideVariable(this.name)];
    const recorded = this.#recorded();
    let located = this.#located ?? recorded;
    try {
      if (override && !this.#located) located = applyOverride(recorded, override);
      if (process.platform === 'win32' && !this.#located)
        located = withLoadedDlls(located, this.#options.gateway !== undefined, warn);
      const scope = this.#openScope({ ...located, libraries: [...first, ...located.libraries] });
      if (override && !this.#located && process.platform === 'linux') this.#compareSonames(recorded, located);
      this.#located = located;
      keepStdioBlocking(systemLibrary());
      return scope;
    } catch (cause) {
      throw loadError(this.#options, [...first, ...located.libraries], override, cause);
    }
  }

  /** Binding every function at once turns a missing one into an error here, where later it would end the process. */
  #openScope(located: Located): Scope {
    const { allocators, lazy, global } = this.#options;
    try {
      return openScope(located, { allocators, lazy, global });
    } catch (error) {
      const problem = loaderMessage(error);
      if (lazy || !/undefined symbol|symbol not found/i.test(problem)) throw error;
      const scope = openScope(located, { allocators, lazy: true, global });
      warn(
        `${this.name} loaded its library all the same, but a call that needs this ends the process: ${problem}`,
      );
      return scope;
    }
  }

  /** A library changes its SONAME when programs that were built for the last one no longer work with it. */
  #compareSonames(recorded: Located, located: Located): void {
    for (const list of ['libraries', 'dependencies'] as const) {
      recorded[list].forEach((entry, index) => {
        const file = located[list][index] ?? entry;
        const soname = file === entry ? undefined : LoadedObject.named(file)?.soname;
        if (soname === undefined || withoutTag(soname) === withoutTag(entry)) return;
        this.#otherSonames.add(soname);
        warn(
          `${this.name} was built for ${withoutTag(entry)}, but ${overrideVariable(this.name)} gives ${soname} (${file}). ` +
            'Its functions and records may differ; generate the package again for that library',
        );
      });
    }
  }
}

const warned = new Set<string>();

function warn(message: string): void {
  if (!warned.has(message)) process.emitWarning(message);
  warned.add(message);
}
