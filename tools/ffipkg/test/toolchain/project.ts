import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { compileTo, scratch } from '../../../../test/support/harness.js';
import { resolveRecipe } from '../../src/recipe/file.js';
import { findToolchain, resolveInputs, resolveLinkage } from '../../src/toolchain/index.js';

/** A temporary folder with these files, and a cache of its own. */
export function project(files = {}) {
  const root = scratch(files, 'ffipkg test é$-');
  const path = (name) => join(root, name);
  const write = (name, text, mode = 0o644) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text, { mode });
    return path(name);
  };
  vi.stubEnv('FFIPKG_CACHE_DIR', path('cache'));
  onTestFinished(() => vi.unstubAllEnvs());
  const run = (program, args, input = '') => execFileSync(program, args, { cwd: root, input }).toString();
  const build = (...args) => compileTo(root, ...args);
  return { root, path, write, run, build };
}

export const recipeOf = (keys) => ({ ...resolveRecipe({ name: 'c-test', headers: [] }, '/'), ...keys });

export function inputsOf(keys) {
  return resolveInputs(recipeOf(keys), findToolchain({}));
}

export function resolveAll(keys, named, more = {}) {
  const recipe = recipeOf(keys);
  const toolchain = findToolchain({});
  const inputs = resolveInputs(recipe, toolchain);
  const linkage = resolveLinkage(recipe, inputs, toolchain, { named, reached: named, ...more });
  return { recipe, toolchain, inputs, linkage };
}

export function failure(code, text = '') {
  return expect.objectContaining({
    code,
    message: expect[text instanceof RegExp ? 'stringMatching' : 'stringContaining'](text),
  });
}
