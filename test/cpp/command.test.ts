import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { must, read, write } from '../support/harness.js';
import { project } from '../support/packages.js';

const app = project({
  'shapes.hpp': `#define OPEN __attribute__((visibility("default")))
    namespace shapes {
    enum Kind { round };
    struct OPEN Shape { virtual ~Shape(); virtual int sides() const; static Shape *square(); enum { most = 9 }; };
    struct OPEN Square : Shape { int sides() const override; int area(); int volume(); };
    struct Secret { Secret(); int inlined() { return hidden(); } int hidden(); int fine() { return 1; } };
    OPEN int sidesOf(const Shape &shape);
    }`,
  'shapes.cpp': `#include "shapes.hpp"
    namespace shapes {
    Shape::~Shape() {}
    int Shape::sides() const { return 0; }
    Shape *Shape::square() { return new Square; }
    int Square::sides() const { return 4; }
    int Square::area() { return 1; }
    int Square::volume() { return 0; }
    Secret::Secret() {}
    int Secret::hidden() { return 1; }
    int sidesOf(const Shape &shape) { return shape.sides(); }
    }`,
  'plus.h': 'int plus(int a, int b);',
  'plus.cpp': 'int plus(int a, int b) { return a + b; }',
});
must(app.folder, 'c++', [
  '-shared',
  '-fPIC',
  '-fno-rtti',
  '-fvisibility=hidden',
  'shapes.cpp',
  '-o',
  'libshapes.so',
]);
const LIBRARY = ['shapes.hpp', '-L.', '-lshapes'];

test('a library with hidden classes and no type information', async () => {
  const { lib, core, report } = await app.generate('hidden', LIBRARY);
  const { Shape, Square, sidesOf } = lib.shapes;
  class Triangle extends Shape {
    sides() {
      return 3;
    }
  }
  expect([sidesOf(new Triangle()), core.cast(core.cast(new Square(), Shape), Square).area()]).toEqual([3, 1]);
  expect(() => core.cast(core.own(Shape.square()), Square)).toThrow(/-fno-rtti/);
  expect(report.skipped.map(({ name, reason }) => `${name} ${reason}`)).toEqual([
    'shapes::Secret not-in-library',
    'shapes::Secret::hidden not-in-library',
    'shapes::Secret::inlined does-not-compile',
  ]);
  expect(report.skipped[2].message).toMatch(/no library defines.*name the library that has it with -l/);
});

test.each([
  ['nothing', ''],
  ['a function', 'void neverDefined();'],
])('a header-only wrapper that leaves %s undefined gets the library that it wraps', async (_, extra) => {
  const methods = Array.from({ length: 12 }, (_, n) => `static int n${n}() { return ${n}; }`);
  write(app.folder, {
    'wrapper.hpp': `#include <zlib.h>
      #include <string>
      struct Sum { ${methods.join('\n')} ${extra}
        static unsigned long of(std::string text) { return crc32(0, (const Bytef *)text.data(), text.size()); } };`,
  });
  const { lib } = await app.generate(`wrapper-${extra.length}`, ['wrapper.hpp']);
  expect(lib.Sum.of('abc')).toBe(crc32('abc'));
});

/** Generates with a compiler that notes each of its runs which fails. */
async function watched(name, args) {
  const script = '#!/bin/sh\nc++ "$@" && exit\nprintf x >> "$(dirname "$0")/failures"\nexit 1\n';
  write(app.folder, { 'watched-c++': script, failures: '' });
  const compiler = join(app.folder, 'watched-c++');
  chmodSync(compiler, 0o755);
  const { lib } = await app.generate(name, [...args, '--with-cxx', compiler]);
  return { lib, failures: read(app.folder, 'failures').length };
}

test('no copy is attempted of a container whose elements are only declared', async () => {
  write(app.folder, {
    'pile.hpp': `#include <vector>
      struct Item;
      class Pile { std::vector<Item> items; public: Pile(); ~Pile(); int size() const; };
      struct Heap : Pile {};`,
    'pile.cpp': `#include "pile.hpp"
      struct Item { int n; };
      Pile::Pile() : items(2) {}
      Pile::~Pile() {}
      int Pile::size() const { return items.size(); }`,
  });
  const { lib, failures } = await watched('pile', ['pile.hpp', 'pile.cpp']);
  expect([new lib.Heap().size(), failures]).toEqual([2, 0]);
  expect(() => new lib.Pile(new lib.Pile())).toThrow(TypeError);
});

