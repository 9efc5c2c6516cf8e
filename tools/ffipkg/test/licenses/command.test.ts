import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FFIPKG, must, read, readJson, run, scratch, write } from '../../../../test/support/harness.js';
import { licenses } from '../../dist/index.js';
import { blocks, runExamples } from '../cli/examples.js';

const ADDER = { 'add.h': 'int add(int a, int b);\n', 'add.c': 'int add(int a, int b) { return a + b; }\n' };

test('--license is recorded, shown, kept and replaced, and a shipped library counts as static', async () => {
  const cwd = scratch(ADDER);
  const stated = () => ['ffipkg.json', 'package.json'].map((file) => readJson(cwd, 'c-add', file).license);
  const typo = run(cwd, FFIPKG, ['add.h', 'add.c', '--license', 'Apahce-2.0']);
  expect(typo).toMatchObject({ status: 2, stderr: expect.stringContaining('Apache-2.0') });
  expect(existsSync(join(cwd, 'c-add'))).toBe(false);

  must(cwd, 'cc', ['-shared', '-fPIC', 'add.c', '-o', 'libadd.so']);
  must(cwd, FFIPKG, ['add.h', '-L.', '-ladd', '--license', 'lgpl-2.1-or-later']);
  expect(stated()).toEqual(['LGPL-2.1-or-later', 'LGPL-2.1-or-later']);
  expect(read(cwd, 'c-add/README.md')).toContain('`LGPL-2.1-or-later`');
  expect(readJson(cwd, 'c-add/dist/report.json').linking).toBe('static');
  const { packages } = await licenses({ for: 'proprietary', cwd: join(cwd, 'c-add') });
  expect(packages).toMatchObject([{ name: 'c-add', linking: 'static', verdict: 'conditional' }]);

  write(cwd, { 'c-add/package.json': { ...readJson(cwd, 'c-add/package.json'), license: 'MIT' } });
  must(cwd, FFIPKG, ['-p', 'c-add']);
  expect(stated()).toEqual(['LGPL-2.1-or-later', 'MIT']);
  must(cwd, FFIPKG, ['-p', 'c-add', '--license', 'proprietary']);
  expect(stated()).toEqual(['proprietary', 'UNLICENSED']);
});

test("with no folder it judges the workspace's generated packages, built or not", () => {
  const member = (name, keys) => ({
    [`packages/${name}/package.json`]: { name },
    [`packages/${name}/ffipkg.json`]: { formatVersion: 1, name, headers: ['a.h'], ...keys },
  });
  const cwd = scratch({
    'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
    'packages/app/package.json': { name: 'app' },
    ...member('embedded', { license: 'LGPL-3.0-only', static: true }),
    ...member('linked', { license: 'LGPL-3.0-only' }),
    ...member('silent', {}),
    ...member('strong', { license: 'GPL-2.0-or-later' }),
  });
  expect(must(cwd, FFIPKG, ['licenses', '--for', 'MIT'])).toMatch(
    /^For MIT:\nyes, if +embedded .*static.*\nyes +linked .*dynamic.*\nunknown +silent .*\nno +strong .*\nThis is a guide.*\n$/,
  );
  const named = JSON.parse(must(cwd, FFIPKG, ['licenses', '--for', 'private', '--json', 'packages/strong']));
  expect(named).toMatchObject({ ok: true, for: 'private', packages: [{ name: 'strong', verdict: 'yes' }] });

  expect(run(cwd, FFIPKG, ['licenses']).status).toBe(2);
  expect(run(cwd, FFIPKG, ['licenses', '--for', 'MTI'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('MIT'),
  });
  expect(run(cwd, FFIPKG, ['licenses', '--for', 'MIT', 'packages/app']).status).toBe(1);
  write(cwd, member('silent', { license: 'nonsense' }));
  expect(run(cwd, FFIPKG, ['licenses', '--for', 'MIT'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('silent/ffipkg.json: "nonsense" is not'),
  });
});

test('outside a workspace it judges the packages that were generated in the folder', () => {
  const recipe = { formatVersion: 1, name: 'c-a', headers: ['a.h'], license: 'MIT' };
  const cwd = scratch({ 'a.h': '', 'c-a/ffipkg.json': recipe, 'src/app.js': '' });
  expect(must(cwd, FFIPKG, ['licenses', '--for', 'MIT'])).toMatch(/^For MIT:\nyes +c-a .*\nThis is a guide/);
  expect(run(join(cwd, 'src'), FFIPKG, ['licenses', '--for', 'MIT']).status).toBe(1);
});

test('the examples in docs/licences.md run', () => {
  const { commands, program } = runExamples(scratch(), 'licences.md');
  expect(commands.at(-1)).toContain(blocks('licences.md', 'text')[0]);
  expect(program).toBe('c-sndfile no');
});
