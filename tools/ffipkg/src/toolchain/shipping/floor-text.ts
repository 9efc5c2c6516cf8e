import type { Floor } from '../linkage.js';

const TITLES: Readonly<Record<keyof Floor, string>> = {
  glibc: 'glibc ',
  glibcxx: 'libstdc++ GLIBCXX_',
  cxxabi: 'libstdc++ CXXABI_',
  libgcc: 'libgcc_s GCC_',
  musl: 'musl ',
  macos: 'macOS ',
  windows: 'Windows ',
};

/** As in `glibc 2.29 and libstdc++ GLIBCXX_3.4.30`. */
export function describeFloor(floor: Floor): string {
  const parts = Object.entries(floor).map(([part, version]) => TITLES[part as keyof Floor] + version);
  return parts.join(', ').replace(/, (?!.*, )/, ' and ');
}
