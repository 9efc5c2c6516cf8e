// Finds what destroys each kind of object, and what frees plain memory.
import type { Words } from '../passes/api/words.js';
import { groupBy } from '../support/lists.js';
import type { Kind, Library, Routine } from './library.js';
import {
  CLOSES,
  COPIES,
  CREATES,
  EMPTIES,
  FREES,
  hasAny,
  MAKES,
  plainWords,
  REFS,
  UNREFS,
} from './vocabulary.js';

export interface Destructor {
  readonly routine: Routine;
  readonly kind: Kind;
  readonly verb: string;
  /** Its other words. */
  readonly stem: Words;
  /** It takes the variable, and sets that to null. */
  readonly takesAddress: boolean;
}

const VERBS = [...UNREFS, ...FREES, ...CLOSES];
const isVersion = (word: string): boolean => /^(v\d+|ex)$/.test(word);
const FREES_MEMORY = /^(free|freemem|freememory|memfree|freestring|stringfree|strfree)$/;

/** How many words two names start with alike. */
function shared(one: Words, other: Words): number {
  const index = one.findIndex((word, at) => word !== other[at]);
  return index < 0 ? one.length : index;
}

function candidateOf(routine: Routine, { canCompile }: Library): Destructor | undefined {
  const { inputs, words, result, item } = routine;
  const [only, other] = inputs;
  if (!only || other || item.type.variadic || item.aliasOf !== undefined || result.pointee) return undefined;
  const kind = only.kind ?? (canCompile ? only.inner : undefined);
  const verb = words.findLast((word) => VERBS.includes(word));
  if (!kind || !verb || only.pointee?.const) return undefined;
  const stem = words.filter((word) => word !== verb && !isVersion(word));
  return { routine, kind, verb, stem, takesAddress: only.kind === undefined };
}

/** `delete` may also remove what the object stands for from a disk, which no destructor must do. */
const deletesData = ({ verb, routine }: Destructor, all: readonly Destructor[]): boolean =>
  verb === 'delete' &&
  (routine.result.isInteger || all.some((each) => each.verb !== 'delete' && !CLOSES.has(each.verb)));

export class Destructors {
  /** What frees the library's strings and arrays, if it has its own. */
  readonly ofMemory: string | undefined;
  readonly #library: Library;
  /** The likeliest first. */
  readonly #all = new Map<Kind, Destructor[]>();
  readonly #makers: Map<Kind, Routine[]>;
  readonly #counted = new Set<Kind>();
  readonly #floating = new Set<string>();

  /** `spared` are the types of which a rule says that nothing frees them. */
  constructor(library: Library, spared: (name: string) => boolean) {
    const { routines, catalog } = library;
    this.#library = library;
    const made = routines.flatMap((routine) =>
      [
        routine.result.pointee?.const ? undefined : routine.result.kind,
        ...routine.inputs.map(({ inner }) => inner),
      ]
        .filter((kind) => kind !== undefined)
        .map((kind) => ({ kind, routine })),
    );
    this.#makers = new Map(
      [...groupBy(made, ({ kind }) => kind)].map(([kind, all]) => [kind, all.map(({ routine }) => routine)]),
    );
    for (const { inputs, words } of routines)
      if (inputs.length === 1 && inputs[0]?.kind && hasAny(words.slice(-1), REFS) && !hasAny(words, CREATES))
        this.#counted.add(inputs[0].kind);
    for (const name of catalog.symbols.keys()) {
      const [, type] = /^(\w+)_(?:ref_sink|is_floating)$/.exec(name) ?? [];
      if (type) this.#floating.add(type.replaceAll('_', ''));
    }
    const candidates = routines.flatMap((routine) => candidateOf(routine, library) ?? []);
    for (const [kind, all] of groupBy(candidates, ({ kind }) => kind)) {
      const about = all.filter((each) => this.#isAbout(each) && !spared(kind.name));
      const fitting = about.filter((each) => !deletesData(each, about) && !this.#unlocks(each, about));
      if (fitting.length > 0)
        this.#all.set(
          kind,
          fitting.sort((one, other) => this.#rank(one) - this.#rank(other)),
        );
    }
    this.ofMemory = this.#findOfMemory();
  }

  /** `packet_free_side_data` takes a packet, and does not free it. */
  #isAbout({ kind, stem, verb }: Destructor): boolean {
    if (UNREFS.has(verb) && kind.form === 'record' && !this.#counted.has(kind)) return false;
    const isPaired = this.makersOf(kind).some(
      ({ words }) =>
        hasAny(words, MAKES) &&
        shared(
          stem,
          words.filter((word) => !MAKES.has(word)),
        ) === stem.length,
    );
    const isNamesake = stem.every(
      (word, index) => kind.spellings.includes(word) || (index === 0 && stem.length > 1),
    );
    return isPaired || (isNamesake && kind.form !== 'integer');
  }

  /** Beside a destructor of another name, what `acquire` and `release` take and give up is a lock. */
  #unlocks({ verb, stem }: Destructor, all: readonly Destructor[]): boolean {
    const acquiring = [...stem, 'acquire'].join();
    return (
      verb === 'release' &&
      all.length > 1 &&
      this.#library.routines.some(({ words }) => words.join() === acquiring)
    );
  }

