import type { Target } from '../../recipe/targets.js';
import { findCommand } from './run.js';

type Packaged =
  'libclang' | 'builtin headers' | 'cc' | 'c++' | 'libc headers' | 'pkg-config' | keyof typeof BUILD_TOOLS;
export type Requirement = Packaged | 'zig';

interface PackageManager {
  readonly program: string;
  readonly install: string;
  readonly packages: Readonly<Record<Packaged, string>>;
  /** The command that names the package which holds a file. */
  readonly search?: (file: string) => string;
}

const BUILD_TOOLS = {
  cmake: 'cmake',
  meson: 'meson',
  ninja: 'ninja',
  make: 'make',
  autoreconf: 'autoconf automake libtool',
};

const APT: PackageManager = {
  program: 'apt-get',
  install: 'sudo apt-get install',
  search: (file) => `apt-file search ${file}`,
  packages: {
    libclang: 'libclang-dev',
    'builtin headers': 'libclang-dev',
    cc: 'gcc libc6-dev',
    'c++': 'g++',
    'libc headers': 'libc6-dev',
    'pkg-config': 'pkg-config',
    ...BUILD_TOOLS,
    ninja: 'ninja-build',
  },
};

const DNF: PackageManager = {
  program: 'dnf',
  install: 'sudo dnf install',
  search: (file) => `dnf provides '*/${file}'`,
  packages: {
    libclang: 'clang-devel',
    'builtin headers': 'clang-devel',
    cc: 'gcc',
    'c++': 'gcc-c++',
    'libc headers': 'glibc-devel',
    'pkg-config': 'pkgconf-pkg-config',
    ...BUILD_TOOLS,
    ninja: 'ninja-build',
  },
};

const PACMAN: PackageManager = {
  program: 'pacman',
  install: 'sudo pacman -S',
  search: (file) => `pacman -F ${file}`,
  packages: {
    libclang: 'clang',
    'builtin headers': 'clang',
    cc: 'gcc',
    'c++': 'gcc',
    'libc headers': 'glibc linux-api-headers',
    'pkg-config': 'pkgconf',
    ...BUILD_TOOLS,
  },
};

const APK: PackageManager = {
  program: 'apk',
  install: 'sudo apk add',
  packages: {
    libclang: 'clang-dev',
    'builtin headers': 'clang',
    cc: 'gcc musl-dev',
    'c++': 'g++',
    'libc headers': 'musl-dev linux-headers',
    'pkg-config': 'pkgconf',
    ...BUILD_TOOLS,
    ninja: 'samurai',
  },
};

const BREW: PackageManager = {
  program: 'brew',
  install: 'brew install',
  packages: {
    libclang: 'llvm',
    'builtin headers': 'llvm',
    cc: 'gcc',
    'c++': 'gcc',
    'libc headers': 'glibc',
    'pkg-config': 'pkgconf',
    ...BUILD_TOOLS,
  },
};

const FROM_XCODE: readonly Requirement[] = ['cc', 'c++', 'libc headers'];

/** Debian has no Zig, and each of its releases changes what its driver takes. */
const ZIG_COMMAND =
  'conda install -c conda-forge zig=0.15, or download 0.15 from https://ziglang.org/download';
export const ZIG_ADVICE = `Install Zig, which builds for every target: ${ZIG_COMMAND}`;

/** Zig is the one compiler for Windows that installs with one command, and it brings the C library's headers. */
const WINGET: PackageManager = {
  program: 'winget',
  install: 'winget install',
  packages: {
    libclang: 'LLVM.LLVM',
    'builtin headers': 'LLVM.LLVM',
    cc: 'zig.zig --version 0.15.2',
    'c++': 'zig.zig --version 0.15.2',
    'libc headers': 'zig.zig --version 0.15.2',
    'pkg-config': 'bloodrock.pkg-config-lite',
    cmake: 'Kitware.CMake',
    meson: 'mesonbuild.meson',
    ninja: 'Ninja-build.Ninja',
    make: 'ezwinports.make',
    autoreconf: 'MSYS2.MSYS2',
  },
};

function systemManager(): PackageManager | undefined {
  if (process.platform === 'win32') return WINGET;
  const managers = process.platform === 'darwin' ? [BREW] : [APT, DNF, PACMAN, APK, BREW];
  return managers.find(({ program }) => findCommand(program) ?? findCommand(`/usr/bin/${program}`));
}

/** The command that installs it on this system, or on the common ones if this one is unknown. */
export function installCommand(requirement: Requirement): string {
  if (requirement === 'zig') return ZIG_COMMAND;
  if (process.platform === 'darwin' && FROM_XCODE.includes(requirement)) return 'xcode-select --install';
  const manager = systemManager();
  const commands = (manager ? [manager] : [APT, DNF, BREW]).map(
    ({ install, packages }) => `${install} ${packages[requirement]}`,
  );
  return commands.join(', or ');
}

/** How to get a library's header or linkable file. Starts a sentence. */
export function developmentPackageAdvice(file: string): string {
  const search = /^[\w./+-]+$/.test(file) ? systemManager()?.search?.(file) : undefined;
  return `Install the library's development package${search ? ` (\`${search}\` names it)` : ''}`;
}

/** The command that installs a part of another platform's toolchain, where the distribution is known to have it. */
export function crossInstallCommand(target: Target, part: 'c' | 'c++' | 'headers'): string | undefined {
  if (systemManager() !== APT || target.os === 'darwin' || target.libc === 'musl') return undefined;
  const driver = part === 'c' ? 'gcc' : 'g++';
  if (target.os === 'win32') {
    if (part === 'headers') return `${APT.install} mingw-w64-common`;
    const processor = { x64: 'x86-64', ia32: 'i686' }[target.arch];
    return processor && `${APT.install} ${driver}-mingw-w64-${processor}`;
  }
  const debianName =
    { x64: 'amd64', ia32: 'i386', arm: 'armhf', ppc64: 'ppc64el' }[target.arch] ?? target.arch;
  const compiler = part === 'headers' ? '' : ` ${driver}-${target.triple.replace('_', '-')}`;
  return `${APT.install}${compiler} libc6-dev-${debianName}-cross`;
}
