import type { SharedLibrary } from './binary/binary.js';

/** The oldest version of each part of a system on which a package loads. */
export type Floor = Readonly<
  Partial<Record<'glibc' | 'glibcxx' | 'cxxabi' | 'libgcc' | 'musl' | 'macos' | 'windows', string>>
>;

/** A library whose code is in the package. Paths are relative to the platform's folder in `dist/`. */
export interface ShippedFile {
  /** What it was called on this machine. */
  readonly name: string;
  /** The file that holds it. For an archive, that is the gateway. */
  readonly file: string;
  /** It defines what the headers declare, so the recipe's licence is its own. */
  readonly isBound: boolean;
  /** An SPDX expression, if it is known. */
  readonly license: string | null;
  /** Those of some files of its source, which may or may not be part of the library. */
  readonly otherLicenses: readonly string[];
  readonly texts: readonly string[];
}

/** How a package finds the library at run time. This is written into it, as the argument of `library()`. */
export interface LoadPlan {
  /**
   * Where symbols are looked up, in order. Each is a SONAME for the system's loader, or, starting with
   * `./`, a file relative to `dist/`.
   */
  readonly libraries: readonly string[];
  /** What those need in turn, directly or not, apart from the C and C++ runtime. In the same form. */
  readonly dependencies: readonly string[];
  /** Those of both lists that would replace `malloc`, which only a preloaded library can do for the whole process. */
  readonly allocators?: readonly string[] | undefined;
  /**
   * From a symbol version to the names that have it, between spaces, or `*` for all others. The version `''` is none,
   * which also holds for what is not listed, and `'?'` is that of a symbol which no library here has.
   */
  readonly versions?: Readonly<Record<string, string>>;
  /** The libraries refer to functions that nothing defines, so each is looked up only when it is called. */
  readonly lazy?: boolean;
  /** Plugins that the libraries load see their symbols. */
  readonly global?: boolean;
  /** What the package's binaries need beyond what Node does. */
  readonly requires?: Floor | undefined;
}

/** The libraries behind the headers. */
export interface Linkage {
  readonly load: LoadPlan;
  /** The libraries to copy into the package, by the names under which the loader knows them. */
  readonly shipped: ReadonlyMap<string, SharedLibrary>;
  /** What those need of the user's system, beyond what a bare one has. */
  readonly leftToSystem: readonly string[];
  /** What the libraries, archives, objects and sources define. */
  readonly symbols: ReadonlySet<string>;
  /** What only their dependencies and the C library define. Such a symbol also resolves at run time. */
  readonly dependencySymbols: ReadonlySet<string>;
  /** What the linker can reach and the loader cannot, such as the static parts of Windows's C library. */
  readonly linkOnly: ReadonlySet<string>;
  /** Whether sources, objects or archives are linked into the gateway, which must then exist. */
  readonly embedded: boolean;
}

/** One piece of the gateway. If it fails to compile or to link, the others go on without it. */
export interface GatewayUnit {
  /** The symbol that it defines. */
  readonly symbol: string;
  readonly code: string;
  /** The symbol of an earlier unit, without which this one cannot compile. */
  readonly needs?: string;
  /** What the units that call one instantiation of a template have in common. */
  readonly instance?: number | undefined;
}

export interface GatewaySource {
  /** Present where the gateway is C++. */
  readonly cpp?: {
    /** Comes before the umbrella header, out of reach of its macros. */
    readonly preamble: string;
    readonly flags: readonly string[];
    /** Makes the compiler say more of which unit led to an error in a header. */
    readonly tracingFlag: string;
    /** Whether a function of C's library may hide a type of the same name, which fails only the units that name it. */
    readonly mayBeHidden: boolean;
  };
  /** Comes after the umbrella header and before the units. */
  readonly prelude: string;
  readonly units: readonly GatewayUnit[];
}

/** The units that were left out, by their symbols. */
export interface Refusals {
  /** With the compiler's reason for each. */
  readonly failures: ReadonlyMap<string, string>;
  /** Those among them that need a symbol which no library defines. */
  readonly unlinked: ReadonlySet<string>;
}

export interface Gateway extends Refusals {
  /** By path relative to `dist/`: the shared library, and the source that it was built from. */
  readonly files: ReadonlyMap<string, string | Uint8Array>;
  /** The shared library, as an entry of a `LoadPlan`. */
  readonly library: string;
}

/** The binaries as they go into `dist/`, and what is to be said of them. */
export interface Shipment {
  /** With the names that the libraries have in the package. */
  readonly linkage: Linkage;
  /** By path relative to `dist/`: the gateway, the shipped libraries, and their licences. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly requires: Floor;
  readonly shipped: readonly ShippedFile[];
  readonly warnings: readonly string[];
}
