// Where a platform other than this machine's has its headers and libraries.
import { join } from 'node:path';
import type { Target } from '../../recipe/targets.js';
import { FfipkgError } from '../../support/error.js';
import { existingFolders, findIn } from '../files.js';
import { appleSdk } from './apple.js';
import type { Compiler } from './compiler.js';
import { crossInstallCommand, ZIG_ADVICE } from './install.js';

interface Compilers {
  readonly target: Target;
  optionalCc(): Compiler | undefined;
}

/** The folders that distributions give a target, for when there is no compiler to ask. */
export function crossDirs({ os, triple }: Target): { include: string[]; library: string[] } {
  if (os === 'darwin') {
    const sdk = appleSdk();
    const within = (folder: string) => existingFolders(sdk ? [join(sdk, 'usr', folder)] : []);
    return { include: within('include'), library: within('lib') };
  }
  const multiarch = triple.replace('i686', 'i386');
  const roots = ['', '/sys-root/mingw', '/sys-root/usr'].map((inner) => `/usr/${triple}${inner}`);
  const own = existingFolders([...roots.map((root) => `${root}/include`), `/usr/include/${multiarch}`]);
  // Linux's processors share `/usr/include`, which is of use only beside the headers that tell them apart.
  const shared = findIn(own, 'bits/wordsize.h') ? ['/usr/include'] : [];
  // One set of mingw-w64's headers serves every processor.
  const mingw = os === 'win32' && own.length === 0 ? ['/usr/share/mingw-w64/include'] : [];
  return {
    include: existingFolders([...own, ...shared, ...mingw]),
    library: existingFolders([...roots.map((root) => `${root}/lib`), `/usr/lib/${multiarch}`]),
  };
}

function headersAdvice(target: Target): string {
  if (target.os === 'darwin') return 'Set SDKROOT to the folder of a macOS SDK.';
  const install = crossInstallCommand(target, 'headers');
  return `Install the C library's headers for ${target.triple}${install ? `: ${install}` : '.'}`;
}

/** The failure with the target's name, and the right cure if that target's headers are not on this machine. */
export function withAdvice(cause: FfipkgError, toolchain: Compilers): FfipkgError {
  const { target } = toolchain;
  const { code, problem, cure } = cause;
  const lacksHeaders =
    code === 'header-not-found' &&
    !target.isHost &&
    crossDirs(target).include.length === 0 &&
    !toolchain.optionalCc()?.zig;
  const advice = lacksHeaders
    ? `${headersAdvice(target)}\n${ZIG_ADVICE.replace('Install', 'Or install')}`
    : cure;
  return new FfipkgError(code, `For ${target.platform}: ${problem}`, advice, { cause });
}
