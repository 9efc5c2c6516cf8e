import { expect, test } from 'vitest';
import { read } from '../support/harness.js';
import { project } from '../support/packages.js';

test('headers as people save them', async () => {
  const header = Buffer.concat([
    Buffer.from('\ufeff#define FIRST 1\r\n'),
    Buffer.from('/** Größe in Zoll. */\r\nint size(void);\r\n#define LONG (1 + \\\r\n  2)\r\n', 'latin1'),
    Buffer.from('#define TWICE(n) (2 * \\\r\n  inner(n))\r\nstruct unguarded { int n; };\r\n'),
    Buffer.from('#define NEXT(n) \\\r  ((n) + 1)\r#define LAST 2\r'),
    Buffer.from('static inline int inner(int n) { return n; } // no final line break'),
  ]);
  const { generate, folder } = project({
    'my héaders/größe 1.h': header,
    'my héaders/größe 1.c': '#include "größe 1.h"\r\nint size(void) { return LONG; }',
  });
  const path = 'my héaders/größe 1';
  const { lib } = await generate('saved', [`${path}.h`, `./${path}.h`, `${path}.c`]);
  expect([lib.FIRST, lib.LONG, lib.size(), lib.TWICE(4), lib.unguarded.size]).toEqual([1, 3, 3, 8, 4]);
  expect([lib.NEXT(1), lib.LAST]).toEqual([2, 2]);
  expect(read(folder, 'saved/dist/index.d.ts')).toContain('Gr\ufffd\ufffde in Zoll.');
});

const MARKS = `*/ \` ' " \${globalThis.ran = 1} \\ \u2028 </script> $& ??/ x`;

test.each([`a\`b\${c}'d $(e) #f;.h`, 'star*/quote".h', 'back\\slash>.h'])(
  'text stays text, in a header named %s',
  async (name) => {
    const literal = JSON.stringify(MARKS);
    const { generate, typeErrors } = project({
      [name]: `/// ${MARKS}
        #define TEXT ${literal}
        /// ${MARKS}
        struct note {
          int n; ///< ${MARKS}
        };
        enum kind {
          ONE ///< ${MARKS}
        };
        /// @param n ${MARKS}
        __attribute__((deprecated(${literal}))) static inline int old(int n) { return n; }
        static const char *const KEPT = ${literal};
        #define FAILS (${literal} * 2)
        #define MEASURE(n) (old(n) + sizeof ${literal})`,
    });
    const { lib, report } = await generate('marks', [name]);
    expect([lib.TEXT, lib.KEPT, lib.MEASURE(0)]).toEqual([MARKS, MARKS, Buffer.byteLength(MARKS) + 1]);
    expect(report.skipped).toMatchObject([{ name: 'FAILS', file: name.split('/').at(-1) }]);
    expect(globalThis.ran).toBeUndefined();
    expect(typeErrors("import { TEXT } from 'marks'; import 'marks/async'; TEXT.length;")).toBe('');
  },
);
