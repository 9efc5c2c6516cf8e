// Writes core.js and its types, through which an app reaches the core packages without installing them.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { BANNER, quote } from './text.js';

const PACKAGES = ['@ffipkg/runtime', '@ffipkg/storable', '@ffipkg/static-array', '@ffipkg/rangemin'];

/**
 * Each is named in full, so that a bundler follows it and a later release of the core adds nothing by surprise.
 * They are read from the one statement that ends the package's bundle, which is much quicker than importing it.
 */
function exportsOf(name: string): string[] {
  // Yarn's Plug'n'Play would not resolve the name, since the core is inside this tool and is no dependency of it.
  const tool = dirname(createRequire(import.meta.url).resolve('ffipkg/package.json'));
  const bundle = readFileSync(join(tool, 'dist/carried-core', basename(name), 'dist/index.js'), 'utf8');
  const statement = bundle.slice(bundle.lastIndexOf('export {'));
  return (statement.match(/[\w$]+(?=,| })/g) ?? []).sort();
}

/** The runtime's types read this, to know how wide a `long` or a `wchar_t` is. */
export function declarePlatforms(platforms: readonly string[]): string {
  const members = platforms.map((platform) => `${quote(platform)}: true`);
  return `declare global { interface FfipkgPlatforms { ${members.join('; ')} } }`;
}

export const redeclarePlatforms = (typings: string, platforms: readonly string[]): string =>
  typings.replace(/^declare global \{ interface FfipkgPlatforms .*/m, declarePlatforms(platforms));

export function emitCore(): { js: string; dts: string } {
  const values = PACKAGES.map(
    (name) =>
      `export {\n${exportsOf(name)
        .map((each) => `  ${each},\n`)
        .join('')}} from ${quote(name)};\n`,
  ).join('');
  const types = PACKAGES.map((name) => `export type * from ${quote(name)};\n`).join('');
  return {
    js: BANNER + values,
    dts: `${BANNER}/// <reference lib="esnext.disposable" />\n${values}${types}`,
  };
}
