/** How many characters must be inserted, removed or replaced to turn one text into the other. */
function editDistance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let line = 0; line < from.length; line++) {
    const row = [line + 1];
    for (let column = 0; column < to.length; column++) {
      const replace = (above[column] as number) + (from[line] === to[column] ? 0 : 1);
      row.push(Math.min(replace, (above[column + 1] as number) + 1, (row[column] as number) + 1));
    }
    above = row;
  }
  return above[to.length] as number;
}

/** The nearest candidate, but only if a typo or two would explain the difference. */
export function misspelt(name: string, candidates: Iterable<string>): string | undefined {
  const near = nearest(name, candidates);
  return near && editDistance(name.toLowerCase(), near.toLowerCase()) <= name.length / 4 ? near : undefined;
}

/** The candidate most like `name`, whatever its case; the first of equals. Undefined only if there are none. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wanted.length) >= least) continue;
    const distance = editDistance(wanted, candidate.toLowerCase());
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}
