// Node's makers publish no build for musl in a registry, and Bun's do. So Bun stands in for Node, on Debian's musl.
// That shows that a package, its gateway, the helper and koffi's musl build work under musl's loader and C library.
// It does not show Node itself on musl, nor Alpine's own libraries.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { must, run } from '../support/harness.js';
import { cached, download, downloadFromDebian } from './downloads.js';

const BUN_VERSION = '1.4.4';

const MACHINES = {
  x64: { triple: 'x86_64-linux-gnu', bun: 'x64', loader: 'ld-linux-x86-64.so.2' },
  arm64: { triple: 'aarch64-linux-gnu', bun: 'aarch64', loader: 'ld-linux-aarch64.so.1' },
};

/** A stand-in for what only glibc has. Bun and koffi call none of it, and a call would end the process. */
function standIn(symbol) {
  if (/single_threaded|cpu_model|cpu_features|stack_chk_guard/.test(symbol)) return `char ${symbol}[64];`;
  // These run as libgcc is loaded.
  if (/cpu_indicator_init|getauxval/.test(symbol)) return `long ${symbol}(void) { return 0; }`;
  return `void ${symbol}(void) { __builtin_trap(); }`;
}

/** Bun and koffi need a libstdc++, and Debian has none for musl. Its own loads, once the missing symbols exist. */
function runtimeFolder(arch, list) {
  const { triple, loader } = MACHINES[arch];
  const compiler = `${triple}-g++`;
  return cached(`musl-runtime-${arch}@${must('.', compiler, ['-dumpversion']).trim()}`, (draft, home) => {
    mkdirSync(home);
    for (const name of ['libstdc++.so.6', 'libgcc_s.so.1'])
      symlinkSync(must(draft, compiler, [`-print-file-name=${name}`]).trim(), join(home, name));
    // libstdc++ may ask for glibc's loader by name, so the stand-ins go by that name.
    const build = (symbols) => {
      writeFileSync(join(draft, 'glibc.c'), symbols.map(standIn).join('\n'));
      must(draft, compiler, [
        '-w',
        '-shared',
        '-fPIC',
        '-nostdlib',
        '-xc',
        'glibc.c',
        '-o',
        join(home, loader),
      ]);
    };
    build([]);
    build([...new Set(list(home).match(/\w+(?=: symbol not found)/g))]);
  });
}

/** The command that runs Bun, and its environment. */
export function bunOnMusl(arch) {
  const bun = join(download(`@oven/bun-linux-${MACHINES[arch].bun}-musl`, BUN_VERSION), 'bin/bun');
  const root = arch === 'x64' ? '/' : downloadFromDebian('musl', arch);
  const emulator = arch === 'x64' ? [] : ['qemu-aarch64', '-L', root];
  const loader = join(root, 'lib', `${MACHINES[arch].triple.replace('gnu', 'musl')}/libc.so`);
  const list = (folder) => {
    const [program, ...args] = [...emulator, loader, '--library-path', folder, '--list', bun];
    return run('.', program, args).stderr;
  };
  const folder = runtimeFolder(arch, list);
  const env = { LD_LIBRARY_PATH: folder, LD_PRELOAD: join(folder, MACHINES[arch].loader) };
  // qemu itself must not get these libraries.
  return arch === 'x64'
    ? { command: [bun, '--no-install'], env }
    : {
        command: [
          ...emulator,
          ...Object.entries(env).flatMap((pair) => ['-E', pair.join('=')]),
          bun,
          '--no-install',
        ],
        env: {},
      };
}
