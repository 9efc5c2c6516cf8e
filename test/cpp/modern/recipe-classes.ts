import { expect, test } from 'vitest';
import { alive, dispose, m } from './package.js';

test('the recipe converts a standard class, a typedef, an enum and a plain struct', () => {
  const colour = [0x0102];
  expect([m.this_thread(), m.reversed(new Uint8Array([1, 255])), m.raised('low', colour), colour]).toEqual([
    true,
    new Uint8Array([255, 1]),
    ['low', 'high'],
    [0x0103],
  ]);
});

test('a smart pointer like unique_ptr moves its object', () => {
  const given = new m.Token(1);
  const back = m.boxed(given);
  expect(() => given.id).toThrow(/disposed/);
  expect([back.id, alive()]).toEqual([2, 1]);
  dispose(back);
  expect(alive()).toBe(0);
});

test('one like shared_ptr goes back as the pointer that it was, and takes an object from new', () => {
  const [made, own] = [m.handle(3), new m.Token(4)];
  expect([made.id, m.handle_count(made), m.handle_count(own), m.handle_count(null)]).toEqual([3, 2, 1, 0]);
  for (const each of [made, own]) dispose(each);
  expect(alive()).toBe(0);
});

test('an object that counts its references has one for JavaScript', () => {
  const [head, leaf] = [m.make_node(), new m.Leaf()];
  expect([head.references, leaf.references, head.next]).toEqual([1, 1, null]);
  head.next = leaf;
  expect(leaf.references).toBe(2);
  dispose(leaf);
  expect(alive()).toBe(2);
  expect(() => Object.assign(head, { next: m.node_by_value() })).toThrow(
    /both JavaScript and this smart pointer/,
  );
  dispose(head);
  expect(alive()).toBe(1);
});
