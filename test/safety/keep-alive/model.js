// Does random things to a graph of C records and to a model of it, drops handles, collects, and compares the two.
// It runs where malloc overwrites what is freed, so a pointer that has kept too little alive reads garbage.
import assert from 'node:assert/strict';
import { setImmediate as turn } from 'node:timers/promises';
import * as lib from 'graph';
import * as offThread from 'graph/async';
import { alloc, c, cast, dispose, keep, own, text } from 'graph/core';

const SEEDS = Number(process.env.SEEDS ?? 4);
const STEPS = 160;

async function collect() {
  for (let round = 0; round < 2; round++) {
    await turn();
    globalThis.gc();
  }
  await turn();
}

/** Small values share a slab, which would keep them alive together. */
function leaveSlab() {
  for (let count = 0; count < 9; count++) alloc(c.char, 1000);
}

function walk(from, turns) {
  let at = from;
  for (let left = turns; left > 1 && at.next[left & 1]; left >>>= 1) at = at.next[left & 1];
  return at;
}

function reverse(first, most) {
  let [last, at] = [null, first];
  for (let left = most; at && left > 0; left--) [at.next[0], last, at] = [last, at, at.next[0]];
  return last;
}

async function run(seed, chainLength, hasOwnedNodes) {
  let state = seed * 7919;
  let count = 0;
  const random = (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
  const pick = (list) => list[random(list.length)];
  const turns = () => (random(3) === 0 ? 2 ** random(30) : 1 + random(2 ** random(6)));
  const label = () => `text ${++count}`;
  const newBox = (name) => own(lib.box_new(name), lib.box_free);

  /** All that the program holds: pairs of a value from the package and what it should be. */
  const nodes = [];
  const texts = [];
  const add = (real, model) => {
    assert.equal(real === null, model === null);
    if (real) nodes.push([real, model]);
  };
  const makers = [
    () => lib.node.alloc(),
    () => lib.node.alloc(),
    () => lib.node.array(3).get(1),
    () => cast(new BigUint64Array(6), lib.node),
    () => (hasOwnedNodes ? own(lib.node.alloc(), () => {}) : lib.node.alloc()),
  ];
  const newNode = () => {
    leaveSlab();
    const id = ++count;
    return [Object.assign(pick(makers)(), { id }), { next: [null, null], text: null, id }];
  };
  const textValue = (name) => pick([() => name, () => new TextEncoder().encode(`${name}\0`)])();
  const boxesFor = (name, which) => (which ? ['other', name] : [name, 'other']).map(newBox);

  let head = newNode();
  for (let length = 1; length < chainLength; length++) {
    const [real, model] = newNode();
    real.next.set(0, head[0]);
    model.next[0] = head[1];
    [real.text, model.text] = Array(2).fill(label());
    head = [real, model];
  }
  nodes.push(head);
  head = undefined;
  const kept = keep(lib.node.alloc());
  const keptModel = { next: [null, null], text: null, id: 0 };
  lib.remember(kept);

  // Each gets two nodes, a path from each, and a side.
  const steps = [
    () => nodes.push(newNode()),
    ([a, m], [b, n], _, __, side) => {
      a.next.set(side, b);
      m.next[side] = n;
    },
    ([a, m], _, __, ___, side) => add(a.next.get(side), m.next[side]),
    ([a, m]) => {
      m.text = label();
      a.text = textValue(m.text);
    },
    ([a, m], _, __, ___, side) => {
      m.text = label();
      a.text = lib.box_label(...boxesFor(m.text, side), side);
    },
    ([a, m], [b, n]) => {
      [a.text, m.text] = [b.text, n.text];
    },
    ([a, m]) => add(lib.node.alloc(a), { ...m, next: [...m.next] }),
    ([a, m], _, t) => add(lib.walk(a, t), walk(m, t)),
    async ([a, m], _, t) => add(await offThread.walk(a, t), walk(m, t)),
    ([a, m], [b], t, u) => {
      const found = [u % 2 ? b : null];
      lib.walk_out(a, t, found);
      add(found[0], walk(m, t));
    },
    ([a, m], _, t) => add(lib.walk_by_value({ from: a, turns: t }).from, walk(m, t)),
    ([a, m], _, t) => lib.walk_back(a, t, (found) => add(found, walk(m, t))),
    ([a, m], _, t) => texts.push([lib.text_at(a, t), walk(m, t).text]),
    (_, __, ___, ____, side) => {
      const name = label();
      texts.push([lib.box_label(...boxesFor(name, side), side), name]);
    },
    ([a, m], _, t) => add(lib.copy_at(a, t), { ...walk(m, t), next: [...walk(m, t).next] }),
    ([a, m], [b, n], t, u, side) => {
      lib.link_to(a, t, side, b, u);
      const target = walk(n, u);
      walk(m, t).next[side] = target;
    },
    async ([a, m], _, t, __, side) => {
      const [b, n] = newNode();
      await offThread.link_untyped(a, t, side, b);
      walk(m, t).next[side] = n;
    },
    ([a, m], [b, n], t, _, side) => {
      lib.link_untyped(a, t, side, b);
      walk(m, t).next[side] = n;
    },
    ([a, m], _, t, __, side) => {
      const at = walk(m, t);
      add(lib.cut(a, t, side), at.next[side]);
      at.next[side] = null;
    },
    ([a, m], _, t) => add(lib.reverse(a, t % 200), reverse(m, t % 200)),
    ([a, m], [b, n], t, u) => {
      lib.swap_texts(a, t, b, u);
      const [one, two] = [walk(m, t), walk(n, u)];
      [one.text, two.text] = [two.text, one.text];
    },
    ([a, m], _, t) => {
      walk(m, t).text = label();
      lib.set_text(a, t, textValue(walk(m, t).text));
    },
    ([a, m], _, t, __, side) => {
      walk(m, t).text = label();
      lib.set_label(a, t, ...boxesFor(walk(m, t).text, side), side);
    },
    ([a, m], _, t) => {
      const clear = () => a.next.set(0, null);
      const callback = t % 2 ? clear : keep(clear);
      lib.move_around(a, callback);
      if (t % 2 === 0) dispose(callback);
      m.next = [null, m.next[0]];
    },
    ([a, m], _, __, ___, side) => {
      kept.next.set(side, a);
      keptModel.next[side] = m;
    },
    (_, __, t) => {
      lib.swap_remembered(t);
      walk(keptModel, t).next.reverse();
    },
  ];

  function compare() {
    const seen = new Set();
    const waiting = [...nodes, [kept, keptModel]];
    for (const [real, model] of waiting) {
      assert.deepEqual([real.id, text(real.text)], [model.id, model.text]);
      if (seen.has(model)) continue;
      seen.add(model);
      for (const side of [0, 1]) {
        assert.equal(real.next.get(side) === null, model.next[side] === null);
        if (model.next[side]) waiting.push([real.next.get(side), model.next[side]]);
      }
    }
    for (const [real, model] of texts) assert.equal(text(real), model);
  }

  for (let step = 1; step <= STEPS; step++) {
    leaveSlab();
    await pick(steps)(pick(nodes), pick(nodes), turns(), turns(), random(2));
    while (nodes.length > 3) nodes.splice(random(nodes.length), 1);
    if (texts.length > 3) texts.shift();
    if (step % 20 > 0) continue;
    await collect();
    compare();
  }
  dispose(kept);
  nodes.length = 0;
  texts.length = 0;
}

async function runAll(firstSeed, hasOwnedNodes) {
  for (let seed = firstSeed; seed < firstSeed + SEEDS; seed++) {
    // A short chain settles with each call, and a long one stays in its group.
    await run(seed, seed % 2 ? 3 : 60, hasOwnedNodes).catch((error) => {
      throw new Error(`seed ${seed}`, { cause: error });
    });
  }
}

await runAll(1, false);
await collect();
console.log(`${lib.boxes_alive()} boxes are left`);
// Owned records that point at each other are never collected, so these are not counted.
await runAll(1 + SEEDS, true);
