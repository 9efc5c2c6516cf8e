// Runs every case in this process, and prints a line of JSON for each. A crash ends the lines early.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import callbacks from './callbacks.js';
import lifetimes from './lifetimes.js';
import values from './values.js';

const [folder, mode] = process.argv.slice(2);
const canShare = mode !== 'no views';
if (!canShare) {
  // As on Electron.
  const refuse = () => {
    throw new Error('This runtime does not support external buffers');
  };
  createRequire(join(folder, 'dist/index.js'))('koffi').view = refuse;
  const { dlopen } = process;
  process.dlopen = (module, ...rest) => {
    dlopen(module, ...rest);
    if (module.exports.bufferAt) module.exports.bufferAt = refuse;
  };
}
const load = (name) => import(pathToFileURL(join(folder, 'dist', name)).href);
const [lib, core, async] = await Promise.all(['index.js', 'core.js', 'async.js'].map(load));
const context = { lib, core, async, canShare, isSlow: mode === 'valgrind' };

for (const [name, run] of Object.entries({
  ...values(context),
  ...lifetimes(context),
  ...callbacks(context),
})) {
  if (context.isSlow && /endless|too many/.test(name)) continue;
  try {
    await run();
    console.log(JSON.stringify({ name }));
  } catch (error) {
    console.log(JSON.stringify({ name, failure: error?.stack ?? String(error) }));
  }
  if (!context.isSlow) globalThis.gc();
}

if (mode === 'valgrind') {
  // Nobody owns this, so nothing stops the use after free. It shows that valgrind would notice one.
  const pool = lib.pool_new(1);
  lib.pool_free(pool);
  lib.pool_id(pool);
}
