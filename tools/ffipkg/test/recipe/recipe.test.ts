import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratch } from '../../../../test/support/harness.js';
import { checkOptions, overrideRecipe, readRecipe, resolveRecipe } from '../../src/recipe/file.js';
import { defaultName, nameProblem, semanticVersion } from '../../src/recipe/names.js';
import { storedPath } from '../../src/recipe/paths.js';

const minimal = { formatVersion: 1, name: 'a', headers: ['é.h'] };
const open = (content) => readRecipe(scratch({ 'ffipkg.json': content }));

test('only keys that differ from their defaults are written', () => {
  const options = { headers: ['sqlite3.h'], gateway: true, all: false, only: [], static: true };
  expect(overrideRecipe(undefined, options, '/app', '/app/out')).toEqual({
    $schema: './dist/ffipkg.schema.json',
    formatVersion: 2,
    name: 'c-sqlite3',
    headers: ['sqlite3.h'],
    static: true,
  });
});

test('paths are relative to the recipe; names and system folders stay', () => {
  const cwd = scratch({ 'a.h': '', 'config.h': '', 'libq.a': '' });
  const options = {
    headers: ['a.h', 'sys/stat.h', '/usr/include/db.h'],
    includeDirs: ['.', '/usr/local/include', 'out/include'],
    libraries: ['z', 'lib/libv.so', 'libq.a', 'libz.so.1'],
    flags: [
      '-Ione',
      '-isystem',
      'two',
      '-include',
      'config.h',
      '-include',
      'stdio.h',
      '--sysroot=root',
      '-O2',
    ],
  };
  const stored = overrideRecipe(undefined, options, cwd, join(cwd, 'out'));
  expect(stored).toMatchObject({
    headers: ['../a.h', 'sys/stat.h', '/usr/include/db.h'],
    includeDirs: ['..', '/usr/local/include', './include'],
    libraries: ['z', '../lib/libv.so', '../libq.a', 'libz.so.1'],
    flags: [
      '-I../one',
      '-isystem',
      '../two',
      '-include',
      '../config.h',
      '-include',
      'stdio.h',
      '--sysroot=../root',
      '-O2',
    ],
  });
  expect(resolveRecipe(stored, '/moved/out')).toMatchObject({
    headers: ['/moved/a.h', 'sys/stat.h', '/usr/include/db.h'],
    flags: expect.arrayContaining(['-I/moved/one', '/moved/config.h']),
    gateway: true,
  });
});

test('a project that lives in a system folder still gets relative paths', () => {
  expect(storedPath('/opt/app/out', '/opt/app/a.h')).toBe('../a.h');
  expect(storedPath('/opt/app/out', '/opt/vendor/a.h')).toBe('/opt/vendor/a.h');
  expect(storedPath('/usr/src/app/out', '/usr/src/app/a.h')).toBe('../a.h');
});

test('any path resolves to what was given', () => {
  const step = fc.constantFrom('a', 'b c', 'é', '..x', 'usr', 'lib', 'opt', '-I');
  const path = fc.array(step, { maxLength: 4 }).map((steps) => `/${steps.join('/')}`);
  fc.assert(
    fc.property(path, path, (folder, given) => {
      const stored = overrideRecipe(undefined, { headers: [given], flags: [`-I${given}`] }, '/', folder);
      expect(resolveRecipe(stored, folder)).toMatchObject({ headers: [given], flags: [`-I${given}`] });
    }),
    { seed: 1 },
  );
});

test('a re-run replaces the keys that it names and keeps the rest', () => {
  const previous = { ...minimal, defines: ['A'], only: ['f*'], macros: { constructor: 'int (int)' } };
  expect(overrideRecipe(open(previous), { defines: ['B'] }, '/', '/out')).toMatchObject({
    ...previous,
    defines: ['B'],
  });
});

const text = JSON.stringify(minimal, null, 2);
test.each([
  ['a byte-order mark', `\ufeff${text}`],
  ['CRLF', text.replaceAll('\n', '\r\n')],
  ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['UTF-16 and no mark', Buffer.from(text, 'utf16le')],
])('a recipe saved with %s opens', (_, content) => {
  expect(open(content)).toEqual(minimal);
});

const annotated = (annotation) => ({ ...minimal, functions: { f: annotation } });
test.each([
  ['{\n"name": "a",\n}', /not valid JSON at line 3.*\nFix the file/],
  ['', /not valid JSON/],
  ['[]', /does not hold a JSON object/],
  [Buffer.from(text, 'latin1'), /Save it as UTF-8/],
  [{ ...minimal, formatVersion: 3, future: 1 }, /"formatVersion" is 3.*\nUpgrade ffipkg/],
  [{ ...minimal, formatVersion: undefined }, /"formatVersion" is missing/],
  [{ formatVersion: 1, name: 'a', header: ['a.h'] }, /"header" is not a known key.\n.*"headers"/],
  [{ ...minimal, headers: [] }, /"headers" cannot be empty/],
  [{ ...minimal, only: 'f*' }, /"only" cannot be "f\*".\nGive a list/],
  [{ ...minimal, defines: ['A', '1x'] }, /"defines\[1\]" cannot be "1x".\nGive a macro name/],
  [{ ...minimal, all: null }, /"all" cannot be null.\nGive true or false/],
  [{ ...minimal, macros: ['A'] }, /"macros" cannot be a list/],
  [{ ...minimal, name: 'zlib' }, /Node would import its own.*\n.*c-zlib/],
  [annotated({ parameters: { p: { lenght: 'n' } } }), /"functions.f.parameters.p.lenght".*\n.*"length"/],
  [annotated({ throws: { when: 'never' } }), /"functions.f.throws.when" cannot be "never".\nGive "null"/],
  [annotated({ throws: { when: { unles: [0] } } }), /"functions.f.throws.when" cannot be.*\n.*"unless"/],
])('a broken recipe gets the key and the cure: %#', (content, message) => {
  expect(() => open(content)).toThrow(message);
});

test.each(['', 'a b', '../a', '.a', '_a', '@a', 'a/b', 'fs', 'koffi', 'a'.repeat(215)])(
  'the name %j is refused',
  (name) => {
    expect(() => checkOptions({ name })).toThrow(expect.objectContaining({ code: 'usage' }));
  },
);

test('names are lower-cased, and versions completed', () => {
  expect(checkOptions({ name: '@Me/BerkeleyDB', packageVersion: '5.3' })).toEqual({
    name: '@me/berkeleydb',
    packageVersion: '5.3.0',
  });
  expect(() => checkOptions({ packageVersion: 'five' })).toThrow(/a version such as 5.3/);
  expect(['v2', '1.02.3-rc.1', '1.1.1w', '1.2.13.1', 'git'].map(semanticVersion)).toEqual([
    '2.0.0',
    '1.2.3-rc.1',
    '1.1.1',
    '1.2.13',
    '0.0.0',
  ]);
});

test('any header gives a valid default name', () => {
  expect(['X11/Xlib.h', 'Exceção lib.h'].map(defaultName)).toEqual(['c-xlib', 'c-excecao-lib']);
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (header) => nameProblem(defaultName(header)) === undefined),
    { seed: 1 },
  );
});
