// Runs another platform's own Node and koffi on this machine.
import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ENV, ROOT, read, readJson } from '../support/harness.js';
import { CACHE, download, downloadNode } from './downloads.js';
import { bunOnMusl } from './musl.js';

const NODE_VERSION = '20.20.0';

const WINE = { WINEPREFIX: join(CACHE, 'wine'), WINEDLLOVERRIDES: 'mscoree,mshtml=', WINEDEBUG: '-all' };

/** Output goes through files, since Node under wine cannot write to a pipe. */
function capture(cwd, [program, ...args], env) {
  const folder = mkdtempSync(join(tmpdir(), 'ffipkg-output-'));
  const streams = ['out', 'err'].map((name) => openSync(join(folder, name), 'w'));
  try {
    const stdio = ['ignore', ...streams];
    const { status, error } = spawnSync(program, args, {
      cwd,
      env: { ...ENV, ...env },
      stdio,
      timeout: 100_000,
    });
    if (status !== 0)
      throw new Error(
        `${program} ended with ${error ?? status}: ${read(folder, 'err') || read(folder, 'out')}`,
      );
    return read(folder, 'out');
  } finally {
    streams.forEach(closeSync);
    rmSync(folder, { recursive: true });
  }
}

/** The folder in which koffi finds its binary for that platform. */
function koffiModules(platform) {
  const { version } = readJson(ROOT, 'node_modules/koffi/package.json');
  return join(download(`@koromix/koffi-${platform}`, version), '../..');
}

let isWineReady = false;

const NODES = {
  'linux-x64': (cwd, args) => capture(cwd, [process.execPath, ...args], {}),

  'linux-arm64'(cwd, args) {
    const node = downloadNode('linux-arm64', NODE_VERSION);
    const env = { NODE_PATH: koffiModules('linux-arm64') };
    return capture(cwd, ['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu', node, ...args], env);
  },

  'linux-x64-musl'(cwd, args) {
    const { command, env } = bunOnMusl();
    return capture(cwd, [...command, ...args], { ...env, NODE_PATH: koffiModules('linux-x64') });
  },

  'win32-x64'(cwd, args) {
    const node = downloadNode('win32-x64', NODE_VERSION);
    // Node refuses the Windows 7 that wine claims to be at first.
    if (!isWineReady) capture(cwd, ['wine', 'winecfg', '-v', 'win10'], WINE);
    isWineReady = true;
    return capture(cwd, ['wine', node, ...args], { ...WINE, NODE_PATH: `Z:${koffiModules('win32-x64')}` });
  },
};

/** Gives the output of a run of that platform's Node, or of Bun on musl, which has to succeed. */
export const nodeOn = (platform, cwd, ...args) => NODES[platform](cwd, args);
