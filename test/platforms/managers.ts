// Installs from the loopback registry with each package manager, as a user would.
import { join } from 'node:path';
import { MANAGERS } from '../shipping/support.js';
import { lasting, must, write } from '../support/harness.js';
import { download } from './downloads.js';

const yarn1 = () => [process.execPath, join(download('yarn', '1.22.22'), 'bin/yarn.js')];
const yarn4 = () => [process.execPath, join(download('@yarnpkg/cli-dist', '4.19.0'), 'bin/yarn.js')];

function yarn4Settings({ url, folder }, linker) {
  return {
    YARN_NODE_LINKER: linker,
    YARN_NPM_REGISTRY_SERVER: url,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(url).hostname,
    YARN_GLOBAL_FOLDER: join(folder, 'yarn4'),
    // All that this registry has was published a moment ago.
    YARN_NPM_MINIMAL_AGE_GATE: '0',
    YARN_ENABLE_TELEMETRY: '0',
    YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
    YARN_ENABLE_HARDENED_MODE: '0',
  };
}

/** From each manager to its command, and the settings that keep it to the registry and its folder. */
const SETUPS = {
  npm: () => [['npm'], {}],
  pnpm: ({ folder }) => [[MANAGERS.pnpm], { npm_config_store_dir: join(folder, 'store') }],
  yarn1: ({ url, folder }) => [
    [...yarn1(), '--non-interactive', '--no-default-rc'],
    { YARN_REGISTRY: url, YARN_CACHE_FOLDER: join(folder, 'yarn1') },
  ],
  yarn4: (registry) => [yarn4(), yarn4Settings(registry, 'node-modules')],
  'yarn4-pnp': (registry) => [yarn4(), yarn4Settings(registry, 'pnp')],
};

export const MANAGER_NAMES = Object.keys(SETUPS);

/** Gives the output of a manager's command, which has to succeed. */
export function manage(registry, manager, cwd, ...args) {
  const [[program, ...fixed], settings] = SETUPS[manager](registry);
  return must(cwd, program, [...fixed, ...args], { ...registry.env, ...settings });
}

/** The folder of a new app, which lasts for the test file, after the manager's `add` with these arguments. */
export function install(registry, manager, ...args) {
  const app = lasting({ 'package.json': { private: true } });
  manage(registry, manager, app, 'add', ...args);
  return app;
}

/** The same as on a machine of that platform, which has nothing in its caches. */
export function installFor(registry, manager, platform, ...names) {
  const [os, cpu, libc = 'glibc'] = platform.split('-');
  const [app, folder] = [lasting({ 'package.json': { private: true } }), lasting()];
  const isOther = platform !== 'linux-x64';
  if (isOther && manager === 'yarn4')
    write(app, {
      '.yarnrc.yml': { enableScripts: false, supportedArchitectures: { os: [os], cpu: [cpu], libc: [libc] } },
    });
  const flags =
    isOther && manager !== 'yarn4'
      ? [`--os=${os}`, `--cpu=${cpu}`, `--libc=${libc}`, '--ignore-scripts']
      : [];
  const env = { ...registry.env, npm_config_cache: folder, XDG_CACHE_HOME: folder };
  manage({ ...registry, env, folder }, manager, app, 'add', ...flags, ...names);
  return app;
}

/** What Node needs in order to run an app of that manager's. */
export const nodeFlags = (manager) =>
  manager === 'yarn4-pnp'
    ? ['--require', './.pnp.cjs', '--no-warnings', '--loader', './.pnp.loader.mjs']
    : [];
