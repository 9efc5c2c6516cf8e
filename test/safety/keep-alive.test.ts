// The collector never frees what a live pointer uses, and does free the rest.
import { describe, expect, test } from 'vitest';
import { read, run } from '../support/harness.js';
import { collect, project } from '../support/packages.js';

const fixture = (name) => read(import.meta.dirname, 'keep-alive', name);
const app = project({
  ...Object.fromEntries(['graph.h', 'graph.c', 'model.js'].map((name) => [name, fixture(name)])),
  'parts.hpp': `
    #include <vector>
    struct Counted { static inline int alive = 0; Counted() { alive++; } Counted(const Counted &) { alive++; } ~Counted() { alive--; } };
    struct Cell { int value = 0; int get() const { return value; } };
    struct Row : Counted { std::vector<Cell> cells{{7}}; Row *link = nullptr; Row *linked() { return link; } };
    struct Cursor { Row *row; ~Cursor() {} };
    struct Table {
      Cell *first(Row &one, Row &other, bool which) { return (which ? other : one).cells.data(); }
      int *value(Row *row) { return &row->cells[0].value; }
      Cursor open(Row &row) { return {&row}; }
      Cell *within(void *bytes) { return (Cell *)bytes; }
    };
    inline int rows() { return Counted::alive; }`,
});
const { lib, core, async } = await app.generate('graph', ['graph.h', 'graph.c']);
const { lib: cpp } = await app.generate('parts', ['parts.hpp']);

test.each([
  ['the fast paths', []],
  ['the general path', ['--disallow-code-generation-from-strings']],
])('a random graph survives collections on %s', (_, flags) => {
  const { stdout, stderr } = run(
    app.folder,
    process.execPath,
    ['--expose-gc', '--no-concurrent-array-buffer-sweeping', ...flags, 'model.js'],
    { MALLOC_PERTURB_: '85', GLIBC_TUNABLES: 'glibc.malloc.tcache_count=0' },
  );
  expect(stderr + stdout).toBe('0 boxes are left\n');
});

describe('what nothing points at any more is freed', () => {
  const box = () => core.own(lib.box_new('label'), lib.box_free);
  const labelled = () => lib.node.alloc({ text: lib.box_label(box(), box(), 0) });

  test('at once, from a small structure', async () => {
    const list = lib.node.alloc({ next: [lib.node.alloc({ next: [labelled()] })] });
    await collect();
    expect(lib.boxes_alive()).toBe(2);
    lib.cut(list, 2, 0);
    await collect();
    expect([lib.boxes_alive(), list.next.get(0).next.get(0)]).toEqual([0, null]);
  });

  test('in time, from a large one that is in steady use', async () => {
    let list = lib.node.alloc();
    for (let length = 0; length < 100; length++) list = lib.node.alloc({ next: [list] });
    for (let turn = 0; turn < 5000; turn++) lib.link_to(list, 1, 1, labelled(), 1);
    await collect();
    expect(lib.boxes_alive()).toBeLessThan(500);
    list = undefined;
  });

  test.each([1, 100])('an owned array of %i that points into itself and into C', async (length) => {
    let destroyed = 0;
    const use = (node) => {
      lib.link_to(node, 1, 0, node, 1);
      lib.link_to(node, 1, 1, lib.node.alloc(), 1);
      lib.set_label(node, 1, box(), box(), 0);
    };
    use(core.own(core.alloc(lib.node, length), () => destroyed++));
    await expect
      .poll(() => collect().then(() => [destroyed, lib.boxes_alive()]), { timeout: 30_000 })
      .toEqual([1, 0]);
  });

  test('from a record that is filled again and again by objects which are disposed', () => {
    const node = lib.node.alloc();
    for (let turn = 0; turn < 1000; turn++) {
      const one = box();
      lib.set_label(node, 1, one, one, 0);
      core.dispose(one);
    }
    const [hold] = node[Symbol.for('ffipkg.region')].holds.values();
    expect(hold.anchor.parts).toBeUndefined();
  });

  test('also where many of those objects are alive at a time', () => {
    const node = lib.node.alloc();
    const boxes = Array.from({ length: 50 }, box);
    for (let turn = 0; turn < 5000; turn++) {
      const one = boxes[turn % 50];
      lib.set_label(node, 1, one, one, 0);
      if (turn % 3 > 0) continue;
      core.dispose(one);
      boxes[turn % 50] = box();
    }
    const anchors = ({ parts }) => parts?.flatMap(anchors) ?? [1];
    const [hold] = node[Symbol.for('ffipkg.region')].holds.values();
    expect(anchors(hold.anchor).length).toBeLessThan(400);
    boxes.forEach(core.dispose);
  });

  test('from a record that overlapping calls never leave alone', async () => {
    const shared = lib.node.alloc();
    let finish = async () => {};
    let most = 0;
    // Each call is let go only once the next has begun.
    for (let turn = 0; turn < 600; turn++) {
      const gate = new Int32Array(1);
      const call = async.link_when_open(shared, labelled(), gate);
      await finish();
      finish = () => {
        gate[0] = 1;
        return call;
      };
      most = Math.max(most, shared[Symbol.for('ffipkg.region')].group.members.length);
    }
    await finish();
    expect(most).toBeLessThan(300);
    await collect();
    expect([lib.boxes_alive(), core.text(shared.next.get(0).text)]).toEqual([2, 'label']);
    shared.next.set(0, null);
    await collect();
  });

  test('but not what a call that is still running has in hand', () => {
    const from = lib.node.alloc({ next: [lib.node.alloc({ id: 7 })] });
    lib.move_around(from, () => {
      for (let turn = 0; turn < 500; turn++) lib.link_to(from, 1, 0, lib.node.alloc(), 1);
    });
    // Only a pointer that knows its memory has bounds.
    expect(() => core.bytes(from.next.get(1), lib.node.size + 1)).toThrow(RangeError);
    expect(from.next.get(1).id).toBe(7);
  });
});

