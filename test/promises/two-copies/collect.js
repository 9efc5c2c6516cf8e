/** Collects garbage, and lets finalizers run. */
export async function collect() {
  for (let round = 0; round < 4; round++) {
    await new Promise(setImmediate);
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 1));
  }
}
