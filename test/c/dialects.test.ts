// What gcc, or a flag, makes of C's own types.
import { expect, test } from 'vitest';
import { FFIPKG, run } from '../support/harness.js';
import { project } from '../support/packages.js';

const verified = ({ folder }, name) => run(folder, FFIPKG, ['verify', name]);

test("gcc's _Float types need no other header, and agree with the C library's", async () => {
  const made = project({
    'wide.h': `struct all { _Float32 a; _Float64 b; _Float128 c; _Float32x d; _Float64x e; };
      #include <math.h>
      _Float128 sum(const struct all *all, _Float32 more);
      _Float32 half(_Float64 *x);`,
    'wide.c': `#include "wide.h"
      _Float128 sum(const struct all *p, _Float32 more) { return p->a + p->b + p->c + p->d + p->e + more; }
      _Float32 half(_Float64 *x) { return *x / 2; }`,
  });
  const { lib } = await made.generate('wide', ['wide.h', 'wide.c']);
  expect([lib.sum({ a: 1, b: 2, c: 4, d: 8, e: 16 }, 0.5), lib.half([3])]).toEqual([31.5, 1.5]);
  expect(verified(made, 'wide')).toMatchObject({ status: 0 });
});

test.each([
  ['named', '#include <math.h>\n#include <stdlib.h>\ndouble sum(_Complex _Float32 z, _Float64 _Complex w);'],
  ['unnamed', 'double sum(_Complex _Float32, _Complex _Float64);'],
])('a complex _Float type is read in a %s parameter', async (name, header) => {
  const made = project({
    'parts.h': header,
    'parts.c': `#include "parts.h"
      double sum(_Complex _Float32 z, _Complex _Float64 w) { return __real__ z + __imag__ z + __imag__ w; }`,
  });
  const { lib } = await made.generate(name, ['parts.h', 'parts.c']);
  expect(lib.sum({ re: 1, im: 2 }, { re: 4, im: 8 })).toBe(11);
  expect(verified(made, name)).toMatchObject({ status: 0 });
});

test.each([
  ['-funsigned-char', 200],
  ['-fsigned-char', -56],
])('char has the sign that %s gives it', async (flag, value) => {
  const made = project({
    'sign.h': `struct cell { char one; char bits : 8; char name[4]; };
      static inline char fill(struct cell *cell) { return cell->one = cell->bits = (char)200; }
      static inline const char *rest(const char *text) { return text + 1; }`,
  });
  const { lib } = await made.generate('sign', ['sign.h', '-c', flag]);
  const cell = lib.cell.alloc({ name: 'abc' });
  expect([lib.fill(cell), cell.one, cell.bits]).toEqual([value, value, value]);
  expect([lib.rest('abc'), String(cell.name)]).toEqual(['bc', 'abc']);
  expect(verified(made, 'sign')).toMatchObject({ status: 0 });
});
