// One package from fixtures/templates.hpp, and the file that uses it.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { collect, project } from '../support/packages.js';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
const app = project({ 'templates.hpp': fixture('templates.hpp'), 'use.cpp': fixture('templates-use.cpp') });
const { lib, core, report, stderr } = await app.generate('tpl', ['templates.hpp', '--use', 'use.cpp']);
const { tpl } = lib;
const skipped = (name) => report.skipped.find((each) => each.name === name)?.message;

test("the README imports the library's largest namespace", () => {
  expect(readFileSync(join(app.folder, 'tpl/README.md'), 'utf8')).toContain("import { tpl } from 'tpl';");
});

describe('a class template', () => {
  test('has its default constructor, so a plain object passes for it', () => {
    expect([tpl.area(new tpl['Extent<int>']()), tpl.area({ w: 3 })]).toEqual([1, 3]);
  });

  test('inherits constructors', () => {
    expect([new tpl.IntChild(4).n, new tpl.Mixed(5).n]).toEqual([4, 5]);
  });

  test('has the conversions that depend on its parameters', () => {
    const holder = new tpl.IntHolder(3);
    expect(holder['operator int']()).toBe(3);
    expect(holder['operator pointer']().value).toBe(3);
    expect(tpl.area(holder['operator Extent<int>']())).toBe(9);
    expect(new tpl.PointerHolder()['operator short']()).toBe(8);
  });

  test('has the default arguments of its method templates', () => {
    expect([tpl.IntHolder.parse(1), tpl.IntHolder.parse('ab'), tpl.IntHolder.parse('ab', 1)]).toEqual([
      0, 12, 3,
    ]);
  });

  test('gives nothing to a specialisation that is empty', () => {
    expect([new tpl.Second().below(), 'below' in new tpl.Lowest()]).toEqual([0, false]);
    expect(
      Object.keys(tpl)
        .filter((name) => name.startsWith('Rank<'))
        .sort(),
    ).toEqual(['Rank<0>', 'Rank<1>']);
  });

  test('has its members although it is final', () => {
    const sealed = new tpl.IntSealed(4);
    expect([sealed.twice(), sealed.plus(1), sealed.plus(1, 2)]).toEqual([8, 5, 7]);
  });
});

describe('a function template of one type', () => {
  const tried = (owner, name) =>
    ['bool', 'int', 'double', 'std::string'].filter((type) => `${name}<${type}>` in owner);

  test('is bound for each type that it compiles with', () => {
    expect(tried(tpl, 'joined')).toEqual(['bool', 'int', 'double', 'std::string']);
    expect(tried(tpl, 'half')).toEqual(['bool', 'int', 'double']);
    expect([tried(tpl, 'rounded'), tried(tpl, 'nearest')]).toEqual([['double'], ['double']]);
    expect([tpl['half<int>'](3), tpl['half<double>'](3), tpl['joined<std::string>']('a', 'b')]).toEqual([
      1,
      1.5,
      'ab',
    ]);
    expect(report.skipped.filter(({ name }) => /half|rounded|nearest|joined|Value/.test(name))).toEqual([]);
  });

  test('is chosen by its arguments under the plain name', () => {
    expect([tpl.half(3), tpl.half(3.5), tpl.joined('a', 'b'), tpl.joined(1, 0.5)]).toEqual([
      1,
      1.75,
      'ab',
      1.5,
    ]);
    expect(tpl.perimeter(tpl.square(1.5))).toBe(6);
  });

  test('may be a method, a constructor or an operator', () => {
    const value = new tpl.Value(2.5);
    expect([value['get<int>'](), value['get<double>'](), value['get<int>'](0, 10)]).toEqual([2, 2.5, 12]);
    value.set(4);
    expect(tpl.peek(value['operator+='](0.25))).toBe(4.25);
    expect([tpl.peek('abc'), tpl.Value['size<double>']()]).toEqual([3, 8]);
    expect(() => value.get()).toThrow(TypeError);
  });

  test('takes no call from another function, on the first call or on later ones', () => {
    for (let round = 0; round < 3; round++) {
      expect([1, -1, 0.5, 'a'].map((each) => tpl.kind(each))).toEqual([
        'unsigned',
        'unsigned',
        'template',
        'template',
      ]);
      expect([1, 0.5, true].map((each) => tpl.width(each))).toEqual([8, 8, -1]);
      expect([tpl.show(1), tpl.show('a')]).toEqual([1, 'value']);
    }
    const derived = new tpl.Derived();
    expect([derived.scale(2), derived['scale<int>'](2)]).toEqual([20, 2]);
  });

  test('leaves a whole number to an enum, and says so', () => {
    expect([1, 0.5].map((each) => new tpl.Cell(each).made)).toEqual(['kind', 'value']);
    expect(stderr).toContain('where C++ would choose a template, by tpl::Cell. To pass numbers');
    expect(stderr).toContain('than in C++ for tpl::Cell::put. State');
    expect(readFileSync(join(app.folder, 'tpl/dist/index.d.ts'), 'utf8')).toMatch(
      /A whole number .* chooses `Cell\(.*Kind\)`/,
    );
  });
});

