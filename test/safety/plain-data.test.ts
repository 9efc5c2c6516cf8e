// Records and C++ objects as plain data: going in as objects of any kind, and coming out for JSON and comparisons.
import assert from 'node:assert';
import { expect as jestExpect } from 'expect';
import { describe, expect, test } from 'vitest';
import { project } from '../support/packages.js';

const app = project({
  'shapes.h': `
    #include <stdlib.h>
    #include <wchar.h>
    typedef struct { int x, y; } point;
    typedef struct hidden hidden;
    typedef struct node {
      point at; char name[6]; unsigned char id[2]; wchar_t wide[3]; point corners[2]; char lines[2][3];
      long long big; double real; unsigned flag : 1; union { int whole; short half; } u;
      struct node *next; const char *text; int (*step)(int); int rest[];
    } node;
    #define node_whole u.whole
    typedef struct { int toJSON, constructor, toString, __proto__; } awkward;
    static inline point make(int x, int y) { return (point){x, y}; }
    static inline int sum(point p) { return 10 * p.x + p.y; }
    static inline int sum_at(const point *p) { return sum(*p); }
    static inline int step(const node *n) { return n->step(1); }
    static inline hidden *hidden_at(long address) { return (hidden *)address; }
    static inline node *node_new(int x) { node *made = calloc(1, sizeof *made); made->at.x = x; return made; }
    static inline void node_free(node *gone) { free(gone); }`,
  'things.hpp': `
    #include <map>
    #include <memory>
    #include <optional>
    #include <set>
    #include <string>
    #include <vector>
    struct Spot { int x, y; };
    struct Label { std::string text = "a"; int size = 1; };
    struct Thing : Label {
      Spot spot{1, 2}; Label label; Label pair[2]; std::vector<Label> list{1}; std::map<std::string, long long> counts{{"n", 1LL << 60}};
      std::set<int> marks{3}; std::optional<int> maybe; Thing *next = nullptr; std::vector<Thing *> others; Thing &self = *this;
      int weigh() const { return size; }
    };
    class Sealed { int secret = 0; public: Sealed() {} };
    inline void link(Thing &from, Thing *to) { from.others = {to}; }
    inline int measure(const Label &label) { return 10 * label.size + (int)label.text.size(); }`,
});
const { lib, core } = await app.generate('shapes', ['./shapes.h']);
const { lib: cpp } = await app.generate('things', ['./things.hpp']);
const { addressOf, alloc, c, cast, dispose, own, pointerAt, toPlain } = core;
const hex = (pointer) => `0x${addressOf(pointer).toString(16)}`;

describe('an object that stands for a record', () => {
  class Getter {
    y = 2;
    get x() {
      return 3;
    }
  }
  test.each([
    ['a getter of its class', () => new Getter()],
    ['a getter of a base class', () => new (class extends Getter {})()],
    ['an inherited property', () => Object.assign(Object.create({ x: 3 }), { y: 2 })],
    ['a hidden property', () => Object.defineProperty({ y: 2 }, 'x', { value: 3 })],
    ['a hidden getter', () => Object.defineProperty({ y: 2 }, 'x', { get: () => 3 })],
    ['a proxy', () => new Proxy({ x: 3, y: 2 }, { ownKeys: () => [] })],
  ])('can have a field as %s', (_, make) => {
    const assigned = lib.node.alloc();
    assigned.at = make();
    const sums = [make(), lib.point.alloc(make()), assigned.at].map((point) => lib.sum(point));
    expect([...sums, lib.sum_at(make()), lib.sum_at([make()])]).toEqual([32, 32, 32, 32, 32]);
  });

  test('can have a function pointer as a method', () => {
    class Stepper {
      #size = 5;
      step(n) {
        return n + this.#size;
      }
    }
    expect(lib.step(new Stepper())).toBe(6);
  });

  test('gives no field what every object inherits', () => {
    for (const object of [{}, new (class {})(), Object.create(null)])
      expect(Object.values(toPlain(lib.awkward.alloc(object)))).toEqual([0, 0, 0, 0]);
  });

  test('can have getters for a C++ class too', () => {
    class Sized {
      text = 'abc';
      get size() {
        return 4;
      }
    }
    expect(cpp.measure(new Sized())).toBe(43);
  });
});

