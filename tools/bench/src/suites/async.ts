import { add } from 'bench-subject/async';
import { type Contender, compare, once, type Row, within } from '../harness.js';
import { compileAddon } from '../subject/compile.js';

const AT_ONCE = 64;
const BATCHES = 100;

function inBatches(call: (a: number, b: number) => Promise<number>): Contender {
  const run = async (): Promise<number> => {
    let sum = 0;
    for (let batch = 0; batch < BATCHES; batch++) {
      const results = await Promise.all(Array.from({ length: AT_ONCE }, (_, i) => call(batch, i)));
      for (const result of results) sum += result;
    }
    return sum;
  };
  return once(run, { per: AT_ONCE * BATCHES, wall: true });
}

export default async function* (): AsyncGenerator<Row> {
  yield* await compare({
    work: `${AT_ONCE} asynchronous calls at once, each`,
    ours: inBatches(add),
    peers: [{ name: 'Node-API addon', run: inBatches(compileAddon().addAsync), goal: within(2) }],
    rounds: 15,
  });
}
