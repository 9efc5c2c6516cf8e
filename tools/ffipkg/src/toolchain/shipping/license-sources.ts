// Where a library's licence is kept: with the package manager that installed it, or near its file.
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isInside } from '../../recipe/paths.js';
import type { ProjectLicense } from '../../recipe/recipe.js';
import { peekJson } from '../../support/json.js';
import { unique } from '../../support/lists.js';
import { isFile, namesIn, nameWithin } from '../files.js';
import { findCommand, run } from '../tools/run.js';
import { fromDeclaration, fromTexts, type Identified } from './license-names.js';

export interface FoundLicense extends Identified {
  /** The name of the package or the library whose texts these are. */
  readonly owner: string;
  readonly texts: readonly string[];
}

const TEXT =
  /^(?!.*\.(c|h|cpp|py|js|sh|cmake|in|o)$)((\w+[-_])?(un)?licen[cs]es?|copying\d?|copyright|notice|patents)([-._].*)?$/i;
/** A library in such a folder belongs to the folder above. */
const OUTPUT_FOLDER =
  /^(\.?libs?(32|64)?|bin(32|64)?|_?build([-_].*)?|out|src|release|debug|x64|x86(_64)?|a(arch|rm)64|win(32|64)|\w+-linux-\w+)$/i;
/** What many libraries share, so that a licence there is none of theirs. */
const SHARED_FOLDER =
  /^(\/(usr(\/local)?|opt(\/homebrew|\/local)?)?)(\/(lib\w*|bin)(\/\w+-linux-\w+)?)?$|^\/lib\w*(\/\w+-linux-\w+)?$/;

const read = (path: string): string => readFileSync(path, 'utf8');
const filesIn = (folder: string): string[] => namesIn(folder).map((name) => join(folder, name));
const below = (path: string): string[] => (isFile(path) ? [path] : filesIn(path).flatMap(below));
export const textsIn = (folder: string): string[] =>
  filesIn(folder)
    .filter((it) => TEXT.test(basename(it)))
    .flatMap(below);

function withTexts(owner: string, texts: readonly string[], declared?: string): FoundLicense | undefined {
  if (texts.length === 0 && !declared) return undefined;
  const named = texts.filter((text) => !/^notice/i.test(basename(text))).map(read);
  return { owner, texts, ...(declared ? fromDeclaration(declared) : fromTexts(named)) };
}

export const isOfProject = (path: string, project: ProjectLicense | undefined): boolean =>
  project !== undefined && isInside(project.builtIn, path);

/** By the libraries' paths, which have no links in them. */
export function findLicenses(
  paths: readonly string[],
  project?: ProjectLicense,
): Map<string, FoundLicense | undefined> {
  const owners = debianOwners(paths.filter(isOfTheSystem));
  const sources = [
    (path: string) =>
      project && isOfProject(path, project) ? withTexts(basename(project.root), project.texts) : undefined,
    namedAfter,
    (path: string) => fromDebian(owners.get(path)),
    fromRpm,
    fromConda,
    fromPrefix,
    nearby,
  ];
  const find = (path: string): FoundLicense | undefined => {
    let named: FoundLicense | undefined;
    for (const source of sources) {
      const found = source(path);
      // A package manager may know the licence's name, and have installed no text.
      if (found && found.texts.length > 0) return named ? { ...named, texts: found.texts } : found;
      named ??= found;
    }
    return named;
  };
  return new Map(paths.map((path) => [path, find(path)]));
}

const isOfTheSystem = (path: string): boolean => /^\/(usr|lib\w*|opt)\//.test(path);

/** `libz.so.1.3` gives `libz`. */
const stemOf = (path: string): string =>
  basename(path).replace(/(\.so.*|(\.\d+)*\.dylib|\.dll|\.a|\.lib)$/i, '');

/** `libz.so.1.LICENSE` or `libz.LICENSE`, beside the library. */
function namedAfter(path: string): FoundLicense | undefined {
  const stem = stemOf(path);
  const isIts = (file: string) => {
    const subject = /^(.+)\.licen[cs]e(\.txt|\.md)?$/i.exec(basename(file))?.[1];
    return subject !== undefined && stemOf(subject).toLowerCase() === stem.toLowerCase();
  };
  return withTexts(stem, filesIn(dirname(path)).filter(isIts).filter(isFile));
}

