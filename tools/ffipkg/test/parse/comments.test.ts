import { describe, expect, test } from 'vitest';
import { CLANGS, parse } from './fixture.js';

function commentsOf(clang, files) {
  const { model, macros } = parse(clang, files);
  const all = [...model.declarations, ...macros].flatMap((d) => [d, ...(d.fields ?? d.members ?? [])]);
  return Object.fromEntries(all.filter(({ comment }) => comment).map(({ name, comment }) => [name, comment]));
}

describe.each(CLANGS)('libclang $major', (clang) => {
  test('gives each comment to what it describes', () => {
    const header = `/* Copyright (c) 2001 Someone. */
int unlicensed(void);
#define API
/**
 * Opens it.
 *
 *     open_it();
 */
API int
open_it(void);
int bare(void);

/* A heading. */

int below_heading(void);
// One,
// two.
#ifndef LIMIT
#define LIMIT 3
#endif
/* Group */
#define FIRST 1 /* The first. */
#define SECOND "http://x" // The "second".
#define THIRD "/* no */"
struct point {
  int x; /**< Across. */
  int y; // Down,
         // and further.
  int z;
  /****************
   * Boxed.
   ****************/
  int w;
};
enum { /* Nobody's. */
  RED, /* Warm. */
  GREEN,
  /** Cold. */
  BLUE
};
#define OF(list) list
int described_below OF((int a,
                        int b));
/*
   Told afterwards.
*/

int last(void);
`;
    expect(commentsOf(clang, header)).toEqual({
      open_it: 'Opens it.\n\n    open_it();',
      LIMIT: 'One,\ntwo.',
      FIRST: 'The first.',
      SECOND: 'The "second".',
      x: 'Across.',
      y: 'Down,\nand further.',
      w: 'Boxed.',
      RED: 'Warm.',
      BLUE: 'Cold.',
      described_below: 'Told afterwards.',
    });
  });

  test('reads a byte-order mark, CRLF and mixed encodings', () => {
    const header = Buffer.concat([
      Buffer.from('\ufeff/* 茶\r\n   tea */\r\n#define TEA 1\r\n'),
      Buffer.from('/* cr\xe8me, 2 \x80 */\r\nint cream(void);\r\n', 'latin1'),
    ]);
    expect(commentsOf(clang, { 'main.h': header })).toEqual({
      TEA: '茶\ntea',
      cream: 'cr\ufffdme, 2 \ufffd',
    });
  });
});
