// Makes few rules of many facts: globs for what most functions share, and then the rest by name.
import type { FunctionAnnotation } from '../recipe/annotations.js';
import { append, groupBy, unique } from '../support/lists.js';
import { type Fact, type Guesses, slotOf } from './guesses.js';
import type { Routine } from './library.js';

/** `false` withdraws these, so a glob for one may have exceptions. */
const WITHDRAWABLE = ['', 'out', 'length', 'userData', 'boolean', 'parent', 'value'];
/** A glob must save this many names. */
const LEAST_GAIN = 4;
const NAMES_A_KEY = 8;
const CUT = /(?<=[_.])(?=[^_])|(?<=[a-z\d])(?=[A-Z])/g;

const cutsOf = (name: string): number[] => [...name.matchAll(CUT)].map(({ index }) => index);

interface Glob {
  readonly pattern: string;
  readonly matches: (name: string) => boolean;
}

/** `git_*`, `*_new` and `*_is_*`, at each boundary of a name's words. */
function globsOf(name: string): Glob[] {
  const cuts = cutsOf(name);
  const from = (cut: number): number => (name[cut - 1] === '_' ? cut - 1 : cut);
  return cuts.flatMap((cut, index): Glob[] => {
    const [start, end, middle] = [
      name.slice(0, cut),
      name.slice(from(cut)),
      name.slice(from(cut), cuts[index + 1]),
    ];
    return [
      { pattern: `${start}*`, matches: (each) => each.startsWith(start) },
      // A key with a dot makes methods of whatever fields it matches.
      ...(end.includes('.') ? [] : [{ pattern: `*${end}`, matches: (each: string) => each.endsWith(end) }]),
      ...(middle === end || middle.includes('.')
        ? []
        : [{ pattern: `*${middle}*`, matches: (each: string) => each.includes(middle) }]),
    ];
  });
}

/** Whether a rule with this fact may change the routine. It errs on the side of yes. */
function bearsOn({ part, key, value }: Fact, { result, inputs }: Routine): boolean {
  if (typeof part === 'object') return inputs.some((input) => input.key === part.parameter && input.pointee);
  if (part === 'throws')
    return (value as { when: unknown }).when === 'null' ? !!result.pointee : result.isInteger;
  if (key === 'boolean') return result.isInteger;
  if (key === 'string') return result.isCharacters;
  return key === 'parent' || key === 'owned'
    ? !!result.kind || result.isCharacters
    : !!result.pointee || result.isInteger;
}

/** Adds a fact to a function's entry. */
export function withFact(entry: FunctionAnnotation, { part, key, value, because }: Fact): FunctionAnnotation {
  const added = ({ because: before, ...rules }: { because?: string | undefined } = {}) => ({
    ...rules,
    [key]: value,
    because: unique([...(before?.split('; ') ?? []), because]).join('; '),
  });
  if (part === 'throws')
    return value === false
      ? { ...entry, throws: false, because }
      : { ...entry, throws: { ...(value as { when: 'null' }), because } };
  if (part === 'result') return { ...entry, result: added(entry.result) };
  return {
    ...entry,
    parameters: { ...entry.parameters, [part.parameter]: added(entry.parameters?.[part.parameter]) },
  };
}

/** `git_commit_{lookup,dup}`. */
function keyOf(names: readonly string[]): string {
  const [first = '', second] = names;
  if (second === undefined) return first;
  const cuts = cutsOf(first);
  const cut =
    cuts.findLast((at) => names.every((name) => name.startsWith(first.slice(0, at)) && name.length > at)) ??
    0;
  return `${first.slice(0, cut)}{${names.map((name) => name.slice(cut)).join(',')}}`;
}

const textOf = (value: unknown): string => JSON.stringify(value);

class Condenser {
  readonly #routines: readonly Routine[];
  readonly #reach = new Map<string, Routine[]>();
  readonly globs = new Map<string, Fact[]>();
  readonly named = new Map<Routine, Fact[]>();

  constructor(routines: readonly Routine[]) {
    this.#routines = routines;
  }

