import type { PackageResult } from '../support/api.js';
import type { Floor, ShippedFile } from '../toolchain/linkage.js';

/** What `dist/api.json` says of one function. */
export interface ApiEntry {
  readonly name: string;
  /** Such as `version`, `Repository.open` or `Commit#message`. */
  readonly api: string | null;
  /** Why it has no place. */
  readonly reason?: string;
  readonly owns: boolean;
  readonly throws: boolean;
}

export interface ApiSummary {
  readonly entries: readonly ApiEntry[];
  readonly classes: readonly {
    readonly name: string;
    /** Its type as the header spells it. */
    readonly original: string;
    readonly isDisposable: boolean;
    readonly members: number;
  }[];
  /** A few lines of TypeScript, and what they import. */
  readonly firstUse?: { readonly names: readonly string[]; readonly lines: readonly string[] } | undefined;
}

/** The contents of a package's `dist/`, and what the rest of the package says about them. */
export interface Bindings {
  /** By path relative to `dist/`. */
  readonly files: ReadonlyMap<string, string | Uint8Array>;
  /** pkg-config's. */
  readonly version?: string | undefined;
  /** The SONAMEs that the user's system must have. */
  readonly systemLibraries: readonly string[];
  /** Such as `linux-x64`. */
  readonly platforms: readonly string[];
  /** By platform. */
  readonly requires: Readonly<Record<string, Floor>>;
  /** The libraries that are inside, of all platforms. */
  readonly shipped: readonly ShippedFile[];
  readonly bound: PackageResult['bound'];
  readonly skipped: number;
  readonly leftOutHeaders: readonly string[];
  /** An export to show, and a harmless use of it. */
  readonly sample?: { readonly name: string; readonly call?: string } | undefined;
  /** Present where the package has `/api`. */
  readonly api?: ApiSummary | undefined;
  readonly warnings: readonly string[];
}
