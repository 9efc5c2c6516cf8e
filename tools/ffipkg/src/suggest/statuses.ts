// Guesses which results say that a call failed, and which are true or false.
import type { FailureAnnotation } from '../recipe/annotations.js';
import { groupBy } from '../support/lists.js';
import type { Guesses } from './guesses.js';
import type { Library, Routine, Value } from './library.js';
import { Messages } from './messages.js';
import { isErrorName } from './outputs.js';
import {
  ACTS,
  ASKS,
  COMPARES,
  FINDS,
  hasAny,
  MAKES,
  plainWords,
  STEPS,
  TRANSFERS,
  VALUES,
} from './vocabulary.js';

type When = FailureAnnotation['when'];

const SUCCESS = /(^|_)(OK|OKAY|SUCCESS|NO_?ERROR|ERR(OR)?_NONE|Ok|Success)$/;
const FAILURE = /ERR|FAIL|INVALID|NO_?MEM/i;
/** A status that is not success, and no failure either. */
const PROGRESS = /_(ROW|DONE|END|EOF|MORE|CONTINUE|ITEROVER)$/;
const ERRNO_LIKE = /_E(INVAL|NOMEM|NOENT|IO|AGAIN|BUSY)$/;
const STATUS_TYPE = /status|result|err(or)?|code|ret(urn|val)?(_t)?$|_rc$/i;

const SAID_FAILS = /error|fail|negative|< ?0|(?<!\w)-1\b|_OK\b/i;
const SAID_NEGATIVE = /(?<!non-?)negative|< ?0|(?<!\w)-1\b|less than (0|zero)/i;
const SAID_ZERO_SUCCEEDS =
  /^\W*(0|zero)\b|(?<![-\w])(0|zero)\b[^.,;]*\b(success|ok\b)|success\w*[^.,;]*(?<![-\w])(0|zero)\b|_(OK|SUCCESS)\b/i;
const SAID_ZERO_FAILS =
  /(?<![-\w])(1|true|non-?zero)\b[^.,;]*\bsucce[^.]*(?<![-\w])(0|zero|false)\b[^.,;]*\b(error|fail|otherwise)/i;
const SAID_ZERO_IS_NONE = /(?<![-\w]|([<;]|than) ?)(0|zero) (on|if|for|in case of) (an? )?(error|fail)/i;
const SAID_MORE =
  /(?<![-\w])1\b|number|count|positive|>=? ?0|non-?negative|length|index|size|true|callback|descriptor/i;

interface Verdict {
  readonly when: When;
  readonly because: string;
}

export class Statuses {
  readonly #library: Library;
  readonly #guesses: Guesses;
  readonly #messages: Messages;
  /** How the library's plain `int`s fail. Nothing if it shows no such convention. */
  readonly #usual: 'negative' | 'nonzero' | undefined;
  readonly #progress: readonly string[];

