// Explains a failure to load on a system that is older than the package's binaries allow.
import { NATIVE_ADDRESS } from '../backend/functions.js';
import { textAt } from '../backend/memory.js';
import { system } from './platform.js';

/** From a part of the system, such as `glibc`, to the oldest version that will do. */
export type Requirements = Readonly<Record<string, string>>;

const TITLES: Readonly<Record<string, string>> = {
  glibc: 'glibc ',
  glibcxx: 'libstdc++ GLIBCXX_',
  cxxabi: 'libstdc++ CXXABI_',
  libgcc: 'libgcc_s GCC_',
  macos: 'macOS ',
};

/**
 * As in `glibc 2.34 or later, and this system has glibc 2.28`. The loader names only the first version that it
 * misses, and a system that has that one may still be too old.
 */
export function whatIsTooOld(problem: string, requires: Requirements = {}): string | undefined {
  const parts = Object.entries(requires).map(([part, version]) => (TITLES[part] ?? `${part} `) + version);
  const missing = /version `(GLIBC|GLIBCXX|CXXABI|GCC)_\S+' not found|built for (newer )?mac ?OS/i.exec(
    problem,
  );
  if (!missing || parts.length === 0) return undefined;
  const present =
    missing[1] === 'GLIBC'
      ? `, and this system has glibc ${textAt(system('gnu_get_libc_version', NATIVE_ADDRESS))}`
      : '';
  return `${parts.join(' and ')} or later${present}`;
}
