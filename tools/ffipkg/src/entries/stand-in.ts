#!/usr/bin/env node
// Stands in for ffipkg as a package's devDependency, so that an install asks no registry for the tool.
// It runs the ffipkg that last built the package on this machine, or else one on the PATH.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const NOT_THE_TOOL = 127;
/** Within `node_modules`. An install from a git URL has the name of the repository's root package. */
const INSTALLED_FROM_GIT = 'ffipkg-workspace/tools/ffipkg/bin/ffipkg.js';

/** On Windows the command is a script for a shell, so this looks for what that runs: a project's, or a global one. */
function installedIn(folder: string): string[] {
  if (process.platform !== 'win32') return [join(folder, 'ffipkg')];
  return ['..', 'node_modules'].map((modules) => join(folder, modules, 'ffipkg/bin/ffipkg.js'));
}

function run(): number {
  const args = process.argv.slice(2);
  // npm links this file into the project that installs the package, where it can take the tool's own place.
  // pnpm runs a copy of it, in the package's folder.
  const launchers = [fileURLToPath(new URL('launcher', import.meta.url)), join('.ffipkg', 'launcher')];
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => [...installedIn(folder), join(folder, '..', INSTALLED_FROM_GIT)]);
  for (const command of [...launchers, ...onPath].filter((path) => existsSync(path))) {
    const env = { ...process.env, FFIPKG_STAND_IN: '1' };
    const [program = command, ...script] =
      process.platform === 'win32' ? [process.execPath, command] : [command];
    const { status, error } = spawnSync(program, [...script, ...args], { stdio: 'inherit', env });
    if (!error && status !== NOT_THE_TOOL) return status ?? 1;
  }
  console.error('ffipkg is not installed.\nInstall it globally, or in a project above this package.');
  return 1;
}

// The PATH also leads to this file and to other packages' copies of it.
process.exitCode = process.env.FFIPKG_STAND_IN ? NOT_THE_TOOL : run();
