// SPDX licence expressions. Their libraries are loaded only when there is one to read.
import { createRequire } from 'node:module';
import type { Fail } from '../support/error.js';
import { misspelt, nearest } from '../support/nearest.js';

export interface License {
  readonly license: string;
  /** Written with `+`. */
  readonly plus?: true;
  readonly exception?: string;
}

export type LicenseExpression =
  | License
  | {
      readonly conjunction: 'and' | 'or';
      readonly left: LicenseExpression;
      readonly right: LicenseExpression;
    };

/** SPDX has no id for these, so each stands for a reference of the kind that it provides for. */
export const PROPRIETARY = 'LicenseRef-proprietary';
export const PRIVATE = 'LicenseRef-private';

const OPERATORS = ['AND', 'OR', 'WITH'];
const REFERENCE = /^(License|Document|Addition)Ref-/;

const load = <T>(name: string): T => createRequire(import.meta.url)(name);

/** `MIT or zlib` becomes `MIT OR Zlib`. `ownWords` are the words other than SPDX's that may stand for a licence. */
export function normalizeLicense(
  text: string,
  fail: Fail,
  ownWords: readonly string[] = ['proprietary'],
): string {
  const current = [...ownWords, ...load<string[]>('spdx-license-ids')];
  const licenses = [...current, ...load<string[]>('spdx-license-ids/deprecated.json')];
  const exceptions = load<string[]>('spdx-exceptions');
  let previous = '';
  const normal = text.trim().replace(/[^\s()+]+/g, (word) => {
    const isException = previous === 'WITH';
    // npm's word for a package that grants no rights, which is one letter from the Unlicense.
    const wanted = word.toLowerCase().replace(/^unlicensed$/, 'proprietary');
    const known = [...OPERATORS, ...(isException ? exceptions : licenses)];
    const found = REFERENCE.test(word) ? word : known.find((id) => id.toLowerCase() === wanted);
    if (found === undefined) {
      const guess = isException ? nearest(word, exceptions) : guessLicense(word, text, current);
      throw fail(
        `${JSON.stringify(word)} is not the SPDX id of ${isException ? 'an exception' : 'a licence'}.`,
        `The nearest is ${guess}.${isException ? '' : ` These work too: ${ownWords.join(', ')}, LicenseRef-<name>.`}`,
      );
    }
    previous = found;
    return found;
  });
  try {
    parseLicense(normal);
  } catch {
    throw fail(
      `${JSON.stringify(text)} is not an SPDX licence expression.`,
      'Join ids with OR, AND or WITH, as in "MIT OR Apache-2.0".',
    );
  }
  return normal.replace(/\s+/g, ' ');
}

/** A typo is near its id. A customary name, such as `GPLv3` or `Apache 2`, is not. */
function guessLicense(word: string, text: string, ids: readonly string[]): string | undefined {
  const near = misspelt(word, ids);
  if (near) return near;
  const correct = load<(text: string) => string | null>('spdx-correct');
  return correct(/\b(AND|OR|WITH)\b/i.test(text) ? word : text) ?? nearest(word, ids);
}

/** The structure of a normalised expression. */
export function parseLicense(normal: string): LicenseExpression {
  const parse = load<(text: string) => LicenseExpression>('spdx-expression-parse');
  return parse(asSpdx(normal));
}

/** A normalised expression as SPDX alone would write it. */
export function asSpdx(normal: string): string {
  return normal.replace(/[^\s()]+/g, (word) =>
    word === 'proprietary' ? PROPRIETARY : word === 'private' ? PRIVATE : word,
  );
}
