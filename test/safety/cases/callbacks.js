import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { collect, nextWarning, refused, rejected } from './support.js';

const { EDOM, ENOENT, EACCES } = constants.errno;
const MORE_THAN_KOFFI_HAS = 9000;

function disturbErrno() {
  statSync('/dev/null/no-such-file');
}

export default ({ lib, core, async, isSlow }) => {
  const { keep, dispose, errno } = core;
  const boom = new Error('boom');
  const explode = () => {
    throw boom;
  };
  const throwsBoom = (action) => assert.throws(action, (error) => error === boom);
  const many = isSlow ? 100 : MORE_THAN_KOFFI_HAS;

  return {
    'a number for a callback': () => refused(() => lib.apply(1, 0), TypeError, "'callback'", 'function'),
    'a C function of another type': () =>
      refused(() => lib.apply(lib.length_of, 0), TypeError, 'int (*)(int)', 'length_of'),
    "a package's function as a callback": () => assert.equal(lib.apply(lib.echo_int, 6), 6),
    'a callback that throws': () => {
      lib.apply(() => 5, 0);
      throwsBoom(() => lib.apply(explode, 0));
      assert.equal(lib.last_result(), 0);
    },
    'a callback that throws, and is called again': () => {
      throwsBoom(() => lib.apply_twice((n) => (n === 0 ? explode() : lib.echo_int(8)), 0));
      assert.equal(lib.last_result(), 8);
    },
    'a callback that throws undefined': () =>
      assert.throws(
        () =>
          lib.apply(() => {
            throw undefined;
          }, 0),
        (error) => error === undefined,
      ),
    'a callback by value that throws': () => throwsBoom(() => lib.map_point(explode, { x: 1 })),
    'a callback with no result': () =>
      refused(() => lib.apply(() => {}, 0), TypeError, 'result of the callback', 'undefined'),
    'an async function as a callback': () =>
      refused(() => lib.apply(async () => 1, 0), TypeError, 'result of the callback'),
    'a string from a callback': () => {
      const source = () => {
        globalThis.gc();
        return 'x'.repeat(2000);
      };
      assert.equal(lib.length_from(source), 2000);
    },
    'a late call of a plain function': () => {
      lib.remember(() => 1);
      lib.apply(() => 2, 0);
      refused(() => lib.call_remembered(0), Error, 'remember()', "'callback'", 'keep(');
      assert.equal(lib.last_result(), 0);
    },
    'a late call from another thread': async () => {
      const warning = nextWarning();
      lib.call_later(() => 1, 0);
      assert.match((await warning).message, /call_later\(\) as 'callback'.*keep\(/);
    },
    'a call after dispose': () => {
      const kept = keep(() => 1);
      lib.remember(kept);
      dispose(kept);
      lib.apply(
        keep(() => 2),
        0,
      );
      refused(() => lib.call_remembered(0), Error, 'after it was disposed');
    },
    'passing a typed callback after dispose': () => {
      const kept = keep(lib.unary, (n) => n + 1);
      assert.deepEqual([lib.apply(kept, 1), kept(2)], [2, 3]);
      dispose(kept);
      refused(() => lib.apply(kept, 1), TypeError, "'callback'", 'disposed');
      refused(() => kept(1), TypeError, 'disposed');
    },
    'dropping a kept callback': async () => {
      lib.remember(keep((n) => n * 2));
      await collect();
      assert.equal(lib.call_remembered(4), 8);
    },
    'a callback that replaces a field which it wraps': async () => {
      const holder = lib.holder.alloc({ step: (n) => n + 1 });
      const inner = holder.step;
      holder.step = (n) => inner(n) * 10;
      await collect();
      assert.equal(lib.holder_step(holder, 1), 20);
    },
    're-entry': () => {
      const factorial = (n) => (n <= 1 ? 1 : n * lib.apply(factorial, n - 1));
      assert.equal(lib.apply(factorial, 10), 3628800);
    },
    're-entry with an out-parameter': () => {
      const [outer, inner] = [[1], [2]];
      const kept = keep((before) => (before === 1 ? lib.update_around(inner, null) : 0));
      lib.remember(kept);
      lib.update_around(outer, null);
      assert.deepEqual([outer, inner], [[101], [102]]);
    },
    'endless re-entry': () => {
      const forever = (n) => lib.apply(forever, n + 1);
      assert.throws(() => forever(0), RangeError);
      assert.equal(
        lib.apply((n) => n, 3),
        3,
      );
    },
    'a destructor that disposes itself': () => {
      const data = keep('payload');
      const seen = [];
      const destroy = keep((pointer) => {
        seen.push(core.text(pointer));
        dispose(data);
        dispose(destroy);
      });
      lib.with_destructor(data, destroy);
      lib.drop_data();
      assert.deepEqual(seen, ['payload']);
      refused(() => lib.drop_data(), Error, 'disposed');
    },
    'more plain callbacks than koffi has': () => {
      for (let i = 0; i < many; i++)
        assert.equal(lib.apply(() => i, 0) + lib.holder_step({ step: () => i }, 0), 2 * i);
    },
    'more kept callbacks than koffi has': () => {
      for (let i = 0; i < many; i++) {
        const kept = keep(() => i);
        assert.equal(lib.apply(kept, 0), i);
        dispose(kept);
      }
    },
    'more callbacks in one field than koffi has': () => {
      const holder = lib.holder.alloc();
      for (let i = 0; i < many; i++) {
        holder.step = () => i;
        assert.equal(lib.holder_step(holder, 0), i);
      }
    },
    'more records with callbacks than koffi has': async () => {
      for (let i = 0; i < many; i++) {
        const holder = lib.holder.alloc({ step: () => holder.corner.x + i });
        assert.equal(lib.holder_step(holder, 0), i);
        if (i % 3000 === 0) await sleep(0);
      }
      await collect();
    },
    'too many callbacks at once': () => {
      const kept = [];
      const exhaust = () => {
        while (kept.length < 9000) {
          kept.push(keep(() => kept.length));
          lib.remember(kept.at(-1));
        }
      };
      if (process.env.FFIPKG_HELPER === '0')
        refused(exhaust, RangeError, 'remember()', 'too many callbacks', 'dispose');
      else exhaust();
      kept.forEach(dispose);
      assert.equal(lib.length_from(keep(() => 'after')), 5);
    },
    'a null function pointer in a record': () => assert.throws(() => lib.table().missing(1), TypeError),
    'calling a sentinel': () => refused(() => core.pointerAt(1, lib.unary.target)(0), TypeError, 'sentinel'),

    "a kept callback on the library's thread": async () => {
      assert.equal(
        await new Promise((resolve, reject) => {
          const timer = setTimeout(reject, 5000);
          lib.call_later(
            keep((n) => {
              clearTimeout(timer);
              resolve(n);
              return 0;
            }),
            12,
          );
        }),
        12,
      );
    },
    "a callback that throws on the library's thread": async () => {
      const warning = nextWarning();
      lib.call_later(
        keep(() => explode()),
        0,
      );
      assert.equal(await warning, boom);
    },
    "waiting for another thread's callback": async () =>
      assert.equal(await async.call_on_thread((n) => n + 1, 1), 2),
    'a callback that throws in an asynchronous call': async () => {
      const [failing, other] = [async.apply(explode, 0), async.apply(() => 3, 0)];
      await assert.rejects(failing, (error) => error === boom);
      assert.equal(await other, 3);
    },
    'a kept callback that throws in an asynchronous call': async () => {
      lib.remember(keep(() => explode()));
      await assert.rejects(async.call_remembered(0), (error) => error === boom);
    },
    'a bad argument to an asynchronous call': () =>
      rejected(async.echo_u8(300), RangeError, 'echo_u8()', "'value'"),
    'asynchronous calls of every kind': async () => {
      const out = [0];
      await async.set_seven(out);
      assert.deepEqual(out, [7]);
      assert.equal(await async.sum_doubles(1, core.arg(core.c.double, 2.5)), 2.5);
      assert.equal((await async.map_point(({ x, y }) => ({ x: y, y: x }), { x: 1, y: 2 })).x, 2);
      assert.equal(await core.offThread(lib.table().add)(2, 3), 5);
      assert.equal((await core.offThread(lib.table().swap)({ x: 4 })).y, 4);
      assert.equal(String(await core.raw(async.constant_text)()), 'constant');
    },
    'more asynchronous calls than koffi has': async () => {
      const numbers = Array.from({ length: isSlow ? 10 : 600 }, (_, i) => i);
      assert.deepEqual(await Promise.all(numbers.map((i) => async.apply((n) => n, i))), numbers);
    },
    'a deep stack': async () =>
      assert.deepEqual([lib.use_stack(4000), await async.use_stack(4000)], [4000, 4000]),

    'errno after other work': async () => {
      lib.fail_with(ENOENT, 0);
      assert.throws(disturbErrno);
      await sleep(1);
      assert.equal(errno(), ENOENT);
      const { code, errno: number, syscall, message } = core.systemError('open');
      assert.deepEqual(
        [code, number, syscall, message],
        ['ENOENT', -ENOENT, 'open', 'ENOENT: no such file or directory, open'],
      );
    },
    'errno of overlapping asynchronous calls': async () => {
      const after = async (error, milliseconds) => {
        await async.fail_with(error, milliseconds);
        return errno();
      };
      assert.deepEqual(await Promise.all([after(ENOENT, 10), after(EACCES, 0), after(EDOM, 10)]), [
        ENOENT,
        EACCES,
        EDOM,
      ]);
    },
    'errno of asynchronous calls that end together': async () => {
      const errors = [ENOENT, EACCES, EDOM];
      const seen = errors.map((error) => async.fail_with(error, 0).then(() => errno()));
      lib.fail_with(0, 100);
      assert.deepEqual(await Promise.all(seen), errors);
    },
    'errno across a callback': () => {
      const disturbing = () => {
        assert.throws(disturbErrno);
        return 0;
      };
      assert.equal(lib.errno_around(disturbing), EDOM);
    },
  };
};
