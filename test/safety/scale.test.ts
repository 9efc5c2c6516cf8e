// What a long-running program meets: many objects, long chains, and memory of several GiB. The large memory is
// mostly never touched, so it takes none.
import { describe, expect, test } from 'vitest';
import { project } from '../support/packages.js';

const app = project({
  'heavy.h': `
    #include <stdarg.h>
    #include <stdlib.h>
    #include <string.h>
    typedef struct { char *data; int number; } blob;
    typedef struct { int first; int cells[3]; } row;
    static long live, last, disorder;
    static inline void blob_grow(blob *b, size_t size) { b->data = memset(realloc(b->data, size), 1, size); }
    static inline blob *blob_new(size_t size, int number) {
      blob *b = calloc(1, sizeof *b);
      blob_grow(b, size);
      b->number = number;
      live++;
      return b;
    }
    static inline void blob_free(blob *b) {
      disorder += last && b->number != last - 1;
      last = b->number;
      live--;
      free(b->data);
      free(b);
    }
    static inline int blob_number(blob *b) { return b->number; }
    static inline void blob_visit(blob *b, void (*visit)(void)) { visit(); }
    static inline long blobs(void) { return live; }
    /* How often a blob's number was not one less than that of the one freed before it. */
    static inline long take_disorder(void) { long taken = disorder; last = disorder = 0; return taken; }
    static inline unsigned char *arena_new(size_t size) { live++; return calloc(size, 1); }
    static inline void arena_free(unsigned char *arena) { live--; free(arena); }
    static inline long arena_visit(void *part, void (*visit)(void)) { visit(); return live; }
    static inline const unsigned char *as_const(unsigned char *bytes) { return bytes; }
    static inline double last_of(const double *values, size_t count) { return values[count - 1]; }
    static inline const char *letters(size_t count) { return memset(calloc(count + 1, 1), 'a', count); }
    static inline const char *same_text(const char *text) { return text; }
    double weigh(const char *kinds, ...);`,
  'heavy.c': `
    #include <stdarg.h>
    double weigh(const char *kinds, ...) {
      va_list list;
      va_start(list, kinds);
      double sum = 0;
      for (int place = 1; *kinds; kinds++, place++) {
        sum += place * (*kinds == 'i' ? va_arg(list, int) : *kinds == 'u' ? va_arg(list, unsigned)
          : *kinds == 'l' ? va_arg(list, long) : *kinds == 'd' ? va_arg(list, double) : *va_arg(list, char *));
      }
      va_end(list);
      return sum;
    }`,
  'bulky.hpp': `
    #include <stddef.h>
    #include <vector>
    struct Image {
      static inline long live;
      int cells[3] = {1, 2, 3};
      explicit Image(size_t size) : pixels(size, 1) { live++; }
      ~Image() { live--; }
      void resize(size_t size) { pixels.resize(size, 1); }
      Image *child() { return new Image(1); }
    private:
      std::vector<char> pixels;
    };`,
});
const { lib, core, async } = await app.generate('heavy', ['./heavy.h', 'heavy.c']);
const { lib: cpp } = await app.generate('bulky', ['./bulky.hpp'], {
  functions: { 'Image::child': { result: { owned: true, parent: 'this' } } },
});
const { arrayAt, bytes, c, cast, constCast, copyBytes, dispose, own, text } = core;
const [MIB, GIB] = [2 ** 20, 2 ** 30];
const blob = (number, options?) => own(lib.blob_new(1, number), lib.blob_free, options);

function output(source, helper = '1') {
  const { status, signal, stdout, stderr } = app.script(`
    import * as lib from 'heavy';
    import * as async from 'heavy/async';
    import { arg, c, own, raw, text } from 'heavy/core';
    import { Image } from 'bulky';
    const MIB = 2 ** 20;
    process.env.FFIPKG_HELPER = '${helper}';
    ${source}`);
  expect({ status, signal, stderr }).toEqual({ status: 0, signal: null, stderr: '' });
  return stdout.trim();
}

describe('the collector destroys dropped objects long before the JavaScript heap needs it', () => {
  const TURNS = 500;
  const BLOB = 'own(lib.blob_new(size, 0), lib.blob_free)';
  test.each([
    ['in C', BLOB, 'make(MIB)', 'lib.blobs()'],
    ['in C++', 'new Image(size)', 'make(MIB)', 'Image.live.value'],
    ['that grew after the last one was made', BLOB, 'lib.blob_grow(early.pop(), MIB)', 'lib.blobs()'],
    ['that have children', 'new Image(size)', 'make(MIB).child().child()', 'Image.live.value'],
  ])('%s', (name, make, drop, count) => {
    const left = output(`
      const make = (size) => ${make};
      const early = Array.from({ length: ${name.includes('grew') ? TURNS : 0} }, () => make(1));
      for (let turn = 0; turn < ${TURNS}; turn++) {
        ${drop};
        await new Promise(setImmediate);
      }
      console.log(${count});`);
    expect(Number(left) / (name.includes('children') ? 3 : 1)).toBeLessThan(TURNS / 2);
  });
});

