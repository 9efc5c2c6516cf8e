import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FFIPKG, read, run, write } from '../support/harness.js';
import { collect, project } from '../support/packages.js';

const app = project();
cpSync(join(import.meta.dirname, 'fixtures/odd.h'), join(app.folder, 'odd.h'));
const { lib, core, report } = await app.generate(
  'odd',
  ['odd.h', '--strip-prefix', 'odd::', '--init', 'odd::start'],
  {
    instantiate: [
      'odd::Any::put(double)',
      'odd::Any::as<float>',
      'odd::count(int, const char *)',
      'odd::Short(int)',
      'odd::callWithTwo(int (*)(int))',
    ],
  },
);

test('a prefix lifts the members of a namespace, and --init may name a C++ function', () => {
  core.initialize(lib);
  expect([lib.odd, lib.started.value, new lib.Outside().value(), lib.outside(1)]).toEqual([
    undefined,
    1,
    5,
    1,
  ]);
});

test('names that JavaScript has a use for', async () => {
  const global = await new lib.Global();
  expect([lib.Global.name(), lib.Global.length(), global.then_(), global.constructor_()]).toEqual([
    'global',
    2,
    1,
    2,
  ]);
});

test('operators, qualifiers and defaults of every kind', () => {
  const global = new lib.Global();
  global['operator++']()['operator++'](0);
  expect([global.n, global['operator()'](3), global.size(), new lib.Map().get()]).toEqual([11, 6, 1, 99]);
});

test('fields of every kind', () => {
  const global = new lib.Global();
  Object.assign(global, { whole: 2, names: ['b', 'c'], hook: () => 4 });
  global.cells.set(1, 9);
  expect([global.on, global.wide, [...global.cells], global.parts.get(0)]).toEqual([true, 1.5, [1, 9, 3], 2]);
  expect([global.names, global.hook(), lib.Global.anonymous, new lib.Refers(global).target.whole]).toEqual([
    ['b', 'c'],
    4,
    3,
    2,
  ]);
});

test('a base that an object has twice, and names that hide', () => {
  const bottom = new lib.Bottom();
  expect([lib.rightOf(bottom), core.cast(lib.asRight(bottom), lib.Bottom).left]).toEqual([4, 2]);
  expect(() => bottom.top).toThrow(TypeError);
  const hider = new lib.Hider();
  expect([hider.size(5), hider.then_]).toEqual([5, undefined]);
});

test('containers of containers, and of what cannot be copied', () => {
  expect([lib.rows([[1], []]), lib.bits([true, false]), lib.octets(Uint8Array.of(200))]).toEqual([
    [[1], []],
    [true, false],
    [200],
  ]);
  expect([lib.smalls([97]), lib.triple()]).toEqual([[97], [1, 'b', 0.5]]);
  expect([lib.maybe(), lib.maybe(undefined), lib.maybeObject(true).n, lib.maybeObject(false)]).toEqual([
    'default',
    undefined,
    0,
    undefined,
  ]);
  const unique = new lib.Unique();
  unique.add(3);
  expect([unique.all[0].n, unique.take()[0].n, unique.all]).toEqual([3, 3, []]);
  expect(() => new lib.Unique(unique)).toThrow(TypeError);
  expect(lib.Self.make().uses()).toBe(2);
});

test('pointers and references to values', () => {
  const long = 'a text that is too long to lie within its string';
  expect([lib.inner(long), lib.orNull('a'), lib.orNull(null), lib.first([4, 5, 6])]).toEqual([
    long.slice(1),
    'a',
    null,
    4,
  ]);
  const out = [['y']];
  lib.names(out);
  expect([out, lib.consume('ab', { n: 1 }), lib.unit(0x263a), lib.nothing(null)]).toEqual([
    [['y', 'z']],
    3,
    0x263a,
    0,
  ]);
  expect(() => lib.first([1])).toThrow(RangeError);
  const changed = lib.each((global, text, number) => {
    global.n = text.length;
    number.value = 10;
  });
  expect([changed, lib.made(() => ({ n: 6 }))]).toEqual([11, 6]);
  expect(() => lib.complain()).toThrow(expect.objectContaining({ message: 'oh', typeName: 'odd::Problem' }));
});