test.each([
  ['shelf', 'shelve'],
  ['cabinet', 'file_away'],
])('what C stores in the flexible array of a %s stays alive', async (type, store) => {
  const record = core.cast(new Uint8Array(64), lib[type]);
  const buffers = [Uint8Array.of(65, 0)];
  const weak = new WeakRef(buffers[0].buffer);
  lib[store](record, buffers.pop());
  await collect();
  expect([weak.deref()?.byteLength, core.text((record.shelf ?? record).texts.value)]).toEqual([2, 'A']);
});

test('a list of any length is followed, and an array of any number of strings', () => {
  const last = lib.node.alloc({ id: 7 });
  let list = last;
  for (let length = 0; length < 50_000; length++) {
    const first = lib.node.alloc();
    lib.link_to(first, 1, 0, list, 1);
    list = first;
  }
  const found = lib.reverse(list, 60_000);
  // Only a pointer that knows its memory has bounds.
  expect(() => core.bytes(found, lib.node.size + 1)).toThrow(RangeError);
  expect(found.id).toBe(7);

  const nodes = lib.node.array(5000);
  for (let index = 0; index < nodes.length; index++) nodes.get(index).text = `text ${index}`;
  const text = lib.text_at(nodes.get(4999), 1);
  expect(() => core.bytes(text, 11)).toThrow(RangeError);
  expect(core.text(text)).toBe('text 4999');
});

test.each([
  ['its second argument', (table) => table.first(new cpp.Row(), new cpp.Row(), true), (cell) => cell.value],
  ['an argument, as a pointer of C', (table) => table.value(new cpp.Row()), (value) => value.value],
  ['an argument, by value', (table) => table.open(new cpp.Row()), (cursor) => cursor.row.cells[0].value],
  [
    'what a field had been given',
    () => {
      const row = Object.assign(new cpp.Row(), { link: new cpp.Row() });
      const linked = row.linked();
      row.link = null;
      return linked;
    },
    (row) => row.cells[0].value,
  ],
])("a C++ method's result keeps alive %s", async (name, make, valueIn) => {
  const table = new cpp.Table();
  const results = [make(table)];
  const alive = cpp.rows();
  await collect();
  expect([cpp.rows(), valueIn(results[0])], name).toEqual([alive, 7]);
  results.pop();
  await collect();
  await collect();
  expect(cpp.rows()).toBe(0);
});

test('C may rewire a buffer that has pointers, also when it gets the buffer itself', () => {
  const buffer = new Uint8Array(lib.node.size);
  const node = core.cast(buffer, lib.node);
  node.text = 'text';
  lib.link_untyped(buffer, 1, 1, new Uint8Array(lib.node.size));
  expect(() => core.bytes(node.next.get(1), lib.node.size + 1)).toThrow(RangeError);
});

test('a C++ object that lies in a buffer keeps it alive', async () => {
  const buffers = [Int32Array.of(7)];
  const weak = new WeakRef(buffers[0].buffer);
  const cell = new cpp.Table().within(buffers.pop());
  await collect();
  expect([weak.deref()?.byteLength, cell.get()]).toEqual([4, 7]);
});
