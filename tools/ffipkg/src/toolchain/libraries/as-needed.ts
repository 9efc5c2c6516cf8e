import { groupBy } from '../../support/lists.js';
import { type Linkable, referencesIn } from '../binary/binary.js';
import { realPath } from '../files.js';
import type { Inference } from './infer.js';
import { nameOf } from './unresolved.js';

/** Each file once, without those that were only offered and that neither the headers nor another file need. */
export function settleAsNeeded(all: readonly Linkable[], { finder, wanted }: Inference): Linkable[] {
  const isOffered = (file: Linkable) => file.kind === 'shared' && file.asNeeded === true;
  const files = [
    ...groupBy(all, (file) => `${realPath(file.path)}\0${file.kind === 'shared' && file.soname}`).values(),
  ].map((same) => same.find((it) => (it.kind === 'shared' ? !it.asNeeded : it.whole)) ?? same[0]);
  const taken = new Set(files.filter((file) => !isOffered(file)));
  const needsOf = (file: Linkable): readonly string[] =>
    file.kind === 'shared'
      ? (file.imports ?? [])
      : file.members.flatMap((it) => referencesIn(it, finder.target));
  const take = (symbols: readonly string[], user?: Linkable): void => {
    // The loader brings what a library names as its own dependency.
    const isBrought = (file: Linkable) => user?.kind === 'shared' && user.needed.includes(nameOf(file));
    for (const symbol of symbols) {
      const owners = files.filter((file) => file.symbols.has(symbol));
      if (owners[0] && !owners.some((file) => taken.has(file) || isBrought(file))) taken.add(owners[0]);
    }
  };
  if (taken.size < files.length) take(wanted.all);
  // A Set's iterator also visits what is added on the way.
  for (const file of taken) if (taken.size < files.length) take(needsOf(file), file);
  return files.filter((file) => taken.has(file));
}