  #rank({ routine, verb, stem, takesAddress }: Destructor): number {
    const group = UNREFS.has(verb) ? 0 : FREES.has(verb) ? 1 : 2 + [...CLOSES].indexOf(verb);
    const isDeprecated = routine.item.deprecated !== undefined;
    const variant = routine.words.length - stem.length;
    return (
      group * 1000 + Number(isDeprecated) * 500 + Number(!takesAddress) * 100 + stem.length * 10 + variant
    );
  }

  #findOfMemory(): string | undefined {
    const { routines, hooks, canCompile } = this.#library;
    const functions = routines.filter(
      ({ inputs: [only, other], item }) =>
        only && !other && !item.isMacro && !only.kind && (only.pointee?.kind === 'void' || only.isCharacters),
    );
    const names = [...functions.map(({ name }) => name), ...(canCompile ? hooks : [])];
    const withoutPrefix = (name: string): string => plainWords(name).slice(1).join('');
    const [best] = names
      .filter(
        (name) => FREES_MEMORY.test(withoutPrefix(name)) || /^\w{1,4}free(mem)?$|^c\w+_free$/.test(name),
      )
      .sort((one, other) => one.length - other.length);
    return best;
  }

  /** Whether the text that `maker` gives has a destructor of its own, as `ref_string_new` has `ref_string_release`. */
  hasOwnForText(maker: Routine): boolean {
    return this.#library.routines.some(
      ({ name, words, inputs: [only, other] }) =>
        only?.isCharacters &&
        !other &&
        name !== this.ofMemory &&
        words.length > 2 &&
        hasAny(words.slice(-1), UNREFS, FREES) &&
        shared(words, maker.words) === words.length - 1,
    );
  }

  /** The routines out of which a value of this kind comes. */
  makersOf(kind: Kind): readonly Routine[] {
    return this.#makers.get(kind) ?? [];
  }

  /** Whether its objects are emptied and used again. */
  isRefilled(kind: Kind): boolean {
    return (
      kind.form === 'record' &&
      !this.isCounted(kind) &&
      this.#library.routines.some(
        ({ inputs, words }) =>
          inputs.length === 1 && inputs[0]?.kind === kind && hasAny(words.slice(-1), UNREFS),
      )
    );
  }

  /** Whether its objects count their references. */
  isCounted(kind: Kind): boolean {
    return this.#counted.has(kind);
  }

  /** A new object of such a kind, or of one that starts with it, is nobody's until its first use. */
  isFloating(kind: Kind | undefined): boolean {
    if (!kind) return false;
    const { catalog } = this.#library;
    const pointee = catalog.pointee(kind.type);
    const first = pointee?.kind === 'record' ? catalog.record(pointee.id).fields[0]?.type : undefined;
    const base = first && catalog.resolve(first).kind === 'record' ? first : undefined;
    return (
      kind.spellings.split(' ').some((name) => this.#floating.has(name)) ||
      this.isFloating(base && this.#library.kindOf({ kind: 'pointer', target: base }))
    );
  }

  #isMadeByLibrary(kind: Kind): boolean {
    return kind.form !== 'record' || this.makersOf(kind).some(({ words }) => hasAny(words, MAKES, COPIES));
  }

  /** All that may destroy an object which the library has made. */
  all(kind: Kind | undefined): readonly Destructor[] {
    if (!kind || this.isFloating(kind) || !this.#isMadeByLibrary(kind)) return [];
    return (this.#all.get(kind) ?? []).filter(({ verb }) => !/^(clear|deinit|uninit)$/.test(verb));
  }

  /** The one for the whole kind. One type may stand for many kinds of object, each with its own, as integers often do. */
  of(kind: Kind | undefined): Destructor | undefined {
    const all = this.all(kind);
    const [best, second] = all;
    if (!kind || !best || !second) return best;
    const name = kind.name.replaceAll('_', '').toLowerCase();
    const isShared = all.length > 2 && all.every(({ stem }) => stem.some((word) => !name.includes(word)));
    return kind.form === 'integer' || isShared ? undefined : best;
  }

  /** The one for what `maker` makes: `close_input` for `open_input`, where the kind's own is `free_context`. */
  after(maker: Routine, kind: Kind | undefined): Destructor | undefined {
    const [all, usual] = [this.all(kind), this.of(kind)];
    const words = maker.words.filter((word) => !MAKES.has(word));
    const paired = all.filter(({ stem }) => shared(stem, words) === stem.length);
    const [closest] = paired.toSorted((one, other) => other.stem.length - one.stem.length);
    if (!usual) return closest;
    if (maker.words.includes('open')) {
      const closing = maker.words.map((word) => (word === 'open' ? 'close' : word)).join();
      const closer = this.#library.routines.find((each) => each.words.join() === closing);
      if (closer && !this.isCounted(usual.kind) && closer.inputs[0]?.kind === kind)
        return all.find(({ routine }) => routine === closer);
    }
    const isCloser =
      closest && closest.stem.length > shared(usual.stem, words) && !this.isCounted(usual.kind);
    return isCloser ? closest : usual;
  }

  /** What releases the contents of a record that the caller has provided. */
  ofContents(kind: Kind | undefined): Destructor | undefined {
    if (kind?.form !== 'record') return undefined;
    const all = (this.#all.get(kind) ?? []).filter(({ takesAddress }) => !takesAddress);
    const emptier = all.find((each) => EMPTIES.has(each.verb) && each !== this.of(kind));
    return emptier ?? (this.#isMadeByLibrary(kind) ? undefined : all[0]);
  }

  get kinds(): Kind[] {
    return [...this.#all.keys()];
  }
}
