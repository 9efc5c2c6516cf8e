// Reads a configured project through CMake's file API.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isLibrary } from '../../support/file-kinds.js';
import { namesIn } from '../../toolchain/files.js';
import { splitWords } from '../../toolchain/flags.js';
import type { Outcome, Usage } from './system.js';

const API = '.cmake/api/v1';
/** Starts the name of each program that native/project/usage.cmake adds. */
const USER = 'ffipkg-uses-';

interface Replies {
  'codemodel-v2': { configurations: { targets: { name: string; jsonFile: string }[] }[] };
  'cache-v2': { entries: { name: string; value: string }[] };
  'cmakeFiles-v1': { paths: { source: string }; inputs: { path: string }[] };
}

interface CMakeTarget {
  readonly nameOnDisk?: string;
  readonly compileGroups?: {
    readonly defines?: { define: string }[];
    readonly includes?: { path: string }[];
    readonly compileCommandFragments?: { fragment: string }[];
  }[];
  readonly link?: { readonly commandFragments?: { fragment: string; role: string }[] };
}

export function askForModel(folder: string): void {
  const queries: (keyof Replies)[] = ['codemodel-v2', 'cache-v2', 'cmakeFiles-v1'];
  mkdirSync(join(folder, API, 'query'), { recursive: true });
  for (const query of queries) writeFileSync(join(folder, API, 'query', query), '');
}

function usageOf({ compileGroups: [group] = [], link }: CMakeTarget, folder: string): Usage {
  const options = group?.compileCommandFragments?.flatMap(({ fragment }) => splitWords(fragment)) ?? [];
  const linked = link?.commandFragments?.filter(({ role }) => role !== 'flags') ?? [];
  const wordsOf = (text: string) =>
    splitWords(process.platform === 'win32' ? text.replaceAll('\\', '/') : text);
  return {
    defines: [
      ...(group?.defines?.map(({ define }) => define) ?? []),
      ...options.flatMap((option) => /^-D(.+)/.exec(option)?.[1] ?? []),
    ],
    includeDirs: group?.includes?.map(({ path }) => path) ?? [],
    link: linked
      .flatMap(({ fragment }) => wordsOf(fragment))
      .map((word) => (!word.startsWith('-') && isLibrary(word) ? resolve(folder, word) : word)),
  };
}

export function readModel(folder: string): Outcome {
  const replies = join(folder, API, 'reply');
  const read = <T>(file: string): T => JSON.parse(readFileSync(join(replies, file), 'utf8'));
  const newest = namesIn(replies).findLast((name) => name.startsWith('index-')) ?? 'index.json';
  const index = read<{ reply: Record<keyof Replies, { jsonFile: string }> }>(newest);
  const reply = <Query extends keyof Replies>(query: Query) =>
    read<Replies[Query]>(index.reply[query].jsonFile);

  const files = new Map(reply('codemodel-v2').configurations[0]?.targets.map((it) => [it.name, it.jsonFile]));
  const target = (name: string): CMakeTarget => (files.has(name) ? read(files.get(name) as string) : {});
  const general = usageOf(target(USER), folder).defines;
  const usages = [...files.keys()]
    .filter((name) => name.startsWith(USER) && name !== USER)
    .map((name) => {
      const usage = usageOf(target(name), folder);
      const defines = usage.defines.filter((define) => !general.includes(define));
      return { ...usage, defines, library: target(name.slice(USER.length)).nameOnDisk };
    });
  const { paths, inputs } = reply('cmakeFiles-v1');
  return {
    version:
      reply('cache-v2').entries.find(({ name }) => name === 'CMAKE_PROJECT_VERSION')?.value || undefined,
    usages,
    read: inputs.map(({ path }) => resolve(paths.source, path)),
  };
}
