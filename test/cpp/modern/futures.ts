import { expect, test } from 'vitest';
import { collectAll, dispose, later, m } from './package.js';

test('a future is a promise, and the arguments last until it settles', async () => {
  const ids = ['1', '2', '3'].map((id) => id.padStart(40, '0'));
  const tokens = await Promise.all([...ids.map((id) => m.make_later(id)), later.make_later('4')]);
  expect(tokens.map(({ id }) => id)).toEqual([1, 2, 3, 4]);
  await expect(m.make_later('none')).rejects.toMatchObject({ typeName: 'std::invalid_argument' });
  await expect(m.no_state()).rejects.toThrow(/has no state/);
});

test('waiting blocks nothing, and ends when the promise is broken', async () => {
  const [kept, broken] = [new m.Gate(), new m.Gate()];
  const all = Promise.allSettled([kept.opened(), kept.opened(), broken.opened()]);
  await collectAll();
  kept.open();
  dispose(broken);
  expect((await all).map(({ status, reason }) => reason?.typeName ?? status)).toEqual([
    'fulfilled',
    'fulfilled',
    expect.stringMatching(/future_error/),
  ]);
});

test('a promise or a value passes for a future', async () => {
  expect([m.wait_for(1), await later.wait_for(new Promise((resolve) => setTimeout(resolve, 5, 2)))]).toEqual([
    1, 2,
  ]);
  await expect(later.wait_for(Promise.reject(new Error('refused')))).rejects.toThrow('refused');
  await expect(later.wait_for(Promise.resolve('text'))).rejects.toThrow(/expected|number/);
  expect(() => m.wait_for('text')).toThrow(TypeError);
  class Plugin extends m.Plugin {
    async fetch() {
      return 'fetched';
    }
  }
  expect(await m.fetched(new Plugin())).toBe('fetched');
});