function debianOwners(paths: readonly string[]): Map<string, string> {
  const query = paths.length > 0 ? findCommand('dpkg-query') : undefined;
  if (!query) return new Map();
  // A package may still list under /lib what now lies in /usr/lib.
  const spellings = (path: string) => unique([path, path.replace(/^\/usr(?=\/lib)/, '')]);
  const patterns = paths.flatMap(spellings).map((path) => path.replace(/[*?[\\]/g, '\\$&'));
  const lines = run(query, ['--search', ...patterns])
    .stdout.toString()
    .matchAll(/^([\w.+-]+)(?::\w+)?(?:, .*?)?: (.*)$/gm);
  const listed = new Map([...lines].map(([, owner = '', path = '']) => [path, owner]));
  return new Map(
    paths.flatMap((path) =>
      spellings(path).flatMap((it) => (listed.has(it) ? [[path, listed.get(it) as string]] : [])),
    ),
  );
}

function fromDebian(owner: string | undefined): FoundLicense | undefined {
  const file = `/usr/share/doc/${owner}/copyright`;
  if (owner === undefined || !isFile(file)) return undefined;
  const text = read(file);
  // Debian keeps the long texts once, and refers to them.
  const common = unique(text.match(/\/usr\/share\/common-licenses\/[\w.+-]*\w/g) ?? []).filter(isFile);
  return { owner, texts: [file, ...common], ...fromTexts([text]) };
}

function fromRpm(path: string): FoundLicense | undefined {
  const rpm = isOfTheSystem(path) ? findCommand('rpm') : undefined;
  const ask = (...options: string[]): string[] => {
    const answer = rpm && run(rpm, ['--query', '--file', ...options, path]);
    return answer?.ok ? answer.stdout.toString().split('\n') : [];
  };
  const [owner, declared] = ask('--queryformat', '%{NAME}\\n%{LICENSE}\\n');
  return owner ? withTexts(owner, ask('--licensefiles').filter(isFile), declared) : undefined;
}

function fromConda(path: string): FoundLicense | undefined {
  for (let prefix = dirname(path); prefix !== dirname(prefix); prefix = dirname(prefix)) {
    for (const record of filesIn(join(prefix, 'conda-meta')).filter((it) => it.endsWith('.json'))) {
      const { name, files, license, extracted_package_dir: unpacked } = peekJson(record);
      if (!Array.isArray(files) || !files.includes(nameWithin(prefix, path))) continue;
      const info = typeof unpacked === 'string' ? textsIn(join(unpacked, 'info')) : [];
      return withTexts(basename(String(name)), info, typeof license === 'string' ? license : undefined);
    }
  }
  return undefined;
}

/** Arch, Alpine, MSYS2, vcpkg and `make install` keep it under `share`, in a folder that is named like the library. */
function fromPrefix(path: string): FoundLicense | undefined {
  const share = join(path.replace(/[\\/](lib\w*([\\/]\w+-linux-\w+)?|bin)[\\/][^\\/]+$/, ''), 'share');
  const stem = stemOf(path).replace(/^lib/, '');
  const names = unique([stem, stem.replace(/[-.\d]+$/, '')]).flatMap((it) => [it, `lib${it}`, `${it}lib`]);
  for (const name of names) {
    const texts = [
      ...below(join(share, 'licenses', name)),
      ...['doc', '.'].flatMap((it) => textsIn(join(share, it, name))),
    ];
    if (texts.length > 0) return withTexts(name, texts);
  }
  return undefined;
}

/** Beside the library, or at the top of the SDK, the source folder or the Homebrew keg that it lies in. */
function nearby(path: string): FoundLicense | undefined {
  for (let folder = dirname(path); !SHARED_FOLDER.test(folder); folder = dirname(folder)) {
    const found = withTexts(stemOf(path), textsIn(folder));
    if (found || !OUTPUT_FOLDER.test(basename(folder))) return found;
  }
  return undefined;
}
