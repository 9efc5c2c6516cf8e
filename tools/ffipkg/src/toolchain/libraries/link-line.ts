// Reads the linker's flags that pkg-config gives. They were written for a program on this machine, and serve here to
// find libraries, which are loaded by themselves, and to link the gateway, which is a shared library and may travel.
import { isAbsolute, resolve } from 'node:path';
import { HOST, type Target } from '../../recipe/targets.js';
import type { SharedLibrary } from '../binary/binary.js';
import { isFile } from '../files.js';
import { asNeeded, type LibraryFinder, type NamedLibrary } from './finder.js';

export interface LinkLine {
  readonly libraries: readonly NamedLibrary[];
  /** Those of `-L`, then those of `-rpath`. */
  readonly folders: readonly string[];
  /** It asks that plugins see the symbols of what is linked in. */
  readonly exportsSymbols: boolean;
  /** All else that the gateway's link can use. */
  readonly flags: readonly string[];
}

interface Word {
  readonly text: string;
  /** It came in `-Wl,` or after `-Xlinker`. */
  readonly isForLinker: boolean;
}

const oneOf = (names: string): RegExp => new RegExp(`^--?(${names.trim().split(/\s+/).join('|')})$`);

const LIBRARY = oneOf('l library');
const FOLDER = oneOf('L library-path');
const LOADER_FOLDER = oneOf('R rpath rpath-link');
const EXPORT = oneOf('E export-dynamic export_dynamic rdynamic');
const FRAMEWORK = oneOf('F framework weak_framework');
const HAS_VALUE =
  oneOf(`l library L library-path R rpath rpath-link force_load F framework weak_framework u undefined
  z e entry T script wrap defsym exclude-libs version-script dynamic-list soname subsystem I D isystem include`);

/** From an option to what it changes for the libraries after it. */
const SWITCHES: readonly (readonly [RegExp, Omit<NamedLibrary, 'name'>])[] = [
  [oneOf('whole-archive'), { whole: true }],
  [oneOf('no-whole-archive'), { whole: false }],
  [oneOf('Bstatic dn non_shared'), { static: true }],
  [oneOf('Bdynamic dy call_shared'), { static: false }],
];

const LEFT_OUT = [
  // The gateway's link orders and groups the libraries itself.
  oneOf('as-needed no-as-needed start-group end-group \\( \\)'),
  // These make a program.
  oneOf('pie no-pie static static-pie e entry mwindows mconsole municode subsystem pg'),
  // These would hide the gateway's symbols, or rename it.
  oneOf('exclude-libs version-script dynamic-list soname'),
  // These link in code that changes the processor's rounding of tiny numbers, for JavaScript too.
  oneOf('ffast-math Ofast funsafe-math-optimizations'),
];

function wordsOf(flags: readonly string[]): Word[] {
  return flags.flatMap((flag, index): Word[] => {
    if (flags[index - 1] === '-Xlinker') return [{ text: flag, isForLinker: true }];
    if (flag === '-Xlinker') return [];
    if (!flag.startsWith('-Wl,')) return [{ text: flag, isForLinker: false }];
    return flag
      .split(',')
      .slice(1)
      .map((text) => ({ text, isForLinker: true }));
  });
}

function spell({ text, isForLinker }: Word): string[] {
  if (!isForLinker) return [text];
  return text.includes(',') ? ['-Xlinker', text] : [`-Wl,${text}`];
}

/** Each option with its value, be that joined to it or the next word. */
function* optionsOf(flags: readonly string[]): Iterable<{ name: string; value: string; words: Word[] }> {
  const words = wordsOf(flags);
  for (let word = words.shift(); word; word = words.shift()) {
    const [, name = word.text, joined] =
      /^(-[lLRF])(.+)$/s.exec(word.text) ?? /^(-[\w-]+)=(.*)$/s.exec(word.text) ?? [];
    const next = joined === undefined && HAS_VALUE.test(name) ? words.splice(0, 1) : [];
    yield { name, value: joined ?? next[0]?.text ?? '', words: [word, ...next] };
  }
}

export function readLinkLine(flags: readonly string[], target: Target): LinkLine {
  const libraries: NamedLibrary[] = [];
  const folders: string[] = [];
  const loaderFolders: string[] = [];
  const others: string[] = [];
  let exportsSymbols = false;
  let state: Omit<NamedLibrary, 'name'> = {};
  const pushed: (typeof state)[] = [];

  for (const { name, value, words } of optionsOf(flags)) {
    const switched = SWITCHES.find(([option]) => option.test(name));
    if (switched) state = { ...state, ...switched[1] };
    else if (name === '--push-state') pushed.push(state);
    else if (name === '--pop-state') state = pushed.pop() ?? {};
    else if (LIBRARY.test(name)) libraries.push({ ...state, name: value });
    else if (name === '-force_load') libraries.push({ name: value, whole: true });
    else if (!name.startsWith('-'))
      libraries.push(...(isFile(name) ? [{ ...state, name: resolve(name) }] : []));
    else if (FOLDER.test(name)) folders.push(value);
    else if (LOADER_FOLDER.test(name)) loaderFolders.push(...value.split(':').filter(isAbsolute));
    else if (EXPORT.test(name)) exportsSymbols = true;
    else if (!LEFT_OUT.some((option) => option.test(name)) && suits(name, target))
      others.push(...words.flatMap(spell));
  }
  return { libraries, folders: [...folders, ...loaderFolders], exportsSymbols, flags: others };
}

/** A module of this machine's may stand in for another system's, whose linker would refuse its options. */
function suits(option: string, { os }: Target): boolean {
  return FRAMEWORK.test(option) ? os === 'darwin' : os === HOST.os;
}

/** The runtimes that the compiler links in for flags such as `-fopenmp`. */
export function impliedLibraries(
  flags: readonly string[],
  finder: LibraryFinder,
  isClang: () => boolean,
): SharedLibrary[] {
  const firstOf = (...names: string[]) => names.map((name) => finder.byName(name)).find(Boolean) ?? [];
  const libraries = flags.flatMap((flag) => {
    const [, kind, named] = /^-fopen(mp|acc)(?:=lib(.+))?$/.exec(flag) ?? [];
    if (named) return firstOf(named).map(asNeeded);
    if (kind)
      return (kind === 'mp' && isClang() ? firstOf('omp', 'gomp') : firstOf('gomp', 'omp')).map(asNeeded);
    return /^-fsanitize=(.*,)?address(,|$)/.test(flag) && !isClang() ? firstOf('asan') : [];
  });
  return libraries.filter((file) => file.kind === 'shared');
}
