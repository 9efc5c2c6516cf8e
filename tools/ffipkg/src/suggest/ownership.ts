// Guesses who must destroy an object. A wrong `owned` is a crash and a missed one a leak, so doubt leaves it out.
import type { Destructors } from './destructors.js';
import type { Guesses } from './guesses.js';
import type { Input, Kind, Library, Routine } from './library.js';
import { isErrorName } from './outputs.js';
import { guessTransfer } from './transfers.js';
import { COPIES, FINDS, hasAny, MAKES, REFS, STORES } from './vocabulary.js';

const ENDED = '(?:free|release|destroy|delete|dispose|close|deallocate|unref)';
const SAID_NOT_TO_END = new RegExp(String.raw`(\bnot|never|n't|no need to) (\w+ ){0,3}?${ENDED}`, 'i');
const SAID_TO_END_WITH = new RegExp(String.raw`(must|should) be ${ENDED}d (with|using) (the )?\w+_`, 'i');
const SAID_BORROWED =
  /\b(owned|managed) by (?!(the )?(caller|user|application))|transfer none|\bborrowed\b|\bstatic(ally allocated)? (string|buffer|memory)/i;
const SAID_OWNED = new RegExp(
  String.raw`(caller|user|application|you)('s)? (\w+ ){0,4}?(responsib\w+ (\w+ ){0,3}?|must |should |needs? to |ha(s|ve) to )(call \w*)?${ENDED}|(must|should|needs? to|has to) be (\w+ ){0,2}?${ENDED}|\b${ENDED}d? (it |this |the \w+ )?(with|using) \w+_|^\W*allocates? and returns?|transfer full|newly[- ](allocated|created)|owned by (the )?(caller|user)`,
  'i',
);

/** What the comment says of who frees the thing, if it says one thing. */
export function saidOwned(...texts: readonly string[]): boolean | undefined {
  for (const text of texts) {
    if (SAID_NOT_TO_END.test(text)) return false;
    if (SAID_TO_END_WITH.test(text)) return true;
    if (SAID_BORROWED.test(text)) return false;
    if (SAID_OWNED.test(text)) return true;
  }
  return undefined;
}

export class Ownership {
  readonly #library: Library;
  readonly #destructors: Destructors;
  readonly #guesses: Guesses;

  constructor(library: Library, destructors: Destructors, guesses: Guesses) {
    this.#library = library;
    this.#destructors = destructors;
    this.#guesses = guesses;
  }

