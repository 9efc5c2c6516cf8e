// One recipe gives the same names under every libclang. LIBCLANG_PATH adds one to those that the system has.
import { expect, test } from 'vitest';
import { CLANGS } from '../../tools/ffipkg/test/parse/fixture.js';
import { project } from '../support/packages.js';

const made = project({
  'names.hpp': `namespace n {
    using Index = unsigned;
    enum Order { row, column };
    template <class T, int R, int C = R, Order O = column, bool B = true> struct Grid { int rows() { return R; } };
    template <class T> struct Tag { T id; Tag(T id) : id(id) {} };
    template <class T> struct Box {
      T value;
      Box(T v) : value(v) {}
      friend bool operator==(const Box &a, const Box &b) { return a.value == b.value; }
      friend T tagged(const Box<T> &box, const Tag<T> &tag) { return box.value + tag.id; }
    };
    struct Counter {
      virtual ~Counter() {}
      virtual operator Index() const { return 7; }
      operator n::Order() const { return column; }
    };
    inline Index count(const Counter &counter) { return counter; }
    using Plane = Grid<float, 2>;
    using IntBox = Box<int>;
    using IntTag = Tag<int>;
  }`,
});
const libclangs = [...CLANGS.map(({ libclang }) => libclang), ...[process.env.LIBCLANG_PATH || []].flat()];

test.each(libclangs.map((path, index) => [path, `names${index}`]))('%s', async (path, name) => {
  const { n } = (await made.generate(name, ['names.hpp', '--with-libclang', path])).lib;
  const grids = ['Grid<float, 2, 2, n::column, true>', 'Grid<float, 2>'];
  expect(Object.keys(n).sort()).toEqual(
    [
      ...grids,
      'Box<int>',
      'Tag<int>',
      'Plane',
      'IntBox',
      'IntTag',
      'Counter',
      'Index',
      'Order',
      'row',
      'column',
      'count',
      'operator==',
      'tagged',
    ].sort(),
  );
  for (const grid of grids) expect(n[grid]).toBe(n.Plane);
  expect([
    new n.IntBox(1)['operator=='](new n.IntBox(1)),
    n.tagged(new n.IntBox(1), new n.IntTag(5)),
  ]).toEqual([true, 6]);

  const counter = new n.Counter();
  const conversions = ['operator Index', 'operator n::Index', 'operator n::Order'];
  expect(conversions.map((conversion) => counter[conversion]())).toEqual([7, 7, 1]);
  for (const conversion of conversions.slice(0, 2)) {
    class Nine extends n.Counter {
      [conversion]() {
        return 9;
      }
    }
    expect(n.count(new Nine()), conversion).toBe(9);
  }
});
