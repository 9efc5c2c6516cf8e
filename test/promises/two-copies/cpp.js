// In each case, `a` makes objects and `b` uses them. Every case destroys all that it makes.
import { deepEqual, equal, ok, throws } from 'node:assert/strict';
import { collect } from './collect.js';

const checks = {
  'objects pass, also for their bases'(a, b) {
    const [part, wheel] = [new a.yard.Part(3), new a.yard.Wheel()];
    for (let round = 0; round < 2; round++)
      deepEqual([b.yard.weigh(part), b.yard.weigh(wheel), b.yard.tag_of(wheel)], [3, 4, 5]);
    b.yard.grow(part);
    equal(b.yard.Part.prototype.weigh.call(part), 4);
    equal(b.cast(a.yard.same(wheel), b.yard.Wheel).spokes, 8);
    equal(b.cast(a.yard.same(part), a.yard.Wheel), null);
    equal(b.yard.weigh(a.arg(a.yard.Part, wheel)), 4);
    throws(() => b.yard.grow(a.yard.frozen(part)), /const/);
    b.yard.grow(b.constCast(a.yard.frozen(part)));
    equal(String.fromCharCode(...b.raw(part, 'name')()), 'part');
    for (const object of [part, wheel]) b.dispose(object);
    throws(() => b.yard.weigh(part), /disposed/);
  },

  'a cast between unrelated packages asks C++'(a, b) {
    const spare = a.yard.spare();
    equal(b.cast(spare, b.yard.Wheel), null);
    a.dispose(b.own(spare));
  },

  async 'a reference keeps its object alive, and ends with it'(a, b) {
    const carts = [new a.yard.Cart()];
    const part = b.yard.same(carts[0].part());
    a.dispose(carts.pop());
    throws(() => b.yard.weigh(part), /disposed/);

    const holders = [b.yard.same(new a.yard.Cart().part()), new b.yard.View(new a.yard.Part())];
    await collect();
    deepEqual([a.yard.alive(), holders[0].size, holders[1].seen.size], [2, 2, 1]);
    holders.length = 0;
    await collect();
  },

  async 'a field holds what is assigned to it'(a, b) {
    const part = new a.yard.Part();
    b.cast(part, b.yard.Part).link = new b.yard.Part(7);
    await collect();
    deepEqual([a.yard.alive(), part.link.size], [2, 7]);
    for (const object of [part.link, part]) a.dispose(object);
  },

  async 'dispose waits for a call'(a, b) {
    const cart = new a.yard.Cart();
    deepEqual([b.yard.during(cart.part(), () => a.dispose(cart)), a.yard.alive()], [1, 0]);
    const part = new a.yard.Part();
    const waiting = b.yardAsync.wait_with(part);
    a.dispose(part);
    a.yard.gate_open();
    equal(await waiting, 1);
    const other = new a.yard.Part(2);
    equal(await b.offThread(other, 'weigh')(), 2);
    a.dispose(other);
  },

  'smart pointers'(a, b) {
    const given = new a.yard.Part(2);
    b.yard.take(given);
    throws(() => given.size, /disposed/);
    for (const make of [() => new a.yard.Part(3), () => a.yard.make_shared(3)]) {
      const shared = make();
      b.yard.hold(shared);
      throws(() => b.yard.take(shared), /shared_ptr/);
      a.dispose(shared);
      deepEqual([a.yard.weigh_held(), a.yard.alive()], [3, 1]);
      b.yard.drop();
    }
  },

  async subclasses(a, b) {
    class Heavy extends a.yard.Part {
      weigh() {
        return 100 + b.yard.Part.prototype.weigh.call(this);
      }
    }
    const heavy = [new Heavy(2)];
    equal(b.yard.weigh(heavy[0]), 102);
    equal(b.yard.same(heavy[0]), heavy[0]);
    b.yard.take(heavy.pop());
    await collect();
    equal(b.yard.weigh_held(), 102);
    a.yard.drop();
  },

  exceptions(a, b) {
    throws(
      () => a.yard.fail(4),
      (error) => error instanceof b.CppException && error.cause.code === 4,
    );
    const part = new a.yard.Part();
    throws(() => b.yard.during(part, () => a.yard.fail(5)), { typeName: 'yard::Broken' });
    ok(!(new Error() instanceof b.CppException));
    a.dispose(part);
  },

  "an object on C++'s stack ends with its call"(a, b) {
    let seen;
    a.yard.with_local((local) => {
      seen = b.yard.same(local);
      equal(seen.size, 9);
    });
    throws(() => seen.size, /stack/);
  },

  errno(a, b) {
    a.errno(21);
    deepEqual([b.yard.swap_errno(22), a.yard.swap_errno(23), b.lib.swap_errno(0)], [21, 22, 23]);
  },
};

const leavingNothing = (check) => async (a, b) => {
  await check(a, b);
  equal(a.yard.alive(), 0);
};

export const cases = Object.fromEntries(
  Object.entries(checks).map(([name, check]) => [name, leavingNothing(check)]),
);
