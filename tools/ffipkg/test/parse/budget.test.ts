import { expect, test } from 'vitest';
import { Budget } from '../../src/parse/cpp/instantiation/budget.js';

/** Asks in this order, and gives the budget once it is spent. */
function spent(...groups) {
  const budget = new Budget();
  for (const [count, template, purpose, isLarge = false] of groups)
    for (let n = 0; n < count; n++)
      budget.request({ name: template.replace('N', n), template, purpose, steps: 0, functions: 0, isLarge });
  budget.spend();
  return budget;
}

test('the limit is spent on signatures before aliases, spares the recipe, and is named when it is met', () => {
  const budget = spent([1500, 'A<N>', 'alias'], [1000, 'S<N>', 'signature'], [2500, 'R<N>', 'recipe']);
  expect(['R<N>', 'S<N>', 'A<N>'].map((each) => budget.instancesOf(each).size)).toEqual([2500, 1000, 1000]);
  expect(budget.warnings).toEqual([expect.stringMatching(/limit of 2000 .* 500 more .* such as A<1000>/)]);
  expect(budget.refusalOf('A<1000>')).toMatch(/limit of 2000 instantiations is met, so add "A<1000>"/);
});

test('nothing is said within the limit', () => {
  expect(spent([2000, 'A<N>', 'alias']).warnings).toEqual([]);
});

test('aliases bind a few large classes, those of doubles first', () => {
  const budget = spent([10, 'M<float, N>', 'alias', true], [10, 'M<double, N>', 'alias', true]);
  expect(['M<double, N>', 'M<float, N>'].map((each) => budget.instancesOf(each).size)).toEqual([10, 2]);
  expect(budget.refusalOf('M<float, 2>')).toContain('a limit of 12 classes');
});

test('the aliases of one template bind a limited number of functions, the shortest first', () => {
  const budget = new Budget();
  const ask = (name, alias, functions) =>
    budget.request({ name, template: name[0], purpose: 'alias', alias, steps: 0, functions, isLarge: false });
  for (let n = 0; n < 50; n++) ask(`M<low, ${n}>`, `low_mat${n}`, 25);
  for (let n = 0; n < 50; n++) ask(`M<high, ${n}>`, `mat${n}`, 25);
  ask('P<int>', 'a_point_with_a_long_name', 25);
  const granted = budget.spend();
  expect(
    ['M<high', 'M<low', 'P'].map((start) => granted.filter((it) => it.startsWith(start)).length),
  ).toEqual([50, 30, 1]);
  expect(budget.warnings).toEqual([expect.stringMatching(/limit of 2000 functions .* 20 more/)]);
  expect(budget.refusalOf('M<low, 30>')).toContain('a limit of 2000 functions');
  expect(['M<high, 0>', 'P<int>'].map((name) => budget.isInCrowd(name))).toEqual([true, false]);
});
