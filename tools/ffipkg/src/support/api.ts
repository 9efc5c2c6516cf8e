/** Paths of the programs that do the work. Each is found on the machine when it is not given. */
export interface Tools {
  readonly cc?: string;
  readonly cxx?: string;
  readonly zig?: string;
  readonly libclang?: string;
  readonly pkgConfig?: string;
}

export interface RunOptions {
  /** What relative paths start from. Default: the current folder. */
  readonly cwd?: string;
  readonly tools?: Tools;
  /** Called as each stage of the work begins. */
  readonly onStage?: (stage: string) => void;
  /** Called with each line that `--verbose` shows. */
  readonly onDetail?: (line: string) => void;
}

/** Each option that is given replaces the recipe's key of the same name. */
export interface RecipeOptions {
  readonly name?: string;
  readonly packageVersion?: string;
  readonly headers?: readonly string[];
  readonly sources?: readonly string[];
  readonly project?: string;
  readonly projectOptions?: readonly string[];
  readonly language?: 'c' | 'c++';
  readonly includeDirs?: readonly string[];
  readonly libraryDirs?: readonly string[];
  readonly libraries?: readonly string[];
  readonly frameworks?: readonly string[];
  readonly frameworkDirs?: readonly string[];
  readonly objects?: readonly string[];
  readonly defines?: readonly string[];
  readonly undefines?: readonly string[];
  readonly flags?: readonly string[];
  readonly pkgConfig?: readonly string[];
  readonly targets?: readonly string[];
  readonly static?: boolean;
  readonly bundle?: boolean;
  readonly bundleExcept?: readonly string[];
  readonly global?: boolean;
  readonly library?: boolean;
  readonly gateway?: boolean;
  readonly only?: readonly string[];
  readonly exclude?: readonly string[];
  readonly all?: boolean;
  readonly stripPrefix?: readonly string[];
  readonly use?: readonly string[];
  /** `true` adds `/api`, with suggested rules in `ffipkg.api.json` unless that exists. A list names the rule files. */
  readonly api?: boolean | readonly string[];
  readonly init?: string;
  readonly shutdown?: string;
  readonly license?: string;
}

export interface GenerateOptions extends RecipeOptions, RunOptions {
  /** The package's folder. Default: `packages/<name>` in a pnpm workspace, else `<name>`. */
  readonly out?: string;
}

export interface PackageResult {
  readonly name: string;
  readonly version: string;
  /** The package's folder, absolute. */
  readonly directory: string;
  readonly bound: {
    readonly functions: number;
    readonly records: number;
    readonly enums: number;
    readonly typedefs: number;
    readonly constants: number;
    readonly variables: number;
  };
  /** How many selected declarations were not bound. */
  readonly skipped: number;
  /** The headers that were included, and are not the library's own. Naming one adds it. */
  readonly leftOutHeaders: readonly string[];
  /** The path of the file that lists both. */
  readonly report: string;
  /** A statement that imports the package. */
  readonly importLine: string;
  /** Present if this run suggested the rules of `/api`. */
  readonly guessed?: Guessed;
  readonly warnings: readonly string[];
}

/** How much a suggestion says. */
export interface Guessed {
  /** The path of the rule file. */
  readonly file: string;
  /** How many types, and how many `functions` of all those that were `considered`, got a rule. */
  readonly types: number;
  readonly functions: number;
  readonly considered: number;
  /** How many functions are taken to give what the caller must destroy. */
  readonly owned: number;
  /** How many more may do so, and got no rule for it. */
  readonly undecided: number;
}

export interface SuggestOptions extends RunOptions {
  /** Adds the new rules to the package's `ffipkg.api.json`. */
  readonly write?: boolean;
}

export interface SuggestResult {
  /** The new rules, as the text of a rule file. */
  readonly rules: string;
  readonly guessed: Guessed;
  /** Whether the rule file was changed. */
  readonly written: boolean;
}