  guess(): void {
    const { routines, withMethods } = this.#library;
    for (const kind of this.#destructors.kinds) {
      const [free, ofContents] = [this.#destructors.of(kind), this.#destructors.ofContents(kind)];
      if (free)
        this.#guesses.type(kind.name, {
          free: free.routine.name,
          because: `it is named "${free.verb}", and takes only that`,
        });
      else if (ofContents && this.#isObject(kind))
        this.#guesses.type(kind.name, { because: 'functions take it first' });
    }
    for (const name of withMethods)
      this.#guesses.type(name, {
        because: 'its function pointers take it first',
        ...this.#guesses.types.get(name),
      });
    for (const routine of routines) {
      this.#made(routine, undefined);
      for (const input of routine.inputs)
        if (this.#guesses.get(routine, input, 'out')) this.#made(routine, input);
        else guessTransfer(this.#library, this.#destructors, this.#guesses, routine, input);
    }
    for (const routine of routines)
      for (const input of [undefined, ...this.#guesses.outs(routine)]) this.#parent(routine, input);
  }

  /** A plain record of data is not a class. */
  #isObject(kind: Kind): boolean {
    return this.#library.routines.filter(({ inputs }) => inputs[0]?.kind === kind).length > 3;
  }

  #kindOut(routine: Routine, input: Input | undefined): Kind | undefined {
    const pointee = input
      ? input.pointee && this.#library.catalog.pointee(input.pointee)
      : routine.result.pointee;
    return pointee?.const ? undefined : input ? input.inner : routine.result.kind;
  }

  #made(routine: Routine, input: Input | undefined): void {
    const contents = this.#destructors.ofContents(input?.kind);
    if (contents) {
      const because = `C fills it, and its type has "${contents.verb}"`;
      this.#guesses.add(routine, input, { free: contents.routine.name }, because);
      return;
    }
    const kind = this.#kindOut(routine, input);
    const destructor = this.#destructors.after(routine, kind);
    const isNew = hasAny(routine.words, MAKES, COPIES) && !hasAny(routine.words, FINDS);
    if (!kind || !destructor) {
      if (kind && kind.form !== 'integer' && isNew) this.#guesses.undecided.add(routine);
      return;
    }
    if (guessesLength(this.#guesses, routine, input)) return;
    const verdict = this.#verdict(routine, input, kind);
    if (verdict === undefined) this.#guesses.undecided.add(routine);
    if (!verdict) return;
    const rules =
      destructor === this.#destructors.of(kind) ? { owned: true } : { free: destructor.routine.name };
    this.#guesses.add(routine, input, rules, verdict);
  }

  /** Why it is owned, false if it is not, or nothing in doubt. */
  #verdict(routine: Routine, input: Input | undefined, kind: Kind): string | false | undefined {
    const { prose, inputs } = routine;
    // The words of its type, such as the `context` of `main_context`, say nothing of the function.
    const words = routine.words.filter(
      (word) => !kind.spellings.includes(word) || hasAny([word], REFS, FINDS),
    );
    const said = saidOwned(input ? input.said : prose.result, prose.all);
    const isCounted = this.#destructors.isCounted(kind);
    const isMaker =
      hasAny(words, MAKES) &&
      !words.includes('next') &&
      !hasAny(
        words.slice(
          0,
          words.findIndex((word) => MAKES.has(word)),
        ),
        FINDS,
        STORES,
      );
    if (input && isErrorName(input)) return 'it is named as an error';
    if (
      said === false &&
      !(
        isMaker &&
        saidOwned(input ? input.said : prose.result) === undefined &&
        /^(new|create|open|alloc)$/.test(words.at(-1) ?? '')
      )
    )
      return false;
    if (this.#isList(kind)) return undefined;
    // After `get`, `copy` may be a noun.
    const found = words.findIndex((word) => FINDS.has(word));
    const isCopy = hasAny(found < 0 ? words : [...words.slice(0, found), ...routine.words.slice(-1)], COPIES);
    if (isCopy || (isCounted && hasAny(words, REFS)))
      return 'the function is named for a copy or a reference';
    if (said) return 'the comment says that the caller frees it';
    if (routine.isAllocator && !input) return 'it has the malloc attribute';
    // What is made within another object of its own kind belongs to that one, and so does a node made within any.
    const isHolder = (each: Input): boolean =>
      !each.pointee?.const && (each.kind === kind || (this.#isNode(kind) && this.#isNode(each.kind)));
    const first = inputs.find((each) => this.#destructors.of(each.kind));
    const isWithin = !isCounted && kind.form !== 'integer' && first !== undefined && isHolder(first);
    if (isMaker && (!isWithin || words.includes('detach')))
      return 'the function is named for making something';
    if (input && this.#isOutConvention())
      return 'the library gives what it makes through out-parameters, and lends by results';
    if (!input && isCounted && this.#isImmutable(kind) && !hasAny(words, FINDS))
      return 'objects of its type never change, so it is another';
    const isFromValues = !inputs.some(
      (each) => this.#destructors.of(each.kind) ?? each.pointee?.kind === 'void',
    );
    if (!input && isCounted && isFromValues && !hasAny(words, FINDS) && !routine.item.isMacro)
      return 'it takes no object that could have lent it';
    return hasAny(words, FINDS) && !input ? false : undefined;
  }

  /** Its record links it to others of a tree. */
  #isNode(kind: Kind | undefined): boolean {
    const pointee = kind && this.#library.catalog.pointee(kind.type);
    const fields = pointee?.kind === 'record' ? this.#library.catalog.record(pointee.id).fields : [];
    return fields.some(({ name }) => /^(next|parent)$/.test(name));
  }

  /** Functions that unlink a node give the list's new head, so no node can be held on to as the list. */
  #isList(kind: Kind): boolean {
    return this.#destructors
      .makersOf(kind)
      .some(
        ({ inputs, words, result }) =>
          result.kind === kind && inputs[0]?.kind === kind && words.includes('remove'),
      );
  }

  /** Several functions give another one for one, and none sets anything. */
  #isImmutable(kind: Kind): boolean {
    const own = this.#library.routines.filter(({ inputs }) => inputs[0]?.kind === kind);
    const derived = own.filter(
      ({ result, words }) => result.kind === kind && !hasAny(words, REFS, COPIES, FINDS),
    );
    return (
      derived.length >= 3 && !own.some(({ result, words }) => result.kind !== kind && hasAny(words, STORES))
    );
  }

  #outConvention: boolean | undefined;

  /** Whether what the library makes nearly always comes through an out-parameter, and comments agree that it is owned. */
  #isOutConvention(): boolean {
    if (this.#outConvention !== undefined) return this.#outConvention;
    const makers = this.#library.routines.filter(({ words }) => hasAny(words, MAKES, COPIES));
    const byResult = makers.filter(({ result }) => this.#destructors.of(result.kind)).length;
    const outs = (routine: Routine): Input[] =>
      this.#guesses.outs(routine).filter(({ inner }) => this.#destructors.of(inner));
    const found = this.#library.routines.filter(
      (routine) => !hasAny(routine.words, MAKES, COPIES) && outs(routine).length > 0,
    );
    const [owned, borrowed] = [true, false].map(
      (answer) => found.filter(({ prose }) => saidOwned(prose.all) === answer).length,
    ) as [number, number];
    this.#outConvention =
      makers.filter((routine) => outs(routine).length > 0).length > 5 * byResult &&
      owned >= 3 &&
      owned > 3 * borrowed;
    return this.#outConvention;
  }

  /** A wrong parent makes a use throw, and a missed one makes it crash. */
  #parent(routine: Routine, input: Input | undefined): void {
    const kind = input ? input.inner : routine.result.kind;
    if (!kind) return;
    const isOwned = this.#guesses.isOwned(routine, input);
    const sources = routine.inputs.filter(
      (each) => this.#destructors.all(each.kind).length > 0 && !this.#guesses.isOwned(routine, each),
    );
    const [source] = sources;
    if (
      !source?.kind ||
      (kind.form === 'integer' && !isOwned) ||
      (source.kind.form === 'integer' && !this.#destructors.of(source.kind))
    )
      return;
    if (!isOwned) {
      if (!this.#guesses.undecided.has(routine) && !hasAny(routine.words, REFS))
        this.#guesses.add(
          routine,
          input,
          { parent: String(source.position + 1) },
          'it is borrowed from that object',
        );
      return;
    }
    const isIndependent =
      this.#destructors.isCounted(source.kind) ||
      (input !== undefined && isErrorName(input)) ||
      routine.words.includes('detach') ||
      (hasAny(routine.words, COPIES) && !this.#hasParents(kind));
    if (!isIndependent)
      this.#guesses.add(
        routine,
        input,
        { parent: String(source.position + 1) },
        'it is made from that object',
      );
  }

  #hasParents(kind: Kind): boolean {
    return this.#destructors
      .makersOf(kind)
      .some(
        ({ inputs, words }) =>
          hasAny(words, MAKES, FINDS) &&
          inputs.some((each) => each.kind !== kind && this.#destructors.of(each.kind)),
      );
  }
}

/** With a length, what comes out is an array, which the destructor of one element does not free. */
const guessesLength = (guesses: Guesses, routine: Routine, input: Input | undefined): boolean =>
  guesses.get(routine, input, 'length') !== undefined;
