// What must stay bounded in a program that runs for long, or on much data.
import { type Contender, compare, loop, peerFile, type Row, selfTimed, within } from '../harness.js';
import { install, load, program } from '../subject/generate.js';

const TURNS = 3000;
const [MIB, GIB] = [2 ** 20, 2 ** 30];

/** The peak resident memory of a process that evaluates `drop` in each turn of the event loop. */
function dropping(name: string, setUp: string, drop: string): Contender {
  const source = `${setUp}
    for (let turn = 0; turn < ${TURNS}; turn++) {
      ${drop};
      await new Promise(setImmediate);
    }
    console.log(JSON.stringify({ value: process.resourceUsage().maxRSS / 1024, unit: 'MB' }));`;
  return selfTimed([process.execPath, program(`${name}.mjs`, source)]);
}

/** The processor time for each of so many asynchronous calls, whose objects are disposed while all are pending. */
function disposingPending(count: number): Contender {
  const source = `
    import { blob_free, blob_new } from 'c-bulk';
    import { blob_first } from 'c-bulk/async';
    import { dispose, own } from 'c-bulk/core';
    const round = (length) => Promise.all(Array.from({ length }, () => {
      const blob = own(blob_new(8), blob_free);
      const call = blob_first(blob);
      dispose(blob);
      return call;
    }));
    await round(2000);
    const before = process.cpuUsage();
    await round(${count});
    console.log(JSON.stringify({ value: process.cpuUsage(before).user * 1000 / ${count}, unit: 'ns' }));`;
  return selfTimed([process.execPath, program(`pending-${count}.mjs`, source)]);
}

export default async function* (): AsyncGenerator<Row> {
  const [bulk] = await load('c-bulk', [peerFile('bulk.h')]);
  install('c-image', [peerFile('bulk.hpp')]);
  const inC = "import { blob_free, blob_new } from 'c-bulk'; import { own } from 'c-bulk/core';";
  const inCpp = "import { Image } from 'c-image';";
  const early = `${inCpp} const early = Array.from({ length: ${TURNS} }, () => new Image(1));`;
  const buffers = dropping('buffers', '', `Buffer.alloc(${MIB}, 1)`);
  for (const [what, ours] of [
    ['C object', dropping('c', inC, `own(blob_new(${MIB}), blob_free)`)],
    ['C++ object', dropping('cpp', inCpp, `new Image(${MIB})`)],
    ['C++ object that grew later', dropping('grown', early, `early.pop().resize(${MIB})`)],
  ] as const) {
    const peers = [{ name: 'a Buffer', run: buffers, goal: within(3) }];
    yield* await compare({ work: `peak memory, dropping a 1 MiB ${what} each turn`, ours, peers, rounds: 3 });
  }

  const arena = bulk.arena_new(8 * GIB);
  const reading = (size: number): Contender =>
    loop((n) => {
      let sum = 0;
      for (let i = 0; i < n; i++) sum += arena.get(((i * 7919) % 1024) * (size / 1024));
      return sum;
    });
  yield* await compare({
    work: "a read anywhere in 8 GiB of C's memory",
    ours: reading(8 * GIB),
    peers: [{ name: 'in 1 GiB', run: reading(GIB), goal: within(2) }],
  });

  yield* await compare({
    work: 'dispose during one of 32,000 pending calls',
    ours: disposingPending(32_000),
    peers: [{ name: 'one of 2,000', run: disposingPending(2000), goal: within(2) }],
    rounds: 3,
  });
}
