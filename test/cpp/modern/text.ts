import fc from 'fast-check';
import { expect, test } from 'vitest';
import { m, raw } from './package.js';

test('a path is a string, or its bytes', () => {
  expect(m.beside('/tmp/é/a.txt', '😀')).toBe('/tmp/é/😀');
  expect([...raw(m.beside)(new Uint8Array([0xff, 47, 97]), 'b')]).toEqual([0xff, 47, 98]);
});

test('text of each width comes back as it went', () => {
  const texts = fc.string({ unit: 'binary' }).filter((text) => !text.includes('\0'));
  const comesBack = (text) => m.all_text(text, text, text, text).every((each) => each === text);
  fc.assert(fc.property(texts, comesBack), { seed: 16 });
  expect([m.units('é😀'), m.units(new Uint8Array([1, 0])), m.greeting()]).toEqual([6, 1, 'grüß']);
});

test('text beyond ASCII takes the overload of a class that gets it whole', () => {
  // Many times, since a choice is remembered.
  for (let round = 0; round < 3; round++) {
    expect(['a', 'é'].flatMap((text) => [new m.Label(text).how, m.how_made(text)])).toEqual([
      'narrow',
      'narrow',
      'wide',
      'wide',
    ]);
  }
  const label = new m.Label('');
  const after = (method, ...args) => {
    label[method](...args);
    return label.how;
  };
  expect([after('set', 'é'), after('set', 'a'), after('add', 'é', 2)]).toEqual(['utf-8', 'narrow', 'narrow']);
});

test('a constructor that takes an encoding is told UTF-8, unless the program names one or passes bytes', () => {
  const { Latin1, Utf8 } = m.Caption;
  expect(['é', 'a', new Uint8Array([0xe9])].map((text) => m.encoding_of(text))).toEqual([
    Utf8,
    Latin1,
    Latin1,
  ]);
  expect([new m.Caption('é').encoding, new m.Caption('é', Latin1).encoding]).toEqual([Utf8, Latin1]);
  expect(new m.Caption('').compare('é')).toBe(Utf8);
});
