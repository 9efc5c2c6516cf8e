// The roots in which other tests run packages must be as bare, and as old, as they claim.
import { expect, test } from 'vitest';
import { lasting } from '../support/harness.js';
import { nodeInBareRoot, nodeOnOldGlibc } from './roots.js';

const folder = lasting({
  'look.cjs': `const { readdirSync, readFileSync } = require('node:fs');
    console.log(JSON.stringify({
      glibc: process.report.getReport().header.glibcVersionRuntime,
      newerCpp: readFileSync('/lib64/libstdc++.so.6').includes('GLIBCXX_3.4.26'),
      files: [...readdirSync('/'), ...readdirSync('/lib64')],
    }));`,
});

test.each([
  ['bare', nodeInBareRoot, { newerCpp: true }],
  ['old', nodeOnOldGlibc, { glibc: '2.28', newerCpp: false }],
])('the %s root has only what Node stands on', { timeout: 400_000 }, (_, node, expected) => {
  const { stdout, stderr } = node(folder, ['look.cjs']);
  expect(stderr).toBe('');
  const seen = JSON.parse(stdout);
  expect(seen).toMatchObject(expected);
  expect(seen.files.filter((name) => /^(usr|etc|libz)/.test(name))).toEqual([]);
});