export interface MergeOptions extends Omit<RunOptions, 'tools'> {
  /** The folder of the merged package. It may be one of the builds, or another package of their recipe. */
  readonly out: string;
}

export interface PackOptions extends Pick<RunOptions, 'cwd'> {
  /** The folder for the tarballs. */
  readonly out: string;
}

export interface Tarball {
  /** The npm name of the package in it. */
  readonly name: string;
  /** Whose native files it holds, such as `linux-x64`. The main package has none. */
  readonly platform: string | null;
  /** Its path, absolute. */
  readonly file: string;
  /** In bytes. */
  readonly size: number;
}

export interface PackResult {
  readonly name: string;
  readonly version: string;
  /** In the order in which to publish them: the main package is last. */
  readonly tarballs: readonly Tarball[];
  readonly warnings: readonly string[];
}

/** What `doctor` learnt about one program. */
export interface Check {
  readonly name: string;
  /** Whether no package can be generated without it. */
  readonly required: boolean;
  /** Its path. */
  readonly found?: string;
  readonly version?: string;
  readonly problem?: string;
  /** The command that installs it. */
  readonly install?: string;
}

export interface DoctorResult {
  /** Whether everything that is required works. */
  readonly ok: boolean;
  readonly checks: readonly Check[];
}

export interface VerifyOptions extends RunOptions {
  /** Decides the random values: a whole number from 0 to 2^32 - 1. Default: a new one each time. */
  readonly seed?: number;
}

/** One thing on which the C compiler and a package differ. */
export interface Mismatch {
  /** The C name of the record, type, constant, function or variable. */
  readonly name: string;
  /** The way to the field, as in `corners[2].x`. */
  readonly field?: string;
  /** `read`: C wrote a value, and the package read another. `write`: the other way round. */
  readonly check:
    | 'declaration'
    | 'size'
    | 'alignment'
    | 'offset'
    | 'length'
    | 'type'
    | 'fields'
    | 'bits'
    | 'read'
    | 'write'
    | 'value'
    | 'symbol';
  /** What C has. */
  readonly c: string;
  /** What the package has. */
  readonly package: string;
}

export interface Unchecked {
  readonly name: string;
  readonly reason: string;
}

export interface VerifyResult {
  /** Whether there is no failure. */
  readonly ok: boolean;
  readonly name: string;
  /** The package's folder, absolute. */
  readonly directory: string;
  readonly compiler: string;
  readonly seed: number;
  readonly checked: {
    readonly records: number;
    readonly fields: number;
    readonly values: number;
    readonly types: number;
    readonly constants: number;
    readonly symbols: number;
  };
  readonly failures: readonly Mismatch[];
  /** Functions and variables that the library lacks, as report.json already says. */
  readonly absent: readonly string[];
  readonly unchecked: readonly Unchecked[];
}

export interface LicensesOptions extends Pick<RunOptions, 'cwd'> {
  /** The licence of the work that would use the packages: an SPDX expression, `proprietary` or `private`. */
  readonly for: string;
  /** The packages' folders. Default: the current package, or else those of the workspace. */
  readonly directories?: readonly string[];
}

export interface LicenseVerdict {
  readonly name: string;
  readonly directory: string;
  /** The library's, as the recipe records it. */
  readonly license: string | null;
  /** `static`: the library is inside the package, linked into the gateway or shipped beside it. */
  readonly linking: 'static' | 'dynamic';
  /** `conditional`: yes, on the condition that the reason states. */
  readonly verdict: 'yes' | 'conditional' | 'no' | 'unknown';
  readonly reason: string;
  /** The libraries that it ships, if any. The package's verdict is the worst of theirs and its own. */
  readonly shipped?: readonly Pick<LicenseVerdict, 'name' | 'license' | 'verdict' | 'reason'>[];
}

export interface LicensesResult {
  readonly for: string;
  readonly packages: readonly LicenseVerdict[];
  /** Says that this is a guide, and what it leaves out. */
  readonly notice: string;
}
