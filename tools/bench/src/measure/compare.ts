import { inspect, isDeepStrictEqual } from 'node:util';
import { figure, type Goal, type Row } from '../row.js';
import { wanted } from '../selection.js';

/** One round of one contender. */
export interface Sample {
  value: number;
  unit: string;
  /** What the work computed. It must be equal among the contenders, or the figures mean nothing. */
  result: unknown;
  peakMegabytes?: number;
}

/** Does the work for one round. `loop`, `once`, `wholeProcess` and `selfTimed` make these. */
export type Contender = () => Sample | Promise<Sample>;

export interface Peer {
  name: string;
  run: Contender;
  goal?: Goal;
  /** Set when the peer's work differs on purpose (a smaller input), so that its result does too. */
  differentWork?: boolean;
}

export interface Comparison {
  work: string;
  ours: Contender;
  peers?: readonly Peer[];
  /** A limit on our own figure, shown in a row of its own. */
  goal?: Goal;
  /** A limit on our peak memory in MB, for whole processes. */
  memoryGoal?: Goal;
  /** Default: 9. */
  rounds?: number;
}

/** Runs the contenders in turn, and gives a row for each peer, then the rows of peak memory, if any. */
export async function compare(comparison: Comparison): Promise<Row[]> {
  const { work, peers = [], goal, memoryGoal, rounds = 9 } = comparison;
  if (!wanted(work)) return [];
  const ours = { name: 'ours', run: comparison.ours, samples: [] as Sample[] };
  const others = peers.map((peer) => ({ ...peer, samples: [] as Sample[] }));
  const order = [ours, ...others];
  for (let round = 0; round < rounds; round++) {
    for (const { run, samples } of order) samples.push(await run());
    // Whoever runs later inherits the garbage and the caches of whoever ran before.
    order.reverse();
  }

  const [first] = ours.samples;
  if (!first) throw new RangeError(`${work}: rounds must be at least 1`);
  for (const { name, samples } of [ours, ...others.filter((peer) => !peer.differentWork)]) {
    const odd = samples.find(({ result }) => !isDeepStrictEqual(result, first.result));
    if (odd) {
      throw new Error(`${work}: ours gave ${inspect(first.result)}, but ${name} gave ${inspect(odd.result)}`);
    }
  }

  const rows = (key: Measure, facts: { work: string; unit: string; goal?: Goal }): Row[] => {
    const own = { ...facts, ours: typical(ours.samples, key) };
    const beside = others.map((peer) =>
      figure({
        ...own,
        peer: { name: peer.name, value: typical(peer.samples, key) },
        goal: key === 'value' ? peer.goal : undefined,
      }),
    );
    return facts.goal || beside.length === 0 ? [...beside, figure(own)] : beside;
  };
  const times = rows('value', { work, unit: first.unit, goal });
  if (first.peakMegabytes === undefined) return times;
  return [...times, ...rows('peakMegabytes', { work: `${work}: peak memory`, unit: 'MB', goal: memoryGoal })];
}

type Measure = 'value' | 'peakMegabytes';

/** The lower quartile: a busy machine only ever adds time, and the minimum would reward one lucky round. */
function typical(samples: readonly Sample[], key: Measure): number {
  const sorted = samples.map((sample) => sample[key] ?? Number.NaN).sort((a, b) => a - b);
  return sorted[Math.floor(sorted.length / 4)] ?? Number.NaN;
}
