// The generator is a one-way pipeline, and the runtime is layered. This holds their imports to that order.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const SOURCE = new URL('../tools/ffipkg/src/', import.meta.url);
/** Each folder may import those before it. `toolchain` is a service for the stages, and the last two join them. */
const ORDER = [
  'support',
  'cli',
  'recipe',
  'toolchain',
  'acquire',
  'model',
  'parse',
  'marshal',
  'passes',
  'suggest',
  'emit',
  'confirm',
  'package',
  'verify',
  'licenses',
  'driver',
  'entries',
];
const TOP_LEVEL = 'the top level';
const IMPORT =
  /^(?:import|(?:import|export)\b[^;'"`]*\bfrom) ['"]([^'"\n]+)['"];|\b(?:import|require)\(\s*['"]([^'"\n]+)['"]/gm;

const stageOf = (path) => (path.includes('/') ? path.split('/')[0] : TOP_LEVEL);
const importsIn = (text) => [...text.matchAll(IMPORT)].map(([, declared, called]) => declared ?? called);

function sourcesIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith('.ts'));
  return new Map(paths.map((path) => [path, readFileSync(new URL(path, folder), 'utf8')]));
}

function mayImport(from, to) {
  if (from === to || to === 'support') return true;
  // The model is plain data, which depends on nothing.
  return from !== 'model' && ORDER.includes(to) && ORDER.indexOf(to) < ORDER.indexOf(from);
}

function violations(path, text) {
  const from = stageOf(path);
  if (!ORDER.includes(from)) return [`${path} is in no stage`];
  const usesKoffi = /(?:from |import\(|require\(|\)\()['"]koffi['"/]/.test(text);
  if (usesKoffi && !path.startsWith('parse/libclang/')) return [`${path} imports koffi`];
  return importsIn(text).flatMap((target) => {
    const to = stageOf(posix.join(posix.dirname(path), target));
    return !target.startsWith('.') || mayImport(from, to) ? [] : [`${path} imports ${to}`];
  });
}

test('every file is in a stage, and imports between the stages run one way', () => {
  expect([...sourcesIn(SOURCE)].flatMap(([path, text]) => violations(path, text))).toEqual([]);
});

test.each([
  ['recipe/a.ts', "import { b } from '../toolchain/b.js';", 'imports toolchain'],
  ['passes/deep/a.ts', "import type {\n  B,\n} from '../../emit/b.js';", 'imports emit'],
  ['cli/a.ts', "export { b } from '../recipe/b.js';", 'imports recipe'],
  ['parse/a.ts', "const b = await import('../passes/b.js');", 'imports passes'],
  ['toolchain/a.ts', "import '../model/b.js';", 'imports model'],
  ['model/a.ts', "import { b } from '../recipe/b.js';", 'imports recipe'],
  ['support/a.ts', "import { b } from '../cli/b.js';", 'imports cli'],
  ['package/a.ts', "import { b } from '../driver/b.js';", 'imports driver'],
  ['driver/a.ts', "import { b } from '../entries/b.js';", 'imports entries'],
  ['parse/c/a.ts', "import koffi from 'koffi';", 'imports koffi'],
  ['entries/a.ts', "const koffi = createRequire(url)('koffi');", 'imports koffi'],
  ['entries/a.ts', "import { b } from '../../other/b.js';", 'imports ..'],
  ['extras/a.ts', '', 'is in no stage'],
  ['loose.ts', '', 'is in no stage'],
])('%s is caught with %j', (path, text, fault) => {
  expect(violations(path, text)).toEqual([`${path} ${fault}`]);
});

test.each([
  ['parse/libclang/a.ts', "import koffi from 'koffi';\nimport { b } from '../../model/b.js';"],
  ['package/a.ts', "import { b } from '../emit/b.js';\nimport { c } from '../support/c.js';"],
  ['entries/a.ts', "import { b } from '../package/b.js';"],
])('%s is allowed %j', (path, text) => {
  expect(violations(path, text)).toEqual([]);
});

/** Each cycle that a depth-first walk closes. An import of types counts like any other. */
function cyclesIn(sources) {
  const done = new Set();
  const visit = (path, trail) => {
    if (trail.includes(path)) return [[...trail.slice(trail.indexOf(path)), path].join(' -> ')];
    if (done.has(path) || !sources.has(path)) return [];
    done.add(path);
    return importsIn(sources.get(path))
      .filter((target) => target.startsWith('.'))
      .map((target) => posix.join(posix.dirname(path), target.replace(/\.js$/, '.ts')))
      .flatMap((target) => visit(target, [...trail, path]));
  };
  return [...sources.keys()].flatMap((path) => visit(path, []));
}

test.each([
  'packages/storable',
  'packages/static-array',
  'packages/rangemin',
  'packages/runtime',
  'tools/bench',
  'tools/ffipkg',
  'tools/setup',
])('%s has no import cycle', (folder) => {
  expect(cyclesIn(sourcesIn(new URL(`../${folder}/src/`, import.meta.url)))).toEqual([]);
});

test('a cycle of types is caught', () => {
  const sources = new Map([
    ['a.ts', "import type { B } from './deep/b.js';"],
    ['deep/b.ts', "export type { A } from '../a.js';"],
  ]);
  expect(cyclesIn(sources)).toEqual(['a.ts -> deep/b.ts -> a.ts']);
});

const RUNTIME = new URL('../packages/runtime/src/', import.meta.url);
const LAYERS = [
  'abi',
  'base',
  'backend',
  'loading',
  'memory',
  'types',
  'errno',
  'lifetimes',
  'calls',
  'api',
  'declare',
  'wrappers',
  'cpp',
  TOP_LEVEL,
];

function upwardImports(path, text) {
  const layerOf = (file) => LAYERS.indexOf(stageOf(file));
  if (layerOf(path) < 0) return [`${path} is in no layer`];
  const targets = importsIn(text);
  return targets
    .filter(
      (target) => target.startsWith('.') && layerOf(posix.join(posix.dirname(path), target)) > layerOf(path),
    )
    .map((target) => `${path} imports ${target}`);
}

test("imports between the runtime's layers run one way", () => {
  const paths = readdirSync(RUNTIME, { recursive: true }).filter((path) => path.endsWith('.ts'));
  expect(paths.flatMap((path) => upwardImports(path, readFileSync(new URL(path, RUNTIME), 'utf8')))).toEqual(
    [],
  );
  expect(upwardImports('memory/a.ts', "import { b } from '../calls/b.js';")).toEqual([
    'memory/a.ts imports ../calls/b.js',
  ]);
});

test("only the runtime's backend uses koffi", () => {
  const paths = readdirSync(RUNTIME, { recursive: true }).filter((path) => path.endsWith('.ts'));
  const users = paths.filter((path) =>
    importsIn(readFileSync(new URL(path, RUNTIME), 'utf8')).some((target) =>
      /(^|\/)koffi(\.js)?$/.test(target),
    ),
  );
  expect(new Set(users.map(stageOf))).toEqual(new Set(['backend']));
});
