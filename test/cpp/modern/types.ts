import { expect, test } from 'vitest';
import { app, STANDARD } from './package.js';

test.runIf(STANDARD !== 'c++20')('the types accept what the runtime accepts, and reject the rest', () => {
  const source = `
    import { modern as m } from 'modern';
    import { modern as later } from 'modern/async';
    import { arg, c, type Out } from 'modern/core';
    const samples = new m.Samples();
    const data: [Float32Array, BigInt64Array, Uint8Array] = [samples.data(), m.front([1]), m.tail(Buffer.alloc(2))];
    m.sum(new Float64Array(1)) + m.sum([1] as const) + m.total(samples.tokens()) + samples.corners()[0].x;
    m.swap_axes([{ x: 1, y: 2 }]);
    // @ts-expect-error
    m.sum(new Float32Array(1));
    // @ts-expect-error
    m.twice(Object.freeze([1]));
    // @ts-expect-error
    m.sum(null);
    const value: undefined | boolean | number | string | m.Token | number[] = m.echo(arg(c.double, m.index_of()));
    // @ts-expect-error
    m.echo(null);
    const token: m.Token = m.parse(1);
    for (const each of m.outcomes()) (each instanceof Error ? each.cause : each) satisfies number;
    const date: Date = m.later(new Date(), m.half(1));
    // @ts-expect-error
    m.later(0, 0);
    const text: string[] = [m.beside('a', 'b'), ...m.all_text('a', 'b', 'c', 'd'), m.pick(1)!, m.pick('a')!];
    const values: [number, bigint, -1 | 0 | 1] = [m.times(1, { re: 1, im: 2 }).im, m.flipped(1), new m.Version()['operator<=>']({})];
    const code: Out<{ value: number; category: string; message: string }> = [null];
    m.fail(1, code);
    const listener: m.Listener | null = new m.Bell().listener;
    const promises: [Promise<m.Token>, Promise<m.Token>, Promise<void>, Promise<number>] =
      [m.make_later('1'), later.make_later('1'), new m.Gate().opened(), later.wait_for(Promise.resolve(1))];
    m.count_to((chunk) => process.stdout.write(chunk satisfies Uint8Array), m.words(Buffer.alloc(1)).length);
    // @ts-expect-error
    m.count_to('text', 1);
    class Plugin extends m.Plugin {
      override async fetch() { return 'text'; }
      override delay(since: Date) { return since.getTime(); }
      override print(write: (chunk: string | Uint8Array) => void) { write('text'); return write; }
    }
    const items: [number[], m.Token[]] = [[...new m.Trio(), ...m.naturals()], [...new m.Shelf()]];
    const node: m.Node | null = m.make_node();
    const levels: string[] = m.raised('low', [1]);
  `;
  expect(app.typeErrors(source)).toBe('');
});
