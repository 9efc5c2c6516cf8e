import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { app, own, report, zoo } from './package.js';

describe('classes', () => {
  test('constructors, methods and default arguments', () => {
    const counter = new zoo.Counter(5);
    expect([counter.add(), counter.add(2), counter.add(2, 3), counter.add(undefined)]).toEqual([
      6, 8, 14, 15,
    ]);
    expect(counter.chain()).toBe(counter);
    expect(new zoo.Counter(counter).value()).toBe(15);
    expect(new zoo.Labelled(4).value()).toBe(4);
    expect(() => counter.add(1.5)).toThrow(/zoo::Counter::add\(\), parameter 'amount'/);
    expect(() => counter.add(1, 2, 3)).toThrow(/does not take/);
    expect(() => counter.add.call(new zoo.Cage())).toThrow(/this to be a zoo::Counter/);
  });

  test('fields', () => {
    const counter = new zoo.Counter(5);
    Object.assign(counter, { count: 6, flag: 5, label: 'é', note: 'kept' });
    counter.where.y = 7;
    counter.slot().value += 1;
    expect([counter.value(), counter.flag, counter.label, counter.where.y, counter.id]).toEqual([
      7,
      5,
      'é',
      7,
      9,
    ]);
    expect(String(counter.note)).toBe('kept');
    expect(inspect(counter)).toMatch(/zoo::Counter\(0x.*count: 7/s);
    expect(() => Object.assign(counter, { id: 1 })).toThrow(/const/);
    expect(() => Object.assign(counter, { flag: 8 })).toThrow(RangeError);
    const cage = new zoo.Cage();
    cage.resident.count = 4;
    expect(cage.inner().value()).toBe(4);
  });

  test('a plain object stands for a default object with those fields', () => {
    expect(new zoo.Counter({ step: 9 })).toMatchObject({ count: 9, label: 'plain' });
    expect(zoo.stepOf({ step: 4 })).toBe(4);
    expect(() => new zoo.Counter({ stpe: 9 })).toThrow(/no field 'stpe'/);
  });

  test('operators are methods, and begin and end make an iterable', () => {
    const [two, three] = [new zoo.Counter(2), new zoo.Counter(3)];
    expect([two['operator=='](three), two['operator<'](three), zoo['operator<'](three, two)]).toEqual([
      false,
      true,
      false,
    ]);
    expect([two['operator[]'](4), two['operator bool'](), two['operator std::string']()]).toEqual([
      8,
      true,
      '2',
    ]);
    expect(two['operator+'](three).value()).toBe(5);
    const shelf = new zoo.Shelf();
    expect([...shelf]).toEqual([]);
    for (const item of ['a', 'b']) shelf.put(item);
    const [first] = shelf;
    expect([first, ...shelf]).toEqual(['a', 'a', 'b']);
  });

  test('deleted, private, protected, abstract and move-only things are honoured', () => {
    const counter = new zoo.Counter();
    expect([counter.gone, counter.guarded, counter.secret, counter.counted]).toEqual(
      Array(4).fill(undefined),
    );
    expect(() => new zoo.Visitor()).toThrow(/abstract/);
    expect(() => new zoo.Sealed()).toThrow(/no public constructor/);
    expect(() => own(zoo.Sealed.only())).toThrow(/no public destructor/);
    const ticket = new zoo.Ticket(3);
    expect([zoo.punch(ticket), ticket.get()]).toEqual([3, -1]);
  });

  test('what cannot be bound is reported, from the problem outward', () => {
    const reasons = Object.fromEntries(report.skipped.map(({ name, reason }) => [name, reason]));
    expect(reasons).toEqual({
      'zoo::Counter::print': 'unsupported-type',
      'zoo::Counter::neverDefined': 'not-in-library',
      'zoo::Counter::guarded': 'not-in-library',
      'zoo::Shelf::begin': 'unsupported-type',
      'zoo::Shelf::end': 'unsupported-type',
      'zoo::Box<int>::length': 'does-not-compile',
      'zoo::Box<double>::length': 'does-not-compile',
      'zoo::Unused': 'needs-types',
      'zoo::Visitor::inward': 'unsupported-type',
    });
    expect(report.skipped.find(({ name }) => name.endsWith('print')).message).toMatch(
      /ostream.*parameter 'out'.*method print.*class zoo::Counter.*zoo\.hpp:\d+; wrap it/,
    );
  });
});

test('every public declaration is bound or reported', () => {
  expect(app.unaccounted('zoo')).toEqual([]);
});
