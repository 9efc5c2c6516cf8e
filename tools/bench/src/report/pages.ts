// Puts measured figures into the manual. A page chooses its own rows: each row of a table whose first two columns
// are "work" and "peer" names a row of the benchmark, and the command fills in the other columns.
import type { Row } from '../row.js';
import type { Bar } from './chart.js';
import { cells } from './table.js';

const COLUMNS = { ffipkg: 'ours', 'the peer': 'theirs', ratio: 'ratio' } as const;
const MACHINE = /^(Measured on ).*$/m;

type Named = Readonly<Record<string, string>>;

const split = (line: string): string[] =>
  line
    .split(/(?<!\\)\|/)
    .slice(1, -1)
    .map((cell) => cell.trim());
const unescaped = (cell = ''): string => cell.replace(/\\(.)/g, '$1');

/** The rows of a page's tables of figures, each with its line's index and its cells by their headings. */
function* rowsIn(lines: readonly string[]): Generator<[index: number, row: Named]> {
  let headings: string[] = [];
  for (const [index, line] of lines.entries()) {
    if (!line.startsWith('|')) headings = [];
    else if (headings.length === 0) headings = split(line);
    else if (headings[0] === 'work' && headings[1] === 'peer' && !/^\| -/.test(line)) {
      const all = split(line);
      yield [index, Object.fromEntries(headings.map((heading, at) => [heading, all[at] ?? '']))];
    }
  }
}

/** The page with these figures, and the names of its rows that are not among them, which stay as they were. */
export function withFigures(page: string, rows: readonly Row[], machine: string): [string, string[]] {
  const lines = page.split('\n');
  const unmeasured: string[] = [];
  for (const [index, named] of rowsIn(page.split('\n'))) {
    const [work, peer] = [unescaped(named.work), unescaped(named.peer)];
    const row = rows.find((it) => it.work === work && (it.peer?.name ?? '') === peer);
    if (!row) {
      unmeasured.push(peer ? `${work} / ${peer}` : work);
      continue;
    }
    const filled = Object.entries(named).map(([heading, cell]) =>
      Object.hasOwn(COLUMNS, heading) ? cells(row)[COLUMNS[heading as keyof typeof COLUMNS]] : cell,
    );
    lines[index] = `| ${filled.join(' | ')} |`;
  }
  return [lines.join('\n').replace(MACHINE, (_, start) => `${start}${machine}.`), unmeasured];
}

/** A bar for each ratio that the page shows. */
export function barsOf(page: string): Bar[] {
  return [...rowsIn(page.split('\n'))]
    .map(([, { work, peer, ratio = '' }]) => ({
      label: `${unescaped(work)} / ${unescaped(peer)}`,
      ratio: Number.parseFloat(ratio.replaceAll(',', '')),
    }))
    .filter(({ ratio }) => ratio > 0);
}