  constructor(library: Library, guesses: Guesses) {
    this.#library = library;
    this.#guesses = guesses;
    this.#messages = new Messages(library, guesses);
    this.#progress = [...library.constants].flatMap(([name, value]) =>
      PROGRESS.test(name) && value !== 0n ? name : [],
    );
    this.#usual = this.#convention();
  }

  #isPlainInt({ type }: Value): boolean {
    const { catalog } = this.#library;
    const resolved = catalog.resolve(type);
    return resolved.kind === 'scalar' && resolved.name === 'int' && !catalog.isNamed(type, /[Bb]ool|BOOL/);
  }

  #convention(): 'negative' | 'nonzero' | undefined {
    const { routines, constants } = this.#library;
    const statuses = routines.filter(({ result }) => this.#isPlainInt(result));
    const said = statuses
      .map(({ prose }) => prose.result)
      .filter(
        (text) => SAID_FAILS.test(text) && !SAID_ZERO_FAILS.test(text) && !SAID_ZERO_IS_NONE.test(text),
      );
    const [success] = [...constants]
      .filter(([name, value]) => value === 0n && SUCCESS.test(name))
      .map(([name]) => name.replace(SUCCESS, '$1'))
      .sort((one, other) => one.length - other.length);
    const general = ['ERROR', 'ERR', 'FAILED', 'FATAL', 'ERRNO']
      .map((word) => constants.get(`${success}${word}`))
      .find(Boolean);
    if (general !== undefined) return general < 0n ? 'negative' : 'nonzero';
    if (said.length > 0 && said.filter((text) => SAID_NEGATIVE.test(text)).length * 2 > said.length)
      return 'negative';
    const errors = [...constants].filter(([name]) => ERRNO_LIKE.test(name));
    if (errors.length >= 3 && errors.every(([, value]) => value < 0n)) return 'negative';
    const [first] = statuses;
    return first && (said.length >= 3 || this.#messages.ofCode(first.result)) ? 'nonzero' : undefined;
  }

  guess(): void {
    const { routines } = this.#library;
    const byType = groupBy(routines, ({ result }) => (result.isInteger ? this.#typeName(result) : undefined));
    for (const [name, some] of byType) {
      const when = name === undefined ? undefined : this.#ofType(name, some[0].result);
      if (name !== undefined && when) this.#typed(name, when, some);
      else for (const routine of some) this.#plain(routine);
    }
  }

  #typeName({ type }: Value): string | undefined {
    return type.kind === 'typedef'
      ? type.name
      : (type.kind === 'enum' && this.#library.catalog.enum(type.id).name) || undefined;
  }

  #ofType(name: string, status: Value): When | undefined {
    const { catalog, constants } = this.#library;
    const resolved = catalog.resolve(status.type);
    if (resolved.kind !== 'enum') {
      if (!/(status|result|err(or)?|code)(_t)?$/i.test(name) || /(uni|key|op|char|scan)_?code/i.test(name))
        return undefined;
      return /err/i.test(name) || this.#messages.ofCode(status) ? (this.#usual ?? 'nonzero') : undefined;
    }
    const { members } = catalog.enum(resolved.id);
    const success = members.find((member) => SUCCESS.test(member.name) && constants.has(member.name));
    const isStatus =
      STATUS_TYPE.test(name) &&
      (this.#messages.ofCode(status) || members.some((member) => FAILURE.test(member.name)));
    if (!success || !isStatus) return undefined;
    const negative = members.filter(({ value }) => value < 0n).length;
    return negative * 2 > members.length && members.length - negative > 1
      ? 'negative'
      : { unless: [success.name] };
  }

  #typed(name: string, when: When, routines: readonly [Routine, ...Routine[]]): void {
    const { result } = routines[0];
    const message = this.#messages.ofCode(result) ?? this.#messages.ofNothing;
    const throws = { when, ...(message && { message }) };
    this.#guesses.type(name, { throws, because: 'it is named as a status' });
    const resolved = this.#library.catalog.resolve(result.type);
    const members = resolved.kind === 'enum' ? this.#library.catalog.enum(resolved.id).members : [];
    const progress = this.#progress.filter((each) => members.some((member) => member.name === each));
    for (const routine of routines) {
      this.#guesses.inherited.set(routine, throws);
      const own = this.#withProgress(routine, when, progress, true);
      if (/^(status|error|err|errno|errcode|code|result)$/.test(routine.words.at(-1) ?? ''))
        this.#guesses.throws(routine, false, 'it only reports a status');
      else
        this.#fails(
          routine,
          {
            when: own,
            because: own === when ? 'its type is a status' : 'it may also end in a status that is no failure',
          },
          message,
        );
    }
  }

  /** A function that goes one step at a time says by a status that there is more, or no more. */
  #withProgress(
    { prose, words, inputs }: Routine,
    when: When,
    constants: readonly string[],
    isOwnType = false,
  ): When {
    const isStep =
      hasAny(words, STEPS) ||
      (isOwnType && inputs.length > 0 && prose.all === '' && hasAny(words, TRANSFERS));
    const text = isStep ? prose.all : prose.result;
    const mentioned = constants.filter(
      (name) => (isOwnType && isStep && text === '') || new RegExp(`\\b${name}\\b`).test(text),
    );
    const arePositive = mentioned.every((name) => (this.#library.constants.get(name) ?? 0n) > 0n);
    if (mentioned.length === 0 || (when === 'negative' && arePositive) || (!isStep && !isOwnType))
      return when;
    return { unless: [...(typeof when === 'object' ? when.unless : [0]), ...mentioned] };
  }

  #fails(routine: Routine, { when, because }: Verdict, message = this.#messages.for(routine)): void {
    this.#guesses.throws(routine, { when, ...(message && { message }) }, because);
    const isStep = when === 'negative' && hasAny(routine.words, STEPS);
    if (isStep) this.#guesses.add(routine, undefined, { name: 'status' }, 'it may say that there is no more');
    else if (typeof when !== 'object' || when.unless.length === 1) return;
    for (const out of this.#guesses.outs(routine))
      if (out.inner) this.#guesses.add(routine, out, { nonnull: false }, 'it is null when there is no more');
  }

  #plain(routine: Routine): void {
    const { result, words, prose } = routine;
    const outs = this.#guesses.outs(routine);
    const hasError = outs.some((out) => isErrorName(out) && out.inner);
    if (result.pointee) {
      const mayBeNothing = hasAny(words, FINDS) || words.includes('try') || words.includes('detach');
      const isMade = this.#guesses.isOwned(routine) && (hasAny(words, MAKES) || !result.isCharacters);
      const isSearch = words.some((word) => /^(next|find|lookup|peek|try|read)$/.test(word));
      if (hasError ? !isSearch : isMade && !mayBeNothing)
        this.#fails(routine, { when: 'null', because: 'it makes something, and null is nothing' });
      return;
    }
    if (!result.isInteger || (COMPARES.test(routine.name.toLowerCase()) && !words.includes('set'))) return;
    const isBoolean = this.#library.catalog.isNamed(result.type, /[Bb]ool|BOOL/);
    // Where 0 is success, it may well be the answer yes.
    const mayBeStatus =
      prose.result === ''
        ? this.#usual && words.includes('exists')
        : SAID_ZERO_SUCCEEDS.test(prose.result) && !SAID_MORE.test(prose.result);
    const isPredicate =
      !mayBeStatus &&
      this.#isPlainInt(result) &&
      outs.length === 0 &&
      hasAny(words.slice(1), ASKS) &&
      !hasAny(words, ACTS);
    if (isPredicate) {
      this.#guesses.add(routine, undefined, { boolean: true }, 'the function is named as a question');
      if (this.#usual === 'negative' && SAID_FAILS.test(prose.result))
        this.#fails(routine, { when: 'negative', because: 'the comment says that it may fail' });
      return;
    }
    if (isBoolean && hasError && !hasAny(words, ASKS))
      this.#fails(routine, { when: 'zero', because: 'it has an error to give' });
    const verdict = isBoolean ? undefined : this.#ofInteger(routine, outs.length > 0);
    if (!verdict) return;
    if (verdict.when === 'zero' && SAID_ZERO_FAILS.test(prose.result))
      this.#guesses.add(routine, undefined, { boolean: true }, 'it says only whether the call succeeded');
    const when = this.#withProgress(routine, verdict.when, this.#progress);
    this.#fails(
      routine,
      when === verdict.when ? verdict : { when, because: 'the comment names a status that is no failure' },
    );
  }

  #ofInteger(routine: Routine, hasOuts: boolean): Verdict | undefined {
    const { result, words, prose, inputs } = routine;
    const [said, usual] = [prose.result, this.#usual];
    const resolved = this.#library.catalog.resolve(result.type);
    if (resolved.kind !== 'scalar' || /^(u|bool)/.test(resolved.name)) return undefined;
    if (result.kind && this.#guesses.isOwned(routine))
      return { when: 'negative', because: 'no handle is negative' };
    const isInt = this.#isPlainInt(result);
    const isValue =
      VALUES.has(words.at(-1) ?? '') &&
      !hasOuts &&
      !(hasAny(words, ACTS) && inputs.length > 1 && !/count|index/.test(words.at(-1) ?? ''));
    if (isInt && (SAID_ZERO_FAILS.test(said) || SAID_ZERO_IS_NONE.test(said)))
      return { when: 'zero', because: 'the comment says that 0 is failure' };
    // Whoever calls it must tell "try again" from failure, and no constant has that value.
    const mayEnd = /\w+_EOF\b/.test(prose.all) || /end of file/i.test(said);
    if (
      (/EAGAIN|EWOULDBLOCK/.test(prose.all) && hasAny(words, TRANSFERS, STEPS)) ||
      (mayEnd && !this.#progress.some((name) => prose.all.includes(name)))
    )
      return undefined;
    if (SAID_FAILS.test(said) && !(isValue && usual === 'nonzero')) {
      const because = 'the comment says how it fails';
      // Where a positive status can be a success, as `STREAM_END` is, a comment may not mention it.
      const mayGoOn =
        usual === 'negative' &&
        this.#progress.some(
          (name) => plainWords(name).length <= 3 && (this.#library.constants.get(name) ?? 0n) > 0n,
        );
      if (
        isInt &&
        !mayGoOn &&
        SAID_ZERO_SUCCEEDS.test(said) &&
        (!SAID_MORE.test(said) || usual === 'nonzero')
      )
        return { when: 'nonzero', because };
      if (
        (SAID_NEGATIVE.test(said) && /error|fail/i.test(said)) ||
        (usual === 'negative' && (mayGoOn || /error|fail/i.test(said)))
      )
        return { when: 'negative', because };
    }
    if (
      !usual ||
      (inputs.length > 0 && !inputs.some(({ pointee, kind }) => pointee ?? kind)) ||
      isValue ||
      !(
        hasOuts ||
        (hasAny(words, ACTS) && !hasAny(plainWords(routine.item.field ?? routine.name), FINDS)) ||
        hasAny(words, STEPS)
      )
    )
      return undefined;
    if (usual === 'nonzero' && (!isInt || (hasAny(words, TRANSFERS) && !hasOuts))) return undefined;
    return { when: usual, because: "it does something, and that is how the library's statuses fail" };
  }
}