describe('a chain of parents', () => {
  const LENGTH = 20_000;
  function chainOf(first, next) {
    const chain = [first];
    while (chain.length < LENGTH) chain.push(next(chain.at(-1), chain.length + 1));
    return chain;
  }

  test('is destroyed from its far end', () => {
    const chain = chainOf(blob(1), (parent, number) => blob(number, { parent }));
    lib.take_disorder();
    dispose(chain[0]);
    expect([lib.blobs(), lib.take_disorder()]).toEqual([0, 0]);
  });

  test('waits for a call on its far end', async () => {
    const chain = chainOf(blob(1), (parent, number) => blob(number, { parent }));
    const call = async.blob_number(chain.at(-1));
    dispose(chain[0]);
    expect([lib.blobs(), await call, lib.blobs(), lib.take_disorder()]).toEqual([LENGTH, LENGTH, 0, 0]);
  });

  test('is destroyed in C++', () => {
    dispose(chainOf(new cpp.Image(1), (parent) => parent.child())[0]);
    expect(cpp.Image.live.value).toBe(0);
  });
});

describe('disposing during calls', () => {
  test('destroys a child first, although its parent was disposed first', () => {
    const parent = blob(1);
    const child = blob(2, { parent });
    lib.blob_visit(child, () => [parent, child].forEach(dispose));
    expect([lib.blobs(), lib.take_disorder()]).toEqual([0, 0]);
  });

  test('waits for a call that began on a child after the parent was disposed', async () => {
    const parent = blob(1);
    const [one, other] = [blob(2, { parent }), blob(3, { parent })];
    const calls = [];
    lib.blob_visit(one, () => {
      dispose(parent);
      calls.push(async.blob_number(other));
    });
    expect([lib.blobs(), await calls[0], lib.blobs(), lib.take_disorder()]).toEqual([3, 3, 0, 0]);
  });

  test('leaves no work for the calls that do not use the object', async () => {
    const calls = Array.from({ length: 1000 }, (_, number) => {
      const pending = blob(number);
      const call = async.blob_number(pending);
      dispose(pending);
      return call;
    });
    // Every call of every copy of the runtime goes through this list when it ends.
    expect([lib.blobs(), globalThis[Symbol.for('ffipkg.shared.afterCall')].postponed.size]).toEqual([
      1000, 0,
    ]);
    expect([(await Promise.all(calls)).at(-1), lib.blobs()]).toEqual([999, 0]);
    lib.take_disorder();
  });
});

describe('the views of an owned object end with it', () => {
  const FAR = GIB + 2 * MIB;
  const arena = () => own(lib.arena_new(2 * FAR), lib.arena_free);
  const farIn = (memory) => bytes(memory, FAR + 64).subarray(FAR);

  test.each([
    ['bytes', (memory) => bytes(memory, FAR), (view) => view.at(0)],
    ['an array', (memory) => arrayAt(memory, FAR), (array) => array.get(FAR - 1)],
    ['a cast of a far part', (memory) => cast(farIn(memory), c.int), (part) => part.value],
    ['bytes of a far part', (memory) => bytes(cast(farIn(memory), c.int), 4), (view) => view.at(0)],
    ['a far record', (memory) => arrayAt(cast(memory, lib.row), FAR / 16).at(-1), (row) => row.first],
    ['the array in a far record', (memory) => cast(farIn(memory), lib.row).cells, (cells) => cells.get(0)],
    ['the text of a far part', farIn, (part) => text(part).length],
    [
      'a constCast',
      (memory) => constCast(own(lib.as_const(memory), () => {}, { parent: memory })),
      (p) => p.value,
    ],
  ])('%s', (name, viewOf, read) => {
    const memory = arena();
    const view = viewOf(memory);
    expect(read(view)).toBe(0);
    dispose(memory);
    expect(() => read(view)).toThrow(name.startsWith('bytes') ? /detached/ : /disposed|detached/);
  });

  test('a call on a far part holds off its destruction', () => {
    const memory = arena();
    expect([lib.arena_visit(cast(farIn(memory), c.int), () => dispose(memory)), lib.blobs()]).toEqual([1, 0]);
  });

  test('its destructor knows it in a large view', () => {
    const memory = arena();
    lib.arena_free(bytes(memory, FAR));
    dispose(memory);
    expect(lib.blobs()).toBe(0);
  });

  test('the array field of a C++ object, and its bytes', () => {
    const image = new cpp.Image(1);
    const [cells, view] = [image.cells, bytes(image.cells, 12)];
    expect([cells.get(1), view[0]]).toEqual([2, 1]);
    dispose(image);
    expect(() => cells.get(1)).toThrow(/disposed/);
    expect(view.length).toBe(0);
  });
});

