import type { FunctionAnnotation } from '../../recipe/annotations.js';
import { noMatch } from '../../support/error.js';
import { nameMatcher } from '../../support/glob.js';
import { groupBy, unique } from '../../support/lists.js';
import { Annotator, type Context } from './annotator.js';
import {
  applyTo,
  type Contracts,
  changesOf,
  Limited,
  type Scope,
  type Source,
  tryEntry,
  unsuitedError,
} from './changes.js';
import type { Subject } from './subjects.js';

const isCpp = ({ kind }: Subject): boolean => kind === 'cpp' || kind === 'accessor';

const isNamed = ({ name, alias }: Subject, pattern: string): boolean => pattern === name || pattern === alias;

function matching(subjects: readonly Subject[], pattern: string, isFormat1: boolean): Subject[] {
  const matches = nameMatcher(pattern);
  const found = subjects.filter((subject) => {
    if (isNamed(subject, pattern)) return true;
    if (subject.kind === 'accessor' && !isFormat1) return false;
    const alias = isFormat1 && isCpp(subject) ? undefined : subject.alias;
    return matches(subject.name) || (alias !== undefined && matches(alias));
  });
  // In format 1, a glob that matched C++ reached a macro only if it matched one of C's functions too.
  const isForCpp = isFormat1 && found.some(isCpp) && !found.some(({ kind }) => kind === 'c');
  return isForCpp ? found.filter((subject) => isCpp(subject) || isNamed(subject, pattern)) : found;
}

export function annotateFunctions(
  scope: Scope,
  context: Context,
  source: Source,
  contracts: Contracts,
): void {
  const { subjects, catalog } = scope;
  const { owner, isFormat1, onUnmatched } = source;
  const byName = groupBy(
    subjects.flatMap((each) => unique([each.name, each.alias ?? each.name]).map((name) => ({ name, each }))),
    ({ name }) => name,
  );
  const annotateEntry = (pattern: string, annotation: FunctionAnnotation): void => {
    const key = `functions[${JSON.stringify(pattern)}]`;
    const referents = scope.referentsFor(owner, key);
    // `operator*` is a name before it is a glob.
    const named = isFormat1 ? undefined : byName.get(pattern)?.map(({ each }) => each);
    const matches = (named ?? matching(subjects, pattern, isFormat1)).map((subject) => {
      const isLimited =
        subject.kind === 'accessor' || (isFormat1 && subject.kind === 'cpp' && !isNamed(subject, pattern));
      // Format 1 counted the parameters of a free operator, as a method, from the second.
      const annotator = new Annotator(
        context,
        referents,
        isLimited ? { ...subject, selfName: undefined } : subject,
      );
      return { subject, annotator, isLimited };
    });
    if (matches.length === 0) {
      // A rule file outlasts a change to what the recipe selects.
      const isUnselected = scope.view === 'api' && [...catalog.symbols.keys()].some(nameMatcher(pattern));
      const names = subjects.map(({ name }) => name);
      if (!isUnselected)
        onUnmatched(noMatch('"functions"', pattern, 'bound function', names, owner), pattern);
      return;
    }
    for (const change of changesOf(catalog, annotation, isFormat1, scope.view)) {
      const refusals = applyTo(contracts, matches, change);
      const limited = refusals.find(([{ kind }, error]) => kind === 'cpp' && error instanceof Limited);
      const [subject, error] = limited ?? refusals[0] ?? [];
      if (subject && error) throw unsuitedError(`${owner} ${key}`, isNamed(subject, pattern), subject, error);
    }
  };
  for (const [pattern, annotation] of Object.entries(source.functions))
    tryEntry(source, pattern, () => annotateEntry(pattern, annotation));
}
