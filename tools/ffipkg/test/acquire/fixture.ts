// A project whose build takes no time: a `configure` written by hand, and a makefile that counts its runs.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { read, scratch, write } from '../../../../test/support/harness.js';
import { acquire } from '../../src/acquire/index.js';
import { resolveRecipe } from '../../src/recipe/file.js';
import { parseTarget } from '../../src/recipe/targets.js';
import { findToolchain } from '../../src/toolchain/index.js';

const host = findToolchain();
const dirs = host.systemDirs(true);
const ar = host.binutil('ar');
const quick = { ...host, systemDirs: () => dirs, binutil: () => ar };

/** This machine's compiler, under another platform's name. */
export const posingAs = (platform) => ({ ...quick, target: parseTarget(platform) });

export const INSTALL =
  'mkdir -p $(DESTDIR)/ffipkg/include $(DESTDIR)/ffipkg/lib; cp -R $(src)/include $(DESTDIR)/ffipkg';

export function makefile({ all = 'true', install = 'true' } = {}) {
  return `all:\n\t@echo >>$(RUNS)\n\t@${all}\ninstall:\n\t@${INSTALL}\n\t@cd $(DESTDIR)/ffipkg; ${install}\n`;
}

export function tinyProject(files = {}, steps = {}) {
  const root = scratch();
  const folder = join(root, 'tiny');
  write(folder, {
    configure: 'src=$(cd "$(dirname "$0")"; pwd); { echo "src = $src"; cat "$src/Makefile.in"; } >Makefile\n',
    'Makefile.in': makefile(steps),
    'include/tiny.h': 'int tiny(void);\n',
    LICENSE: 'Use it.\n',
    ...files,
  });
  vi.stubEnv('FFIPKG_CACHE_DIR', join(root, 'cache'));
  vi.stubEnv('RUNS', join(root, 'runs'));
  onTestFinished(() => vi.unstubAllEnvs());
  const buildAll = (keys = {}, toolchains = [quick], progress = {}) =>
    acquire(
      resolveRecipe({ formatVersion: 2, name: 'a', project: folder, ...keys }, root),
      toolchains,
      progress,
    );
  return {
    root,
    folder,
    buildAll,
    build: async (keys?) => (await buildAll(keys))[0],
    runs: () => (existsSync(join(root, 'runs')) ? read(root, 'runs').length : 0),
  };
}
