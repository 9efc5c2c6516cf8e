// Each loop is written out, so that its call site sees one function, as a program's would.
import * as ours from 'bench-subject';
import { c, cast, type Out } from 'bench-subject/core';
import koffi from 'koffi';
import { faster, type Goal, within } from '../harness.js';
import * as byHand from './by-hand.js';

export type Loop = (iterations: number) => number;

export interface Case {
  readonly work: string;
  readonly ours: Loop;
  /** A peer with no goal shows a floor: what koffi itself takes for the part that cannot be left out. */
  readonly peers: readonly (readonly [name: string, run: Loop, goal?: Goal])[];
}

export const TEXTS = ['hello, wide world', 'a somewhat longer line of text, as in a query'];
const unsorted = Int32Array.from({ length: 512 }, (_, index) => (index * 7919) % 2003);
const values = new Int32Array(unsorted.length);

/** What the comparisons of one sort give, in their order. */
function recordAnswers(): number[] {
  const answers: number[] = [];
  byHand.sort_ints(unsorted.slice(), unsorted.length, (a: bigint, b: bigint) => {
    answers.push(koffi.decode(a, 'int') - koffi.decode(b, 'int'));
    return answers.at(-1);
  });
  return answers;
}

const ANSWERS = recordAnswers();
/** Loops step by this, so that the figure is for one callback. */
const COMPARISONS = ANSWERS.length;

const scalar: Case = {
  work: 'scalar call',
  ours(n) {
    let sum = 0;
    for (let i = 0; i < n; i++) sum = ours.add(sum & 0xffff, i & 7);
    return sum;
  },
  peers: [
    [
      'koffi',
      (n) => {
        let sum = 0;
        for (let i = 0; i < n; i++) sum = byHand.add(sum & 0xffff, i & 7);
        return sum;
      },
      within(1.1),
    ],
    [
      'Node-API addon',
      (n) => {
        let sum = 0;
        for (let i = 0; i < n; i++) sum = byHand.addon.add(sum & 0xffff, i & 7);
        return sum;
      },
      within(0.8),
    ],
  ],
};

const stringIn: Case = {
  work: 'string in',
  ours(n) {
    let sum = 0;
    for (let i = 0; i < n; i++) sum = (sum + ours.text_length(TEXTS[i & 1] as string)) | 0;
    return sum;
  },
  peers: [
    [
      'koffi',
      (n) => {
        let sum = 0;
        for (let i = 0; i < n; i++) sum = (sum + byHand.text_length(TEXTS[i & 1])) | 0;
        return sum;
      },
      within(1.1),
    ],
    [
      'koffi, refusing a NUL',
      (n) => {
        let sum = 0;
        for (let i = 0; i < n; i++) {
          const text = TEXTS[i & 1] as string;
          if (!text.includes('\0')) sum = (sum + byHand.text_length(text)) | 0;
        }
        return sum;
      },
    ],
  ],
};

const stringOut: Case = {
  work: 'string out',
  ours(n) {
    let sum = 0;
    for (let i = 0; i < n; i++) sum = (sum + (ours.greeting()?.length ?? 0)) | 0;
    return sum;
  },
  peers: [
    [
      'koffi',
      (n) => {
        let sum = 0;
        for (let i = 0; i < n; i++) sum = (sum + (byHand.greeting()?.length ?? 0)) | 0;
        return sum;
      },
      within(1.1),
    ],
  ],
};

const pointerResult: Case = {
  work: 'pointer result, read a field',
  ours(n) {
    let sum = 0;
    for (let i = 0; i < n; i++) sum = (sum + (ours.particle_at(i & 255)?.id ?? 0)) | 0;
    return sum;
  },
  peers: [
    [
      'koffi decode',
      (n) => {
        let sum = 0;
        for (let i = 0; i < n; i++)
          sum = (sum + koffi.decode(byHand.particle_at(i & 255), byHand.particle).id) | 0;
        return sum;
      },
      faster(15),
    ],
  ],
};

