// An npm registry on loopback. It has no uplink, so it holds only what a test puts there.
import { spawn } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, realpathSync } from 'node:fs';
import { createServer } from 'node:net';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, vi } from 'vitest';
import { ENV, must, ROOT, read, readJson, write } from '../support/harness.js';
import { download, downloadInstalled } from './downloads.js';

/** The last that runs on Node 20. */
const VERDACCIO = 'verdaccio@6.8.0';
const HOST = '127.0.0.1';

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function untilItAnswers(url, child) {
  for (let tries = 0; tries < 600 && child.exitCode === null; tries++) {
    const response = await fetch(`${url}-/ping`).catch(() => undefined);
    if (response?.ok) return;
    await sleep(100);
  }
  throw new Error('verdaccio did not start');
}

/** Starts a registry that keeps its files in `folder`, and lasts for the test file. */
export async function startRegistry(folder) {
  const address = `${HOST}:${await freePort()}`;
  const url = `http://${address}/`;
  write(folder, {
    // JSON is YAML.
    'config.yaml': {
      storage: './storage',
      max_body_size: '100mb',
      web: { enable: false },
      uplinks: {},
      packages: { '**': { access: '$all', publish: '$all' } },
      log: { type: 'file', path: join(folder, 'log.txt'), level: 'http' },
    },
    npmrc: `//${address}/:_authToken=anonymous\n`,
  });
  const args = ['--config', join(folder, 'config.yaml'), '--listen', address];
  const child = spawn(join(downloadInstalled(VERDACCIO), '.bin/verdaccio'), args, {
    env: { ...ENV, NODE_NO_WARNINGS: '1' },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  afterAll(() => void child.kill());
  await untilItAnswers(url, child);

  // The user's own settings must not lead a publication anywhere else, nor their caches keep one.
  const inherited = Object.keys(ENV).filter((name) => /^p?npm_config_/i.test(name));
  const env = {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    npm_config_registry: url,
    npm_config_userconfig: join(folder, 'npmrc'),
    npm_config_globalconfig: join(folder, 'no-npmrc'),
    npm_config_noproxy: HOST,
    npm_config_cache: join(folder, 'cache'),
    npm_config_audit: 'false',
    npm_config_update_notifier: 'false',
    XDG_CACHE_HOME: join(folder, 'cache'),
    XDG_CONFIG_HOME: folder,
  };

  return {
    /** With this environment, npm and pnpm know no other registry. */
    env,
    url,
    folder,

    /** Publishes tarballs, in this order. */
    publish(...tarballs) {
      for (const tarball of tarballs) must(folder, 'npm', ['publish', tarball], env);
    },

    /** Publishes koffi with the binaries of these platforms. It names no others, since Yarn looks each one up. */
    async mirrorKoffi(platforms = ['linux-x64', 'linux-arm64', 'win32-x64']) {
      const koffi = realpathSync(join(ROOT, 'node_modules/koffi'));
      const { version } = readJson(koffi, 'package.json');
      const names = platforms.map((platform) => `@koromix/koffi-${platform}`);
      for (const name of names) await this.mirror(download(name, version));
      await this.mirror(koffi, {
        optionalDependencies: Object.fromEntries(names.map((it) => [it, version])),
      });
    },

    /** The package of each tarball that has been fetched, in order. */
    async downloads() {
      // The log is written late but in order, so it is whole once it shows a request made now.
      const mark = randomUUID();
      await fetch(`${url}-/ping?${mark}`, { headers: { connection: 'close' } });
      await vi.waitUntil(() => read(folder, 'log.txt').includes(mark), 120_000);
      const requests = read(folder, 'log.txt').matchAll(/GET \/(\S+)\/-\/\S+\.tgz/g);
      return [...requests].map(([, it]) => decodeURIComponent(it));
    },

    names: () => readJson(folder, 'storage/.verdaccio-db.json').list,

    /** Publishes an installed package as it is, without its scripts or its `publishConfig`. */
    async mirror(installed, changes = {}) {
      const manifest = { ...readJson(installed, 'package.json'), ...changes };
      const { name, version } = manifest;
      const file = `${basename(name)}-${version}.tgz`;
      must(dirname(installed), 'tar', [
        '-czf',
        join(folder, file),
        '--hard-dereference',
        '--exclude=node_modules',
        basename(installed),
      ]);
      const tarball = readFileSync(join(folder, file));
      const dist = {
        tarball: `${url}${name}/-/${file}`,
        shasum: createHash('sha1').update(tarball).digest('hex'),
      };
      const response = await fetch(url + name.replace('/', '%2f'), {
        method: 'PUT',
        headers: { 'content-type': 'application/json', connection: 'close' },
        body: JSON.stringify({
          name,
          'dist-tags': { latest: version },
          versions: { [version]: { ...manifest, dist } },
          _attachments: { [file]: { data: tarball.toString('base64'), length: tarball.length } },
        }),
      });
      if (!response.ok) throw new Error(`${name} was refused: ${await response.text()}`);
      return name;
    },
  };
}
