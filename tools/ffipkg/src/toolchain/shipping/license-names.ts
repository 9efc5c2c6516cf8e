// Tells which licence a library has, as far as its packagers say so or its text is a well-known one.
import { normalizeLicense } from '../../recipe/license.js';
import { unique } from '../../support/lists.js';
import type { ShippedFile } from '../linkage.js';

export type Identified = Pick<ShippedFile, 'license' | 'otherLicenses'>;

const UNKNOWN: Identified = { license: null, otherLicenses: [] };

/** The files of a source package that are not compiled into its library. */
const NOT_CODE =
  /(^|\/)(debian|docs?|man|po|m4|tests?|testsuite|examples?|fuzz\w*|bench\w*|build-aux|cmake|scripts?)(\/|$)|\.(m4|sh|py|pl|in|am|ac|cmake|md|txt|texi|\d)$|(^|\/)(config\.(guess|sub)|configure|install-sh|compile|depcomp|missing|INSTALL)$/;

/** One licence, as Debian or SPDX names it. */
function idOf(name: string): string {
  const spdx = name
    .replace(/^Expat$/i, 'MIT')
    .replace(/^BSD-?(\d)$/i, 'BSD-$1-Clause')
    .replace(
      /^(A?L?GPL)-?v?(\d)(\.\d)?(\+)?$/i,
      (_, family, major, minor = '.0', plus) => `${family}-${major}${minor}-${plus ? 'or-later' : 'only'}`,
    )
    .replace(/^(Apache|MPL)-(\d)$/i, '$1-$2.0');
  try {
    return normalizeLicense(spdx, (problem) => new Error(problem));
  } catch {
    return `LicenseRef-${name.replace(/\+/g, '-or-later').replace(/[^a-z0-9.]+/gi, '-')}`;
  }
}

/** In Debian's form, a comma binds less tightly than either word. */
function expressionOf(text: string): string {
  const clause = (words: string): string =>
    words
      .split(/\s+(and|or)\s+/i)
      .map((word, index) => (index % 2 === 1 ? word.toUpperCase() : idOf(word.trim())))
      .join(' ');
  const [first = '', ...rest] = text.split(/,\s*(and|or)\s+/i);
  let expression = clause(first);
  for (let at = 0; at < rest.length; at += 2)
    expression = `(${expression}) ${rest[at]?.toUpperCase()} (${clause(rest[at + 1] ?? '')})`;
  return expression;
}

/** What a package manager's record says. */
export function fromDeclaration(declared: string): Identified {
  const whole = idOf(declared);
  return { license: whole.startsWith('LicenseRef-') ? expressionOf(declared) : whole, otherLicenses: [] };
}

/** Debian's machine-readable `copyright`, which gives a licence for all files, and others for some. */
function fromDebianCopyright(text: string): Identified | undefined {
  const stanzas = text.split(/\r?\n\s*\n/).flatMap((stanza) => {
    const files = /^Files:(.*(?:\r?\n[ \t].*)*)/m.exec(stanza)?.[1]?.trim().split(/\s+/);
    const license = /^License:[ \t]*(\S.*)/m.exec(stanza)?.[1]?.trim();
    return files && license ? { files, license } : [];
  });
  if (stanzas.length === 0) return undefined;
  const main = stanzas.find(({ files }) => files.includes('*'));
  const license = main ? expressionOf(main.license) : null;
  const others = stanzas.filter(({ files }) => files.some((file) => !NOT_CODE.test(file)));
  return {
    license,
    otherLicenses: unique(others.map((it) => expressionOf(it.license))).filter((it) => it !== license),
  };
}

/** Long texts, by the titles that they start with. */
const TITLES: readonly (readonly [id: string, title: RegExp])[] = [
  ['LGPL-2.0', /^gnu library general public license version 2\b/],
  ['LGPL-2.1', /^gnu lesser general public license version 2 1\b/],
  ['LGPL-3.0', /^gnu lesser general public license version 3\b/],
  ['GPL-2.0', /^gnu general public license version 2\b/],
  ['GPL-3.0', /^gnu general public license version 3\b/],
  ['AGPL-3.0', /^gnu affero general public license version 3\b/],
  ['MPL-2.0', /^mozilla public license version 2 0\b/],
  ['Apache-2.0', /^apache license version 2 0\b/],
  ['BSL-1.0', /^boost software license version 1 0\b/],
];

/** Short texts, by their clauses. The first that fits counts. */
const CLAUSES: readonly (readonly [id: string, clauses: RegExp])[] = [
  [
    'MIT',
    /permission is hereby granted free of charge .* without restriction .* shall be included in all copies/,
  ],
  [
    'ISC',
    /permission to use copy modify and (or )?distribute this software for any purpose with or without fee/,
  ],
  [
    'Zlib',
    /including commercial applications and to alter it .* origin of this software must not be misrepresented/,
  ],
  ['BSD-4-Clause', /redistribution and use in source and binary forms .* all advertising materials/],
  ['BSD-3-Clause', /redistribution and use in source and binary forms .* to endorse or promote products/],
  ['BSD-2-Clause', /redistribution and use in source and binary forms .* in binary form must reproduce/],
];
/** A longer text has further terms, or several licences. */
const LONGEST_SHORT_TEXT = 2000;
const FURTHER_TERMS = /general public license|non ?commercial|commons clause|not evil/;

function fromText(text: string): Identified {
  const tagged = unique(
    [...text.matchAll(/^\W*SPDX-License-Identifier:[ \t]*(.*\S)/gm)].map(([, id = '']) => id),
  );
  const stated =
    fromDebianCopyright(text) ?? (tagged.length === 1 ? fromDeclaration(tagged[0] as string) : undefined);
  if (stated) return stated;
  const words = text
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, ' ')
    .trim();
  const isShort = words.length <= LONGEST_SHORT_TEXT && !FURTHER_TERMS.test(words);
  const [id] = [...TITLES, ...(isShort ? CLAUSES : [])].find(([, pattern]) => pattern.test(words)) ?? [];
  if (id === undefined) return UNKNOWN;
  // Only the source files say whether a later version of the GPL may be chosen.
  return /GPL/.test(id)
    ? { license: `${id}-only`, otherLicenses: [`${id}-or-later`] }
    : { license: id, otherLicenses: [] };
}

/** Several texts do not say which applies to what, so then all are only candidates. */
export function fromTexts(texts: readonly string[]): Identified {
  const all = texts.map(fromText);
  const [only] = all;
  if (only && all.every(({ license }) => license === only.license)) return only;
  const candidates = all.flatMap((it) => [it.license ?? 'LicenseRef-unrecognised', ...it.otherLicenses]);
  return { license: null, otherLicenses: unique(candidates) };
}
