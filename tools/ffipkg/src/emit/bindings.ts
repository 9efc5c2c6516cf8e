import type { PackageResult } from '../support/api.js';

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
  readonly bound: PackageResult['bound'];
  readonly skipped: number;
  readonly leftOutHeaders: readonly string[];
  /** An export to show, and a harmless use of it. */
  readonly sample?: { readonly name: string; readonly call?: string } | undefined;
  readonly warnings: readonly string[];
}
