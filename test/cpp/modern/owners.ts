import { expect, test } from 'vitest';
import { alive, collectAll, dispose, m } from './package.js';

class Loud extends m.Session {
  volume = 11;
  hear() {
    return this.volume;
  }
}

test('a weak_ptr to an object from new locks for as long as that lives', async () => {
  const [bell, listener] = [new m.Bell(), new m.Listener()];
  bell.subscribe(listener);
  await collectAll();
  expect([bell.ring(), m.same_owner(listener, listener), m.same_owner(listener, new m.Listener())]).toEqual([
    1,
    true,
    false,
  ]);
  dispose(listener);
  expect([bell.ring(), bell.listener]).toEqual([0, null]);
});

test('a weak_ptr keeps nothing alive, and gives the object while there is one', async () => {
  const bell = new m.Bell();
  (() => {
    const loud = new Loud();
    bell.listener = loud;
    expect(bell.listener).toBe(loud);
  })();
  await collectAll();
  expect([alive(), bell.listener]).toEqual([0, null]);
});

test('a share that C++ locks outlasts dispose', () => {
  const [bell, listener] = [new m.Bell(), new m.Listener()];
  bell.subscribe(listener);
  bell.hold();
  dispose(listener);
  expect([bell.ring(), alive()]).toEqual([1, 1]);
  bell.let_go();
  expect([bell.ring(), alive()]).toEqual([0, 0]);
});

test('shared_from_this works at once, and keeps an object of a subclass', async () => {
  const bell = new m.Bell();
  new m.LongSession().join(bell);
  expect(bell.ring()).toBe(1);
  const holder = { loud: new Loud() };
  // By now nothing but the program holds it.
  await collectAll();
  holder.loud.join(bell);
  holder.loud = undefined;
  globalThis.gc();
  await collectAll();
  expect([bell.ring(), alive()]).toEqual([11, 1]);
  bell.let_go();
});

test('an object can be given away unless C++ shares it', () => {
  const [bell, session] = [new m.Bell(), new m.Session()];
  session.join(bell);
  expect(() => m.consume(session)).toThrow(/is in a shared_ptr/);
  bell.let_go();
  m.consume(session);
  expect([bell.ring(), alive()]).toEqual([0, 0]);
});
