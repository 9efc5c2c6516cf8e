// Generates packages with the real command, for tests that call C through them.
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { FFIPKG, lasting, must, ROOT, readJson, run, tsc, write } from './harness.js';

/** Such as `-stdlib=libc++`, which decides what the headers declare. */
const compilerFlags = () => process.env.CXX?.split(' ').slice(1) ?? [];

/** Counts the functions of a C++ package's headers, and lists the public declarations that are neither bound nor reported. */
export const census = (folder) =>
  JSON.parse(
    must(folder, process.execPath, [join(ROOT, 'test/support/census/index.js'), '.', ...compilerFlags()]),
  );

/** A folder that lasts for the test file. Programs in it import the generated packages by name. */
export function project(files = {}) {
  const folder = lasting({ 'package.json': { type: 'module' }, ...files });
  mkdirSync(join(folder, 'node_modules/@types'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules/@types/node'), join(folder, 'node_modules/@types/node'));

  /** Runs the command. `recipe` has the keys that no flag sets. */
  const attempt = (name, args, recipe?) => {
    if (recipe)
      write(folder, { [`${name}/ffipkg.json`]: { formatVersion: 1, name, headers: ['-'], ...recipe } });
    return run(folder, FFIPKG, ['-p', name, ...args]);
  };
  const script = (source, nodeArgs = []) => {
    write(folder, { 'script.mjs': source });
    return run(folder, process.execPath, ['--expose-gc', ...nodeArgs, 'script.mjs']);
  };

  return {
    folder,
    attempt,
    write: (more) => write(folder, more),
    /** Runs a module in a process of its own, and gives its status, signal and output. */
    script,

    /** Compiles C sources into `lib<name>.so`. */
    library: (name, ...args) =>
      must(folder, 'cc', ['-shared', '-fPIC', '-O1', '-w', ...args, '-o', `lib${name}.so`]),

    async generate(name, args, recipe?) {
      const { status, stderr } = attempt(name, args, recipe);
      if (status !== 0) throw new Error(stderr);
      const link = join(folder, 'node_modules', name);
      if (!existsSync(link)) symlinkSync(join(folder, name), link);
      const load = (file) => import(pathToFileURL(join(folder, name, 'dist', file)).href);
      const [lib, core, async] = await Promise.all(['index.js', 'core.js', 'async.js'].map(load));
      return { lib, core, async, stderr, report: readJson(folder, name, 'dist/report.json') };
    },

    unaccounted: (name) => census(join(folder, name)).unaccounted,

    /** Gives what strict tsc says of a module, and of the packages' own types: nothing, if all is well. */
    typeErrors(source, options = {}) {
      const compilerOptions = {
        strict: true,
        noEmit: true,
        module: 'nodenext',
        target: 'es2022',
        types: ['node'],
        ...options,
      };
      write(folder, { 'check.ts': source, 'tsconfig.json': { compilerOptions, files: ['check.ts'] } });
      return tsc(folder);
    },
  };
}

/** Collects garbage, and lets finalizers run. */
export async function collect() {
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setTimeout(() => setImmediate(resolve), 1));
    globalThis.gc();
  }
  await new Promise((resolve) => setTimeout(() => setImmediate(resolve), 1));
}
