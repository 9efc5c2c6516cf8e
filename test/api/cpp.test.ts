import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { read } from '../support/harness.js';
import { collect, project } from '../support/packages.js';
import { importApi } from './shop.js';

const app = project({
  'studio.hpp': read(import.meta.dirname, 'fixture/studio.hpp'),
  'studio/ffipkg.api.json': { functions: { 'studio::count': { parameters: { total: { out: true } } } } },
});
const { lib, core } = await app.generate('studio', ['studio.hpp', '--api'], { formatVersion: 2 });
const api = await importApi(app, 'studio');
const { Mode, Style, Vec, Scene, Circle, Job } = api;

test("the library's namespace is lifted, and the root is as it was", () => {
  expect([api.studio.Vec === Vec, api.units.inch()]).toEqual([true, 72]);
  const root = lib.studio;
  expect([root.which(root.Mode.Slow), root.ramp(2), new root.Vec().add]).toEqual([
    'int',
    [0, 0.5],
    undefined,
  ]);
  expect(new root.Vec(1, 2)['operator=='](new Vec(1, 2))).toBe(true);
  expect(new Vec(1, 2).equals(new root.Vec(1, 2))).toBe(true);
});

test('an enumerator picks the overload, and the conversion, that it would in C++', () => {
  for (let round = 0; round < 3; round++) {
    expect([Mode.Slow, api.Italic, 2].map((value) => api.which(value))).toEqual(['mode', 'style', 'int']);
    expect([Mode.Slow, 2, core.arg(Mode, 3)].map((value) => new api.Any(value).get())).toEqual([1, 2, 1]);
    expect([api.kindOf(Mode.Fast), api.kindOf(1), api.kindOf(Style.Bold)]).toEqual([1, 2, 2]);
  }
  expect(new api.Log().write(api.Bold).write(1).write(api.Italic).str()).toBe('*1_');
  expect([api.twice(Style.Italic), api.studio.styleNumber(Style.Italic)]).toEqual([4, 2]);
  expect(() => api.twice(Mode.Slow)).toThrow(/got studio::Mode::Slow; \+it is its number/);
  expect(() => api.other(Style.Bold)).toThrow(/expected studio::Mode, got studio::Style::Bold/);
});

test('there is one enumerator for each value, wherever it comes from', () => {
  const job = new Job();
  expect([api.other(Mode.Fast) === Mode.Slow, api.other(2) === Mode.Fast, job.mode === Mode.Fast]).toEqual([
    true,
    true,
    true,
  ]);
  job.mode = Mode.Slow;
  expect(job.mode).toBe(Mode.Slow);
  expect(api.reversed([Mode.Fast, Mode.Slow]).map(String)).toEqual(['Slow', 'Fast']);
  expect(api.both()).toBe(api.both());
  expect([+api.both(), `${api.both()}`, JSON.stringify([Mode.Slow]), inspect(Mode.Slow)]).toEqual([
    3,
    '3',
    '[2]',
    'studio::Mode::Slow',
  ]);
});

test('numbers come out as a typed array, which outlives the call whether it is copied or not', async () => {
  const ramps = [0, 3, 100_000].map((count) => api.ramp(count));
  await collect();
  api.ramp(100_000).fill(-1);
  expect(ramps).toEqual(
    [0, 3, 100_000].map((length) => Float32Array.from({ length }, (_, index) => index / 2)),
  );
  expect(api.extremes()).toEqual(BigInt64Array.of(-1n, 9007199254740993n));
  expect(api.sum(api.extremes())).toBe(9007199254740992n);
});

