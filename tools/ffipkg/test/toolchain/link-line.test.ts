import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HOST, targetsOf } from '../../src/recipe/targets.js';
import { readLinkLine } from '../../src/toolchain/libraries/link-line.js';

const read = (text, target = HOST) => readLinkLine(text.split(' '), target);

test.each([
  '-Wl,-rpath,/a',
  '-Wl,-rpath=/a',
  '-Wl,-rpath -Wl,/a',
  '-Wl,-rpath /a',
  '-R/a',
  '-Wl,-R,/a',
  '-L /a',
  '-Wl,-rpath,$ORIGIN:/a',
])('%s names a folder, and does not reach the linker', (text) =>
  expect(read(text)).toMatchObject({ folders: ['/a'], flags: [], libraries: [] }),
);

test("an option keeps its value, even one that looks like a library's", () => {
  expect(read('-u -lone -Wl,-z -Wl,now -Wl,-T,/a.ld -Wl,--exclude-libs -Wl,ALL -ltwo')).toMatchObject({
    libraries: [{ name: 'two' }],
    flags: ['-u', '-lone', '-Wl,-z', '-Wl,now', '-Wl,-T', '-Wl,/a.ld'],
  });
});

test("only Apple's linker gets frameworks, and another system's gets none of this one's options", () => {
  const text = '-Wl,-z,relro -framework Cocoa -Wl,-weak_framework,Metal';
  const [apple, windows] = targetsOf(['darwin-arm64', 'win32-x64']);
  expect([HOST, apple, windows].map((target) => read(text, target).flags)).toEqual([
    ['-Wl,-z', '-Wl,relro'],
    ['-framework', 'Cocoa', '-Wl,-weak_framework', '-Wl,Metal'],
    [],
  ]);
});

test("the linker's words mean the same however they are handed to it", () => {
  const options =
    '-la|-l b|--whole-archive|--no-whole-archive|-Bstatic|--push-state|--pop-state|-rpath /r|-L/l|-z now|-E';
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...options.split('|')), { minLength: 1 }), (chosen) => {
      const words = chosen.join(' ').split(' ');
      const joined = readLinkLine([`-Wl,${words}`], HOST);
      expect(joined.libraries).toHaveLength(chosen.filter((it) => it.startsWith('-l')).length);
      for (const spell of [(word) => [`-Wl,${word}`], (word) => ['-Xlinker', word]])
        expect(readLinkLine(words.flatMap(spell), HOST)).toEqual(joined);
    }),
    { seed: 1 },
  );
});
