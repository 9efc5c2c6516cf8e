// What every build system is asked to do.
import type { Target } from '../../recipe/targets.js';
import type { Command } from '../../toolchain/tools/run.js';
import type { SystemDirs } from '../../toolchain/tools/toolchain.js';
import type { Programs } from '../compilers.js';
import type { BuildLog } from '../log.js';

/** Where a project is told that it will be installed, and so the only such path in its binaries. */
export const PREFIX = '/ffipkg';

export interface Build {
  readonly target: Target;
  readonly systemDirs: SystemDirs;
  /** The copy of the project, which the build may change. */
  readonly source: string;
  /** The build folder, in which the steps run. */
  readonly folder: string;
  /** What is installed goes under this, as `DESTDIR`. */
  readonly stage: string;
  /** Holds the programs, and is on the `PATH`. */
  readonly bin: string;
  readonly programs: Programs<string>;
  readonly options: readonly string[];
  /** The recipe's `-I` and `-L` folders, in which the project may find what it depends on. */
  readonly includeDirs: readonly string[];
  readonly libraryDirs: readonly string[];
  /** Shared libraries are wanted, and not static ones. */
  readonly isShared: boolean;
  /** No build has run in this folder yet. */
  readonly isFresh: boolean;
  readonly jobs: number;
  readonly log: BuildLog;
  warn(warning: string): void;
}

/** What a program must be compiled and linked with, to use one of the project's libraries. */
export interface Usage {
  /** The library's file name. Absent where there are only headers. */
  readonly library?: string | undefined;
  readonly defines: readonly string[];
  readonly includeDirs: readonly string[];
  /** For the linker: paths of libraries, and flags. */
  readonly link: readonly string[];
}

export interface Outcome {
  readonly version?: string | undefined;
  readonly usages: readonly Usage[];
  /** Files that the build read, as far as it says. Relative paths start from the build folder. */
  readonly read: readonly string[];
}

export interface BuildSystem {
  readonly title: string;
  /** Any of these in a folder makes it a project of this system. */
  readonly files: readonly string[];
  /** Matches the options that are written in this system's way. */
  readonly option: RegExp;
  /** Matches the options that ask for shared libraries. */
  readonly sharedOption: RegExp;
  /** The programs that drive the build. Throws if one is missing. */
  programs(): readonly Command[];
  /** Whether it knows which objects to compile again after a header has changed. */
  tracksHeaders(source: string): boolean;
  /** Configures, compiles and installs. */
  build(build: Build): Promise<Outcome>;
}

export function unknownOptions(title: string, names: readonly string[]): string {
  return `The project has no ${title} option ${names.join(', ')}. Correct or remove that --project-option.`;
}
