// What has been guessed so far, one fact at a time. `condense.ts` makes rules of these.
import type { FailureAnnotation, ParameterAnnotation, TypeAnnotation } from '../recipe/annotations.js';
import { append } from '../support/lists.js';
import type { Input, Routine } from './library.js';

/** A parameter's key in a rule, or one of the two other parts of a function. */
export type Part = { readonly parameter: string } | 'result' | 'throws';

export interface Fact {
  readonly part: Part;
  /** Empty for `throws`, whose value is the whole of it. */
  readonly key: string;
  readonly value: unknown;
  readonly because: string;
}

export const slotOf = ({ part, key }: Pick<Fact, 'part' | 'key'>): string => JSON.stringify([part, key]);

export class Guesses {
  readonly types = new Map<string, TypeAnnotation>();
  readonly facts = new Map<Routine, Fact[]>();
  /** What a routine's `throws` is by its result's type alone. */
  readonly inherited = new Map<Routine, FailureAnnotation>();
  /** Those that may give what the caller must free, with too little to tell. */
  readonly undecided = new Set<Routine>();

  /** Without an `input`, it is about the result. The first guess at a key stands. */
  add(routine: Routine, input: Input | undefined, rules: ParameterAnnotation, because: string): void {
    const part = input ? { parameter: input.key } : 'result';
    for (const [key, value] of Object.entries(rules))
      if (value !== undefined && this.get(routine, input, key as 'out') === undefined)
        append(this.facts, routine, { part, key, value, because });
  }

  get(routine: Routine, input: Input | undefined, key: keyof ParameterAnnotation): unknown {
    const slot = slotOf({ part: input ? { parameter: input.key } : 'result', key });
    return this.facts.get(routine)?.find((fact) => slotOf(fact) === slot)?.value;
  }

  isOwned(routine: Routine, input?: Input): boolean {
    return Boolean(this.get(routine, input, 'owned') ?? this.get(routine, input, 'free'));
  }

  outs(routine: Routine): Input[] {
    return routine.inputs.filter((input) => this.get(routine, input, 'out'));
  }

  throws(routine: Routine, value: FailureAnnotation | false, because: string): void {
    append(this.facts, routine, { part: 'throws', key: '', value, because });
  }

  type(name: string, annotation: TypeAnnotation): void {
    this.types.set(name, { ...this.types.get(name), ...annotation });
  }
}
