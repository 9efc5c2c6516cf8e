// TagLib reads `char` as Latin-1 unless it is told otherwise, and `wchar_t` as UTF-16 whatever its size.
import { expect, test } from 'vitest';
import { project } from '../support/packages.js';

test("a string arrives whole in TagLib's own", async () => {
  const app = project();
  const { lib } = await app.generate('c-taglib', ['-x', 'c++', '--pkg-config', 'taglib', 'taglib/tstring.h']);
  const { String: Text } = lib.TagLib;
  const text = 'Björk 日本 😀';
  const made = [
    new Text(text),
    new Text(text, Text.UTF8),
    new Text()['operator='](text),
    new Text().append(text),
  ];
  expect(made.map((each) => each.to8Bit(true))).toEqual(made.map(() => text));
  expect([made[0]['operator=='](text), new Text(new Uint8Array([0xe9])).toWString()]).toEqual([true, 'é']);
  expect(app.unaccounted('c-taglib')).toEqual([]);
});
