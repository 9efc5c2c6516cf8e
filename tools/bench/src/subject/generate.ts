import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type Command, type Contender, execute, scratch, wholeProcess } from '../harness.js';

const FFIPKG = join(dirname(fileURLToPath(import.meta.resolve('ffipkg/package.json'))), 'bin/ffipkg.js');

/** A module that exists only once a suite runs, so that the type checker cannot know it. */
// biome-ignore lint/suspicious/noExplicitAny: its types are generated or installed later
export type Untyped = any;

function command(name: string, args: readonly string[], launcher = FFIPKG): Command {
  return [process.execPath, launcher, '-p', name, '-o', scratch(name), ...args];
}

/** The whole command, into a new folder and with an empty cache. With `isWarm`, both stay as they are. */
export function generation(
  name: string,
  args: readonly string[],
  options: {
    launcher?: string;
    measure?: typeof wholeProcess;
    result?: () => unknown;
    isWarm?: boolean;
  } = {},
): Contender {
  const { launcher, measure = wholeProcess, result, isWarm } = options;
  const cache = scratch('cache');
  return measure(command(name, args, launcher), {
    env: { FFIPKG_CACHE_DIR: cache },
    before: () => {
      if (isWarm) return;
      for (const folder of [cache, scratch(name)]) rmSync(folder, { recursive: true, force: true });
    },
    result,
  });
}

/** Generates a package that the programs from `program` can import. */
export function install(name: string, args: readonly string[]): void {
  execute(command(name, args));
  mkdirSync(scratch('node_modules'), { recursive: true });
  symlinkSync(scratch(name), scratch(`node_modules/${name}`));
}

/** Generates a package, and imports its root and its `/core`. */
export async function load(name: string, args: readonly string[]): Promise<[root: Untyped, core: Untyped]> {
  install(name, args);
  const entry = (file: string) => import(pathToFileURL(scratch(`${name}/dist/${file}.js`)).href);
  return [await entry('index'), await entry('core')];
}

export function program(file: string, source: string): string {
  writeFileSync(scratch(file), source);
  return scratch(file);
}
