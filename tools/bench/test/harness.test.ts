import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import {
  addsUnder,
  atMost,
  compare,
  execute,
  faster,
  figure,
  liveBytes,
  loop,
  once,
  processTree,
  selfTimed,
  wholeProcess,
  within,
} from '../src/harness.js';
import { chart } from '../src/report/chart.js';
import { barsOf, withFigures } from '../src/report/pages.js';
import { textLine } from '../src/report/table.js';
import { select } from '../src/selection.js';

const reporting = (values: number[], result: unknown = 0) => {
  let round = 0;
  return () => ({ value: values[round++ % values.length], unit: 'ns', result });
};
const node = (source: string) => [process.execPath, '-e', source] as const;

test('a comparison ignores outliers and judges each peer by its own goal', async () => {
  const rows = await compare({
    work: 'sum',
    ours: reporting([900, 10, 1, 10, 800]),
    peers: [
      { name: 'slow', run: reporting([40]), goal: faster(3) },
      { name: 'quick', run: reporting([5]), goal: within(1.5) },
    ],
    goal: atMost(10),
    rounds: 5,
  });
  expect(rows.map((row) => [row.ours, row.peer?.ratio, row.goal?.held])).toEqual([
    [10, 0.25, true],
    [10, 2, false],
    [10, undefined, true],
  ]);
});

test('contenders take turns, in an order that flips', async () => {
  let turns = '';
  const taking = (name: string) =>
    once(() => {
      turns += name;
    });
  await compare({ work: '', ours: taking('a'), peers: [{ name: 'b', run: taking('b') }], rounds: 3 });
  expect(turns).toBe('abbaab');
});

test('different results are an error, unless the work differs on purpose', async () => {
  const peer = { name: 'other', run: reporting([1], 7) };
  const row = { work: 'sum', ours: reporting([1], 6) };
  await expect(compare({ ...row, peers: [peer] })).rejects.toThrow('sum: ours gave 6, but other gave 7');
  expect(await compare({ ...row, peers: [{ ...peer, differentWork: true }] })).toHaveLength(1);
});

test('loops of different speeds give checksums over the same count', async () => {
  const counting = (step: number) =>
    loop((iterations) => {
      let sum = 0;
      while (sum < iterations) sum += step;
      return sum;
    })();
  expect((await counting(1)).result).toBe((await counting(1 / 64)).result);
});

test('a whole process gives its time and its peak memory', async () => {
  const [time, memory] = await compare({
    work: 'fill',
    ours: wholeProcess(node('Buffer.alloc(100 << 20, 1)')),
    peers: [{ name: 'idle', run: wholeProcess(node('')) }],
    rounds: 1,
  });
  expect([time.unit, memory.unit]).toEqual(['ms', 'MB']);
  expect(memory.ours - memory.peer.value).toBeGreaterThan(90);
});

test('outside programs report their own figures, or fail by name', () => {
  const sample = { value: 2, unit: 'ns', result: [1] };
  expect(selfTimed(node(`console.log('${JSON.stringify(sample)}')`))()).toEqual(sample);
  expect(selfTimed(node('console.log("{}")'))).toThrow('must print JSON');
  expect(() => execute(node('process.exit(3)'))).toThrow('failed (3)');
  expect(() => execute(['no-such-program'])).toThrow('Cannot run no-such-program');
});

test('liveBytes counts what is held, and no garbage', () => {
  const before = liveBytes();
  const held = new Uint8Array(1e7).slice(5e6);
  expect((liveBytes() - before) / held.length).toBeCloseTo(1, 0);
});

test('reports show a missed goal, and keep labels as text', () => {
  const peer = { name: 'x|y', value: 1000 };
  const row = figure({ work: 'Ptr<T>', unit: 'ms', ours: 2500, peer, goal: addsUnder(1000) });
  expect(textLine(row)).toMatch(/2,500 ms .* 1,000 ms +2.5x +adds under 1000: MISSED$/);
  expect(chart([{ label: 'Ptr<T>', ratio: 2.5 }])).toContain('Ptr&#60;T&#62;');
});

test('a page gets the figures of the rows that it names, and its chart shows those', () => {
  const page = [
    'Measured on nothing.',
    '| work | peer | note | ffipkg | ratio |',
    '| ---- | ---- | ---- | -----: | ----: |',
    '| int \\* | a | kept | | |',
    '| int \\* | b | | 9 ns | 9x |',
    '| heap | | | | |',
    '',
    '| other | peer | ratio |',
    '| int \\* | a | 7x |',
  ].join('\n');
  const rows = [
    figure({ work: 'int *', unit: 'ns', ours: 3000, peer: { name: 'a', value: 2 } }),
    figure({ work: 'heap', unit: 'MB', ours: 1 }),
  ];
  const [filled, unmeasured] = withFigures(page, rows, 'this');
  expect(filled.split('\n').filter((line) => !page.includes(line))).toEqual([
    'Measured on this.',
    '| int \\* | a | kept | 3,000 ns | 1,500x |',
    '| heap |  |  | 1 MB |  |',
  ]);
  expect(unmeasured).toEqual(['int * / b']);
  expect(barsOf(filled)).toEqual([
    { label: 'int * / a', ratio: 1500 },
    { label: 'int * / b', ratio: 9 },
  ]);
});

test('rows that are not selected do not run', async () => {
  select(['PUT']);
  const ran = await Promise.all(['a put', 'a get'].map((work) => compare({ work, ours: reporting([1]) })));
  select([]);
  expect(ran.map((rows) => rows.length)).toEqual([1, 0]);
});

test('time spent waiting counts only where wall time is asked for', async () => {
  const waiting = (options) => once(() => new Promise((done) => setTimeout(done, 300)), options)();
  expect((await waiting({ wall: true })).value).toBeGreaterThan(290);
  expect((await waiting()).value).toBeLessThan(290);
});

test("a program's memory includes that of the programs which it starts", async () => {
  const child = 'const held = Buffer.alloc(200 << 20, 1); setTimeout(() => held, 1000)';
  const parent = `child_process.execFileSync(process.execPath, ['-e', ${JSON.stringify(child)}])`;
  expect((await processTree(node(parent))()).peakMegabytes).toBeGreaterThan(200);
});

test.each(['nonesuch', '--nonesuch'])('the command refuses %s', (argument) => {
  const command = fileURLToPath(new URL('../dist/index.js', import.meta.url));
  const { status, stderr } = spawnSync(process.execPath, [command, argument], { encoding: 'utf8' });
  expect(status).toBe(2);
  expect(stderr).toMatch(/nonesuch[\s\S]*Usage:/);
});