  #matching({ pattern, matches }: Glob): Routine[] {
    if (!this.#reach.has(pattern))
      this.#reach.set(
        pattern,
        this.#routines.filter(
          ({ name, item }) => matches(name) || (item.aliasOf !== undefined && matches(item.aliasOf)),
        ),
      );
    return this.#reach.get(pattern) as Routine[];
  }

  /** The order of the file, in which a later glob overrides an earlier one. */
  readonly broadestFirst = (one: string, other: string): number =>
    (this.#reach.get(other)?.length ?? 0) - (this.#reach.get(one)?.length ?? 0) || (one < other ? -1 : 1);

  /** `wanted` has the facts of one slot, and `given` what holds there already. */
  condense(
    wanted: ReadonlyMap<Routine, Fact>,
    given: ReadonlyMap<Routine, unknown>,
    useGlobs: boolean,
  ): void {
    const [model] = wanted.values() as unknown as [Fact];
    const goal = new Map([...wanted].map(([routine, { value }]) => [routine, textOf(value)]));
    const current = new Map([...given].map(([routine, value]) => [routine, textOf(value)]));
    const absent = WITHDRAWABLE.includes(model.key) ? 'false' : '';
    const differs = (routine: Routine, text = current.get(routine) ?? absent): boolean =>
      text !== (goal.get(routine) ?? absent);
    const isByPosition = typeof model.part === 'object' && /^\d/.test(model.part.parameter);
    const candidates = useGlobs && !isByPosition ? this.#candidates(wanted) : [];
    for (let last: string | undefined; ; ) {
      const scored = candidates
        .filter(
          ({ pattern }) => last === undefined || (pattern !== last && this.broadestFirst(last, pattern) < 0),
        )
        .map((each) => {
          const mended = each.reached.filter(
            (routine) => differs(routine) && !differs(routine, each.text),
          ).length;
          const broken = each.reached.filter(
            (routine) => !differs(routine) && differs(routine, each.text),
          ).length;
          const isExact = each.reached.every((routine) => !differs(routine, each.text));
          const isFit = WITHDRAWABLE.includes(model.key)
            ? mended > 2 * broken
            : isExact && each.pattern.startsWith('*');
          return { ...each, gain: isFit ? mended - broken : 0 };
        });
      const [best] = scored.sort(
        (one, other) => other.gain - one.gain || this.broadestFirst(one.pattern, other.pattern),
      );
      if (!best || best.gain < LEAST_GAIN) break;
      append(this.globs, best.pattern, best.fact);
      for (const routine of best.reached) current.set(routine, best.text);
      last = best.pattern;
    }
    for (const routine of unique([...wanted.keys(), ...current.keys()]).filter((each) => differs(each)))
      append(
        this.named,
        routine,
        wanted.get(routine) ?? { ...model, value: false, because: 'the glob does not hold for it' },
      );
  }

  #candidates(wanted: ReadonlyMap<Routine, Fact>) {
    const all = [...wanted].flatMap(([{ name }, fact]) =>
      fact.value === false ? [] : globsOf(name).map((glob) => ({ glob, fact, text: textOf(fact.value) })),
    );
    return [...groupBy(all, ({ glob, text }) => `${glob.pattern} ${text}`).values()]
      .filter((alike) => alike.length >= LEAST_GAIN)
      .map((alike) => {
        const [{ glob, text }] = alike;
        const [[{ fact }]] = [...groupBy(alike, (each) => each.fact.because).values()].sort(
          (one, other) => other.length - one.length,
        ) as [typeof alike];
        return {
          pattern: glob.pattern,
          text,
          fact,
          reached: this.#matching(glob).filter((routine) => bearsOn(fact, routine)),
        };
      });
  }
}

const isOwnership = (facts: readonly Fact[]): boolean =>
  facts.some(({ key }) => key === 'owned' || key === 'free');

export function condense(
  routines: readonly Routine[],
  { facts, inherited }: Pick<Guesses, 'facts' | 'inherited'>,
  useGlobs: boolean,
): Record<string, FunctionAnnotation> {
  const condenser = new Condenser(routines);
  const all = [...facts].flatMap(([routine, own]) => own.map((fact) => [routine, fact] as const));
  for (const slot of groupBy(all, ([, fact]) => slotOf(fact)).values())
    condenser.condense(new Map(slot), slot[0][1].part === 'throws' ? inherited : new Map(), useGlobs);

  const entries = new Map<string, FunctionAnnotation>();
  const add = (key: string, some: readonly Fact[]): void =>
    void entries.set(key, some.reduce(withFact, entries.get(key) ?? {}));
  for (const pattern of [...condenser.globs.keys()].sort(condenser.broadestFirst))
    add(pattern, condenser.globs.get(pattern) ?? []);
  // A rule for a function is one for its aliases too.
  const names = new Set([...condenser.named.keys()].map(({ name }) => name));
  const parts = [...condenser.named].flatMap(([{ name, item }, own]) =>
    item.field === undefined && names.has(item.aliasOf ?? '')
      ? []
      : [...groupBy(own, ({ part }) => JSON.stringify(part)).values()].map((some) => ({ name, some })),
  );
  const groups = [...groupBy(parts, ({ some }) => JSON.stringify(some)).values()];
  for (const group of groups.sort(
    (one, other) => Number(isOwnership(other[0].some)) - Number(isOwnership(one[0].some)),
  )) {
    const sorted = group.map(({ name }) => name).sort();
    for (let start = 0; start < sorted.length; start += NAMES_A_KEY)
      add(keyOf(sorted.slice(start, start + NAMES_A_KEY)), group[0].some);
  }
  return Object.fromEntries(entries);
}
