import type { Row } from '../row.js';

/** Three significant digits, which is more than a timing deserves. */
export function rounded(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
}

type Column = 'work' | 'ours' | 'peer' | 'theirs' | 'ratio' | 'goal';

export function cells({ work, unit, ours, peer, goal }: Row): Record<Column, string> {
  return {
    work,
    ours: `${rounded(ours)} ${unit}`,
    peer: peer?.name ?? '',
    theirs: peer ? `${rounded(peer.value)} ${unit}` : '',
    ratio: peer ? `${rounded(peer.ratio)}x` : '',
    goal: goal ? `${goal.text}: ${goal.held ? 'held' : 'MISSED'}` : '',
  };
}

/** Columns have fixed widths, because each row is shown as soon as it is measured. */
export function textLine(row: Row): string {
  const { work, ours, peer, theirs, ratio, goal } = cells(row);
  const figures = `${ours.padStart(10)}  ${peer.padEnd(24)} ${theirs.padStart(10)} ${ratio.padStart(8)}`;
  return `  ${work.padEnd(52)} ${figures}  ${goal}`.trimEnd();
}