const structInOut: Case = {
  work: 'struct in and out by pointer',
  ours(n) {
    const particle = ours.particle.alloc();
    for (let i = 0; i < n; i++) {
      particle.kind = i & 7;
      ours.particle_step(particle);
    }
    return particle.id;
  },
  peers: [
    [
      'koffi _Inout_',
      (n) => {
        const particle = { id: 0, x: 0, y: 0, mass: 0, kind: 0, alive: 0 };
        for (let i = 0; i < n; i++) {
          particle.kind = i & 7;
          byHand.particle_step(particle);
        }
        return particle.id;
      },
      faster(20),
    ],
  ],
};

const outParameter: Case = {
  work: 'int * out-parameter',
  ours(n) {
    let sum = 0;
    for (let i = 0; i < n; i++) {
      const id: Out<number> = [0];
      ours.next_id(id);
      sum = (sum + id[0]) | 0;
    }
    return sum;
  },
  peers: [
    [
      'koffi _Out_',
      (n) => {
        let sum = 0;
        for (let i = 0; i < n; i++) {
          const id: [number] = [0];
          byHand.next_id(id);
          sum = (sum + id[0]) | 0;
        }
        return sum;
      },
      faster(5),
    ],
  ],
};

const addByHand: Loop = (n) => {
  let sum = { x: 0, y: 0 };
  const step = { x: 1, y: 0.5 };
  for (let i = 0; i < n; i++) sum = byHand.vec2_add(sum, step);
  return sum.x + sum.y;
};

const byValue: Case = {
  work: 'two structs by value, one back',
  ours(n) {
    let sum = ours.vec2.alloc();
    const step = ours.vec2.alloc({ x: 1, y: 0.5 });
    for (let i = 0; i < n; i++) sum = ours.vec2_add(sum, step);
    return sum.x + sum.y;
  },
  peers: [['koffi', addByHand, faster(8)]],
};

const byValuePlain: Case = {
  work: 'the same, from plain objects',
  ours(n) {
    let sum = { x: 0, y: 0 };
    const step = { x: 1, y: 0.5 };
    for (let i = 0; i < n; i++) {
      const { x, y } = ours.vec2_add(sum, step);
      sum = { x, y };
    }
    return sum.x + sum.y;
  },
  peers: [['koffi', addByHand, faster(8)]],
};

/** Outlives the loop, so that the allocation cannot be optimised away. */
const escaped: unknown[] = [];

const allocation: Case = {
  work: 'allocate a small record',
  ours(n) {
    for (let i = 0; i < n; i++) escaped[0] = ours.particle.alloc();
    return n;
  },
  peers: [
    [
      'koffi alloc and free',
      (n) => {
        for (let i = 0; i < n; i++) koffi.free(koffi.alloc(byHand.particle, 1));
        return n;
      },
      faster(),
    ],
  ],
};

const callback: Case = {
  work: 'callback: a comparison in qsort',
  ours(n) {
    for (let i = 0; i < n; i += COMPARISONS) {
      values.set(unsorted);
      ours.sort_ints(
        values,
        values.length,
        (a, b) => (cast(a, c.int)?.value ?? 0) - (cast(b, c.int)?.value ?? 0),
      );
    }
    return values[5] as number;
  },
  peers: [
    [
      'koffi decode',
      (n) => {
        for (let i = 0; i < n; i += COMPARISONS) {
          values.set(unsorted);
          byHand.sort_ints(
            values,
            values.length,
            (a: bigint, b: bigint) => koffi.decode(a, 'int') - koffi.decode(b, 'int'),
          );
        }
        return values[5] as number;
      },
      faster(2),
    ],
    [
      'koffi, reading nothing',
      (n) => {
        for (let i = 0; i < n; i += COMPARISONS) {
          let next = 0;
          values.set(unsorted);
          byHand.sort_ints(values, values.length, () => ANSWERS[next++]);
        }
        return values[5] as number;
      },
    ],
  ],
};

export const CASES: readonly Case[] = [
  scalar,
  stringIn,
  stringOut,
  pointerResult,
  structInOut,
  outParameter,
  byValue,
  byValuePlain,
  allocation,
  callback,
];
