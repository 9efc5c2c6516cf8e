// Programs that distributions lack come from conda-forge, each into a folder of the tests' cache.
import { homedir } from 'node:os';
import { join } from 'node:path';

export interface CondaPackage {
  readonly name: string;
  readonly version: string;
}

export const ZIG: CondaPackage = { name: 'zig', version: '0.15.2' };

export const CACHE: string = join(
  process.env.XDG_CACHE_HOME || join(homedir(), '.cache'),
  'ffipkg-platforms',
);

const folderOf = ({ name, version }: CondaPackage): string => join(CACHE, `${name}-linux-64@${version}`);

/** The path of the program that has the package's name. */
export function programOf(wanted: CondaPackage): string {
  return join(folderOf(wanted), 'bin', wanted.name);
}

export function condaCommand(wanted: CondaPackage): readonly [string, ...string[]] {
  const from = ['--override-channels', '--channel=conda-forge'];
  return [
    'micromamba',
    'create',
    '--yes',
    ...from,
    `--prefix=${folderOf(wanted)}`,
    `${wanted.name}==${wanted.version}`,
  ];
}
