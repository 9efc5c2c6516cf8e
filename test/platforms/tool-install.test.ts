// The tool itself, installed as a user would and then used. Each test builds the repository from nothing.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { APP, commit, freshCheckout, pack, queryThrough } from '../../tools/ffipkg/test/install/support.js';
import { evaluate, must, scratch } from '../support/harness.js';

function installTool(source, checkout) {
  const project = scratch(APP);
  must(project, 'npm', ['install', '--prefer-offline', source]);
  rmSync(checkout, { recursive: true });
  return project;
}

test('the tool works from its tarball', { timeout: 600_000 }, () => {
  const checkout = freshCheckout();
  const project = installTool(pack(join(checkout, 'tools/ffipkg')), checkout);
  expect(queryThrough(join(project, 'node_modules/.bin/ffipkg'))).toBe('42');
  expect(evaluate(project, "import { doctor } from 'ffipkg'; console.log((await doctor()).ok)")).toBe('true');
});

test('the tool works from a git URL', { timeout: 600_000 }, () => {
  const checkout = freshCheckout();
  commit(checkout);
  const project = installTool(`git+file://${checkout}`, checkout);
  expect(queryThrough(join(project, 'node_modules/.bin/ffipkg'))).toBe('42');
});
