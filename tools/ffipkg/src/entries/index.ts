import {
  buildPackage,
  checkLicenses,
  checkTools,
  generatePackage,
  mergePackages,
  packPackage,
  suggestForPackage,
  verifyPackage,
} from '../driver/operations.js';
import { type Runner, Supervisor } from '../driver/supervisor.js';
import type {
  DoctorResult,
  GenerateOptions,
  LicensesOptions,
  LicensesResult,
  MergeOptions,
  PackageResult,
  PackOptions,
  PackResult,
  RunOptions,
  SuggestOptions,
  SuggestResult,
  VerifyOptions,
  VerifyResult,
} from '../support/api.js';

export type {
  Check,
  DoctorResult,
  GenerateOptions,
  Guessed,
  LicensesOptions,
  LicensesResult,
  LicenseVerdict,
  MergeOptions,
  Mismatch,
  PackageResult,
  PackOptions,
  PackResult,
  RunOptions,
  SuggestOptions,
  SuggestResult,
  Tarball,
  Tools,
  VerifyOptions,
  VerifyResult,
} from '../support/api.js';
export { FfipkgError } from '../support/error.js';

/** Creates or updates a package, as `ffipkg <header>` does. */
export function generate(options: GenerateOptions): Promise<PackageResult> {
  return supervised((runner) => generatePackage(options, runner));
}

/** Rebuilds a package's `dist/` from its recipe, as `ffipkg build` does. */
export function build(directory: string, options: RunOptions = {}): Promise<PackageResult> {
  return supervised((runner) => buildPackage(directory, options, runner));
}

/** Gives the rules for `/api` that a package lacks, as `ffipkg suggest` does. */
export function suggest(directory: string, options: SuggestOptions = {}): Promise<SuggestResult> {
  return supervised((runner) => suggestForPackage(directory, options, runner));
}

/** Makes one package of one recipe's builds for different platforms, as `ffipkg merge` does. */
export function merge(directories: readonly string[], options: MergeOptions): Promise<PackageResult> {
  return supervised((runner) => mergePackages(directories, options, runner));
}

/** Writes a tarball for each platform of a package, and the main one, as `ffipkg pack` does. */
export function pack(directory: string, options: PackOptions): Promise<PackResult> {
  return packPackage(directory, options);
}

/** Tests a package against the C compiler, as `ffipkg verify` does. A difference is a result, not an error. */
export function verify(directory: string, options: VerifyOptions = {}): Promise<VerifyResult> {
  return supervised((runner) => verifyPackage(directory, options, runner));
}

/** Says which packages a work under some licence may use, as `ffipkg licenses` does. */
export function licenses(options: LicensesOptions): Promise<LicensesResult> {
  return checkLicenses(options);
}

/** Looks for the programs that ffipkg needs, as `ffipkg doctor` does. */
export function doctor(options: RunOptions = {}): Promise<DoctorResult> {
  return supervised((runner) => checkTools(options, runner));
}

async function supervised<Result>(work: (runner: Runner) => Promise<Result>): Promise<Result> {
  const supervisor = new Supervisor();
  try {
    return await work(supervisor);
  } finally {
    supervisor.stop();
  }
}