describe('a file that uses the library', () => {
  const grid = new tpl['Grid<float, 3, tpl::columns>']();

  test('is not run, and is saved in the recipe', () => {
    expect(existsSync(join(app.folder, 'templates.hpp'))).toBe(true);
    expect(JSON.parse(readFileSync(join(app.folder, 'tpl/ffipkg.json'), 'utf8')).use).toEqual(['../use.cpp']);
  });

  test('has its classes, methods, conversions and friends bound', () => {
    grid.fill(1, 0.5);
    expect([grid.size(), grid['cell<2>'](), tpl['operator*'](3, grid)]).toEqual([3, 4, 3]);
    expect(grid['operator std::vector<double>']()).toEqual([1, 1.5, 2]);
    expect([tpl['convert<unsigned char>'](2.5), tpl.convert]).toEqual([2, undefined]);
  });

  test('instantiates explicitly, and through templates of its own', () => {
    expect([
      new tpl['Extent<short>'](2, 3).h,
      Number(tpl.first(7, 0)),
      Number(tpl['convert<long>'](9)),
    ]).toEqual([3, 7, 9]);
  });

  test('may pass a literal and a variable where JavaScript passes any string and a value', () => {
    expect(tpl.format('a longer text than the literal ', 42)).toBe('a longer text than the literal 42');
  });

  test('may pass a lambda where JavaScript passes a function', () => {
    expect(tpl.apply(2, (n) => n * 21)).toBe(42);
  });

  test('makes a whole number choose a template before an enum', () => {
    const cell = new tpl.Cell(0.5);
    expect([cell.put(1), cell.put(core.arg(tpl.Cell.Kind, 1))]).toEqual(['value', 'kind']);
  });

  test('is told of what cannot be bound', () => {
    expect(stderr).toContain('tpl::measure<Own, int>');
    expect(skipped('tpl::measure<Own, int>')).toMatch(/use\.cpp:\d+ instantiates it/);
  });

  test.each([
    ['missing.cpp', /missing\.cpp, which "use" names, cannot be read/],
    ['broken.cpp', /broken\.cpp:2: .*undeclared identifier 'nothing'/],
  ])('%s is refused', (file, message) => {
    app.write({ 'tiny.hpp': 'inline int one() { return 1; }', 'broken.cpp': '\nint n = nothing;' });
    const { status, stderr } = app.attempt('refused', ['tiny.hpp', '--use', file]);
    expect([status === 0, stderr]).toEqual([false, expect.stringMatching(message)]);
  });
});

test('an expression keeps its operands alive, and no longer than itself', async () => {
  await collect();
  const before = tpl.alive.value;
  let expressions = [
    tpl.twice(tpl.negated(new tpl.Vector(3))),
    tpl.scaled(new tpl.Vector(2), 3).times(5).times(7),
  ];
  await collect();
  for (let round = 0; round < 100; round++) tpl.joined('text that takes the place of', 'whatever was freed');
  expect([tpl.alive.value - before, ...expressions.map((each) => each.at())]).toEqual([2, -6, 210]);
  expressions = [];
  for (let round = 0; round < 10 && tpl.alive.value > before; round++) await collect();
  expect(tpl.alive.value).toBe(before);
});

test('each line that the report suggests compiles', async () => {
  const lines = report.skipped.flatMap(
    ({ message }) => /"instantiate", as in (.*)$/.exec(message)?.[1] ?? [],
  );
  expect(lines).toEqual(
    expect.arrayContaining([
      'tpl::Unused<int, 2, tpl::Order::rows>',
      'tpl::OfFractions<double>',
      'tpl::choose<int, true>',
      'tpl::overloaded(int, int)',
    ]),
  );
  for (const name of ['tpl::OfContainers', 'tpl::lengths'])
    expect(skipped(name)).toMatch(/in a file for --use$/);
  const again = await app.generate('suggested', ['templates.hpp', '--only', 'tpl::area'], {
    instantiate: lines,
  });
  expect(again.report.skipped.filter(({ reason }) => reason === 'does-not-compile')).toEqual([]);
  expect([again.lib.tpl.choose(1, 2), again.lib.tpl.overloaded(3, 4)]).toEqual([1, 3]);
});

test("the types take the same calls, and their errors show C++'s names", () => {
  const errors = app.typeErrors(`import { tpl } from 'tpl';
    import { tpl as later } from 'tpl/async';
    const half: number = tpl['half<double>'](3) + tpl.half(3) + tpl.show(1) + tpl.peek('abc');
    const kinds: string[] = [1, 2].map(tpl.kind);
    const promised: Promise<string> = later.joined('a', 'b');
    class Mine extends tpl.IntHolder { more = this.n + 1; }
    const mine: tpl.IntHolder = new Mine(half);
    const wrong: string = new tpl.IntHolder(1);
    tpl.area(true);
    tpl.IntHolder.nothing;`);
  expect(errors.match(/^check\.ts\(\d+/gm)).toEqual(['check.ts(8', 'check.ts(9', 'check.ts(10']);
  for (const name of [
    'Instance<"tpl::Holder<int>">',
    'FieldsOf<"tpl::Extent<int>">',
    'Class<"tpl::Holder<int>">',
  ])
    expect(errors).toContain(name);
  expect(errors).not.toMatch(/__int_/);
});
