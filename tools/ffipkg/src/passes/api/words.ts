// Takes C's names apart into words, and puts them together as TypeScript's.
import { groupBy } from '../../support/lists.js';

export type Words = readonly string[];

const WORD = /\p{Lu}[\p{Lu}\d]*(?!\p{Ll})|\p{Lu}?[^\p{Lu}_]+/gu;

export const wordsOf = (name: string): Words => name.match(WORD) ?? [];

const squashed = (words: Words): string => words.join('').toLowerCase();

const capitalised = (word: string): string => word.slice(0, 1).toUpperCase() + word.slice(1).toLowerCase();

export const pascalCase = (words: Words): string => words.map(capitalised).join('');

export const camelCase = ([first = '', ...rest]: Words): string => first.toLowerCase() + pascalCase(rest);

/** What follows `start`, however each of the two divides it into words. Nothing if `words` start otherwise. */
export function after(start: Words, words: Words): Words | undefined {
  const wanted = squashed(start);
  let [count, seen] = [0, ''];
  while (seen.length < wanted.length && count < words.length) seen += words[count++]?.toLowerCase();
  return seen === wanted ? words.slice(count) : undefined;
}

/** `words` without the first run of them that spells `part`. */
export function without(part: Words, words: Words): Words | undefined {
  for (let index = 0; index < words.length; index++) {
    const rest = after(part, words.slice(index));
    if (rest) return [...words.slice(0, index), ...rest];
  }
  return undefined;
}

/** The first word that most of these names share. */
export function commonPrefixes(names: readonly string[]): string[] {
  const all = names.map(wordsOf);
  const groups = groupBy(
    all.filter((words) => words.length > 1),
    (words) => squashed(words.slice(0, 1)),
  );
  return [...groups]
    .filter(([, some]) => some.length > 1 && some.length * 2 > all.length)
    .map(([word]) => word);
}

/** The shortest prefix goes. Constants often lack its version, as `SQLITE_OK` does that of `sqlite3_`. */
export function unprefixer(prefixes: readonly string[]): (words: Words) => Words {
  const all = prefixes
    .flatMap((prefix) => [prefix, prefix.replace(/(?<=\p{L}{2})\d+_*$/u, '')])
    .map(wordsOf)
    .sort((one, other) => squashed(one).length - squashed(other).length);
  return (words) => {
    for (const prefix of all) {
      const rest = after(prefix, words);
      if (rest) return rest;
    }
    return words;
  };
}

/** What follows the first words, as far as those spell the start of `name`. Nothing if none does. */
export function afterStartOf(name: string, words: Words): Words | undefined {
  const whole = squashed(wordsOf(name));
  const count = words.findIndex((_, index) => !whole.startsWith(squashed(words.slice(0, index + 1))));
  return count > 0 ? words.slice(count) : undefined;
}
