import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { detach, refused } from './support.js';

export default ({ lib, core, canShare }) => {
  const { c, alloc, arg, cast } = core;
  return {
    '300 for a uint8': () => refused(() => lib.echo_u8(300), RangeError, 'echo_u8()', "'value'", '300'),
    'a fraction for an int': () => refused(() => lib.echo_int(1.9), RangeError, 'echo_int()', "'value'"),
    'NaN for an int': () => refused(() => lib.echo_int(Number.NaN), RangeError, 'echo_int()', 'NaN'),
    'a string for an int': () => refused(() => lib.echo_int('1'), TypeError, 'echo_int()', "'value'"),
    'a global for its value': () => refused(() => lib.echo_int(lib.counter), TypeError, 'int *', '.value'),
    'a promise from a callback': () => refused(() => lib.apply(async () => 1, 0), TypeError, 'Promise'),
    'a boolean for an int': () => refused(() => lib.echo_int(true), TypeError, 'echo_int()'),
    'a number for a bool': () => refused(() => lib.echo_bool(1), TypeError, 'echo_bool()'),
    'a missing argument': () => refused(() => lib.echo_int(), TypeError, 'echo_int()', 'undefined'),
    'a negative number for a uint64': () => refused(() => lib.echo_u64(-1), RangeError, 'echo_u64()'),
    '2 ** 64 for a uint64': () => refused(() => lib.echo_u64(2n ** 64n), RangeError, 'echo_u64()'),
    'a double too large for a float': () => refused(() => lib.echo_float(1e39), RangeError, 'echo_float()'),
    '1e19 for a uint64': () => assert.equal(lib.echo_u64(1e19), 10_000_000_000_000_000_000n),
    'the result of ~ for an unsigned': () => assert.equal(lib.echo_uint(~0), 0xffffffff),
    'comparing 64-bit results with ===': () => {
      for (const sign of [1n, -1n]) {
        assert.equal(lib.echo_i64(sign * (2n ** 53n - 1n)), Number(sign) * Number.MAX_SAFE_INTEGER);
        assert.equal(lib.echo_i64(sign * 2n ** 53n), sign * 2n ** 53n);
      }
      assert.equal(lib.echo_int(5n), 5);
    },
    'an unnamed long double': () => assert.equal(lib.halve(5), 2.5),
    'a 128-bit integer': () => assert.equal(lib.twice128(-(2n ** 100n)), -(2n ** 101n)),
    'a complex number': () => assert.deepEqual(lib.conjugate({ re: 1, im: 2 }), { re: 1, im: -2 }),

    'undefined for a pointer': () =>
      refused(() => lib.is_null(undefined), TypeError, 'is_null()', 'use null'),
    '0 for a pointer': () => refused(() => lib.is_null(0), TypeError, "'pointer'", 'use null'),
    '42 for a pointer': () => refused(() => lib.set_seven(42), TypeError, "'out'", 'pointerAt'),
    'null where the header says nonnull': () =>
      refused(() => lib.length_of(null), TypeError, "'text'", 'not be null'),
    'the wrong typed array': () => refused(() => lib.set_seven(new Float32Array(1)), TypeError, 'Int32Array'),
    'a pointer to another scalar': () =>
      refused(() => lib.set_seven(alloc(c.double)), TypeError, 'int *', 'double *'),
    'the wrong handle': () =>
      refused(() => lib.pool_id(lib.item.alloc()), TypeError, 'pool_id()', 'pool *', 'item *'),
    'a record of the same shape': () =>
      refused(() => lib.point_sum(lib.size.alloc()), TypeError, 'point *', 'size *'),
    'a void pointer for a handle': () =>
      refused(() => lib.pool_id(cast(alloc(c.int), c.void)), TypeError, 'cast('),
    'a handle for an out-parameter': () =>
      refused(() => lib.pool_open(1, cast(alloc(c.int), lib.pool)), TypeError, "'out'", '[null]'),
    'an empty array for an out-parameter': () => refused(() => lib.set_seven([]), RangeError, "'out'", '[0]'),
    'a frozen array for an out-parameter': () =>
      refused(() => lib.set_seven(Object.freeze([0])), TypeError, 'frozen'),
    'rows for int[2][2]': () => {
      const cells = [[1, 2], Int32Array.of(3, 4)];
      lib.transpose(cells);
      assert.deepEqual(cells, [[1, 3], Int32Array.of(2, 4)]);
    },
    'a short row in a field': () => {
      const grid = lib.grid.alloc({ cells: [[1], [2, 3]], names: ['one'] });
      refused(() => Object.assign(grid, { cells: [[9], [0.5]] }), RangeError, 'grid.cells', 'element 1');
      assert.deepEqual([...grid.cells, String(grid.names.get(0))], [1, 0, 2, 3, 'one']);
    },
    'a short array for int[4]': () =>
      refused(() => lib.sum_of_four([1, 2, 3]), RangeError, "'values'", '4', '3'),
    'a short typed array for int[4]': () =>
      refused(() => lib.sum_of_four(new Int32Array(3)), RangeError, "'values'"),
    'a short allocation for int[4]': () =>
      refused(() => lib.sum_of_four(alloc(c.int, 3)), RangeError, "'values'"),
    'a pointer to an array for a pointer to its element': () => {
      const quad = alloc(c.array(c.int, [4]));
      quad.value = [1, 2, 3, 4];
      assert.equal(lib.sum_of_four(quad), 10);
      lib.set_seven(quad);
      assert.equal(quad.value.get(0), 7);
      refused(() => lib.set_seven(alloc(c.array(c.float, [4]))), TypeError, 'int *');
    },
    'a bad element of an array': () =>
      refused(() => lib.sum_of_four([1, 2, 3, 0.5]), RangeError, 'element 3'),
    'an immutable array that C writes to': () =>
      refused(() => lib.set_seven(core.StaticArray.from(core.int32, [1], [0])), TypeError, 'mutable'),
    'a string with a NUL': () => refused(() => lib.length_of('a\0b'), TypeError, "'text'", 'Uint8Array'),
    'a string that C writes to': () => refused(() => lib.shout('abc'), TypeError, 'shout()', 'buffer'),
    'text beyond ASCII': () => assert.deepEqual([lib.length_of('é😀'), lib.wide_length_of('é😀')], [6, 2]),
    'text without a NUL': () => assert.equal(core.text(Buffer.from('abcdef').subarray(1, 4)), 'bcd'),

    'an empty buffer': () => assert.equal(lib.is_null(Buffer.alloc(0)), false),
    'a detached buffer': () => {
      const bytes = new Uint8Array(8);
      detach(bytes.buffer);
      refused(() => lib.fill(bytes, 8, 1), TypeError, 'fill()', "'bytes'", 'detached');
    },
    'a buffer transferred by a callback': () => {
      let bytes;
      const transfer = () => {
        try {
          detach(bytes.buffer);
        } catch {}
        globalThis.gc();
        return 0;
      };
      // Only a kept callback takes the fast path.
      const kept = core.keep(lib.unary, transfer);
      for (const callback of [transfer, kept]) {
        bytes = new Uint8Array(100);
        lib.fill_after(bytes, callback);
        assert.equal(bytes[0], 9);
      }
      core.dispose(kept);
    },
    'a resizable buffer with a callback': () => {
      const bytes = new Uint8Array(new ArrayBuffer(8, { maxByteLength: 16 }));
      lib.fill(bytes, 8, 3);
      assert.equal(bytes[7], 3);
      refused(() => lib.fill_after(bytes, () => 0), TypeError, 'fill_after()', 'resizable');
    },
    'a resizable buffer in a field': () => {
      const data = new ArrayBuffer(8, { maxByteLength: 16 });
      refused(() => lib.holder.alloc({ data }), TypeError, 'holder.data', 'fixed length');
    },
    'a shared buffer': () => {
      const shared = new SharedArrayBuffer(8);
      cast(shared, lib.point).y = 5;
      lib.set_seven(new Int32Array(shared));
      assert.deepEqual([...new Int32Array(shared)], [7, 5]);
    },
    'a buffer too short for the record': () =>
      refused(() => cast(new Uint8Array(7), lib.point), RangeError, 'point', '7 bytes'),
    'a misaligned buffer': () =>
      refused(() => cast(new Uint8Array(16).subarray(1), lib.point), RangeError, 'misaligned'),
    'a misaligned instance': () => {
      const point = lib.point.peek(new DataView(new ArrayBuffer(16)), 1);
      refused(() => lib.point_flip(point), RangeError, 'point_flip()', 'misaligned');
    },

    'an index out of bounds': () => {
      const pair = alloc(c.int, 2);
      refused(() => pair.get(2), RangeError, 'element 2', 'out of bounds');
      refused(() => pair.set(-1, 0), RangeError, 'out of bounds');
      refused(() => pair.get(0.5), RangeError, 'whole number');
    },
    'a view out of bounds': () => {
      refused(() => core.bytes(alloc(c.int), 5), RangeError, 'bytes()', '4 bytes');
      refused(() => core.arrayAt(alloc(c.int), 2), RangeError, 'arrayAt()');
      refused(() => core.text(alloc(c.char, 2), 3), RangeError, 'text()');
    },
    'a cast that would widen the bounds': () =>
      refused(() => cast(alloc(c.char, 4), c.double).value, RangeError, 'out of bounds'),
    'a flexible member out of bounds': () => {
      const message = cast(alloc(c.int, 3), lib.message);
      message.words.set(1, 5);
      refused(() => message.words.get(2), RangeError, 'out of bounds');
    },
    'reading through void *': () => refused(() => cast(alloc(c.int), c.void).value, TypeError, 'cast('),
    'allocating an opaque record': () => refused(() => lib.pool.alloc(), TypeError, 'pool *', 'unknown'),
    'new for a record': () => refused(() => new lib.point(), TypeError, 'point.alloc()'),
    'reading through a sentinel': () => {
      assert.equal(lib.no_point(), lib.NO_POINT);
      refused(() => lib.NO_POINT.x, RangeError, 'sentinel');
      refused(() => core.pointerAt(8, c.int).value, RangeError, 'sentinel');
    },
    'writing a const variable': () => refused(() => (lib.answer.value = 1), TypeError, 'const'),
    'writing through a const result': () =>
      refused(() => lib.constant_number().set(0, 1), TypeError, 'const'),
    'indexing past a variable': () => refused(() => lib.counter.get(1), RangeError, 'out of bounds'),
    'a function that the library lacks': () =>
      refused(() => lib.absent_function(), Error, 'absent_function', 'lacks'),
    'a variable that the library lacks': () =>
      refused(() => lib.absent_variable.value, Error, 'absent_variable', 'lacks'),
    "a view of C's memory": () => {
      const constant = core.raw(lib.constant_text)();
      assert.equal(Buffer.from(core.copyBytes(constant, 5)).toString(), 'const');
      if (canShare) assert.equal(structuredClone(core.bytes(constant, 5)).buffer.byteLength, 5);
      else refused(() => core.bytes(constant, 5), Error, 'copyBytes');
    },

    'an unknown field': () =>
      refused(() => lib.point_sum({ x: 1, z: 2 }), TypeError, "'point'", "'z'", 'x, y'),
    'a plain object that C writes to': () =>
      refused(() => lib.point_flip({ x: 1 }), TypeError, 'point.alloc('),
    'spreading an instance': () =>
      refused(() => lib.point.alloc({ ...lib.point.alloc({ x: 1 }) }), TypeError, 'spreading'),
    'a bad field in an assignment': () => {
      const holder = lib.holder.alloc({ corner: { x: 1, y: 2 } });
      refused(() => (holder.corner = { x: 5, y: 0.5 }), RangeError, 'holder.corner', 'point.y');
      assert.equal(holder.corner.x, 1);
    },
    'a value too wide for a bitfield': () =>
      refused(() => lib.flags_same({ low: 8 }), RangeError, 'flags.low'),
    'a string too long for char[8]': () => {
      const holder = lib.holder.alloc({ label: '1234567' });
      refused(() => (holder.label = '12345678'), RangeError, 'holder.label', 'NUL');
      assert.deepEqual([String(holder.label), core.text(holder.label)], ['1234567', '1234567']);
    },
    'records that koffi would misplace': () => {
      assert.equal(lib.snug_next({ tag: 1, value: 2 ** 40 }).value, 2 ** 40 + 1);
      assert.equal(lib.flags_same({ low: 7, signed_bits: -16 }).signed_bits, -16);
      assert.equal(lib.after_empty({}, 5), 5);
      assert.equal(core.addressOf(lib.wide_next({ first: 1 })) % 32n, 0n);
    },
    'a field named __proto__': () =>
      assert.equal(Reflect.get(lib.odd.alloc({ ['__proto__']: 3 }), '__proto__'), 3),
    'printing and comparing wild pointers': () => {
      const holder = lib.holder.alloc({ where: core.pointerAt(0x7000_0000, lib.point), label: 'ab' });
      assert.match(
        inspect(holder),
        /^holder \{.*where: Ptr\(point \* 0x70000000\).*corner: point \{ x: 0, y: 0 \}/s,
      );
      assert.notDeepEqual(holder.where, core.pointerAt(0x7100_0008, lib.point));
    },

    'a bare number for ...': () =>
      refused(() => lib.sum_doubles(1, 2.5), TypeError, 'sum_doubles()', 'arg(c.double, 2.5)'),
    'a plain function for ...': () => refused(() => lib.sum_longs(1, () => 0), TypeError, 'keep(Type, fn)'),
    'a float for ...': () => assert.equal(lib.sum_doubles(2, arg(c.float, 1.5), arg(c.double, 2)), 3.5),
    'forty extra arguments': () =>
      assert.equal(lib.sum_longs(40, ...Array.from({ length: 40 }, (_, i) => BigInt(i))), 780),
    'a hundred extra arguments': () => {
      const ones = Array(100).fill(arg(c.double, 1));
      refused(() => lib.sum_doubles(100, ...ones), RangeError, 'sum_doubles()', 'va_list');
      assert.equal(lib.sum_listed(100, ones), 100);
    },
    'a va_list after its callback': () => {
      const seen = [];
      lib.log_to(
        (format, list) => seen.push(list.format(format), list.format(format), list),
        '%s=%d',
        'n',
        arg(c.int, 4),
      );
      assert.deepEqual(seen.slice(0, 2), ['n=4', 'n=4']);
      refused(() => seen[2].format('%s'), TypeError, 'only until its callback returns');
    },
  };
};
