// Runs a pipeline in one loop. Generators that pull from one another would need a frame for each link of the
// chain, and a program that concatenates in a loop would overflow the stack.

/** What a step returns to pass nothing on. */
export const SKIP: unique symbol = Symbol();
/** On a pipeline: the last link of its chain. */
export const LINK: unique symbol = Symbol();

/** What a step can do besides returning a value. */
export interface Flow {
  /** Reads no more values, once the current one has gone through the rest of the chain. */
  end(): void;
  /** Passes these values on, before the next one is read. */
  emit(values: Iterable<unknown>): void;
  /** While the step is being set up: has `close` run when it will get no more values. */
  atEnd(close: () => void): void;
}

export type Step<T = never> = (value: T, index: number) => unknown;

export type Link =
  | { readonly start: () => Iterable<unknown> }
  | { readonly before: Link; readonly appended: readonly Iterable<unknown>[] }
  | { readonly before: Link; readonly setUp: (flow: Flow) => Step };

interface Stage {
  readonly step: Step;
  readonly next: Stage | undefined;
  index: number;
}

interface Source {
  readonly values: Iterable<unknown> & { readonly [LINK]?: Link };
  readonly next: Stage | undefined;
  iterator: Iterator<unknown> | undefined;
}

/** What is still to be read or closed, the last entry first. A number ends all entries from that height up. */
type Agenda = (Source | (() => void) | number)[];

function unwind(agenda: Agenda, height: number): void {
  while (agenda.length > height) {
    const entry = agenda.pop();
    if (typeof entry === 'function') entry();
    else if (typeof entry === 'object') entry.iterator?.return?.();
  }
}

function flowInto(agenda: Agenda, next: Stage | undefined): Flow {
  const height = agenda.length;
  return {
    end: () => agenda.push(height),
    emit: (values) => agenda.push({ values, next, iterator: undefined }),
    atEnd: (close) => agenda.push(close),
  };
}

/** Puts a chain's sources on the agenda, each with the stages that its values pass through. */
function schedule(agenda: Agenda, last: Link, after: Stage | undefined): void {
  let [link, next] = [last, after];
  for (; 'before' in link; link = link.before) {
    const flow = flowInto(agenda, next);
    if ('setUp' in link) next = { step: link.setUp(flow), next, index: 0 };
    else for (const values of [...link.appended].reverse()) flow.emit(values);
  }
  flowInto(agenda, next).emit(link.start());
}

export function* run<T>(last: Link): Generator<T> {
  const agenda: Agenda = [];
  try {
    schedule(agenda, last, undefined);
    while (agenda.length > 0) {
      const source = agenda[agenda.length - 1] as Agenda[number];
      if (typeof source !== 'object') {
        unwind(agenda, typeof source === 'number' ? source : agenda.length - 1);
        continue;
      }
      const nested = source.iterator ? undefined : source.values[LINK];
      if (nested) {
        agenda.pop();
        schedule(agenda, nested, source.next);
        continue;
      }
      source.iterator ??= source.values[Symbol.iterator]();
      const read = source.iterator.next();
      if (read.done) {
        agenda.pop();
        continue;
      }
      let { value } = read;
      for (let stage = source.next; stage && value !== SKIP; stage = stage.next)
        value = stage.step(value as never, stage.index++);
      if (value !== SKIP) yield value as T;
    }
  } finally {
    unwind(agenda, 0);
  }
}
