// Node's makers publish no build for musl in a registry, and Bun's do. So Bun stands in for Node, on Debian's musl.
// That shows that a package, its gateway, the helper and koffi's musl build work under musl's loader and C library.
// It does not show Node itself on musl, nor Alpine's own libraries. Bun for arm64 does not start under qemu.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { must, run } from '../support/harness.js';
import { cached, download } from './downloads.js';

const BUN_VERSION = '1.4.4';

const LOADER = 'ld-linux-x86-64.so.2';

/** A stand-in for what only glibc has. Bun and koffi call none of it, and a call would end the process. */
function standIn(symbol) {
  if (/single_threaded|cpu_model|cpu_features|stack_chk_guard/.test(symbol)) return `char ${symbol}[64];`;
  // These run as libgcc is loaded.
  if (/cpu_indicator_init|getauxval/.test(symbol)) return `long ${symbol}(void) { return 0; }`;
  return `void ${symbol}(void) { __builtin_trap(); }`;
}

/** Bun and koffi need a libstdc++, and Debian has none for musl. Its own loads, once the missing symbols exist. */
function runtimeFolder(list) {
  const compiler = 'g++';
  return cached(`musl-runtime-x64@${must('.', compiler, ['-dumpversion']).trim()}`, (draft, home) => {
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
        join(home, LOADER),
      ]);
    };
    build([]);
    build([...new Set(list(home).match(/\w+(?=: symbol not found)/g))]);
  });
}

/** The command that runs Bun, and its environment. */
export function bunOnMusl() {
  const bun = join(download('@oven/bun-linux-x64-musl', BUN_VERSION), 'bin/bun');
  const list = (folder) =>
    run('.', '/lib/x86_64-linux-musl/libc.so', ['--library-path', folder, '--list', bun]).stderr;
  const folder = runtimeFolder(list);
  return {
    command: [bun, '--no-install'],
    env: { LD_LIBRARY_PATH: folder, LD_PRELOAD: join(folder, LOADER) },
  };
}
