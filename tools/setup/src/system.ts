import { spawnSync } from 'node:child_process';
import { type CondaPackage, condaCommand } from './conda.js';
import { hasCommand } from './probes.js';
import type { Manager, Requirement } from './requirements.js';

type Command = readonly [program: string, ...args: string[]];

const INSTALL: Readonly<Record<Manager, Command>> = {
  apt: ['apt-get', 'install', '-y', '--no-install-recommends'],
  dnf: ['dnf', 'install', '-y'],
  brew: ['brew', 'install'],
};
/** A machine that has just started may still be installing its own updates. */
const WAIT_FOR_APT = ['-o', 'DPkg::Lock::Timeout=300'];
const MANAGERS = Object.keys(INSTALL) as Manager[];

/** What installing needs of the machine, so that tests can stand in for it. */
interface Machine {
  readonly isRoot: boolean;
  hasCommand(name: string): boolean;
  /** Whether the command succeeded. */
  run(command: Command, output: 'shown' | 'hidden'): boolean;
  say(line: string): void;
}

export const thisMachine: Machine = {
  isRoot: process.getuid?.() === 0,
  hasCommand,
  run: ([program, ...args], output) =>
    spawnSync(program, args, {
      stdio: output === 'shown' ? ['ignore', 2, 2] : 'ignore',
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    }).status === 0,
  say: (line) => console.error(line),
};

function packagesOf(requirements: readonly Requirement[], manager: Manager): string[] {
  return [...new Set(requirements.flatMap(({ packages }) => packages[manager] ?? []))];
}

function commandToType(manager: Manager, requirements: readonly Requirement[]): string {
  const install = [...INSTALL[manager], ...packagesOf(requirements, manager)].join(' ');
  if (manager === 'brew') return install;
  return `${manager === 'apt' ? 'sudo apt-get update && ' : ''}sudo ${install}`;
}

function installFromConda(wanted: CondaPackage, machine: Machine): boolean {
  const command = condaCommand(wanted);
  const hasMicromamba = machine.hasCommand('micromamba');
  if (hasMicromamba) machine.say(`Installing ${wanted.name} ${wanted.version} from conda-forge`);
  if (hasMicromamba && machine.run(command, 'shown')) return true;
  machine.say(
    hasMicromamba
      ? `${wanted.name} could not be installed. Run this, then try again:\n  ${command.join(' ')}`
      : `These tests need ${wanted.name} from conda-forge, and there is no micromamba on the PATH to install it.\n` +
          'Install micromamba (https://mamba.readthedocs.io), then try again.',
  );
  return false;
}

/** Installs what is missing. Gives false, having said what to run, if something that is needed still is. */
export function installMissing(requirements: readonly Requirement[], machine: Machine): boolean {
  const missing = requirements.filter((requirement) => !requirement.isPresent());
  const hasPackages = installPackages(
    missing.filter(({ conda }) => !conda),
    machine,
  );
  return missing.every(({ conda }) => !conda || installFromConda(conda, machine)) && hasPackages;
}

function installPackages(missing: readonly Requirement[], machine: Machine): boolean {
  const needed = missing.filter(({ ifAvailable }) => !ifAvailable);
  const manager = MANAGERS.find((name) => machine.hasCommand(INSTALL[name][0]));
  if (manager === undefined) {
    if (needed.length === 0) return true;
    machine.say('Some system packages are missing. Install what one of these commands would:');
    for (const name of MANAGERS) machine.say(`  ${commandToType(name, needed)}`);
    return false;
  }

  const isListed = (name: string): boolean => machine.run(['apt-cache', 'show', name], 'hidden');
  const wanted = (): Requirement[] =>
    missing.filter(({ packages, ifAvailable }) => {
      const name = packages[manager];
      return name !== undefined && (!ifAvailable || isListed(name));
    });
  for (const { packages } of needed.filter(({ packages }) => packages[manager] === undefined)) {
    machine.say(`${manager} has nothing like ${packages.apt}, so what needs it will fail.`);
  }
  // A new machine has no package lists to say what its distribution has. Every list has `hello`.
  const hasNoLists = (): boolean => manager === 'apt' && missing.length > 0 && !isListed('hello');
  if (wanted().length === 0 && !hasNoLists()) return true;

  const isPrivileged = manager === 'brew' || machine.isRoot;
  if (isPrivileged || machine.run(['sudo', '-n', 'true'], 'hidden')) {
    const run = (command: Command): boolean =>
      machine.run(isPrivileged ? command : ['sudo', '-n', ...command], 'shown');
    // One unreachable source fails the update, though the others may have all that is needed.
    if (manager === 'apt') run(['apt-get', 'update', '-qq']);
    const packages = packagesOf(wanted(), manager);
    if (packages.length === 0) return true;
    machine.say(`Installing system packages with ${manager}: ${packages.join(' ')}`);
    if (run([...INSTALL[manager], ...(manager === 'apt' ? WAIT_FOR_APT : []), ...packages])) return true;
  }
  const remaining = wanted();
  if (remaining.length > 0) {
    machine.say('Some system packages are missing, and could not be installed. Run this, then try again:');
    machine.say(`  ${commandToType(manager, remaining)}`);
  }
  return remaining.every(({ ifAvailable }) => ifAvailable);
}
