import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { addressIn, loaderMessage } from '../backend/libraries.js';
import { servedPackages } from '../base/installed.js';
import { applyOverride, type Located, overrideVariable } from './locate.js';
import { cLibraryFiles, searchPathVariable } from './platform.js';
import { requirePlatform } from './platform-module.js';
import { openScope, type Scope } from './scope.js';
import { locateEntry } from './shipped.js';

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
  readonly gateway?: string;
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

const GATEWAY_PREFIX = 'ffipkg_';

/** Throws on a platform that the package was not built for. Loads nothing. */
export function library(options: LibraryOptions): Library {
  requirePlatform(options.name, options.platforms);
  return new PackageLibrary(options);
}

let cScope: Scope | undefined;

function cLibraryScope(): Scope {
  cScope ??= openScope({ libraries: cLibraryFiles(), dependencies: [] });
  return cScope;
}

abstract class ScopedLibrary implements Library {
  abstract readonly name: string;
  abstract describe(): string;
  /** Where to look for a symbol, in order. Each is loaded when its turn comes. */
  protected abstract scopes(symbol: string): Iterable<Scope>;

  functionAddress(symbol: string): number | undefined {
    return this.#find(symbol, 'functionHandle');
  }

  variableAddress(symbol: string): number | undefined {
    return this.#find(symbol, 'variableHandle');
  }

  #find(symbol: string, lookUp: keyof Scope): number | undefined {
    for (const scope of this.scopes(symbol)) {
      const handle = scope[lookUp](symbol);
      if (handle) return addressIn(handle, symbol);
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
    return [cLibraryScope()];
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

  constructor(options: LibraryOptions) {
    super();
    this.name = options.name;
    this.#options = options;
    servedPackages.add(options.name);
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
    yield cLibraryScope();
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
    let located = this.#located ?? this.#recorded();
    try {
      if (override && !this.#located) located = applyOverride(located, override);
      const scope = openScope({ ...located, libraries: [...first, ...located.libraries] });
      this.#located = located;
      return scope;
    } catch (cause) {
      throw loadError(this.name, [...first, ...located.libraries], override, cause);
    }
  }
}

function loadError(
  name: string,
  files: readonly string[],
  override: string | undefined,
  cause: unknown,
): Error {
  const variable = overrideVariable(name);
  const searchPath = process.env[searchPathVariable()];
  const searched = `${searchPath ? `${searchPathVariable()} (${searchPath}) and ` : ''}the system's library folders`;
  const lines = [
    `${name} cannot load its library: ${loaderMessage(cause)}`,
    'Looked for:',
    `  ${variable}, which is ${override || 'not set'}`,
    ...files.map((file) => (isAbsolute(file) ? `  ${file}` : `  ${file}, in ${searched}`)),
    ...(!override && files.some((file) => isAbsolute(file) && !existsSync(file))
      ? [`If the app is bundled, keep node_modules/${name} beside or above the bundle.`]
      : []),
    override
      ? `Set ${variable} to the library's file or folder, with its dependencies beside it, or unset it.`
      : `Install what is missing, or set ${variable} to the library's file or folder.`,
  ];
  return Object.assign(new Error(lines.join('\n'), { cause }), { code: 'ERR_DLOPEN_FAILED' });
}