describe('the plain form', () => {
  // The pointers lead nowhere, so following one would crash.
  const nowhere = pointerAt(0x7000_0000, lib.node);
  const filled = {
    at: { x: 1 },
    name: 'größe'.slice(0, 3),
    id: [0, 7],
    wide: 'é',
    lines: ['a', 'bc'],
    u: { whole: 9 },
  };
  const node = lib.node.alloc({ ...filled, big: 2n ** 60n, real: 0.5, flag: 1, next: nowhere });
  const zero = { x: 0, y: 0 };
  const plain = {
    ...filled,
    at: { x: 1, y: 0 },
    corners: [zero, zero],
    u: { whole: 9, half: 9 },
    real: 0.5,
    flag: 1,
    text: null,
    step: null,
  };

  test('has every field, and an address for each pointer', () => {
    expect(toPlain(node)).toStrictEqual({ ...plain, big: 2n ** 60n, next: 0x7000_0000n });
    expect(toPlain(node).node_whole).toBe(9);
    expect(toPlain(null)).toBeNull();
  });

  test('is what JSON shows', () => {
    expect(JSON.parse(JSON.stringify(node))).toEqual({
      ...plain,
      big: '1152921504606846976',
      next: '0x70000000',
    });
    expect(JSON.stringify([lib.make(1, 2), lib.point.array(1)])).toBe('[{"x":1,"y":2},[{"x":0,"y":0}]]');
    expect(JSON.stringify([lib.hidden_at(0x5000), pointerAt(0x6000, c.int)])).toBe('["0x5000","0x6000"]');
  });

  test('keeps as numbers the characters that a string would lose', () => {
    for (const name of [
      [0, 80, 0, 0, 0, 0],
      [-1, 0, 0, 0, 0, 0],
    ])
      expect(toPlain(lib.node.alloc({ name })).name).toEqual(name);
    expect(toPlain(lib.node.alloc({ name: [97, 97, 97, 97, 97, 97] })).name).toBe('aaaaaa');
  });

  test('leaves fields with awkward names alone', () => {
    const awkward = lib.awkward.alloc({ toJSON: 1, constructor: 2, toString: 3, ['__proto__']: 4 });
    expect(JSON.stringify(toPlain(awkward))).toBe('{"toJSON":1,"constructor":2,"toString":3,"__proto__":4}');
  });

  test('is refused for what has none', () => {
    const gone = own(lib.node_new(1), lib.node_free);
    dispose(gone);
    expect(() => toPlain(gone)).toThrow(/toPlain\(\): this was disposed/);
    expect(() => toPlain(lib.hidden_at(0x5000))).toThrow(/contents of a hidden \* are unknown/);
    for (const value of [{}, alloc(c.int), undefined])
      expect(() => toPlain(value)).toThrow(/expected an instance/);
  });

  test('has the public fields of a C++ object', () => {
    const [thing, other] = [new cpp.Thing(), new cpp.Thing()];
    thing.next = other;
    other.next = thing;
    cpp.link(thing, other);
    const label = { text: 'a', size: 1 };
    const values = { ...label, spot: { x: 1, y: 2 }, label, pair: [label, label], list: [label] };
    expect(toPlain(thing)).toStrictEqual({
      ...values,
      ...{ counts: new Map([['n', 2n ** 60n]]), marks: new Set([3]) },
      ...{ next: addressOf(other), others: [addressOf(other)], self: addressOf(thing) },
    });
    expect(JSON.parse(JSON.stringify(thing))).toEqual({
      ...values,
      ...{ counts: [['n', '1152921504606846976']], marks: [3] },
      ...{ next: hex(other), others: [hex(other)], self: hex(thing) },
    });
    const derived = new (class extends cpp.Label {
      mine = true;
    })();
    expect(JSON.stringify(derived)).toBe('{"text":"a","size":1,"mine":true}');
  });

  test('has types', () => {
    const source = `
      import { node } from 'shapes';
      import { type Plain, toPlain } from 'shapes/core';
      import { Thing } from 'things';
      const plain = toPlain(node.alloc());
      const fields: [number, string | number[], bigint | null, bigint | null, number, (string | number[])[]] =
        [plain.at.x, plain.name, plain.next, plain.step, plain.corners[0].y, plain.lines];
      const thing: Plain<Thing> = toPlain(new Thing());
      const members: [string, number, string, bigint | null] = [thing.text, thing.spot.x, thing.list[0].text, thing.next];
      // @ts-expect-error
      plain.rest;
      // @ts-expect-error
      thing.weigh;
      // @ts-expect-error
      toPlain({ x: 1 });`;
    expect(app.typeErrors(source)).toBe('');
  });
});

describe.each([
  ['deepEqual', (one, other) => assert.deepEqual(one, other), /Expected values to be/],
  [
    'deepStrictEqual',
    (one, other) => assert.deepStrictEqual(one, other),
    /Expected values to be|not reference-equal/,
  ],
  ["Jest's toEqual", (one, other) => jestExpect(one).toEqual(other), /toEqual|to compare it, use toPlain/],
  ["Vitest's toEqual", (one, other) => expect(one).toEqual(other), /to deeply equal/],
])('%s', (_, compare, failure) => {
  const read = (instance) => instance.name && instance;
  test.each([
    ['records', (n) => lib.make(n, 2)],
    ['records with arrays and pointers', (n) => read(lib.node.alloc({ id: [0, n], next: lib.node.alloc() }))],
    ["records in C's memory", (n) => read(lib.node_new(n))],
    ['owned records', (n) => read(own(lib.node_new(n), lib.node_free))],
    [
      'records that differ in what JSON cannot write',
      (n) => lib.node.alloc({ real: n === 1 ? Number.NaN : 1 / 0 }),
    ],
    ["flat records in C's memory", (n) => own(cast(lib.node_new(n), lib.point), () => {})],
    ['records whose pointers dangle', (n) => lib.node.alloc({ next: pointerAt(n * 2 ** 32, lib.node) })],
    ['C++ objects with no fields', () => new cpp.Sealed()],
    ['pointers', (n) => pointerAt(n * 2 ** 32, c.int)],
    ['opaque pointers', (n) => lib.hidden_at(n * 2 ** 32)],
    ['C++ objects', (size) => Object.assign(new cpp.Label(), { size })],
  ])('tells different %s apart, and says so', (_, make) => {
    const [one, other] = [make(1), make(2)];
    compare([one], [one]);
    expect(() => compare(one, other)).toThrow(failure);
    expect(() => compare({ within: one }, { within: other })).toThrow(failure);
    expect(() => compare(one, {})).toThrow(failure);
  });

  test('compares plain forms by their contents', () => {
    compare(toPlain(lib.make(1, 2)), { x: 1, y: 2 });
    compare(toPlain(new cpp.Label()), toPlain(new cpp.Label()));
    expect(() => compare(toPlain(lib.make(1, 2)), { x: 1, y: 3 })).toThrow(failure);
  });
});
