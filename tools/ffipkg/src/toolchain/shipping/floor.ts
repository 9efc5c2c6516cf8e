// The oldest C library, C++ library or system on which a package's binaries load.
import { readFileSync } from 'node:fs';
import type { Target } from '../../recipe/targets.js';
import { FfipkgError } from '../../support/error.js';
import { unique } from '../../support/lists.js';
import { versionsDefinedBy } from '../binary/binary.js';
import { isFile } from '../files.js';
import type { Floor } from '../linkage.js';
import { describeFloor } from './floor-text.js';

type Part = keyof Floor;

/** A file of the package, and the versions that it needs. */
export interface Needs {
  readonly file: string;
  readonly versions: readonly string[];
  /** ffipkg compiled it. */
  readonly isCompiled: boolean;
}

/** What each part's versions start with, and the oldest one that Node itself runs on. */
const PARTS = {
  glibc: { prefix: 'GLIBC', ofNode: '2.28', library: /\/(lib[cm]|ld)(-[\w.-]+)?\.so/ },
  glibcxx: { prefix: 'GLIBCXX', ofNode: '3.4.25', library: /\/libstdc\+\+\.so/ },
  cxxabi: { prefix: 'CXXABI', ofNode: '1.3.11', library: /\/libstdc\+\+\.so/ },
  libgcc: { prefix: 'GCC', ofNode: '7.0.0', library: /\/libgcc_s[.-]/ },
  macos: { prefix: 'MACOS', ofNode: '11.0', library: undefined },
} satisfies Partial<Record<Part, object>>;

type Versioned = keyof typeof PARTS;

/** Versions that stand for a feature of the loader, and the release that brought it. */
const FEATURES: Readonly<Record<string, string>> = {
  GLIBC_ABI_DT_RELR: 'GLIBC_2.36',
  GLIBC_ABI_DT_X86_64_PLT: 'GLIBC_2.42',
  GLIBC_ABI_GNU_TLS: 'GLIBC_2.42',
  GLIBC_ABI_GNU2_TLS: 'GLIBC_2.42',
};

const compare = (one: string, other: string): number => one.localeCompare(other, 'en', { numeric: true });
const newest = (versions: readonly string[]): string | undefined => versions.toSorted(compare).at(-1);

function numbersOf(part: Versioned, versions: readonly string[]): string[] {
  const pattern = new RegExp(`^${PARTS[part].prefix}_(\\d[\\d.]*)$`);
  return versions.flatMap((version) => pattern.exec(FEATURES[version] ?? version)?.[1] ?? []);
}

/** The files that need a newer version of a part than `version`. */
function beyond(part: Versioned, version: string, files: readonly Needs[]): Needs[] {
  return files.filter(({ versions }) => numbersOf(part, versions).some((it) => compare(it, version) > 0));
}

export function floorOf(files: readonly Needs[], { os, libc }: Target): Floor {
  if (os === 'win32') return { windows: '10' };
  // Its loader knows no versions.
  if (libc === 'musl') return { musl: '1.1.19' };
  const versions = files.flatMap((file) => file.versions);
  const parts = (Object.keys(PARTS) as Versioned[]).flatMap((part) => {
    const needed = numbersOf(part, versions);
    const isAlwaysStated =
      part === (os === 'darwin' ? 'macos' : 'glibc') || (part === 'glibcxx' && needed.length > 0);
    const floor = newest([PARTS[part].ofNode, ...needed]);
    return isAlwaysStated || floor !== PARTS[part].ofNode ? [[part, floor]] : [];
  });
  return Object.fromEntries(parts);
}

/** The parts that are newer than those which Node needs. Undefined if there is none. */
export function aboveNode(floor: Floor): Floor | undefined {
  const parts = Object.entries(floor).filter(
    ([part, version]) => part in PARTS && version !== PARTS[part as Versioned].ofNode,
  );
  return parts.length > 0 ? Object.fromEntries(parts) : undefined;
}

function namesOf(files: readonly Needs[]): string {
  const names = files.map(({ file }) => file);
  return names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}

/** Says that the package does not load everywhere that Node does, and how to make it. */
export function floorWarnings(floor: Floor, files: readonly Needs[], { os }: Target): string[] {
  const above = aboveNode(floor);
  if (!above) return [];
  const parts = Object.keys(above) as Versioned[];
  const culprits = files.filter((it) =>
    parts.some((part) => beyond(part, PARTS[part].ofNode, [it]).length > 0),
  );
  const ofNode = Object.fromEntries(parts.map((part) => [part, PARTS[part].ofNode]));
  const isPrebuilt = culprits.some(({ isCompiled }) => !isCompiled);
  const cure =
    os === 'darwin'
      ? `${isPrebuilt ? 'build the library, and generate the package,' : 'generate the package'} with MACOSX_DEPLOYMENT_TARGET=${PARTS.macos.ofNode}`
      : `${isPrebuilt ? 'build the library from its source with Zig (--project and --with-zig)' : 'compile with Zig (--with-zig)'}, ` +
        'or generate the package on a system as old as they have';
  return [
    `The package needs ${describeFloor(above)} or later, because of ${namesOf(culprits)}, while Node runs on ` +
      `${describeFloor(ofNode)}. For users with older systems, ${cure}.`,
  ];
}

function loadedLibraries(): string[] {
  const maps = '/proc/self/maps';
  return isFile(maps) ? unique(readFileSync(maps, 'utf8').match(/\/.*\.so[.\d]*$/gm) ?? []) : [];
}

/** Throws if the libraries that this very Node has loaded are too old for the package, as after a newer g++. */
export function refuseUnloadable(floor: Floor, files: readonly Needs[], target: Target): void {
  const above = target.isHost && target.os === 'linux' ? aboveNode(floor) : undefined;
  for (const [part, needed] of Object.entries(above ?? {}) as [Versioned, string][]) {
    const paths = loadedLibraries().filter((it) => PARTS[part].library?.test(it));
    const defined = paths.flatMap((path) => versionsDefinedBy(readFileSync(path), target));
    const actual = newest(numbersOf(part, defined));
    if (!actual || compare(needed, actual) <= 0) continue;
    const culprits = beyond(part, actual, files);
    throw new FfipkgError(
      'system-too-old',
      `The package would not load here: ${namesOf(culprits)} ${culprits.length > 1 ? 'need' : 'needs'} ` +
        `${describeFloor({ [part]: needed })}, and the one that Node uses, ${paths[0]}, is ${describeFloor({ [part]: actual })}.`,
      culprits.every(({ isCompiled }) => isCompiled)
        ? `The compiler is newer than the system. Name the system's own with --with-cc and --with-cxx, or use Zig (--with-zig)${
            part === 'glibc' ? '' : ', or link its runtime in with -c -static-libstdc++ -c -static-libgcc'
          }.`
        : 'Use a build of the library for this system, or build it from its source with --project.',
    );
  }
}
