// The recipe's `macros`: the types that the headers do not state.
import type { Type } from '../../model/types.js';
import { FfipkgError, type OnUnmatched } from '../../support/error.js';
import { nameMatcher } from '../../support/glob.js';
import { nearest } from '../../support/nearest.js';
import { ask, type Inquiry } from './inquiry.js';
import { typeProbe } from './probes.js';
import type { Scope } from './scope.js';
import type { Definition } from './table.js';
import { nestingDepth, tokenize } from './tokens.js';
import { nameSlot } from './type-names.js';

interface Entry {
  readonly key: string;
  readonly text: string;
  matches(name: string): boolean;
}

function badSignature({ key, text }: Entry, problem: string): FfipkgError {
  return new FfipkgError(
    'recipe',
    `macros.${key} in the recipe is ${JSON.stringify(text)}: ${problem}.`,
    'Write a C type that the headers can name: "int (mode_t mode)" for a macro with parameters, "struct point" for an initialiser.',
  );
}

function* readType(entry: Entry): Inquiry<Type> {
  const tokens = tokenize(Buffer.from(entry.text).toString('latin1'));
  if (
    tokens.length === 0 ||
    nestingDepth(tokens) === undefined ||
    tokens.some((token) => /^[;{#\\"']$/.test(token))
  ) {
    throw badSignature(entry, 'that is not a C type');
  }
  const slot = nameSlot(tokens);
  const { value, error } = yield* ask(
    typeProbe(tokens.slice(0, slot).join(' '), tokens.slice(slot).join(' ')),
  );
  if (!value || value.kind === 'unsupported')
    throw badSignature(entry, error ?? 'the headers declare no such type');
  return value;
}

/** Why `type` cannot be that of a macro so defined. */
function misfit(type: Type, { parameters, variadic }: Definition): string | undefined {
  if (type.kind !== 'function') return parameters && 'the macro has parameters, so it needs a function type';
  if (!parameters) return 'the macro has no parameter list';
  if (type.variadic) return 'a macro cannot be given "..." at run time, so list the arguments';
  const given = type.parameters.length;
  const fits = variadic ? given >= parameters.length - 1 : given === parameters.length;
  return fits ? undefined : `the macro's parameters are (${parameters.join(', ')})`;
}

export class Signatures {
  readonly #entries: readonly Entry[];

  constructor(signatures: Readonly<Record<string, string>>) {
    this.#entries = Object.entries(signatures).map(([key, text]) => ({
      key,
      text,
      matches: key === '' ? () => false : nameMatcher(key),
    }));
  }

  /** A macro's own name counts before any glob, and a later glob before an earlier one. */
  entryFor(name: string): Entry | undefined {
    return (
      this.#entries.find(({ key }) => key === name) ?? this.#entries.findLast((entry) => entry.matches(name))
    );
  }

  /** The type that `entry` gives a macro. A glob passes over the macros that its type does not fit. */
  *typeOf(entry: Entry, name: string, definition: Definition, scope: Scope): Inquiry<Type | undefined> {
    const written = yield* readType(entry);
    const resolved = scope.resolve(written);
    const problem = misfit(resolved, definition);
    if (problem && entry.key === name) throw badSignature(entry, problem);
    if (problem) return undefined;
    return resolved.kind === 'function' ? resolved : written;
  }

  rejectUnmatched(names: readonly string[], onUnmatched: OnUnmatched): void {
    for (const { key } of this.#entries.filter(({ matches }) => !names.some((name) => matches(name)))) {
      const near = nearest(key, names);
      const cure = near ? `The nearest is ${near}. Fix the key, or remove it.` : 'Remove it.';
      onUnmatched(
        new FfipkgError('recipe', `macros.${key} in the recipe matches no macro of the headers.`, cure),
        key,
      );
    }
  }
}