test('a base with a protected constructor and destructor, and private pure methods', () => {
  class Derived extends lib.Base {
    step() {
      return 100;
    }
    title() {
      return 'four';
    }
    make() {
      return Object.assign(new lib.Global(), { n: 1 });
    }
    print(format, list) {
      return list.format(format);
    }
  }
  const derived = new Derived(5);
  expect([derived.run(), derived.use(), derived.formatted(42)]).toEqual([105, 5, '42']);
  expect(() => lib.Base.prototype.title.call(derived)).toThrow(/pure virtual/);
  core.dispose(derived);
});

test('templates: nested classes, values as arguments, specialisations and deduced calls', () => {
  const ring = lib.ring();
  ring['operator[]'](1).value = 8;
  expect([[...ring], lib['Ring<short, 2>'].capacity(), lib['Traits<odd::Global>'].rank(null)]).toEqual([
    [0, 8],
    2,
    1,
  ]);
  expect([new lib.Any().put(1), new lib.Any()['as<float>'](), lib.count(1, 'a')]).toEqual([8, 7, 2]);
});

test('the elements of a loop outlast it', () => {
  expect([[...new lib.Steps()].map(({ top }) => top), [...new lib.Numbers()]]).toEqual([
    [1, 2],
    [4, 5],
  ]);
});

test('using-declarations, a second base with toString, and the sign of a number', () => {
  expect([new lib.Moved().where(), lib.moved(1), String(new lib.Both())]).toEqual([3, -1, 'printed']);
  expect([lib.sign(1), lib.sign(-1)]).toEqual([1, -1]);
});

test('a cast of a managed object is checked, although its class has no virtual method', () => {
  expect(core.cast(new lib.Right(), lib.Bottom)).toBeNull();
  expect(core.cast(core.cast(new lib.Both(), lib.Printable), lib.Right).right).toBe(3);
});

test('a field keeps what it points to, and gives it back', async () => {
  const [sentence, about, text] = [new lib.Sentence(), new lib.Global(), 'too long to lie within its string'];
  Object.assign(sentence, { first: text, about });
  await collect();
  lib.inner(text.toUpperCase());
  expect(sentence.first.str()).toBe(text);
  expect(sentence.about).toBe(about);
});

test('arrays of objects, as fields and for pointers', () => {
  const polygon = new lib.Polygon();
  polygon.set([new lib.Vector(1), 2], 2);
  polygon.corners[1].x += 5;
  const out = [new lib.Vector(), new lib.Vector()];
  polygon.get(out);
  expect(out.map(({ x }) => x)).toEqual([1, 7]);
  expect(() => polygon.get([out[0], 2])).toThrow(/element 1/);
});

test('methods of a private base, statics of a template, and a struct that a function hides', () => {
  const [pile, tally] = [new lib.Pile(), new lib.IntTally()];
  pile.add(1);
  expect([pile.size(), pile.push_back, tally.toString(), tally.toString(1)]).toEqual([
    1,
    undefined,
    'printed',
    'tally',
  ]);
  expect([lib.IntTally.made.value, lib.sizeOf({ st_size: 7 })]).toEqual([3, 7]);
});

test('a function pointer gets references as pointers', () => {
  expect(lib.through((vector, number) => core.cast(vector, lib.Vector).x * number.value)).toBe(6);
});

test('workers and the main thread each get their own callbacks', () => {
  const { stdout, stderr } = app.script(`
    import { once } from 'node:events';
    import { isMainThread, Worker } from 'node:worker_threads';
    import { Global } from 'odd';
    const global = Object.assign(new Global(), { hook: () => (isMainThread ? 1 : 2) });
    if (isMainThread) await once(new Worker(new URL(import.meta.url)), 'exit');
    else if (global.hook() !== 2) throw new Error('the wrong thread answered');
    if (isMainThread) console.log(global.hook());`);
  expect(stderr + stdout).toBe('1\n');
});

test('a using-declaration brings fields, statics, enums and constants from a private base', async () => {
  const { Engine } = lib;
  const engine = Object.assign(new Engine(), { bits: 5, first: 'one', second: 'two' });
  engine.spot.x += 1;
  await collect();
  expect([engine.top, engine.bits, engine.spot.x, engine.guarded]).toEqual([1, 5, 2, 7]);
  expect([String(engine.first), String(engine.second)]).toEqual(['one', 'two']);
  expect([Engine.count.value, Engine.whole, Engine.Kind.whole]).toEqual([6, 4, 4]);
});

