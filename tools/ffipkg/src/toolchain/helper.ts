// Compiles `native/helper`, which is the same for every package of one target.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Target } from '../recipe/targets.js';
import { namesIn } from './files.js';
import { lookUp, remember } from './gateway/cache.js';
import { excerpt } from './gateway/compile.js';
import type { Compiler } from './tools/compiler.js';
import { runAside } from './tools/run.js';
import type { Toolchain } from './tools/toolchain.js';

/** The helper's name in `dist/`. */
export const HELPER_FILE = 'helper.node';

/** A runtime uses only a helper of its own version. Raise both when a release changes what either expects of the other. */
const VERSION = 1;
const LOADER_NAME = `libffipkg-helper.so.${VERSION}`;
const PLATFORMS = /^((linux|darwin)-(x64|arm64)(-musl)?|win32-x64)$/;

export interface Helper {
  readonly library?: Uint8Array;
  readonly warnings?: readonly string[];
}

function systemFlags({ os, arch }: Target, { family, version, zig }: Compiler): string[] {
  if (zig && os === 'win32') return [];
  // It aims at the oldest glibc by itself. It lacks -Bsymbolic-functions, which protected symbols do not need.
  if (zig && os === 'linux') return [`-Wl,-soname,${LOADER_NAME}`, '-DEXPORT_VISIBILITY="protected"'];
  // The last two would make it differ from build to build.
  if (os === 'win32') return ['-s', '-static', '-Wl,--no-insert-timestamp', '-Wl,--disable-auto-image-base'];
  if (os === 'darwin') return ['-mmacosx-version-min=11.0', '-install_name', LOADER_NAME];
  const callsLibraryForAtomics =
    arch === 'arm64' && Number.parseInt(version, 10) >= (family === 'gcc' ? 10 : 12);
  return [
    // Linked with no library, it asks for no version of glibc. So it may need nothing of the compiler's library either.
    ...['-nostdlib', '-fno-stack-protector', '-U_FORTIFY_SOURCE'],
    ...(callsLibraryForAtomics ? ['-mno-outline-atomics'] : []),
    // Plain -Bsymbolic would make its own `dlsym` find its own `dlopen` and `longjmp`, and not the C library's.
    ...['-Wl,-Bsymbolic-functions', `-Wl,-soname,${LOADER_NAME}`, '-Wl,--strip-debug'],
  ];
}

function helperFlags(target: Target, compiler: Compiler): string[] {
  return [
    ...['-O2', '-std=gnu11', '-shared', '-fPIC', '-fvisibility=hidden', '-fno-strict-aliasing', '-fno-lto'],
    ...[`-DHELPER_VERSION=${VERSION}`, `-DHELPER_NAME="${LOADER_NAME}"`],
    ...systemFlags(target, compiler),
  ];
}

/** The compiler starts at once, and runs while the headers are read. A package does without the helper if it must. */
export async function buildHelper(toolchain: Toolchain): Promise<Helper> {
  const compiler = PLATFORMS.test(toolchain.target.platform) ? toolchain.optionalCc() : undefined;
  if (!compiler) return {};
  const folder = dirname(createRequire(import.meta.url).resolve('#native/helper/helper.c'));
  const flags = helperFlags(toolchain.target, compiler);
  const key = [
    compiler.identity,
    ...flags,
    ...namesIn(folder).map((name) => readFileSync(join(folder, name))),
  ];
  const known = lookUp<Uint8Array>(key);
  if (known) return { library: known.value };

  const work = mkdtempSync(join(tmpdir(), 'ffipkg-'));
  const output = join(work, HELPER_FILE);
  try {
    const sources = ['helper.c', 'assembly.S'].map((name) => join(folder, name));
    const { ok, stderr } = await runAside(compiler.command, [...flags, ...sources, '-o', output]);
    if (ok) return { library: remember(key, { value: readFileSync(output), read: [] }) };
    const problem = `${compiler.command.join(' ')} cannot compile ffipkg's helper, so calls are slower, and what needs the helper throws`;
    return { warnings: [`${problem}:\n${excerpt(stderr)}`] };
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
