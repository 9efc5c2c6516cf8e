import * as subject from 'bench-subject';
import { alloc, c, cast } from 'bench-subject/core';

interface Other {
  first: number;
  second: number;
}

/** Uses a dozen other records and two dozen functions, so that the runtime's shared code has seen many kinds of object. */
export function useOtherBindings(): void {
  const all = subject as unknown as Record<string, (...args: unknown[]) => Other> &
    Record<string, { alloc(init: object): Other }>;
  const scalars = [c.char, c.short, c.int, c.long, c.float, c.double];
  for (let round = 0; round < 3000; round++) {
    for (let index = 1; index <= 12; index++) {
      const own = all[`other${index}`]?.alloc({ first: 1, second: round });
      const theirs = all[`other${index}_get`]?.() as Other;
      theirs.second = (own?.first ?? 0) + theirs.first;
      all[`other${index}_sum`]?.(round & 1 ? own : theirs, 1, 'label', round & 2 ? [0] : alloc(c.int));
    }
    for (const type of scalars)
      cast(alloc(c.double), type).value = cast(subject.other6_get(), type)?.value ?? 0;
  }
}
