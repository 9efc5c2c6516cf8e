// libclang behind a stand-in that crashes when it is asked about a declaration with `boom` in its name, or
// to instantiate `Bomb`.
import { expect, test } from 'vitest';
import { CLANGS } from '../../tools/ffipkg/test/parse/fixture.js';
import { project } from '../support/packages.js';

const { major, libclang } = CLANGS[0];
const app = project({
  'crashing.c': `#define _GNU_SOURCE
    #include <dlfcn.h>
    #include <signal.h>
    #include <string.h>
    typedef struct { int kind, extra; void *data[3]; } Cursor;
    typedef struct { void *data; unsigned flags; } String;
    typedef struct { void *data[2]; unsigned begin, end; } Range;
    String clang_getCursorSpelling(Cursor);
    const char *clang_getCString(String);
    Range clang_getCursorExtent(Cursor cursor) {
      if (strstr(clang_getCString(clang_getCursorSpelling(cursor)), "boom")) raise(SIGSEGV);
      return ((Range (*)(Cursor))dlsym(RTLD_NEXT, "clang_getCursorExtent"))(cursor);
    }
    typedef struct { const char *name, *text; unsigned long length; } File;
    int clang_parseTranslationUnit2(void *index, char *name, char **flags, int count, File *files, int many, int options, void *unit) {
      for (int at = 0; at < many; at++) if (strstr(files[at].text, "Bomb<")) return 2;
      __typeof__(clang_parseTranslationUnit2) *parse = dlsym(RTLD_NEXT, "clang_parseTranslationUnit2");
      return parse(index, name, flags, count, files, many, options, unit);
    }`,
  'plain.h': 'enum { one = 1 };\nint boom(void);\n',
  'classes.hpp': `namespace n {
    struct Thing {
      int boom(int) { return 0; }
      int two() { return 2; }
    };
    class Kaboom {};
    inline void uses(Kaboom) {}
    template <class T> struct Bomb { T fuse; };
    template <class T> struct Box { T value = 3; };
    inline Bomb<int> *armed() { return nullptr; }
    inline Box<int> box() { return {}; }
  }`,
});
app.library(`clang-${major}`, 'crashing.c', libclang, '-ldl');
const flags = ['--with-libclang', `libclang-${major}.so`];
const reasons = ({ skipped }) => skipped.map(({ name, kind, reason }) => `${kind} ${name}: ${reason}`);

test('a declaration of C that crashes libclang is named, and the rest is bound', async () => {
  const { lib, report, stderr } = await app.generate('plain', ['plain.h', '--no-gateway', ...flags]);
  expect([lib.one, reasons(report)]).toEqual([1, ['function boom: crashes-parser']]);
  expect(stderr).toMatch(/libclang crashes on boom, at .*plain\.h:2/);
});

test('a member costs only itself, and a class or an instantiation only what needs it', async () => {
  const { lib, report, stderr } = await app.generate('classes', ['classes.hpp', ...flags]);
  expect([new lib.n.Thing().two(), lib.n.box().value]).toEqual([2, 3]);
  expect(stderr).toMatch(/libclang crashes on n::Bomb<int>,/);
  expect(
    reasons(report)
      .filter((each) => !each.startsWith('template'))
      .sort(),
  ).toEqual([
    'function n::armed: unsupported-type',
    'function n::uses: unsupported-type',
    'method n::Thing::boom: crashes-parser',
    'record n::Kaboom: crashes-parser',
  ]);
});
