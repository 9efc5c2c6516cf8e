import { describe, expect, test } from 'vitest';
import { arg, CppException, c, later, m, STANDARD } from './package.js';

test('a variant is chosen as an overload is', async () => {
  const values = [undefined, true, 1, 1.5, 'a', new m.Token(3), [1, 2]];
  expect(values.map((value) => m.index_of(value))).toEqual([0, 1, 2, 3, 4, 5, 6]);
  expect([m.index_of(), m.index_of(2 ** 40), m.index_of(arg(c.double, 1))]).toEqual([0, 3, 3]);
  const echoed = await Promise.all(values.map((value) => later.echo(value)));
  expect(echoed.map((value) => value?.id ?? value)).toEqual([undefined, true, 1, 1.5, 'a', 3, [1, 2]]);
  expect(() => m.index_of(null)).toThrow(/expected std::variant<.*but got null/);
});

test('a variant as an out-parameter, in a container and in a field', () => {
  const value = [1];
  m.next(value);
  expect(value).toEqual(['next']);
  expect(m.mixed().map((each) => each.id ?? each)).toEqual([1, 2]);
  const settings = new m.Settings();
  settings.choice = arg(c.float, 2);
  expect([settings.chosen(), settings.choice]).toEqual([1, 2]);
  settings.choice = new m.Token(4);
  expect(settings.choice.id).toBe(4);
});

describe.runIf(STANDARD !== 'c++20')('expected', () => {
  test('gives its value, or throws its error', async () => {
    expect([m.parse(3).id, m.check(0)]).toEqual([3, undefined]);
    expect(() => m.parse(-1)).toThrow(expect.objectContaining({ message: 'negative', cause: 'negative' }));
    await expect(later.check(2)).rejects.toMatchObject({
      typeName: 'std::error_code',
      message: 'No such file or directory',
      cause: { value: 2, category: 'generic' },
    });
    expect(() => m.refuse()).toThrow(expect.objectContaining({ cause: expect.objectContaining({ id: 9 }) }));
  });

  test('is the error itself where nothing could catch it', () => {
    const [value, error] = m.outcomes();
    expect([value, error instanceof CppException, error.cause]).toEqual([1, true, 2]);
    expect(m.ask((given) => given.cause + 1)).toBe('6');
  });

  test("takes a callback's error, but not its mistake", () => {
    const throwing = (error) => () => {
      throw error;
    };
    expect(m.ask(() => new Error('returned'))).toBe('error: returned');
    expect(m.ask(throwing(new Error('', { cause: 'thrown' })))).toBe('error: thrown');
    expect(() => m.ask(throwing(new TypeError('a mistake')))).toThrow('a mistake');
  });
});