test('implicit copies that do not compile are found without a search', async () => {
  const classes = Array.from(
    { length: 6 },
    (_, n) =>
      `struct Impl${n}; struct Outer${n} { int n() { return ${n}; } private: Counted<Impl${n}> impl; };`,
  );
  write(app.folder, {
    'counted.hpp': `template <class T> struct Counted {
        T *to = nullptr;
        Counted() {}
        Counted(const Counted &other) : to(other.to) { to->uses++; }
      };
      ${classes.join('\n')}`,
  });
  const { lib, failures } = await watched('counted', ['counted.hpp']);
  expect(new lib.Outer5().n()).toBe(5);
  expect(() => new lib.Outer5(new lib.Outer5())).toThrow(TypeError);
  expect(failures).toBeLessThanOrEqual(3);
});

test('a class whose copy constructor takes from its source is moved', async () => {
  write(app.folder, {
    'taking.hpp': `struct Taken {
        struct Handed { int n; };
        int n;
        explicit Taken(int n) : n(n) {}
        Taken(Taken &from) : n(from.n) { from.n = 0; }
        Taken(Handed from) : n(from.n) {}
        operator Handed() { Handed all = {n}; n = 0; return all; }
      };
      struct Source { virtual ~Source() {} virtual Taken next() { return Taken(1); } };
      inline int drain(Source &source) { return source.next().n; }`,
  });
  const { lib, failures } = await watched('taking', ['taking.hpp']);
  class Sevens extends lib.Source {
    next() {
      return new lib.Taken(7);
    }
  }
  expect([lib.drain(new lib.Source()), lib.drain(new Sevens()), failures]).toEqual([1, 7, 0]);
});

test('auto_ptr passes ownership as unique_ptr does', async () => {
  write(app.folder, {
    'old.hpp': `#include <memory>
      struct Old { static inline int alive = 0; int n = 4; Old() { alive++; } ~Old() { alive--; } };
      struct Holder { std::auto_ptr<Old> held; void take(std::auto_ptr<Old> old) { held = old; } };
      inline std::auto_ptr<Old> make() { return std::auto_ptr<Old>(new Old); }`,
  });
  const { lib, core } = await app.generate('old', ['old.hpp']);
  const [holder, old] = [new lib.Holder(), lib.make()];
  holder.take(old);
  expect(() => old.n).toThrow();
  expect([holder.held.n, lib.Old.alive.value]).toEqual([4, 1]);
  core.dispose(holder);
  expect(lib.Old.alive.value).toBe(0);
});

test('--only and --exclude take classes, with their members, and single methods', async () => {
  const { lib } = await app.generate('some', [
    ...LIBRARY,
    '--only',
    'shapes::S[hq]*',
    '--exclude',
    '*::volume',
  ]);
  expect(Object.keys(lib.shapes).sort()).toEqual(['Shape', 'Square']);
  expect([lib.shapes.Shape.most, new lib.shapes.Square().area(), new lib.shapes.Square().volume]).toEqual([
    9,
    1,
    undefined,
  ]);
});

test('--no-gateway leaves the constants, and reports the rest', async () => {
  const { lib, report } = await app.generate('bare', [...LIBRARY, '--no-gateway']);
  expect(lib.shapes.round).toBe(0);
  expect(new Set(report.skipped.map(({ reason }) => reason))).toEqual(new Set(['needs-gateway']));
});

test('a header that would pass for C is C++ if its source is, and two packages share their exceptions', async () => {
  const { lib, core } = await app.generate('plus', ['plus.cpp']);
  const other = await import(`${app.folder}/bare/dist/core.js`);
  expect(lib.plus(1, 2)).toBe(3);
  expect(core.CppException).not.toBe(other.CppException);
  expect(new core.CppException('oh', 'int')).toBeInstanceOf(other.CppException);
});

test.each([
  [['stdlib.h'], { functions: { malloc: { result: { owned: true } } } }, /no entry of "types" has a "free"/],
  [['shapes.hpp', '-x', 'c'], {}, /do not compile.*-x c\+\+/s],
  [LIBRARY, { instantiate: ['shapes::Box<int>'] }, /"instantiate" names 'shapes::Box<int>'/],
  [
    LIBRARY,
    { classes: { 'shapes::Shap': { as: 'number', toJs: '0', fromJs: '{}' } } },
    /Did you mean shapes::Shape/,
  ],
  [
    LIBRARY,
    { functions: { 'shapes::sidesOf': { result: { owned: true } } } },
    /does not suit shapes::sidesOf/,
  ],
])('%j with %j is refused', (args, recipe, message) => {
  const { status, stderr } = app.attempt('refused', args, recipe);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});