test('an alias of a namespace, and other names for enums and variables', () => {
  expect([lib.brief.Moved, lib.brief.moved(2), lib.brief.ready]).toEqual([lib.Moved, -2, true]);
  expect([lib.dark, lib.Shade.dark, lib.motto.value]).toEqual([2, 2, 'odd']);
});

test('each instantiation has its own enums and friends', () => {
  const sizes = [lib.Short, lib.Double].map(({ Unit, Scoped, twice }) => [Unit.bytes, Scoped.bits, twice]);
  expect(sizes).toEqual([
    [2, 16, 4],
    [8, 64, 16],
  ]);
  const three = new lib.Short(3);
  expect([three['operator=='](new lib.Short(3)), lib.plus(three, 1)]).toEqual([true, 4]);
});

test('a template whose parameters all have defaults needs no recipe, and one may take a function', () => {
  expect([lib.Double.zero(), lib.callWithTwo((x) => 3 * x)]).toEqual([0, 6]);
});

test("a base may be a template's argument, at any depth", () => {
  const onion = new lib.Onion();
  expect([onion instanceof lib.Right, onion.top, lib.rightOf(onion)]).toEqual([true, 1, 4]);
  expect([new lib.Mixed().right, String(new lib.Mixed())]).toEqual([3, 'printed']);
  expect(String(new lib['Layer<9, odd::Printable>']())).toBe('printed');
});

test('a constructor that does not compile leaves a class its subclasses', () => {
  class Loud extends lib.Hermit {
    voice() {
      return 11;
    }
  }
  expect(new Loud().speak()).toBe(11);
});

test('all that is left out is reported', () => {
  expect(report.skipped.map(({ name }) => name).sort()).toEqual([
    'odd::Alias',
    'odd::Never',
    'odd::Sized<double>::Unnamed',
    'odd::Sized<short>::Unnamed',
    'odd::detail::Never',
    'odd::half',
    'odd::scaled',
  ]);
});

test('the types compile', () => {
  const source = `import { Global, Map, rows } from 'odd'; import * as later from 'odd/async';
    const got: number = new Map().get(97, 'x', new Global()) + rows([[1]]).length + (await later.first([1, 2, 3]));`;
  expect(app.typeErrors(source)).toBe('');
});

test('a unique_ptr with a deleter of its own comes out managed, and ends by that deleter', () => {
  const pooled = lib.fromPool(true);
  expect([pooled.size, lib.fromPool(false), lib.Pooled.returned.value]).toEqual([4, null, 0]);
  core.dispose(pooled);
  expect(lib.Pooled.returned.value).toBe(1);
});

test('a class has the fields of a std::pair that it extends, and the elements of a container', () => {
  const settings = new lib.Settings();
  const [setting] = settings;
  setting.first = 7;
  setting.second += '!';
  expect([...settings].map(({ size, first, second }) => [size, first, second])).toEqual([
    [4, 7, 'one!'],
    [4, 1, 'one'],
  ]);
});

test('virtual methods that are not public have types for a subclass, and none for a caller', () => {
  const source = `import { Job } from 'odd';
    class Mine extends Job { override step(by: number) { return by; } override finish() { return 1; } }
    // @ts-expect-error
    class Wrong extends Job { override step(by: string) { return by; } }
    // @ts-expect-error
    (new Mine() as Job).step(1);`;
  expect(app.typeErrors(source)).toBe('');
});

test('every public declaration is bound or reported', () => {
  expect(app.unaccounted('odd')).toEqual([]);
});

test('ffipkg verify passes, and then finds each change to the header', () => {
  const verify = () => JSON.parse(run(app.folder, FFIPKG, ['verify', 'odd', '--json']).stdout);
  expect(verify()).toMatchObject({ ok: true, failures: [] });
  const changed = read(app.folder, 'odd.h')
    .replace('int left = 2;', 'char added[8]; int left = 2;')
    .replace('anonymous = 3', 'anonymous = 4')
    .replace('unsigned bits : 3', 'unsigned bits : 4')
    .replace('int value() {', 'long value() {');
  write(app.folder, { 'odd.h': changed });
  expect(
    verify()
      .failures.map(({ name, check }) => `${name} ${check}`)
      .sort(),
  ).toEqual([
    'Outside::value type',
    'odd::Bottom size',
    'odd::Global::anonymous value',
    'odd::Left offset',
    'odd::Left read',
    'odd::Left size',
    'odd::Parts read',
  ]);
});
