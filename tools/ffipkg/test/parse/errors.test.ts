import { describe, expect, test } from 'vitest';
import { libclangVersion, openHeaders } from '../../src/parse/index.js';
import { CLANGS, inputFor, parse, write } from './fixture.js';

const failure = (code, message) =>
  expect.objectContaining({ name: 'FfipkgError', code, message: expect.stringMatching(message) });

test('a libclang that cannot be loaded', () => {
  expect(() => libclangVersion('/no/such/libclang.so')).toThrow(failure('libclang', /--with-libclang/));
  expect(() => libclangVersion('libm.so.6')).toThrow(failure('libclang', /Cannot use libm/));
});

describe.each(CLANGS)('libclang $major', (clang) => {
  test('tells its version', () => {
    expect(libclangVersion(clang.libclang)).toMatch(new RegExp(`^${clang.major}\\.\\d+\\.\\d+$`));
  });

  test.each([
    ['\n#include <absent.h>', 'header-not-found', /absent\.h, included from .*main\.h:2:10.*--pkg-config/s],
    ['#include <vector>', 'header-not-found', /looks like C\+\+/],
    ['int ok;\nint bad(int x y);', 'syntax', /main\.h:2:15: expected '\)'\n.*-D/s],
    ['int dump(FILE *to);', 'syntax', /add -c -include -c stdio\.h\.$/],
    ['class Shape { public: int n; };', 'syntax', /looks like C\+\+/],
    ['#include <stddef.h>\nstruct open { int x;\n\n', 'syntax', /main\.h:2: at the end of the headers/],
    ['nothing x;\n'.repeat(100), 'syntax', /main\.h:5:1.*\n {2}and more\n/],
    ['#include "main.h"\n#include "main.h"', 'limit', /nested too deeply/],
    [`int x = ${'('.repeat(2000)}1${')'.repeat(2000)};`, 'limit', /nesting level/],
    ['#pragma clang __debug crash', 'libclang', /crashed/],
  ])('refuses header %#', (header, code, message) => {
    expect(() => parse(clang, header)).toThrow(failure(code, message));
  });

  test('a named header that is missing', () => {
    expect(() => openHeaders(inputFor(clang, '/no/such.h'))).toThrow(
      failure('header-not-found', /header \/no\/such\.h\.\n/),
    );
  });

  test('flags that it does not know', () => {
    expect(() => parse(clang, '', { flags: ['--target=nonsense'] })).toThrow(failure('libclang', /nonsense/));
    expect(() => parse(clang, '', { flags: ['-fnonsense'] })).toThrow(
      failure('syntax', /in the flags.*nonsense.*\nCorrect the flag/),
    );
  });

  test.each([
    [{ IS_OD: 'int (int)' }, /IS_OD .*matches no macro.*nearest is IS_ODD/s],
    [{ 'NO_*': 'int (int)' }, /matches no macro/],
    [{ IS_ODD: 'int (int' }, /not a C type/],
    [{ IS_ODD: 'int (int); int x' }, /not a C type/],
    [{ IS_ODD: 'int (unknown_t n)' }, /unknown_t/],
    [{ IS_ODD: 'int (unknown_t)' }, /IS_ODD/],
    [{ IS_ODD: 'int (int, int)' }, /parameters are \(n\)/],
    [{ IS_ODD: 'int' }, /needs a function type/],
  ])('refuses the signatures %j', (signatures, message) => {
    expect(() => parse(clang, '#define IS_ODD(n) ((n) % 2)', { signatures })).toThrow(
      failure('recipe', message),
    );
  });

  test('closing twice is harmless, and macros cannot be read afterwards', () => {
    const headers = openHeaders(inputFor(clang, write('#define A 1')));
    headers.close();
    headers.close();
    expect(() => headers.readMacros({ wanted: () => true, signatures: {} })).toThrow(/closed/);
  });
});
