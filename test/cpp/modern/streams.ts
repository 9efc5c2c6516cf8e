import { expect, test } from 'vitest';
import { alive, collectAll, later, m } from './package.js';

function sink() {
  const chunks = [];
  return { chunks, write: (chunk) => chunks.push(chunk), text: () => Buffer.concat(chunks).toString() };
}

test('an istream takes a string or bytes', async () => {
  expect([m.words('a é\0b\nc'), await later.words(Buffer.from('x y')), m.words('')]).toEqual([
    ['a', 'é\0b', 'c'],
    ['x', 'y'],
    [],
  ]);
  expect([m.size_of('é'), m.size_of(null)]).toEqual([2, -1]);
  const token = new m.Token();
  expect([m['operator>>']('12', token), token.id, m['operator>>']('x', token)]).toEqual([true, 12, false]);
  expect(() => m.words(null)).toThrow(/a string or a Uint8Array/);
});

test.each([
  ['at once', m],
  ['off the thread', later],
])('an ostream gives all of its chunks before the call ends, %s', async (_, from) => {
  const out = sink();
  const expected = Array.from({ length: 30_000 }, (_, index) => `${index + 1}\n`).join('');
  expect(await from.count_to(out.write, 30_000)).toBe(expected.length);
  expect([out.text() === expected, out.chunks.length, out.chunks[0].constructor]).toEqual([
    true,
    3,
    Uint8Array,
  ]);

  const partial = sink();
  await expect(async () => from.count_to(partial.write, 2, true)).rejects.toThrow('stopped');
  expect(partial.text()).toBe('1\n2\n');
  const full = () => {
    throw new Error('full');
  };
  for (const last of [1, 30_000]) await expect(async () => from.count_to(full, last)).rejects.toThrow('full');
});

test('an ostream that comes out is a function that writes to it', () => {
  const out = sink();
  m['operator<<'](m['operator<<'](out.write, new m.Token(1)), new m.Token(2))('!');
  expect(out.text()).toBe('#1#2!');
});

test('a stream lasts as long as the object that was given it', async () => {
  const [reader, byMethod, byField] = [new m.Reader('1 2'), new m.Log(), new m.Log()];
  const out = sink();
  byMethod.redirect(out.write);
  byField.out = out.write;
  await collectAll();
  m.words('fills what was freed');
  byMethod.write('a');
  byField.write('b');
  expect([reader.next(), reader.next(), reader.next(), out.text()]).toEqual([1, 2, -1, 'ab']);
});

test('a function that refers to the holder of its stream is collected with it', () => {
  const log = new m.Log();
  log.redirect(() => log.out);
  log.write('a');
  expect(alive()).toBe(1);
});

test('an override writes to its ostream, and gets the rest of its istream', () => {
  let kept = null;
  class Plugin extends m.Plugin {
    print(write) {
      kept = write;
      write('é ');
      super.print(write)(new Uint8Array([33]));
      return write;
    }
    read(bytes) {
      return Number(Buffer.from(bytes).toString() === 'rest');
    }
  }
  expect([m.printed(new Plugin()), m.feed(new Plugin())]).toEqual(['é base!.', 1]);
  expect(() => kept('late')).toThrow(/has returned/);
});
