// Runs this machine's Node in a root of its own, which has no library but those that Node itself stands on.
import { readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { must, run } from '../support/harness.js';
import { downloadFromConda } from './downloads.js';

/** What every glibc system has. */
const C_LIBRARY = /^(lib(c|m|dl|rt|pthread|util|resolv|anl|mvec)\.so\.\d|ld-linux-x86-64\.so\.2)$/;

/** From each name that `pattern` matches in a folder to its file. */
const filesIn = (folder, pattern) =>
  Object.fromEntries(
    readdirSync(folder).flatMap((name) => (pattern.test(name) ? [[name, join(folder, name)]] : [])),
  );

/** From the name of each library that Node needs to this machine's file. */
function librariesOfNode() {
  const lines = must('.', 'ldd', [process.execPath]).matchAll(/(\S+) => (\S+)/g);
  return Object.fromEntries([...lines].map(([, name, file]) => [name, file]));
}

/** Of this machine's folders, the root has only `cwd` and those that `also` lists, each at its own path. */
function nodeWith(libraries, cwd, args, { also = [], env = {} } = {}) {
  const files = Object.entries(libraries).map(([name, file]) => [realpathSync(file), `/lib64/${name}`]);
  return run(cwd, 'bwrap', [
    ...[...files, [process.execPath, '/bin/node']].flatMap((pair) => ['--ro-bind', ...pair]),
    ...['--symlink', 'lib64', '/lib', '--dir', '/tmp', '--dev', '/dev', '--ro-bind', '/proc', '/proc'],
    ...[cwd, ...also].flatMap((folder) => ['--bind', folder, folder]),
    ...['--chdir', cwd, '--die-with-parent', '--clearenv'],
    ...Object.entries(env).flatMap((pair) => ['--setenv', ...pair]),
    ...['/bin/node', ...args],
  ]);
}

/** With this machine's glibc and libstdc++. Gives the status and the output, as `run` does. */
export function nodeInBareRoot(cwd, args, options?) {
  const ofNode = librariesOfNode();
  return nodeWith({ ...filesIn(join(ofNode['libc.so.6'], '..'), C_LIBRARY), ...ofNode }, cwd, args, options);
}

/** The same with glibc 2.28 and the libstdc++ of gcc 8, which are the oldest that Node runs on. */
export function nodeOnOldGlibc(cwd, args, options?) {
  const glibc = join(downloadFromConda('sysroot_linux-64', '2.28'), 'x86_64-conda-linux-gnu/sysroot/lib64');
  const gcc = (name) => join(downloadFromConda(name, '8.5.0'), 'lib');
  const libraries = {
    ...librariesOfNode(),
    ...filesIn(glibc, C_LIBRARY),
    ...filesIn(gcc('libstdcxx-ng'), /^libstdc\+\+\.so\.6$/),
    ...filesIn(gcc('libgcc-ng'), /^lib(gcc_s|atomic)\.so\.1$/),
  };
  return nodeWith(libraries, cwd, args, options);
}
