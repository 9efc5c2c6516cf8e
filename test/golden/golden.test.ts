import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { bind } from '../../tools/ffipkg/src/driver/pipeline.js';
import { nativeSource } from '../../tools/ffipkg/src/emit/native.js';
import { MODULES } from '../../tools/ffipkg/src/emit/platforms/parts.js';
import { readModule } from '../../tools/ffipkg/src/emit/platforms/statements.js';
import { resolveRecipe } from '../../tools/ffipkg/src/recipe/file.js';
import { HOST } from '../../tools/ffipkg/src/recipe/targets.js';
import { compileTo, lasting } from '../support/harness.js';

// Every gateway here compiles, so compiling it would change no text, and would take minutes.
vi.mock('../../tools/ffipkg/src/toolchain/gateway/parts.js', () => ({
  compileGateway: async () => ({ ok: true, value: Buffer.alloc(0), read: [] }),
}));
vi.mock('../../tools/ffipkg/src/toolchain/gateway/link.js', async (original) => ({
  ...(await original()),
  link: () => ({ ok: true, library: Buffer.alloc(0) }),
}));

const CASES = join(import.meta.dirname, 'cases');
const EXPECTED = join(import.meta.dirname, 'expected');
const REWRITES = import.meta.env.MODE === 'rewrite';
/** Alike in every package, and pinned by test/promises. */
const LEFT_OUT = /^core\./;

/** What the report says of the binaries, which are stand-ins here. */
const OF_THE_BINARIES = /(?<=\n) {2}"requires": .*\n|,\n {2}"shipped": \[[\s\S]*?\n {2}\]/g;

const filesIn = (folder) => readdirSync(folder, { recursive: true }).filter((file) => file.includes('.'));
const headers = filesIn(CASES).filter((file) => /\.h(pp)?$/.test(file));
const withExtension = (header, extension) => header.replace(/\.\w+$/, extension);
const symbolsIn = (header) => readFileSync(join(CASES, header), 'utf8').match(/\blib_\w+/g) ?? [];

const work = lasting();
/** Defines every name in the cases that starts with `lib_`. */
const library = join(work, 'libgolden.so');

beforeAll(() => {
  // The stand-in gateways must not reach the real cache.
  vi.stubEnv('FFIPKG_CACHE_DIR', join(work, 'cache'));
  const input = [...new Set(headers.flatMap(symbolsIn))].map((name) => `void ${name}(void) {}\n`).join('');
  compileTo(work, basename(library), input);
});

async function generate(header) {
  const keysFile = join(CASES, withExtension(header, '.json'));
  const stored = {
    formatVersion: 1,
    name: 'golden',
    headers: [`./${basename(header)}`],
    libraries: symbolsIn(header).length > 0 ? [library] : [],
    ...(existsSync(keysFile) && JSON.parse(readFileSync(keysFile, 'utf8'))),
  };
  const { files, warnings } = await bind(resolveRecipe(stored, join(CASES, dirname(header))), {});
  // This throws on a statement that the modules of several platforms could not share.
  if (!stored.targets) for (const name of MODULES.filter((it) => files.has(it))) readModule(files.get(name));
  const texts = [...files].filter(([name, text]) => typeof text === 'string' && !LEFT_OUT.test(name));
  if (warnings.length > 0) texts.push(['warnings', warnings.join('\n')]);
  const portable = (text) =>
    (stored.targets ? text : text.replaceAll(HOST.platform, '<host>'))
      .replaceAll(basename(header), '<header>')
      .replace(OF_THE_BINARIES, '');
  return new Map(texts.sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, text]) => [name, portable(text)]));
}

/** Puts `…` for the paragraphs that the baseline has too, and for the first lines of one that starts alike. */
function abridge(text, baseline = '') {
  const known = baseline.trim().split('\n\n');
  const shorten = (paragraph) => {
    if (known.includes(paragraph)) return '…';
    const lines = paragraph.split('\n');
    const shared = known
      .map((other) => other.split('\n'))
      .map((other) => lines.findIndex((line, at) => line !== other[at]));
    const count = Math.max(...shared);
    return count > 2 && lines[0].startsWith('// Generated')
      ? ['…', ...lines.slice(count)].join('\n')
      : paragraph;
  };
  return text
    .trim()
    .split('\n\n')
    .map(shorten)
    .join('\n\n')
    .replace(/…(\n\n…)+/g, '…');
}

const NATIVE = join(import.meta.dirname, '../../tools/ffipkg/native/gateway');
/** A gateway names the fixed files that it has copies of, and their text is not repeated here. */
const native = nativeSource(
  'gateway',
  filesIn(NATIVE).filter((file) => /\.h(pp)?$/.test(file)),
).replace(/^.* native\/.*$/gm, '');
const baselines = new Map();

test.each(headers)('%s', async (header) => {
  const baseline = header.replace(/[\w-]+(?=\.)/, 'baseline');
  if (!baselines.has(baseline)) baselines.set(baseline, await generate(baseline));
  const common = header === baseline ? new Map() : baselines.get(baseline);
  const text = [...(await generate(header))]
    .map(
      ([name, text]) =>
        `======== ${name}\n${abridge(text, name.startsWith('gateway.') ? `${native}\n\n${common.get(name) ?? ''}` : common.get(name))}\n`,
    )
    .join('\n');
  expect(text).not.toContain(import.meta.dirname);
  expect(text).not.toContain(work);

  const path = join(EXPECTED, withExtension(header, '.txt'));
  if (REWRITES) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  expect(text, 'If the change is meant, run: npm run golden').toBe(readFileSync(path, 'utf8'));
});

test('no expected file has lost its case', () => {
  const stale = () =>
    filesIn(EXPECTED).filter((file) => !headers.some((it) => withExtension(it, '.txt') === file));
  if (REWRITES) for (const file of stale()) rmSync(join(EXPECTED, file));
  expect(stale()).toEqual([]);
});
