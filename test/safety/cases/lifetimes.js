import assert from 'node:assert/strict';
import { collect, leaveSlab, refused, TRIES } from './support.js';

export default ({ lib, core, async, canShare }) => {
  const { c, alloc, cast, own, disown, dispose, keep } = core;
  /** Each try of `collecting` has a hundred ids of its own, so that what it leaves behind disturbs no other case. */
  let [firstId, triesMade] = [0, 0];
  const pool = (id) => own(lib.pool_new(firstId + id), lib.pool_free);
  const item = (id, parent) => own(lib.item_new(parent, firstId + id), lib.item_free, { parent });
  const destroyed = (expected) => {
    const all = [...lib.take_log().matchAll(/([a-z]+)(\d+)/g)].map(([, kind, id]) => [kind, id - firstId]);
    const ours = all.filter(([, id]) => id >= 0 && id < 100);
    assert.equal(ours.map((entry) => entry.join('')).join(' '), expected);
  };
  /** For a case that needs the collector to take something. */
  const collecting = (run) => async () => {
    for (let left = TRIES - 1; ; left--) {
      firstId = 100 * ++triesMade;
      try {
        return await run();
      } catch (error) {
        if (left === 0) throw error;
      } finally {
        firstId = 0;
      }
    }
  };
  /** Makes a value in a scope of its own, so that only the value can keep its memory alive. */
  const survivor = async (make) => {
    leaveSlab(core);
    const value = make();
    leaveSlab(core);
    await collect();
    return value;
  };

  return {
    'a string dropped after assignment': async () => {
      const holder = lib.holder.alloc();
      await survivor(() => void Object.assign(holder, { name: 'abc'.repeat(3) }));
      assert.equal(lib.holder_name_length(holder), 9);
    },
    'a buffer and an instance dropped after assignment': async () => {
      const holder = lib.holder.alloc();
      await survivor(
        () =>
          void Object.assign(holder, {
            data: new Int32Array(2064).fill(4),
            where: lib.point.alloc({ x: 3 }),
          }),
      );
      assert.deepEqual([cast(holder.data, c.int).get(2000), lib.point_sum(holder.where)], [4, 3]);
    },
    'the original dropped after a copy': async () => {
      const holders = lib.holder.array(1);
      await survivor(() => holders.set(0, lib.holder.alloc({ name: 'four', step: (n) => n + 1 })));
      assert.deepEqual([lib.holder_name_length(holders), lib.holder_step(holders, 1)], [4, 2]);
    },
    'a record dropped after reading its pointer': async () =>
      assert.equal(String(await survivor(() => lib.holder.alloc({ name: 'held' }).name)), 'held'),
    'a record dropped after taking a part': async () => {
      const [corner, label] = await survivor(() => [
        lib.holder.alloc({ corner: { y: 6 } }).corner,
        lib.holder.alloc({ label: 'part' }).label,
      ]);
      assert.deepEqual([lib.point_sum(corner), lib.length_of(label)], [6, 4]);
    },
    'a result that points into a string': async () =>
      assert.equal(String(await survivor(() => lib.after_comma('a,tail'))), 'tail'),
    'a result that points into a buffer': async () => {
      const tail = await survivor(() => lib.after_comma(Buffer.from('a,tail'.padEnd(8256, '\0'))));
      assert.equal(String(tail), 'tail');
    },
    'a result that is its argument': async () =>
      assert.equal((await survivor(() => lib.point_same(lib.point.alloc({ x: 8 })))).x, 8),
    'an out-parameter that points into a string': async () => {
      const [array, pointer] = [[null], alloc(c.pointer(c.char))];
      await survivor(() => lib.split('a,one', array));
      await survivor(() => lib.split('a,two', pointer));
      assert.deepEqual([String(array[0]), String(pointer.value)], ['one', 'two']);
    },
    'a field that C points at an argument': async () => {
      const holder = lib.holder.alloc();
      await survivor(() => lib.holder_point_at(holder, Buffer.from('set by C'.padEnd(8256, '\0'))));
      assert.equal(String(holder.name), 'set by C');
    },
    'a record by value that points into a string': async () =>
      assert.equal(String((await survivor(() => lib.holder_of('inside'))).name), 'inside'),
    "a string in C's own record": () =>
      refused(() => (lib.holder_in_c().name = 'brief'), TypeError, 'holder.name', 'keep('),
    "a function in C's own record": () =>
      refused(() => (lib.holder_in_c().step = () => 0), TypeError, 'holder.step', 'keep('),
    "an instance in C's own record": () =>
      refused(() => (lib.holder_in_c().where = lib.point.alloc()), TypeError, 'keep('),
    "a whole record copied into C's": () =>
      refused(() => core.arrayAt(lib.holder_in_c(), 1).set(0, { name: 'brief' }), TypeError, 'keep('),
    'the neighbour of a kept buffer': () => {
      const shared = Buffer.alloc(16);
      const kept = keep(shared.subarray(0, 8));
      lib.holder_in_c().data = kept.subarray(2);
      refused(() => (lib.holder_in_c().data = shared.subarray(8)), TypeError, 'keep(');
      dispose(kept);
      refused(() => (lib.holder_in_c().data = kept), TypeError, 'keep(');
    },
    'dropping what was kept': async () => {
      await survivor(
        () => void Object.assign(lib.holder_in_c(), { name: keep('lasting'), step: keep((n) => n * 3) }),
      );
      assert.deepEqual(
        [lib.holder_name_length(lib.holder_in_c()), lib.holder_step(lib.holder_in_c(), 2)],
        [7, 6],
      );
    },

    'reusing an out-parameter whose object was disposed': () => {
      const out = [null];
      for (const id of [1, 2]) {
        lib.pool_open(id, out);
        dispose(own(out[0], lib.pool_free));
      }
      destroyed('pool1 pool2');
    },
    'reading back elements that C left alone': () => {
      const tails = ['first', 'second'];
      lib.split('a,b', tails);
      assert.deepEqual([typeof tails[0], String(tails[0]), tails[1]], ['object', 'b', 'second']);
    },
    'changing a record that an asynchronous call took by value': async () => {
      const point = lib.point.alloc({ x: 1 });
      // These keep every thread of the pool busy.
      const waits = [1, 2, 3, 4].map(() => async.fail_with(0, 20));
      const mapped = async.map_point((same) => same, point);
      point.x = 2;
      assert.equal((await mapped).x, 1);
      await Promise.all(waits);
    },

    'owning null': () => refused(() => pool(-1), TypeError, 'own()', 'null'),
    'owning a sentinel': () => refused(() => own(lib.no_point(), () => {}), TypeError, 'sentinel'),
    'owning twice': () => {
      const owned = pool(1);
      refused(() => own(owned, lib.pool_free), TypeError, 'already');
      dispose(owned);
      destroyed('pool1');
    },
    'disposing what is not owned': () => refused(() => dispose(lib.point.alloc()), TypeError, 'own()'),
    'use after dispose': () => {
      const owned = pool(1);
      lib.pool_id(owned);
      owned[Symbol.dispose]();
      refused(() => lib.pool_id(owned), TypeError, 'pool_id()', "'pool'", 'disposed');
      destroyed('pool1');
    },
    'disposing twice': () => {
      const owned = pool(1);
      dispose(owned);
      dispose(owned);
      destroyed('pool1');
    },
    'destroying by hand, then again': async () => {
      await survivor(() => {
        const owned = pool(1);
        lib.pool_free(owned);
        refused(() => lib.pool_free(owned), TypeError, 'pool_free()', 'destroyed');
        dispose(owned);
      });
      destroyed('pool1');
    },
    'destroying by hand through /async': async () => {
      const owned = pool(1);
      await async.pool_free(owned);
      dispose(owned);
      destroyed('pool1');
    },
    'views after dispose': () => {
      const owned = item(1, null);
      const views = [
        cast(owned, c.int),
        owned.bytes,
        core.arrayAt(owned, 1),
        canShare && core.bytes(owned, 8),
      ];
      dispose(owned);
      refused(() => owned.id, TypeError, 'disposed');
      refused(() => views[0].value, TypeError, 'disposed');
      refused(() => views[1].get(0), TypeError, 'disposed');
      assert.throws(() => views[2].get(0).id, /disposed|detached/);
      if (canShare) assert.equal(views[3].length, 0);
      destroyed('item1');
    },
    'a pointer field whose target was disposed': () => {
      const owned = item(1, null);
      const holder = lib.holder.alloc({ data: owned });
      dispose(owned);
      refused(() => cast(holder.data, c.int).value, TypeError, 'disposed');
      destroyed('item1');
    },
    'forgetting to dispose': collecting(async () => {
      await survivor(() => void pool(1));
      destroyed('pool1');
    }),
    'dropping an owned object while a view lives': async () => {
      const view = await survivor(() => cast(item(4, null), c.int));
      destroyed('');
      assert.equal(view.value, 4);
      dispose(view);
      destroyed('item4');
    },
    'dropping a parent while its child lives': collecting(async () => {
      const child = await survivor(() => item(2, pool(1)));
      destroyed('');
      dispose(child);
      await collect();
      destroyed('item2 pool1');
    }),
    'dropping a parent with its child': collecting(async () => {
      await survivor(() => void item(2, pool(1)));
      await collect();
      destroyed('item2 pool1');
    }),
    'disposing a parent before its children': async () => {
      const parent = pool(1);
      const older = item(2, parent);
      await collect();
      const younger = item(3, parent);
      lib.pool_free(parent);
      destroyed('item3 item2 pool1');
      for (const child of [older, younger]) refused(() => child.id, TypeError, 'disposed');
    },
    'dropping what was disowned': async () => {
      const address = await survivor(() => core.addressOf(disown(pool(1))));
      destroyed('');
      lib.pool_free(core.pointerAt(address, lib.pool));
      destroyed('pool1');
    },
    'disposing from a callback of a call that uses it': () => {
      const owned = pool(5);
      const visit = () => {
        refused(() => lib.pool_free(owned), Error, 'pool_free()', 'still using');
        dispose(owned);
        destroyed('');
        return 0;
      };
      assert.equal(lib.pool_visit(owned, visit), 5);
      destroyed('pool5');
    },
    'disposing during an asynchronous call': async () => {
      const parent = pool(1);
      const child = own(lib.pool_new(2), lib.pool_free, { parent });
      const waiting = async.pool_wait(child, 20);
      dispose(parent);
      destroyed('');
      assert.equal(await waiting, 2);
      destroyed('pool2 pool1');
    },
    'dropping an argument of an asynchronous call': collecting(async () => {
      const [waiting] = await survivor(() => [async.pool_wait(pool(3), 150)]);
      assert.equal(await waiting, firstId + 3);
      await collect();
      destroyed('pool3');
    }),
    'pointers that C reorders in an array': async () => {
      const texts = Array.from({ length: 40 }, (_, index) => `${index} `.repeat(600));
      const array = alloc(c.pointer(c.char), texts.length);
      for (const [index, text] of texts.entries()) array.set(index, text);
      lib.reverse(array, texts.length, null);
      const last = array.get(39);
      array.set(39, null);
      await collect();
      assert.equal(String(last), texts[0]);
      assert.throws(() => last.get(5000), /out of bounds/);
      for (let index = 0; index < 39; index++) assert.equal(String(array.get(index)), texts[39 - index]);
    },
    'a field overwritten after C moved its pointer to another': async () => {
      const pair = lib.pair.alloc({ first: 'a'.repeat(8240), second: 'b'.repeat(8240) });
      lib.pair_swap(pair);
      pair.first = null;
      await collect();
      assert.equal(String(pair.second), 'a'.repeat(8240));
      assert.throws(() => pair.second.get(9000), /out of bounds/);
    },
    'a result or a field that outlives the owned object that it came from': collecting(async () => {
      let ended = 0;
      const owned = (pointer) => own(pointer, () => ended++);
      const reached = await survivor(() => [
        lib.item_tail(owned(lib.item_new(null, 1))),
        owned(lib.holder_new()).name,
      ]);
      assert.deepEqual([ended, String(reached[1])], [0, 'inner']);
      reached.length = 0;
      await collect();
      assert.equal(ended, 2);
    }),
    'an owned object does not hold the one that it was made from': collecting(async () => {
      const made = await survivor(() => own(lib.item_new(pool(1), firstId + 2), lib.item_free));
      destroyed('pool1');
      dispose(made);
      destroyed('item2');
    }),
    'an out-parameter that outlives the owned object that it came from': collecting(async () => {
      const name = [null];
      await survivor(() => lib.pool_name(pool(1), name));
      destroyed('');
      name[0] = null;
      await collect();
      destroyed('pool1');
    }),
    'a view of an absurd length': () =>
      refused(() => core.bytes(lib.holder_in_c(), 2 ** 40), RangeError, 'bytes()', 'check the length'),
    'errno across a finalizer': collecting(async () => {
      let ran = false;
      await survivor(() => {
        own(lib.point.alloc(), () => {
          ran = true;
          lib.fail_with(9, 0);
        });
        lib.fail_with(2, 0);
      });
      assert.deepEqual([ran, core.errno()], [true, 2]);
    }),
    'disposing a kept part of an owned object': () => {
      const holder = own(lib.holder.alloc({ corner: { x: 4 } }), () => {});
      dispose(keep(holder.corner));
      assert.equal(holder.corner.x, 4);
    },
    'owning an unnamed failure sentinel': () =>
      refused(() => own(core.pointerAt(-1, c.int), assert.fail), TypeError, 'own()', 'sentinel'),
    'a sentinel passed by value': () => {
      const call = () => lib.map_point(null, lib.NO_POINT);
      refused(call, RangeError, 'map_point()', 'sentinel');
    },
    'C writes to an allocation of no elements': () => {
      const [none, next] = [alloc(c.int, 0), alloc(c.char, 8)];
      assert.ok(
        core.addressOf(next) - core.addressOf(none) >= 4n || core.addressOf(next) < core.addressOf(none),
      );
      refused(() => none.value, RangeError, 'out of bounds');
    },
    'views of an owned object are not held by it': collecting(async () => {
      if (!canShare) return;
      const owned = item(1, null);
      const view = await survivor(() => new WeakRef(core.bytes(owned, 4).buffer));
      assert.equal(view.deref(), undefined);
      dispose(owned);
      destroyed('item1');
    }),
    'a destructor that throws': () => {
      let calls = 0;
      const owned = own(lib.point.alloc(), () => assert.fail(`call ${++calls}`));
      assert.throws(() => dispose(owned), /call 1/);
      dispose(owned);
      refused(() => owned.x, TypeError, 'disposed');
    },
  };
};
