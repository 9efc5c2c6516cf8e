// A header that compiles alone is bound, whatever the gateway's own includes declare.
import { expect, test } from 'vitest';
import { FFIPKG, run } from '../support/harness.js';
import { project } from '../support/packages.js';

const app = project({
  'lexer.hpp': `#include <stddef.h>
    #define message 5
    enum Token { WORD, EOF, EDOM };
    typedef short ssize_t;
    struct timespec { int ticks() const { return message; } };
    struct Lexer { Token BUFSIZ() { return EDOM; } };
    inline ssize_t random(size_t sides = 3) { return sides; }`,
  'hidden.hpp': 'struct system { int planets() const { return 8; } };',
});

test("enumerators, methods and types with the names of the C library's macros and types", async () => {
  const { lib, report } = await app.generate('lexer', ['lexer.hpp']);
  expect([new lib.Lexer().BUFSIZ(), new lib.timespec().ticks(), lib.random()]).toEqual([2, 5, 3]);
  expect(report.skipped).toEqual([]);
  expect(run(app.folder, FFIPKG, ['verify', 'lexer'])).toMatchObject({ status: 0 });
});

test("a class that one of the C library's functions would hide", async () => {
  const { lib, report } = await app.generate('hidden', ['hidden.hpp']);
  expect([new lib.system().planets(), report.skipped]).toEqual([8, []]);
});