test("reads and writes land in the right place all over 9 GiB of C's memory", () => {
  const memory = own(lib.arena_new(9 * GIB), lib.arena_free);
  const [plain, constant] = [
    core.pointerAt(core.addressOf(memory), c.uchar),
    lib.as_const(core.pointerAt(core.addressOf(memory), c.uchar)),
  ];
  const places = Array.from({ length: 300 }, (_, index) => index * (30 * MIB + 12_345));
  for (const [index, place] of places.entries()) plain.set(place, index % 251);
  for (const reader of [memory, plain, constant])
    expect(places.map((place) => reader.get(place))).toEqual(places.map((_, index) => index % 251));
  expect(() => constant.set(places.at(-1), 1)).toThrow(/const/);
  dispose(memory);
});

test('a typed array of 6 GiB can be cast, copied from and read as text', () => {
  const values = new Float64Array((6 * GIB) / 8);
  const last = values.length - 1;
  const pointer = cast(values, c.double);
  pointer.set(last, 2.5);
  expect([values[last], pointer.get(last), lib.last_of(pointer, values.length)]).toEqual([2.5, 2.5, 2.5]);
  expect(() => pointer.get(last + 1)).toThrow(/out of bounds/);
  const tail = values.subarray(last - 1);
  bytes(tail, 8).set(Buffer.from('far'));
  expect([text(cast(tail, c.char)), copyBytes(tail, 1)[0]]).toEqual(['far', 102]);
  cast(tail, lib.row).cells = [0, 1, 2];
  const copy = lib.row.alloc(cast(tail, lib.row));
  arrayAt(cast(values, lib.row), values.length / 2).set(values.length / 2 - 2, copy);
  expect(cast(values.subarray(last - 3), lib.row).cells.toArray()).toEqual([0, 1, 2]);
});

describe.each([
  ['with the helper', '1'],
  ['with koffi alone', '0'],
])('%s', (_, helper) => {
  test('a result that is too long for a string throws, on every thread', () => {
    const source = `
      import { isMainThread, Worker, workerData } from 'node:worker_threads';
      import { addressOf, pointerAt } from 'heavy/core';
      const letters = isMainThread ? raw(lib.letters)(2 ** 29) : pointerAt(workerData, c.char);
      const attempts = isMainThread ? [lib.same_text, async.same_text, text] : [lib.same_text];
      for (const attempt of attempts) {
        try { await attempt(letters); } catch (error) { console.log(error.name, error.message.includes('too long')); }
      }
      console.log(lib.same_text(null), await async.same_text(null), lib.same_text('short'), text(letters, 2));
      if (isMainThread) new Worker(new URL(import.meta.url), { workerData: addressOf(letters) });`;
    const [refused, rest] = ['RangeError true', 'null null short aa'];
    expect(output(source, helper).split('\n')).toEqual([refused, refused, refused, rest, refused, rest]);
  });

  test('a variadic function takes any number of lists of types, and keeps none of the later ones', () => {
    const source = `
      const KINDS = { i: [-3, arg(c.int, -3)], u: [2 ** 32 - 1, arg(c.uint, 2 ** 32 - 1)], l: [-(2 ** 40), -(2n ** 40n)],
        d: [0.25, arg(c.double, 0.25)], p: [65, 'A'] };
      let [seed, wrong] = [5, 0];
      const below = (limit) => (seed = (Math.imul(seed, 1103515245) + 12345) >>> 0, (seed >>> 8) % limit);
      async function calls(count, weigh) {
        for (let call = 0; call < count; call++) {
          const choices = ['iuldp', 'dddddddddi', 'iuiupd'][below(3)];
          const kinds = Array.from({ length: below(20) }, () => choices[below(choices.length)]);
          const sum = await weigh(kinds.join(''), ...kinds.map((kind) => KINDS[kind][1]));
          wrong += sum !== kinds.reduce((total, kind, index) => total + (index + 1) * KINDS[kind][0], 0);
        }
        gc();
        return process.memoryUsage().heapUsed;
      }
      const before = await calls(2000, lib.weigh);
      const growth = (await calls(5000, lib.weigh)) - before;
      await calls(100, async.weigh);
      console.log(wrong, growth < MIB / 2);`;
    expect(output(source, helper)).toBe('0 true');
  });
});

test('a kept buffer refuses to be transferred, and any other does not', () => {
  const source = `
    import { keep } from 'heavy/core';
    const attempt = (buffer, method) => { try { return buffer[method]().byteLength; } catch (error) { return error.name; } };
    const kept = keep(new Uint8Array(8));
    console.log(attempt(kept.buffer, 'transfer'), attempt(kept.buffer, 'transferToFixedLength'), kept.length,
      attempt(new ArrayBuffer(8), 'transfer'));`;
  // Node 20 has these methods only behind a flag.
  const flags = 'transfer' in ArrayBuffer.prototype ? [] : ['--harmony-rab-gsab-transfer'];
  expect(app.script(source, flags).stdout).toBe('TypeError TypeError 8 8\n');
});
