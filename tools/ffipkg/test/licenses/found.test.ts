// Where the licence of a shipped library is found, and what it is taken to be.
import { expect, test, vi } from 'vitest';
import { judgeContents } from '../../src/licenses/contents.js';
import { parseLicense } from '../../src/recipe/license.js';
import { fromDeclaration, fromTexts } from '../../src/toolchain/shipping/license-names.js';
import { findLicenses } from '../../src/toolchain/shipping/license-sources.js';
import { project } from '../toolchain/project.js';

const APACHE = '\r\n     Apache License\r\n   Version 2.0, January 2004\r\n';
const ISC =
  'Permission to use, copy, modify, and/or distribute this software for any\npurpose with or without fee';

test.each([
  ['an SDK', 'sdk/lib/x64/libq.so', 'sdk/LICENSE.txt'],
  ['a build folder', 'q/build/src/libq.so', 'q/COPYING'],
  ['a Homebrew keg', 'Cellar/q/1.0/lib/libq.1.dylib', 'Cellar/q/1.0/LICENSE.md'],
  ['MSYS2', 'ucrt64/bin/libq-2.dll', 'ucrt64/share/licenses/libq/TERMS'],
  ['vcpkg', 'x64-windows/bin/zlib1.dll', 'x64-windows/share/zlib/copyright'],
])('in %s', (_, library, text) => {
  const { path } = project({ [library]: '', [text]: APACHE });
  expect(findLicenses([path(library)]).get(path(library))).toMatchObject({
    texts: [path(text)],
    license: 'Apache-2.0',
  });
});

test("the licence of the user's own project is not a vendor's", () => {
  const { path } = project({ LICENSE: ISC, 'vendor/libq.so': '', 'vendor/license.c': '' });
  expect(findLicenses([path('vendor/libq.so')]).get(path('vendor/libq.so'))).toBeUndefined();
});

test("conda's record names the licence, and leads to its text", () => {
  const { path, write } = project({ 'env/lib/libq.so.1': '', 'cache/q/info/licenses/doc/TERMS': 'Terms' });
  const record = {
    name: 'q',
    files: ['lib/libq.so.1'],
    license: 'BSD-3-Clause',
    extracted_package_dir: path('cache/q'),
  };
  write('env/conda-meta/q-1.0-0.json', JSON.stringify(record));
  expect([...findLicenses([path('env/lib/libq.so.1')]).values()]).toMatchObject([
    { owner: 'q', license: 'BSD-3-Clause', texts: [path('cache/q/info/licenses/doc/TERMS')] },
  ]);
});

test('rpm is asked for both', () => {
  const { path, write } = project({ COPYING: 'Terms' });
  write(
    'bin/rpm',
    `#!/bin/sh\n[ "$3" = --licensefiles ] && echo '${path('COPYING')}' || printf 'q\\nLGPLv2+ and MIT\\n'\n`,
    0o755,
  );
  vi.stubEnv('PATH', path('bin'));
  expect([...findLicenses(['/usr/lib64/libq.so.1']).values()]).toMatchObject([
    { owner: 'q', license: 'LGPL-2.0-or-later AND MIT', texts: [path('COPYING')] },
  ]);
});

test.each([
  ['Expat', 'MIT'],
  ['GPL-2+ or Artistic-2.0, and BSD-3-clause', '(GPL-2.0-or-later OR Artistic-2.0) AND (BSD-3-Clause)'],
  ['GPL-3.0-only WITH GCC-exception-3.1', 'GPL-3.0-only WITH GCC-exception-3.1'],
  ['GPL-2 with Linking exception', 'LicenseRef-GPL-2-with-Linking-exception'],
  ['(BSD or GPLv2) and <"odd">', 'LicenseRef--BSD OR LicenseRef-GPLv2- AND LicenseRef--odd-'],
])('%s is %s', (declared, license) => {
  expect(fromDeclaration(declared).license).toBe(license);
  expect(() => parseLicense(license)).not.toThrow();
});

const debian = (...stanzas) =>
  [
    'Format: 1.0',
    ...stanzas.map(([files, license]) => `Files: ${files}\nCopyright: Someone\nLicense: ${license}\n Text`),
  ].join('\n\n');

test.each([
  ['a short text', [ISC], 'yes'],
  ['a short text with a further term', [`${ISC}, for non-commercial use only`], 'unknown'],
  [
    'the GPL with an exception in front',
    ['LINKING EXCEPTION\n\nGNU GENERAL PUBLIC LICENSE\nVersion 2'],
    'unknown',
  ],
  ['two permissive texts', [ISC, APACHE], 'yes'],
  ['a permissive text and a strange one', [ISC, 'All rights reserved.'], 'unknown'],
  ['the GPL for all files', [debian(['*', 'GPL-3+'], ['compat.c', 'ISC'])], 'no'],
  ['the GPL for packaging and tests', [debian(['*', 'Expat'], ['debian/* tests/*', 'GPL-2+'])], 'yes'],
  ['the GPL for some code', [debian(['*', 'Expat'], ['tool/*', 'GPL-2+'])], 'conditional'],
  ['the GPL, and the LGPL for some code', [debian(['*', 'GPL-2+'], ['lib/*', 'LGPL-2.1+'])], 'unknown'],
])('a proprietary work that ships a library with %s', (_, texts, verdict) => {
  const shipped = [{ name: 'libq.so', isBound: false, texts: ['licenses/q/LICENSE'], ...fromTexts(texts) }];
  const judged = judgeContents(parseLicense('proprietary'), { license: 'MIT' }, { shipped }, 'static');
  expect(judged.verdict).toBe(verdict);
});