test('operators have names, where the class has no such name itself', () => {
  const [one, other] = [new Vec(1, 2), new Vec(3, 5)];
  expect([one.add(other), one.sub(other), one.neg(), one.mul(2)].map(String)).toEqual([
    'é(4, 7)',
    'é(-2, -3)',
    'é(-1, -2)',
    'é(2, 4)',
  ]);
  expect([one.call(other), one.equals(other), one.div()]).toEqual([13, false, 'its own']);
  one.set(1, 9);
  expect([one.get(0), one.get(1), other.assign(one).get(1)]).toEqual([1, 9, 9]);
  const grid = new api.Grid();
  grid.set(1, 0, one);
  expect([grid.get(1, 0), grid.get(0, 1)].map(String)).toEqual(['é(1, 9)', 'é(0, 0)']);
  expect(new api.Copies().set).toBeUndefined();
});

test('a pointer is the same object each time, of the most derived class that is bound', () => {
  const scene = new Scene();
  expect([0, 1, 2].map((index) => scene.at(index).constructor.name)).toEqual(['Circle', 'Ring', 'Circle']);
  expect([scene.at(0).radius, scene.at(1).id]).toEqual([2, 7]);
  expect(scene.at(0)).toBe(scene.at(0));
  expect(scene.named()).toBe(scene.at(0));
  expect(scene.getChosen()).toBeNull();
  for (const mine of [new Circle(), new (class extends Circle {})()]) {
    scene.setChosen(mine);
    expect(scene.getChosen()).toBe(mine);
  }
});

test('an object that has ended is not taken for a new one at its address', () => {
  for (let round = 0; round < 20; round++) {
    const scene = new Scene();
    const circle = scene.at(0);
    expect(circle.radius).toBe(2);
    core.dispose(scene);
    expect(() => circle.radius).toThrow(TypeError);
  }
});

test('out-parameters that a call leaves off are its results', async () => {
  const scene = new Scene();
  expect([scene.find('a'), scene.bounds(), Scene.title(), api.split(7), api.count()]).toEqual([
    { result: true, value: 'a!' },
    { width: 3, height: 4.5 },
    'untitled',
    { high: 3, isOdd: true },
    9,
  ]);
  expect(await core.offThread(scene, 'find')('b')).toEqual({ result: true, value: 'b!' });
  const value = ['in-'];
  expect([scene.find('a', value), value]).toEqual([true, ['in-a!']]);
  expect(() => scene.row()).toThrow(/does not take/);
});

test('a container in a field is a frozen copy', () => {
  const job = new Job();
  for (const change of [
    () => job.tags.push('a'),
    () => job.sizes.fill(2),
    () => job.groups.clear(),
    () => job.groups.get('a').pop(),
    () => job.ids.add(1),
  ])
    expect(change).toThrow(TypeError);
  job.tags = [...job.tags, 'a'];
  expect([job.tags, job.sizes, [...job.groups]]).toEqual([['a'], [1], [['a', [1]]]]);
});

test('the types say all of that', () => {
  const source = `
    import { Bold, Circle, Grid, Job, Log, Mode, other, ramp, Scene, split, studio, twice, Vec, which } from 'studio/api';
    import * as root from 'studio';
    const mode: Mode = other(Mode.Fast);
    const job = new Job();
    job.mode = mode;
    const numbers: number[] = [twice(Bold), +job.mode, new Vec().add(new Vec()).get(0), split(3).high, new Scene().bounds().width];
    const texts: string[] = [new Scene().find('a').value, Scene.title(), new Log().write(Bold).str(), new Vec().toString()];
    const floats: Float32Array = ramp(3);
    const same: studio.Vec = new Vec();
    new Grid().set(0, 0, new root.studio.Vec());
    new root.studio.Vec()['operator+'](same);
    same.set(0, 1.5);
    const shape = new Scene().at(0);
    if (shape instanceof Circle) numbers.push(shape.radius);
    which(mode);
    // @ts-expect-error
    twice(Mode.Fast);
    // @ts-expect-error
    other(Bold);
    // @ts-expect-error
    job.tags.push('a');
    // @ts-expect-error
    job.groups.clear();
    export { floats, texts };`;
  expect(app.typeErrors(source)).toBe('');
});
