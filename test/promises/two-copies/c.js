// In each case, `a` makes values and `b` uses them.
import { deepEqual, equal, ok, rejects, throws } from 'node:assert/strict';
import { collect } from './collect.js';

const crateOf = ({ own, lib }, load, options) => own(lib.crate_new(load), lib.crate_free, options);

export const cases = {
  records(a, b) {
    const item = a.lib.item.alloc({ weight: 2, tag: 'ab', next: b.lib.item.alloc({ weight: 3 }) });
    equal(b.lib.item_total(item), 5);
    ok(item instanceof b.lib.item);
    equal(b.lib.item.alloc(item).next.weight, 3);
    equal(b.text(item.tag), 'ab');
    equal(b.lib.span_widen(a.lib.span.alloc({ high: 4 })).high, 5);
    equal(b.lib.span.alloc(a.lib.DEPOT_START).high, 9);
    equal(b.arrayAt(b.alloc(a.lib.item, 2), 2).get(1).weight, 0);
    equal(b.lib.item_total(a.lib.item.array(2)), 0);
    throws(() => b.lib.item_total(a.lib.span.alloc()), /expected const item \*, but got span \*/);
  },

  async 'what a record points to stays alive'(a, b) {
    const [linked, assigned] = [a.lib.item.alloc(), a.lib.item.alloc()];
    const crates = [crateOf(a, 1), crateOf(b, 2)];
    b.lib.item_link(linked, b.cast(crates.pop(), b.lib.item));
    assigned.next = b.cast(crates.pop(), b.lib.item);
    const copy = b.lib.item.alloc(assigned);
    assigned.next = null;
    await collect();
    deepEqual([a.lib.take_log(), b.lib.item_total(linked), b.lib.item_total(copy)], [0, 2, 1]);
    for (const item of [linked, copy]) b.dispose(item.next);
    equal(a.lib.take_log(), 21);
  },

  async 'a result keeps its argument alive'(a, b) {
    const last = b.lib.item_last(crateOf(a, 7).first);
    await collect();
    equal(a.lib.take_log(), 0);
    b.dispose(last);
    equal(a.lib.take_log(), 7);
  },

  'a long list is followed, whichever copy made it or added to it'(a, b) {
    if (b.age === 'old') return;
    // Only a pointer that knows its memory has bounds.
    const hasBounds = (item) => throws(() => b.bytes(item, b.lib.item.size + 1), RangeError);
    const last = b.lib.item.alloc();
    let list = last;
    for (let length = 0; length < 100; length++) list = a.lib.item.alloc({ next: list });
    hasBounds(b.lib.item_last(list));
    a.cast(last, a.lib.item).next = a.lib.item.alloc();
    hasBounds(b.lib.item_last(list));
  },

  pointers(a, b) {
    const values = a.alloc(b.c.int, 3);
    values.set(2, 8);
    equal(b.lib.sum(values, 3), 8);
    equal(b.cast(values, a.c.uchar).get(8), 8);
    throws(() => b.cast(values, b.c.int).get(3), /out of bounds/);
    equal(b.arrayAt(values, 3).get(2), 8);
    deepEqual([...b.copyBytes(values, 12).subarray(8)], [8, 0, 0, 0]);
    equal(b.pointerAt(b.addressOf(values), a.c.int).get(2), 8);
    equal(b.lib.sum(b.alloc(a.c.array(a.c.int, [3])), 3), 0);
    equal(b.text(b.lib.second(a.keep('abc'))), 'bc');
    const constant = b.raw(a.lib.greeting)();
    equal(b.text(constant), 'hello');
    throws(() => b.cast(constant, b.c.char).set(0, 1), /const/);
    ok(b.same(b.constCast(constant), constant));
    throws(() => b.own(a.lib.DEPOT_NONE, b.lib.crate_free), /should have made it failed/);
    equal(b.addressOf(a.pointerAt(2n ** 62n, a.c.int)), 2n ** 62n);
  },

  buffers(a, b) {
    const buffer = Int32Array.of(1, 2, 3);
    b.bytes(a.cast(buffer, a.c.int), 12)[0] = 5;
    equal(b.lib.sum(buffer, 3), 10);
    throws(() => {
      b.lib.item_shelf().label = buffer.buffer;
    }, TypeError);
    const label = a.keep(Buffer.from('kept\0'));
    b.lib.item_shelf().label = label;
    equal(b.text(a.lib.item_shelf().label), 'kept');
    b.lib.item_shelf().label = null;
    b.dispose(label);
    throws(() => {
      b.lib.item_shelf().label = label;
    }, /keep\(value\)/);
  },

  'views end with their object'(a, b) {
    const crate = crateOf(a, 3);
    const [cast, bytes, slots] = [
      b.cast(crate, b.c.int),
      b.bytes(crate, 4),
      b.cast(crate, b.lib.crate).slots,
    ];
    deepEqual([cast.value, bytes[0], slots.get(0)], [3, 3, 0]);
    b.dispose(crate);
    for (const use of [() => cast.value, () => slots.get(0), () => b.lib.crate_visit(crate, () => 0)])
      throws(use, /disposed/);
    deepEqual([bytes.length, a.lib.take_log()], [0, 3]);
  },

  'dispose waits for a call'(a, b) {
    for (const [visitor, disposer] of [
      [b, a],
      [a, b],
      [b, b],
    ]) {
      const crate = crateOf(a, 1);
      const visit = () => disposer.dispose(crate) ?? 0;
      deepEqual([visitor.lib.crate_visit(crate, visit), a.lib.take_log()], [0, 1]);
    }
  },

  'dispose waits for a call on the fast path'(a, b) {
    for (const pass of [(crate) => crate, (crate) => a.bytes(crate, 4)]) {
      const crate = crateOf(a, 1);
      const visit = a.keep(() => a.dispose(crate) ?? 0);
      b.lib.visitor_store(visit);
      deepEqual([b.lib.crate_visit_stored(pass(crate)), a.lib.take_log()], [0, 1]);
      b.dispose(visit);
    }
  },

  async 'dispose waits for an asynchronous call'(a, b) {
    for (const wait of [b.async.crate_wait, b.offThread(a.lib.crate_wait), a.offThread(b.lib.crate_wait)]) {
      const parent = crateOf(b, 1);
      const child = crateOf(a, 2, { parent });
      const waiting = wait(child);
      throws(() => a.lib.crate_free(child), /still using/);
      a.dispose(parent);
      equal(b.lib.take_log(), 0);
      a.lib.gate_open();
      deepEqual([await waiting, a.lib.take_log()], [0, 21]);
    }
  },

  async 'children end before their parents'(a, b) {
    const family = [crateOf(a, 1)];
    for (const [load, copy] of [b, a, b].entries())
      family.push(crateOf(copy, load + 2, { parent: family.at(-1) }));
    b.dispose(family[0]);
    equal(a.lib.take_log(), 4321);
    throws(() => family[3].load, /disposed/);

    const kept = [crateOf(b, 2, { parent: crateOf(a, 1) })];
    await collect();
    equal(a.lib.take_log(), 0);
    kept.pop();
    await collect();
    equal(a.lib.take_log(), 21);
  },

  'a destructor called by hand counts'(a, b) {
    for (const destroy of [a.lib.crate_free, b.lib.crate_free]) {
      const crate = a.own(a.lib.crate_new(1), destroy);
      crateOf(b, 2, { parent: crate });
      b.lib.crate_free(crate);
      a.dispose(crate);
      throws(() => a.lib.crate_free(crate), /disposed/);
      equal(a.lib.take_log(), 21);
    }
  },

  async 'ownership changes hands'(a, b) {
    const crate = crateOf(a, 4);
    throws(() => b.own(crate, b.lib.crate_free), /owned already/);
    a.dispose(b.disown(crate));
    equal(a.lib.take_log(), 0);
    a.dispose(b.own(crate, b.lib.crate_free));
    equal(a.lib.take_log(), 4);
  },

  callbacks(a, b) {
    const plain = a.keep((value) => value + 1);
    const typed = a.keep(b.lib.visitor, (value) => value + 2);
    for (const [visit, result] of [
      [plain, 6],
      [typed, 7],
      [a.lib.twice, 10],
      [a.lib.doubler(), 10],
    ]) {
      b.lib.visitor_store(visit);
      equal(a.lib.visitor_call(5), result);
      const item = b.lib.item.alloc({ rate: visit });
      deepEqual([a.lib.item_rate(item, 5), a.lib.item.alloc(item).rate(5)], [result, result]);
      item.rate = null;
    }
    equal(b.cast(a.lib.twice, b.lib.visitor)(4), 8);
    const once = a.keep(() => 1);
    b.lib.visitor_store(once);
    b.dispose(once);
    throws(() => a.lib.visitor_call(0), /after it was disposed/);
  },

  async "a callback's error comes out of the other copy's call"(a, b) {
    const failing = a.keep(() => {
      throw new SyntaxError('mine');
    });
    a.lib.visitor_store(failing);
    throws(() => b.lib.visitor_call(0), SyntaxError);
    await rejects(b.async.visitor_call(0), SyntaxError);
    equal(b.lib.twice(1), 2);
    a.dispose(failing);
  },

  async errno(a, b) {
    a.errno(11);
    deepEqual([b.lib.swap_errno(12), a.lib.swap_errno(2), b.errno()], [11, 12, 2]);
    equal(b.systemError('open').code, 'ENOENT');
    await a.async.swap_errno(13);
    equal(b.errno(), 13);
  },

  'extra arguments'(a, b) {
    const into = Buffer.alloc(32);
    const extras = [a.arg(a.c.int, 1), a.arg(b.c.double, 0.5), b.arg(a.c.short, -2), a.keep('s')];
    b.lib.format(into, '%d %g', ...extras.slice(0, 2));
    equal(b.text(into), '1 0.5');
    b.lib.format(into, '%d %g %d %s', ...extras);
    equal(b.text(into), '1 0.5 -2 s');
    throws(() => b.lib.format(into, '%d', a.arg(a.c.int, 0.5)), /extra argument 1/);
    a.lib.with_list((format, list) => b.lib.format_list(into, format, list), '%d!', a.arg(a.c.int, 7));
    equal(b.text(into), '7!');
  },

  'a package starts once'(a, b) {
    const calls = [];
    const lifecycle = { name: 'one', init: () => calls.push('init'), shutdown: () => calls.push('shutdown') };
    for (const copy of [a, b]) copy.initialize({ '@lifecycle': lifecycle });
    for (const copy of [b, a]) copy.shutdown();
    deepEqual(calls, ['init', 'shutdown']);
  },
};
