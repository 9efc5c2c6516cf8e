import assert from 'node:assert/strict';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';

/** Bun's collector takes any stale word on the stack for a reference, so there a case may need another try. */
export const TRIES = process.versions.bun ? 20 : 1;

/** On a slow machine timers that are already due follow one another with no turn of the loop, and so no finalizer. */
async function turn() {
  await sleep(1);
  await setImmediate();
}

/** Collects garbage, runs finalizers, and overwrites what was freed, so that a dangling pointer shows. */
export async function collect() {
  for (let round = 0; round < 3; round++) {
    await turn();
    globalThis.gc();
    for (let block = 0; block < 20; block++) new Uint8Array(8192 + 64).fill(0x55);
  }
  await turn();
}

/** Moves on from the slab that small values are carved from, so that nothing else keeps it alive. */
export function leaveSlab({ alloc, c }) {
  for (let count = 0; count < 20; count++) alloc(c.char, 1000);
}

function matching(Kind, parts) {
  return (error) => {
    assert.equal(error.constructor, Kind, error.stack);
    for (const part of parts)
      assert.ok(error.message.includes(part), `"${part}" is not in: ${error.message}`);
    return true;
  };
}

/** The action must throw this kind of error, with each of these in its message. */
export const refused = (action, Kind, ...parts) => assert.throws(action, matching(Kind, parts));
export const rejected = (promise, Kind, ...parts) => assert.rejects(promise, matching(Kind, parts));

export const nextWarning = () =>
  Promise.race([
    new Promise((resolve) => process.once('warning', resolve)),
    sleep(2000, 'no warning', { ref: true }),
  ]);

export const detach = (buffer) => structuredClone(buffer, { transfer: [buffer] });
