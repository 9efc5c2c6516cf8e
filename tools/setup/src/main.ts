// The root's scripts: what each needs of the system, what it builds, and what it then runs.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Purpose, requirementsFor } from './requirements.js';
import { stageCore, unstageCore } from './stage.js';
import { installMissing, thisMachine } from './system.js';

interface Job {
  readonly system?: Purpose;
  /** The task for turbo, and its filters. */
  readonly turbo?: readonly string[] | ((root: string) => readonly string[]);
  /** A command, which gets the script's arguments, or a function of the workspace's root. */
  readonly finally?: readonly string[] | ((root: string) => void);
}

/** The names of the packages that a release publishes. */
function publicPackages(root: string): string[] {
  return ['packages', 'tools']
    .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name, 'package.json')))
    .filter((path) => existsSync(path))
    .map((path): { name: string; private?: boolean } => JSON.parse(readFileSync(path, 'utf8')))
    .flatMap((manifest) => (manifest.private ? [] : [manifest.name]));
}

const PACK: Job = { turbo: ['build', '--filter=ffipkg...'], finally: stageCore };

const JOBS: Readonly<Record<string, Job>> = {
  setup: { system: 'test', turbo: ['build'] },
  demo: {
    system: 'demo',
    turbo: ['build', '--filter=sqlite3...', '--filter=example-sqlite...'],
    finally: ['node', 'examples/sqlite/dist/main.js'],
  },
  test: { system: 'test', turbo: ['build'], finally: ['vitest', 'run'] },
  'test:quick': {
    system: 'test',
    turbo: ['build', '--filter=ffipkg...'],
    finally: ['vitest', 'run', '--config', 'test/quick.config.ts'],
  },
  'test:platforms': {
    system: 'platforms',
    turbo: ['build', 'build:cross'],
    finally: ['vitest', 'run', '--config', 'test/platforms/vitest.config.ts'],
  },
  'test:host': { turbo: ['build', '--filter=ffipkg...'], finally: ['vitest', 'run', 'test/host.test.ts'] },
  golden: {
    turbo: ['build', '--filter=ffipkg^...'],
    finally: ['vitest', 'run', 'test/golden', '--mode=rewrite'],
  },
  bench: {
    system: 'bench',
    turbo: ['build', 'example-gtk#build:cross'],
    finally: ['node', 'tools/bench/dist/index.js'],
  },
  lint: { finally: ['biome', 'check', '--error-on-warnings', '.'] },
  typecheck: { system: 'test', turbo: ['typecheck'] },
  changeset: { finally: ['changeset'] },
  // pnpm publishes one package after another, so the tool's `prepack` builds nothing that is being packed.
  release: {
    system: 'test',
    turbo: (root) => ['build', ...publicPackages(root).map((name) => `--filter=${name}...`)],
    finally: ['pnpm', 'publish', '--recursive', '--access=public'],
  },
  prepack: PACK,
  prepare: PACK,
  postpack: { finally: unstageCore },
};

/** Gives the exit status. */
export function main(root: string, name: string, args: readonly string[]): number {
  const job = JOBS[name];
  if (job === undefined) {
    console.error(`Name one of these jobs: ${Object.keys(JOBS).join(', ')}.`);
    return 2;
  }
  // turbo needs the pinned pnpm. It is this package's dependency: among the root's, `pnpm exec turbo` would
  // find it by a relative path, which leads nowhere from a package's folder.
  const bins = ['tools/setup', '.'].map((folder) => join(root, folder, 'node_modules/.bin'));
  const PATH = [...bins, process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, TURBO_TELEMETRY_DISABLED: '1', TURBO_NO_UPDATE_NOTIFIER: '1' };
  const run = ([program = '', ...rest]: readonly string[], output: number): number => {
    // There, a package's command is a script for the shell.
    const shell = process.platform === 'win32';
    const { status, error } = spawnSync(program, rest, { cwd: root, env, shell, stdio: [0, output, 2] });
    if (error) console.error(`${program} could not be run: ${error.message}`);
    return status ?? 1;
  };

  if (job.system && !installMissing(requirementsFor(job.system), thisMachine)) return 1;
  if (job.turbo) {
    unstageCore(root);
    const task = typeof job.turbo === 'function' ? job.turbo(root) : job.turbo;
    // Standard output is kept for the job's own results.
    const status = run(['turbo', 'run', ...task, '--output-logs=errors-only'], 2);
    if (status !== 0) return status;
  }
  if (typeof job.finally === 'function') job.finally(root);
  else if (job.finally) return run([...job.finally, ...args], 1);
  return 0;
}
