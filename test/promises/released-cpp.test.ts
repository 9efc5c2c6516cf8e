// format-1/cpp holds a C++ package as the first release generated it, with its gateway's source. It never changes.
import { expect, test } from 'vitest';
import { evaluate, FFIPKG, must } from '../support/harness.js';
import { copyOfRelease, linkCore } from './release.js';

const program = (folder) => `
  import { fossil, fossil_half } from './${folder}/index.js';
  import * as async from './${folder}/async.js';
  import { arg, c, cast, dispose } from './${folder}/core.js';
  const { Bone, Jaw, kind } = fossil;
  const thrown = (call) => { try { call(); } catch (error) { return error; } };
  let kept;
  class Heavy extends Bone { weigh(site) { kept = site; return 100 + super.weigh(site); } }
  const [bone, jaw, heavy, found, text] = [new Bone(2), new Jaw(), new Heavy(), [null], ['a']];
  Object.assign(bone, { cracks: 5, label: 'rib' });
  fossil.museum.value += ' now';
  fossil.find(found);
  fossil.append(text);
  const [twice, shared, { cause }] = [bone.twice(), fossil.share(Bone.dig()), thrown(fossil.fail)];
  const seen = {
    objects: [bone.cracks, bone.label, twice.size, shared.size, found[0].size, fossil.weigh(3)],
    bases: [[...jaw], jaw.size, cast(fossil.asBone(jaw), Jaw).teeth.get(1)],
    overrides: [fossil.weigh(heavy), thrown(() => kept.x).name, thrown(() => new (class extends Bone { crumble() {} })()).name],
    variables: [[...fossil.first], fossil.museum.value, Bone.alive.value],
    overloads: [kind(4), kind(arg(fossil.Era, fossil.old)), kind(null), await async.fossil.kind(1)],
    values: [fossil.mirror(new fossil.Site({ x: 1 })).y, [...fossil.pad('a')], [...fossil.count([1, 2])], text],
    absent: [fossil.length('abc'), typeof fossil.length(null)],
    calls: [fossil.apply((x) => x + 1), fossil.vprint('%s', ['v']), fossil.print('%g %s', arg(c.double, 0.5), 'p')],
    exceptions: [cause.size, fossil_half(4), thrown(() => fossil_half(1)).typeName, thrown(() => fossil.apply(() => { throw 9; }))],
  };
  for (const object of [bone, jaw, heavy, found[0], twice, shared, cause]) dispose(object);
  console.log(JSON.stringify({ ...seen, left: Bone.alive.value }));`;

const OUTPUT = {
  objects: [5, 'rib', 4, 7, 7, 13],
  bases: [[5, 6], 1, 6],
  overrides: [111, 'TypeError', 'TypeError'],
  variables: [[5, 6], 'shut now', 7],
  overloads: ['int', 'era', 'null', 'int'],
  values: [1, [97, 0], [['all', 2]], ['a!']],
  absent: [3, 'undefined'],
  calls: [3, 'v', '0.5 p'],
  exceptions: [3, 2, 'int', 9],
  left: 0,
};

test("a C++ package that the release generated runs on today's core", () => {
  const folder = copyOfRelease('format-1/cpp');
  const flags = ['-std=c++17', '-shared', '-fPIC', '-w', '-I.'];
  must(folder, 'c++', [...flags, 'generated/gateway.cpp', '-o', 'generated/gateway.so']);
  linkCore(folder);
  expect(JSON.parse(evaluate(folder, program('generated')))).toEqual(OUTPUT);
});

test('its recipe builds a package on which the same program runs', () => {
  const folder = copyOfRelease('format-1/cpp');
  must(folder, FFIPKG, ['build']);
  expect(JSON.parse(evaluate(folder, program('dist')))).toEqual(OUTPUT);
});
