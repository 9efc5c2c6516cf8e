// Joins what several platforms' packages would hold into one, in which each of several has a folder.
import { Scope } from '../../passes/identifiers.js';
import { unique } from '../../support/lists.js';
import type { Emitted } from '../emitted.js';
import { exportKeyword, otherExports } from '../exports.js';
import { joinReports } from '../report.js';
import { BANNER, PURE, quote } from '../text.js';
import { type SharedTypings, uniteTypings } from './typings.js';

/** The same for every platform. */
const COMMON_FILES = /^core\./;

/**
 * Only `require` loads a module on a condition and at once. Each path is written out, so that a bundler
 * follows it.
 */
function emitLoader(entry: string, platforms: readonly string[]): string {
  const cases = platforms.map(
    (platform) =>
      `    case ${quote(platform)}:\n      return require(${quote(`./${platform}/${entry}.js`)});\n`,
  );
  return `${BANNER}exports.load = (platform) => {\n  switch (platform) {\n${cases.join('')}  }\n};\n`;
}

function emitEntry(
  entry: string,
  name: string,
  platforms: readonly string[],
  values: SharedTypings['values'],
): string {
  const scope = new Scope();
  const statements = [...values].map(([exported, where]) => {
    const naming = { local: scope.claim(exported), exports: [exported], display: exported };
    const only = where.length < platforms.length ? `, ${quote(where.join(', '))}` : '';
    const value = `${PURE} $take(${quote(exported)}${only})`;
    return `${exportKeyword(naming)}const ${naming.local} = ${value};${otherExports(naming)}\n`;
  });
  return `${BANNER}import * as $ from "@ffipkg/runtime/bindings";
import { load as $load } from "./${entry}.cjs";
${entry === 'index' ? '' : '\nexport * from "./index.js";\n'}
const $take = $.platformModule(${quote(name)}, [${platforms.map(quote).join(', ')}], $load);

${statements.join('')}`;
}

/** `parts` has each platform's bindings. The first one speaks for all where only one can. */
export function joinPlatforms(name: string, parts: ReadonlyMap<string, Emitted>): Emitted {
  const platforms = [...parts.keys()];
  const all = [...parts.values()];
  const ofEach = <T>(pick: (part: Emitted) => T) =>
    new Map([...parts].map(([key, part]) => [key, pick(part)]));
  const first = all[0] as Emitted;
  const report = joinReports(ofEach((part) => part.report));
  if (parts.size === 1) return { ...first, report };

  const files = new Map<string, string | Uint8Array>();
  for (const [platform, part] of parts) {
    for (const [path, content] of part.files)
      files.set(COMMON_FILES.test(path) ? path : `${platform}/${path}`, content);
  }
  const index = uniteTypings(ofEach(({ typings }) => typings.index));
  const async = uniteTypings(ofEach(({ typings }) => typings.async));
  const values = new Map(index.values);
  if (all.some(({ hasLifecycle }) => hasLifecycle)) values.set('@lifecycle', platforms);
  for (const [entry, exported] of Object.entries({ index: values, async: async.values })) {
    files.set(`${entry}.js`, emitEntry(entry, name, platforms, exported));
    files.set(`${entry}.cjs`, emitLoader(entry, platforms));
  }
  return {
    ...first,
    files,
    typings: { index: index.typings, async: async.typings },
    report,
    version: all.find(({ version }) => version)?.version,
    systemLibraries: unique(all.flatMap(({ systemLibraries }) => systemLibraries)),
    skipped: all.reduce((sum, { skipped }) => sum + skipped, 0),
    leftOutHeaders: unique(all.flatMap(({ leftOutHeaders }) => leftOutHeaders)),
    sample: all.find(({ sample }) => sample && values.get(sample.name)?.length === platforms.length)?.sample,
    warnings: [...parts].flatMap(([platform, { warnings }]) => warnings.map((it) => `${platform}: ${it}`)),
  };
}
