import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as built from '../dist/index.js';
import * as s from '../src/index.js';
import { lookAlike, SEEDED, viewOf } from './support/tools.js';

const { StorableArray } = s;
const Point = s.struct({ tag: s.uint8, x: s.int32 });
const points = fc.record({ tag: fc.nat(255), x: fc.integer() }, { noNullPrototype: true });
const index = fc.integer({ min: -8, max: 8 });

test.each([
  ['a DataView', (view) => view],
  ['a look-alike', lookAlike],
])('over %s, it behaves as an array does', (_, wrap) => {
  const steps = fc.array(
    fc.tuple(fc.constantFrom('set', 'field', 'fill', 'all', 'sub'), index, index, points),
  );
  fc.assert(
    fc.property(fc.array(points, { maxLength: 30 }), steps, (start, operations) => {
      const model = [...start];
      const array = StorableArray.over(Point, wrap(viewOf(3 + 8 * model.length)), 3);
      array.setAll(model);
      for (const [kind, i, j, point] of operations) {
        const inside = i >= 0 && i < model.length;
        if (kind === 'fill' || kind === 'sub') {
          if (kind === 'fill') array.fill(point, i, j);
          else array.subarray(i, j).fill(point);
          model.fill(point, i, j);
        } else if (kind === 'all') {
          expect(() => array.setAll([point, { ...point, tag: -1 }], i)).toThrow(RangeError);
        } else {
          const write = () => (kind === 'set' ? array.set(i, point) : array.setField(i, 'x', point.x));
          if (inside) {
            write();
            model[i] = kind === 'set' ? point : { ...model[i], x: point.x };
          } else expect(write).toThrow(RangeError);
        }
        expect([array.at(i), array.slice(i, j).toArray()]).toEqual([model.at(i), model.slice(i, j)]);
      }
      expect([...array.entries()]).toEqual([...model.entries()]);
    }),
    SEEDED,
  );
});

test('over shares the memory of any source, and checks its bounds', () => {
  const words = Int32Array.of(1, 2, 3, 4);
  StorableArray.over(s.int32, words.subarray(1)).set(0, 20);
  StorableArray.over(s.int32, words.buffer, 8, 1).bytes[0] = 30;
  expect([...words]).toEqual([1, 20, 30, 4]);
  expect(StorableArray.over(s.int32, new SharedArrayBuffer(8))).toHaveLength(2);
  expect(() => StorableArray.over(s.int32, words, 4, 4)).toThrow('do not fit');
  expect(() => StorableArray.over(s.int32, words, 1)).toThrow('multiple of the element size');
  expect(() => StorableArray.over(s.int32, [1])).toThrow(TypeError);
  for (const length of [-1, 1.5, Number.NaN])
    expect(() => StorableArray.of(s.int32, length)).toThrow(RangeError);
  expect(() => StorableArray.of(s.int32, 2).get('0')).toThrow(TypeError);
  expect(StorableArray.of(s.struct({}), 3).toArray()).toEqual([{}, {}, {}]);
});

test('a typed-array view is refused with its reason', () => {
  expect(() => StorableArray.over(s.float64, new ArrayBuffer(20), 4).typedArray()).toThrow(
    /misaligned.* 8 bytes.*byte 4/,
  );
  expect(() => StorableArray.of(Point, 1).typedArray()).toThrow('has no typed array');
  expect(() => StorableArray.of(s.int32be, 1).typedArray()).toThrow('has no typed array');
  expect(() => StorableArray.of(s.int32, 1).typedArray(Float32Array)).toThrow('is Int32Array');
  expect(() => StorableArray.over(s.int8, lookAlike(viewOf(1))).bytes).toThrow('no ArrayBuffer');
});

test('one field is read and written without touching the others', () => {
  const refuse = () => {
    throw new Error('touched');
  };
  const array = StorableArray.of(
    s.struct({ other: s.wrap(s.uint8, refuse, refuse), n: s.bitfield(s.int16, 5) }),
    2,
  );
  array.setField(1, 'n', -3);
  expect([array.getField(0, 'n'), array.getField(1, 'n')]).toEqual([0, -3]);
  expect(() => array.getField(0, 'm')).toThrow('one of other, n');
  expect(() => StorableArray.of(s.int8, 1).getField(0, 'n')).toThrow('int8 has no fields');
});

test('an element that is a class of live objects gets the very view, at its absolute offset', () => {
  const pokes = [];
  class Live {
    static size = 1;
    static alignment = 1;
    static peek = (view, at) => Object.assign(new Live(), { view, at });
    static poke(view, at, { n }) {
      s.uint8.poke(view, at, n);
      pokes.push({ view, at });
    }
    get n() {
      return this.view.getUint8(this.at);
    }
    set n(value) {
      this.view.setUint8(this.at, value);
    }
  }
  const view = viewOf(8);
  const array = StorableArray.over(Live, view, 2).subarray(1, 3);
  array.setAll([{ n: 1 }, { n: 2 }]);
  expect(pokes.map((poke) => [poke.view === view, poke.at])).toEqual([
    [true, 3],
    [true, 4],
  ]);
  expect(() => array.setAll([{ n: 9 }, { n: 256 }])).toThrow('element 1');
  array.setField(1, 'n', 5);
  expect([...array.bytes]).toEqual([1, 5]);
  expect(array.get(0).view).toBe(view);
  expect(() => array.setField(0, 'm', 1)).toThrow('a field of Live');
  expect(array.slice()['@memory']().view).toBe(pokes.at(-1).view);
});

test('equality ignores padding, and crosses copies of the package', () => {
  const dirty = StorableArray.over(Point, viewOf(8, 255)).fill({ tag: 1, x: 2 });
  const other = built.StorableVector.from(built.struct({ tag: built.uint8, x: built.int32 }), [
    { tag: 1, x: 2 },
  ]);
  expect([dirty.equals(other), other.equals(dirty), dirty.includes({ tag: 1, x: 2 })]).toEqual([
    true,
    true,
    true,
  ]);
  dirty.setField(0, 'x', 3);
  expect([dirty.equals(other), dirty.equals(dirty.subarray(1)), dirty.equals([])]).toEqual([
    false,
    false,
    false,
  ]);
  const floats = (type) => StorableArray.from(type, [Number.NaN, type === s.float32 ? -0 : 0]);
  expect(floats(s.float32).equals(floats(s.float64))).toBe(true);
});

test('it prints its type and elements', () => {
  expect(inspect(StorableArray.from(s.int8, [1, 2]))).toBe('StorableArray<int8>(2) [ 1, 2 ]');
  expect(inspect(StorableArray.of(s.int8, 1e6))).toContain('... 999900 more items');
  expect(String(StorableArray.of(Point, 1))).toBe('[{ tag: 0, x: 0 }]');
});
