import { scopeOf } from '../model/cpp/names.js';
import type { Declared } from '../model/declarations.js';
import type { Recipe } from '../recipe/recipe.js';
import { FfipkgError, type OnUnmatched } from '../support/error.js';
import { type NameMatcher, nameMatcher } from '../support/glob.js';
import { nearest } from '../support/nearest.js';
import type { OwnHeaders } from './own-headers.js';

interface Pattern {
  readonly text: string;
  readonly matches: NameMatcher;
  used: boolean;
}

const patternsOf = (texts: readonly string[]): Pattern[] =>
  texts.map((text) => ({ text, matches: nameMatcher(text), used: false }));

function matchAll(patterns: readonly Pattern[], name: string): boolean {
  if (patterns.length === 0) return false;
  let any = false;
  for (const pattern of patterns) {
    // The name of a C++ operator may look like a glob.
    if (name !== pattern.text && !pattern.matches(name)) continue;
    pattern.used = true;
    any = true;
  }
  // A C++ namespace or class takes its members with it.
  const scope = name.includes('::') ? scopeOf(name) : '';
  return (scope !== '' && matchAll(patterns, scope)) || any;
}

/** Tells whether `--only` and `--exclude` leave a name. */
export function selectorOf({ only, exclude }: Recipe): (name: string) => boolean {
  const [wanted, unwanted] = [patternsOf(only), patternsOf(exclude)];
  return (name) => (only.length === 0 || matchAll(wanted, name)) && !matchAll(unwanted, name);
}

/** Which declarations the user asked for. The types that these reach come along later. */
export class Selection {
  readonly #own: ReadonlySet<string> | undefined;
  readonly #indirect: ReadonlySet<string>;
  readonly #only: Pattern[];
  readonly #exclude: Pattern[];
  readonly #ownNames = new Set<string>();
  readonly #otherNames = new Set<string>();

  constructor(recipe: Recipe, { all, indirect }: OwnHeaders) {
    this.#own = recipe.all ? undefined : all;
    this.#indirect = recipe.all ? new Set() : indirect;
    this.#only = patternsOf(recipe.only);
    this.#exclude = patternsOf(recipe.exclude);
  }

  includes(name: string, file: string): boolean {
    const isOwn = this.#own?.has(file) ?? true;
    if (this.#only.length > 0) (isOwn ? this.#ownNames : this.#otherNames).add(name);
    if (!isOwn) return false;
    const wanted = this.#only.length === 0 || (name !== '' && matchAll(this.#only, name));
    return !this.excludes(name) && wanted;
  }

  has({ name, place }: Declared): boolean {
    return this.includes(name, place.file);
  }

  get hasIndirect(): boolean {
    return this.#indirect.size > 0;
  }

  isIndirect(file: string): boolean {
    return this.#indirect.has(file);
  }

  excludes(name: string): boolean {
    return name !== '' && matchAll(this.#exclude, name);
  }

  /** Call this once everything has been offered. A pattern that selects nothing is most likely a typo. */
  check(onUnmatched: OnUnmatched): string[] {
    for (const { text, matches } of this.#only.filter(({ used }) => !used)) {
      const elsewhere = [...this.#otherNames].find(matches);
      const near = nearest(text, [...this.#ownNames]);
      onUnmatched(
        new FfipkgError(
          'recipe',
          `--only '${text}' matches none of the library's declarations.`,
          elsewhere
            ? `${elsewhere} is declared by a header that is not the library's own: name that header too, or add --all.`
            : `${near ? `Did you mean ${near}? ` : ''}A pattern matches whole C names, and * stands for any text.`,
        ),
        text,
      );
    }
    return this.#exclude
      .filter(({ used }) => !used)
      .map(({ text }) => `--exclude '${text}' matches nothing.`);
  }
}
