// What all tests share: temporary folders, files, and running programs as a user would.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import {
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const bin = (name) => join(ROOT, 'node_modules/.bin', name);
export const FFIPKG = join(ROOT, 'tools/ffipkg/bin/ffipkg.js');

/** A user's environment: without what the script that runs the tests has added. */
export const ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_(local_prefix|user_agent))|CI$|NODE_PATH$)/.test(name),
    ),
  ),
  TURBO_TELEMETRY_DISABLED: '1',
  NO_COLOR: '1',
};

export function write(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    const isJson = typeof content === 'object' && !(content instanceof Uint8Array);
    writeFileSync(join(folder, path), isJson ? JSON.stringify(content, null, 2) : content);
  }
}

const temporary = realpathSync(mkdtempSync(join(tmpdir(), 'ffipkg-test-')));
afterAll(() => rmSync(temporary, { recursive: true, force: true }));

/** A folder with these files, which lasts for the test file. */
export function lasting(files = {}, prefix = 'folder-') {
  const folder = mkdtempSync(join(temporary, prefix));
  write(folder, files);
  return folder;
}

/** A folder with these files, which lasts for one test. */
export function scratch(files = {}, prefix = 'folder-') {
  const folder = lasting(files, prefix);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const read = (...path) => readFileSync(join(...path), 'utf8');
export const readJson = (...path) => JSON.parse(read(...path));

/** From each path under a folder to its bytes, or to where it links. */
export function snapshot(folder, prefix = '') {
  const entries = readdirSync(folder).flatMap((name) => {
    const path = join(folder, name);
    const stat = lstatSync(path);
    if (stat.isDirectory())
      return [[`${prefix}${name}/`, ''], ...Object.entries(snapshot(path, `${prefix}${name}/`))];
    return [[prefix + name, stat.isSymbolicLink() ? readlinkSync(path) : readFileSync(path, 'latin1')]];
  });
  return Object.fromEntries(entries);
}

export function run(cwd, command, args, env = {}) {
  return spawnSync(command, args, { cwd, encoding: 'utf8', maxBuffer: Infinity, env: { ...ENV, ...env } });
}

/** Gives the output of a command that has to succeed. */
export function must(cwd, command, args, env = {}) {
  const { status, stdout, stderr, error } = run(cwd, command, args, env);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error ?? stdout + stderr}`);
  return stdout;
}

export const evaluate = (cwd, source) =>
  must(cwd, process.execPath, ['--input-type=module', '-e', source]).trim();

/** Compiles source text into `output`: an object if that ends in `.o`, and otherwise a shared library. */
export function compileTo(cwd, output, code, ...flags) {
  const path = join(cwd, output);
  mkdirSync(dirname(path), { recursive: true });
  const [compiler, language] = code.includes('std::') ? ['c++', '-xc++'] : ['cc', '-xc'];
  const kind = output.endsWith('.o') ? '-c' : '-shared';
  execFileSync(compiler, [kind, '-fPIC', '-o', output, language, '-', ...flags], { cwd, input: code });
  return path;
}

/** Compiles and runs a C program, and gives the lines that it prints. */
export function outputOfC(source, ...flags) {
  const folder = lasting({ 'main.c': source });
  must(folder, process.env.CC ?? 'cc', ['-w', ...flags, 'main.c', '-o', 'main']);
  return must(folder, './main', []).split('\n').slice(0, -1);
}

/** What tsc says of the project in a folder: nothing, if all is well. */
export function tsc(folder) {
  const { status, stdout, stderr } = run(folder, bin('tsc'), []);
  return stdout + stderr || (status === 0 ? '' : `tsc ended with ${status}`);
}

/** Starts the command without waiting for it. */
export function start(cwd, args) {
  const child = spawn(FFIPKG, args, { cwd, env: ENV, stdio: ['ignore', 'ignore', 'pipe'] });
  return {
    child,
    ended: new Promise((resolve) => child.on('exit', (status, signal) => resolve(status ?? signal))),
  };
}
