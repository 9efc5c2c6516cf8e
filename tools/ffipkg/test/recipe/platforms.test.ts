import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../../../test/support/harness.js';
import { overrideRecipe, readRecipe, resolveRecipe } from '../../src/recipe/file.js';
import { recipeFor } from '../../src/recipe/platforms.js';
import { parseTarget } from '../../src/recipe/targets.js';

const common = { formatVersion: 2, name: 'a', headers: ['a.h'], defines: ['ALL'], macros: { A: 'int' } };
const open = (platforms) => readRecipe(scratch({ 'ffipkg.json': { ...common, platforms } }));

test('lists replace, objects add, later entries win, and paths start from the recipe', () => {
  const stored = open({
    'linux-*': { defines: ['LINUX'], sources: ['posix.c'] },
    '*-musl': { defines: [], macros: { B: 'long' } },
    'linux-x64': { static: true },
  });
  const on = (platform) => recipeFor(resolveRecipe(stored, '/app'), parseTarget(platform));
  const sources = [join('/app', 'posix.c')];
  expect(on('linux-x64')).toMatchObject({ defines: ['LINUX'], sources, static: true });
  expect(on('linux-x64-musl')).toMatchObject({ defines: [], sources, static: false });
  expect(on('linux-x64-musl').macros).toEqual({ A: 'int', B: 'long' });
  expect(on('win32-x64')).toEqual(resolveRecipe(common, '/app'));
  expect(overrideRecipe(stored, { all: true }, '/app', '/app').platforms).toEqual(stored.platforms);
});

test.each([
  [{ 'windows-*': {} }, /"windows-\*", which matches no platform.*win32-\*/s],
  [{ 'aarch64-linux-gnu': {} }, /Did you mean linux-arm64\?/],
  [{ '': {} }, /matches no platform/],
  [{ '*': { name: 'b' } }, /"platforms.\*.name" cannot differ/],
  [{ '*': { platforms: {} } }, /cannot differ/],
  [{ '*': { define: [] } }, /nearest known key is "defines"/],
  [{ '*': { libraries: 'z' } }, /Give a list/],
  [{ '*': { flags: ['-DA -DB'] } }, /several arguments/],
  [{ '*': { functions: [] } }, /"platforms.\*.functions" cannot be a list/],
  [{ '*': [] }, /cannot be a list/],
  [[], /"platforms" cannot be a list/],
])('%j is refused', (platforms, message) => expect(() => open(platforms)).toThrow(message));
