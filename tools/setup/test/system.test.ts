import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hasCommand, hasHeader, hasLibclang } from '../src/probes.js';
import { requirementsFor } from '../src/requirements.js';
import { installMissing } from '../src/system.js';

const sqlite = {
  isPresent: () => false,
  packages: { apt: 'libsqlite3-dev', dnf: 'sqlite-devel', brew: 'sqlite' },
};
const present = { isPresent: () => true, packages: { apt: 'gcc' } };
const oldClang = { isPresent: () => false, packages: { apt: 'libclang-14-dev' }, ifAvailable: true };

function install(requirements, { manager = 'apt-get', isRoot = true, fails = /^$/ } = {}) {
  const [shown, said] = [[], []];
  const ok = installMissing(requirements, {
    isRoot,
    hasCommand: (name) => name === manager,
    run: (command, output) => {
      if (output === 'shown') shown.push(command.join(' '));
      return !fails.test(command.join(' '));
    },
    say: (line) => said.push(line),
  });
  return { ok, shown, said: said.join('\n') };
}

test('runs and says nothing when all is there', () => {
  expect(install([present])).toEqual({ ok: true, shown: [], said: '' });
});

test('a program of conda-forge comes through micromamba, whose absence is explained', () => {
  const zig = { isPresent: () => false, packages: {}, conda: { name: 'zig', version: '1' } };
  expect(install([zig], { manager: 'micromamba' })).toMatchObject({
    ok: true,
    shown: [expect.stringMatching(/^micromamba create .*conda-forge .*zig==1$/)],
  });
  expect(install([zig], { manager: 'micromamba', fails: /zig/ })).toMatchObject({ ok: false });
  expect(install([zig])).toEqual({
    ok: false,
    shown: [],
    said: expect.stringContaining('Install micromamba'),
  });
});

test('installs only what is missing, and says so', () => {
  expect(install([present, sqlite, oldClang])).toEqual({
    ok: true,
    shown: [
      'apt-get update -qq',
      'apt-get install -y --no-install-recommends -o DPkg::Lock::Timeout=300 libsqlite3-dev libclang-14-dev',
    ],
    said: 'Installing system packages with apt: libsqlite3-dev libclang-14-dev',
  });
});

test('goes without what the distribution does not have', () => {
  expect(install([oldClang], { fails: /show libclang-14/ })).toEqual({ ok: true, shown: [], said: '' });
});

test('uses sudo where it asks for no password', () => {
  expect(install([sqlite], { manager: 'dnf', isRoot: false }).shown).toEqual([
    'sudo -n dnf install -y sqlite-devel',
  ]);
});

test.each([
  [
    'apt-get',
    /sudo/,
    'sudo apt-get update && sudo apt-get install -y --no-install-recommends libsqlite3-dev',
  ],
  ['dnf', /sudo/, 'sudo dnf install -y sqlite-devel'],
  ['brew', /brew/, 'brew install sqlite'],
  ['pacman', /sudo/, 'sudo dnf install -y sqlite-devel'],
])('where %s cannot install, prints the command', (manager, fails, command) => {
  const { ok, said } = install([sqlite], { manager, isRoot: false, fails });
  expect(ok).toBe(false);
  expect(said.split('\n')).toContain(`  ${command}`);
});

test('the demo needs less than the tests, and they less than the benchmark', () => {
  const names = (purpose) => requirementsFor(purpose).map(({ packages }) => packages.apt);
  expect(names('demo')).toEqual(['gcc', 'libc6-dev', 'libclang-dev', 'pkg-config', 'libsqlite3-dev']);
  expect(names('test')).toContain('xvfb');
  expect(names('test')).not.toContain('bindgen');
  expect(names('bench')).toEqual(expect.arrayContaining([...names('test'), 'bindgen']));
});

test('probes tell what is there from what is not', () => {
  expect([hasHeader('stdio.h'), hasCommand('node'), hasLibclang()]).toEqual([true, true, true]);
  expect([hasHeader('no/such.h'), hasCommand('no-such-command'), hasLibclang(1)]).toEqual([
    false,
    false,
    false,
  ]);
});

test('the root, which a git URL installs, agrees with the tool and with the pinned pnpm', () => {
  const read = (path) => JSON.parse(readFileSync(new URL(path, import.meta.url), 'utf8'));
  const root = read('../../../package.json');
  expect(root.dependencies).toEqual(read('../../ffipkg/package.json').dependencies);
  expect(`pnpm@${read('../package.json').devDependencies.pnpm}`).toBe(root.packageManager);
  // It would break `pnpm exec turbo`.
  expect(root.devDependencies).not.toHaveProperty('pnpm');
});
