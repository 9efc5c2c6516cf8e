// Peers are fetched when a suite first needs them, so that they weigh on no other command.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { execute } from '../harness.js';
import type { Untyped } from './generate.js';

const VERSIONS = {
  'better-sqlite3': '12',
  'box2d-wasm': '7',
  bun: '1',
  deno: '2',
  lmdb: '3',
  'sodium-native': '5',
} as const;

export type PeerName = keyof typeof VERSIONS;

/** A folder that `fill` fills once for this user. Addons are built for one Node, so each Node has its own. */
export function cached(name: string, fill: (folder: string) => void): string {
  const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache');
  const folder = join(cache, 'ffipkg-bench', `node-abi-${process.versions.modules}`, name);
  if (!existsSync(join(folder, 'installed'))) {
    console.error(`Installing ${name} in ${folder}, which can take a few minutes`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    fill(folder);
    writeFileSync(join(folder, 'installed'), '');
  }
  return folder;
}

/** The `node_modules` folder that has the peer. */
export function peerModules(name: PeerName): string {
  const spec = `${name}@${VERSIONS[name]}`;
  const folder = cached(spec, (cwd) => {
    writeFileSync(join(cwd, 'package.json'), '{}');
    execute(['npm', 'install', '--no-audit', '--no-fund', '--prefix', cwd, spec], { cwd });
  });
  return join(folder, 'node_modules');
}

export function requirePeer(name: PeerName): Untyped {
  return createRequire(peerModules(name))(name);
}
