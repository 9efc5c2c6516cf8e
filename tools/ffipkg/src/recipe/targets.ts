// The platforms that a package can be built for, and the ways in which people spell them.
import { existsSync, readFileSync } from 'node:fs';
import type { Fail } from '../support/error.js';

export type Libc = 'glibc' | 'musl';

export interface Target {
  /** Node's name, and then `-musl` if it has that: `linux-arm64`, `linux-x64-musl`. A package has one module for each. */
  readonly platform: string;
  /** `process.platform` there. */
  readonly os: string;
  /** `process.arch` there. */
  readonly arch: string;
  /** As npm's `libc` field names it. Only Linux has a choice. */
  readonly libc: Libc | undefined;
  /** As clang takes it, and as a cross compiler's name starts. */
  readonly triple: string;
  /** As the user wrote it. */
  readonly spelling: string;
  /** Whether this machine's own compiler, headers and libraries serve it. */
  readonly isHost: boolean;
}

/** From Node's name of each processor to its name in a triple, and to all that it goes by. */
const PROCESSORS: Readonly<Record<string, readonly [name: string, spellings: RegExp]>> = {
  x64: ['x86_64', /^(x64|x86_64|amd64)$/],
  ia32: ['i686', /^(ia32|i[3-6]86|x86)$/],
  arm64: ['aarch64', /^(arm64|aarch64)$/],
  arm: ['arm', /^arm(v[67][al]?|hf)?$/],
  riscv64: ['riscv64', /^riscv64(gc)?$/],
  ppc64: ['powerpc64le', /^(ppc64(le|el)?|powerpc64le)$/],
  loong64: ['loongarch64', /^loong(arch)?64$/],
};

const SYSTEMS: Readonly<Record<string, { readonly spellings: RegExp; readonly processors: RegExp }>> = {
  linux: { spellings: /^linux[\d.]*$/, processors: /./ },
  win32: { spellings: /^(win|win32|windows|mingw(32|64)?)$/, processors: /^(x64|ia32|arm64)$/ },
  darwin: { spellings: /^(darwin|macosx?|osx)[\d.]*$/, processors: /^(x64|arm64)$/ },
};

/** The vendors, and the environments whose ABI is Node's. */
const OTHER_WORDS = /^(unknown|pc|w64|apple|alpine|redhat|suse|none|msvc|gnullvm|glibc|(gnu|musl)(eabihf)?)$/;

/** Stands for all of these. */
export const ALL_TARGETS = 'all';
const ALL_PLATFORMS = [
  ...['linux-x64', 'linux-arm64', 'linux-x64-musl', 'linux-arm64-musl'],
  ...['darwin-x64', 'darwin-arm64', 'win32-x64', 'win32-arm64'],
];

/** The one that this process runs on. Many systems have both installed. */
function hostLibc(): Libc {
  const maps = '/proc/self/maps';
  const isMusl = existsSync(maps)
    ? /\/ld-musl-\w+\.so|-musl\/libc\.so/.test(readFileSync(maps, 'latin1'))
    : !(process.report.getReport() as { header: { glibcVersionRuntime?: string } }).header
        .glibcVersionRuntime;
  return isMusl ? 'musl' : 'glibc';
}

const HOST_LIBC = process.platform === 'linux' ? hostLibc() : undefined;

function tripleOf(os: string, arch: string, libc: Libc | undefined): string {
  const processor = PROCESSORS[arch]?.[0] ?? arch;
  if (os === 'win32') return `${processor}-w64-mingw32`;
  if (os === 'darwin') return `${processor}-apple-darwin`;
  return `${processor}-${os}-${libc === 'musl' ? 'musl' : 'gnu'}${arch === 'arm' ? 'eabihf' : ''}`;
}

function targetOf(os: string, arch: string, libc: Libc | undefined, spelling?: string): Target {
  const platform = `${os}-${arch}${libc === 'musl' ? '-musl' : ''}`;
  const isHost = os === process.platform && arch === process.arch && libc === HOST_LIBC;
  return {
    platform,
    os,
    arch,
    libc,
    triple: tripleOf(os, arch, libc),
    spelling: spelling ?? platform,
    isHost,
  };
}

export const HOST: Target = targetOf(process.platform, process.arch, HOST_LIBC);

/** Takes a triple or Node's name. Undefined for anything else. */
export function parseTarget(spelling: string): Target | undefined {
  const words = spelling.toLowerCase().replace('x86-64', 'x86_64').split('-');
  const take = (pattern: RegExp): boolean => {
    const index = words.findIndex((word) => pattern.test(word));
    return index >= 0 && words.splice(index, 1).length > 0;
  };
  const arch = Object.entries(PROCESSORS).find(([, [, spellings]]) => take(spellings))?.[0];
  const [os, system] = Object.entries(SYSTEMS).find(([, { spellings }]) => take(spellings)) ?? [];
  if (!arch || !os || !system?.processors.test(arch)) return undefined;
  if (!words.every((word) => OTHER_WORDS.test(word))) return undefined;
  const isMusl = words.some((word) => word.startsWith('musl'));
  if (os !== 'linux') return isMusl ? undefined : targetOf(os, arch, undefined, spelling);
  return targetOf(os, arch, isMusl ? 'musl' : 'glibc', spelling);
}

/** The name of every platform that can be a target. */
export function knownPlatforms(): string[] {
  const names = Object.keys(SYSTEMS).flatMap((os) => Object.keys(PROCESSORS).map((arch) => `${os}-${arch}`));
  return names.flatMap((name) => [name, `${name}-musl`]).filter(parseTarget);
}

export function validateTargets(spellings: readonly string[], fail: Fail): void {
  const unknown = spellings.find((spelling) => spelling !== ALL_TARGETS && !parseTarget(spelling));
  if (unknown === undefined) return;
  throw fail(
    `${JSON.stringify(unknown)} is not a target that ffipkg knows.`,
    'Name a processor and Linux, Windows or macOS, as in aarch64-linux-gnu, linux-x64-musl or darwin-arm64, or say all.',
  );
}

/** The targets of a valid recipe, each once. */
export function targetsOf(spellings: readonly string[]): [Target, ...Target[]] {
  const named = spellings
    .flatMap((spelling) => (spelling === ALL_TARGETS ? ALL_PLATFORMS : spelling))
    .flatMap((spelling) => parseTarget(spelling) ?? []);
  const [first = HOST, ...others] = new Map(named.map((target) => [target.platform, target])).values();
  return [first, ...others];
}
