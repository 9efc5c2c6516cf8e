// Joins what several platforms' packages would hold into one, in which each of several has a folder.
import { unique } from '../../support/lists.js';
import { joinSummaries } from '../api/index.js';
import { redeclarePlatforms } from '../core.js';
import type { Emitted } from '../emitted.js';
import { joinReports } from '../report.js';
import { PURE, property, quote } from '../text.js';
import { type Fallback, uniteModules } from './modules.js';
import { MODULES, placeOf } from './parts.js';
import { uniteTypings } from './typings.js';

const unavailable =
  (name: string): Fallback =>
  (exported, where) =>
    `${PURE} $.unavailable(${[name, exported, where.join(', ')].map(quote).join(', ')})`;

const fallbacksOf = (name: string): Record<(typeof MODULES)[number], Fallback> => ({
  // A name that starts with `@` is for the runtime, which takes its absence as it is.
  'index.js': (exported, where) =>
    exported.startsWith('@') ? 'undefined' : unavailable(name)(exported, where),
  // What is a function on one platform may be a constant on another.
  'async.js': (exported) => property('$sync', exported),
  'api.js': unavailable(name),
});

/** `parts` has each platform's bindings. The first one speaks for all where only one can. */
export function joinPlatforms(name: string, parts: ReadonlyMap<string, Emitted>): Emitted {
  const platforms = [...parts.keys()];
  const all = [...parts.values()];
  const ofEach = <T>(pick: (part: Emitted) => T) =>
    new Map([...parts].map(([key, part]) => [key, pick(part)]));
  const ofSome = <T>(pick: (part: Emitted) => T | undefined) =>
    new Map([...ofEach(pick)].filter((entry): entry is [string, T] => entry[1] !== undefined));
  const first = all[0] as Emitted;
  const report = joinReports(ofEach((part) => part.report));
  if (parts.size === 1) return { ...first, report, parts };

  const files = new Map<string, string | Uint8Array>();
  for (const [platform, part] of parts) {
    for (const [path, content] of part.files) {
      files.set(placeOf(path, platform, parts.size), content);
      // All are gathered at the top too. Two platforms' texts may differ under one name, so each keeps its own.
      if (path.startsWith('licenses/') && !files.has(path)) files.set(path, content);
    }
  }
  const index = uniteTypings(ofEach(({ typings }) => typings.index));
  const async = uniteTypings(ofEach(({ typings }) => typings.async));
  const api = ofSome(({ typings }) => typings.api);
  for (const file of MODULES) {
    const texts = ofSome((part) => part.files.get(file)?.toString());
    if (texts.size > 0) files.set(file, uniteModules(name, texts, fallbacksOf(name)[file]));
  }
  const declareAll = (text: string): string => redeclarePlatforms(text, platforms);
  files.set('core.d.ts', declareAll(String(files.get('core.d.ts'))));
  const { typings, values } = index;
  return {
    ...first,
    parts,
    platforms,
    files,
    typings: {
      index: { ...typings, opening: unique(typings.opening.map(declareAll)) },
      async: async.typings,
      ...(api.size > 0 && { api: uniteTypings(api).typings }),
    },
    ...(api.size > 0 && { api: joinSummaries(all.flatMap((part) => part.api ?? [])) }),
    report,
    version: all.find(({ version }) => version)?.version,
    systemLibraries: unique(all.flatMap(({ systemLibraries }) => systemLibraries)),
    skipped: all.reduce((sum, { skipped }) => sum + skipped, 0),
    leftOutHeaders: unique(all.flatMap(({ leftOutHeaders }) => leftOutHeaders)),
    sample: all.find(({ sample }) => sample && values.get(sample.name)?.length === platforms.length)?.sample,
    warnings: [...parts].flatMap(([platform, { warnings }]) => warnings.map((it) => `${platform}: ${it}`)),
  };
}
